import json

import numpy as np
import pandas as pd
import pytest

from assessment.errors import InputError, UnsuitableDataError
from assessment.growth import elefan, elefan_score, k_scan, response_surface, restructure
from assessment.lengths import LengthFrequency
from assessment.readers import read_lengths
from tests.assessment.growth.plain_elefan import plain_esp

DATES = np.arange("2023-01", "2024-01", dtype="datetime64[M]").astype("datetime64[D]") + 14


def cohorts(*, linf=40.0, k=0.8, anchor=0.3, c=0.0, ts=0.0):
    """Monthly samples whose modes lie exactly on a known curve."""
    midpoints = np.arange(4.5, 44)
    times = (DATES - np.datetime64("2023-01-01")).astype(float) / 365
    ages = ((times - anchor) % 1)[:, None] + np.arange(4)
    swing = np.sin(2 * np.pi * (times - ts))[:, None] - np.sin(2 * np.pi * (anchor - ts))
    means = linf * (1 - np.exp(-k * ages - c * k / (2 * np.pi) * swing))
    modes = np.exp(-0.5 * ((midpoints[:, None, None] - means) / 1.1) ** 2 - 0.7 * ages)
    return LengthFrequency.from_midpoints(midpoints, np.round(200 * modes.sum(axis=2)), DATES)


@pytest.fixture(scope="module")
def alba(reference):
    return read_lengths(reference / "public/alba.csv")


def test_restructuring_matches_tropfishr(reference, alba):
    expected = pd.read_csv(reference / "public/alba-restructured-ma5.csv")
    pd.testing.assert_frame_equal(restructure(alba).table, expected, atol=1e-7, rtol=0)


@pytest.mark.parametrize("case", range(4))
def test_scores_match_tropfishr(reference, case):
    known = json.loads((reference / "public/expected.json").read_text())["elefan_scores"][case]
    fit = elefan_score(
        read_lengths(reference / f"public/{known['data']}.csv"),
        **{name.lower(): known[name] for name in ("Linf", "K", "t_anchor", "C", "ts")},
        moving_average=known["moving_average"],
    )
    expected = pytest.approx((known["ASP"], known["ESP"], known["Rn"]), abs=1e-6)
    assert (fit.asp, fit.esp, fit.score) == expected
    assert (fit.table["asp"].sum(), fit.table["esp"].sum(), fit.score) == expected


def test_the_compiled_score_equals_the_definition_for_any_curve():
    lengths = cohorts(c=0.4)
    for each in np.random.default_rng(0).uniform([15, 0.05, 0, 0, 0], [70, 2, 1, 1, 1], (40, 5)):
        curve = dict(zip(("linf", "k", "t_anchor", "c", "ts"), each, strict=True))
        expected = plain_esp(lengths, restructure(lengths), **curve)
        assert elefan_score(lengths, **curve).esp == pytest.approx(expected)


def test_search_reaches_the_best_known_score_on_real_clams(alba):
    assert elefan(alba, moving_average=7).score >= 0.69


def test_seasonal_search_beats_the_peer_on_synlfq4(reference):
    lengths = read_lengths(reference / "public/synLFQ4.csv")
    assert elefan(lengths, seasonal=True, moving_average=11).score >= 0.53


def test_known_growth_is_recovered():
    fit = elefan(cohorts())
    assert (fit.linf, fit.k, fit.t_anchor) == pytest.approx((40, 0.8, 0.3), rel=0.06)
    assert fit.warnings == ()


def test_known_seasonal_growth_is_recovered():
    fit = elefan(cohorts(c=0.7, ts=0.6), seasonal=True, evaluations=60_000)
    assert (fit.linf, fit.k) == pytest.approx((40, 0.8), rel=0.06)
    assert (fit.c, fit.ts) == pytest.approx((0.7, 0.6), abs=0.15)


def test_the_curve_grows_fastest_at_the_fitted_time_of_year():
    fit = elefan_score(cohorts(), linf=40, k=0.1, t_anchor=0.3, c=1, ts=0.6)
    ages = np.linspace(0, 1, 101)
    assert 0.3 + ages[np.diff(fit.curve.length_at(ages)).argmax()] == pytest.approx(0.6, abs=0.02)


def test_the_same_seed_repeats_exactly():
    first, second = (elefan(cohorts(), evaluations=5000, seed=4).to_dict() for _ in range(2))
    assert first == second


def test_a_low_k_that_crosses_every_peak_is_set_aside(simulated_reference):
    lengths = read_lengths(
        simulated_reference / "simulated-stocks/stock-07.csv"
    )  # The true K is 1.49.
    unguarded, guarded = elefan(lengths, k_range=(0.05, 10)), elefan(lengths)
    assert unguarded.k < 0.3
    assert "K may be too low" in " ".join(unguarded.warnings)
    assert guarded.k > 2 * unguarded.k
    assert "was not used" in " ".join(guarded.warnings)


def test_an_estimate_on_a_bound_is_named():
    fit = elefan(cohorts(), linf_range=(40, 40), k_range=(0.4, 0.72), evaluations=5000)
    assert fit.on_bound == ("k",)
    assert "edge of the range" in " ".join(fit.warnings)


def test_many_fish_above_linf_give_a_warning():
    assert "longer than" in elefan_score(cohorts(), linf=25, k=1, t_anchor=0.3).warnings[0]


def test_a_month_without_fish_adds_nothing():
    lengths = cohorts()
    emptied = LengthFrequency(lengths.edges, lengths.counts * (np.arange(12) != 5), DATES)
    with_gap, without = (
        elefan_score(each, linf=40, k=0.8, t_anchor=0.3).score
        for each in (emptied, lengths.select(np.arange(12) != 5))
    )
    assert with_gap == pytest.approx(without)


def test_scans_peak_at_the_known_growth():
    assert k_scan(cohorts(), linf=40).k == pytest.approx(0.8, rel=0.06)
    surface = response_surface(cohorts())
    assert (surface.linf, surface.k) == pytest.approx((40, 0.8), rel=0.12)


def test_every_result_draws_and_serialises():
    lengths = cohorts()
    for result in (
        restructure(lengths),
        elefan(lengths, evaluations=2000),
        k_scan(lengths, linf=40, steps=5),
        response_surface(lengths, steps=5),
    ):
        assert result.plot().axes[0].get_ylabel()
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["table"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"moving_average": 4}, "odd"), ({"k_range": (2, 1)}, "rising"), ({"seed": -1}, "seed")],
)
def test_impossible_arguments_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        elefan(cohorts(), **arguments)


def test_one_date_is_refused():
    with pytest.raises(UnsuitableDataError, match="two or more dates"):
        elefan(cohorts().select([0]))
