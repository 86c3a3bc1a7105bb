"""Page one's catch advice, on one integrated fit."""

from dataclasses import replace

import pytest

from assessment.report import ReportContext, build_report, report_advice
from assessment.status import Estimate
from assessment.status.advice import Baseline, OddYear, Target
from tests.assessment.integrated import example
from tests.assessment.report.reading import text


@pytest.fixture(scope="module")
def advice():
    return report_advice(example.assessment(), ReportContext())


def page_one(advice):
    few_figures = replace(example.assessment(), parts={})
    return text(build_report(few_figures, advice=advice)).partition("For the scientist")[0]


def test_the_target_and_the_baseline_are_given_in_tonnes(advice):
    page = page_one(
        replace(
            advice,
            target=Target(effort=0.5, step=0.5, catch_t=Estimate(1834, 912, 3420)),
            baseline=Baseline(
                last_year_t=3550,
                first_year_t=Estimate(2910, 2000, 4000),
                fifth_year_t=Estimate(1564, 0.4, 3100),
            ),
        )
    )
    assert "next year's catch would be about 1,800 tonnes (very likely 910 to 3,400 tonnes)" in page
    assert "about 1,600 tonnes (very likely 400 kg to 3,100 tonnes) in the fifth year" in page
    assert "No change 2,900 t 1,600 t" in page


def test_growth_is_advised_only_in_steps(advice):
    page = page_one(replace(advice, target=Target(effort=1.8, step=1.2)))
    assert "even at 1.8 times today's effort. Any increase should come in small" in page


def test_an_odd_last_year_is_said(advice):
    page = page_one(replace(advice, odd_last_year=OddYear(ratio=0.25, effort=4)))
    assert "Fishing was only 25 % of what it was in the years before" in page
    assert "unusual" not in page_one(replace(advice, odd_last_year=None))


def test_the_report_takes_rules_to_work_by_half_and_says_so(advice):
    page = page_one(advice)
    assert "save 50 % of the fish below that size" in page
    assert "50 % of their fishing is assumed to move" in page
