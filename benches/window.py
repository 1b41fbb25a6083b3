"""How soon the window opens, and what it costs at rest. Xvfb, so drawing is in software."""

import statistics
import time

from harness import Site, processor_seconds

REST_SECONDS = 20

for name, arguments in ("first start", []), ("demo", ["--demo"]):
    with Site("release") as site:
        site.start_screen()
        times = []
        for _ in range(7):
            start = time.monotonic()
            process, _ = site.start_window(*arguments)
            times.append(time.monotonic() - start)
            process.terminate()
            process.wait()
        process, _ = site.start_window(*arguments)
        time.sleep(3)
        before = processor_seconds(process)
        time.sleep(REST_SECONDS)
        used = processor_seconds(process) - before
        print(f"{name}: opens in {statistics.median(times):.2f} s (slowest {max(times):.2f}); {used:.2f} s of processor in {REST_SECONDS} s at rest")
