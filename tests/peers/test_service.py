"""`campo-cli serve` as a process: beside commands and the window, killed, and as a systemd unit."""

import os
import random
import re
import shutil
import subprocess
import time
import unittest
from pathlib import Path

from harness import Site, card, modem_takes_commands, recent_card, wait_until
from servers import WebServer


class Service(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())

    def add_logger(self, port, *options, name="Serra"):
        self.site.cli("station", "add", name, "--kind", "dlg", "--port", port, "--file", f"{name}.dat", *options)
        return self.site.folder / f"{name}.dat"

    def add_recorded_bus(self, *options):
        self.site.cli("station", "add", "Bus", "--kind", "gmt", "--port", self.site.start_simulator("gmt"), "--file", self.site.log, "--record", "1s", *options)

    def recorded(self):
        """The times of the rows under each header."""
        return [re.findall(rb"\n(\d\S+\t\S+)\t", part) for part in self.site.saved().split(b"Campo GMT")[1:]]

    def await_rows(self, headers):
        wait_until(lambda: len(self.recorded()) == headers and len(self.recorded()[-1]) >= 2, f"rows under header {headers}")

    def test_one_service_takes_up_new_settings_and_ends_its_call_when_stopped(self):
        service = self.site.serve()
        self.assertEqual(self.site.refusal("serve")["code"], "service-running")
        port = self.site.simulate(card(2000), "--modem", "--baud", 9600)
        log = self.add_logger(port, "--phone", 345, "--every", "1h")
        wait_until(lambda: log.exists() and log.stat().st_size, "the first rows")
        work = wait_until(lambda: [one for one in self.site.cli("service", "status")["work"] if one["percent"] is not None], "the progress")
        self.assertEqual(work[0]["station"], "Serra")
        sockets = [link for link in map(os.readlink, Path(f"/proc/{service.pid}/fd").iterdir()) if "socket" in link]
        self.assertEqual((sockets, {file.stat().st_mode & 0o077 for file in self.site.folder.glob("service/[!.]*")}), ([], {0}))
        service.terminate()
        self.assertEqual(service.wait(30), 0)
        self.assertTrue(modem_takes_commands(port))
        self.assertFalse(self.site.cli("service", "status")["running"])
        size = log.stat().st_size
        self.site.serve()
        wait_until(lambda: log.stat().st_size > size, "the rest of the download")

    def test_a_dialled_recording_resumes_at_once_after_giving_way(self):
        self.site.cli("station", "add", "Bus", "--kind", "gmt", "--port", self.site.start_simulator("gmt", "--modem"), "--phone", 345, "--file", self.site.log, "--record", "1s")
        self.site.serve()
        for headers in 1, 2:
            self.await_rows(headers)
            self.site.cli("gmt", "info", "--station", "Bus")
        self.await_rows(3)

    def test_a_recording_outlasts_a_kill_gives_way_to_a_command_and_stops_with_its_setting(self):
        self.add_recorded_bus()
        service = self.site.serve()
        self.await_rows(1)
        service.kill()
        service.wait()
        self.site.serve()
        self.await_rows(2)
        self.assertEqual(self.site.cli("gmt", "info", "--station", "Bus")["model"], "GMT HAC2")
        self.await_rows(3)
        self.assertEqual(self.site.cli("data", "info", self.site.log)["power_ons"], 3)
        wait_until(lambda: self.site.cli("service", "status")["work"], "the status")
        self.site.cli("station", "set", "Bus", "--record", "")
        wait_until(lambda: not self.site.cli("service", "status")["work"], "the end of the recording")
        before = self.site.saved()
        time.sleep(3)
        self.assertEqual(self.site.saved(), before)

    def test_a_recording_s_samples_raise_alerts(self):
        hook = WebServer(self.site)
        self.site.cli("notify", "add", "W", "--webhook", hook.url)
        self.add_recorded_bus("--limit", "Slave-OK=2..")
        self.site.serve()
        (alert,) = wait_until(lambda: hook.taken, "the message")[0]["alerts"]
        self.assertEqual((alert["kind"], alert["extreme"], alert["to"]), ("past-limit", 1, None))

    def test_a_command_waits_for_the_collection_under_way_and_goes_before_the_next(self):
        port = self.site.simulate(card(60), "--baud", 9600)
        logs = [self.add_logger(port, "--every", "1h", name=f"S{number}") for number in range(4)]
        self.site.serve()
        wait_until(logs[0].exists, "the first collection")
        self.site.cli("dlg", "status", "--port", port)
        self.assertFalse(logs[-1].exists())
        wait_until(lambda: all(log.exists() and log.read_bytes() == card(60) for log in logs), "the others", seconds=120)

    def test_a_server_that_hangs_delays_no_collection_no_other_message_and_no_stop(self):
        hung, hook = WebServer(self.site, hangs=True), WebServer(self.site)
        for name, server in ("hung", hung), ("hook", hook):
            self.site.cli("notify", "add", name, "--webhook", server.url)
        service, port = self.site.serve(), self.site.simulate(recent_card([9, -1.8, 9]))
        for count, name in enumerate("AB", 1):
            self.add_logger(port, "--every", "1h", "--limit", "Temp(C)=5..", name=name)
            wait_until(lambda: len(hook.taken) == count and hung.requests, "the message")
        self.assertEqual(hung.requests, 1)
        service.terminate()
        self.assertEqual(service.wait(10), 0)

    def test_real_kills_lose_no_alert_and_raise_none_twice(self):
        hook, port, chance = WebServer(self.site), self.site.simulate(recent_card([9, -1.8] * 5 + [9])), random.Random(1)
        self.site.cli("notify", "add", "W", "--webhook", hook.url)
        for number in range(12):
            self.add_logger(port, "--limit", "Temp(C)=5..", name=f"S{number}")
        for _ in range(25):
            collecting = self.site.start_cli("collect")
            time.sleep(chance.uniform(0, 1.5))
            collecting.kill()
            collecting.wait()
        self.site.cli("collect")
        listed = [alert for alert in self.site.cli("alerts", "list")["alerts"] if alert["kind"] == "past-limit"]
        delivered = {alert["id"] for message in hook.taken for alert in message["alerts"] if alert["kind"] == "past-limit"}
        self.assertEqual((len(listed), delivered), (60, {alert["id"] for alert in listed}))

    def test_the_window_takes_the_port_from_a_recording_and_hands_it_back(self):
        self.add_recorded_bus()
        (self.site.folder / "buses.toml").write_text("[station.Bus]\nwatched = [128]")
        self.site.serve()
        self.await_rows(1)
        self.site.start_screen(manager=True)
        process, window = self.site.start_window()
        self.site.press(window, "ctrl+k")
        self.await_rows(2)
        self.assertEqual(self.site.cli("service", "status")["work"], [])
        self.site.press(window, "ctrl+q")
        self.assertEqual(process.wait(30), 0)
        self.await_rows(3)
        self.assertTrue(all(len(times) == len(set(times)) for times in self.recorded()))

    def test_without_a_service_closing_the_window_asks_first(self):
        self.add_logger(self.site.simulate(card(3)), "--every", "1h")
        self.site.start_screen(manager=True)
        process, window = self.site.start_window()
        wait_until(lambda: [one for one in self.site.cli("station", "history", "Serra")["history"] if one["result"] == "done"], "the collection")
        self.site.press(window, "ctrl+q")
        with self.assertRaises(subprocess.TimeoutExpired):
            process.wait(3)
        self.site.press(window, "Escape")
        self.site.serve()
        time.sleep(2)
        self.site.press(window, "ctrl+q")
        self.assertEqual(process.wait(30), 0)


class Unit(unittest.TestCase):
    """No user's systemd runs here, so a script stands in for systemctl, and starts what the unit says."""

    SYSTEMCTL = """#!/bin/sh
echo "$@" >>"$XDG_RUNTIME_DIR/asked"
if [ "$2" = enable ]; then
    unit=$(sed 's/%%/%/g' "$XDG_CONFIG_HOME/systemd/user/$4")
    # The shell would keep the caller's pipes open behind a redirection of eval itself.
    exec >/dev/null 2>&1
    eval "env -i $(echo "$unit" | sed -n 's/^Environment=//p') $(echo "$unit" | sed -n 's/^ExecStart=//p')" &
fi
"""

    def setUp(self):
        self.site = self.enterContext(Site())
        programs = self.site.folder / "my programs 100%"
        programs.mkdir()
        self.program = Path(shutil.copy(self.site.programs / "campo-cli", programs))
        self.site.programs = programs
        self.units = self.site.folder / "config/systemd/user"

    def stand_in(self, script):
        (self.site.folder / "systemctl").write_text(script)
        (self.site.folder / "systemctl").chmod(0o755)
        self.site.environment["PATH"] = f"{self.site.folder}:{self.site.environment['PATH']}"

    def test_the_unit_is_valid_starts_the_service_and_is_removed(self):
        self.stand_in(self.SYSTEMCTL)
        self.addCleanup(self.site.cli, "service", "stop")
        self.units.mkdir(parents=True)
        (self.units / "campo.service").write_text("[Service]\nExecStart=/bin/true\n")
        self.assertEqual(self.site.cli("service", "install"), {"installed": True, "running": True, "work": []})
        (unit,) = self.units.glob("campo-watch*.service")
        verdict = subprocess.run(["systemd-analyze", "--user", "verify", unit], env=self.site.environment, capture_output=True, text=True)
        self.assertEqual((verdict.returncode, [line for line in verdict.stderr.splitlines() if "campo" in line]), (0, []), verdict.stderr)
        self.assertEqual(self.site.cli("service", "remove"), {"installed": False, "running": False, "work": []})
        self.assertIn(f"--user disable --now {unit.name}", (self.site.folder / "asked").read_text())
        self.assertEqual([path.name for path in self.units.rglob("*.service")], ["campo.service"])

    def test_a_service_that_cannot_start_is_not_said_to_run(self):
        self.stand_in("#!/bin/sh\necho 'Failed to connect to bus' >&2; exit 1")
        result = self.site.cli("service", "install")
        self.assertEqual((result["installed"], result["running"]), (True, False))
        self.assertIn("Failed to connect to bus", result["warnings"][0])

    def test_an_upgrade_has_it_started_again_and_a_removal_ends_it(self):
        service, newer = self.site.serve("--supervised"), shutil.copy(self.program, self.site.folder / "newer")
        os.replace(newer, self.program)
        self.assertEqual(service.wait(30), 1)
        service = self.site.serve("--supervised")
        self.program.unlink()
        self.assertEqual(service.wait(30), 0)
