"""Exports and reports as LibreOffice Calc reads and prints them."""

import datetime
import re
import subprocess
import unittest
from xml.etree import ElementTree

from harness import Site, card

ITALIAN, AMERICAN, BRITISH = 1040, 1033, 2057
OFFICE, TABLE = ("{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}" % name for name in ("office", "table"))
NAMES = ["Umidità (°C)", "=1+1", "-x", "@y", "9.10"]
STATION = 'R&D <1> &P "è"'
LOG = (
    "\r\n\r\n=2+2\r\nData\tOra\t" + "\t".join(NAMES) + "\r\n03/04/2025\t19:00:51\t9.10\t-5.2\t1020\t1.125\t0"
    "\r\n03/04/2025\t19:01:00\t+SOMMA(1;2)\r\n03/04/2025\t19:01:51\t20.0\t0.5\t1021\t3.4\t1"
)


class Spreadsheet(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.site.log.write_bytes(LOG.encode("cp1252"))

    def convert(self, name, form, *options):
        profile = f"-env:UserInstallation={(self.site.folder / 'office').as_uri()}"
        office = self.site.start("soffice", profile, "--headless", *options, "--convert-to", form, name, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.assertEqual(office.wait(180), 0)

    def printed(self, name):
        """The text of each page."""
        self.convert(name, "pdf")
        text = self.site.output("pdftotext", "-layout", (self.site.folder / name).with_suffix(".pdf"), "-")
        return [re.sub(" +", " ", page) for page in text.split("\f")[:-1]]

    def add_month(self, channels):
        """A station with a sample an hour in March 2025. Returns its channels' names."""
        names = [f"Sonda{letter}(C)" for letter in "ABCDEFGHIJKLMNO"[:channels]]
        times = (datetime.datetime(2025, 3, 1) + datetime.timedelta(hours=hour) for hour in range(31 * 24))
        rows = [time.strftime("%d/%m/%Y\t%H:%M:%S") + f"\t{time.hour}.5" * channels for time in times]
        self.site.log.write_text("\r\n".join(["Data\tOra\t" + "\t".join(names), *rows]), newline="")
        self.site.cli("station", "add", STATION, "--kind", "dlg", "--port", "demo://", "--file", self.site.log)
        return names

    def assert_printed_month(self, pages, names, table_pages, charted):
        """Each page of the table has every day, and whole channels under their names. Each chart has its title and its legend on one page."""
        self.assertTrue(all(STATION in page for page in pages))
        for page in pages[:table_pages]:
            self.assertEqual(len(set(re.findall(r"\d\d/03/2025", page))), 31)
            self.assertEqual([len(re.findall(rf"\b{word}\b", page)) for word in ("min", "mean", "max")], [sum(name in page for name in names)] * 3)
        self.assertEqual([sum(name in page for page in pages[:table_pages]) for name in names], [1] * len(names))
        for place, page in enumerate(pages[table_pages:][: -(-charted // 4)]):
            titles = re.findall(r"^ ?(Sonda.\(C\))$", page, re.MULTILINE)
            self.assertEqual((titles, page.count("mean")), (names[:charted][4 * place :][:4], len(titles)))

    def calc(self, name, separator=None, language=None):
        """The whole document, and each sheet's rows of (type, value)."""
        # Dates and times are detected and formulas evaluated, as Excel does.
        reading = [f"--infilter=Text - txt - csv (StarCalc):{ord(separator)},34,76,1,,{language},false,true,false,false,false,0,true"] if separator else []
        self.convert(name, "fods", *reading)
        document = (self.site.folder / name).with_suffix(".fods").read_text()

        def cells(row):
            for cell in row.findall(TABLE + "table-cell"):
                if kind := cell.get(OFFICE + "value-type"):
                    value = cell.get(OFFICE + ("value" if kind == "float" else f"{kind}-value")) or "".join(cell.itertext()).strip()
                    yield from [(kind, float(value) if kind == "float" else value)] * int(cell.get(TABLE + "number-columns-repeated", 1))

        tables = ElementTree.fromstring(document).find(f"{OFFICE}body/{OFFICE}spreadsheet").findall(TABLE + "table")
        return document, {table.get(TABLE + "name"): [list(cells(row)) for row in table.iter(TABLE + "table-row")] for table in tables}

    def assert_row(self, header, row, document):
        self.assertEqual([(kind, name.lstrip("'")) for kind, name in header], [("string", name) for name in NAMES])
        self.assertEqual(row, [("float", value) for value in (9.1, -5.2, 1020, 1.125, 0)])
        self.assertNotIn("table:formula", document)

    def test_text_files_under_italian_and_english_settings(self):
        for name, separator, code, language in [
            ("it.txt", "\t", "it", ITALIAN),
            ("us.txt", "\t", "en", AMERICAN),
            ("uk.txt", "\t", "en", BRITISH),
            ("it.csv", ";", "it", ITALIAN),
            ("us.csv", ",", "en", AMERICAN),
        ]:
            with self.subTest(name):
                self.site.cli("data", "export", self.site.log, "--out", name, "--lang", code)
                document, sheets = self.calc(name, separator, language)
                header, row = next(iter(sheets.values()))[:2]
                self.assertIn(header[0], [("string", "Data"), ("string", "Date")])
                self.assertEqual(row[:2], [("date", "2025-04-03"), ("time", "PT19H00M51S")])
                self.assert_row(header[2:], row[2:], document)

    def test_the_raw_log_is_misread_so_the_checks_above_can_fail(self):
        (self.site.folder / "raw.txt").write_text(LOG)
        document, _ = self.calc("raw.txt", "\t", AMERICAN)
        self.assertIn("table:formula", document)
        self.assertIn('date-value="2025-03-04"', document)

    def test_the_workbook(self):
        self.site.cli("data", "export", self.site.log, "--out", "book.xlsx", "--lang", "it")
        document, sheets = self.calc("book.xlsx")
        self.assertEqual(list(sheets), ["Dati", "Grafici", "Eventi"])
        header, row = sheets["Dati"][:2]
        self.assertEqual((row[0][0], row[0][1][:19]), ("date", "2025-04-03T19:00:51"))
        self.assert_row(header[1:], row[1:], document)
        self.assertEqual([row[2] for row in sheets["Eventi"][1:3]], [("string", "=2+2"), ("string", "+SOMMA(1;2)")])
        self.assertEqual(document.count("<chart:chart "), len(NAMES))

    def test_headings_that_look_like_values_stay_text(self):
        names = ["Temp", "TRUE", "VERO", "$5", "€5", "5 €", "Jan 5", "5 gen", "5-Jan-25", "gen-25", "#N/A", "#N/D", "5%", "(5)", "10 PM", "1e5"]
        self.site.log.write_text("Data\tOra\t" + "\t".join(names) + "\r\n03/04/2025\t19:00:51" + "\t1" * len(names), newline="")
        for code, language in ("it", ITALIAN), ("en", AMERICAN):
            self.site.cli("data", "export", self.site.log, "--out", "out.txt", "--lang", code)
            header = self.calc("out.txt", "\t", language)[1]["out"][0][2:]
            self.assertEqual([(kind, str(name).lstrip("'")) for kind, name in header], [("string", name) for name in names])
            (self.site.folder / "bare.txt").write_text("\t".join(names))
            self.assertGreater(sum(kind != "string" for kind, _ in self.calc("bare.txt", "\t", language)[1]["bare"][0]), 5)

    def test_a_long_workbook_is_whole_and_its_charts_have_their_names_and_lines(self):
        # The second is long enough for the charts to draw a reduced copy.
        for rows in 20_000, 31_000:
            self.site.log.write_bytes(card(rows))
            self.site.cli("data", "export", self.site.log, "--channels", "Temp(C),U.(%),P(mbar),PORTA", "--out", "book.xlsx")
            document, sheets = self.calc("book.xlsx")
            start = datetime.datetime(2025, 3, 1)
            expected = [(start + datetime.timedelta(minutes=row), round(15 + row % 97 / 10, 1), 65.1, 1020, row % 2) for row in range(rows)]
            read = [(datetime.datetime.fromisoformat(row[0][1]), *(value for _, value in row[1:])) for row in sheets["Data"][1:] if row]
            self.assertTrue(read == expected)
            titles = re.findall(r"<chart:title [^>]*>\s*<text:p>(.*?)</text:p>", document)
            self.assertEqual(titles, ["Temp(C)", "U.(%)", "P(mbar)", "PORTA"])
            self.assertIn('office:value="24.6"', document.split("<chart:chart ")[1].split("</chart:chart>")[0])

    def test_a_month_of_four_channels_prints_on_a_page_with_its_charts_on_another(self):
        names = self.add_month(4)
        self.site.cli("data", "export", "--station", STATION, "--every", "1d", "--out", "days.xlsx")
        self.site.cli("report", "--station", STATION, "--month", "2025-03", "--out", "report.xlsx")
        # An export ends with its events.
        for name, count in ("days.xlsx", 3), ("report.xlsx", 2):
            pages = self.printed(name)
            self.assertEqual(len(pages), count)
            self.assert_printed_month(pages, names, 1, 4)

    def test_a_month_of_fifteen_channels_is_parted_between_channels_and_between_charts(self):
        names = self.add_month(15)
        self.site.cli("data", "export", "--station", STATION, "--every", "1d", "--out", "days.xlsx")
        self.site.cli("report", "--station", STATION, "--month", "2025-03", "--out", "report.xlsx")
        for name, table_pages, charted, count in ("days.xlsx", 4, 15, 9), ("report.xlsx", 3, 8, 5):
            pages = self.printed(name)
            self.assertEqual(len(pages), count)
            self.assert_printed_month(pages, names, table_pages, charted)

    def test_every_printed_page_of_a_long_table_has_its_header_and_the_name_of_its_file(self):
        self.site.log.write_bytes(card(300))
        self.site.cli("data", "export", self.site.log, "--out", "book.xlsx")
        pages = [page for page in self.printed("book.xlsx") if "65.1 1020" in page]
        self.assertEqual(sum(page.count("65.1 1020") for page in pages), 300)
        self.assertTrue(len(pages) > 2 and all("serra01" in page and "Date and time Temp(C)" in page for page in pages))
