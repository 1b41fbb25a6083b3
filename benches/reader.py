"""Reading long logs, beside Polars and `wc -l`. The files are in the page cache."""

import json
import signal
import statistics
import subprocess
import sys
import time

from harness import ROOT, Site
from long_log import measure, summary, write_log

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

    spike = write_log(site.log, 27_000_000)
    print("27,000,000 rows, {:.0f} MB: {:.2f} s, {:.0f} MiB".format(site.log.stat().st_size / 1e6, *summary([measure(site, *commands["Campo"]) for _ in range(3)])))
    reading = site.start_cli("data", "info", site.log)
    time.sleep(0.5)
    start = time.perf_counter()
    reading.send_signal(signal.SIGINT)
    assert reading.wait() == 1
    print(f"  cancelled in {(time.perf_counter() - start) * 1000:.0f} ms", flush=True)
    subprocess.run(["cargo", "bench", "--locked", "--quiet", "--bench", "chart", "--", "zoom", site.log, spike], cwd=ROOT, check=True)

    site.start_screen()
    window, _ = site.start_window(site.log)
    time.sleep(15)
    peak = next(line for line in open(f"/proc/{window.pid}/status") if line.startswith("VmHWM"))
    print(f"  the window with this log open, drawn in software: {int(peak.split()[1]) / 1024:.0f} MiB")
