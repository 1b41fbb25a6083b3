"""The real campo-cli against pymodbus, libmodbus and instruments that misbehave: each value is the slave's, or is empty."""

import collections
import itertools
import math
import unittest

from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient

from harness import Site, wait_until
from modbus_instruments import POINTS, SAMPLES, SLAVE, Gateway, Line, Point, read_reply, span, start_libmodbus, start_pymodbus, words
from modbus_slave import COILS, IDENTITY, refusal, reply


def point_options(**points):
    return [word for name, place in points.items() for word in ("--point", f"{name}={place}")]


def registers(*addresses, slave=1):
    """Points that `reply` gives their own address for a value."""
    return {f"S{slave}R{address}": f"{slave}:holding:{address}:u16" for address in addresses}


def own_addresses(points):
    return {name: int(place.split(":")[2]) for name, place in points.items()}


def recorded(file):
    """The whole rows of a recording, each as {heading: text}, and how many headers it has."""
    lines = [line.split("\t") for line in file.read_bytes().decode().split("\r\n")[:-1]] if file.exists() else []
    headers = [line for line in lines if line[0] == "Data"]
    return [dict(zip(headers[0], line, strict=True)) for line in lines if line[0][:1].isdigit()], len(headers)


class Board:
    """A GMT HAC2 with every other input on, whose analogue input counts its own readings."""

    def __init__(self, address):
        self.address, self.readings = address, itertools.count(1)

    def __call__(self, request):
        if request[0] != self.address:
            return None
        held = collections.ChainMap(dict(enumerate([self.address, *IDENTITY[1:]])), dict.fromkeys(span(request), 0))
        if request[1] == 2:
            held = {0x800 + number: number % 2 for number in range(24)}
        elif 0x2800 in span(request):
            held[0x2800] = next(self.readings)
        return read_reply(request, held)


class Case(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())

    def link(self):
        return "--port", self.port, "--modbus", self.framing

    def modbus(self, *arguments, **points):
        return self.site.cli("modbus", *arguments, *self.link(), *point_options(**points))

    def add_station(self, *options, **points):
        self.site.cli("station", "add", "Meter", "--kind", "modbus", "--file", self.site.log, *self.link(), *options, *point_options(**points))


class OutsideSlave:
    """One slave of another maker's, in one framing."""

    def test_every_type_and_order_is_read_recorded_and_written(self):
        self.port = self.start(self.site, self.framing)
        self.add_station("--timeout", 10, **{point.name: point.place for point in POINTS})
        expected = {point.name: point.value for point in POINTS}
        with self.subTest("values"):
            read = self.site.cli("modbus", "values", "--station", "Meter")
            self.assertEqual((read["values"], read["unread"]), (expected, {}))
        with self.subTest("collect"):
            self.site.cli("collect", "Meter")
            (row,), _ = recorded(self.site.log)
            self.assertEqual({name: type(value)(row[name]) for name, value in expected.items()}, expected)
            self.assertEqual(row["Points-OK"], str(len(POINTS)))
        with self.subTest("write"):
            self.check_writes()

    def check_writes(self):
        """The values are five registers apart, so that a write that is too long shows."""
        orders = itertools.cycle(("dcba", "cdab", "badc", "abcd"))
        writes = [(kind, "abcd" if kind == "u16" else "badc" if kind == "i16" else next(orders), values[0]) for kind, values in SAMPLES.items()]
        writes += [("u64", "abcd", 2**64 - 1), ("u64", "cdab", 2**53 + 1)]
        points = [Point("holding", 1001 + 5 * number, *write) for number, write in enumerate(writes)]
        for point in *points, Point("coils", 6, "bit", "", 0), Point("coils", 7, "bit", "", 1):
            result = self.site.cli("modbus", "write", point.place, point.value, "--unlock", "--station", "Meter")
            self.assertEqual((result["written"], result["read_back"]), (point.value, point.value), point)
        with self.master() as master:
            held = master.read_holding_registers(1000, count=1 + 5 * len(points), device_id=SLAVE).registers
            self.assertEqual(held, [0, *(word for point in points for word in (point.words + [0] * 4)[:5])])
            self.assertEqual(master.read_coils(5, count=8, device_id=SLAVE).bits, [COILS[5], 0, 1, *COILS[8:13]])

    def master(self):
        if self.framing == "tcp":
            return ModbusTcpClient("127.0.0.1", port=int(self.port.rpartition(":")[2]), timeout=10)
        return ModbusSerialClient(self.port, framer=FramerType(self.framing), baudrate=9600, timeout=10)


class PymodbusRtu(OutsideSlave, Case):
    start, framing = staticmethod(start_pymodbus), "rtu"


class PymodbusAscii(OutsideSlave, Case):
    start, framing = staticmethod(start_pymodbus), "ascii"


class PymodbusTcp(OutsideSlave, Case):
    start, framing = staticmethod(start_pymodbus), "tcp"


class LibmodbusRtu(OutsideSlave, Case):
    start, framing = staticmethod(start_libmodbus), "rtu"


class LibmodbusTcp(OutsideSlave, Case):
    start, framing = staticmethod(start_libmodbus), "tcp"


class ScriptedLine(Case):
    framing = "rtu"
    # The slave has no registers 12 and 13.
    AROUND_A_HOLE = registers(10, 11, 14, 15)
    HELD = {address: address for address in (10, 11, 14, 15)}

    def plug(self, answer):
        self.line = self.enterContext(Line(rtu=answer))
        self.port = self.line.port

    def asked(self):
        return [(request[0], request[1], span(request)) for request in self.line.requests]

    def watch(self, rounds, points, timeout=5):
        return self.modbus("watch", "--period", 0, "--count", rounds, "--timeout", timeout, **points)

    def test_neighbours_are_read_in_one_request(self):
        self.plug(reply)
        points = {"C": "1:holding:14:u16", "A": "1:holding:10:u32", "B": "1:holding:12:u16", "Far": "1:holding:900:u16", "In": "1:input:11:u16", "Other": "2:holding:13:u16"}
        self.assertEqual(self.watch(3, points)["values"], {**own_addresses(points), "A": 10 << 16 | 11})
        self.assertCountEqual(self.asked(), 3 * [(1, 3, range(10, 15)), (1, 3, range(900, 901)), (1, 4, range(11, 12)), (2, 3, range(13, 14))])

    def check_hole(self, timeout, tries):
        result = self.watch(10, self.AROUND_A_HOLE, timeout)
        self.assertEqual((result["values"], result["unread"]), (own_addresses(self.AROUND_A_HOLE), {}))
        spans = [asked for _, _, asked in self.asked()]
        self.assertIn(sum(12 in asked for asked in spans), tries)
        self.assertCountEqual(spans[-8:], 4 * [range(10, 12), range(14, 16)])
        return result

    def test_a_request_refused_for_a_hole_is_split_and_stays_so(self):
        self.plug(lambda request: read_reply(request, self.HELD))
        self.assertEqual(self.check_hole(5, tries=[1])["whole_rounds"], 10)

    def test_a_request_ignored_for_a_hole_is_split_and_stays_so(self):
        self.plug(lambda request: None if 12 in span(request) else reply(request))
        self.check_hole(0.3, tries=range(1, 5))

    def test_a_single_reading_gets_round_an_ignored_hole(self):
        self.plug(lambda request: None if 12 in span(request) else reply(request))
        self.assertEqual(self.modbus("values", "--timeout", 0.3, **self.AROUND_A_HOLE)["values"], own_addresses(self.AROUND_A_HOLE))

    def test_a_refused_point_spoils_no_neighbour(self):
        self.plug(lambda request: read_reply(request, self.HELD))
        result = self.modbus("values", "--timeout", 5, **registers(*range(10, 13), 14, 15))
        self.assertEqual(result["values"], {**own_addresses(self.AROUND_A_HOLE), "S1R12": None})
        self.assertEqual(result["unread"], {"S1R12": "modbus-exception-address"})

    def test_a_dead_slave_spoils_no_other_and_is_seldom_waited_for(self):
        self.plug(lambda request: None if request[0] == 2 else reply(request))
        dead, alive = registers(10, 11, 500, 900, slave=2), registers(10, slave=1) | registers(20, slave=3)
        result = self.watch(40, dead | alive, 0.3)
        self.assertEqual(result["values"], dict.fromkeys(dead) | own_addresses(alive))
        self.assertEqual((result["unread"], result["whole_rounds"]), (dict.fromkeys(dead, "modbus-no-reply"), 0))
        asked = collections.Counter(slave for slave, _, _ in self.asked())
        self.assertGreaterEqual(min(asked[1], asked[3]), 40)
        self.assertLess(asked[2], 20)

    def test_a_reading_of_no_point_at_all_fails(self):
        self.plug(lambda request: None)
        self.assertEqual(self.site.refusal("modbus", "values", *self.link(), "--timeout", 0.1, *point_options(**registers(1)))["code"], "modbus-no-reply")

    def test_a_counter_that_moves_between_requests_is_never_torn(self):
        """Every register holds the number of the request, so a whole value is one word four times over."""
        for longest, end in (125, 280), (7, 32), (3, 12):
            points = {f"N{address}": f"1:input:{address}:u64" for address in range(0, end, 4)}
            with self.subTest(longest=longest):
                numbers = itertools.count(1)
                self.plug(lambda request: refusal(request, 3) if len(span(request)) > longest else read_reply(request, dict.fromkeys(span(request), next(numbers))))
                values = self.modbus("values", "--timeout", 5, Short="1:holding:0:u16", **points)["values"]
                if longest < 4:
                    self.assertEqual({values[name] for name in points}, {None})
                else:
                    self.assertEqual({len(set(words("u64", values[name]))) for name in points}, {1})
                    self.assertGreater(len({values[name] for name in points}), 2)

    def test_what_is_no_number_is_empty(self):
        held = words("f32", math.nan) + words("f64", math.nan) + words("f32", math.inf) + words("f32", 1.5)
        self.plug(lambda request: read_reply(request, dict(enumerate(held))))
        self.add_station(Single="1:input:0:f32", Double="1:input:2:f64", Endless="1:input:6:f32", Sound="1:input:8:f32")
        result, empty = self.site.cli("modbus", "values", "--station", "Meter"), ("Single", "Double", "Endless")
        self.assertEqual((result["values"], result["unread"]), ({**dict.fromkeys(empty), "Sound": 1.5}, dict.fromkeys(empty, "point-not-a-number")))
        self.site.cli("collect", "Meter")
        (row,), _ = recorded(self.site.log)
        self.assertEqual([row[name] for name in (*empty, "Sound", "Points-OK")], ["", "", "", "1.5", "1"])

    def test_a_locked_write_sends_nothing(self):
        self.plug(reply)
        self.add_station(Set="1:holding:5:u16", Relay="1:coils:0:bit")
        for write in ("Set", 5, "--station", "Meter"), ("Relay", 1, "--station", "Meter"), ("1:holding:5:u16", 5, *self.link()):
            self.assertEqual(self.site.refusal("modbus", "write", *write, "--yes", status=2)["code"], "writes-locked")
        # The line keeps its order, so anything that was sent has come before this read.
        self.modbus("values", "--timeout", 5, **registers(900))
        self.assertEqual(self.asked(), [(1, 3, range(900, 901))])
        self.site.cli("modbus", "write", "Set", 5, "--station", "Meter", "--unlock", "--timeout", 5)
        self.assertEqual([request for request in self.line.requests if request[1] > 4], [bytes.fromhex("01 06 0005 0005")])
        self.site.refusal("modbus", "write", "Set", 5, "--station", "Meter", status=2)

    def test_exploring_shows_a_value_under_its_own_type_and_order(self):
        self.plug(lambda request: request[:2] == b"\5\4" and read_reply(request, dict(enumerate(words("f32", -230.17, "cdab") + words("u64", 2**53 + 1, "badc"), 10))))
        found = self.modbus("explore", 30011, 6, "--slave", 5)["registers"]
        self.assertEqual([register["address"] for register in found], list(range(10, 16)))
        self.assertEqual((found[0]["values"]["f32:cdab"], found[2]["values"]["u64:badc"]), (-230.17, 2**53 + 1))

    def test_a_write_that_the_slave_does_not_keep_fails(self):
        self.plug(reply)
        self.assertEqual(self.site.refusal("modbus", "write", "1:holding:5:u32", 77, "--unlock", *self.link())["code"], "modbus-not-kept")

    def test_a_scan_finds_the_slaves_of_both_framings_and_writes_nothing(self):
        meters = {3: reply, 5: lambda request: refusal(request, 2)}
        line = self.enterContext(Line(ascii=Board(2), rtu=lambda request: request[0] in meters and meters[request[0]](request)))
        found = self.site.cli("modbus", "scan", "--both", "--first", 2, "--last", 5, "--port", line.port, "--timeout", 0.3)["slaves"]
        self.assertEqual([(slave["address"], slave["modbus"]) for slave in found], [(2, "ascii"), (3, "rtu"), (5, "rtu")])
        self.assertEqual({request[0] for request in line.requests}, {2, 3, 4, 5})
        self.assertLessEqual(max(request[1] for request in line.requests), 4)


class ScriptedGateway(Case):
    framing = "tcp"
    # Their replies differ only in the value and the transaction.
    APART = registers(100, 500, 900)

    def plug(self, answer, **options):
        self.gateway = self.enterContext(Gateway(answer, **options))
        self.port = self.gateway.port

    def test_units_0_and_255_are_read(self):
        self.plug(lambda number, request: [(number, read_reply(request, {7: 1000 + request[0]}))])
        self.assertEqual(self.modbus("values", Low="0:input:7:u16", High="255:input:7:u16")["values"], {"Low": 1000, "High": 1255})

    def test_a_late_reply_is_not_taken_for_a_later_request_s(self):
        """The first request is answered only when the second has come, just ahead of that one, and with a stale value."""
        owed = []

        def answer(number, request):
            owed.append((number, read_reply(request, dict.fromkeys(span(request), 666))))
            return [] if len(owed) == 1 else owed[:1] * (len(owed) == 2) + [(number, reply(request))]

        self.plug(answer)
        values = self.modbus("values", "--timeout", 0.5, **self.APART)["values"]
        self.assertIn(values.pop("S1R100"), (100, None))
        self.assertEqual(values, {"S1R500": 500, "S1R900": 900})

    def test_a_reply_to_another_transaction_gives_no_value(self):
        def answer(number, request):
            stray = number ^ 0x4000, read_reply(request, dict.fromkeys(span(request), 666))
            return [stray] if 500 in span(request) else [stray, (number, reply(request))]

        self.plug(answer)
        result = self.modbus("values", "--timeout", 0.3, **self.APART)
        self.assertEqual((result["values"], list(result["unread"])), ({"S1R100": 100, "S1R500": None, "S1R900": 900}, ["S1R500"]))

    def test_a_server_that_closes_after_every_reply_is_read_whole(self):
        self.plug(lambda number, request: [(number, reply(request))], closes=True)
        result = self.modbus("watch", "--period", 0, "--count", 2, **self.APART)
        self.assertEqual((result["whole_rounds"], result["values"]), (2, own_addresses(self.APART)))
        self.assertGreaterEqual(self.gateway.connections, 6)

    def test_a_server_that_hangs_up_on_one_unit_still_gives_the_others(self):
        def answer(number, request):
            if request[0] == 1:
                self.gateway.hang_up()
                return []
            return [(number, reply(request))]

        self.plug(answer)
        result = self.modbus("values", **registers(7), **registers(7, slave=2))
        self.assertEqual(result["values"], {"S1R7": None, "S2R7": 7})

    def test_a_gateway_s_exceptions_are_explained_and_spoil_no_other_unit(self):
        self.plug(lambda number, request: [(number, reply(request) if request[0] == 1 else refusal(request, request[0]))])
        result = self.modbus("values", **registers(7, slave=10), **registers(7, slave=11), **registers(7))
        self.assertEqual((result["values"], set(result["unread"])), ({"S10R7": None, "S11R7": None, "S1R7": 7}, {"S10R7", "S11R7"}))
        warnings = " ".join(result["warnings"])
        self.assertIn("the gateway has no route to slave 10 (exception 10)", warnings)
        self.assertIn("the gateway asked slave 11, and had no answer (exception 11)", warnings)

    def test_gmt_boards_are_found_and_read_through_a_gateway(self):
        boards = {address: Board(address) for address in (2, 4)}
        self.plug(lambda number, request: [(number, boards[request[0]](request) if request[0] in boards else refusal(request, 11))])
        found = self.site.cli("gmt", "scan", "--first", 1, "--last", 5, *self.link())["slaves"]
        self.assertEqual([(slave["address"], slave["model"]) for slave in found], [(2, "GMT HAC2"), (4, "GMT HAC2")])
        slaves = self.site.cli("gmt", "watch", "--slave", "2,3,4", "--count", 2, "--period", 0.1, *self.link())["slaves"]
        self.assertEqual([slave["answering"] for slave in slaves], [True, False, True])
        for slave in slaves[::2]:
            self.assertEqual([slave["values"][f"IN{number}"] for number in range(1, 25)], [0, 1] * 12)
            self.assertEqual(slave["values"]["AD1"], next(boards[slave["address"]].readings) - 1)


class SharedBus(Case):
    framing = "rtu"
    # A double cannot hold the odd numbers from here on.
    FIRST_COUNT = 2**63 + 1

    def meter(self, request):
        if not self.meter_alive:
            self.missed += 1
        elif request[0] == 1:
            return read_reply(request, dict(enumerate(words("u64", next(self.counts)) + words("f32", 230.5))))

    def check(self, network):
        self.meter_alive, self.missed, self.counts = True, 0, itertools.count(self.FIRST_COUNT, 2)
        line = self.enterContext(Line(network, turnaround=0.01, ascii=Board(128), rtu=self.meter))
        self.port, board_file = line.port, self.site.folder / "board.dat"
        self.site.cli("station", "add", "Board", "--kind", "gmt", "--port", self.port, "--file", board_file, "--record", "1s")
        self.add_station(Energy="1:input:0:u64", Volt="1:input:4:f32")
        self.site.cli("station", "set", "Meter", "--record", "1s")
        service = self.site.serve()

        def column(file, heading):
            return [row[heading] for row in recorded(file)[0] if row[heading]]

        def await_more(board, meter):
            sizes = lambda: (len(column(board_file, "S128 AD1")), len(column(self.site.log, "Energy")))
            before = sizes()
            wait_until(lambda: all(now >= then + more for now, then, more in zip(sizes(), before, (board, meter))), "more rows with values")

        # The second wait shows that neither station has the line to itself once both have started.
        for _ in range(2):
            await_more(board=2, meter=2)
        self.meter_alive = False
        wait_until(lambda: self.missed, "a request to the dead meter")
        await_more(board=2, meter=0)
        before = column(self.site.log, "Energy")
        await_more(board=3, meter=0)
        self.assertEqual(column(self.site.log, "Energy"), before)
        self.meter_alive = True
        await_more(board=1, meter=1)
        service.terminate()
        self.assertEqual(service.wait(30), 0)

        (rows, headers), counts = recorded(self.site.log), list(map(int, column(self.site.log, "Energy")))
        self.assertEqual((headers, recorded(board_file)[1]), (1, 1))
        self.assertLessEqual({(bool(row["Energy"]), row["Volt"], row["Points-OK"]) for row in rows}, {(True, "230.5", "2"), (False, "", "0")})
        self.assertEqual(counts, sorted(set(counts) & set(range(self.FIRST_COUNT, next(self.counts), 2))))
        self.assertEqual((line.collisions, line.turned_away), (0, 0))

    def test_a_board_and_a_meter_are_recorded_together_on_a_serial_port(self):
        self.check(network=False)

    def test_a_board_and_a_meter_are_recorded_together_on_a_server_for_one_client(self):
        self.check(network=True)
