"""The real campo-cli against a second model of the SDI 02: no file lost or altered, no data run as commands."""

import itertools
import random
import signal
import unittest

from harness import Site, wait_until
from sdi_module import FORMAT, Module, Refused

OLD, NEW = b"the old content", random.Random(1).randbytes(12000)
COMMANDS = b"\rE \\KEEP.TXT\rM \\RAN\rFU\xaa\r" * 3


def refusing(when):
    def before(line):
        if when(line):
            raise Refused()
    return before


class Sdi(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())
        self.local = self.site.folder / "local"

    def plug(self, files=None, **switches):
        self.module = self.enterContext(Module(files, **switches))
        return self.module

    def start(self, *arguments):
        return self.site.start_cli("sdi", *arguments, "--port", self.module.port, "--yes")

    def sdi(self, *arguments):
        return self.site.cli("sdi", *arguments, "--port", self.module.port, "--yes")

    def fails(self, *arguments):
        process = self.start(*arguments)
        message = process.communicate(timeout=60)[1]
        self.assertIn(process.returncode, (1, 2), message)
        return message

    def put(self, content, remote="A.BIN"):
        self.local.write_bytes(content)
        return "put", self.local, remote

    def signalled(self, number, command, *arguments):
        """The exit status of a run that gets the signal at its first `command` past the start of a file."""
        def before(line):
            if line.startswith(command + " ") and not line.endswith(" 0"):
                del self.module.before
                process.send_signal(number)
        self.module.before = before
        process = self.start(*arguments)
        return process.wait(60)

    def test_any_bytes_come_back_in_each_dialect(self):
        contents = b"", b"\r\n>", b"0\r\n>1\r\n>" * 70, bytes(range(256)) * 3, COMMANDS
        for switches in {}, {"space": True, "echo": True, "tab": b"\x08"}:
            module = self.plug(**switches)
            for content in contents:
                self.sdi(*self.put(content))
                self.sdi("get", "A.BIN", "back")
                self.assertEqual((module.files, module.handles), ({"A.BIN": content}, {}))
                self.assertEqual((self.site.folder / "back").read_bytes(), content)

    def test_a_file_longer_than_one_command_can_count(self):
        module, content = self.plug(baud=115200), random.Random(2).randbytes(66000)
        self.sdi(*self.put(content), "--baud", 115200)
        self.sdi("get", "A.BIN", "back", "--baud", 115200)
        self.assertEqual((module.files, (self.site.folder / "back").read_bytes()), ({"A.BIN": content}, content))

    def test_folders_go_both_ways_even_deeper_than_a_path_can_name(self):
        files = {"TOP/A.TXT": b"a", "TOP/" + "ABCDEFGH/" * 5 + "DEEP.BIN": NEW[:700], "TOP/SUB/NONE": b""}
        source = self.plug(files, dots=True)
        source.folders.add("TOP/EMPTY")
        self.sdi("get", "-r", "TOP", self.local)
        self.assertEqual((self.local / "A.TXT").read_bytes(), b"a")
        copy = self.plug(dots=True, slow={"D": 0.3})
        self.sdi("put", "-r", self.local, "TOP")
        self.assertEqual((copy.files, copy.folders), (files, source.folders))
        self.assertEqual({entry["name"] for entry in self.sdi("ls", "top")["entries"]}, {"A.TXT", "ABCDEFGH", "SUB", "EMPTY"})
        self.sdi("rm", "-r", "TOP")
        self.assertEqual((copy.files, copy.folders), ({}, {""}))

    def test_a_refused_write_runs_none_of_its_data_however_late_the_refusal(self):
        for delay in 0, 0.5:
            with self.subTest(delay=delay):
                module = self.plug({"KEEP.TXT": OLD, "A.BIN": OLD}, before=refusing(lambda line: line[:2] == "W "), slow={"W": delay})
                self.fails(*self.put(COMMANDS))
                self.assertFalse({FORMAT, "E \\KEEP.TXT", "M \\RAN"} & set(module.lines))
                self.assertEqual((module.files, module.handles), ({"KEEP.TXT": OLD, "A.BIN": OLD}, {}))

    def test_a_late_refusal_of_every_other_write_runs_nothing_and_loses_nothing(self):
        turns = itertools.cycle([True, False])
        module = self.plug({"KEEP.TXT": OLD}, before=refusing(lambda line: line[:2] == "W " and next(turns)), slow={"W": 0.15})
        self.sdi(*self.put(COMMANDS[:25]))
        self.assertEqual((module.files, module.folders), ({"KEEP.TXT": OLD, "A.BIN": COMMANDS[:25]}, {""}))

    def test_a_cancelled_upload_leaves_the_old_file_and_no_handle(self):
        for number in signal.SIGINT, signal.SIGTERM:
            module = self.plug({"A.BIN": OLD})
            self.assertEqual(self.signalled(number, "W", *self.put(NEW)), 1)
            self.assertEqual((module.files, module.handles, module.missing), ({"A.BIN": OLD}, {}, 0))

    def test_a_cancelled_download_leaves_the_old_file_and_no_handle_and_resumes(self):
        for number in signal.SIGINT, signal.SIGTERM:
            module = self.plug({"A.BIN": NEW * 3}, slow={"R": 0.05})
            self.local.write_bytes(OLD)
            self.assertEqual(self.signalled(number, "R", "get", "A.BIN", self.local), 1)
            self.assertEqual((self.local.read_bytes(), module.handles), (OLD, {}))
            module.slow = {}
            self.sdi("get", "--resume", "A.BIN", self.local)
            self.assertEqual(self.local.read_bytes(), NEW * 3)

    def test_the_run_after_a_kill_in_mid_block_recovers(self):
        for timeout in 250, 255:
            module = self.plug({"A.BIN": OLD}, timeout=timeout)
            self.assertEqual(self.signalled(signal.SIGKILL, "W", *self.put(NEW)), -signal.SIGKILL)
            wait_until(lambda: module.missing, "the module to await its data")
            self.assertEqual(module.files["A.BIN"], OLD)
            self.sdi(*self.put(NEW[:900]))
            self.assertEqual(module.files["A.BIN"], NEW[:900])
            self.sdi("close-handles")
            self.assertEqual(module.handles, {})

    def test_the_baud_rate_is_found(self):
        self.plug({"A.BIN": OLD}, baud=57600)
        self.assertEqual([entry["name"] for entry in self.sdi("ls")["entries"]], ["A.BIN"])

    def test_an_upload_that_cannot_work_says_why_and_sends_no_data(self):
        cases = {"protect": {"protected": True}, "free": {"capacity": 4096}, "no card": {"card": False}, "timeout": {"timeout": 1}, "xon": {"handshake": "S"}}
        for reason, switches in cases.items():
            with self.subTest(reason):
                module = self.plug({"A.BIN": OLD}, **switches)
                self.assertIn(reason, self.fails(*self.put(NEW)).lower())
                self.assertEqual((module.files, [line for line in module.lines if line.startswith("W")]), ({"A.BIN": OLD}, []))

    def test_clock_and_sram_need_the_rtc_option(self):
        module = self.plug(rtc=False)
        self.sdi("status")
        for arguments in ["clock"], ["clock", "--set", "now"], ["sram", 100], ["sram", 100, "--write", 85]:
            self.assertIn("RTC", self.fails(*arguments))
        module.rtc = True
        self.sdi("sram", 100, "--write", 85)
        self.sdi("clock", "--set", "29/02/2024 01:02:03")
        self.assertEqual((module.sram[100], module.clock), (85, "29/02/2024 01:02:03"))

    def test_settings_need_the_jumper(self):
        module = self.plug()
        self.assertIn("J1", self.fails("config", "--set-baud", 38400))
        module.jumper = True
        self.sdi("config", "--set-baud", 38400)
        self.assertEqual(module.stored["B"], "38400")

    def test_no_name_from_the_card_leaves_the_folder_or_becomes_a_command(self):
        for name in "../OUT", "..\\OUT", "[../OUT]", "X\rM \\RAN", "X\rFU\xaa\r":
            module = self.plug({"OUT": OLD, "TOP/A.TXT": OLD}, listed=[name])
            self.start("get", "-r", "TOP", self.local).wait(60)
            self.start("rm", "-r", "TOP").wait(60)
            self.assertIn("L", module.lines)
            self.assertEqual((list(self.site.folder.glob("OUT*")), module.files.get("OUT"), "RAN" in module.folders), ([], OLD, False))

    def test_no_bad_name_from_the_user_reaches_the_line(self):
        module = self.plug({"A.BIN": OLD})
        for name in "X\rE A.BIN", "A.BIN B", "*.*", "../A.BIN", "TOOLONGNAME.BIN", "A.B.C", "È.TXT":
            for arguments in ["rm", name], ["mkdir", name], ["mv", "A.BIN", name], self.put(b"x", name):
                self.fails(*arguments)
        self.assertEqual((module.files, [line for line in module.lines if line[:1] in tuple("EMXOK")]), ({"A.BIN": OLD}, []))

    def test_a_copy_that_the_line_spoilt_is_still_checked_when_resumed(self):
        module, reads = self.plug({"A.BIN": NEW * 3}), itertools.count(1)
        def damage(data):
            turn = next(reads) if len(data) > 2000 else 0
            if turn == 4:
                process.terminate()
            return {1: data + b"?", 2: data[:1000] + b"??" + data[1002:]}.get(turn, data)
        module.outgoing = damage
        process = self.start("get", "A.BIN", self.local)
        self.assertEqual(process.wait(60), 1)
        self.sdi("get", "--resume", "A.BIN", self.local)
        self.assertTrue(self.local.read_bytes() == NEW * 3, "the copy differs")

    def test_a_file_that_would_not_close_does_not_replace_the_old_one(self):
        module = self.plug({"A.BIN": OLD}, before=refusing(lambda line: line[:2] == "C "))
        self.fails(*self.put(b"new"))
        self.assertEqual(module.files.get("A.BIN"), OLD)

    def test_a_card_that_cannot_be_read_can_be_formatted(self):
        module = self.plug({"A.BIN": OLD}, before=refusing(lambda line: line[:1] in "PLDI" and FORMAT not in module.lines))
        self.sdi("format")
        self.assertEqual(module.files, {})

    def test_the_second_handle_is_closed_even_when_the_first_is_free(self):
        module = self.plug({"A.BIN": OLD})
        module.handles["2"] = ["A.BIN", "R", 0]
        self.sdi("close-handles")
        self.assertEqual(module.handles, {})
