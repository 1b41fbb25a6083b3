"""The long log that benchmarks read, and timing a whole process."""

import datetime
import random
import statistics
import subprocess
import time

NAMES = ["Temp(C)", "U.(%)", "P(mbar)", "Pos(mm)", "Suolo(C)", "Luce", "CO2", "Vento", "PORTA", "V.ARIA", "ACQUA", "IN4", "OUT1", "OUT2", "OUT3"]
START = datetime.datetime(2015, 1, 1)


def write_log(path, rows, step=10):
    """Values of varying width, a row every `step` seconds, and one spike, whose time is returned."""
    per_day = 86_400 // step
    chance = random.Random(1)
    scales = [(-5, 35, 1), (20, 99, 1), (980, 1040, 0), (0, 600, 0), (5, 25, 1), (0, 200, 0), (300, 900, 0), (0, 9, 1), (0, 1, 0), (0, 3, 2), (0, 15, 1)] + [(0, 1, 0)] * 4
    tails = ["".join(f"\t{chance.uniform(low, high):.{decimals}f}" for low, high, decimals in scales) for _ in range(100_003)]
    clocks = [(START + datetime.timedelta(seconds=step * row)).strftime("\t%H:%M:%S") for row in range(per_day)]
    spike = rows * 5 // 8
    with path.open("w", newline="") as log:
        log.write("\r\n\r\nSerra 01\r\nData\tOra\t" + "\t".join(NAMES))
        for first in range(0, rows, per_day):
            date = (START + datetime.timedelta(seconds=step * first)).strftime("\r\n%d/%m/%Y")
            day = chance.choices(tails, k=min(per_day, rows - first))
            if first <= spike < first + per_day:
                day[spike - first] = "\t999.0\t" + day[spike - first].split("\t", 2)[2]
            log.write("".join(date + clock + tail for clock, tail in zip(clocks, day)))
    return (START + datetime.timedelta(seconds=step * spike)).isoformat()


def measure(site, *command):
    """Seconds, peak MiB and output."""
    start = time.perf_counter()
    process = site.start("/usr/bin/time", "-f", "%M", *command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    out, errors = process.communicate()
    assert process.returncode == 0, errors
    return time.perf_counter() - start, int(errors.split()[-1]) / 1024, out


def summary(runs):
    return statistics.median(run[0] for run in runs), max(run[1] for run in runs)
