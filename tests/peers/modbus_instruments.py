"""Modbus instruments that share no code with Campo: libmodbus, scripted ones, and pymodbus when run as a program."""

import asyncio
import contextlib
import os
import select
import socket
import struct
import subprocess
import sys
import time
import tty
from pathlib import Path
from typing import NamedTuple

from harness import wait_until
from modbus_slave import COILS, DISCRETE, frame, messages, refusal
from peer_thread import PeerThread
from rtu_unit import crc

SLAVE = 17
FUNCTIONS = {"coils": 1, "discrete": 2, "holding": 3, "input": 4}
FORMATS = {"u16": "H", "i16": "h", "u32": "I", "i32": "i", "f32": "f", "u64": "Q", "i64": "q", "f64": "d"}
# The first of each has no two bytes alike, so that every wrong order shows. Each float is the shortest form of itself.
SAMPLES = {
    "u16": [0xA1B2, 2**16 - 1],
    "i16": [-0x1234, -(2**15)],
    "u32": [0xA1B2C3D4, 2**32 - 1],
    "i32": [-0x12345678, -(2**31)],
    "f32": [-230.17, 1.1754944e-38, 16777215.0],
    "u64": [0xA1B2C3D4E5F60718, 2**64 - 1, 2**53 + 1],
    "i64": [-0x123456789ABCDEF1, -(2**63), 2**63 - 1],
    "f64": [-3.141592653589793, 1.7976931348623157e308],
}


def swapped(words):
    return [word >> 8 | (word & 255) << 8 for word in words]


def words(kind, value, order="abcd"):
    data = struct.pack(">" + FORMATS[kind], value)
    plain = list(struct.unpack(f">{len(data) // 2}H", data))
    return {"abcd": plain, "cdab": plain[::-1], "badc": swapped(plain), "dcba": swapped(plain[::-1])}[order]


class Point(NamedTuple):
    table: str
    address: int
    kind: str
    order: str
    value: int | float

    @property
    def name(self):
        return f"{self.table} {self.address} {self.kind} {self.order}".strip()

    @property
    def place(self):
        return f"{SLAVE}:{self.table}:{self.address}:{self.kind}:{self.order}".rstrip(":")

    @property
    def words(self):
        return words(self.kind, self.value, self.order)


def register_points(table, address):
    """Every sample in every order, end to end from `address`. They are more than one request can hold."""
    for kind, values in SAMPLES.items():
        for order in ("abcd", "badc") if kind.endswith("16") else ("abcd", "cdab", "badc", "dcba"):
            for value in values:
                yield (point := Point(table, address, kind, order, value))
                address += len(point.words)


# The two tables start at different addresses, so that a read of the wrong one shows.
REGISTERS = [*register_points("holding", 0), *register_points("input", 3)]
BITS = [Point(table, address, "bit", "", bits[address]) for table, bits in (("coils", COILS), ("discrete", DISCRETE)) for address in (*range(5, 24), 399)]
POINTS = REGISTERS + BITS


def ends(site, framing):
    """Campo's port, and what the slave at its other end opens: a TCP port's number or a device."""
    if framing == "tcp":
        return f"tcp://127.0.0.1:{(number := site.reserve_port())}", number
    near, far = site.folder / "near", site.folder / "far"
    site.start("socat", *(f"pty,link={link},raw,echo=0" for link in (near, far)))
    wait_until(lambda: near.exists() and far.exists(), "socat")
    return str(near), far


def start_pymodbus(site, framing):
    """Returns the port of a slave that holds `POINTS`."""
    port, far = ends(site, framing)
    assert site.start(sys.executable, __file__, framing, far, stdout=subprocess.PIPE).stdout.readline() == "ready\n"
    return port


def libmodbus_lines(point):
    """libmodbus lays the value out where it has a sound routine for that type and order."""
    routines = {"32abcd": "int32", "64abcd": "int64"} if point.kind[0] in "ui" else {"32cdab": "float"}
    if routine := "bit" if point.kind == "bit" else routines.get(point.kind[1:] + point.order):
        return [f"{FUNCTIONS[point.table]} {point.address} {routine} {point.value}\n"]
    return [f"{FUNCTIONS[point.table]} {address} word {word}\n" for address, word in enumerate(point.words, point.address)]


def start_libmodbus(site, framing, points=POINTS):
    """Returns the port of a slave that holds `points`."""
    program, tables = site.folder / "libmodbus_slave", site.folder / "tables"
    subprocess.run(["cc", "-O2", "-Wall", "-o", program, Path(__file__).with_name("libmodbus_slave.c"), "-lmodbus"], check=True)
    tables.write_text("".join(line for point in points for line in libmodbus_lines(point)))
    port, far = ends(site, framing)
    with tables.open() as lines:
        assert site.start(program, framing, far, stdin=lines, stdout=subprocess.PIPE).stdout.readline() == "ready\n"
    return port


def span(request):
    """The addresses that a read asks for."""
    first, count = struct.unpack(">HH", request[2:6])
    return range(first, first + count)


def read_reply(request, held):
    """The reply to a read of a slave that holds {address: register or bit}, and refuses any other address."""
    if any(address not in held for address in span(request)):
        return refusal(request, 2)
    values = [held[address] for address in span(request)]
    if request[1] < 3:
        data = sum(bit << place for place, bit in enumerate(values)).to_bytes((len(values) + 7) // 8, "little")
    else:
        data = struct.pack(f">{len(values)}H", *values)
    return request[:2] + bytes([len(data)]) + data


def serial_frame(framing, message):
    return frame(message) if framing == "ascii" else message + crc(message)


def serial_request(held):
    """The framing and message of the first request, and the bytes after it. None until a whole one has come.

    A colon begins ASCII, so no RTU slave here may be number 58. A wrong check raises ValueError.
    """
    if held.startswith(b":"):
        framing, length = "ascii", held.find(b"\n") + 1
    else:
        framing, length = "rtu", 9 + held[6] if len(held) > 6 and held[1] in (15, 16) else 8
    if not 0 < length <= len(held):
        return None
    message = messages(held[:length])[0] if framing == "ascii" else held[:length - 2]
    if serial_frame(framing, message) != held[:length]:
        raise ValueError(f"not a request: {held.hex(' ')}")
    return framing, message, held[length:]


def tcp_frame(transaction, message):
    return struct.pack(">HHH", transaction & 0xFFFF, 0, len(message)) + message


class Scripted(PeerThread):
    """On a pseudo-terminal, or with `network` on a TCP server that turns a second client away.

    `take` is given what is held, and returns what it has not used. What it raises is raised again on leaving.
    """

    def __init__(self, network):
        super().__init__()
        self.received, self.requests, self.connections, self.turned_away = b"", [], 0, 0
        self.failure, self.files = None, contextlib.ExitStack()
        self.listener = self.near = None
        if network:
            self.listener = self.files.enter_context(socket.create_server(("127.0.0.1", 0)))
            self.port = f"tcp://127.0.0.1:{self.listener.getsockname()[1]}"
        else:
            self.near, far = os.openpty()
            self.files.callback(os.close, far)
            tty.setraw(far)
            self.port = os.ttyname(far)

    def close(self):
        self.hang_up()
        self.files.close()
        if self.failure:
            raise self.failure

    def hang_up(self):
        if self.near is not None:
            os.close(self.near)
        self.near = None

    def send(self, data):
        if self.near is None:
            return
        with contextlib.suppress(ConnectionError):
            os.write(self.near, data)

    def accept(self):
        client = self.listener.accept()[0]
        if self.near is None:
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.near, self.connections = client.detach(), self.connections + 1
        else:
            client.close()
            self.turned_away += 1

    def read(self):
        try:
            return os.read(self.near, 4096)
        except ConnectionError:
            return b""

    def run(self):
        held = b""
        try:
            while not self.ended:
                ready = select.select([file for file in (self.near, self.listener) if file is not None], [], [], 0.02)[0]
                # A client that has left is noticed before the next one is judged.
                if self.near in ready:
                    if data := self.read():
                        self.received += data
                        held = self.take(held + data)
                    else:
                        self.hang_up()
                        held = b""
                elif ready:
                    self.accept()
        except Exception as failure:
            self.failure = failure


class Line(Scripted):
    """A serial line. `ascii` and `rtu` are given the requests in that framing, and return a message or None.

    `collisions` counts the times that the master spoke during the `turnaround`, while a reply was due.
    """

    def __init__(self, network=False, turnaround=0, **answers):
        super().__init__(network)
        self.answers, self.turnaround, self.collisions = answers, turnaround, 0

    def take(self, held):
        while whole := serial_request(held):
            framing, request, held = whole
            self.requests.append(request)
            if framing in self.answers and (message := self.answers[framing](request)):
                time.sleep(self.turnaround)
                if select.select([self.near], [], [], 0)[0]:
                    self.received += (early := self.read())
                    held += early
                self.collisions += bool(held)
                self.send(serial_frame(framing, message))
        return held


class Gateway(Scripted):
    """Modbus TCP. `answer` is given each transaction's number and request, and returns such pairs to send back."""

    def __init__(self, answer, closes=False):
        super().__init__(network=True)
        self.answer, self.closes = answer, closes

    def take(self, held):
        while len(held) >= 6 and len(held) >= (end := 6 + int.from_bytes(held[4:6])):
            assert held[2:4] == b"\0\0", f"not Modbus TCP: {held.hex(' ')}"
            transaction, request, held = int.from_bytes(held[:2]), held[6:end], held[end:]
            self.requests.append(request)
            self.send(b"".join(tcp_frame(*reply) for reply in self.answer(transaction, request)))
            if self.closes:
                self.hang_up()
                return b""
        return held


async def serve(framing, far):
    from pymodbus import FramerType
    from pymodbus.client.mixin import ModbusClientMixin as Client
    from pymodbus.server import ModbusSerialServer, ModbusTcpServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    types = {kind.value[0]: kind for kind in Client.DATATYPE}
    registers = {"holding": [0] * 2000, "input": [0] * 2000}
    for point in REGISTERS:
        # pymodbus knows the order of words, but not that of the bytes within one.
        laid = Client.convert_to_registers(point.value, types[FORMATS[point.kind]], "big" if point.order in ("abcd", "badc") else "little")
        registers[point.table][point.address:point.address + len(laid)] = laid if point.order in ("abcd", "cdab") else swapped(laid)
    bits = ([SimData(0, values=list(map(bool, table)), datatype=DataType.BITS)] for table in (COILS, DISCRETE))
    device = SimDevice(SLAVE, (*bits, *([SimData(0, values=table, datatype=DataType.REGISTERS)] for table in registers.values())))
    if framing == "tcp":
        server = ModbusTcpServer(device, address=("127.0.0.1", int(far)))
    else:
        server = ModbusSerialServer(device, framer=FramerType(framing), port=far, baudrate=9600)
    await server.serve_forever(background=True)
    print("ready", flush=True)
    await server.serving


if __name__ == "__main__":
    asyncio.run(serve(*sys.argv[1:]))
