"""socat as a gateway that calls in, to a single command and to the service."""

import signal
import unittest

from gateway import ID, call_in
from harness import Site, card, wait_until

# The title is the ID, so the logger's own data hold that text too.
CARD = card(500).replace(b"Serra 01", ID.encode())


class Gateway(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.server = f"127.0.0.1:{self.site.reserve_port()}"
        self.port = f"listen://{self.server}/{ID}"

    def call(self):
        """Each call has a simulator of its own with the same card, since one that hangs never lets its own go."""
        logger = self.site.simulate(CARD, "--listen", "127.0.0.1:0", "--baud", 57600)
        return call_in(self.site, self.server, logger)

    def await_part(self, share):
        wait_until(lambda: len(self.site.saved()) >= share * len(CARD), "the file to grow")
        self.assertLess(len(self.site.saved()), len(CARD))

    def call_three_times(self):
        """The first call ends properly. The second hangs, and still looks open when the third is made."""
        first = self.call()
        self.await_part(0.2)
        first.terminate()
        second = self.call()
        self.await_part(0.5)
        second.send_signal(signal.SIGSTOP)
        self.site.callback(second.send_signal, signal.SIGCONT)
        self.call()

    def assert_is_the_card(self):
        self.assertEqual(self.site.saved(), CARD)
        self.assertGreater(len((self.site.folder / "heartbeats").read_text()), 10)
        self.assertNotIn(ID, (self.site.folder / "campo.log").read_text())

    def test_a_download_outlasts_heartbeats_and_new_calls(self):
        download = self.site.start_cli("dlg", "download", "--port", self.port, "--file", self.site.log)
        self.call_three_times()
        _, errors = download.communicate(timeout=120)
        self.assertEqual(download.returncode, 0, errors)
        self.assert_is_the_card()

    def test_a_due_station_is_collected_in_one_go_when_it_calls(self):
        self.site.cli("station", "add", "Serra", "--kind", "dlg", "--port", self.port, "--file", self.site.log, "--every", "6h")
        service = self.site.serve()
        self.call_three_times()
        results = lambda: [record["result"] for record in self.site.cli("station", "history", "Serra")["history"]]
        wait_until(lambda: self.site.saved() == CARD, "the whole card")
        wait_until(lambda: results() == ["done"], "one finished collection")
        self.assert_is_the_card()
        service.terminate()
        self.assertEqual(service.wait(10), 0)

    def test_a_command_takes_the_port_over_when_the_service_that_lent_it_stops(self):
        self.site.cli("station", "add", "Serra", "--kind", "dlg", "--port", self.port, "--file", self.site.log)
        service = self.site.serve()
        wait_until(lambda: list(self.site.folder.glob("listening/*.lock")), "the service to listen")
        download = self.site.start_cli("dlg", "download", "--station", "Serra")
        first = self.call()
        self.await_part(0.3)
        service.terminate()
        first.wait(30)
        self.call()
        _, errors = download.communicate(timeout=120)
        self.assertEqual(download.returncode, 0, errors)
        self.assert_is_the_card()

    def test_a_signal_ends_the_wait(self):
        self.site.cli("station", "add", "Serra", "--kind", "dlg", "--port", self.port, "--file", self.site.log)
        for command in ("collect",), ("dlg", "download", "--station", "Serra"):
            waiting = self.site.start_cli(*command, "--gateway-wait", 3600)
            stranger = self.site.start("socat", "-u", "/dev/null", f"TCP:{self.server},retry=300,interval=0.1")
            self.assertEqual(stranger.wait(60), 0)
            waiting.send_signal(signal.SIGINT)
            self.assertEqual(waiting.wait(30), 1)
            self.assertIn("Cancelled", waiting.stderr.read())
