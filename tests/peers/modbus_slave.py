"""Modbus ASCII slaves that share no code with Campo: pymodbus when run as a program, and one that misbehaves on demand."""

import asyncio
import os
import select
import sys

from peer_thread import PtyPeer

IDENTITY = [17, 0, 0, 1, 11, 0x8D]
HOLDING = IDENTITY + [1000 + 7 * address for address in range(6, 100)]
INPUT = [65535 - 601 * address for address in range(100)]
COILS = [int(address % 3 == 0) for address in range(400)]
DISCRETE = [int(address * address % 7 < 2) for address in range(400)]
REFUSED_VALUE = 666


def frame(message):
    return b":%s%02X\r\n" % (message.hex().upper().encode(), -sum(message) & 255)


def messages(traffic):
    """The address and the PDU of each frame."""
    return [bytes.fromhex(line[1:-2].decode()) for line in traffic.split()]


class Scripted(PtyPeer):
    """On a pseudo-terminal. `answer` is given each request, and returns the messages that go back, each after `noise`."""

    def __init__(self, answer, noise=b""):
        super().__init__()
        self.answer, self.noise, self.received = answer, noise, b""

    def run(self):
        held = b""
        while not self.ended:
            if select.select([self.near], [], [], 0.05)[0]:
                data = os.read(self.near, 4096)
                self.received += data
                whole, _, held = (held + bytes(byte & 127 for byte in data)).rpartition(b"\n")
                for request in messages(whole):
                    os.write(self.near, b"".join(self.noise + frame(message) for message in self.answer(request)))


def reply(request):
    """What a sound slave says whose every register holds its own address, and whose bits are all off."""
    function, first, count = request[1], int.from_bytes(request[2:4]), int.from_bytes(request[4:6])
    if function > 4:
        return request[:6]
    data = bytes((count + 7) // 8) if function < 3 else b"".join(address.to_bytes(2) for address in range(first, first + count))
    return request[:2] + bytes([len(data)]) + data


def refusal(request, code):
    return bytes([request[0], request[1] | 128, code])


async def serve(port):
    """17 is a GMT HAC2 by its first registers, and 19 has no functions at all."""
    from pymodbus import FramerType
    from pymodbus.constants import ExcCodes
    from pymodbus.server import ModbusSerialServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    async def choosy(function, start, address, count, registers, values):
        return ExcCodes.ILLEGAL_VALUE if values and REFUSED_VALUE in values else None

    async def unable(*_):
        return ExcCodes.ILLEGAL_FUNCTION

    def tables():
        bits = ([SimData(0, values=list(map(bool, table)), datatype=DataType.BITS)] for table in (COILS, DISCRETE))
        return *bits, *([SimData(0, values=list(table), datatype=DataType.REGISTERS)] for table in (HOLDING, INPUT))

    def only_ours(sending, packet):
        """pymodbus refuses on behalf of an absent slave, where a bus stays silent."""
        return b"" if sending and int(packet[1:3], 16) not in (17, 19) else packet

    devices = [SimDevice(17, tables(), action=choosy), SimDevice(19, tables(), action=unable)]
    server = ModbusSerialServer(devices, framer=FramerType.ASCII, port=port, baudrate=9600, ignore_missing_devices=True, trace_packet=only_ours)
    await server.serve_forever(background=True)
    print("ready", flush=True)
    await server.serving


if __name__ == "__main__":
    asyncio.run(serve(sys.argv[1]))
