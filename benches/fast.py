"""Fast mode beside DLG's method on 100 kB. Real time, over pseudo-terminals: about a quarter of an hour, mostly asleep."""

import time
from concurrent.futures import ThreadPoolExecutor

from download import campo, dlg_method
from harness import Site, card

CARD = card(1586)
ROUND_TRIPS = [0.15, 0.7]


def run(method, round_trip):
    """Bytes a second, and the logger's alarms afterwards."""
    with Site("release") as site:
        port = site.simulate(CARD, "--baud", 9600, "--read-time", 0.03, "--round-trip", round_trip)
        start = time.monotonic()
        method(site, port)
        elapsed = time.monotonic() - start
        assert site.saved() == CARD
        return len(CARD) / elapsed, site.cli("dlg", "status", "--port", port)["alarms"]


with ThreadPoolExecutor(2 * len(ROUND_TRIPS)) as pool:
    runs = [(trip, pool.submit(run, dlg_method, trip), pool.submit(run, lambda *line: campo(*line, "--fast"), trip)) for trip in ROUND_TRIPS]
    for trip, baseline, ours in runs:
        (baseline, _), (ours, alarms) = baseline.result(), ours.result()
        print(f"round trip {trip:.2f} s: DLG's method {baseline:.1f} B/s, fast mode {ours:.1f} B/s, ratio {ours / baseline:.2f}, alarms {alarms}")
