"""The demo left polling, recording and collecting. It fails if the live heap, threads or handles grow.

An argument gives the minutes to run, at least 30."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

from harness import Site, wait_until

MINUTES = max(30, int(sys.argv[1]) if len(sys.argv) > 1 else 0)
# Caches fill during the first minutes.
WARM_UP = 5
# The bounded lists of traffic and history take hours to fill, and add up to about half of this.
MOST_KIB_A_MINUTE = 40
# Their places in the sidebar: a logger, the card module, a bus, the microRTU and the Babuc.
CONNECTED = 222, 377, 429, 534, 586

with Site("release") as site:
    site.start_screen("1024x900")
    probe, heap_file = site.folder / "live_heap.so", site.folder / "heap"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", probe, Path(__file__).with_name("live_heap.c")], check=True)
    probed = site.environment | {"LD_PRELOAD": str(probe), "LIVE_HEAP_FILE": str(heap_file)}
    process, window = site.start_window("--demo", "--lang", "en", env=probed)
    # All eight stations must be in view.
    site.output("xdotool", "windowsize", "--sync", window, 1024, 900)
    time.sleep(2)

    def click(x, y):
        site.output("xdotool", "mousemove", x, y, "sleep", 0.2, "click", 1, "sleep", 0.8)

    def lines_saved():
        return {file: file.read_bytes().count(b"\n") for file in site.folder.glob("*/*.dat")}

    for y in CONNECTED:
        click(100, y)
        site.press(window, "ctrl+k")
    for y in 429, 586:
        click(100, y)
        time.sleep(3)
        click(950, 90)
    before = lines_saved()
    wait_until(lambda: sum(lines > before.get(file, 0) + 2 for file, lines in lines_saved().items()) >= 2, "two recordings")
    minutes = []
    for minute in range(1, MINUTES + 1):
        until = time.monotonic() + 60
        # Collect all, a look at the boards, and back to the overview.
        click(100, 82)
        click(945, 90)
        click(100, 429)
        time.sleep(5)
        click(100, 82)
        time.sleep(until - time.monotonic())
        status = Path(f"/proc/{process.pid}/status").read_text()
        memory, threads = (int(re.search(rf"{key}:\s+(\d+)", status)[1]) for key in ("VmRSS", "Threads"))
        rows = sum(lines_saved().values())
        # The least of a minute's readings leaves out what a frame or a job holds in passing.
        heap = min(map(int, heap_file.read_text().split()[-60:])) / 1024
        handles = len(os.listdir(f"/proc/{process.pid}/fd"))
        minutes.append((heap, threads, handles, rows))
        print(f"{minute:2} min: {heap:.0f} KiB live, {memory / 1024:.1f} MiB resident, {threads} threads, {handles} handles; {rows} lines saved", flush=True)

heap, threads, handles, rows = zip(*minutes[WARM_UP:])
# The software renderer can hold 3 MiB more for minutes on end, which would swamp a fitted line. A leak raises the floor.
half = len(heap) // 2
slope = (min(heap[half:]) - min(heap[:half])) / half
print(f"the live heap changes by {slope:+.1f} KiB a minute")
assert rows[-1] - rows[0] > 50 * (len(rows) - 1), "nothing was being recorded"
assert slope < MOST_KIB_A_MINUTE, "the live heap grows"
assert all(min(counts[-3:]) <= max(counts[:3]) for counts in (threads, handles)), "threads or handles grow"
