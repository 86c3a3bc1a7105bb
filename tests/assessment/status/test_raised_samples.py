"""Samples raised to the landings. Small fish weigh 10 g here, and large ones 270 g."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment.lengths import LengthFrequency
from assessment.status import Settings
from assessment.status._case import Case

SMALL, LARGE = [300, 0], [0, 300]
WEIGHED = Settings(weight_a=0.01)


def case(columns, landings, settings=WEIGHED, *, gears=("seine", "hook"), **more):
    if "dates" not in more:
        more.setdefault("years", [2020] * len(columns))
    groups = ({"gear": gears} if gears else {}) | more.pop("groups", {})
    counts = np.array(columns).T
    lengths = LengthFrequency([0, 20, 40], counts, measured=counts.sum(0), groups=groups, **more)
    return Case.of(lengths, settings, landings and pd.DataFrame(landings), None)


def yearly(**kg):
    return {"year": 2020, "gear": list(kg), "landings_kg": list(kg.values())}


def notes(found):
    return " ".join(found.as_catch.pooling_notes(gears_apart=False))


def test_each_gear_counts_for_the_fish_that_it_lands():
    found = case([SMALL, LARGE], yearly(Seine=900, Hook=540))
    assert found.raised.total == approx([90_000, 2_000])
    assert found.raised.fish_measured.tolist() == [300, 300]
    assert found.counts_are_landings and not notes(found)


def test_without_a_weight_the_shares_hold_but_the_numbers_are_relative():
    found = case([SMALL, LARGE], yearly(seine=900, hook=540), Settings())
    assert found.raised.total == approx(600 * np.array([90, 2]) / 92)
    assert not found.counts_are_landings


def test_counted_landings_need_no_weight():
    landings = {"year": 2020, "gear": ["seine", "hook"], "landings_number": [5000, 700]}
    found = case([SMALL, LARGE], landings, Settings())
    assert found.raised.total == approx([5000, 700]) and found.counts_are_landings


def test_a_month_counts_for_its_landings_and_an_unsampled_one_is_made_up():
    landings = {
        "month": ["2020-01", "2020-02"] * 2,
        "gear": ["seine", "seine", "hook", "hook"],
        "landings_kg": [100, 300, 270, 540],
    }
    dates = ["2020-01-15", "2020-02-15", "2020-01-15"]
    found = case([SMALL, SMALL, LARGE], landings, gears=("seine", "seine", "hook"), dates=dates)
    assert found.raised.counts.sum(axis=0) == approx([10_000, 30_000, 3_000])


def test_unnamed_gears_are_raised_together_to_all_the_landings():
    found = case([[270, 10]], yearly(seine=50, hook=4), gears=None)
    assert found.raised.total == approx([2700, 100])


def test_a_gear_without_lengths_is_named_and_its_catch_is_counted():
    found = case([SMALL], yearly(seine=100, trawl=300), gears=("seine",))
    assert found.raised.total == approx([40_000, 0])
    assert "75 % of the catch of 2020: trawl" in notes(found)


def test_a_year_without_landings_takes_the_nearest():
    found = case([SMALL, LARGE], yearly(seine=900, hook=540), years=[2022, 2022])
    assert found.raised.total == approx([90_000, 2_000]) and "for 2022" in notes(found)


def test_samples_from_a_year_with_no_catch_are_kept():
    landings = {"year": [2019, 2020], "gear": "seine", "landings_kg": [50, 0]}
    assert case([SMALL], landings, gears=("seine",)).raised.total == approx(SMALL)


def test_undated_samples_take_the_gears_latest_shares():
    found = case([SMALL, LARGE], yearly(seine=900, hook=540), years=None)
    assert found.raised.total == approx([90_000, 2_000]) and found.raised.sample_years is None


@pytest.mark.parametrize(("landed", "used"), [(300, "seine"), (30, "divers")])
def test_a_survey_is_never_mixed_with_the_catch(landed, used):
    found = case([[landed, 0], LARGE], yearly(seine=900), gears=("seine", "divers"))
    assert found.raised.groups["gear"] == (used,) and "divers" in notes(found)
    assert found.counts_are_landings == (used == "seine")


def test_females_are_raised_with_the_males_that_were_landed_beside_them():
    sexes = {"sex": ("M", "F")}
    found = case([SMALL, LARGE], yearly(hook=840), gears=("hook", "hook"), groups=sexes)
    assert found.raised.total == approx([0, 3000])


def test_a_pooled_sample_is_shared_with_the_sampled_years_of_its_span():
    found = case([SMALL, LARGE], None, years=[2016, 2018], last_years=[2020, 2018])
    by_year = {year.year: year.samples.total.tolist() for year in found.as_catch.years}
    assert by_year == {2018: [150, 300], 2020: [150, 0]}
    assert "pooled over years (2016-2020)" in notes(found)
