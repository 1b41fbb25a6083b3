"""Reading and exporting long logs, beside Polars and `wc -l`. The files are in the page cache."""

import datetime
import json
import random
import signal
import statistics
import subprocess
import sys
import time

from harness import ROOT, Site

NAMES = ["Temp(C)", "U.(%)", "P(mbar)", "Pos(mm)", "Suolo(C)", "Luce", "CO2", "Vento", "PORTA", "V.ARIA", "ACQUA", "IN4", "OUT1", "OUT2", "OUT3"]
START, STEP, PER_DAY = datetime.datetime(2015, 1, 1), 10, 8640
RUNS = 7
POLARS = """
import json, sys, time, polars as pl
start = time.perf_counter()
frame = pl.read_csv(sys.argv[1], separator="\\t", skip_lines=3)
times = (frame["Data"] + " " + frame["Ora"]).str.to_datetime("%d/%m/%Y %H:%M:%S")
values = frame.drop("Data", "Ora")
figures = [table.row(0) for table in (values.min(), values.max(), values.mean())]
print(json.dumps({"seconds": time.perf_counter() - start, "rows": len(times), "figures": figures, "version": pl.__version__}))
"""


def write_log(path, rows):
    """Values of varying width, and one spike, whose time is returned."""
    chance = random.Random(1)
    scales = [(-5, 35, 1), (20, 99, 1), (980, 1040, 0), (0, 600, 0), (5, 25, 1), (0, 200, 0), (300, 900, 0), (0, 9, 1), (0, 1, 0), (0, 3, 2), (0, 15, 1)] + [(0, 1, 0)] * 4
    tails = ["".join(f"\t{chance.uniform(low, high):.{decimals}f}" for low, high, decimals in scales) for _ in range(100_003)]
    clocks = [(START + datetime.timedelta(seconds=STEP * row)).strftime("\t%H:%M:%S") for row in range(PER_DAY)]
    spike = rows * 5 // 8
    with path.open("w", newline="") as log:
        log.write("\r\n\r\nSerra 01\r\nData\tOra\t" + "\t".join(NAMES))
        for first in range(0, rows, PER_DAY):
            date = (START + datetime.timedelta(seconds=STEP * first)).strftime("\r\n%d/%m/%Y")
            day = chance.choices(tails, k=min(PER_DAY, rows - first))
            if first <= spike < first + PER_DAY:
                day[spike - first] = "\t999.0\t" + day[spike - first].split("\t", 2)[2]
            log.write("".join(date + clock + tail for clock, tail in zip(clocks, day)))
    return (START + datetime.timedelta(seconds=STEP * spike)).isoformat()


def measure(site, *command):
    """Seconds, peak MiB and output."""
    start = time.perf_counter()
    process = site.start("/usr/bin/time", "-f", "%M", *command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    out, errors = process.communicate()
    assert process.returncode == 0, errors
    return time.perf_counter() - start, int(errors.split()[-1]) / 1024, out


def summary(runs):
    return statistics.median(run[0] for run in runs), max(run[1] for run in runs)


subprocess.run(["cargo", "bench", "--locked", "--quiet", "--bench", "chart", "--no-run"], cwd=ROOT, check=True)
with Site("release") as site:
    cli = site.programs / "campo-cli"
    commands = {"Campo": [cli, "data", "info", site.log, "--json"], "Polars": [sys.executable, "-c", POLARS, site.log], "wc -l": ["wc", "-l", site.log]}
    write_log(site.log, 2_500_000)
    rounds = [{name: measure(site, *command) for name, command in commands.items()} for _ in range(RUNS)]
    print(f"2,500,000 rows, {site.log.stat().st_size / 1e6:.0f} MB")
    for name in commands:
        print("  {}: {:.3f} s, {:.0f} MiB".format(name, *summary([each[name] for each in rounds])))
    ours, theirs = json.loads(rounds[0]["Campo"][2]), json.loads(rounds[0]["Polars"][2])
    assert ours["rows"] == theirs["rows"] == 2_500_000
    for key, figures in zip(["min", "max", "mean"], theirs["figures"]):
        assert all(abs(channel[key] - figure) < 1e-6 for channel, figure in zip(ours["channels"], figures, strict=True)), key
    work = statistics.median(json.loads(each["Polars"][2])["seconds"] for each in rounds)
    print(f"  Polars {theirs['version']} without start-up: {work:.3f} s, which is {work / summary([each['Campo'] for each in rounds])[0]:.1f} times Campo's")
    for name in "out.txt", "out.xlsx":
        seconds, peak, out = measure(site, cli, "data", "export", site.log, "--out", name, "--json")
        assert json.loads(out)["rows"] == 2_500_000
        print(f"  export to {name}: {seconds:.1f} s, {peak:.0f} MiB")

    spike = write_log(site.log, 27_000_000)
    print("27,000,000 rows, {:.0f} MB: {:.2f} s, {:.0f} MiB".format(site.log.stat().st_size / 1e6, *summary([measure(site, *commands["Campo"]) for _ in range(3)])))
    reading = site.start_cli("data", "info", site.log)
    time.sleep(0.5)
    start = time.perf_counter()
    reading.send_signal(signal.SIGINT)
    assert reading.wait() == 1
    print(f"  cancelled in {(time.perf_counter() - start) * 1000:.0f} ms", flush=True)
    subprocess.run(["cargo", "bench", "--locked", "--quiet", "--bench", "chart", "--", site.log, spike], cwd=ROOT, check=True)

    site.start_screen()
    window, _ = site.start_window(site.log)
    time.sleep(15)
    peak = next(line for line in open(f"/proc/{window.pid}/status") if line.startswith("VmHWM"))
    print(f"  the window with this log open, drawn in software: {int(peak.split()[1]) / 1024:.0f} MiB")
