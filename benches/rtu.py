"""A microRTU's full minute log with a GSM call's delay, beside one entry a request. Real time, over pseudo-terminals.

An argument names another build than the release one.
"""

import os
import select
import struct
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from pymodbus.framer import FramerRTU

from harness import Site, raw_port

PROFILE = sys.argv[1] if sys.argv[1:] else "release"
BAUD, ROUND_TRIP, ENTRIES, SAMPLED = 9600, 0.7, 4320, 200


def unit(site):
    return site.start_simulator("rtu", "--baud", BAUD, "--round-trip", ROUND_TRIP)


def framed(message):
    return message + FramerRTU.compute_CRC(message).to_bytes(2)


def campo():
    with Site(PROFILE) as site:
        port, start = unit(site), time.monotonic()
        rows = site.cli("rtu", "download", "--log", "minute", "--file", site.log, "--port", port)["rows"]
        # The newest entry may still be open.
        assert rows >= ENTRIES - 1, rows
        return rows, time.monotonic() - start


def one_at_a_time():
    with Site(PROFILE) as site, raw_port(unit(site)) as port:
        start = time.monotonic()
        for record in range(1, SAMPLED + 1):
            os.write(port, framed(struct.pack(">4B3H", 1, 20, 7, 6, 1, record, 7)))
            reply = b""
            while len(reply) < 21:
                assert select.select([port], [], [], 10)[0], reply
                reply += os.read(port, 256)
            assert reply == framed(bytes([1, 20, 16, 15, 6]) + reply[5:19]), reply
        return ENTRIES, (time.monotonic() - start) * ENTRIES / SAMPLED


# Both runs mostly sleep, so they go side by side.
with ThreadPoolExecutor(2) as pool:
    runs = {"Campo": pool.submit(campo), f"one entry a request, scaled up from {SAMPLED}": pool.submit(one_at_a_time)}
    rates = []
    for name, run in runs.items():
        entries, seconds = run.result()
        rates.append(entries / seconds)
        print(f"{name}: {entries} entries in {seconds:.0f} s, {rates[-1]:.2f} a second")
    print(f"ratio: {rates[0] / rates[1]:.1f}")
