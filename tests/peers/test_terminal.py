"""The real campo-cli on pseudo-terminals and sockets: killed, signalled, unplugged and locked out."""

import os
import pty
import random
import resource
import shutil
import signal
import socket
import subprocess
import time
import unittest

from harness import Site, card, modem_takes_commands, read_until, wait_until

CARD = card(400)


class Terminal(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())

    def download(self, port, *options, **popen):
        return self.site.start_cli("dlg", "download", "--port", port, "--file", self.site.log, *options, **popen)

    def await_growth(self):
        before = len(self.site.saved())
        wait_until(lambda: len(self.site.saved()) > before, "the file to grow")

    def assert_whole_rows_of_the_card(self):
        saved = self.site.saved()
        self.assertTrue(CARD.startswith(saved + b"\r\n"), saved[-80:])

    def assert_completes(self, port, *options):
        missing = len(CARD) - len(self.site.saved())
        result = self.site.cli("dlg", "download", "--port", port, "--file", self.site.log, *options)
        self.assertEqual((result["bytes"], self.site.saved()), (missing, CARD))

    def test_killed_again_and_again_in_mid_download(self):
        port, chance = self.site.simulate(CARD, "--baud", 57600), random.Random(1)
        for _ in range(12):
            process = self.download(port)
            self.await_growth()
            time.sleep(chance.uniform(0, 0.05))
            process.kill()
            process.wait()
            self.assert_whole_rows_of_the_card()
        self.assert_completes(port)

    def test_each_signal_ends_the_call_and_a_kill_is_cleaned_up_after(self):
        port = self.site.simulate(CARD, "--modem", "--baud", 57600)
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL:
            process = self.download(port, "--phone", "345")
            self.await_growth()
            process.send_signal(number)
            self.assertEqual(process.wait(30), -number if number == signal.SIGKILL else 1)
            self.assertEqual(modem_takes_commands(port), number != signal.SIGKILL)
            self.assert_whole_rows_of_the_card()
        self.assert_completes(port, "--phone", "345")
        self.assertTrue(modem_takes_commands(port))

    def test_a_failed_write_keeps_whole_rows_and_ends_the_call(self):
        port = self.site.simulate(CARD, "--modem")
        process = self.download(port, "--phone", "345", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
        self.assertIn("no space", process.communicate(timeout=60)[1])
        self.assertGreater(len(self.site.saved()), 4000)
        self.assert_whole_rows_of_the_card()
        self.assertTrue(modem_takes_commands(port))

    def test_an_export_to_a_full_disk_says_so_and_leaves_nothing(self):
        for rows, name in (400, "out.txt"), (400, "out.xlsx"), (20_000, "out.xlsx"), (200_000, "out.xlsx"):
            self.site.log.write_bytes(card(rows))
            process = self.site.start_cli("data", "export", self.site.log, "--out", name, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
            self.assertIn("no space", process.communicate(timeout=60)[1])
            self.assertEqual((process.returncode, list(self.site.folder.iterdir())), (1, [self.site.log]))

    def test_a_second_download_gets_neither_the_file_nor_the_port(self):
        port = self.site.simulate(CARD, "--baud", 9600)
        self.download(port)
        self.await_growth()
        self.assertIn("in use by another program", self.download("demo://").communicate(timeout=30)[1])
        self.assertIn("is busy", self.site.start_cli("dlg", "status", "--port", port).communicate(timeout=30)[1])
        self.await_growth()

    def test_an_unplugged_port_is_found_again(self):
        logger, link = self.site.simulate(CARD, "--baud", 57600), self.site.folder / "ttyUSB0"

        def plug_in():
            adapter = self.site.start("socat", f"pty,link={link},raw,echo=0", f"{logger},raw,echo=0")
            wait_until(link.exists, "the adapter")
            return adapter

        adapter, process = plug_in(), self.download(link)
        self.await_growth()
        adapter.terminate()
        adapter.wait()
        time.sleep(2)
        plug_in()
        self.assertEqual((process.wait(60), self.site.saved()), (0, CARD))

    def test_a_denied_port_names_its_group(self):
        port = self.site.simulate(CARD)
        os.chmod(port, 0)
        program, stranger = self.site.programs / "campo-cli", {}
        if os.geteuid() == 0:
            shutil.chown(port, group="tty")
            self.site.folder.chmod(0o755)
            program, stranger = shutil.copy(program, self.site.folder), {"user": "nobody", "group": "nogroup", "extra_groups": []}
        process = self.site.start(program, "dlg", "status", "--port", port, stderr=subprocess.PIPE, **stranger)
        self.assertIn("usermod -aG tty", process.communicate(timeout=30)[1])

    def test_a_terminal_is_asked_first(self):
        port = self.site.simulate(CARD)
        for answer, status in (b"\n", 1), (b"y\n", 0):
            keyboard, terminal = pty.openpty()
            self.addCleanup(os.close, keyboard)
            self.addCleanup(os.close, terminal)
            process = self.site.start_cli("dlg", "clear-alarms", "--port", port, stdin=terminal, stderr=terminal)
            self.assertIn(b"Clear the alarms", read_until(keyboard, b"[y/N]", 30))
            os.write(keyboard, answer)
            self.assertEqual(process.wait(30), status)
        self.site.cli("dlg", "download", "--port", port, "--file", self.site.log)
        self.assertEqual(self.site.saved().count(b"Allarmi azzerati"), 1)

    def ser2net(self, accepter, scheme, logger, line, kick="true"):
        number = self.site.reserve_port()
        settings, port = self.site.folder / "ser2net.yaml", f"{scheme}://127.0.0.1:{number}"
        settings.write_text(f"connection: &logger\n  accepter: {accepter},127.0.0.1,{number}\n  connector: serialdev,{logger},{line},local\n  options:\n    kickolduser: {kick}\n")
        self.site.start(shutil.which("ser2net") or "/usr/sbin/ser2net", "-n", "-u", "-c", settings, stderr=subprocess.DEVNULL)
        wait_until(lambda: "refused" not in self.site.start_cli("dlg", "status", "--port", f"rfc2217://127.0.0.1:{number}", "--timeout", 0.2).communicate()[1], "ser2net")
        return port

    def test_through_ser2net(self):
        port = self.ser2net("tcp", "tcp", self.site.simulate(CARD), "9600n81")
        self.assertIn("does not take line settings", self.site.start_cli("dlg", "status", "--port", port.replace("tcp", "rfc2217")).communicate()[1])
        self.assert_completes(port)

    def test_through_ser2net_with_telnet_behind_tcp(self):
        content = CARD + b"\r\n\xff\xff\xfd\xff\r\x00 Telnet's own bytes"
        for accepter in ["telnet,tcp", "telnet(rfc2217),tcp"]:
            with self.subTest(accepter):
                port = self.ser2net(accepter, "tcp", self.site.simulate(content), "9600n81")
                self.site.cli("dlg", "download", "--port", port, "--file", self.site.log)
                self.assertEqual(self.site.saved(), content)
                self.site.log.unlink()

    def test_ser2net_held_by_another_client(self):
        for accepter, scheme in [("tcp", "tcp"), ("telnet,tcp", "tcp"), ("telnet(rfc2217),tcp", "rfc2217")]:
            with self.subTest(accepter):
                port = self.ser2net(accepter, scheme, self.site.simulate(CARD), "9600n81", kick="false")

                def is_refused():
                    with socket.create_connection(("127.0.0.1", int(port.rsplit(":", 1)[1]))):
                        return "another client holds it" in self.site.start_cli("dlg", "status", "--port", port).communicate()[1]

                # ser2net may turn the other client away too, while it is still closing the last connection.
                wait_until(is_refused, "the refusal")

    def test_through_ser2net_with_rfc2217(self):
        content = CARD + b"\r\n\xff\xff\xfd\xff\r\x00 Telnet's own bytes"
        logger = self.site.simulate(content, "--baud", 57600)
        port = self.ser2net("telnet(rfc2217),tcp", "rfc2217", logger, "1200n81")
        process = self.site.start_cli("dlg", "download", "--port", port, "--file", self.site.log, "--baud", 57600, "--phone", 123)
        self.await_growth()
        self.assertEqual(self.site.output("stty", "-F", logger, "speed").strip(), "57600")
        self.assertEqual((process.wait(60), self.site.saved()), (0, content))
