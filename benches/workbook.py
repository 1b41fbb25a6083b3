"""A log as a workbook, beside Polars with jetxl. The log is in the page cache, and both read it."""

import datetime
import json
import signal
import sys
import time
import zipfile
from importlib.metadata import version

from python_calamine import CalamineWorkbook

from harness import Site, wait_until
from long_log import START, measure, summary, write_log

RUNS, ROWS = 7, 500_000
# rust_xlsxwriter at its usual settings makes a workbook of so many bytes from the same log.
USUAL_SIZE = 41_326_993
# The frame goes to jetxl as it is, which is faster than through pyarrow. Its threads are only for further sheets. It is
# spared the formats, the charts and the sync to disk.
JETXL = """
import json, sys, time, jetxl, polars as pl
start = time.perf_counter()
frame = pl.read_csv(sys.argv[1], separator="\\t", skip_lines=3)
times = (pl.col("Data") + " " + pl.col("Ora")).str.to_datetime("%d/%m/%Y %H:%M:%S")
jetxl.write_sheet_arrow(frame.select(times, pl.exclude("Data", "Ora")), sys.argv[2])
print(json.dumps({"seconds": time.perf_counter() - start}))
"""


def rows_of(book):
    return CalamineWorkbook.from_path(str(book)).get_sheet_by_index(0, load_merged_cells=False).to_python()[1:]


def write_events(path, count):
    with path.open("w", newline="") as log:
        log.write("\r\n\r\nSerra 01\r\nData\tOra\tTemp(C)\r\n01/01/2015\t00:00:00\t20.0")
        for event in range(count):
            log.write((START + datetime.timedelta(seconds=event)).strftime(f"\r\n%d/%m/%Y\t%H:%M:%S\tAllarme porta {event}"))


with Site("release") as site:
    ours, theirs = site.folder / "campo.xlsx", site.folder / "jetxl.xlsx"
    export = [site.programs / "campo-cli", "data", "export", site.log, "--json", "--out"]
    commands = {"Campo": [*export, ours], "Polars with jetxl": [sys.executable, "-c", JETXL, site.log, theirs], "Campo, as a tab file": [*export, "campo.txt"]}
    write_log(site.log, ROWS)
    rounds = [{name: measure(site, *command) for name, command in commands.items()} for _ in range(RUNS)]
    figures = {name: summary([each[name] for each in rounds]) for name in commands}
    (seconds, peak), baseline = figures["Campo"], figures["Polars with jetxl"][0]
    work = sorted(json.loads(each["Polars with jetxl"][2])["seconds"] for each in rounds)[RUNS // 2]
    print(f"{ROWS:,} rows, {site.log.stat().st_size / 1e6:.0f} MB; Polars {version('polars')}, jetxl {version('jetxl')}")
    for name, file in zip(commands, [ours, theirs, site.folder / "campo.txt"]):
        print("  {}: {:.3f} s, {:.0f} MiB, a file of {:.1f} MB".format(name, *figures[name], file.stat().st_size / 1e6))
    print(f"  jetxl takes {baseline / seconds:.1f} times as long, or {work:.3f} s and {work / seconds:.1f} times without start-up", flush=True)
    assert work >= 1.5 * seconds and peak < 100 and ours.stat().st_size <= USUAL_SIZE * 4 / 3
    for row, (one, other) in enumerate(zip(rows_of(ours), rows_of(theirs), strict=True)):
        moment = one[0] if isinstance(one[0], datetime.datetime) else datetime.datetime.combine(one[0], datetime.time())
        assert moment == START + datetime.timedelta(seconds=10 * row) and one[1:] == other[1:], (one, other)
    assert row + 1 == ROWS

    write_log(site.log, 10 * ROWS)
    longer, higher = summary([measure(site, *commands["Campo"]) for _ in range(3)])
    print(f"{10 * ROWS:,} rows: {longer:.2f} s ({longer / seconds:.1f} times), {higher:.0f} MiB, a file of {ours.stat().st_size / 1e6:.0f} MB", flush=True)
    # The margin allows for noise.
    assert longer < 12 * seconds and higher < 100 and zipfile.ZipFile(ours).testzip() is None
    waits = []
    for share in 0.1, 0.3, 0.5, 0.7:
        writing = site.start_cli(*commands["Campo"][1:])
        wait_until(lambda: list(site.folder.glob(".campo-*.tmp")), "the export")
        time.sleep(share * longer)
        start = time.perf_counter()
        writing.send_signal(signal.SIGINT)
        assert writing.wait() == 1
        waits.append(time.perf_counter() - start)
    print(f"  cancelled in at most {max(waits) * 1000:.0f} ms", flush=True)
    assert max(waits) < 0.2

    for count in 1_000_000, 3_000_000:
        write_events(site.log, count)
        seconds, peak, _ = measure(site, *commands["Campo"])
        book = CalamineWorkbook.from_path(str(ours))
        heights = [book.get_sheet_by_name(name, load_merged_cells=False).height - 1 for name in book.sheet_names if name.startswith("Events")]
        print(f"{count:,} events: {seconds:.2f} s, {peak:.0f} MiB, sheets of {heights}", flush=True)
        # The log's power-on is listed too.
        assert sum(heights) == count + 1 and peak < 100
