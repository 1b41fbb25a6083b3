"""The last week of a five-year card beside DLG's method, the reads that find a date on 200 MB, and an import of that.

Real time, over pseudo-terminals: about ten minutes, mostly asleep. DLG can only take the whole card, so its time is
scaled from its rate on 30 kB in the same run.
"""

import datetime
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from download import campo, dlg_method, rate
from harness import Site, card

NOW = datetime.datetime.now()
WEEK_AGO = (NOW - datetime.timedelta(days=7)).replace(microsecond=0)
HEADER = card(0)
ROUND_TRIP = 0.7


def days_of(days_ago, minutes, shown=lambda ago: ago):
    """Rows of 63 bytes for each of these days. `shown` gives the day that the logger's clock shows."""
    times = [f"\t{minute // 60:02}:{minute % 60:02}:00\t{15 + minute % 97 / 10:.1f}\t65.1\t1020\t500\t0.00\t0.00\t0.00\t0\t1.12" for minute in range(0, 1440, minutes)]
    today = (NOW.hour * 60 + NOW.minute) // minutes + 1
    start = lambda ago: (NOW - datetime.timedelta(days=shown(ago))).strftime("\r\n%d/%m/%Y")
    return HEADER + b"".join(start(ago).join(["", *(times if ago else times[:today])]).encode() for ago in days_ago)


def last_week(content, *options):
    with Site("release") as site:
        port = site.simulate(content, "--baud", 9600, "--read-time", 0.03, "--round-trip", ROUND_TRIP)
        start = time.monotonic()
        result = campo(site, port, "--since", WEEK_AGO.isoformat(), *options)
        elapsed = time.monotonic() - start
        assert result["rows"] == 7 * 144 and content.endswith(site.saved()[len(HEADER) :])
        return elapsed, site.cli("dlg", "status", "--port", port)["alarms"]


def search(name, content):
    with Site("release") as site:
        port = site.simulate(content, "--read-time", 0)
        result = campo(site, port, "--since", WEEK_AGO.isoformat(), "--trace", "trace")
        reads = sum(way == ">" and data[1:2] in b"Rr" for _, way, data in site.trace()) - result["bytes"] // 100
        alarms = site.cli("dlg", "status", "--port", port)["alarms"]
        print(f"{len(content) / 1e6:.0f} MB, {name}: {reads} reads besides those of the {result['rows']} rows, alarms {alarms}")
        if name == "never off":
            command = ["/usr/bin/time", "-f", "%e s, peak %M KiB", site.programs / "campo-cli", "dlg", "import", "card", "--file", site.log]
            figures = site.start(*command, stdout=subprocess.PIPE, stderr=subprocess.PIPE).communicate()[1].strip()
            assert site.saved() == content
            print(f"importing the rest: {figures}")
        assert reads <= 100


five_years = days_of(range(1826, -1, -1), 10)
with ThreadPoolExecutor(3) as pool:
    baseline, plain, fast = pool.submit(rate, dlg_method, ROUND_TRIP), pool.submit(last_week, five_years), pool.submit(last_week, five_years, "--fast")
    whole = len(five_years) / baseline.result()
    print(f"DLG's method: {baseline.result():.1f} B/s, so {whole / 3600:.1f} h for {len(five_years) / 1e6:.1f} MB")
    for name, run in ("Campo", plain), ("in fast mode", fast):
        seconds, alarms = run.result()
        print(f"{name}: {seconds:.0f} s for the last 7 days, ratio {whole / seconds:.0f}, alarms {alarms}")

every_day = range(2250, -1, -1)
reset = (NOW - datetime.datetime(2000, 7, 1)).days
search("never off", days_of(every_day, 1))
search("off for five months last year", days_of([ago for ago in range(2400, -1, -1) if not 200 <= ago < 350], 1))
search("off for five months until three days ago", days_of([ago for ago in range(2400, -1, -1) if not 3 <= ago < 153], 1))
search("clock reset for five months", days_of(every_day, 1, lambda ago: ago + reset if 20 <= ago < 170 else ago))
search("clock reset five months ago, and still wrong", days_of(every_day, 1, lambda ago: ago + reset if ago < 150 else ago))
