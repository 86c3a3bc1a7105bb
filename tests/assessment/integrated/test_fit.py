import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from assessment.errors import InputError, UnsuitableDataError
from assessment.integrated import integrated_fit
from assessment.report import ReportContext, build_report
from assessment.status import assess_stock
from tests.assessment.integrated import example, scoring
from tests.assessment.integrated.example import FISHERY, GILLNET, SETTINGS, TRAWL
from tests.assessment.report.reading import pages, text
from tests.assessment.simulated_fishery import by_year, simulate, write
from tests.processes import Installation

GIVEN = {"maturity_length": FISHERY.maturity_length, "m": FISHERY.m_guess}


def holds_the_truth(fit, survey):
    truth = survey.truth.loc[fit.table["year"], "spr"].to_numpy()
    return ((fit.table["spr_low"] < truth) & (truth < fit.table["spr_high"])).all()


def cautions(fit):
    return {check.name for check in fit.checks if check.passed is False}


def test_a_stock_that_is_fished_down_is_followed_year_by_year():
    outcome, truth = example.assessment(), example.survey().truth
    assert (outcome.method, outcome.year, outcome.status) == ("integrated", 2018, "overfished")
    assert outcome.direction.change == "worsening"
    for year in outcome.by_year:
        for name, true in truth.loc[year.year].items():
            assert year.estimates[name].low < true < year.estimates[name].high
    assert outcome.value("spr") == pytest.approx(truth["spr"].iloc[-1], abs=0.06)
    assert outcome.value("linf") == pytest.approx(FISHERY.linf, rel=0.06)
    assert outcome.value("k") == pytest.approx(FISHERY.k, rel=0.12)
    assert not cautions(example.fit())
    json.dumps(outcome.to_dict(), allow_nan=False)


@pytest.mark.parametrize("gear", [TRAWL, GILLNET], ids=lambda gear: gear.name)
def test_each_gear_gets_its_own_selection(gear):
    curve = example.fit().selection.query("gear == @gear.name")
    assert curve["kept"].to_numpy() == pytest.approx(gear.keeps(curve["length_cm"]), abs=0.13)


def test_the_report_has_one_plain_page_and_then_the_model():
    report = build_report(example.assessment(), ReportContext(landings=example.survey().landings))
    first, second, *_ = pages(report)
    for words in ("Overfished in 2018", "worse state", "A ban in", "catch limit", "Safe"):
        assert words in first
    assert "Checklist" in second and "prior" not in first
    for title in (
        *("Spawning biomass", "Recruits", "F by gear", "Kobe plot", "Selection and"),
        *("Lengths by year: trawl", "Residuals of landings", "Retrospective", "Projections"),
    ):
        assert title in text(report)


@pytest.mark.long
def test_gaps_a_gear_without_lengths_and_no_trips_are_borne_and_said():
    survey = example.survey()
    lengths = survey.lengths.select(np.array(survey.lengths.groups["gear"]) == "trawl")
    landings = survey.landings.drop(columns="trips").drop(index=[20, 21, 50])
    fit = integrated_fit(lengths, landings, **GIVEN)
    assert fit.spr_low < survey.truth["spr"].iloc[-1] < fit.spr_high and fit.creep is None
    for words in ("gillnet has too few lengths", "with no record", "counts of trips"):
        assert any(words in warning for warning in fit.warnings)


@pytest.mark.long
def test_yearly_data_with_given_growth_and_an_index():
    survey = by_year(example.survey())
    index = pd.DataFrame({"year": survey.truth.index, "index": survey.truth["spawning_t"]})
    fit = integrated_fit(survey.lengths, survey.landings, index=index, linf=40, k=0.8, **GIVEN)
    assert holds_the_truth(fit, survey) and len(fit.index_fits) == 4


def test_a_name_that_misleads_is_overruled_unless_the_user_sets_the_curve():
    survey = simulate(replace(FISHERY, gears=(TRAWL, replace(GILLNET, name="hooks"))))
    free = integrated_fit(survey.lengths, survey.landings, **GIVEN)
    assert set(free.selection.query("gear == 'hooks'")["family"]) != {"logistic"}
    held = integrated_fit(survey.lengths, survey.landings, selection={"Trawl": "dome"}, **GIVEN)
    assert set(held.selection.query("gear == 'trawl'")["family"]) == {"dome"}
    assert "large_fish" in cautions(held) - cautions(free)


def test_landings_of_something_else_hand_over_to_the_next_route():
    survey = example.survey()
    noise = np.random.default_rng(0).lognormal(0, 2, len(survey.landings))
    landings = survey.landings.assign(landings_kg=survey.landings["landings_kg"] * noise, se_kg=0)
    settings = replace(SETTINGS, linf=40, k=0.8, bootstrap=0)
    outcome = assess_stock(survey.lengths, settings, landings=landings)
    assert outcome.routes[0].outcome == "failed" and "integrated" not in outcome.parts
    assert outcome.method in ("likelihood", "lbspr") and outcome.value("spr")


def test_a_year_that_has_barely_begun_gets_no_status():
    survey = example.survey()
    lengths = survey.lengths.select(survey.lengths.dates < np.datetime64("2018-03"))
    fit = integrated_fit(lengths, survey.landings[survey.landings["month"] < "2018-03"], **GIVEN)
    assert fit.year == 2017 and any("2018" in warning for warning in fit.warnings)


def test_nor_does_a_first_year_of_two_months():
    survey = example.survey()
    fit = integrated_fit(
        survey.lengths, survey.landings[survey.landings["month"] > "2015-10"], **GIVEN
    )
    assert fit.table["year"].tolist() == [2016, 2017, 2018]


def test_a_year_without_fishing_is_light_fishing_of_a_stock_that_is_still_overfished():
    fishery = replace(FISHERY, k=0.5, m=0.6, pressure=(3, 3, 3, 3, 3))
    survey = simulate(fishery)
    landings = survey.landings.copy()
    landings.loc[landings["month"] > "2018", ["landings_kg", "se_kg", "trips"]] = 0
    lengths = survey.lengths.select(survey.lengths.sample_years < 2018)
    outcome = assess_stock(lengths, replace(SETTINGS, natural_mortality=0.6), landings=landings)
    assert (outcome.status, outcome.fishing) == ("overfished", "light")
    assert "Light fishing in 2018" in pages(build_report(outcome))[0]


def test_two_years_are_too_few():
    survey = example.survey()
    with pytest.raises(UnsuitableDataError, match="2 have both"):
        integrated_fit(survey.lengths, survey.landings.head(48), **GIVEN)


def test_a_selection_for_a_gear_that_is_not_there_is_refused():
    survey = example.survey()
    with pytest.raises(InputError, match="trawl, gillnet"):
        integrated_fit(survey.lengths, survey.landings, selection={"seine": "dome"}, **GIVEN)


@pytest.mark.long
def test_the_command_gives_the_same_fit_where_nothing_can_be_cached(tmp_path):
    lengths, landings = write(example.survey(), tmp_path)
    (tmp_path / "cache").write_text("A file, where the cache's folder should be")
    flags = ("--natural-mortality", 1.5, "--maturity-length", 22, "--out", tmp_path / "out")
    uncached = Installation(tmp_path, JAX_COMPILATION_CACHE_DIR="")
    uncached.run("assess", lengths, "--landings", landings, *flags)
    result = json.loads((tmp_path / "out" / "result.json").read_text())
    assert result["estimates"]["spr"]["value"] == pytest.approx(example.fit().spr, rel=1e-3)
    assert result["advice"]["options"][0]["above_limit"] < 0.5


def test_only_an_integrated_fit_pays_for_importing_jax(tmp_path):
    program = "import sys; sys.modules['jax'] = None; from server.cli import main; main()"
    flags = ("--linf", "23.1", "--k", "0.59", "--maturity-length", "12", "--out", tmp_path)
    command = [sys.executable, "-c", program, "assess", "example:goatfish.csv", *flags]
    assert subprocess.run(command, timeout=120).returncode == 0


@pytest.mark.long
def test_stock_synthesis_example(reference):
    errors = scoring.errors_against_ss3(reference)
    assert len(errors) == 30 and errors.abs().median() <= 0.06 and abs(errors.iloc[-1]) <= 0.1


def test_a_table_that_the_model_has_no_use_for_is_refused():
    survey = example.survey()
    with pytest.raises(InputError, match="can't use 'tags'"):
        integrated_fit(
            survey.lengths, survey.landings, maturity_length=22, other_data={"tags": pd.DataFrame()}
        )


def test_every_prior_says_where_it_comes_from():
    priors = example.fit()._posterior.main.point.model.likelihood.priors
    assert [name for name, prior in priors.items() if not prior.origin] == []
