"""The other designs, each tried on simulated fisheries whose every boat is known.

`python -m tests.assessment.survey.designs` prints the figures in docs/survey.md.
"""

import numpy as np
import pandas as pd

from assessment.sampling import frame_survey
from assessment.survey import Survey, estimate_landings
from tests.assessment.survey.simulation import DAYS, MONTH, Coast, bias, coverage


def census_with_gaps(seed, repeats, *, days_missed, boats_missed):
    """A zone's major centres, declared a census, whose days and boats are missed at random."""
    coast = Coast(seed)
    rng, major = coast.rng, coast.frame[coast.frame["stratum"] == "major"]
    days = major.merge(pd.DataFrame({"repeat": range(repeats)}), how="cross")
    days["zone"] = days["place"].astype(str) + "/" + days["repeat"].astype(str)
    strata = days.groupby(["zone", "stratum"]).size().reset_index(name="centres")
    days = days.merge(pd.DataFrame({"day": range(DAYS)}), how="cross")
    days = days[rng.random(len(days)) >= days_missed].reset_index(drop=True)
    centre, day = days["centre"].to_numpy(), days["day"].to_numpy()
    landed = coast.landed[centre, day]
    is_there = np.arange(coast.kg.shape[2]) < landed[:, None]
    tally, boat = np.nonzero(is_there & (rng.random(is_there.shape) >= boats_missed))
    kg = coast.kg[centre[tally], day[tally], boat]
    survey = Survey(
        strata=strata.assign(state="", district="", month=MONTH, census=True),
        centre_days=days.assign(date=np.datetime64(f"{MONTH}-01") + day),
        tallies=pd.DataFrame({"centre_day": days.index, "gear": "net", "boats_landed": landed}),
        boats=pd.DataFrame({"tally": tally}),
        catches=pd.DataFrame({"boat": range(len(tally)), "species": "S", "weight_kg": kg}),
    )
    table = estimate_landings(survey, ["zone"])
    truth = np.bincount(major["place"], coast.kg[major["centre"]].sum(axis=(1, 2)))
    place = table["zone"].str.split("/").str[0].astype(int)
    return table.assign(value=table["landings_kg"], truth=truth[place])


def frame_design(seed, repeats, visits=12):
    """150 boats at five sites. A site's boats share a day's weather and luck."""
    rng, boats = np.random.default_rng(seed), 150
    site = rng.integers(5, size=boats)
    keenness = rng.beta(6, 3, (boats, 1)) * rng.beta(6, 2, (5, DAYS))[site]
    fished = rng.random((boats, DAYS)) < keenness
    kg = fished * rng.lognormal(0, 0.35, (5, DAYS))[site] * rng.lognormal(3, 0.7, (boats, DAYS))
    trips, counts = [], []
    for repeat in range(repeats):
        for at, day in zip(
            rng.integers(5, size=visits), rng.integers(DAYS, size=visits), strict=True
        ):
            out = np.flatnonzero(fished[:, day] & (site == at))
            met = out[rng.random(len(out)) < 0.3]
            trips += [(repeat, at, day, boat, kg[boat, day]) for boat in met]
        for at, day in zip(
            rng.integers(5, size=visits), rng.integers(DAYS, size=visits), strict=True
        ):
            counts.append((repeat, at, day, fished[site == at, day].sum(), (site == at).sum()))
    same = {"month": MONTH, "boat_type": "canoe"}
    landings = pd.DataFrame(trips, columns=["stratum", "site", "day", "trip", "weight_kg"])
    activity = pd.DataFrame(counts, columns=["stratum", "site", "day", "days_fished", "days_asked"])
    table = frame_survey(
        landings.drop_duplicates().assign(**same),
        boats=pd.DataFrame({"stratum": range(repeats), "boats": boats, **same}),
        activity=activity.assign(**same),
    ).by_stratum
    return table.assign(value=table["landings_kg"], truth=kg.sum())


DESIGNS = {
    "a census that misses a fifth of its days": lambda seed, repeats: census_with_gaps(
        seed, repeats // 4, days_missed=0.2, boats_missed=0
    ),
    "a census that misses a third of its boats": lambda seed, repeats: census_with_gaps(
        seed, repeats // 4, days_missed=0, boats_missed=1 / 3
    ),
    "a census that misses half of each": lambda seed, repeats: census_with_gaps(
        seed, repeats // 4, days_missed=0.5, boats_missed=0.5
    ),
    "the frame design": frame_design,
}


def outcomes(design, fisheries, repeats):
    return pd.concat(DESIGNS[design](seed, repeats) for seed in range(fisheries))


if __name__ == "__main__":
    for name in DESIGNS:
        table = outcomes(name, fisheries=20, repeats=200)
        print(
            f"{name}: {len(table)} surveys, bias {bias(table):+.1%}, covered {coverage(table):.1%}"
        )
