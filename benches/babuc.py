"""A survey of 120,000 bytes at 9600 baud in 1,024-byte frames. Real time, over a pseudo-terminal."""

import random
import time

from harness import Site

SURVEY = random.Random(1).randbytes(120_000)
LINE_RATE = 960

with Site("release") as site:
    (site.folder / "survey").write_bytes(SURVEY)
    port = site.start_simulator("babuc", "--baud", 9600, "--survey", "survey", "--write-profile", "profile.toml")
    start = time.monotonic()
    site.cli("babuc", "download", "--port", port, "--profile", "profile.toml", "--id", "00000001", "--out", site.log, "--trace", "trace")
    elapsed = time.monotonic() - start
    assert site.saved() == SURVEY
    # The baseline: every frame and acknowledgement back to back.
    least = sum(len(data) for _, _, data in site.trace()) / LINE_RATE
    print(f"{elapsed:.1f} s, {len(SURVEY) / elapsed / LINE_RATE:.1%} of the line's rate; the protocol allows {least:.1f} s, {len(SURVEY) / least / LINE_RATE:.1%}")
