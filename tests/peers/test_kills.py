"""Downloads from a date, filling in and importing, killed by strace at each call that changes a file."""

import subprocess
import unittest

from harness import Site, card

CARD = card(16)
OTHER = CARD.replace(b"01/03/2025", b"01/02/2025")
SINCE = ("--since", "2025-03-01T00:12:00")
HEADER, _, _ = CARD.partition(b"\r\n01/03/2025")
DATED = HEADER + CARD[CARD.index(b"\r\n01/03/2025\t00:12") :]
CALLS = ["write", "fsync", "fdatasync", "rename", "renameat", "renameat2", "unlink", "unlinkat"]


class Kills(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.data = self.site.folder / "data"
        self.log = self.data / "serra.dat"
        self.download = ("dlg", "download", "--port", self.site.simulate(CARD, "--read-time", 0), "--file", self.log)
        self.import_card = ("dlg", "import", self.site.folder / "card", "--file", self.log)
        self.data.mkdir()

    def files(self):
        return {path.name: path.read_bytes() for path in self.data.iterdir() if not path.name.startswith(".campo-")}

    def put_back(self, files):
        for path in self.data.iterdir():
            path.unlink()
        for name, content in files.items():
            (self.data / name).write_bytes(content)

    def kills(self, command):
        """Starts from the present files each time, and yields after each kill. Requests to the logger are writes too."""
        before, count = self.files(), 0
        for call in CALLS:
            for number in range(1, 1000):
                self.put_back(before)
                strace = ("strace", "-f", "-o", "/dev/null", f"-etrace=?{call}", f"-einject=?{call}:signal=KILL:when={number}")
                process = self.site.start(*strace, self.site.programs / "campo-cli", *command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
                errors = process.communicate(timeout=120)[1]
                if process.returncode == 0:
                    break
                self.assertEqual(process.returncode, -9, errors)
                count += 1
                # The runner shows this only if the test fails.
                print(f"killed at {call} number {number}")
                yield
        self.assertGreaterEqual(count, 5)

    def assert_whole_rows(self, *sources):
        for name, content in self.files().items():
            begins = lambda source: source.startswith(content) and source[len(content) :][:2] in (b"", b"\r\n")
            self.assertTrue(name.endswith(".gap") or any(map(begins, sources)), name)

    def test_a_download_from_a_date_over_another_file(self):
        self.log.write_bytes(OTHER)
        for _ in self.kills((*self.download, *SINCE, "--start-over")):
            self.assert_whole_rows(DATED, OTHER)
            self.site.cli(*self.download, *SINCE, *["--start-over"] * (self.files().get("serra.dat") == OTHER))
            self.assertEqual(self.log.read_bytes(), DATED)
            self.assertIn(OTHER, self.files().values())

    def test_filling_in(self):
        self.site.cli(*self.download, *SINCE)
        for _ in self.kills((*self.download, "--fill")):
            self.assert_whole_rows(CARD, DATED)
            self.assertIn(self.log.read_bytes(), (DATED, CARD))
            self.site.cli(*self.download, "--fill")
            self.assertEqual(self.files(), {"serra.dat": CARD})

    def test_an_import_that_closes_a_gap(self):
        self.site.cli(*self.download, *SINCE)
        (self.site.folder / "early").write_bytes(card(5))
        self.site.cli("dlg", "import", "early", "--file", self.log)
        for _ in self.kills(self.import_card):
            self.assertIn(self.log.read_bytes(), (DATED, CARD))
            self.site.cli(*self.import_card)
            self.assertEqual(self.files(), {"serra.dat": CARD})

    def test_an_import_of_another_card(self):
        self.log.write_bytes(OTHER)
        for _ in self.kills((*self.import_card, "--start-over")):
            self.assert_whole_rows(CARD, OTHER)
            self.site.cli(*self.import_card, "--start-over")
            self.assertEqual((self.log.read_bytes(), sorted(self.files().values())), (CARD, sorted([CARD, OTHER])))
