"""How long whole reports take: `python -m tests.benchmarks.assess_speed [PART ...]`.

Each is a real `catchbook assess`, start-up included. The baseline is the same command with no
status to find (`--route none`), which only starts, reads and writes a report.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import pandas as pd

from tests.assessment.simulated_fishery import Fishery, by_year, random_fishery, simulate, write

# Eight years of three gears: among the largest of the simulated fisheries.
LARGE_SEED = next(
    x for x in range(99) if (random_fishery(x).years, len(random_fishery(x).gears)) == (8, 3)
)


def timed(folder, *arguments):
    command = [
        sys.executable,
        "-m",
        "server",
        "assess",
        *map(str, arguments),
        "--out",
        folder / "out",
    ]
    start, environment = time.perf_counter(), {**os.environ, "CATCHBOOK_HOME": str(folder)}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    _, status, usage = os.wait4(subprocess.Popen(command, env=environment, **quiet).pid, 0)
    assert status == 0
    seconds = time.perf_counter() - start
    return {
        "seconds": seconds,
        "CPU": usage.ru_utime + usage.ru_stime,
        "MB": usage.ru_maxrss / 1024,
    }


def years(folder):
    fishery = replace(Fishery(), pressure=(0.5,) * 16 + (1.5,) * 17)
    lengths = by_year(simulate(fishery)).lengths
    table = pd.DataFrame(lengths.counts, pd.Index(lengths.midpoints, name="length"), lengths.years)
    table.to_csv(folder / "years.csv")
    given = (folder / "years.csv", "--linf", 40, "--k", 0.8, "--natural-mortality", 1.3)
    given += ("--maturity-length", 22)
    yield "32 years, baseline", timed(folder, *given, "--route", "none")
    for run in range(3):
        yield f"32 years, run {run + 1}", timed(folder, *given)


def integrated(folder):
    fishery = random_fishery(LARGE_SEED)
    lengths, landings = write(simulate(fishery, LARGE_SEED), folder)
    given = (lengths, "--landings", landings, "--natural-mortality", fishery.m_guess)
    given += ("--maturity-length", fishery.maturity_length, "--price", 100)
    yield "integrated, baseline", timed(folder, *given, "--route", "none")
    yield "integrated, the first time", timed(folder, *given)
    for run in range(3):
        yield f"integrated, warm run {run + 1}", timed(folder, *given)


def main():
    parts = {"years": years, "integrated": integrated}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}")
    for name in parser.parse_args().parts or parts:
        with tempfile.TemporaryDirectory() as folder:
            print(pd.DataFrame(dict(parts[name](Path(folder)))).T.round(1).to_string(), flush=True)


if __name__ == "__main__":
    main()
