"""socat as a gateway that calls in.

socat makes the call, and joins it to a script that does what a gateway's firmware does: it sends the ID, passes the
logger's bytes on, and puts heartbeats among them.
"""

import sys

ID = "K7QW2M9XRT4BNA6CZE8HVP3D"

FIRMWARE = """
import os, select, socket, sys, time
name, (host, port) = sys.argv[1].encode(), (sys.argv[2], int(sys.argv[3]))
os.write(1, name)
logger, next_beat = socket.create_connection((host, port)), time.monotonic() + 0.3
while True:
    ready = select.select([0, logger], [], [], 0.02)[0]
    if 0 in ready:
        logger.sendall(os.read(0, 4096) or sys.exit())
    if logger in ready:
        os.write(1, logger.recv(4096) or sys.exit())
    if time.monotonic() >= next_beat:
        os.write(1, name)
        next_beat = time.monotonic() + 0.15
        with open("heartbeats", "a") as tally:
            tally.write(".")
"""


def call_in(site, server, logger):
    """Starts a gateway that calls `server` for up to 30 s, with the `tcp://` port `logger` behind it."""
    (site.folder / "firmware.py").write_text(FIRMWARE)
    host, port = logger.removeprefix("tcp://").split(":")
    return site.start("socat", f"TCP:{server},retry=300,interval=0.1,nodelay", f"EXEC:{sys.executable} firmware.py {ID} {host} {port}")
