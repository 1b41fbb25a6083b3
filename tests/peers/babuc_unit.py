"""A Babuc ABC that shares no code with Campo. Its opcode numbers and its memory are made up."""

import random
import struct
from collections import namedtuple

from rtu_unit import Peer

DLE, END = b"\x10", b"\x10\xff"
# Two of them are the bytes that delimit a frame.
OPCODES = {"alert": 0xE1, "not_ack": 0x15, "ack": 0x10, "send_last_frame": 0xFF, "end_trasm": 0x18, "last_frame": 0}
OPCODES |= {"tr_cnf_sys_stat": 0x41, "tr_data_mem_inf": 0x42, "set_dt": 0x43, "tr_all_ch_elab": 0x44, "tr_all_mem_headers": 0x45}
OPCODES |= {"tr_one_mem_header": 0x46, "tr_mem_rel": 0x47, "tr_cfg_mem": 0x48, "set_cfg_mem": 0x49}
NAMES = {number: name for name, number in OPCODES.items()}
# Start value, reflection, final mask, and the catalogue's result for "123456789".
CRCS = {
    "CRC-16/ARC": (0, True, 0, 0xBB3D),
    "CRC-16/MODBUS": (0xFFFF, True, 0, 0x4B37),
    "CRC-16/USB": (0xFFFF, True, 0xFFFF, 0xB4C8),
    "CRC-16/MAXIM-DOW": (0, True, 0xFFFF, 0x44C2),
    "CRC-16/UMTS": (0, False, 0, 0xFEE8),
    "CRC-16/CMS": (0xFFFF, False, 0, 0xAEE7),
    "CRC-16/DDS-110": (0x800D, False, 0, 0x9ECF),
}
CONFIG_START = 0x10FF00

Frame = namedtuple("Frame", "id number name data")


def crc(variant, message):
    value, reflected, mask, _ = CRCS[variant]
    for byte in message:
        value ^= byte if reflected else byte << 8
        for _ in range(8):
            if reflected:
                value = value >> 1 ^ (0xA001 if value & 1 else 0)
            else:
                value = value << 1 ^ (0x18005 if value & 0x8000 else 0)
    return value ^ mask


def encode(variant, frame):
    body = frame.id + struct.pack(">HHB", frame.number, 10 + len(frame.data), OPCODES[frame.name]) + frame.data
    return DLE + (body + crc(variant, body[1:]).to_bytes(2)).replace(DLE, DLE * 2) + END


def split(held):
    """The first whole frame without its delimiters and doubling, or None; and the rest."""
    body, place = bytearray(), held.find(DLE) + 1
    while 0 < place < len(held) - 1:
        pair = held[place : place + 2]
        if pair == END:
            return bytes(body), held[place + 2 :]
        body.append(pair[0])
        place += 2 if pair == DLE * 2 else 1
    return None, held


def awkward(size, seed=0):
    """Bytes of which two in three could end a frame."""
    source = random.Random(seed)
    return bytes(source.choice((0x10, 0xFF, source.randrange(256))) for _ in range(size))


class Unit(Peer):
    """`hears` says how often a request arrives, and `says` what a reply becomes on the line. Both get a count from 0."""

    def __init__(self, id="0A10FF07", variant="CRC-16/ARC", room=1010, empty_last=False):
        super().__init__()
        self.id, self.variant, self.room, self.empty_last = bytes.fromhex(id), variant, room, empty_last
        self.values = [21.5, -3.25, 1013.0, 0.0, struct.unpack(">f", b"\x41\x10\xff\x10")[0]]
        self.surveys = [awkward(700, 1), awkward(2020, 2), awkward(3500, 3)]
        self.headers = [awkward(40, 4 + n) for n in range(3)]
        self.channels = [awkward(1200, 7 + n) for n in range(3)]
        self.status, self.memory_status, self.config = awkward(60, 10), awkward(24, 11), bytearray(awkward(2500, 12))
        # A time that the status has shown leads to a place in the last survey. Any other is refused.
        self.places = {0: 0}
        self.waiting, self.last, self.writable = [], None, True
        self.requests, self.malformed, self.line, self.replies = [], [], [], 0
        self.hears, self.says = lambda count, frame: 1, lambda count, wire: wire

    def take(self, held):
        while True:
            body, rest = split(held)
            if body is None:
                return held
            self.line.append(held[: len(held) - len(rest)])
            held = rest
            if len(body) < 11 or body[4:8] != struct.pack(">HH", 0, len(body) - 1) or body[-2:] != crc(self.variant, body[1:-2]).to_bytes(2):
                self.malformed.append(body)
            elif body[:4] == self.id:
                frame = Frame(self.id, 0, NAMES.get(body[8]), body[9:-2])
                self.requests.append(frame)
                for _ in range(self.hears(len(self.requests) - 1, frame)):
                    self.answer(frame.name, frame.data)

    def reply(self, number, name, data=b""):
        self.last = number, name, data
        wire = self.says(self.replies, encode(self.variant, Frame(self.id, *self.last)))
        self.replies += 1
        self.line.append(wire)
        self.send(wire)

    def reply_in_frames(self, name, data):
        parts = [data[place : place + self.room] for place in range(0, len(data), self.room)]
        parts += [b""] * (self.empty_last or not parts)
        self.waiting = [(number % 65536, "last_frame" if number == len(parts) - 1 else name, part) for number, part in enumerate(parts)]
        self.reply(*self.waiting.pop(0))

    def answer(self, name, data):
        if name not in ("ack", "send_last_frame"):
            self.waiting = []
        match name:
            case "ack" if self.waiting:
                self.reply(*self.waiting.pop(0))
            case "send_last_frame" if self.last:
                self.reply(*self.last)
            case "ack" | "send_last_frame" | "end_trasm":
                pass
            case "tr_cnf_sys_stat":
                self.places[int.from_bytes(self.status[:4])] = len(self.surveys[-1])
                self.reply(0, name, self.status)
            case "tr_data_mem_inf":
                self.reply(0, name, self.memory_status)
            case "tr_all_ch_elab":
                self.reply_in_frames(name, struct.pack(f">{len(self.values)}f", *self.values))
            case "tr_all_mem_headers":
                self.reply_in_frames(name, b"".join(self.headers))
            case "tr_one_mem_header" | "tr_mem_rel":
                index, option, *since = struct.unpack(">HHI" if name == "tr_mem_rel" else ">HH", data)
                index = len(self.surveys) - 1 if index == 0xFF else index
                if index >= len(self.surveys) or option > 1 or any(time not in self.places for time in since):
                    self.reply(0, "alert", b"\x2a")
                else:
                    self.reply_in_frames(name, self.surveys[index][self.places[since[0]] :] if since else self.headers[index] + self.channels[index] * option)
            case "tr_cfg_mem" | "set_cfg_mem":
                address, size = struct.unpack(">IH", data[:6])
                place = address - CONFIG_START
                if place < 0 or place + size > len(self.config) or size + 6 > self.room or len(data) != 6 + size * (name == "set_cfg_mem"):
                    self.reply(0, "alert", b"\x2b")
                elif name == "tr_cfg_mem":
                    self.reply(0, name, data + self.config[place : place + size])
                else:
                    if self.writable:
                        self.config[place : place + size] = data[6:]
                    self.reply(0, "ack")
            case _:
                self.reply(0, "not_ack")
