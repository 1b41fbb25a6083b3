"""SDI 02 transfers beside one bare command for the whole file, and a long folder. Real time, over pseudo-terminals."""

import os
import random
import time
from concurrent.futures import ThreadPoolExecutor

from harness import Site, card, raw_port, read_until

SIZE, BAUD = 60_000, 19200
LINE = BAUD / 10
PAYLOADS = {
    "a log": card(1000)[:SIZE],
    "random bytes": random.Random(1).randbytes(SIZE),
    "lines that read as commands": (b"T 180\r\nS 20\r\nP 3\r\n" * 100),
}


def module(site, files):
    (site.folder / "card").mkdir()
    for name, content in files.items():
        (site.folder / "card" / name).write_bytes(content)
    return site.start_simulator("sdi", "--folder", "card", "--baud", BAUD)


def bare_read():
    content = PAYLOADS["a log"]
    with Site("release") as site, raw_port(module(site, {"A.DAT": content})) as line:
        start = time.time()
        os.write(line, b"O 1 A.DAT R A\r")
        read_until(line, b">", 5)
        os.write(line, b"R 1 %d 0\r" % SIZE)
        assert read_until(line, content[-200:], 60).endswith(content)
        return f"download, one bare R: {SIZE / (time.time() - start) / LINE:.1%} of the line"


def download():
    with Site("release") as site:
        port = module(site, {"A.DAT": PAYLOADS["a log"]})
        start = time.time()
        site.cli("sdi", "get", "A.DAT", "copy", "--port", port)
        elapsed = time.time() - start
        assert (site.folder / "copy").read_bytes() == PAYLOADS["a log"]
        return f"download, Campo: {SIZE / elapsed / LINE:.1%} of the line"


def upload(name):
    with Site("release") as site:
        port, content = module(site, {}), PAYLOADS[name]
        (site.folder / "up").write_bytes(content)
        start = time.time()
        site.cli("sdi", "put", "up", "A.DAT", "--port", port, "--trace", "trace")
        end, closed = time.time(), next(at for at, way, sent in site.trace() if (way, sent) == (">", b"C 1\r"))
        shares = [len(content) / (moment - start) / LINE for moment in (closed, end)]
        return f"upload of {name}: {shares[0]:.1%} before verification, {shares[1]:.1%} with it"


def long_folder():
    with Site("release") as site:
        port = module(site, {f"F{number:03}.TXT": b"x" for number in range(500)})
        start = time.time()
        assert len(site.cli("sdi", "ls", "--port", port, "--trace", "trace")["entries"]) == 500
        end, trace = time.time(), site.trace()
        first, last = (next(at for at, way, data in trace if way == "<" and name in data) - start for name in (b"F000", b"F499"))
        return f"500 files: first names after {first:.2f} s, all after {last:.1f} s, all details after {end - start:.1f} s"


# Every run mostly sleeps, so they go side by side.
with ThreadPoolExecutor(6) as pool:
    runs = [pool.submit(bare_read), pool.submit(download), *(pool.submit(upload, name) for name in PAYLOADS), pool.submit(long_folder)]
    print("\n".join(run.result() for run in runs))
