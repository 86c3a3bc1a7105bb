"""How good and how quick a fishery's advice is: `python -m tests.benchmarks.fishery`.

`effects` scores the measures of the coasts in CATCHBOOK_REFERENCE against their true effects.
`plans` scores the plan on coasts that are simulated here. `speed` measures CPU time on one.
"""

import argparse
import itertools
import os
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from assessment import readers
from assessment.commands._advise_files import read_measures, read_stocks
from assessment.fishery import (
    AssessedStock,
    Fishery,
    FisheryMeasure,
    Rule,
    StockData,
    advise_fishery,
    assess_stocks,
)
from assessment.fishery.storage import fishery_from_bytes, fishery_to_bytes
from assessment.report import build_fishery_report, build_report, fishery_workbook
from assessment.status import Settings, assess_stock
from tests.assessment.simulated_fishery import WEIGHT_A, Gear, random_fishery, simulate

# Each gear's shape of selectivity, and the range of its length as a share of L∞.
GEARS = {
    "trawl": ("flat", 0.28, 0.45),
    "gillnet": ("band", 0.45, 0.65),
    "seine": ("dome", 0.25, 0.4),
}
STOCKS, YEARS = 5, 6
LIMIT, COLLAPSED = 0.2, 0.05


def effects():
    folder = Path(os.environ["CATCHBOOK_REFERENCE"]) / "simulated-coasts"
    truth = pd.read_csv(folder / "truth-effects.csv", keep_default_na=False)
    options = readers.ReadOptions()
    rows = []
    for coast, true_rows in truth.groupby("coast"):
        lengths = readers.read_lengths_by_species(folder / coast / "lengths.csv")
        landings = readers.read_landings_by_species(folder / coast / "landings.csv")
        data = {
            name: StockData(lengths[name], settings, landings[landings["species"] == name])
            for name, settings in read_stocks(folder / coast / "stocks.csv", options, 1).items()
        }
        fishery = Fishery(assess_stocks(data), landings)
        measures = read_measures(folder / "measures.csv", options, fishery.gears, list(data))
        outcomes = {each.name: fishery.outcome(each) for each in measures}
        print(coast, [stock.method for stock in fishery.stocks.values()], flush=True)
        for true in true_rows.itertuples():
            outcome = outcomes[true.measure]
            if true.species:
                stock = outcome.by_stock[true.species]
                rows.append(
                    scored("a stock's spawners", stock.spawning_change, true.spawning_change)
                )
                rows.append(scored("a stock's value", stock.value_change, true.value_change))
            else:
                figure = "a gear's value" if true.gear else "total value"
                found = outcome.by_gear[true.gear] if true.gear else outcome
                rows.append(scored(figure, found.value_change, true.value_change))
    scores = pd.DataFrame(rows, columns=["figure", "error", "is_held"])
    print(scores.groupby("figure").agg({"error": ["size", "median"], "is_held": "mean"}).round(3))
    print(f"Intervals that hold the truth: {scores['is_held'].mean():.0%}")


def scored(figure, estimate, true):
    return figure, abs(estimate.value - float(true)), estimate.low <= float(true) <= estimate.high


def simulated_coast(seed):
    """By species: its data, its survey with the truth, and its price."""
    rng = np.random.default_rng([seed, 7])
    coast = {}
    numbers = itertools.count(100 * seed)
    while len(coast) < STOCKS:
        number = next(numbers)
        stock = random_fishery(number)
        gears = [
            Gear(
                name=name,
                shape=shape,
                length=stock.linf * rng.uniform(shortest, longest),
                width=rng.uniform(0.15, 0.3),
                share=share,
            )
            for (name, (shape, shortest, longest)), share in zip(
                GEARS.items(), 0.05 + rng.dirichlet(np.ones(len(GEARS))), strict=True
            )
        ]
        pressure = np.interp(
            np.linspace(0, stock.years, YEARS + 1), range(stock.years + 1), stock.pressure
        )
        survey = simulate(replace(stock, gears=tuple(gears), pressure=tuple(pressure)), number)
        # The simulated fleets never give up, so some stocks die out.
        if survey.truth["depletion"].iloc[-1] < COLLAPSED:
            continue
        # The stocks' greatest values differ by chance alone, whatever the size of their fish.
        price = 1e6 * rng.lognormal(0, 0.7) / survey.msy()[0]
        settings = Settings(
            natural_mortality=stock.m_guess,
            maturity_length=stock.maturity_length,
            weight_a=WEIGHT_A,
        )
        landings = survey.landings.assign(species=f"Stock {number}", price_per_kg=price)
        coast[f"Stock {number}"] = StockData(survey.lengths, settings, landings), survey, price
    return coast


def plan_scored(seed):
    """The truth is each stock's steady state under the effort."""
    coast = simulated_coast(seed)
    data = {name: each[0] for name, each in coast.items()}
    fishery = Fishery(assess_stocks(data), pd.concat(each.landings for each in data.values()))
    plan = advise_fishery(fishery, []).plan

    def truth(effort):
        states = [(survey.steady(np.array(effort)), price) for _, survey, price in coast.values()]
        return sum(x.spr >= LIMIT for x, _ in states), sum(x.yield_t * y for x, y in states)

    safe, value = truth([plan.effort[gear] for gear in GEARS])
    # The most stocks that can be safe, and the best value with so many.
    most, best = max(map(truth, itertools.product(np.linspace(0.3, 1.2, 10), repeat=len(GEARS))))
    row = {"projected": len(fishery.fished), "safe with no change": truth([1, 1, 1])[0]}
    row |= {"safe in the plan": safe, "can be safe": most, "share of the best": value / best}
    print(seed, row, plan.effort, flush=True)
    return row


def plans(seeds):
    scores = pd.DataFrame(map(plan_scored, seeds))
    print(f"Of {STOCKS * len(scores)} stocks:\n{scores.iloc[:, :-1].sum().to_string()}")
    print(f"Median share of the best safe value: {scores['share of the best'].median():.0%}")


def cpu_seconds(work):
    start = time.process_time()
    return work(), time.process_time() - start


def speed(seed):
    from server.fisheries import WHAT_IF_DRAWS

    data = {name: each[0] for name, each in simulated_coast(seed).items()}
    landings = pd.concat(each.landings for each in data.values())

    def fit(stock):
        return assess_stock(stock.lengths, stock.settings, landings=stock.landings)

    def advise():
        advice = advise_fishery(
            Fishery(dict(zip(data, map(AssessedStock.of, fits), strict=True)), landings)
        )
        return advice, fishery_workbook(advice.to_dict()), build_fishery_report(advice).to_pdf()

    # The first round compiles the model and imports the libraries.
    for _ in range(2):
        fits, fitting = cpu_seconds(lambda: list(map(fit, data.values())))
        (advice, *_), advising = cpu_seconds(advise)
        _, reporting = cpu_seconds(lambda: [build_report(each).to_pdf() for each in fits])  # noqa: B023
    stocks = advice.fishery.stocks
    copies = {f"{name}, {copy}": stocks[name] for copy in range(20 // STOCKS) for name in stocks}
    landed = pd.concat(data[x.split(",")[0]].landings.assign(species=x) for x in copies)
    stored = fishery_to_bytes(Fishery(copies, landed).thinned(WHAT_IF_DRAWS))
    measure = FisheryMeasure("", [Rule(effort=0.8, mesh=1.2, closed_months=[6], minimum_length=9)])
    _, trying = cpu_seconds(lambda: fishery_from_bytes(stored).outcome(measure))
    whole = fitting + advising
    print(f"{STOCKS} fits: {fitting:.1f} s. With their own reports: {fitting + reporting:.1f} s.")
    print(f"The fishery's advice: {whole:.1f} s, or {whole / fitting:.2f} times the bare fits.")
    share = trying / ((fitting + reporting) / STOCKS)
    print(f"A what-if over 20 stocks: {trying:.2f} s, or {share:.2f} of one stock's report.")
    print(f"Its stored draws: {len(stored) / 1e6:.1f} MB.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("effects", "plans", "speed"))
    parser.add_argument("--coasts", type=int, default=6)
    parser.add_argument("--first-seed", type=int, default=500)
    given = parser.parse_args()
    if given.what == "effects":
        effects()
    elif given.what == "plans":
        plans(range(given.first_seed, given.first_seed + given.coasts))
    else:
        speed(given.first_seed)


if __name__ == "__main__":
    main()
