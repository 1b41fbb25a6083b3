"""What unattended collection costs as the fleet and the files grow. It fails if a target is missed.

Arguments name the parts to run. CAMPO_PROGRAMS names another build's folder.
"""

import datetime
import os
import resource
import statistics
import sys
import time

from harness import Site, card, wait_until

PROGRAMS = os.environ.get("CAMPO_PROGRAMS", "release")
DESCRIPTORS = 1024


def cost(site, *arguments):
    """Runs a command that must succeed, and returns its seconds of processor time."""
    def limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (DESCRIPTORS, DESCRIPTORS))

    with open(site.folder / "output", "w") as output:
        process = site.start_cli(*arguments, stdout=output, stderr=output, preexec_fn=limit)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, (site.folder / "output").read_text()[-500:]
    return usage.ru_utime + usage.ru_stime


def stations():
    """Each station is a simulated bus on a port of its own, with an export."""
    each = {}
    for count in 200, 2000:
        with Site(PROGRAMS) as site:
            entry = "[[station]]\nname = 'S{0}'\nkind = 'gmt'\nport = 'demo://{0}'\nfile = '{0}.dat'\nevery = '1h'\nexport = '{0}.csv'\n"
            (site.folder / "settings.toml").write_text("".join(map(entry.format, range(count))))
            for command in ("collect",), ("station", "list"):
                seconds = statistics.median(cost(site, *command) for _ in range(3))
                each[command, count] = seconds / count
                print(f"{' '.join(command)}, {count} stations: {seconds:.3f} s, {1000 * seconds / count:.3f} ms each", flush=True)
            assert all(len((site.folder / f"{number}.csv").read_text().splitlines()) == 4 for number in range(count))
    assert all(each[command, 2000] < 1.5 * each[command, 200] for command, _ in each), "not linear"


def lengthen(file, rows):
    """Puts so many older rows, a second apart, before the first row of a log that Campo has begun."""
    lines = file.read_bytes().split(b"\r\n")
    first = next(place for place, line in enumerate(lines) if line[2:3] == b"/")
    date, hour, values = lines[first].split(b"\t", 2)
    end = datetime.datetime.strptime(f"{date.decode()} {hour.decode()}", "%d/%m/%Y %H:%M:%S")
    older = ((end - datetime.timedelta(seconds=age)).strftime("%d/%m/%Y\t%H:%M:%S\t").encode() + values for age in range(rows, 0, -1))
    file.write_bytes(b"\r\n".join([*lines[:first], *older, *lines[first:]]))


def collect_one_row(site):
    """Returns the processor time and the time by the clock."""
    before, start = site.log.stat().st_size, time.monotonic()
    seconds = cost(site, "collect")
    elapsed = time.monotonic() - start
    assert site.cli("station", "history", "A")["history"][-1]["rows"] == 1 and site.log.stat().st_size > before
    return seconds, elapsed


def logger_runs(site, size):
    whole = card(size // 63 + 1)
    port = site.simulate(whole, "--listen", "127.0.0.1:0")
    site.cli("station", "add", "A", "--kind", "dlg", "--port", port, "--file", site.log)
    site.log.write_bytes(whole)
    while True:
        os.truncate(site.log, whole.rindex(b"\r\n"))
        yield collect_one_row(site)


def recorder_runs(site, size, *options):
    site.cli("station", "add", "A", *options, "--file", site.log)
    site.cli("collect")
    lengthen(site.log, size // (len(site.saved().rstrip().split(b"\r\n")[-1]) + 2))
    while True:
        time.sleep(1)
        yield collect_one_row(site)


def one_row():
    """The first collection after the file was lengthened behind Campo's back is left out."""
    def babuc(site, size):
        port = site.start_simulator("babuc", "--write-profile", "profile.toml")
        return recorder_runs(site, size, "--kind", "babuc", "--port", port, "--profile", "profile.toml", "--id", "00000001")

    kinds = {"dlg": logger_runs, "gmt": lambda site, size: recorder_runs(site, size, "--kind", "gmt", "--port", "demo://"), "babuc": babuc}
    for kind, runs in kinds.items():
        with Site(PROGRAMS) as one, Site(PROGRAMS) as other:
            pairs = zip(range(10), runs(one, 20_000), runs(other, 200_000_000))
            _, *sizes = zip(*list(pairs)[1:])
            small, large = ([1000 * statistics.median(figure) for figure in zip(*size)] for size in sizes)
            megabytes = other.log.stat().st_size / 1e6
        print(f"{kind}, 20 kB and {megabytes:.0f} MB: {small[0]:.1f} and {large[0]:.1f} ms of processor time, {small[1]:.0f} and {large[1]:.0f} ms in all", flush=True)
        assert megabytes > 190, "the large file is too small"
        assert all(big <= 2 * little for little, big in zip(small, large)), "the large file costs more than twice as much"


def recording():
    """The window records a bus each second, while its schedule exports the whole file as a workbook."""
    with Site(PROGRAMS) as site:
        site.cli("station", "add", "A", "--kind", "gmt", "--port", "demo://", "--file", site.log)
        site.cli("collect")
        lengthen(site.log, 600_000)
        (site.folder / "buses.toml").write_text("version = 1\n[station.A]\nwatched = [1]\nperiod = 0.5\nrecord-every = 1\n")
        site.cli("station", "set", "A", "--every", "1m", "--export", "a.xlsx")
        site.start_screen()
        _, window = site.start_window()
        old = site.log.stat().st_size
        site.press(window, "ctrl+d")
        wait_until(lambda: (site.folder / "campo.log").read_text().count("collection done") == 2, "the scheduled collection", 120)
        begun = datetime.datetime.now()
        wait_until((site.folder / "a.xlsx").exists, "the workbook", 300)
        ended = datetime.datetime.now()
        time.sleep(3)
        rows = [line for line in site.saved()[old:].decode("latin-1").splitlines() if line[2:3] == "/"]
        times = [datetime.datetime.strptime(row[:19], "%d/%m/%Y\t%H:%M:%S") for row in rows]
        steps = [(later - earlier).total_seconds() for earlier, later in zip(times, times[1:])]
        missed, doubled = sum(step - 1 for step in steps if step > 1), steps.count(0)
        print(f"the workbook took {(ended - begun).total_seconds():.1f} s; of {len(times)} rows {missed:.0f} were missed and {doubled} doubled")
        assert times[0] < begun and times[-1] > ended and set(steps) == {1}


for part in sys.argv[1:] or ("stations", "one_row", "recording"):
    globals()[part]()
