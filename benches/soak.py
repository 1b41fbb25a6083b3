"""The demo left polling, recording and collecting for 15 minutes: memory, threads and handles must stay flat."""

import os
import re
import time
from pathlib import Path

from harness import Site

MINUTES = 15
# Their places in the sidebar: a logger, the card module, a bus, the microRTU and the Babuc.
CONNECTED = 170, 272, 325, 430, 482

with Site("release") as site:
    site.start_screen()
    process, window = site.start_window("--demo", "--lang", "en")
    time.sleep(2)

    def click(x, y):
        site.output("xdotool", "mousemove", x, y, "sleep", 0.2, "click", 1, "sleep", 0.8)

    for y in CONNECTED:
        click(100, y)
        site.press(window, "ctrl+k")
    for y in 325, 482:
        click(100, y)
        time.sleep(3)
        click(950, 90)
    for minute in range(1, MINUTES + 1):
        until = time.monotonic() + 60
        # Collect all, a look at the boards, and back to the overview.
        click(100, 82)
        click(945, 90)
        click(100, 325)
        time.sleep(5)
        click(100, 82)
        time.sleep(until - time.monotonic())
        status = Path(f"/proc/{process.pid}/status").read_text()
        memory, threads = (int(re.search(rf"{key}:\s+(\d+)", status)[1]) for key in ("VmRSS", "Threads"))
        rows = sum(file.read_bytes().count(b"\n") for file in site.folder.glob("*/*.dat"))
        print(f"{minute:2} min: {memory / 1024:.1f} MiB, {threads} threads, {len(os.listdir(f'/proc/{process.pid}/fd'))} handles; {rows} lines saved", flush=True)
