"""An SDI 02 on a pseudo-terminal, modelled on its manual and sharing nothing with Campo's own simulator."""

import fcntl
import os
import pty
import select
import threading
import time
import tty

RTC, UNKNOWN, PARAMETERS, PRESENT, PROTECTED, JUMPER, TIMEOUT = (1 << bit for bit in (4, 6, 7, 8, 9, 10, 11))
FORMAT = "FU\xaa"
DISK_BIT = {FORMAT: 1, "M": 2, "P": 3, "K": 4, "I": 5, "E": 6, "X": 7, "O": 9, "R": 10, "W": 11, "U": 12, "H": 13, "C": 14}
BAD_HANDLE, BAD_POSITION, LOCKED = 1 << 8, 1 << 13, 1 << 15


class Refused(Exception):
    """Without bits of its own, it sets the disk error of the command."""

    def __init__(self, general=0, disk=0):
        self.general, self.disk = general, disk


def require(condition, **bits):
    if not condition:
        raise Refused(**bits)


class Module:
    """`files` and `folders` are keyed by paths such as "A/B.TXT"; the root is "". Any switch can change at any time."""

    baud, timeout, handshake = 19200, 250, "N"
    card, protected, rtc, jumper = True, False, True, False
    capacity, label = 4 << 20, "MY CARD"
    # What the manual leaves open.
    space, echo, tab, dots = False, False, b"\t", False
    waits_per_byte = True  # after a timeout in W, wait again for each byte still missing
    slow = {}  # command: seconds before it is carried out
    listed = ()  # more names for each listing, sent as they are

    def __init__(self, files=None, **switches):
        assert all(hasattr(self, name) for name in switches), switches
        vars(self).update(switches)
        self.files = {path: bytearray(content) for path, content in (files or {}).items()}
        self.folders = {""} | {path[:at] for path in self.files for at, letter in enumerate(path) if letter == "/"}
        self.here, self.handles, self.general, self.disk = "", {}, 0, 0
        self.clock, self.sram = "01/07/2008 12:00:00", bytearray(256)
        self.stored = {"C": "R", "T": self.timeout, "B": self.baud, "P": "N", "S": 1, "H": self.handshake, "A": 128}
        self.lines, self.missing = [], 0  # every line taken for a command; bytes that W still awaits
        self._pending, self._ended = bytearray(), False

    def before(self, line):
        """A hook, which may raise Refused."""

    def during_write(self):
        """A hook, called after each byte of data."""

    def outgoing(self, data):
        """A hook, which may damage what is sent."""
        return data

    def __enter__(self):
        self._master, self._slave = pty.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self.port = os.ttyname(self._slave)
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._ended = True
        self._thread.join()
        os.close(self._master)
        os.close(self._slave)

    def _rate_matches(self):
        # Linux's TCGETS2 also tells a rate that was set as a plain number.
        return int.from_bytes(fcntl.ioctl(self._slave, 0x802C542A, bytes(44))[40:], "little") == self.baud

    def _byte(self, seconds=float("inf")):
        deadline = time.monotonic() + seconds
        while not self._pending:
            if self._ended:
                raise EOFError
            if select.select([self._master], [], [], max(0, min(0.02, deadline - time.monotonic())))[0]:
                data = os.read(self._master, 4096)
                self._pending += data if self._rate_matches() else b"\xf8" * len(data)
            elif time.monotonic() >= deadline:
                return None
        return self._pending.pop(0)

    def _send(self, data):
        data = self.outgoing(data)
        while data and not self._ended:
            if select.select([], [self._master], [], 0.02)[1]:
                data = data[os.write(self._master, data):]

    def _serve(self):
        try:
            while True:
                line = bytearray()
                while (byte := self._byte()) != 13:
                    line.append(byte)
                    if self.echo:
                        self._send(bytes([byte]))
                self._send(b"\r" * self.echo + self._answer(line.decode("latin-1")))
        except EOFError:
            pass

    def _answer(self, line):
        self.lines.append(line)
        command, *words = line.split(" ")
        time.sleep(self.slow.get(command, 0))
        try:
            self.before(line)
            require(len(line) <= 57, general=1)
            action = self.COMMANDS.get(command)
            require(action and (command != "S" or self.jumper), general=UNKNOWN)
            require(len(words) == action.__code__.co_argcount - 1, general=PARAMETERS)
            require(self.rtc or command not in "TtBb", general=RTC)
            require(self.card or command in "vZzTtBbSsA", disk=1)
            require(not self.protected or command not in (FORMAT, *"MKEXWU"), disk=LOCKED)
            result = action(self, *words)
        except Refused as refusal:
            self.general |= refusal.general
            self.disk |= refusal.disk or (0 if refusal.general else 1 << DISK_BIT.get(command, 0))
            return b"0\r\n>"
        except ValueError:
            self.general |= PARAMETERS
            return b"0\r\n>"
        text, data = result if isinstance(result, tuple) else (result, b"")
        text = "" if text is None else " " * self.space + str(text)
        return f"1{text}\r\n>".encode("latin-1") + data

    def _path(self, text):
        require(0 < len(text) <= 35, general=PARAMETERS)
        parts = [] if text[0] == "\\" or not self.here else self.here.split("/")
        for part in filter(None, text.upper().split("\\")):
            require("/".join(parts) in self.folders)
            if part == "..":
                parts = parts[:-1]
            elif part != ".":
                stem, dot, extension = part.partition(".")
                parts.append((stem if len(stem) <= 8 else stem[:6] + "~1") + dot + extension[:3])
        return "/".join(parts)

    def _new(self, text):
        path = self._path(text)
        require(path not in self.files and path not in self.folders)
        return path

    def _closed_file(self, text):
        path = self._path(text)
        require(path in self.files and all(path != handle[0] for handle in self.handles.values()))
        return path

    def _inside(self, folder, paths):
        return [path.rpartition("/")[2] for path in paths if path and path.rpartition("/")[0] == folder]

    def _free(self):
        return max(0, self.capacity - sum(map(len, self.files.values())))

    def _handle(self, number):
        require(number in self.handles, disk=BAD_HANDLE)
        return self.handles[number]

    def _seek(self, number, count, address, modes):
        path, mode, _ = self._handle(number)
        require(1 <= count <= 65535, general=PARAMETERS)
        require(mode in modes)
        require(address <= len(self.files[path]), disk=BAD_POSITION)
        self.handles[number][2] = address + count
        return self.files[path]

    def status(self):
        states = PRESENT * self.card | PROTECTED * (self.card and self.protected) | JUMPER * self.jumper
        return f"{self.general | states} {self.disk}"

    def write_sram(self, address, byte):
        require(32 <= int(address) <= 255, general=PARAMETERS)
        self.sram[int(address)] = int(byte) % 256

    def read_sram(self, address):
        require(32 <= int(address) <= 255, general=PARAMETERS)
        return self.sram[int(address)]

    def describe_disk(self):
        label = "" if self.here else self.label + " "
        return f"{self.capacity >> 10}K {self._free() >> 10}K {label}{int(self.protected)} 1894276491"

    def change_folder(self, text):
        require(self._path(text) in self.folders)
        self.here = self._path(text)

    def remove_folder(self, text):
        path = self._path(text)
        require(path in self.folders - {"", self.here} and not self._inside(path, [*self.files, *self.folders]))
        self.folders.remove(path)

    def listing(self):
        folders = [".", ".."] * bool(self.dots and self.here) + self._inside(self.here, sorted(self.folders))
        names = [f"[{name}]" for name in folders] + self._inside(self.here, self.files) + list(self.listed)
        return len(names), b"".join(self.tab + name.encode("latin-1").ljust(12) + b"\r\n" for name in names)

    def describe_file(self, text):
        require(self._path(text) in self.files)
        return f"{len(self.files[self._path(text)])} 01/07/2008-12:00:00 05/08/2008-14:10:30 A"

    def delete(self, text):
        del self.files[self._closed_file(text)]

    def rename(self, old, new):
        require(max(len(old), len(new)) <= 12 and "\\" not in old + new)
        old, new = self._closed_file(old), self._new(new)
        self.files[new] = self.files.pop(old)

    def open(self, number, text, mode, attribute):
        require(number in ("1", "2") and number not in self.handles, disk=BAD_HANDLE)
        require(mode in ("R", "W", "A", "C") and attribute in ("R", "H", "A", "S"), general=PARAMETERS)
        require(mode == "R" or not self.protected, disk=LOCKED)
        if mode == "C":
            self.files[self._new(text)] = bytearray()
        require(self._path(text) in self.files)
        self.handles[number] = [self._path(text), mode, 0]

    def read(self, number, count, address):
        count, address = int(count), int(address)
        return None, bytes(self._seek(number, count, address, "RAC")[address:address + count])

    def write(self, number, count, address):
        count, address, data = int(count), int(address), bytearray()
        content = self._seek(number, count, address, "WAC")
        for self.missing in range(count, 0, -1):
            byte = self._byte(float("inf") if self.timeout == 255 else self.timeout * 0.02)
            if byte is None:
                self.general |= TIMEOUT
                if not self.waits_per_byte:
                    break
            else:
                data.append(byte)
                self.during_write()
        self.missing = 0
        data = data[:self._free() + len(content) - address]
        content[address:address + len(data)] = data
        return len(data)

    def flush(self, number):
        self._handle(number)

    def close(self, number):
        self._handle(number)
        del self.handles[number]

    COMMANDS = {
        "v": lambda self: "110907 4.1",
        "Z": lambda self: vars(self).update(general=0, disk=0),
        "T": lambda self, date, hour: setattr(self, "clock", f"{date} {hour}"),
        "t": lambda self: self.clock,
        "S": lambda self, key, value: self.stored.update({key: value}),
        "s": lambda self: " ".join(f"{key}={value}" for key, value in self.stored.items()),
        FORMAT: lambda self: vars(self).update(files={}, folders={""}, here="", handles={}),
        "M": lambda self, text: self.folders.add(self._new(text)),
        "A": lambda self: next((number for number in "12" if number not in self.handles), 0),
        "H": lambda self, number: self._handle(number)[2],
        "z": status, "B": write_sram, "b": read_sram, "D": describe_disk, "P": change_folder, "K": remove_folder,
        "L": listing, "I": describe_file, "E": delete, "X": rename,
        "O": open, "R": read, "W": write, "U": flush, "C": close,
    }
