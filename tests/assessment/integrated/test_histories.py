"""The data that real stocks have: long catch histories, numbers of fish, pooled samples."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from assessment.errors import InputError, UnsuitableDataError
from assessment.integrated import Measure, integrated_fit, project
from assessment.lengths import LengthFrequency
from tests.assessment.integrated import example, long_history, real_stocks
from tests.assessment.integrated.long_history import LAST_YEAR, fit, fitted, survey
from tests.assessment.simulated_fishery import FIRST_YEAR, simulate


def said(found, words):
    return any(words in warning for warning in found.warnings)


def test_a_history_that_starts_unfished_gives_b_over_b0_and_msy():
    found, true = fit(), survey()
    assert "unfished before 2015" in found.start
    assert (
        found.b_over_b0_low < true.truth["spawning_t"].iloc[-1] / true.b0_t < found.b_over_b0_high
    )
    msy_t, effort = true.msy()
    assert found.msy_t == pytest.approx(msy_t, rel=0.25)
    assert found.f_over_fmsy_low < 1 / effort < found.f_over_fmsy_high
    assert found.table["b_over_b0"][0] == pytest.approx(1, abs=0.05)


def test_without_trips_the_fit_takes_every_catch():
    landings = fit().landings_fits
    assert landings["fitted"].to_numpy() == pytest.approx(
        survey().landings["landings_kg"], rel=0.01
    )


def test_the_projection_carries_on_from_the_fit():
    first = project(fit(), years=1).table.iloc[0]
    assert first["catch_kg"] == pytest.approx(survey().landings["landings_kg"].iloc[-1], rel=0.15)
    assert first["depletion"] == pytest.approx(fit().depletion, abs=0.04)


def test_fishing_at_fmsy_for_long_yields_msy():
    at_fmsy = Measure("Fmsy", effort=1 / fit().f_over_fmsy)
    last = project(fit(), [at_fmsy], years=50).table.iloc[-1]
    # One effort can't be Fmsy in every draw, and a year's median catch is below its mean.
    assert 0.8 < last["catch_kg"] / 1000 / fit().msy_t < 1.03


def test_a_catchs_standard_error_reaches_the_intervals():
    landings = survey().landings
    unsure = fitted(landings=landings.assign(se_kg=0.5 * landings["landings_kg"]))
    with_it, without = (np.log(x.f_high / x.f_low) / 3.92 for x in (unsure, fit()))
    # The last year's F has at least the log variance of that year's catch added to it.
    assert with_it**2 - without**2 > 0.8 * np.log1p(0.5**2)


def test_one_mistyped_catch_is_named_and_never_makes_a_stock_healthy():
    def with_a_slip(times):
        landings = survey().landings.copy()
        landings.loc[landings["year"] == 2040, "landings_kg"] *= times
        return fitted(landings=landings)

    assert said(with_a_slip(6), "landings of 2040 are") and not said(fit(), "beside it")
    with pytest.raises(UnsuitableDataError, match="landings of 2040 are"):
        with_a_slip(1000)


def test_years_before_1901_are_like_any_others():
    lengths, landings = survey().lengths, survey().landings
    early = fitted(
        replace(lengths, years=lengths.years - 150), landings.assign(year=landings["year"] - 150)
    )
    assert (early.year, early.spr) == (LAST_YEAR - 150, pytest.approx(fit().spr))


def test_counted_fish_give_ratios_and_tonnes_only_with_their_weights():
    lengths = survey().lengths
    kg_of_a_fish = np.average(1e-5 * lengths.midpoints**3, weights=lengths.total)
    landings = survey().landings
    counted = landings[["year", "gear"]].assign(
        landings_number=landings["landings_kg"] / kg_of_a_fish
    )
    without, weighed = fitted(landings=counted), fitted(landings=counted, weight_a=0.01)
    assert (without.msy_t, without.spawning_t) == (None, None) and said(
        without, "no figure is given"
    )
    assert without.table["spawning_t"].isna().all()
    assert without.depletion == pytest.approx(weighed.depletion, rel=0.01)
    assert weighed.msy_t == pytest.approx(fit().msy_t, rel=0.25)
    with pytest.raises(InputError, match="weight_a"):
        project(without, [Measure("Limit", catch_limit_kg=1000)])


def test_samples_pooled_over_years_stand_for_their_span():
    lengths = survey().lengths
    first_years = lengths.years[::4]
    counts = lengths.counts.reshape(len(lengths.counts), -1, 4).sum(axis=2)
    pooled = fitted(
        LengthFrequency(lengths.edges, counts, years=first_years, last_years=first_years + 3)
    )
    assert said(pooled, "3 samples pooled") and not said(pooled, "The lengths end")
    assert pooled.depletion == pytest.approx(fit().depletion, abs=0.08)


def test_the_start_is_estimated_or_given_where_the_history_is_cut_short():
    late = survey().landings.tail(15)
    true = survey().truth["spawning_t"].iloc[-15] / survey().b0_t
    free, given = fitted(landings=late), fitted(landings=late, start_depletion=0.8)
    assert "already fished" in free.start
    assert free.table["b_over_b0_low"][0] < true < free.table["b_over_b0_high"][0]
    assert given.table["b_over_b0"][0] == pytest.approx(0.8, abs=0.08)


def test_a_given_steepness_is_known_and_a_lower_one_yields_less():
    low, high = fitted(steepness=0.5), fitted(steepness=1)
    assert (low.steepness_low, high.steepness_high) == pytest.approx((0.5, 1), abs=1e-5)
    assert fit().steepness_low < 0.6 < 0.85 < fit().steepness_high
    assert low.f_over_fmsy > high.f_over_fmsy


def test_zeros_in_an_index_are_named():
    index = long_history.true_index()
    index.loc[LAST_YEAR - 3, "index"] = 0
    found = fitted(index=index)
    assert len(found.index_fits) == 19 and said(found, f"zeros of index in {LAST_YEAR - 3}")


@pytest.mark.long
def test_thirty_fleets_are_pooled_and_lose_no_catch():
    landings = survey().landings
    shares = np.arange(30, 0, -1) / 465
    fleets = pd.concat(
        landings.assign(
            gear=f"fleet {at}" if at else "hooks", landings_kg=share * landings["landings_kg"]
        )
        for at, share in enumerate(shares)
    )
    found = fitted(landings=fleets)
    assert said(found, "pooled as other gears") and found.msy_t == pytest.approx(
        fit().msy_t, rel=0.02
    )


@pytest.mark.parametrize(
    "given",
    [{"steepness": 0.2}, {"start_depletion": 1.2}, {"selection_change": {"hooks": [FIRST_YEAR]}}],
)
def test_an_impossible_setting_is_refused(given):
    with pytest.raises(InputError, match=r"steepness|start_depletion|change of selectivity"):
        fitted(**given)


@pytest.mark.long
def test_sixty_years_of_totals_before_the_survey_of_a_short_lived_stock():
    pressure = tuple(np.interp(range(66), [0, 30, 65], [0.02, 1, 1.3]))
    true = simulate(replace(example.FISHERY, steepness=0.75, pressure=pressure), seed=7)
    year = true.landings["month"].str[:4].astype(int).rename("year")
    totals = true.landings[year < 2075].groupby(year)["landings_kg"].sum().reset_index()
    found = integrated_fit(
        true.lengths.select(true.lengths.sample_years >= 2075),
        pd.concat([totals.drop(index=[54, 55]), true.landings[year >= 2075]], ignore_index=True),
        m=1.3,
        maturity_length=22,
    )
    assert len(found.table) == 65
    assert found.depletion_low < true.truth["depletion"].iloc[-1] < found.depletion_high
    assert found.msy_t == pytest.approx(true.msy()[0], rel=0.35)
    for words in ("name no gear", "2 years with no record", "change smoothly"):
        assert said(found, words)


@pytest.mark.long
@pytest.mark.parametrize("stock", ["quillback-california", "samoa-black-jack"])
def test_a_real_stock_agrees_with_its_published_assessment(reference, stock):
    outcome, theirs = (
        real_stocks.assessed(reference, stock),
        real_stocks.published(reference).loc[stock],
    )
    for name in ("msy_t", "b_over_bmsy"):
        assert outcome.estimates[name].low < theirs[name] < outcome.estimates[name].high
    assert (outcome.status == "healthy") == (theirs["b_over_bmsy"] > 1)
