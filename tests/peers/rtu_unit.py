"""Peers for the microRTU that share no code with Campo: a unit, a GSM modem, and pymodbus when run as a program."""

import asyncio
import datetime
import os
import re
import select
import struct
import sys

from peer_thread import PtyPeer

PERIODS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600]
MINUTE, DAILY, SECOND = 1, 2, 3
SIZES = {MINUTE: 4320, DAILY: 30}
OPEN, CLOSED = 0x8000, 0x4000
STATUS, COMMANDS, PERIOD, OUTPUTS, CLOCK = 4, 5, 1002, 1009, 4000
INPUT = [-1234 & 0xFFFF, 32767, 0b10000101, 123]
HOLDING = {
    0: [0x4D00, 112, 2, 400, 1, 0, 0, 0xBEEF, 17, 1, 1, 62],
    1000: [0x0502, 0x0100, 3, 2, 1, 700, 2500, -750 & 0xFFFF, -3 & 0xFFFF, 1, 0x11, 0, 2024, 1, 1, 0, 0],
    2000: [0x071E, 600, 2, 3, 0x3231, 0x3433, 0, 0, *[0] * 9],
    3000: [0x3933, 0x3333, 0x0037, *[0] * 6],
    4000: [2024, 2, 4, 29, 23, 58, 7],
}


def crc(message):
    value = 0xFFFF
    for byte in message:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return value.to_bytes(2, "little")


def packed(words):
    return b"".join((word & 0xFFFF).to_bytes(2) for word in words)


def minute_values(time):
    """Each channel's minimum, mean and maximum. They follow from the time, so a misdated row shows."""
    number = time.toordinal() * 1440 + time.hour * 60 + time.minute
    one, two = number % 60001 - 30000, number * 7 % 59999 - 30000
    return [one - 9, one, one + 5, two - 3, two, two + 11]


def daily_values(day):
    """Each channel's ten figures in the order of an LG message, with counts that need both their words."""
    n = day.toordinal() % 1000
    one = [-n, 70000 + n, 80000 + n, -900 - n, 900 + n, -500 - n, 500 + n, 3 + n, 40000 + n, 20 + n]
    return one + [value + 1111 for value in one]


def second_values(second):
    return [second % 65536 - 32768, 32767 - second * 3 % 65536]


class Peer(PtyPeer):
    """On a pseudo-terminal. `take` is given what is held, and returns what it has not used."""

    def send(self, data):
        os.write(self.near, data)

    def run(self):
        held = b""
        while not self.ended:
            if select.select([self.near], [], [], 0.02)[0]:
                held = self.take(held + os.read(self.near, 4096))


class Unit(Peer):
    """Its clock moves only by `run_for`. `before` sees each request, and silences the reply by returning True."""

    def __init__(self, start, period=10, daily_length=26, groups=35, open_head=False, blanks_overwritten=False):
        super().__init__()
        self.now, self.daily_length, self.groups = start, daily_length, groups
        self.open_head, self.blanks_overwritten = open_head, blanks_overwritten
        self.holding = {first + place: word for first, words in HOLDING.items() for place, word in enumerate(words)}
        self.holding[PERIOD] = PERIODS.index(period)
        self.logs, self.anchors, self.recorded_minutes = {MINUTE: [], DAILY: []}, {}, 0
        self.requests, self.records_read, self.before = [], [], lambda request: False

    def run_for(self, **span):
        end, step = self.now + datetime.timedelta(**span), max(1, PERIODS[self.holding[PERIOD]] // 60)
        time = self.now.replace(second=0)
        while (time := time + datetime.timedelta(minutes=1)) <= end:
            if (time.hour * 60 + time.minute) % step == 0:
                self.logs[MINUTE].append(time)
            if time.time() == datetime.time():
                self.logs[DAILY].append(time)
        self.now = end

    def entry(self, file, record):
        if file == SECOND:
            seconds = range(record * 60, record * 60 + 60)
            return [value for second in seconds for value in second_values(second)] if record < self.recorded_minutes else [0xFFFF] * 120
        log, length = self.logs[file], 7 if file == MINUTE else self.daily_length
        count = len(log) + self.open_head
        if record == 1 or file not in self.anchors:
            self.anchors[file] = count
        place = self.anchors[file] - record
        if place + SIZES[file] < count and place >= 0 and self.blanks_overwritten:
            return [0] * length
        if place + SIZES[file] < count:
            place += SIZES[file]
        if place < 0:
            return [0] * length
        if place == len(log):
            return [OPEN | self.now.hour * 60 + self.now.minute] + [9999] * (length - 1)
        time = log[place]
        values = minute_values(time) if file == MINUTE else daily_values(time - datetime.timedelta(days=1))
        words = [CLOSED | time.hour * 60 + time.minute]
        for field, pair in enumerate(zip(values[: len(values) // 2], values[len(values) // 2 :])):
            wide = file == DAILY and field in (1, 2)
            words += [word for value in pair for word in (value & 0xFFFF, value >> 16)] if wide else pair
        if length == 26:
            words.insert(7, 0x7777)
        return words

    def read_file(self, pdu):
        groups, body = list(struct.iter_unpack(">B3H", pdu[2:])), b""
        if len(groups) > self.groups:
            return 3
        for kind, file, record, length in groups:
            records = {MINUTE: range(1, 4321), DAILY: range(1, 31), SECOND: range(1440)}.get(file, ())
            if kind != 6 or record not in records or length > len(words := self.entry(file, record)):
                return 2
            self.records_read.append((file, record))
            body += bytes([1 + 2 * length, 6]) + packed(words[:length])
        return bytes([20, len(body)]) + body if len(body) <= 251 else 3

    def answer(self, pdu):
        """The reply's PDU, or an exception code."""
        if pdu[0] == 20:
            return self.read_file(pdu)
        function, first, count = struct.unpack(">B2H", pdu[:5])
        written = [count] if function == 6 else [word for word, in struct.iter_unpack(">H", pdu[6:])]
        addresses = range(first, first + (1 if function == 6 else count))
        now = self.now
        self.holding.update(enumerate([now.year, now.month, now.isoweekday() % 7, now.day, now.hour, now.minute, now.second], CLOCK))
        table = dict(enumerate(INPUT)) if function == 4 else self.holding
        if not 1 <= len(addresses) <= 16:
            return 3
        if any(address not in table for address in addresses):
            return 2
        if function in (3, 4):
            return bytes([function, 2 * count]) + packed(table[address] for address in addresses)
        period = table[PERIOD]
        table.update(zip(addresses, written))
        year, month, _, *rest = (table[CLOCK + place] for place in range(7))
        self.now = datetime.datetime(year, month, *rest)
        if table[COMMANDS] & 0b11 or table[PERIOD] != period:
            self.logs = {MINUTE: [], DAILY: []}
        table[COMMANDS] = 0
        return pdu[:5]

    def take(self, held):
        while len(held) >= 8:
            length = {16: 9 + held[6], 20: 5 + held[2]}.get(held[1], 8)
            if len(held) < length:
                break
            frame, held = held[:length], held[length:]
            if frame[0] == 1 and crc(frame[:-2]) == frame[-2:]:
                pdu = frame[1:-2]
                self.requests.append(pdu)
                silent, reply = self.before(pdu), self.answer(pdu)
                message = b"\1" + (bytes([pdu[0] | 128, reply]) if isinstance(reply, int) else reply)
                if not silent:
                    self.send(message + crc(message))
        return held


class Modem(Peer):
    """A SIM's inbox of (sender, body), in text mode."""

    def __init__(self, *inbox):
        super().__init__()
        self.inbox, self.sent, self.recipient, self.lengths = dict(enumerate(inbox, 1)), [], None, False
        self.on_delete = lambda index: None

    def shown(self, index):
        sender, body = self.inbox[index]
        details = f',145,4,0,0,"+393492000200",145,{len(body)}' if self.lengths else ""
        return f'"REC READ","{sender}",,"24/03/01,07:31:00+04"{details}\r\n{body}\r\n'

    def command(self, line):
        fixed = {"AT+CPIN?": "+CPIN: READY", "AT+CREG?": "+CREG: 0,1", "AT+CSQ": "+CSQ: 20,0"}
        name, _, argument = line.partition("=")
        text = f"\r\n{fixed[line]}\r\n" if line in fixed else ""
        if name == "AT+CSDH":
            self.lengths = argument == "1"
        elif name == "AT+CMGL":
            text = "\r\n" + "".join(f"+CMGL: {index},{self.shown(index)}" for index in self.inbox)
            text = re.sub(r',145,4,0,0,"\+393492000200"', "", text)
        elif name in ("AT+CMGR", "AT+CMGD") and int(argument) not in self.inbox:
            return "\r\n+CMS ERROR: 321\r\n"
        elif name == "AT+CMGR":
            text = f"\r\n+CMGR: {self.shown(int(argument))}"
        elif name == "AT+CMGD":
            self.on_delete(int(argument))
            del self.inbox[int(argument)]
        elif name == "AT+CMGS":
            self.recipient = argument.split(",")[0].strip('"')
            return "\r\n> "
        return text + "\r\nOK\r\n"

    def take(self, held):
        while (ending := b"\x1a" if self.recipient else b"\r") in held:
            line, _, held = held.partition(ending)
            if self.recipient:
                self.sent.append((self.recipient, line.decode()))
                self.recipient = None
                self.send(b"\r\n+CMGS: 1\r\n\r\nOK\r\n")
            elif b"AT" in line:
                self.send(self.command(line[line.index(b"AT") :].decode()).encode())
        return held


async def serve(port):
    """Plain memory at the unit's addresses: commands stay in their register, where a test can read them."""
    from pymodbus import FramerType
    from pymodbus.server import ModbusSerialServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    bits = ([SimData(0, values=[False] * 16, datatype=DataType.BITS)] for _ in range(2))
    registers = ([SimData(first, values=list(words), datatype=DataType.REGISTERS) for first, words in table.items()] for table in (HOLDING, {0: INPUT}))
    server = ModbusSerialServer([SimDevice(1, (*bits, *registers))], framer=FramerType.RTU, port=port, baudrate=9600)
    await server.serve_forever(background=True)
    print("ready", flush=True)
    await server.serving


if __name__ == "__main__":
    asyncio.run(serve(sys.argv[1]))
