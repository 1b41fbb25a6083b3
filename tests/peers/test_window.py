"""The real window, under Xvfb, against a logger on a pseudo-terminal."""

import ctypes
import select
import subprocess
import time
import unittest

from harness import Site, card, modem_takes_commands, wait_until


class Window(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.site.start_screen("1280x800", manager=True)

    def open_with_station(self, port, *options):
        self.site.cli("station", "add", "Serra", "--kind", "dlg", "--port", port, "--file", self.site.log, *options)
        return self.site.start_window()

    def fake_zenity(self, script):
        (self.site.folder / "zenity").write_text(f"#!/bin/sh\n{script}\n")
        (self.site.folder / "zenity").chmod(0o755)
        self.site.environment["PATH"] = f"{self.site.folder}:{self.site.environment['PATH']}"

    def test_download_by_cable_and_again(self):
        _, window = self.open_with_station(self.site.simulate(None))
        self.site.press(window, "ctrl+d")
        wait_until(lambda: self.site.saved().count(b"SERRA 01") == 2, "the whole card")
        first = self.site.saved()
        time.sleep(11)  # The simulated logger samples every ten seconds.
        self.site.press(window, "ctrl+d")
        wait_until(lambda: len(self.site.saved()) > len(first) + 50, "new rows")
        stamps = [line[:19] for line in self.site.saved().split(b"\r\n") if line[:1].isdigit()]
        self.assertTrue(self.site.saved().startswith(first))
        self.assertEqual(len(stamps), len(set(stamps)))

    def test_without_a_file_dialog_the_path_is_typed(self):
        self.site.environment["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={self.site.folder}/none"
        self.fake_zenity("exit 1")
        self.site.log.write_bytes(card(5))
        libc, in_open = ctypes.CDLL(None), 0x20
        watch = self.enterContext(open(libc.inotify_init(), "rb"))
        libc.inotify_add_watch(watch.fileno(), bytes(self.site.log), in_open)
        _, window = self.site.start_window()
        self.site.press(window, "ctrl+o")
        self.site.output("xdotool", "sleep", 3, "type", self.site.log)
        self.site.press(window, "Return")
        self.assertTrue(select.select([watch], [], [], 30)[0], "the log was not opened")

    def test_a_file_dialog_that_hangs_holds_up_nothing(self):
        self.site.environment["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={self.site.folder}/none"
        self.fake_zenity("touch asked; exec sleep 30")
        _, window = self.open_with_station(self.site.simulate(card(5)))
        self.site.press(window, "ctrl+o")
        wait_until((self.site.folder / "asked").exists, "the dialog", seconds=10)
        self.site.press(window, "ctrl+d")
        wait_until(lambda: self.site.saved() == card(5), "the download", seconds=15)

    def test_download_by_modem_and_a_signal_in_mid_call(self):
        port = self.site.simulate(card(400), "--modem", "--sim-pin", "0000", "--baud", 57600)
        process, window = self.open_with_station(port, "--phone", "345 1234567")
        self.site.press(window, "ctrl+d")
        wait_until(self.site.saved, "the first rows")
        process.terminate()
        self.assertEqual(process.wait(30), 0)
        self.assertTrue(modem_takes_commands(port))
        self.assertLess(len(self.site.saved()), len(card(400)))

        _, window = self.site.start_window()
        self.site.press(window, "ctrl+d")
        wait_until(lambda: self.site.saved() == card(400), "the rest")

    def test_an_idle_call_sounds_and_flashes_while_minimised(self):
        player, sound = self.site.folder / "paplay", self.site.folder / "sound.wav"
        player.write_text(f'#!/bin/sh\ncp "$1" {sound}\n')
        player.chmod(0o755)
        self.site.environment["PATH"] = f"{self.site.folder}:{self.site.environment['PATH']}"
        _, window = self.open_with_station(self.site.simulate(card(3), "--modem"), "--phone", "345")
        self.site.press(window, "ctrl+k")
        time.sleep(1)
        self.site.output("xdotool", "windowminimize", "--sync", window)
        urgent = lambda: "urgency" in self.site.output("xprop", "-id", window, "WM_HINTS")
        self.assertFalse(urgent())
        wait_until(sound.exists, "the sound", seconds=120)
        wait_until(urgent, "the flashing")
        self.assertEqual(sound.read_bytes()[8:12], b"WAVE")

    def test_a_schedule_runs_while_minimised(self):
        _, window = self.open_with_station(self.site.simulate(None), "--every", "1m")
        wait_until(lambda: self.site.saved().count(b"SERRA 01") == 2, "the first collection")
        self.site.output("xdotool", "windowminimize", "--sync", window)
        results = lambda: time.sleep(1) or [visit["result"] for visit in self.site.cli("station", "history", "Serra")["history"]]
        wait_until(lambda: results() == ["done", "done"], "the second collection", seconds=100)
        self.assertIn("Iconic", self.site.output("xprop", "-id", window, "WM_STATE"))

    def test_a_panic_leaves_a_report_and_says_where(self):
        self.site.environment["CAMPO_PANIC"] = "1"
        process = self.site.start(self.site.programs / "campo", stderr=subprocess.PIPE)
        said = process.stderr.readline()
        (report,) = self.site.folder.glob("crashes/*")
        self.assertIn(str(report), said)
        self.assertIn("a rehearsal", report.read_text())
