"""How long whole reports take: `python -m tests.benchmarks.assess_speed [PART ...]`.

Each is a real `catchbook assess`, start-up included. The baseline is the same command with no
status to find (`--route none`), which only starts, reads and writes a report. `--beside COMMIT`
times the integrated route at an earlier commit too, by turns. `shapes` gives the peak memory of one
process that assesses many stocks, each of another shape.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from assessment.report import build_report
from assessment.status import Settings, assess_stock
from tests.assessment.integrated import long_history
from tests.assessment.simulated_fishery import Fishery, by_year, random_fishery, simulate, write
from tests.benchmarks.against_release import check_out
from tests.processes import ROOT

# Eight years of three gears: among the largest of the simulated fisheries.
LARGE_SEED = next(
    x for x in range(99) if (random_fishery(x).years, len(random_fishery(x).gears)) == (8, 3)
)


def timed(folder, *arguments, tree=ROOT):
    command = [
        sys.executable,
        "-m",
        "server",
        "assess",
        *map(str, arguments),
        "--out",
        folder / "out",
    ]
    environment = {**os.environ, "CATCHBOOK_HOME": str(folder), "PYTHONPATH": str(tree)}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    start = time.perf_counter()
    process = subprocess.Popen(command, env=environment, cwd=tree, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    seconds = time.perf_counter() - start
    return {
        "seconds": seconds,
        "CPU": usage.ru_utime + usage.ru_stime,
        "MB": usage.ru_maxrss / 1024,
    }


def years(folder, earlier):
    fishery = replace(Fishery(), pressure=(0.5,) * 16 + (1.5,) * 17)
    lengths = by_year(simulate(fishery)).lengths
    table = pd.DataFrame(lengths.counts, pd.Index(lengths.midpoints, name="length"), lengths.years)
    table.to_csv(folder / "years.csv")
    given = (folder / "years.csv", "--linf", 40, "--k", 0.8, "--natural-mortality", 1.3)
    given += ("--maturity-length", 22)
    yield "32 years, baseline", timed(folder, *given, "--route", "none")
    for run in range(3):
        yield f"32 years, run {run + 1}", timed(folder, *given)


def integrated(folder, earlier):
    fishery = random_fishery(LARGE_SEED)
    lengths, landings = write(simulate(fishery, LARGE_SEED), folder)
    given = (lengths, "--landings", landings, "--natural-mortality", fishery.m_guess)
    given += ("--maturity-length", fishery.maturity_length, "--price", 100)
    yield "integrated, baseline", timed(folder, *given, "--route", "none")
    yield "integrated, the first time", timed(folder, *given)
    if earlier:
        yield "earlier commit, the first time", timed(folder, *given, tree=earlier)
    for run in range(3):
        yield f"integrated, warm run {run + 1}", timed(folder, *given)
        if earlier:
            yield f"earlier commit, warm run {run + 1}", timed(folder, *given, tree=earlier)


def century(folder, earlier):
    """A hundred years of catch, with yearly lengths in the last forty."""
    fishery = replace(long_history.FISHERY, pressure=tuple(np.linspace(0.01, 1.2, 101)))
    survey = by_year(simulate(fishery))
    lengths = survey.lengths.select(np.arange(60, 100))
    table = pd.DataFrame(
        lengths.counts, pd.Index(lengths.midpoints, name="length"), lengths.years - 100
    )
    table.to_csv(folder / "lengths.csv")
    landings = survey.landings[["year", "landings_kg"]].assign(year=lambda rows: rows["year"] - 100)
    landings.to_csv(folder / "landings.csv", index=False)
    given = (folder / "lengths.csv", "--landings", folder / "landings.csv", "--linf", fishery.linf)
    given += ("--k", fishery.k, "--natural-mortality", fishery.m)
    given += ("--maturity-length", fishery.maturity_length)
    yield "a century, the first time", timed(folder, *given)
    for run in range(3):
        yield f"a century, warm run {run + 1}", timed(folder, *given)


def shapes(folder, earlier, stocks=135):
    os.environ["CATCHBOOK_HOME"] = str(folder)
    for seed in range(stocks):
        fishery = random_fishery(seed)
        survey = simulate(fishery, seed)
        given = Settings(natural_mortality=fishery.m_guess, maturity_length=fishery.maturity_length)
        # As in a worker, which stores the report and leaves its PDF until someone asks for it.
        build_report(assess_stock(survey.lengths, given, landings=survey.landings))
        if (seed + 1) % 15 == 0:
            megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"{seed + 1} stocks: {megabytes:.0f} MB", file=sys.stderr)
            yield f"{seed + 1} stocks", {"MB": megabytes}


def main():
    parts = {"years": years, "integrated": integrated, "century": century, "shapes": shapes}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}")
    parser.add_argument("--beside", metavar="COMMIT")
    given = parser.parse_args()
    for name in given.parts or parts:
        with tempfile.TemporaryDirectory() as folder:
            earlier = given.beside and check_out(given.beside, Path(folder, "earlier"), ())
            table = pd.DataFrame(dict(parts[name](Path(folder), earlier)))
            print(table.T.round(1).to_string(), flush=True)


if __name__ == "__main__":
    main()
