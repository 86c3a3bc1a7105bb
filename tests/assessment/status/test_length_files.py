"""The files of tests/data/lengths, whose truth is known, and real files with published answers."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from assessment.commands._files import locate
from assessment.readers import ReadOptions, read_lengths
from assessment.report import build_report
from assessment.status import Settings, advise, assess_stock
from tests.assessment.report.reading import page_one, text

FILES = Path(__file__).parents[2] / "data" / "lengths"
TRUTH = Settings(linf=50, k=0.3, natural_mortality=0.45, maturity_length=26)


def lengths_of(name):
    return read_lengths(FILES / f"{name}.csv", by_group=True)


def assessed(name, settings=TRUTH):
    outcome = assess_stock(lengths_of(name), settings)
    json.dumps(outcome.to_dict(), allow_nan=False)
    return outcome


def failed(outcome):
    return [check.name for check in outcome.checklist if check.passed is False]


def is_said(outcome, *words):
    return any(all(each in warning for each in words) for warning in outcome.warnings)


@pytest.mark.parametrize("name", ["years-collapsed", "years-long", "years-dated"])
def test_a_collapse_is_not_hidden_by_the_good_years_before_it(name):
    outcome = assessed(name)
    assert (outcome.status, outcome.year, outcome.method) == ("overfished", 2022, "lbspr")
    assert outcome.value("spr") == pytest.approx(0.07, abs=0.02)
    assert [year.status for year in outcome.by_year] == ["healthy"] * 5 + ["overfished"] * 3
    assert outcome.direction.change == "worsening"
    last = outcome.to_dict()["by_year"][-1]
    assert last["year"] == 2022 and last["spr"]["low"] < 0.07 < last["spr"]["high"]


def test_a_recovery_is_not_hidden_by_the_bad_years_either():
    lengths = lengths_of("years-collapsed")
    outcome = assess_stock(replace(lengths, counts=lengths.counts[:, ::-1]), TRUTH)
    assert (outcome.status, outcome.direction.change) == ("healthy", "improving")


def test_a_last_year_of_a_few_fish_does_not_decide():
    lengths = lengths_of("years-collapsed")
    counts = lengths.counts.copy()
    counts[:, -1] = np.isin(np.arange(len(counts)), [18, 19, 20, 21])
    outcome = assess_stock(replace(lengths, counts=counts), TRUTH)
    assert (outcome.status, outcome.year) == ("overfished", 2021)
    assert is_said(outcome, "too few", "2022")


def test_page_one_names_the_year_draws_the_series_and_says_which_way_it_goes():
    report = build_report(assessed("years-collapsed"))
    assert all(x in page_one(report) for x in ("Overfished in 2022", "year by year", "is heavier"))
    assert all(x in text(report) for x in ("Lengths by year", "Sensitivity to M and L∞"))


@pytest.mark.parametrize(
    "name", ["single-fish-by-year-columns", "plain-counts-no-rare-class", "monthly-lumpy"]
)
def test_a_stock_at_a_fifth_of_its_spawning(name):
    assert assessed(name).value("spr") == pytest.approx(0.21, abs=0.05)


def test_a_route_that_fails_hands_over_and_says_why():
    outcome = assessed("monthly-lumpy")
    tried = [(each.route, each.outcome) for each in outcome.routes]
    assert tried == [("integrated", "not possible"), ("likelihood", "failed"), ("lbspr", "led")]
    assert is_said(outcome, "likelihood route failed")
    assert "likelihood" not in outcome.parts and not failed(outcome)


def test_a_forced_route_does_not_hand_over():
    outcome = assessed("monthly-lumpy", replace(TRUTH, route="likelihood", bootstrap=0))
    assert (outcome.status, failed(outcome)) == ("not assessable", ["residuals"])


def test_plain_counts_are_not_judged_raised():
    outcome = assessed("plain-counts-no-rare-class")
    assert not is_said(outcome, "raised")
    assert "5,838 fish measured" in page_one(build_report(outcome))


def test_a_raised_total_is_never_called_fish_measured():
    outcome = assessed("raised-counts")
    assert is_said(outcome, "raised", "1,000")
    assert "1,000 fish measured" in page_one(build_report(outcome))
    lengths = outcome.lengths
    scattered = lengths.counts * np.random.default_rng(0).uniform(0.9, 1.1, lengths.counts.shape)
    report = build_report(assess_stock(replace(lengths, counts=scattered), TRUTH))
    assert "fish measured" not in page_one(report) and "An unknown number" in page_one(report)


def test_a_gear_that_takes_only_old_fish():
    given = Settings(linf=52, k=0.5, natural_mortality=0.75, maturity_length=34)
    outcome = assessed("selection-near-linf", given)
    assert outcome.status == "healthy"
    assert outcome.value("spr") == pytest.approx(0.81, abs=0.06)


def test_females_decide_where_the_sexes_differ():
    outcome = assessed("two-sexes")
    assert outcome.value("spr") == pytest.approx(0.66, abs=0.05)
    assert is_said(outcome, "sex", "F, M", "females")


def test_what_the_reader_pooled_is_named():
    outcome = assess_stock(read_lengths(FILES / "two-sexes.csv"), TRUTH)
    assert is_said(outcome, "sex", "F, M", "pooled")


def test_two_gears_show_as_two_peaks():
    outcome = assessed("two-gears-undated")
    assert (outcome.status, failed(outcome)) == ("not assessable", ["residuals"])
    assert is_said(outcome, "two peaks") and is_said(outcome, "gear", "beach seine, longline")


def test_a_fork_length_header_beside_total_lengths():
    outcome = assessed("fork-header", replace(TRUTH, life_history_measure="total"))
    assert failed(outcome) == ["inputs_match"]
    assert is_said(assessed("fork-header"), "fork lengths")


@pytest.mark.parametrize("shuffle", [None, 0, 3])
def test_months_that_jump_about_hold_no_growth(shuffle):
    lengths = lengths_of("no-modes-wild-k")
    if shuffle is not None:
        lengths = replace(
            lengths, counts=np.random.default_rng(shuffle).permutation(lengths.counts.T).T
        )
    outcome = assess_stock(lengths, Settings(maturity_length=35, bootstrap=0))
    assert (outcome.method, failed(outcome)) == ("none", ["modes_move"])
    assert [outcome.value(name) for name in ("linf", "k", "m", "z")] == [None] * 4
    assert not outcome.parts and len(outcome.to_collect) == 1


def test_months_without_a_year_are_assessed_without_one():
    outcome = assessed("month-names-no-year", Settings(maturity_length=11, bootstrap=0))
    assert (outcome.method, outcome.year) == ("likelihood", None)


def test_a_status_in_doubt_leads_with_the_likelier_class():
    given = Settings(linf=23.1, k=0.59, temperature=28, maturity_length=12)
    outcome = assess_stock(read_lengths(locate("example:goatfish.csv")), given)
    assert (
        outcome.status == max(outcome.probabilities, key=outcome.probabilities.get) == "overfished"
    )
    assert "could be overfished or fully fished" in page_one(build_report(outcome))


def test_borrowed_values_are_uncertain_unless_called_exact():
    def width(**doubt):
        spr = assessed("plain-counts-no-rare-class", replace(TRUTH, **doubt)).estimates["spr"]
        return spr.high - spr.low

    exact = width(m_cv=0, linf_cv=0)
    assert 1.3 * exact < min(width(m_cv=0), width(linf_cv=0))
    assert max(width(m_cv=0), width(linf_cv=0)) < width()


def test_m_over_k_gives_the_same_ratios_and_no_rates():
    ratio_only = Settings(linf=50, m_over_k=1.5, maturity_length=26)
    outcome, with_k = assessed("years-long", ratio_only), assessed("years-long")
    assert outcome.value("spr") == pytest.approx(with_k.value("spr"))
    assert [outcome.value(name) for name in ("k", "m", "z", "f")] == [None] * 4
    options = zip(advise(outcome).options, advise(with_k).options, strict=True)
    for option, expected in options:
        assert option.first_year is None
        assert option.long_run.catch == pytest.approx(expected.long_run.catch, abs=0.02)
    assert "First year" not in page_one(build_report(outcome))


def test_a_refusal_still_shows_the_trends_and_asks_for_one_thing():
    outcome = assessed("years-collapsed", Settings(maturity_length=26))
    assert (outcome.method, outcome.by_year, len(outcome.to_collect)) == ("none", (), 1)
    lengths, trends = outcome.lengths, outcome.trends
    assert trends["mean_length"].tolist() == pytest.approx(
        [np.average(lengths.midpoints, weights=year) for year in lengths.counts.T]
    )
    assert trends["share_mature"].iloc[-1] < trends["share_mature"].iloc[0] - 0.2
    first = page_one(build_report(outcome))
    assert "Sizes year by year" in first and "--" not in first


@pytest.mark.parametrize(
    ("name", "life", "status", "low", "high"),
    [
        ("nephrops-fu2627-males", (8, 2.0, 2.8, 3.22), "healthy", 0.5, 0.9),
        ("blackspot-seabream", (62, 1.42, 33, 35), "overfished", 0.12, 0.22),
        ("nassau-grouper-little-cayman", (80.2, 0.276 / 0.14, 47.4, 55.7), "healthy", 0.8, 1),
        ("anchovy", (18.95, 1.44, 11.2, 13.3), "overfished", 0.07, 0.2),
    ],
)
def test_real_stocks_get_their_authors_answers(reference, name, life, status, low, high):
    is_nephrops = name.startswith("nephrops")
    path = reference / "public" / "real-lengths" / f"{name}.csv"
    lengths = read_lengths(path, ReadOptions(length_unit="mm" if is_nephrops else None))
    names = ("linf", "m_over_k", "maturity_length", "maturity_length_95")
    outcome = assess_stock(lengths, Settings(**dict(zip(names, life, strict=True))))
    assert outcome.status == status and low <= outcome.value("spr") <= high
    if is_nephrops:
        assert {year.status for year in outcome.by_year if year.year <= 1992} == {"overfished"}
