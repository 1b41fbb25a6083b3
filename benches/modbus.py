"""Reading Modbus instruments flat out beside pymodbus: how busy a serial line is kept, and requests a second on TCP.

The serial line is a pseudo-terminal, whose slave answers at once and paces its bytes in real time.
An argument names another build than the release one, and any after it the framings to measure.
"""

import json
import multiprocessing
import os
import select
import statistics
import sys
import time
import tty

from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient

from harness import Site
from modbus_instruments import SLAVE, Point, read_reply, serial_frame, serial_request, span, start_libmodbus

PROFILE = sys.argv[1] if sys.argv[1:] else "release"
BAUD, SERIAL_SECONDS, TCP_SECONDS, TCP_RUNS = 9600, 8, 2, 3
# A character is ten bits: eight of data, no parity and one stop bit.
CHARACTER = 10 / BAUD
# RTU needs 3.5 characters of silence before a frame, and the standard's characters have eleven bits.
SILENCE = 3.5 * 11 / BAUD


def floats(*addresses):
    return [Point("input", address, "f32", "abcd", 230.5 + address / 7) for address in addresses]


LOADS = {"60 floats in one request": floats(*range(0, 120, 2)), "a meter in four short requests": floats(0, 2, 4, 200, 202, 400, 402, 404, 600)}


def watch_options(port, framing, points, *options):
    named = (word for point in points for word in ("--point", f"{point.name}={point.place}"))
    return "modbus", "watch", "--period", 0, "--port", port, "--modbus", framing, *named, *options


def repeat(client, requests):
    for request in requests:
        assert not client.read_input_registers(span(request).start, count=len(span(request)), device_id=request[0]).isError()


class PacedLine:
    """A slave that notes each request, the seconds that it and its reply take on the wire, and the gap before it.

    A gap runs from just before the last byte of a reply is handed over, so a slave that oversleeps does not widen it.
    """

    def __init__(self, site, points):
        self.near, far = os.openpty()
        for end in self.near, far:
            site.callback(os.close, end)
        tty.setraw(far)
        self.port = os.ttyname(far)
        self.held = {address: word for point in points for address, word in enumerate(point.words, point.address)}
        self.requests, self.wire, self.gaps, self.starts = [], [], [], []

    def answer_while(self, running):
        pending, replied = b"", None
        while True:
            if not select.select([self.near], [], [], 0.2)[0]:
                if running():
                    continue
                return
            if not pending:
                start = time.perf_counter()
            pending += os.read(self.near, 4096)
            if whole := serial_request(pending):
                framing, request, rest = whole
                assert not rest
                self.gaps += [start - replied] if replied else []
                reply = serial_frame(framing, read_reply(request, self.held))
                for place, byte in enumerate(reply, len(pending) + 1):
                    time.sleep(max(0, start + place * CHARACTER - time.perf_counter()))
                    replied = time.perf_counter()
                    os.write(self.near, bytes([byte]))
                self.requests.append(request)
                self.starts.append(start)
                self.wire.append((len(pending) + len(reply)) * CHARACTER)
                pending = b""

    def figures(self, name, framing):
        """They cover the time from the first request to the start of the last one."""
        wire, idle, silence = sum(self.wire[:-1]), sum(self.gaps), SILENCE
        text = f"  {name}: {len(self.requests)} requests, line busy {wire / (wire + idle):.1%} ({wire / (self.starts[-1] - self.starts[0]):.1%} by the wall clock)"
        if framing == "rtu":
            text += f", {(wire + sum(min(gap, silence) for gap in self.gaps)) / (wire + idle):.1%} with the {silence * 1000:.2f} ms of silence"
        return text + f"; gap {statistics.median(self.gaps) * 1000:.2f} ms, at least {min(self.gaps) * 1000:.2f}"


def pymodbus_on_a_line(port, framing, requests):
    with ModbusSerialClient(port, framer=FramerType(framing), baudrate=BAUD, retries=0) as client:
        repeat(client, requests)


def serial(framing, points):
    with Site(PROFILE) as site:
        ours, theirs = PacedLine(site, points), PacedLine(site, points)
        line = "--baud", BAUD, "--data-bits", 8, "--parity", "none", "--stop-bits", 1
        campo = site.start_cli(*watch_options(ours.port, framing, points, *line, "--duration", SERIAL_SECONDS, "--json"))
        ours.answer_while(lambda: campo.poll() is None)
        result = json.load(campo.stdout)
        assert result["whole_rounds"] == result["rounds"], result
        # In a process of its own, pymodbus does not share an interpreter's lock with the slave.
        peer = multiprocessing.get_context("fork").Process(target=pymodbus_on_a_line, args=(theirs.port, framing, ours.requests))
        peer.start()
        theirs.answer_while(peer.is_alive)
        assert (peer.exitcode, theirs.requests) == (0, ours.requests)
        print(ours.figures("Campo", framing), theirs.figures("pymodbus", framing), sep="\n", flush=True)


def tcp(points):
    """The runs take turns, and the medians count. Campo's time includes its start and its decoding of the values."""
    with Site(PROFILE) as site:
        port = start_libmodbus(site, "tcp", points)
        site.cli(*watch_options(port, "tcp", points, "--count", 1, "--trace", "trace"))
        sent = b"".join(data for _, way, data in site.trace() if way == ">")
        requests = [sent[start + 6:start + 12] for start in range(0, len(sent), 12)]
        assert {request[:2] for request in requests} == {bytes([SLAVE, 4])}
        ours, theirs = [], []
        for _ in range(TCP_RUNS):
            start = time.perf_counter()
            result = site.cli(*watch_options(port, "tcp", points, "--duration", TCP_SECONDS))
            ours.append(result["rounds"] * len(requests) / (time.perf_counter() - start))
            assert result["whole_rounds"] == result["rounds"], result
            with ModbusTcpClient("127.0.0.1", port=int(port.rpartition(":")[2]), retries=0) as client:
                start, made = time.perf_counter(), 0
                while time.perf_counter() < start + TCP_SECONDS:
                    repeat(client, requests)
                    made += len(requests)
                theirs.append(made / (time.perf_counter() - start))
        ours, theirs = statistics.median(ours), statistics.median(theirs)
        print(f"  Campo {ours:.0f} requests a second, pymodbus {theirs:.0f}: {ours / theirs:.2f} times as many", flush=True)


for framing in sys.argv[2:] or ("rtu", "ascii", "tcp"):
    for load, points in LOADS.items():
        print(f"TCP on loopback to libmodbus, {load}" if framing == "tcp" else f"{framing.upper()} at {BAUD} baud, {load}", flush=True)
        if framing == "tcp":
            tcp(points)
        else:
            serial(framing, points)
