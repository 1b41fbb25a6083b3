"""Starting Campo, its simulator and a screen, for the peer tests, the benchmarks and the screenshots."""

import contextlib
import datetime
import json
import os
import select
import socket
import subprocess
import tempfile
import time
import tty
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()


def card(rows):
    """A logger's file: a header and a sample a minute, 63 bytes each."""
    start = datetime.datetime(2025, 3, 1)
    lines = ["", "", "Serra 01", "Data\tOra\tTemp(C)\tU.(%)\tP(mbar)\tPos(mm)\tN.C.\tN.C.\tN.C.\tPORTA\tV.ARIA"]
    for row in range(rows):
        stamp = (start + datetime.timedelta(minutes=row)).strftime("%d/%m/%Y\t%H:%M:%S")
        lines.append(f"{stamp}\t{15 + row % 97 / 10:.1f}\t65.1\t1020\t500\t0.00\t0.00\t0.00\t{row % 2}\t1.12")
    return "\r\n".join(lines).encode()


def recent_card(values, channel="Temp(C)"):
    """A logger's file with a sample every ten minutes, of which the last was taken just now."""
    end = datetime.datetime.now()
    stamp = lambda row: (end - datetime.timedelta(minutes=10 * (len(values) - 1 - row))).strftime("%d/%m/%Y\t%H:%M:%S")
    return "\r\n".join(["", "", "Serra 01", f"Data\tOra\t{channel}\tU.(%)", *(f"{stamp(row)}\t{value:.1f}\t60.0" for row, value in enumerate(values))]).encode()


def wait_until(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.01)
    return result


def processor_seconds(process, main_thread=False):
    task = f"task/{process.pid}/" if main_thread else ""
    fields = Path(f"/proc/{process.pid}/{task}stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


@contextlib.contextmanager
def raw_port(path):
    port = os.open(path, os.O_RDWR | os.O_NOCTTY)
    try:
        tty.setraw(port)
        yield port
    finally:
        os.close(port)


def read_until(port, ending, seconds):
    """What came, which lacks `ending` if time ran out."""
    received, deadline = b"", time.monotonic() + seconds
    while ending not in received and select.select([port], [], [], max(0, deadline - time.monotonic()))[0]:
        received += os.read(port, 4096)
    return received


def modem_takes_commands(path):
    """A modem in a call passes AT on to the far end, and says nothing."""
    with raw_port(path) as port:
        os.write(port, b"AT\r")
        return b"OK" in read_until(port, b"OK", 2)


class Site(contextlib.ExitStack):
    """A scratch home folder, and the processes started in it, which end with it."""

    def __init__(self, profile="debug"):
        super().__init__()
        self.programs = TARGET / profile
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="campo-")))
        self.log = self.folder / "serra01.dat"
        self.environment = {**os.environ, "CAMPO_HOME": str(self.folder), "TMPDIR": str(self.folder), "LANGUAGE": "en"}
        # No test may reach the desktop, the user's systemd or the secrets of whoever runs it.
        self.environment |= {"XDG_CONFIG_HOME": str(self.folder / "config"), "XDG_RUNTIME_DIR": str(self.folder), "DBUS_SESSION_BUS_ADDRESS": f"unix:path={self.folder}/no-bus"}
        for name in "WAYLAND_DISPLAY", "XDG_CURRENT_DESKTOP", "CAMPO_SECRET":
            self.environment.pop(name, None)

    def start(self, *command, **options):
        options = {"env": self.environment, "cwd": self.folder, "stdin": subprocess.DEVNULL, "text": True, **options}
        process = self.enter_context(subprocess.Popen([str(word) for word in command], **options))
        self.callback(self._end, process)
        return process

    @staticmethod
    def _end(process):
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()

    def start_cli(self, *arguments, **options):
        return self.start(self.programs / "campo-cli", *arguments, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options})

    def cli(self, *arguments):
        """The JSON result of a command that must succeed."""
        process = self.start_cli(*arguments, "--json")
        out, errors = process.communicate(timeout=900)
        assert process.returncode == 0, errors
        return json.loads(out)

    def refusal(self, *arguments, status=1):
        """The JSON result of a command that must fail."""
        process = self.start_cli(*arguments, "--json")
        out, errors = process.communicate(timeout=900)
        assert process.returncode == status, (process.returncode, out, errors)
        return json.loads(out)

    def serve(self, *options):
        """Starts the service, and returns it once it keeps watch."""
        process = self.start_cli("serve", *options, stderr=subprocess.DEVNULL)
        assert process.stdout.readline()
        return process

    def simulate(self, content, *options):
        """Starts a logger holding `content`, or greenhouse data, and returns its port."""
        if content is not None:
            (self.folder / "card").write_bytes(content)
            options = ("--card", "card", *options)
        return self.start_simulator("dlg", *options)

    def start_simulator(self, kind, *options):
        return self.start_cli("simulate", kind, *options).stdout.readline().strip()

    def reserve_port(self):
        """A TCP port on 127.0.0.1 for a server to listen on. While the site lasts, no other test is given it."""
        holder = self.enter_context(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return holder.getsockname()[1]

    def trace(self):
        """What `--trace trace` holds, which is then removed: seconds since the epoch, > or <, and bytes."""
        rows = [line.split("\t") for line in (self.folder / "trace").read_text().splitlines()]
        (self.folder / "trace").unlink()
        return [(datetime.datetime.fromisoformat(row[0]).timestamp(), row[1], bytes.fromhex(row[2])) for row in rows]

    def saved(self):
        return self.log.read_bytes() if self.log.exists() else b""

    def output(self, *command):
        return subprocess.run([str(word) for word in command], env=self.environment, capture_output=True, text=True).stdout

    def start_screen(self, size="1024x700", manager=False):
        server = self.start("Xvfb", "-displayfd", 1, "-screen", 0, f"{size}x24", "-nolisten", "tcp", "-noreset", stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.environment["DISPLAY"] = ":" + server.stdout.readline().strip()
        if manager:
            self.start("openbox", stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            wait_until(lambda: "window id" in self.output("xprop", "-root", "_NET_SUPPORTING_WM_CHECK"), "the window manager")

    def start_window(self, *arguments, **options):
        """Returns the process and its window, once that has drawn its first frame and is shown."""
        process = self.start(self.programs / "campo", *arguments, **options)
        window = wait_until(lambda: self.output("xdotool", "search", "--onlyvisible", "--name", "^Campo").strip(), "the window")
        return process, window

    def press(self, window, keys):
        self.output("xdotool", "windowfocus", "--sync", window, "sleep", 0.5, "key", keys)
