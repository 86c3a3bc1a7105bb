"""What following the catch advice leads to: `python -m tests.benchmarks.closed_loop`.

Each simulated fishery is surveyed for eight years. It is then assessed every three years, with a
guessed M, and fished at the target for fifteen more. The same sea is also fished with no change,
and by a manager who applies the same rule to the true figures.
"""

import argparse
import sys
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.errors import UnsuitableDataError
from assessment.status import Settings, advise, assess_stock
from tests.assessment.simulated_fishery import random_fishery, simulate

SURVEYED_YEARS, MANAGED_YEARS, YEARS_BETWEEN, SCORED_YEARS = 8, 15, 3, 10
HEALTHY, LOWER_LIMIT = 0.4, 0.2


def managed_fishery(seed):
    fishery = random_fishery(seed)
    times = np.linspace(0, fishery.years, SURVEYED_YEARS)
    past = np.interp(times, range(fishery.years + 1), fishery.pressure)
    return replace(fishery, pressure=(*past, *[past[-1]] * (MANAGED_YEARS + 1)))


def no_change(fishery, survey):
    return 1.0


def by_the_advice(fishery, survey):
    settings = Settings(natural_mortality=fishery.m_guess, maturity_length=fishery.maturity_length)
    try:
        outcome = assess_stock(survey.lengths, settings, landings=survey.landings)
        print(" ", outcome.year, outcome.method, file=sys.stderr, flush=True)
        return advise(outcome).target.effort
    except UnsuitableDataError:
        return 1.0


def by_the_truth(fishery, survey):
    efforts = np.geomspace(0.01, 30, 120)
    sprs = np.array([survey.steady(each).spr for each in efforts])
    wanted = np.interp(-HEALTHY, -sprs, efforts)
    wanted *= min(1, survey.truth["depletion"].iloc[-1] / HEALTHY)
    recent = survey.gear_f.sum(axis=1).iloc[-5:]
    return min(wanted, 2 * recent.max() / recent.iloc[-1])


def scored(seed, rule):
    fishery = managed_fishery(seed)
    for_ever = {}

    def manager(year, survey_so_far):
        since = year + 1 - SURVEYED_YEARS
        if not (0 <= since < MANAGED_YEARS and since % YEARS_BETWEEN == 0):
            return 1.0
        survey = survey_so_far()
        effort = rule(fishery, survey)
        if not since:
            steady = survey.steady(effort)
            for_ever["for ever: above 20 % of B0"] = steady.b_over_b0 >= LOWER_LIMIT
            for_ever["for ever: yield over MSY"] = steady.yield_t / survey.msy()[0]
        return effort

    survey = simulate(fishery, seed, manager)
    truth = survey.truth.iloc[-SCORED_YEARS:]
    landings = survey.landings[survey.landings["month"] >= str(truth.index[0])]
    return for_ever | {
        "years above the limit": (truth["depletion"] >= LOWER_LIMIT).mean(),
        "years above 20 % of B0": (truth["spawning_t"] >= LOWER_LIMIT * survey.b0_t).mean(),
        "yield over MSY": landings["landings_kg"].sum() / 1000 / SCORED_YEARS / survey.msy()[0],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fisheries", type=int, default=30)
    parser.add_argument("--first-seed", type=int, default=3000)
    given = parser.parse_args()
    summary = {}
    for rule in (by_the_advice, no_change, by_the_truth):
        rows = []
        for seed in range(given.first_seed, given.first_seed + given.fisheries):
            rows.append(scored(seed, rule))
            print(rule.__name__, seed, *np.round([*rows[-1].values()], 2), file=sys.stderr)
        table = pd.DataFrame(rows)
        # Yields are medians, and the others are shares.
        summary[rule.__name__] = {
            name: column.median() if "yield" in name else column.mean()
            for name, column in table.items()
        }
    print(pd.DataFrame(summary).round(2).to_string())


if __name__ == "__main__":
    main()
