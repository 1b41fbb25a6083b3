"""Polling eight GMT boards beside pymodbus, and with one of them absent. Real time, over pseudo-terminals.

An argument names another build than the release one.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient

from harness import Site
from modbus_slave import messages

PROFILE = sys.argv[1] if sys.argv[1:] else "release"
BAUD, SLAVES = 9600, range(1, 9)


def bus(site, present):
    return site.start_simulator("gmt", "--baud", BAUD, "--board", ",".join(f"{slave}=HAC2" for slave in present))


def watch(seconds, present=SLAVES):
    """Each slave's readings, and the traffic."""
    with Site(PROFILE) as site:
        options = "--period", 0.1, "--duration", seconds, "--slave", ",".join(map(str, SLAVES)), "--trace", "trace"
        slaves = site.cli("gmt", "watch", "--port", bus(site, present), *options)["slaves"]
        assert [slave["address"] for slave in slaves if slave["answering"]] == list(present)
        assert not any(slave["bad_replies"] or slave["exceptions"] for slave in slaves)
        return {slave["address"]: slave["readings"] for slave in slaves}, site.trace()


def side(trace, way):
    return b"".join(data for _, went, data in trace if went == way)


def figures(name, requests, characters, seconds):
    return f"{name}: {requests} requests, {requests / seconds:.1f} a second, line busy {characters * 10 / BAUD / seconds:.1%}"


def beside_pymodbus():
    trace = watch(30)[1]
    sent, received = side(trace, ">"), side(trace, "<")
    requests, characters, repeated = messages(sent), len(sent) + len(received), []
    assert len(messages(received)) == len(requests)

    def note(sending, packet):
        repeated.append(packet if sending else b"")
        return packet

    with Site(PROFILE) as site, ModbusSerialClient(bus(site, SLAVES), framer=FramerType.ASCII, baudrate=BAUD, retries=0, trace_packet=note) as client:
        reads = {1: client.read_coils, 2: client.read_discrete_inputs, 3: client.read_holding_registers, 4: client.read_input_registers}
        start = time.time()
        for request in requests:
            assert not reads[request[1]](int.from_bytes(request[2:4]), count=int.from_bytes(request[4:6]), device_id=request[0]).isError()
        elapsed = time.time() - start
    assert b"".join(repeated) == sent
    return "\n".join(figures(name, len(requests), characters, seconds) for name, seconds in (("Campo", trace[-1][0] - trace[0][0]), ("pymodbus", elapsed)))


# Every run mostly sleeps, so they go side by side.
with ThreadPoolExecutor(3) as pool:
    others = [slave for slave in SLAVES if slave != 4]
    rates, runs = pool.submit(beside_pymodbus), [pool.submit(watch, 60, present) for present in (SLAVES, others)]
    full, short = (sum(run.result()[0][slave] for slave in others) for run in runs)
    print(rates.result())
    print(f"readings of seven boards in 60 s: {full} with the eighth present, {short} with it absent ({short / full:.1%})")
