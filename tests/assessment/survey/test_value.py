"""Value, on a survey small enough to work by hand. Each zone has one centre, and April 30 days."""

import numpy as np
import pandas as pd
from pytest import approx

from assessment.survey import Survey, estimate_landings, estimate_value

CENTRES = pd.DataFrame(
    [("S", "D", "A", "A", "major"), ("S", "D", "B", "B", "major"), ("T", "E", "C", "C", "major")],
    columns=["state", "district", "zone", "centre", "stratum"],
)


def survey(*lines):
    """Each line is a boat of its own, and two landed for each one sampled."""
    table = pd.DataFrame(lines, columns=["centre", "date", "species", "weight_kg", "price_per_kg"])
    table["date"] = pd.to_datetime("2024-04-" + table["date"].astype(str), format="%Y-%m-%d")
    landed = 2 * table.groupby(["centre", "date"])["species"].transform("size")
    fixed = {"period": "all day", "gear": "net", "boat": table.index.astype(str)}
    return Survey.from_records(CENTRES, table.assign(boats_landed=landed, **fixed))


def test_value_is_raised_as_weight_is():
    [row] = estimate_value(survey(("A", 1, "x", 10, 5), ("A", 2, "x", 20, 10)), ["zone"])[
        :1
    ].itertuples()
    # Days of 100 and 400: the mean is 250, and its standard error 150.
    assert (row.value, row.se_value, row.imputed_share) == approx((30 * 250, 30 * 150, 0))


def test_a_missing_price_comes_from_the_day_then_the_zone_then_the_state():
    table = estimate_value(
        survey(
            *(("A", 1, "x", 10, 2), ("A", 1, "x", 30, 6), ("A", 1, "x", 1, np.nan)),
            *(("A", 2, "x", 40, 15), ("A", 3, "x", 1, np.nan)),
            *(("B", 1, "x", 1, np.nan), ("B", 2, "x", 1, 0)),
            *(("C", 1, "x", 1, np.nan), ("C", 2, "x", 3, np.nan)),
        ),
        ["zone"],
    ).set_index("zone")
    # The first day's mean is 200 / 40 = 5. The zone's, and so the state's, is 800 / 80 = 10.
    assert table["value"].tolist() == approx(
        [10 * 2 * (800 + 5 + 10), 15 * 2 * 20, np.nan], nan_ok=True
    )
    assert table["imputed_share"][["A", "B"]].tolist() == approx([15 / 815, 1])
    assert table["unpriced_kg"].tolist() == approx([0, 0, 15 * 2 * 4])
    assert table["missing"]["C"] == "leaves out 120 kg that have no price"


def test_a_species_without_any_price_is_left_out_and_said():
    found = survey(("A", 1, "x", 10, 5), ("A", 1, "y", 7, np.nan), ("A", 2, "x", 10, 5))
    by_species = estimate_value(found, ["species"])
    assert by_species["value"].tolist() == approx([3000, np.nan], nan_ok=True)
    [total] = estimate_value(found).itertuples()
    assert total.value == approx(3000) and "leaves out 210 kg" in total.missing


def test_a_quarter_says_how_many_of_its_months_it_has():
    [row] = estimate_landings(survey(("A", 1, "x", 1, 1)), ["quarter"]).itertuples()
    assert row.quarter == "2024-Q2" and "only 1 of 3 months" in row.missing
