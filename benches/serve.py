"""`serve` with 200 stations at rest, beside one with none. It fails if a target is missed.

An argument gives the minutes to run: 60 unless told, and at least 10."""

import datetime
import os
import re
import subprocess
import sys
import time
from pathlib import Path

from harness import Site, recent_card, wait_until

MINUTES = max(10, int(sys.argv[1]) if len(sys.argv) > 1 else 60)
PROGRAMS = os.environ.get("CAMPO_PROGRAMS", "release")
MOST_MIB, MOST_PERCENT, MOST_KIB_AN_HOUR = 40, 0.1, 64


def set_up(site, count):
    """Each station has been collected, and has a month of samples, two limits, some alerts and a full history."""
    port = site.simulate(recent_card([-1.8 if row % 300 == 0 else 15 for row in range(4320)]))
    entry = f"[[station]]\nname = 'S{{0}}'\nkind = 'dlg'\nport = '{port}'\nfile = '{{0}}.dat'\nevery = '1d'\nlimit = ['Temp(C)=5..35', 'U.(%)=..90']\n"
    (site.folder / "settings.toml").write_text("".join(map(entry.format, range(count))))
    if count:
        site.cli("collect", "S0")
        for number in range(1, count):
            (site.folder / f"{number}.dat").write_bytes((site.folder / "0.dat").read_bytes())
        site.cli("collect")
    for history in site.folder.glob("history/*.toml"):
        head, visit = history.read_text().split("[[visit]]")[0], history.read_text().split("[[visit]]")[-1]
        history.write_text(head + 100 * f"[[visit]]{visit}")
    site.cli("notify", "add", "W", "--webhook", f"http://127.0.0.1:{site.reserve_port()}")


def start(site):
    probe = site.folder / "live_heap.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", probe, Path(__file__).with_name("live_heap.c")], check=True)
    # The allocator would count the freed blocks that it keeps for each thread as live.
    process = site.start_cli("serve", env=site.environment | {"GLIBC_TUNABLES": "glibc.malloc.tcache_count=0", "LD_PRELOAD": str(probe), "LIVE_HEAP_FILE": str(site.folder / "heap")})
    wait_until(lambda: site.cli("service", "status")["running"], "the service")
    return process


def processor_seconds(process):
    """The kernel's count in nanoseconds, since that in ticks is too coarse. It includes the probe's own thread."""
    return sum(int(task.read_text().split()[0]) for task in Path(f"/proc/{process.pid}/task").glob("*/schedstat")) / 1e9


with Site(PROGRAMS) as empty, Site(PROGRAMS) as full:
    sites = {0: empty, 200: full}
    for count, site in sites.items():
        set_up(site, count)
    services = {count: start(site) for count, site in sites.items()}
    time.sleep(60)
    began, before = time.monotonic(), {count: processor_seconds(process) for count, process in services.items()}
    print(f"measuring from {datetime.datetime.now():%H:%M}", flush=True)
    time.sleep(60 * MINUTES)
    for count, process in services.items():
        percent = 100 * (processor_seconds(process) - before[count]) / (time.monotonic() - began)
        peak = int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024
        heap = [int(line) / 1024 for line in (sites[count].folder / "heap").read_text().split()[60:]]
        # The least reading of five minutes leaves out what a look at the files holds in passing.
        first, last = min(heap[:300]), min(heap[-300:])
        print(f"{count} stations: {peak:.1f} MiB at most, {percent:.3f}% of a core; live heap {first:.0f} KiB at first and {last:.0f} KiB after {MINUTES} minutes")
    assert services[200].poll() is None and len(full.cli("alerts", "list")["alerts"]) >= 600, "it was not keeping watch"
    assert peak < MOST_MIB and percent < MOST_PERCENT, "it costs too much"
    assert (last - first) * 60 / MINUTES < MOST_KIB_AN_HOUR, "the live heap grows"
