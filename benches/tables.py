"""Reading other makers' tables beside Polars, and a workbook. The files are in the page cache."""

import datetime
import json
import random
import statistics
import sys

from harness import Site
from long_log import measure, summary

RUNS = 7
ROWS = 2_500_000
CHANNELS = [f"Channel {number}" for number in range(1, 15)]
POLARS = """
import json, sys, time, polars as pl
start = time.perf_counter()
frame = pl.read_csv(sys.argv[1], **json.loads(sys.argv[2]))
times = frame["Time"].str.to_datetime(sys.argv[3])
values = frame.select(pl.col("^Channel.*$"))
figures = [table.row(0) for table in (values.min(), values.max(), values.mean())]
print(json.dumps({"seconds": time.perf_counter() - start, "rows": len(times), "figures": figures, "version": pl.__version__}))
"""
# Each layout has its lines above the rows, a row's pattern, the time's pattern, and what Polars must be told.
LAYOUTS = {
    "names, units and statistics": (
        ['"TOA5","Field"', ",".join(["Time", "RECORD", *CHANNELS]), "TS,RN" + ",Deg C" * 14, "," + ",Avg" * 14],
        '"{time}",{number},{values}',
        "%Y-%m-%d %H:%M:%S",
        {"skip_lines": 1, "skip_rows_after_header": 2, "null_values": "NAN"},
    ),
    "index, month first, twelve hours": (
        ["Plot Title: Field", ",".join(["#", "Time", *CHANNELS, "Coupler"])],
        "{number},{time},{values},",
        "%m/%d/%y %I:%M:%S %p",
        {"skip_lines": 1, "null_values": "NAN"},
    ),
    "semicolons and decimal commas": (
        [";".join(["Time", *CHANNELS])],
        "{time};{values}",
        "%d.%m.%Y %H:%M:%S",
        {"separator": ";", "decimal_comma": True, "null_values": "NAN"},
    ),
}


def write_table(path, layout, rows):
    heading, pattern, time_pattern, options = layout
    generator = random.Random(1)
    cell = lambda column: "NAN" if generator.random() < 0.0005 else f"{generator.uniform(-5, 40):.{1 if column < 8 else 0}f}"
    values = [",".join(map(cell, range(len(CHANNELS)))) for _ in range(9973)]
    if options.get("decimal_comma"):
        values = [row.replace(",", ";").replace(".", ",") for row in values]
    start, step = datetime.datetime(2020, 1, 1), datetime.timedelta(seconds=20)
    times = [(start + step * row).strftime(time_pattern).split(" ", 1)[1] for row in range(4320)]
    with open(path, "w", newline="\r\n") as file:
        file.writelines(line + "\n" for line in heading)
        for first in range(0, rows, len(times)):
            date = (start + step * first).strftime(time_pattern).split(" ")[0]
            numbers = range(first, min(first + len(times), rows))
            file.writelines(pattern.format(time=f"{date} {times[row - first]}", number=row, values=values[row % 9973]) + "\n" for row in numbers)


with Site("release") as site:
    cli, table = site.programs / "campo-cli", site.log.with_suffix(".csv")
    info = [cli, "data", "info", table, "--json"]
    for name, layout in LAYOUTS.items():
        write_table(table, layout, ROWS)
        polars = [sys.executable, "-c", POLARS, table, json.dumps(layout[3]), layout[2]]
        ours, theirs = zip(*[(measure(site, *info), measure(site, *polars)) for _ in range(RUNS)])
        result, expected = json.loads(ours[0][2]), json.loads(theirs[0][2])
        assert result["rows"] == expected["rows"] == ROWS
        for key, figures in zip(["min", "max", "mean"], expected["figures"]):
            assert all(abs(channel[key] - figure) < 1e-6 for channel, figure in zip(result["channels"], figures, strict=True)), key
        (seconds, peak), (baseline, baseline_peak) = summary(ours), summary(theirs)
        work = statistics.median(json.loads(run[2])["seconds"] for run in theirs)
        print(f"{name}, {table.stat().st_size / 1e6:.0f} MB: {seconds:.2f} s, {peak:.0f} MiB")
        print(f"  Polars {expected['version']}: {baseline:.2f} s ({baseline / seconds:.1f} times), {baseline_peak:.0f} MiB; without start-up {work:.2f} s ({work / seconds:.1f} times)")

    write_table(table, layout, 10 * ROWS)
    runs = [measure(site, *info) for _ in range(3)]
    assert json.loads(runs[0][2])["rows"] == 10 * ROWS
    print("the last at ten times the size, {:.0f} MB: {:.2f} s, {:.0f} MiB".format(table.stat().st_size / 1e6, *summary(runs)))

    for rows in 120_000, 1_200_000:
        write_table(table, layout, rows)
        expected = json.loads(measure(site, *info)[2])
        measure(site, cli, "data", "export", table, "--out", "table.xlsx")
        seconds, peak, out = measure(site, cli, "data", "info", "table.xlsx", "--json")
        result = json.loads(out)
        assert all(result[key] == expected[key] for key in ["rows", "first", "last"])
        assert all(ours[key] == theirs[key] for ours, theirs in zip(result["channels"], expected["channels"], strict=True) for key in ["name", "count", "min", "max"])
        print(f"a workbook of {rows:,} rows: {seconds:.1f} s, {peak:.0f} MiB")
