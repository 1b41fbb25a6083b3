"""Download speed beside DLG's method, reads when nothing is new, and memory. Real time, over pseudo-terminals."""

import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from harness import Site, card, raw_port, read_until

CARD = card(476)  # 30 kB
ROUND_TRIPS = [0, 0.15, 0.7]


def dlg_method(site, port):
    """R once, then r, no checks."""
    with raw_port(port) as line, site.log.open("wb") as log:
        request = b"\x02R0\x12\x80\x03"
        while True:
            os.write(line, request)
            data = read_until(line, b"\x03", 10)[2:-3]
            log.write(data)
            if len(data) < 100:
                return
            request = b"\x02r\x12\x70\x03"


def campo(site, port, *options):
    return site.cli("dlg", "download", "--port", port, "--file", site.log, *options)


def rate(method, round_trip):
    with Site("release") as site:
        port = site.simulate(CARD, "--baud", 9600, "--read-time", 0.03, "--round-trip", round_trip)
        start = time.monotonic()
        method(site, port)
        elapsed = time.monotonic() - start
        assert site.saved() == CARD
        return len(CARD) / elapsed


def cost(rows):
    """Peak memory of a whole download, and the reads of a second one."""
    with Site("release") as site:
        content = card(rows)
        port = site.simulate(content, "--read-time", 0)
        command = [site.programs / "campo-cli", "dlg", "download", "--port", port, "--file", site.log]
        peak = site.start("/usr/bin/time", "-f", "%M", *command, stdout=subprocess.PIPE, stderr=subprocess.PIPE).communicate()[1]
        assert site.saved() == content and campo(site, port, "--trace", "trace")["bytes"] == 0
        trace = (site.folder / "trace").read_text()
        reads = trace.count("\t>\t02 52") + trace.count("\t>\t02 72")
        print(f"{len(content):>11,} bytes: peak {int(peak) / 1024:.1f} MiB; {reads} reads to learn that nothing is new")


if __name__ == "__main__":
    # Every run mostly sleeps, so they go side by side.
    with ThreadPoolExecutor(2 * len(ROUND_TRIPS)) as pool:
        runs = [(trip, pool.submit(rate, dlg_method, trip), pool.submit(rate, campo, trip)) for trip in ROUND_TRIPS]
        for trip, baseline, ours in runs:
            baseline, ours = baseline.result(), ours.result()
            print(f"round trip {trip:.2f} s: DLG's method {baseline:.1f} B/s, Campo {ours:.1f} B/s, ratio {ours / baseline:.3f}")
    for rows in 476, 15_000, 800_000:
        cost(rows)
