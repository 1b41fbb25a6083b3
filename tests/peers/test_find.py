"""The real campo-cli's search, against pymodbus and the second simulators, on pseudo-terminals that mind their rate."""

import fcntl
import json
import shlex
import signal
import subprocess
import sys
import time
import unittest
from datetime import datetime

import babuc_unit
import modbus_slave
import rtu_unit
from harness import Site, wait_until
from sdi_module import UNKNOWN, Module


def at_rate(baud, peer):
    """Makes `peer` answer garbage at any other rate, and forget half a frame after a pause, as a device's timer does."""
    take, last = peer.take, [0.0, 0]

    def minding(held):
        stale, last[0] = last[1] if time.monotonic() - last[0] > 0.1 else 0, time.monotonic()
        # Linux's TCGETS2 also tells a rate that was set as a plain number.
        if int.from_bytes(fcntl.ioctl(peer.far, 0x802C542A, bytes(44))[40:], "little") == baud:
            held = take(held[stale:])
        else:
            peer.send(b"\xf8\x80\x00")
            held = b""
        last[1] = len(held)
        return held

    peer.take = minding
    return peer


class Recorder(rtu_unit.Peer):
    """It keeps what it hears, and says nothing."""

    heard = b""

    def take(self, held):
        self.heard += held
        return b""


class Find(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())

    def find(self, port, *options):
        self.result = self.site.cli("find", "--port", port, *options)
        (device,) = self.result["devices"]
        return device

    def assert_has(self, device, **expected):
        self.assertEqual({key: device[key] for key in expected}, expected)

    def use(self, device, *command):
        """Runs the line that the search printed, and then `command` on that station."""
        words = shlex.split(device["command"])
        self.site.cli(*words[1:])
        return self.site.cli(*command, "--station", words[3])

    def pymodbus(self, program):
        near, far = self.site.folder / "near", self.site.folder / "far"
        self.site.start("socat", *(f"pty,link={link},raw,echo=0" for link in (near, far)))
        wait_until(lambda: near.exists() and far.exists(), "socat")
        server = self.site.start(sys.executable, program.__file__, far, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.assertEqual(server.stdout.readline(), "ready\n")
        return near

    def test_pymodbus_in_ascii_is_a_board_at_its_address(self):
        device = self.find(self.pymodbus(modbus_slave), "--slave", 17)
        self.assert_has(device, kind="gmt", baud=9600, address=17, modbus="ascii", identity="GMT HAC2, 1.1", other_maker=False)
        self.assertEqual(self.use(device, "gmt", "read", "holding", 6, 1, "--slave", 17)["values"], [modbus_slave.HOLDING[6]])

    def test_pymodbus_with_the_micro_rtu_s_registers_is_one(self):
        device = self.find(self.pymodbus(rtu_unit))
        self.assert_has(device, kind="rtu", baud=9600, parity="none", address=1, modbus="rtu", other_maker=False)
        self.assertEqual(self.use(device, "rtu", "status")["firmware"], 112)

    def test_a_micro_rtu_that_cuts_frames_by_length_is_brought_into_step(self):
        device = self.find(self.enterContext(rtu_unit.Unit(datetime(2024, 2, 27))).port)
        self.assert_has(device, kind="rtu", baud=9600, parity="none")
        self.assertEqual(self.use(device, "rtu", "status")["firmware"], 112)

    def test_a_slave_without_those_registers_is_another_maker_s(self):
        unit = at_rate(9600, rtu_unit.Unit(datetime(2024, 2, 27)))
        del unit.holding[9]
        device = self.find(self.enterContext(unit).port)
        self.assert_has(device, kind="gmt", modbus="rtu", other_maker=True)
        self.assertEqual(self.use(device, "gmt", "read", "holding", 1, 1, "--slave", 1)["values"], [112])
        self.site.cli("station", "remove", "Logger 1")
        as_instrument = self.use({"command": device["modbus_command"]}, "modbus", "explore", 40002, 1, "--slave", 1)
        self.assertEqual(as_instrument["registers"][0]["raw"], 112)

    def test_a_micro_rtu_that_garbles_other_rates_is_found_at_its_own_and_only_read(self):
        unit = self.enterContext(at_rate(19200, rtu_unit.Unit(datetime(2024, 2, 27))))
        self.assert_has(self.find(unit.port), kind="rtu", baud=19200, parity="none", baud_known=True, echo=False)
        self.assertEqual({request[0] for request in unit.requests}, {3, 4})

    def test_a_module_keeps_its_files_and_its_error_bit_is_told(self):
        module = self.enterContext(Module({"KEEP.TXT": b"kept"}, baud=38400, echo=True))
        device = self.find(module.port)
        self.assert_has(device, kind="sdi", baud=38400)
        self.assertIn("a wrong guess can set", self.result["warnings"][0])
        self.assertEqual([line for line in module.lines if line.split(" ")[0] in Module.COMMANDS], ["v", "z", "s"])
        self.assertEqual(device["errors"], [name for bit, name in ((1, "overflow"), (UNKNOWN, "unknown-command")) if module.general & bit])
        self.assertEqual([entry["name"] for entry in self.use(device, "sdi", "ls")["entries"]], ["KEEP.TXT"])

    def test_a_babuc_is_found_with_its_profile_and_id(self):
        unit, profile = self.enterContext(at_rate(19200, babuc_unit.Unit())), self.site.folder / "my profile.toml"
        opcodes = "".join(f"{name} = {number}\n" for name, number in babuc_unit.OPCODES.items())
        profile.write_text(f'crc = "{unit.variant}"\n[opcodes]\n{opcodes}')
        device = self.find(unit.port, "--profile", profile, "--id", unit.id.hex())
        self.assert_has(device, kind="babuc", baud=19200)
        self.assertEqual([request.name for request in unit.requests], ["tr_data_mem_inf", "end_trasm"])
        self.assertEqual(self.use(device, "babuc", "values")["values"][0], 21.5)

    def test_a_modem_at_a_fixed_rate_is_only_asked_its_name(self):
        modem, commands = at_rate(115200, rtu_unit.Modem()), []
        answer = modem.command
        modem.command = lambda line: commands.append(line) or answer(line)
        result = self.site.cli("find", "--port", self.enterContext(modem).port)
        self.assertEqual((result["devices"], result["modem"]["baud"], commands), ([], 115200, ["AT", "ATI"]))

    def test_a_search_holds_the_port_until_a_signal_ends_it(self):
        silent = self.enterContext(Recorder())
        search = self.site.start_cli("find", "--port", silent.port, "--json")
        wait_until(lambda: b"\x03" in silent.heard, "the first request")
        self.assertEqual(silent.heard[:6], b":\x02v\x16p\x03")
        second = self.site.refusal("find", "--port", silent.port)
        self.assertEqual((second["code"], second["devices"]), ("port-busy", []))
        search.send_signal(signal.SIGINT)
        result = json.loads(search.communicate(timeout=10)[0])
        self.assertEqual((search.returncode, result["code"], result["devices"]), (1, "cancelled", []))
