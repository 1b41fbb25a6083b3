"""What channels cost, a daily report beside DuckDB, and twelve stations on one chart. The files are in the page cache."""

import json
import re
import statistics
import subprocess
import sys

from harness import ROOT, Site
from long_log import NAMES, measure, summary, write_log

RUNS = 9
MOST_MIB = 100
FRAME_MS = 16
# Two medians of the same command can differ by this factor.
NOISE = 1.15
FORMULAS = {"Dew(C)": "dewpoint([Temp(C)], [U.(%)])", "VPD(kPa)": "vpd([Temp(C)], [U.(%)])", "Spread(C)": "([Temp(C)] - [Suolo(C)]) * 1.8"}
FIGURES = ["sum:ACQUA", "hours:Temp(C)=0..7.2", "degree-days:Temp(C)=10..30"]
# The log has no gap, so DuckDB is spared the window that would find each sample's duration. It is also told the types.
DUCKDB = """
import json, sys, time, duckdb
path, names = sys.argv[1], sys.argv[2:]
types = {"Data": "DATE", "Ora": "TIME"} | {name: "DOUBLE" for name in names}
held = lambda end: f'least(greatest({end}("Temp(C)"), 10), 30)'
columns = [f'{figure}("{name}")' for name in names for figure in ("min", "avg", "max")]
columns += ["sum(ACQUA)", 'count(*) FILTER ("Temp(C)" BETWEEN 0 AND 7.2) * 10 / 3600', f"({held('min')} + {held('max')}) / 2 - 10"]
source = f"read_csv('{path}', delim='\\t', skip=3, header=true, auto_detect=false, dateformat='%d/%m/%Y', columns={types})"
duckdb.sql("SET enable_progress_bar = false")
start = time.perf_counter()
days = duckdb.sql(f"SELECT Data::VARCHAR, count(*), {', '.join(columns)} FROM {source} GROUP BY Data ORDER BY Data").fetchall()
print(json.dumps({"seconds": time.perf_counter() - start, "days": days, "version": duckdb.__version__}))
"""


def check_agreement(ours, theirs):
    for day, (date, *expected) in zip(ours["days"], theirs["days"], strict=True):
        found = [day["samples"], *(day["channels"][name][key] for name in NAMES for key in ("min", "mean", "max")), *(day["figures"][figure] for figure in FIGURES)]
        assert day["day"] == date and all(abs(one - other) < 1e-6 for one, other in zip(found, expected, strict=True)), date


subprocess.run(["cargo", "bench", "--locked", "--quiet", "--bench", "chart", "--no-run"], cwd=ROOT, check=True)
with Site("release") as site:
    write_log(site.log, 2_500_000)
    for station in "plain", "scales", "formulas":
        (site.folder / f"{station}.dat").hardlink_to(site.log)
        site.cli("station", "add", station, "--kind", "dlg", "--port", "demo://", "--file", f"{station}.dat")
    for name in NAMES:
        site.cli("channel", "set", "scales", name, "--scale", "4=0,20=10", "--offset", "-0.8", "--valid", "-1000..1000")
    for name, formula in FORMULAS.items():
        site.cli("channel", "add", "formulas", name, "--formula", formula)

    cli = site.programs / "campo-cli"
    report = [cli, "report", "--station", "plain", "--from", "2015-01-01", "--to", "2015-10-17", *(f"--figure={figure}" for figure in FIGURES)]
    commands = {station: [cli, "data", "info", "--station", station, "--json"] for station in ("plain", "scales", "formulas")}
    commands |= {"report": [*report, "--json"], "PDF": [*report, "--out", "r.pdf"], "DuckDB": [sys.executable, "-c", DUCKDB, site.log, *NAMES]}
    rounds = [{name: measure(site, *command) for name, command in commands.items()} for _ in range(RUNS)]
    seconds, peaks = ({name: summary([each[name] for each in rounds])[part] for name in commands} for part in (0, 1))
    for name in commands:
        print(f"  {name}: {seconds[name]:.3f} s, {peaks[name]:.0f} MiB")

    plain, scales, formulas, ours, theirs = (json.loads(rounds[0][name][2]) for name in commands if name != "PDF")
    assert all(abs((raw["mean"] - 4) * 10 / 16 - 0.8 - true["mean"]) < 1e-6 for raw, true in zip(plain["channels"], scales["channels"], strict=True))
    assert [channel["name"] for channel in formulas["channels"] if channel["count"] >= 2_499_999] == [*NAMES, *FORMULAS]
    check_agreement(ours, theirs)
    query = statistics.median(json.loads(each["DuckDB"][2])["seconds"] for each in rounds)
    print(f"  scales take {seconds['scales'] / seconds['plain']:.2f} times as long as none, and formulas {seconds['formulas'] / seconds['plain']:.2f} times")
    print(f"  DuckDB {theirs['version']}, its query alone: {query:.3f} s, which is {query / seconds['report']:.1f} times the report's", flush=True)

    frames = {}
    for step in 600, 150, 60:
        logs = [site.folder / f"year{number}.dat" for number in range(12)]
        for log in logs:
            write_log(log, 365 * 86_400 // step, step)
        result = subprocess.check_output(["cargo", "bench", "--locked", "--quiet", "--bench", "chart", "--", "compare", *logs], cwd=ROOT, text=True)
        print(f"twelve years with a sample every {step} s:\n{result}", end="", flush=True)
        frames[step] = float(re.search(r"zooms in ([\d.]+) ms", result)[1])
        peaks[step] = int(re.search(r"VmHWM:\s*(\d+)", result)[1]) / 1024

assert seconds["scales"] < NOISE * seconds["plain"], "scales slow the opening down"
assert seconds["formulas"] < 2 * seconds["plain"], "formulas more than double the opening"
assert query > 2 * seconds["report"], "the report is not twice as fast as DuckDB"
# A sample every 150 s makes the twelve years as long as the log above.
assert max(frames[600], frames[150]) < FRAME_MS, "a frame of the comparison is too slow"
assert all(peak < MOST_MIB for name, peak in peaks.items() if name != "DuckDB"), "too much memory"
