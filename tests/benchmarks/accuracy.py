"""How close `assess_stock` comes to known truth: `python -m tests.benchmarks.accuracy [SET ...]`.

The reference, borrowed and synLFQ sets need CATCHBOOK_REFERENCE. The others are simulated here.
"""

import argparse
import os
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from assessment._core.stats.draws import normal_scores
from assessment.readers import read_lengths
from assessment.status import Settings, assess_stock
from tests.assessment import simulated_fishery as fisheries
from tests.assessment.simulated_stock import random_stock, simulate, true_spr
from tests.assessment.status.scoring import SYN_LFQ, reference_cases, score, summarise

# The fit was developed on stocks with seeds below this.
FIRST_SEED = 1000

BROKEN = {
    "none": lambda stock: (stock, 1),
    "dome: half selected at L∞": lambda stock: (replace(stock, selection_at_linf=0.5), 1),
    "dome: a tenth at L∞": lambda stock: (replace(stock, selection_at_linf=0.1), 1),
    "F doubled as sampling began": lambda stock: (replace(stock, earlier_f=stock.f / 2), 1),
    "F halved as sampling began": lambda stock: (replace(stock, earlier_f=stock.f * 2), 1),
    "M given 30 % too high": lambda stock: (stock, 1.3),
    "M given 30 % too low": lambda stock: (stock, 0.7),
    "recruits all year": lambda stock: (
        replace(stock, pulses=tuple((i / 12, 1 / 12) for i in range(12)), year_class_sd=0),
        1,
    ),
}


def assessed(lengths, truth, m, bootstrap=200):
    settings = Settings(
        natural_mortality=m, maturity_length=truth["maturity_length"], bootstrap=bootstrap
    )
    start = time.process_time()
    outcome = assess_stock(lengths, settings)
    return score(outcome, truth) | {"seconds": time.process_time() - start}


def simulated(stock, seed, m_factor=1, bootstrap=200):
    names = ("linf", "k", "z", "maturity_length")
    truth = {name: getattr(stock, name) for name in names} | {"spr": true_spr(stock)}
    m = m_factor and stock.m * m_factor
    return assessed(simulate(stock, seed), truth, m, bootstrap)


def borrowing_errors(count):
    """Factors that put M as far off as a borrowed one is taken to be."""
    return np.exp(0.3 * np.random.default_rng(0).permutation(normal_scores(count)))


def reference(seeds):
    folder = Path(os.environ["CATCHBOOK_REFERENCE"])
    cases = list(reference_cases(folder))
    truth = pd.DataFrame(each for _, each in cases)
    peer = pd.read_csv(folder / "simulated-stocks" / "peer.csv")
    errors = {name: (peer[name] / truth[name] - 1).abs().median() for name in ("linf", "k", "z")}
    errors |= {"spr": (peer.spr - truth.spr).abs().median()}
    return {
        "Catchbook": summarise([assessed(lengths, each, each["m"]) for lengths, each in cases]),
        "TropFishR and LBSPR": {f"{name} error": error for name, error in errors.items()}
        | {"spr bias": (peer.spr - truth.spr).mean(), "seconds": peer.seconds.median()},
    }


def synlfq(seeds):
    folder, rows = Path(os.environ["CATCHBOOK_REFERENCE"]) / "public", {}
    for name, (linf, k) in SYN_LFQ.items():
        outcome = assess_stock(read_lengths(folder / f"{name}.csv"), Settings(bootstrap=0))
        rows[name] = {
            "linf error": outcome.value("linf") / linf - 1,
            "k error": outcome.value("k") / k - 1,
            "c": outcome.value("c") or 0,
        }
    return rows


def own(seeds):
    return {"true M given": summarise([simulated(random_stock(seed), seed) for seed in seeds])}


def own_borrowed(seeds):
    errors = borrowing_errors(len(seeds))
    rows = [simulated(random_stock(seed), seed, by) for seed, by in zip(seeds, errors, strict=True)]
    return {"M borrowed": summarise(rows)}


def no_m(seeds):
    rows = [simulated(random_stock(seed), seed, m_factor=None) for seed in seeds[::3]]
    return {"M from Then's formula": summarise(rows)}


def small(seeds):
    sampling = {"months": tuple(range(12)), "boats": 3, "fish_per_boat": 30}
    rows = [simulated(random_stock(seed, **sampling), seed) for seed in seeds[::3]]
    return {"12 months of 90 fish": summarise(rows)}


def broken(seeds):
    def row(breaker, seed):
        stock, m_factor = breaker(random_stock(seed))
        return simulated(stock, seed, m_factor, bootstrap=0)

    return {
        name: summarise([row(breaker, seed) for seed in seeds[::5]])
        for name, breaker in BROKEN.items()
    }


def borrowed(seeds):
    """The reference stocks, with a borrowed M."""
    cases = reference_cases(Path(os.environ["CATCHBOOK_REFERENCE"]))
    factors = borrowing_errors(30)
    rows = [assessed(x, each, each["m"] * by) for (x, each), by in zip(cases, factors, strict=True)]
    return {"M borrowed": summarise(rows)}


def routes(seeds):
    """Each route on fisheries that change, with one gear, and with M and L∞ borrowed."""
    rows = {"likelihood": [], "lbspr": [], "given growth": [], "elefan": []}
    for number, seed in enumerate(seeds):
        fishery = fisheries.random_fishery(seed)
        fishery = replace(
            fishery, gears=fishery.gears[:1], boats=(5, 6), pressure=fishery.pressure[-5:]
        )
        survey = fisheries.simulate(fishery, seed)
        truth = {
            "linf": fishery.linf,
            "k": fishery.k,
            "z": np.nan,
            "spr": survey.truth["spr"].iloc[-1],
        }
        known = Settings(
            natural_mortality=fishery.m_guess, maturity_length=fishery.maturity_length, bootstrap=40
        )
        linf = fishery.linf * np.random.default_rng(seed).lognormal(0, 0.05)
        grown, yearly = replace(known, linf=linf, k=fishery.k), fisheries.by_year(survey).lengths
        trials = {"lbspr": (yearly, grown), "given growth": (yearly, grown)}
        if number % 2:  # The slow routes get half of the fisheries.
            trials |= {"likelihood": (survey.lengths, known), "elefan": (survey.lengths, known)}
        for route, (lengths, given) in trials.items():
            rows[route].append(score(assess_stock(lengths, replace(given, route=route)), truth))
    return {route: summarise(each) for route, each in rows.items()}


def main():
    sets = {
        each.__name__: each
        for each in (reference, borrowed, routes, synlfq, own, own_borrowed, no_m, small, broken)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=f"any of {', '.join(sets)}")
    parser.add_argument("--stocks", type=int, default=50, help="the size of the simulated set")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    given = parser.parse_args()
    seeds = (given.first_seed + np.arange(given.stocks)).tolist()
    for name in given.sets or sets:
        table = pd.DataFrame(sets[name](seeds))
        table = table.T.dropna(axis=1, how="all") if name == "broken" else table
        print(f"\n{name}\n{table.to_string(float_format='{:.3g}'.format, na_rep='')}", flush=True)


if __name__ == "__main__":
    main()
