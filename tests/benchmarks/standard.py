"""How close the standard analyses come to the truth: `python -m tests.benchmarks.standard`.

Each fishery is assessed as a user would, with a guessed M. With `--reference`, it only counts the
fisheries of CATCHBOOK_REFERENCE that get every part.
"""

import argparse
import os
import sys
from pathlib import Path

from tests.assessment.integrated import scoring
from tests.assessment.simulated_fishery import WEIGHT_A, random_fishery, simulate
from tests.assessment.status.standard_scoring import PARTS, errors, summarise

# The analyses' automatic choices were made on fisheries with seeds below this.
FIRST_SEED = 1000


def simulated(seeds):
    for seed in seeds:
        fishery = random_fishery(seed)
        survey = simulate(fishery, seed)
        truth = scoring.truth_of(fishery, survey)
        outcome = scoring.assessed(survey.lengths, survey.landings, truth, weight_a=WEIGHT_A)
        print(f"{seed}: {outcome.method}. {outcome.agreement}", file=sys.stderr, flush=True)
        yield errors(outcome, fishery, survey)


def has_every_part(number):
    folder = Path(os.environ["CATCHBOOK_REFERENCE"])
    outcome = scoring.assessed(*scoring.reference_fishery(folder, number), weight_a=WEIGHT_A)
    missing = {part: outcome.left_out[part] for part in PARTS if part not in outcome.parts}
    print(f"{number}: {outcome.method}", missing or "", file=sys.stderr, flush=True)
    return not missing


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fisheries", type=int, default=30)
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--reference", action="store_true")
    given = parser.parse_args()
    if given.reference:
        print(f"{sum(map(has_every_part, range(1, 41)))} of 40 have all six parts.")
    else:
        seeds = range(given.first_seed, given.first_seed + given.fisheries)
        print(summarise(list(simulated(seeds))).round(2).to_string())


if __name__ == "__main__":
    main()
