"""How close the integrated route comes to the truth: `python -m tests.benchmarks.integrated SET`.

The sets `reference` and `ss3` need CATCHBOOK_REFERENCE. The others are simulated here.
"""

import argparse
import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from tests.assessment.integrated import scoring
from tests.assessment.simulated_fishery import by_year, random_fishery, simulate
from tests.benchmarks.broken_fisheries import FAULTS, broken

# The model was developed on fisheries with seeds below this.
FIRST_SEED = 1000


def marked(name, outcome, truth):
    marks, fit = scoring.score(outcome, truth), outcome.parts.get("integrated")
    cautions = [check.name for check in fit.checks if check.passed is False] if fit else []
    figures = f"true {truth['spr']:.2f}, error {marks['spr']:+.2f}, width {marks['width']:.2f}"
    print(f"{name}: {outcome.method}, {figures}", *cautions, file=sys.stderr, flush=True)
    return marks


def reference(seeds):
    folder = Path(os.environ["CATCHBOOK_REFERENCE"])
    for number in range(1, 41):
        lengths, landings, truth = scoring.reference_fishery(folder, number)
        yield marked(number, scoring.assessed(lengths, landings, truth, weight_a=0.01), truth)


def with_fault(fault, seeds):
    for seed in seeds:
        fishery = broken(random_fishery(seed), fault, seed)
        survey = simulate(fishery, seed)
        truth = scoring.truth_of(fishery, survey)
        yield marked(seed, scoring.assessed(survey.lengths, survey.landings, truth), truth)


def yearly(seeds, without=()):
    """Yearly totals, with growth borrowed from a study that is a little off."""
    for seed in seeds:
        fishery, rng = random_fishery(seed), np.random.default_rng(seed)
        survey = by_year(simulate(fishery, seed))
        landings = survey.landings.drop(columns=[*without])
        truth = scoring.truth_of(fishery, survey)
        growth = {
            "linf": fishery.linf * rng.lognormal(0, 0.05),
            "k": fishery.k * rng.lognormal(0, 0.15),
        }
        yield marked(seed, scoring.assessed(survey.lengths, landings, truth, **growth), truth)


def with_less(seeds, kept):
    """The same fisheries as `nothing`, with only what is `kept` of their landings."""
    for seed in seeds:
        fishery = random_fishery(seed)
        survey = simulate(fishery, seed)
        truth = scoring.truth_of(fishery, survey)
        outcome = scoring.assessed(survey.lengths, kept(survey.landings), truth, bootstrap=40)
        yield marked(seed, outcome, truth)


def main():
    sets = {"reference": reference, "yearly": yearly}
    sets["yearly, no trips"] = lambda seeds: yearly(seeds, without=["trips"])
    sets["no trips"] = lambda seeds: with_less(seeds, lambda table: table.drop(columns="trips"))
    sets["lengths alone"] = lambda seeds: with_less(seeds, lambda table: None)
    sets |= {fault: lambda seeds, fault=fault: with_fault(fault, seeds) for fault in FAULTS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=f"any of ss3, {', '.join(sets)}")
    parser.add_argument("--fisheries", type=int, default=20, help="the size of a simulated set")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.fisheries)
    for name in given.sets or ["ss3", *sets]:
        if name == "ss3":
            errors = scoring.errors_against_ss3(Path(os.environ["CATCHBOOK_REFERENCE"]))
            summary = {"median year": errors.abs().median(), "last year": errors.iloc[-1]}
        else:
            summary = scoring.summarise(list(sets[name](seeds)))
        print(f"\n{name}\n{pd.Series(summary).to_string(float_format='{:.3g}'.format)}", flush=True)


if __name__ == "__main__":
    main()
