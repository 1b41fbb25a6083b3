"""The real campo-cli against a second model of the SL-Data's configuration dialogue."""

import datetime
import signal
import unittest

from dlg_dialogue import Logger
from harness import Site, wait_until

CHANGES = "period=90s", "title=Serra = 2: nord", "IN2.type=counter", "IN2.pulses=1..500", "AIN4.name=pH", "AIN4.type=D", "AIN4.scale=-0,5..14"
STORED = {"period": "S", "seconds": "90", "title": "Serra = 2: nord", "IN2.type": "C", "IN2.pulses.from": "1", "IN2.pulses.to": "500", "AIN4": "pH", "AIN4.type": "D", "AIN4.scale.from": "-0.5", "AIN4.scale.to": "14", "AIN1": "AIN1", "AIN1.scale.to": "100.0000"}
SET = [word for change in CHANGES for word in ("--set", change)]


class Configure(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        # Whatever the date, the PC is on summer time, two hours ahead of UTC.
        day = datetime.date.today().timetuple().tm_yday
        self.site.environment["TZ"] = f"CET-1CEST,J{(day - 60) % 365 + 1},J{(day + 60) % 365 + 1}"

    def plug(self, **switches):
        self.logger = self.enterContext(Logger(**switches))
        return "dlg", "configure", "--port", self.logger.port, "--yes"

    def assert_written(self, hours_ahead, **more):
        wait_until(lambda: self.logger.logging, "the logger to start logging")
        self.assertEqual(self.logger.eeprom, self.logger.eeprom | STORED | more)
        self.assertEqual(self.logger.saves, 1)
        self.assertAlmostEqual(self.logger.clock_ahead_of_utc, 3600 * hours_ahead, delta=5)

    def test_an_italian_logger_that_was_switched_on_first_is_changed_to_english(self):
        command = self.plug()
        self.logger.lose_what_was_printed()
        result = self.site.cli(*command, *SET, "--set", "language=en")
        self.assertEqual([result["settings"][key] for key in ("language", "period", "IN2.scale", "AIN4.scale")], ["en", "90s", "0..100", "-0.5..14"])
        self.assert_written(2, language="E")

    def test_an_english_logger_that_takes_letters_at_once_is_waited_for_and_kept_on_standard_time(self):
        self.plug(language="E", enter=False, erase="\b", delay=3)
        self.site.cli("station", "add", "Serra", "--kind", "dlg", "--port", self.logger.port, "--standard-time")
        self.site.cli("dlg", "configure", "--station", "Serra", "--yes", *SET)
        self.assert_written(1, language="E")

    def test_a_changed_key_saves_nothing(self):
        refusal = self.site.refusal(*self.plug(spoil=lambda key: "h" if key == "H" else key), *SET)
        self.assertEqual((refusal["code"], self.logger.saves), ("dlg-setup-bad-echo", 0))
        self.assertIn("Console", refusal["remedy"])

    def test_the_functional_tests_release_a_relay_when_interrupted(self):
        process = self.site.start_cli(*self.plug(analog=(2,), digital=(1,)), "--test", "--test-time", 2, "--relay", "OUT2")
        wait_until(lambda: self.logger.relays, "the relay")
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
        wait_until(lambda: self.logger.logging, "the logger to start logging")
        self.assertEqual(self.logger.switchings, ["2", "2"])
        self.assertRegex(out, r"AIN2 +AIN2 +-2.25")
