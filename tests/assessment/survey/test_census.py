from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment.survey import Survey, estimate_catch_rate, estimate_effort, estimate_landings
from tests.assessment.survey import designs
from tests.assessment.survey.simulation import bias, coverage

# Three open days, on each of which three boats land.
KG = np.array([[1, 5, 0], [9, 2, 4], [30, 0, 12]])
CLOSED = pd.DataFrame({"date": pd.date_range("2024-04-04", "2024-04-30")})


def census(boats_by_day):
    rows = [
        (f"2024-04-0{day + 1}", str(boat), "SAR" * bool(KG[day, boat]), KG[day, boat])
        for day, boats in boats_by_day.items()
        for boat in boats
    ]
    landings = pd.DataFrame(rows, columns=["date", "boat", "species", "weight_kg"]).assign(
        centre="Bay", period="all day", gear="net", boats_landed=3
    )
    frame = {"state": "S", "district": "D", "zone": "Z", "centre": "Bay", "stratum": "major"}
    return Survey.from_records(pd.DataFrame([frame | {"census": True}]), landings, closed=CLOSED)


def test_a_whole_census_has_no_error_in_any_figure():
    survey = census(dict.fromkeys(range(3), range(3)))
    assert estimate_landings(survey, ["gear"]).loc[0, ["landings_kg", "se_kg"]].tolist() == [63, 0]
    assert estimate_effort(survey).loc[0, ["trips", "se_trips"]].tolist() == [9, 0]
    assert estimate_catch_rate(survey).loc[0, ["catch_rate_kg", "se_kg"]].tolist() == [7, 0]


def test_over_every_possible_gap_the_total_and_its_variance_are_unbiased():
    pairs = list(combinations(range(3), 2))
    tables = [
        estimate_landings(census(dict(zip(days, boats, strict=True))), ["gear"])
        for days in pairs
        for boats in product(pairs, repeat=2)
    ]
    found = pd.concat(tables)
    assert found["landings_kg"].mean() == approx(KG.sum())
    assert (found["se_kg"] ** 2).mean() == approx(found["landings_kg"].var(ddof=0))
    assert "1 centre-day had to be estimated" in found["notes"].iloc[0]


def test_a_single_boat_sampled_of_several_is_not_taken_as_exact():
    assert estimate_landings(census({0: [1], 1: range(3), 2: range(3)}))["se_kg"][0] > 0


@pytest.mark.parametrize("design", designs.DESIGNS)
def test_the_intervals_of_each_design_hold_the_truth(design):
    table = designs.outcomes(design, fisheries=10, repeats=120)
    assert abs(bias(table)) < 0.02
    assert 0.93 <= coverage(table) <= 0.97
