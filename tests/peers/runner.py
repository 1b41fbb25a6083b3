"""Runs the peer tests side by side, each in a process of its own: they spend most of their time waiting.

A test takes its folder, screen, pseudo-terminals and TCP ports from its own `Site`, so no two share one.
"""

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

# `--release` runs these files, and the gate runs every other one.
RELEASE_FILES = {"test_kills", "test_packages", "test_spreadsheet", "test_windows"}
# A test that takes longer has hung. Those of the release may have to build the packages first.
GATE_SECONDS, RELEASE_SECONDS = 600, 3600


def flattened(suite):
    for test in suite:
        yield from flattened(test) if isinstance(test, unittest.TestSuite) else [test]


def batches(release, patterns):
    """Lists of test names, one for each process. The tests of a class with a `setUpClass` stay together."""
    loader = unittest.TestLoader()
    tests = list(flattened(loader.discover(str(Path(__file__).parent))))
    if loader.errors:
        sys.exit("\n".join(loader.errors))
    files = {}
    for test in tests:
        case = type(test)
        if (case.__module__ in RELEASE_FILES) == release and any(pattern in test.id() for pattern in patterns):
            shares_set_up = case.setUpClass.__func__ is not unittest.TestCase.setUpClass.__func__
            files.setdefault(case.__module__, {}).setdefault(case if shares_set_up else test.id(), []).append(test.id())
    # The files take turns, so that the tests which draw a window do not all want the processor at once.
    turns = itertools.zip_longest(*(file.values() for file in files.values()))
    return [batch for turn in turns for batch in turn if batch]


def run_here(names):
    """Whether each of these tests ran and passed. One that is skipped has not."""
    result = unittest.TextTestRunner(verbosity=2).run(unittest.defaultTestLoader.loadTestsFromNames(names))
    return result.wasSuccessful() and result.testsRun == len(names) and not result.skipped and not result.expectedFailures


def run_apart(names, limit):
    """Whether the tests passed, their seconds, and what they printed."""
    began = time.monotonic()
    # A pipe would be held open by any process that a test leaves behind.
    with tempfile.TemporaryFile("w+", errors="replace") as printed:
        try:
            command = [sys.executable, __file__, "--here", *names]
            passed = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=printed, stderr=printed, timeout=limit).returncode == 0
        except subprocess.TimeoutExpired:
            passed = False
            print(f"\nStopped after {limit} s.", file=printed)
        printed.seek(0)
        return passed, time.monotonic() - began, printed.read()


def main():
    parser = argparse.ArgumentParser(prog="tests/peers/run", allow_abbrev=False)
    parser.add_argument("--release", action="store_true", help="the tests that need the packages, Wine or LibreOffice, instead of the others")
    parser.add_argument("-k", action="append", dest="patterns", metavar="TEXT", help="only tests with TEXT in their name")
    parser.add_argument("--jobs", type=int, metavar="N", help="how many at a time: three for each core, or one with --release")
    parser.add_argument("--here", nargs="+", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.here:
        return 0 if run_here(options.here) else 1

    waiting = batches(options.release, options.patterns or [""])
    if not waiting:
        return "No test matches. Those of the packages, Wine and LibreOffice need --release, and the others must not have it."
    # The release's tests share the package manager and target/dist.
    jobs = options.jobs or (1 if options.release else 3 * len(os.sched_getaffinity(0)))
    limit = RELEASE_SECONDS if options.release else GATE_SECONDS
    began, failed, pool = time.monotonic(), [], ThreadPoolExecutor(jobs)
    try:
        running = {pool.submit(run_apart, batch, limit): batch for batch in waiting}
        for ended in as_completed(running):
            (passed, seconds, printed), batch = ended.result(), running[ended]
            name = batch[0] if len(batch) == 1 else f"{batch[0].rpartition('.')[0]} ({len(batch)} tests)"
            print(f"{'ok' if passed else 'FAILED':6} {seconds:6.1f} s  {name}", flush=True)
            if not passed:
                failed.append(name)
                print(printed, flush=True)
    finally:
        # After Ctrl-C, no further test may begin.
        pool.shutdown(cancel_futures=True)
    print(f"\nRan {sum(map(len, waiting))} tests in {time.monotonic() - began:.0f} s, {jobs} at a time.")
    return "Failed:\n  " + "\n  ".join(failed) if failed else 0


if __name__ == "__main__":
    sys.exit(main())
