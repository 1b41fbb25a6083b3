"""Reports as Poppler reads them, humidity beside PsychroLib, and the monthly report through a mail server."""

import csv
import datetime
import math
import re
import unittest

import psychrolib

from harness import Site, wait_until
from servers import MailServer

NAME = 'Serra <è> "1" & (2)'


def log(names, rows):
    lines = [time.strftime("%d/%m/%Y\t%H:%M:%S") + "".join(f"\t{value}" for value in values) for time, values in rows]
    return "\r\n".join(["", "", "Serra", "Data\tOra\t" + "\t".join(names), *lines])


def hourly(start, days, channels):
    """Each channel has the hour of the day, raised by ten for each channel before it."""
    times = (start + datetime.timedelta(hours=hour) for hour in range(24 * days))
    return [(time, [f"{time.hour - 2 + 10 * channel:.1f}" for channel in range(channels)]) for time in times]


class Reports(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())

    def add_station(self, names, rows, *options):
        self.site.log.write_text(log(names, rows), newline="")
        self.site.cli("station", "add", NAME, "--kind", "dlg", "--port", "demo://", "--file", self.site.log, *options)

    def read_pdf(self, name):
        """The text of each page. Every page must be A4, with embedded fonts, no bitmap and no word past its margins."""
        path = self.site.folder / name
        self.assertIn("(A4)", self.site.output("pdfinfo", path))
        self.assertEqual(self.site.output("pdfimages", "-list", path).strip().splitlines()[2:], [])
        self.assertTrue(all(" yes " in line for line in self.site.output("pdffonts", path).strip().splitlines()[2:]))
        boxes = re.findall(r'xMin="([-\d.]+)" yMin="[-\d.]+" xMax="([-\d.]+)" yMax="([-\d.]+)"', self.site.output("pdftotext", "-bbox", path, "-"))
        self.assertTrue(boxes and all(float(left) > 30 and float(right) < 565 and float(bottom) < 820 for left, right, bottom in boxes))
        return [re.sub(" +", " ", page) for page in self.site.output("pdftotext", "-layout", path, "-").split("\f") if page.strip()]

    def test_a_full_month_takes_two_pages_in_either_language(self):
        rows = hourly(datetime.datetime(2025, 10, 1), 31, 15)
        del rows[30:40]
        self.add_station([f"Temperatura {number}(C)" for number in range(15)], rows)
        self.site.cli("note", "add", NAME, "--from", "2025-10-09", "--text", "Sonda più al sole", "--exclude", "Temperatura 1(C)")
        figures = ["--figure", "hours:Temperatura 0(C)=..0", "--figure", "degree-days:Temperatura 0(C)=10..30"]
        for language, words in {
            "en": ["October 2025", "Whole days: 30; part days: 1", "left out of the figures: Temperatura 1(C)", "01/10 Wed 100% -2.0 9.5 21.0", "58.3%*"],
            "it": ["Ottobre 2025", "Giorni interi: 30; parziali: 1", "escluso dai calcoli: Temperatura 1(C)", "01/10 mer 100% -2,0 9,5 21,0", "58,3%*"],
        }.items():
            self.site.cli("report", "--station", NAME, "--month", "2025-10", *figures, "--out", "r.pdf", "--lang", language)
            pages = self.read_pdf("r.pdf")
            self.assertEqual(len(pages), 2)
            for phrase in [NAME, "Sonda più al sole", *words]:
                self.assertIn(phrase, "".join(pages).replace(" *", "*"))

    def test_a_year_with_long_names_and_many_notes_stays_inside_its_pages(self):
        self.add_station(["x" * 300, "Pressione atmosferica ridotta al livello del mare(Pa)"], [(time, [value, 101325.125]) for time, (value,) in hourly(datetime.datetime(2024, 1, 1), 366, 1)])
        for month in range(1, 13):
            self.site.cli("note", "add", NAME, "--from", f"2024-{month:02}-01", "--text", "parola " * 30 + "y" * 250)
        self.site.cli("report", "--station", NAME, "--from", "2024-01-01", "--to", "2024-12-31", "--out", "r.pdf", "--lang", "en")
        text = "".join(self.read_pdf("r.pdf"))
        self.assertEqual((len(re.findall(r"\d\d/\d\d \w\w\w 100%", text)), text.count("parola")), (366, 360))

    def test_the_summary_of_several_stations_names_a_passed_limit_that_has_no_alert(self):
        self.add_station(["T"], hourly(datetime.datetime(2025, 10, 1), 3, 1), "--limit", "T=0..")
        (self.site.folder / "other.dat").write_bytes(self.site.saved())
        self.site.cli("station", "add", "Other", "--kind", "dlg", "--port", "demo://", "--file", "other.dat")
        self.site.cli("report", "--station", NAME, "--station", "Other", "--month", "2025-10", "--out", "r.pdf", "--lang", "en")
        summary = self.read_pdf("r.pdf")[0]
        self.assertIn(f"{NAME}: T was outside its limit (≥ 0) on 3 days.", summary)
        self.assertNotIn("Other:", summary)

    def test_the_commissioning_sheet_has_the_firmware_and_the_values_but_no_pin(self):
        port = self.site.simulate(log(["I(mA)"], [(datetime.datetime.now(), ["12.00"])]).encode())
        self.site.cli("station", "add", NAME, "--kind", "dlg", "--port", port, "--file", self.site.log, "--pin", "97531864")
        firmware = self.site.cli("dlg", "status", "--station", NAME)["firmware"]
        self.site.cli("collect")
        self.site.cli("channel", "set", NAME, "I(mA)", "--name", "P(bar)", "--scale", "4-20mA:0..10")
        self.site.cli("commissioning", "--station", NAME, "--out", "c.pdf", "--lang", "en")
        (page,) = self.read_pdf("c.pdf")
        for phrase in firmware, "9600", "scale 4…20 to 0…10 12.00 5.000", "Signature":
            self.assertIn(phrase, page)
        self.assertNotIn("97531864", page)

    def test_the_service_mails_last_month_once(self):
        first = datetime.datetime.now().replace(day=1, hour=0, minute=0, second=0)
        self.add_station(["T"], hourly(first - datetime.timedelta(days=5), 6, 1)[: 5 * 24 + 1])
        server, month = MailServer(self.site), (first - datetime.timedelta(days=1)).strftime("%Y-%m")
        self.site.cli("notify", "add", "Office", "--email", "grower@example.org", "--from", "campo@example.org", "--smtp", f"smtp://localhost:{server.port}")
        service = self.site.serve()
        self.site.cli("report", "--station", NAME, "--monthly", "on", "--mail-to", "office", "--lang", "it")
        reports = lambda: [part for _, mail in server.mails for part in mail.iter_attachments()]
        wait_until(reports, "the report")
        service.terminate()
        self.assertEqual(service.wait(30), 0)
        self.site.cli("collect", "--due")
        (attached,) = reports()
        self.assertEqual((attached.get_content_type(), attached.get_filename()), ("application/pdf", f"{self.site.log.stem}-report-{month}.pdf"))
        self.assertEqual(attached.get_content(), self.site.log.with_name(attached.get_filename()).read_bytes())
        self.assertIn("Giorni interi: 5;", self.read_pdf(self.site.log.with_name(attached.get_filename()))[0])

    def test_humidity_agrees_with_psychrolib(self):
        psychrolib.SetUnitSystem(psychrolib.SI)
        air = [(t / 2, rh) for t in range(1, 101) for rh in range(5, 101, 5)]
        start = datetime.datetime(2025, 1, 1)
        self.add_station(["T", "U"], [(start + datetime.timedelta(minutes=place), values) for place, values in enumerate(air)])
        for name, function in ("Dew", "dewpoint"), ("VPD", "vpd"):
            self.site.cli("channel", "add", NAME, name, "--formula", f"{function}([T], [U])")
        self.site.cli("data", "export", "--station", NAME, "--out", "air.csv", "--decimal", "point", "--lang", "en")
        with open(self.site.folder / "air.csv", encoding="utf-8-sig") as export:
            rows = list(csv.DictReader(export))
        compared = 0
        for (t, rh), row in zip(air, rows, strict=True):
            deficit = (psychrolib.GetSatVapPres(t) - psychrolib.GetVapPresFromRelHum(t, rh / 100)) / 1000
            self.assertTrue(math.isclose(float(row["VPD"]), deficit, rel_tol=0.002, abs_tol=1e-5), (t, rh))
            # Below freezing PsychroLib gives the frost point, over ice.
            if (dew_point := psychrolib.GetTDewPointFromRelHum(t, rh / 100)) > 0.01:
                self.assertAlmostEqual(float(row["Dew"]), dew_point, delta=0.04, msg=(t, rh))
                compared += 1
        self.assertGreater(compared, 1000)
