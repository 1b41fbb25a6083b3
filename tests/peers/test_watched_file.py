"""`campo-cli serve` watching a file that the test writes, as another program would."""

import datetime
import time
import unittest

from harness import Site, wait_until
from servers import WebServer

HEADER = "Date,Time,Temp\r\n"


class WatchedFile(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.hook, self.file = WebServer(self.site), self.site.folder / "other" / "meteo.csv"
        self.time = datetime.datetime.now() - datetime.timedelta(minutes=2)
        self.file.parent.mkdir()
        self.append(HEADER + self.rows("19.5", "19.4"))
        self.site.cli("notify", "add", "W", "--webhook", self.hook.url)
        self.site.cli("station", "add", "Meteo", "--kind", "file", "--file", self.file, "--limit", "Temp=5..")

    def rows(self, *values):
        lines = []
        for value in values:
            self.time += datetime.timedelta(seconds=10)
            lines.append(f"{self.time:%Y-%m-%d,%H:%M:%S},{value}\r\n")
        return "".join(lines)

    def append(self, text):
        with self.file.open("ab") as file:
            file.write(text.encode())

    def alerts(self, count, seconds=20):
        """The kind and extreme of every alert that was posted, once there are so many. That is sooner than the service's regular look."""
        posted = lambda: [(alert["kind"], alert.get("extreme")) for message in self.hook.taken for alert in message["alerts"]]
        wait_until(lambda: len(posted()) >= count, f"alert {count}", seconds)
        return posted()

    def test_each_frost_is_posted_once_through_a_half_line_a_kill_and_a_new_file(self):
        service, row = self.site.serve(), self.rows("19.5")
        self.append(row[:-5])
        time.sleep(3)
        self.append(row[-5:] + self.rows("-1.8", "9.0"))
        self.assertEqual(self.alerts(1), [("past-limit", -1.8)])
        wait_until(lambda: any("unsent = []" in file.read_text() for file in self.site.folder.glob("alerts/*.toml")), "the note that it was sent")

        service.kill()
        service.wait()
        self.append(self.rows("-2.5", "9.0"))
        self.site.serve()
        self.assertEqual(self.alerts(2)[1:], [("past-limit", -2.5)])

        self.file.rename(self.file.with_name("yesterday.csv"))
        time.sleep(3)
        self.append(HEADER + self.rows("9.0", "-3.5"))
        self.assertEqual(self.alerts(3)[2:], [("past-limit", -3.5)])
        self.assertEqual(sorted(file.name for file in self.file.parent.iterdir()), ["meteo.csv", "yesterday.csv"])

    def test_a_file_that_stays_away_is_posted_and_is_not_made_again(self):
        self.site.serve()
        self.append(self.rows("-1.0"))
        self.alerts(1)
        self.file.unlink()
        self.assertEqual(self.alerts(2, seconds=90)[1:], [("file-gone", None)])
        self.assertEqual(list(self.file.parent.iterdir()), [])
