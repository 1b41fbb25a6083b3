"""The real campo-cli against a Babuc ABC written from its manual: what is saved is what the unit holds, or nothing."""

import itertools
import json
import random
import signal
import struct
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from babuc_unit import CONFIG_START, CRCS, OPCODES, Frame, Unit, awkward, crc, encode
from harness import Site, wait_until

HURRY = "--timeout", 0.2
OTHER = bytes.fromhex("0A10FF08")


def flipped(wire, place):
    place %= len(wire)
    return wire[:place] + bytes([wire[place] ^ 4]) + wire[place + 1 :]


class Bench(Site):
    """A unit, and a profile that lacks the opcodes in `without`."""

    def __init__(self, without=(), **options):
        super().__init__()
        self.unit, self.out, self.profile = self.enter_context(Unit(**options)), self.folder / "out.bin", self.folder / "profile.toml"
        opcodes = "".join(f"{name} = {number}\n" for name, number in OPCODES.items() if name not in without)
        config = f"start = {CONFIG_START:#x}\nsize = {len(self.unit.config)}\nblock = {max(1, self.unit.room - 6)}\n"
        self.profile.write_text(f'crc = "{self.unit.variant}"\n[opcodes]\n{opcodes}[config]\n{config}')

    def link(self):
        return "--port", self.unit.port, "--profile", self.profile, "--id", self.unit.id.hex()

    def babuc(self, *arguments):
        return self.cli("babuc", *arguments, *self.link())

    def attempt(self, *arguments):
        process = self.start_cli("babuc", *arguments, *self.link(), *HURRY, "--json")
        out, message = process.communicate(timeout=60)
        assert process.returncode in (0, 1), message
        return (None, message) if process.returncode else (json.loads(out), message)

    def refusal(self, *arguments):
        result, message = self.attempt(*arguments)
        assert result is None, result
        assert not self.files(), self.files()
        return message

    def files(self):
        return [path.name for path in self.folder.iterdir() if "out" in path.name]

    def fetched(self, *arguments):
        self.babuc(*arguments, "--out", self.out)
        content = self.out.read_bytes()
        self.out.unlink()
        return content

    def heard(self):
        return [frame.name for frame in self.unit.requests]


class Case(unittest.TestCase):
    def bench(self, **options):
        bench = self.enterContext(Bench(**options))
        self.addCleanup(lambda: self.assertEqual(bench.unit.malformed, []))
        return bench

    def each(self, check, cases):
        """Side by side, since they mostly wait."""
        with ThreadPoolExecutor(8) as pool:
            runs = [(case, pool.submit(check, case)) for case in cases]
        for case, run in runs:
            with self.subTest(case):
                run.result()


class Commands(Case):
    def test_values_under_each_crc(self):
        for variant, (*_, check) in CRCS.items():
            with self.subTest(variant):
                self.assertEqual(crc(variant, b"123456789"), check)
                bench = self.bench(variant=variant, room=6)
                self.assertEqual(struct.pack(">5f", *bench.babuc("values")["values"]), struct.pack(">5f", *bench.unit.values))

    def test_ids_made_of_delimiters(self):
        for id in "10101010", "FF10FF10", "10FF10FF", "00000000":
            with self.subTest(id):
                bench = self.bench(id=id)
                self.assertEqual(bench.fetched("download"), bench.unit.surveys[-1])

    def test_values_are_recorded_under_their_names(self):
        bench = self.bench()
        for air in 21.5, 22.5:
            bench.unit.values = [air, float("nan"), -1.5]
            self.assertEqual(bench.babuc("values", "--file", bench.log, "--channel", "Air(C)")["values"], [air, None, -1.5])
        first = bench.cli("data", "info", bench.log)["channels"][0]
        self.assertEqual([first[key] for key in ("name", "count", "mean")], ["Air(C)", 2, 22])

    def test_surveys_and_their_headers(self):
        for (survey, index), empty_last in itertools.product([("0", 0), ("1", 1), ("last", 2)], (False, True)):
            with self.subTest(survey=survey, empty_last=empty_last):
                bench = self.bench(empty_last=empty_last)
                unit, headers = bench.unit, bench.folder / "headers"
                self.assertEqual(bench.fetched("download", "--survey", survey, "--headers", headers), unit.surveys[index])
                self.assertEqual(headers.read_bytes(), unit.headers[index] + unit.channels[index])

    def test_only_the_end_of_a_survey_is_fetched_from_a_time_that_the_unit_gave(self):
        bench, fetched = self.bench(), []
        unit = bench.unit
        for turn in range(4):
            unit.surveys[-1] += awkward(100, 20 + turn)
            unit.status = bytes([0x10, 0xFF, 0x10, turn]) + unit.status[4:]
            fetched.append(bench.babuc("download", "--new", "--out", bench.out)["fetched"])
            self.assertEqual(bench.out.read_bytes(), unit.surveys[-1])
        self.assertEqual(fetched, [3600, 3700, 200, 200])
        unit.places = {0: 0}
        self.assertEqual(bench.babuc("download", "--new", "--out", bench.out)["fetched"], 3900)

    def test_frames_of_nothing_but_delimiters_and_numbers_past_10ffh(self):
        for room, survey in (1010, b"\x10" * 3030), (1010, b"\x10\xff" * 1515), (1010, b""), (1, awkward(0x1102)):
            bench = self.bench(room=room)
            bench.unit.surveys = [survey]
            self.assertEqual(bench.fetched("download"), survey)

    def test_headers_and_statuses(self):
        bench = self.bench()
        for what, content in ("headers", b"".join(bench.unit.headers)), ("status", bench.unit.status), ("memory", bench.unit.memory_status):
            self.assertEqual(bench.fetched("save", what, *HURRY), content)

    def test_a_short_reply_that_is_not_marked_last(self):
        bench = self.bench()
        bench.unit.reply_in_frames = lambda name, data: bench.unit.reply(0, name, data)
        self.assertEqual(bench.babuc("values", *HURRY)["values"][:2], [21.5, -3.25])

    def test_a_search_of_three_seconds_is_waited_for(self):
        bench = self.bench()
        bench.unit.hears = lambda count, frame: time.sleep(3 * (count == 0)) or 1
        self.assertEqual(bench.fetched("download"), bench.unit.surveys[-1])
        self.assertEqual(bench.heard().count("tr_mem_rel"), 1)

    def test_refusals_are_reported(self):
        bench = self.bench()
        self.assertRegex(bench.refusal("download", "--survey", 9, "--out", bench.out), "Alert.*(42|2A)")
        bench.profile.write_text(bench.profile.read_text().replace("tr_mem_rel = 71", "tr_mem_rel = 99"))
        self.assertRegex(bench.refusal("download", "--out", bench.out), "tr_mem_rel.*NotAck")

    def test_a_refusal_that_the_profile_cannot_name_is_not_data(self):
        def check(case):
            refusal, data, *command = case
            with Bench(without=("alert", "not_ack")) as bench:
                unit = bench.unit
                unit.answer = lambda name, _: name == "ack" or unit.reply(0, refusal, data)
                bench.refusal(*command)

        status = "save", "status", "--out", "out.bin"
        self.each(check, [("alert", b"\x2a", *status), ("not_ack", b"", *status), ("not_ack", b"", "values")])

    def test_a_cancel_ends_the_transfer(self):
        bench = self.bench(room=50)
        bench.unit.hears = lambda count, frame: int(count < 3)
        process = bench.start_cli("babuc", "download", "--out", bench.out, *bench.link())
        wait_until(lambda: len(bench.heard()) > 3, "some frames")
        process.send_signal(signal.SIGINT)
        self.assertEqual((process.wait(10), bench.files()), (1, []))
        wait_until(lambda: bench.heard()[-1] == "end_trasm", "EndTrasm", 2)

    def test_bad_profiles_are_explained_and_nothing_is_sent(self):
        bench = self.bench()
        good = bench.profile.read_text()
        for old, new, hint in [
            ("ARC", "XMODEM", "crc"),
            ('crc = "CRC-16/ARC"', "", "crc"),
            ("alert = 225", "alert = 256", "alert"),
            ("alert = 225", "alert = -1", "alert"),
            ("alert = 225", "alert = 1.5", "alert"),
            ("alert = 225", "alert = 16", "alert"),
            ("alert = 225", "alret = 225", "alret"),
            ("tr_mem_rel = 71", "", "tr_mem_rel"),
            ("block = 1004", "block = 1005", "block"),
            ("size = 2500", "", "size"),
            ("[opcodes]", "[opcodes", "line 2"),
        ]:
            with self.subTest(old=old, new=new):
                bench.profile.write_text(good.replace(old, new))
                self.assertIn(hint, bench.refusal("download", "--out", bench.out).lower())
        bench.profile.unlink()
        self.assertIn("profile.toml", bench.refusal("values"))
        self.assertEqual(bench.unit.line, [])


class BadLine(Case):
    def test_any_one_fault_is_overcome(self):
        replies = {
            "lost": lambda wire: b"",
            "repeated": lambda wire: wire * 2,
            "cut short": lambda wire: wire[:-1],
            "headless": lambda wire: wire[1:],
            "damaged": lambda wire: flipped(wire, 30),
            "damaged outside the CRC": lambda wire: flipped(wire, 1),
            "after noise": lambda wire: awkward(40) + wire,
            "late": lambda wire: time.sleep(0.5) or wire,
        }
        requests = {"unheard": 0, "heard twice": 2}

        def check(case):
            fault, at = case
            with Bench() as bench:
                if fault in replies:
                    bench.unit.says = lambda count, wire: replies[fault](wire) if count == at else wire
                else:
                    bench.unit.hears = lambda count, frame: requests[fault] if count == at else 1
                bench.unit.last = 0, "last_frame", b"from an earlier job"
                self.assertEqual(bench.fetched("download", *HURRY), bench.unit.surveys[-1])

        self.each(check, itertools.product([*replies, *requests], (0, 1, 3)))

    def test_many_faults_give_the_survey_or_no_file(self):
        def check(seed):
            with Bench(room=300) as bench:
                pick = random.Random(seed).choice
                bench.unit.hears = lambda count, frame: pick([1] * 10 + [0, 2]) if count else 1
                bench.unit.says = lambda count, wire: pick([wire] * 10 + [b"", wire * 2, flipped(wire, pick(range(999)))]) if count else wire
                if bench.attempt("download", "--out", bench.out)[0]:
                    self.assertEqual(bench.out.read_bytes(), bench.unit.surveys[-1])
                else:
                    self.assertEqual(bench.files(), [])

        self.each(check, range(8))

    def test_lost_acknowledgements_do_not_shorten_the_values(self):
        bench = self.bench(room=48)
        bench.unit.values = list(range(20))
        bench.unit.hears = lambda count, frame: int(frame.name != "ack" or bench.heard().count("ack") > 2)
        if result := bench.attempt("values")[0]:
            self.assertEqual(result["values"], bench.unit.values)

    def test_a_repeated_survey_is_not_taken_for_its_headers(self):
        bench = self.bench()
        unit, headers = bench.unit, bench.folder / "headers"
        # The first answer is so late that the request is repeated, and both are answered.
        unit.says = lambda count, wire: time.sleep({0: 3.6, 1: 0.15}.get(count, 0)) or wire
        if bench.attempt("download", "--survey", 0, "--out", bench.out, "--headers", headers)[0]:
            self.assertTrue(headers.read_bytes() == unit.headers[0] + unit.channels[0], f"the survey: {headers.read_bytes() == unit.surveys[0]}")

    def test_other_units_and_an_echo_are_passed_over(self):
        bench = self.bench()
        unit = bench.unit
        unit.hears = lambda count, frame: unit.send(encode(unit.variant, frame)) or 1
        unit.says = lambda count, wire: encode(unit.variant, Frame(OTHER, unit.last[0], "last_frame", b"not ours")) + wire
        self.assertEqual(bench.fetched("download"), unit.surveys[-1])
        unit.says = lambda count, wire: encode(unit.variant, Frame(OTHER, *unit.last))
        self.assertIn(OTHER.hex().upper(), bench.refusal("values"))
        self.assertEqual(bench.fetched("download", "--reply-id", OTHER.hex()), unit.surveys[-1])

    def test_a_unit_that_falls_silent_leaves_the_old_file(self):
        bench = self.bench()
        bench.out.write_bytes(b"old")
        bench.unit.says = lambda count, wire: wire * (count < 1)
        self.assertIsNone(bench.attempt("save", "status", "--out", bench.out)[0])
        self.assertEqual((bench.files(), bench.out.read_bytes()), (["out.bin"], b"old"))


class Configuration(Case):
    def setUp(self):
        self.site = self.bench(room=306)
        self.unit, self.backup = self.site.unit, self.site.folder / "unit.cfg"
        self.site.babuc("config", "--backup", self.backup)
        self.saved, self.changed = bytes(self.unit.config), awkward(2500, 99)
        self.unit.config[:] = self.changed

    def restore(self, *options):
        return self.site.attempt("config", "--restore", self.backup, *options)

    def test_a_restore_comes_through_a_bad_line_and_keeps_what_was_there(self):
        self.assertTrue(self.backup.read_bytes().endswith(self.saved))
        self.unit.hears = lambda count, frame: {11: 0, 14: 2, 22: 0, 25: 2}.get(count, 1)
        self.unit.says = lambda count, wire: {12: b"", 21: b"", 27: flipped(wire, 9)}.get(count, wire)
        self.assertTrue(*self.restore("--yes"))
        self.assertEqual((self.unit.config, self.site.heard()[-1]), (self.saved, "tr_cfg_mem"))
        (before,) = self.site.folder.glob("unit-before-*")
        self.assertTrue(before.read_bytes().endswith(self.changed))

    def test_writes_that_are_not_kept_are_found(self):
        self.unit.writable = False
        result, message = self.restore("--yes")
        self.assertIsNone(result)
        self.assertIn("reads back", message)

    def test_nothing_is_written_unasked_or_from_a_doubtful_backup(self):
        self.assertIn("--yes", self.site.start_cli("babuc", "config", "--restore", self.backup, *self.site.link()).communicate()[1])
        whole = self.backup.read_bytes()
        for content in whole[:-1], flipped(whole, -5), self.saved, b"":
            self.backup.write_bytes(content)
            self.assertIsNone(self.restore("--yes")[0])
        self.backup.write_bytes(whole)
        self.unit.id = OTHER
        self.assertIsNone(self.restore("--yes")[0])
        self.assertNotIn("set_cfg_mem", self.site.heard())


class Inspect(Case):
    def test_each_kind_of_capture(self):
        bench = self.bench(variant="CRC-16/CMS")
        # Dumps shorten a run of equal lines to a star.
        bench.unit.surveys[-1] += bytes(100)
        bench.fetched("download", "--trace", "trace")
        raw = b"".join(bench.unit.line)
        (bench.folder / "raw").write_bytes(raw)
        dumps = {
            "spaced": raw.hex(" "),
            "unbroken": raw.hex().upper(),
            "prefixed": ", ".join(f"0x{byte:02X}" for byte in raw),
            "lines": "\r\n".join(f"{'RX' if place % 2 else 'TX'}: {wire.hex(' ')}" for place, wire in enumerate(bench.unit.line)),
            "od": bench.output("od", "-v", "-tx1", bench.folder / "raw"),
            "od with text": bench.output("od", "-v", "-Ax", "-tx1z", bench.folder / "raw"),
            "od in words": bench.output("od", "-x", bench.folder / "raw"),
            "hexdump": bench.output("hexdump", bench.folder / "raw"),
            "hexdump with text": bench.output("hexdump", "-C", bench.folder / "raw"),
            "od with stars": bench.output("od", "-Ax", "-tx1z", bench.folder / "raw"),
        }
        for name, text in dumps.items():
            (bench.folder / name).write_text(text)
        for name in "raw", "trace", *dumps:
            with self.subTest(name):
                found = bench.cli("babuc", "inspect", name)
                self.assertEqual((found["crc"], found["ids"], len(found["frames"])), ("CRC-16/CMS", ["0A10FF07"], len(bench.unit.line)))
                self.assertEqual(found["opcodes"], sorted(OPCODES[name] for name in ("ack", "last_frame", "tr_mem_rel")))

    def test_each_crc_is_found_and_starts_a_profile(self):
        site = self.enterContext(Site())
        for number, variant in enumerate(CRCS):
            frames = [encode(variant, Frame(OTHER, n, "tr_mem_rel", b"abcd" + awkward(50, n))) for n in range(3)]
            (site.folder / "raw").write_bytes(frames[0][20:] + frames[1] + frames[0].replace(b"abcd", b"abce") + frames[2] + frames[0][:20])
            found = site.cli("babuc", "inspect", "raw", "--out", f"{number}.toml")
            self.assertEqual((found["crc"], [frame["intact"] for frame in found["frames"]]), (variant, [True, False, True]))
            self.assertIn(variant, (site.folder / f"{number}.toml").read_text())

    def test_a_capture_without_frames_is_refused(self):
        site = self.enterContext(Site())
        for content in b"", b"hello\n", awkward(5000):
            (site.folder / "raw").write_bytes(content)
            process = site.start_cli("babuc", "inspect", "raw")
            self.assertIn("No Babuc frame", process.communicate()[1])
            self.assertEqual(process.returncode, 1)
