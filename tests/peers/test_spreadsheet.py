"""Exports as LibreOffice Calc reads them."""

import subprocess
import unittest
from xml.etree import ElementTree

from harness import Site

ITALIAN, AMERICAN, BRITISH = 1040, 1033, 2057
OFFICE, TABLE = ("{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}" % name for name in ("office", "table"))
NAMES = ["Umidità (°C)", "=1+1", "-x", "@y", "9.10"]
LOG = (
    "\r\n\r\n=2+2\r\nData\tOra\t" + "\t".join(NAMES) + "\r\n03/04/2025\t19:00:51\t9.10\t-5.2\t1020\t1.125\t0"
    "\r\n03/04/2025\t19:01:00\t+SOMMA(1;2)\r\n03/04/2025\t19:01:51\t20.0\t0.5\t1021\t3.4\t1"
)


class Spreadsheet(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.site.log.write_bytes(LOG.encode("cp1252"))

    def calc(self, name, separator=None, language=None):
        """The whole document, and each sheet's rows of (type, value)."""
        # Dates and times are detected and formulas evaluated, as Excel does.
        reading = [f"--infilter=Text - txt - csv (StarCalc):{ord(separator)},34,76,1,,{language},false,true,false,false,false,0,true"] if separator else []
        profile = f"-env:UserInstallation={(self.site.folder / 'office').as_uri()}"
        office = self.site.start("soffice", profile, "--headless", *reading, "--convert-to", "fods", name, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.assertEqual(office.wait(180), 0)
        document = (self.site.folder / name).with_suffix(".fods").read_text()

        def cells(row):
            for cell in row.findall(TABLE + "table-cell"):
                if kind := cell.get(OFFICE + "value-type"):
                    value = cell.get(OFFICE + ("value" if kind == "float" else f"{kind}-value")) or "".join(cell.itertext()).strip()
                    yield from [(kind, float(value) if kind == "float" else value)] * int(cell.get(TABLE + "number-columns-repeated", 1))

        tables = ElementTree.fromstring(document).find(f"{OFFICE}body/{OFFICE}spreadsheet").findall(TABLE + "table")
        return document, {table.get(TABLE + "name"): [list(cells(row)) for row in table.findall(TABLE + "table-row")] for table in tables}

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
