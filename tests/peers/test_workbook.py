"""Workbooks as openpyxl, pandas and calamine read them, and against the schemas of the Open XML SDK."""

import datetime
import re
import subprocess
import unittest
import zipfile

import openpyxl
import pandas
from python_calamine import CalamineWorkbook

from harness import TARGET, Site

START = datetime.datetime(2025, 3, 1)
NAMES = ["Umidità <%> & (°C)", "=1+1", "P(mbar)", "Data!A1"]
EVENT = "Porta <A> & \"B\" aperta"


def sample(row):
    """Every second of a minute comes round, and each column but the last is empty now and then."""
    values = [(row % 997 - 500) / 10, row / 1000, 123456789 + row, row % 2]
    return [START + datetime.timedelta(seconds=7 * row), *(None if row % 11 == place + 1 < 4 else value for place, value in enumerate(values))]


class Workbooks(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.book = self.site.folder / "book.xlsx"

    def write_log(self, rows):
        samples = [sample(row) for row in range(rows)]
        lines = [row[0].strftime("%d/%m/%Y\t%H:%M:%S") + "".join(f"\t{'' if value is None else value}" for value in row[1:]) for row in samples]
        lines.insert(1, f"01/03/2025\t00:00:03\t{EVENT}")
        self.site.log.write_text("\r\n".join(["", "", "Serra", "Data\tOra\t" + "\t".join(NAMES), *lines]), newline="")
        return [["Date and time", *NAMES], *samples]

    def test_each_reader_gets_every_cell(self):
        # So many rows are compressed in several pieces, and charted from a reduced copy.
        expected = self.write_log(31_000)
        self.site.cli("data", "export", self.site.log, "--out", self.book)
        self.assertIsNone(zipfile.ZipFile(self.book).testzip())
        for read_only in False, True:
            book = openpyxl.load_workbook(self.book, read_only=read_only)
            self.assertEqual((book.sheetnames, book["Data"].max_row, book["Data"].max_column), (["Data", "Charts", "Events"], 31_001, 5))
            self.assertTrue([list(row) for row in book["Data"].values] == expected)
            self.assertEqual(list(book["Events"].values)[1:], [(START, "Power-on", "Serra"), (START.replace(second=3), "Event", EVENT)])
            self.assertEqual(list(book["Charts"].values)[1][18:20], (START, -50))
            self.assertEqual([cell.number_format for cell in book["Data"][2]], ["dd/mm/yyyy hh:mm:ss", "0.0", "0.000", "0", "0"])
            if not read_only:
                self.assertEqual((book["Data"].freeze_panes, book["Data"]["C1"].data_type), ("B2", "s"))
            book.close()
        for engine in "openpyxl", "calamine":
            frame = pandas.read_excel(self.book, engine=engine)
            self.assertTrue([list(frame.columns), *frame.astype(object).where(frame.notna(), None).values.tolist()] == expected, engine)
        self.assertEqual(CalamineWorkbook.from_path(str(self.book)).get_sheet_by_name("Events", load_merged_cells=False).to_python()[2][2], EVENT)

    def findings(self):
        audit = subprocess.run([TARGET / "peers-venv/bin/openxml-audit", self.book], capture_output=True, text=True)
        return None if audit.returncode == 0 and "Errors: 0" in audit.stdout else audit.stdout + audit.stderr

    def test_every_kind_of_workbook_follows_the_schemas(self):
        self.write_log(200)
        (self.site.folder / "other.dat").write_bytes(self.site.saved())
        for name, file in ("A & B", self.site.log), ("C", "other.dat"):
            self.site.cli("station", "add", name, "--kind", "dlg", "--port", "demo://", "--file", file)
        both = ["--station", "A & B", "--station", "C"]
        for command in (
            ["report", *both[:2], "--month", "2025-03"],
            ["report", *both, "--month", "2025-03"],
            ["data", "export", *both, "--lang", "it"],
            ["data", "export", self.site.log, "--every", "1d"],
            ["data", "export", self.site.log],
        ):
            self.site.cli(*command, "--out", self.book)
            self.assertIsNone(self.findings(), command)

        # The check can fail: it notices a value that is in no cell.
        with zipfile.ZipFile(self.book) as book:
            parts = {name: book.read(name) for name in book.namelist()}
        with zipfile.ZipFile(self.book, "w") as book:
            for name, text in parts.items():
                book.writestr(name, re.sub(b"<row>", b"<row><v>1</v>", text, count=1))
        self.assertIn("sheet1.xml", self.findings())
