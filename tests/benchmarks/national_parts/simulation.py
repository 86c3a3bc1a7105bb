"""The files of a simulated country, or of some tenths of it: its frame and its year 2024."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from assessment.survey import draw_schedule
from field_app.rules.protocol import PERIODS
from tests.assessment.simulated_stock import Stock, simulate

CENTRES, ZONES, CATCH_ROWS = 1511, 100, 1_000_000
# The list is as long as FAO's, and the first of it are landed.
SPECIES_LISTED, SPECIES_LANDED = 13_000, 1200
SPECIES = np.array([f"S{number:05}" for number in range(SPECIES_LISTED)])
GEARS = np.array([f"G{number:02}" for number in range(12)])
STRATA = ("major", "minor", "very minor")
MONTHS = [f"2024-{month:02}" for month in range(1, 13)]
SEED = 1
# A centre-day has two gears in each period, five boats of each, and up to four species a boat.
DAY_SHAPE = (len(PERIODS), 2, 5, 4)
ROWS_A_DAY = CATCH_ROWS / (ZONES * 12 * 9)


def frame(tenths):
    number = np.arange(CENTRES * tenths // 10)
    zone = number % (ZONES * tenths // 10)
    return pd.DataFrame(
        {
            "state": [f"State {each // 10 + 1}" for each in zone],
            "district": [f"District {each // 2 + 1}" for each in zone],
            "zone": [f"Zone {each + 1:03}" for each in zone],
            "centre": [f"Centre {each + 1:04}" for each in number],
            "stratum": np.array(STRATA)[number // (zone.max() + 1) % 3],
        }
    )


def landings(visits, random):
    """Catch rows for each `centre` and `date` of `visits`."""
    days = len(visits)
    day, period, gear, boat, line = np.indices((days, *DAY_SHAPE)).reshape(5, -1)
    weighed = random.random(len(day)) < 0.3
    commonness = 1 / np.arange(1, SPECIES_LANDED // 4 + 1)
    rank = random.choice(len(commonness), len(day), p=commonness / commonness.sum())
    rows = pd.DataFrame(
        {
            "date": visits["date"].astype(str).to_numpy()[day],
            "centre": visits["centre"].to_numpy()[day],
            "period": np.array(PERIODS)[period],
            "gear": GEARS[(random.integers(len(GEARS), size=days)[day] + gear) % len(GEARS)],
            "boats_landed": random.integers(5, 60, days * 6).repeat(20),
            "boat": boat + 1,
            "crew": random.integers(2, 12, days * 30).repeat(4),
            "hours_fished": random.uniform(2, 20, days * 30).round(1).repeat(4),
            "species": SPECIES[rank * 4 + line],
            "baskets": np.where(weighed, np.nan, random.integers(1, 60, len(day)) / 2),
            "basket_kg": np.where(weighed, np.nan, 25),
            "weight_kg": np.where(weighed, random.lognormal(3, 1, len(day)).round(1) + 1, np.nan),
        }
    )
    # Every boat keeps its first line.
    kept = np.argsort(random.random(len(day)) * (line > 0))[: round(days * ROWS_A_DAY)]
    return rows.iloc[np.sort(kept)]


def fish(boats):
    """One stock's lengths, one fish a row: 24 months of 50 fish from each of `boats`."""
    samples = simulate(replace(Stock(), boats=boats, by_boat=True), SEED)
    classes, columns = np.nonzero(samples.counts)
    table = pd.DataFrame(
        {
            "date": samples.dates[columns],
            "boat": np.array(samples.labels)[columns],
            "length_cm": samples.edges[classes] + 0.5,
        }
    )
    return table.loc[table.index.repeat(samples.counts[classes, columns].astype(int))]


def write_files(folder, tenths):
    centres = frame(tenths)
    visits = pd.concat(draw_schedule(centres, month, seed=SEED) for month in MONTHS)
    number = np.arange(SPECIES_LISTED)
    tables = {
        "centres": centres,
        "gears": pd.DataFrame(
            {"code": GEARS, "name": GEARS, "sector": ["mechanised", "motorised", "artisanal"] * 4}
        ),
        "species": pd.DataFrame(
            {
                "code": SPECIES,
                "name": [f"Simulated fish {each}" for each in number],
                "scientific_name": [f"Piscis simulatus {each}" for each in number],
                "group": [f"Group {each % 40 + 1}" for each in number],
            }
        ),
        "landings": landings(visits, np.random.default_rng(SEED)),
        "few-fish": fish(boats=6),
        "many-fish": fish(boats=60),
    }
    folder.mkdir(parents=True)
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)


if __name__ == "__main__":
    write_files(Path(sys.argv[1]), int(sys.argv[2]))
