"""The invented stocks of tests/data/stocks, through the command."""

import json
from pathlib import Path

import pytest

from assessment.commands import method
from assessment.commands.assess import main

STOCKS = Path(__file__).parents[2] / "data" / "stocks"
LIFE = "--linf 40 --k 0.3 --natural-mortality 0.45 --maturity-length 20"


@pytest.fixture
def assess(tmp_path):
    def run(name, landings=None, flags=LIFE):
        more = ["--landings", str(STOCKS / landings)] if landings else []
        assert main([str(STOCKS / name), "--out", str(tmp_path), *more, *flags.split()]) == 0
        return json.loads((tmp_path / "result.json").read_text())

    return run


def is_said(result, *words):
    return any(all(word in warning for word in words) for warning in result["warnings"])


def test_the_numbers_measured_of_each_gear_do_not_decide(assess):
    a, b = (assess(f"two-gears-lengths-{x}.csv", "two-gears-landings.csv") for x in "ab")
    assert a["estimates"]["spr"]["value"] == pytest.approx(
        b["estimates"]["spr"]["value"], abs=0.005
    )
    assert (a["status"], a["fishing"]) == (b["status"], b["fishing"])
    assert is_said(a, "seine takes the most fish", "hook") and not is_said(a, "pooled as they")


def test_a_lower_route_dates_a_pooled_sample_at_the_end_of_its_span(assess):
    result = assess("pooled-years.ss", flags=f"{LIFE} --route lbspr")
    assert (result["year"], result["direction"]) == (2020, None)
    assert is_said(result, "2011-2020", "average")


@pytest.mark.long
def test_a_file_without_lengths_names_a_method_that_needs_none(tmp_path, capsys):
    assert main([str(STOCKS / "no-lengths.ss"), "--out", str(tmp_path), *LIFE.split()]) == 1
    error = capsys.readouterr().err
    assert "no length" in error and "state-space-production" in error and "3.30" not in error
    assert method.main(["state-space-production", str(STOCKS / "no-lengths.ss"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["table"][0]["catch"] == 109


def test_a_collapsed_stock_that_is_rested_is_overfished_and_lightly_fished(assess, capsys):
    life = "--linf 45 --k 0.2 --natural-mortality 0.25 --maturity-length 24"
    result = assess("closure-lengths.csv", "closure-landings.csv", life)
    assert (result["status"], result["fishing"]) == ("overfished", "light")
    assert (result["status_rule"], result["fallback"]) == ("median depletion", None)
    assert all(
        check["passed"] is not False for check in result["parts"]["integrated"]["checks"]
    ) == (result["routes"][0]["reason"] == "Its checks passed.")
    printed = capsys.readouterr().out
    for words in ("overfished in 2020", "Fishing: light", "B/B0", "MSY", "F/Fmsy", "Target effort"):
        assert words in printed
    assert "No cut" not in printed


@pytest.mark.long
def test_a_pooled_sample_is_fitted_over_its_span(assess):
    result = assess("pooled-years.ss")
    assert (result["method"], result["year"]) == ("integrated", 2020)
    assert is_said(result, "pooled", "2011-2020")


def test_a_catch_and_an_index_in_numbers_are_fitted(assess):
    result = assess("catch-in-numbers.ss")
    assert result["method"] == "integrated" and not is_said(result, "averaged")
    assert len(result["parts"]["integrated"]["index_fits"]) == 10
    assert result["estimates"]["msy_t"]["value"] is None


def test_the_equilibrium_catch_sets_the_start(tmp_path, capsys):
    def first_b_over_b0(tonnes):
        file = tmp_path / "data.ss"
        text = (STOCKS / "equilibrium-catch.ss").read_text()
        file.write_text(text.replace("-999 1 1 400", f"-999 1 1 {tonnes}"))
        files = [str(file), "--landings", str(file), "--index", str(file)]
        assert method.main(["integrated", *files, *LIFE.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)["table"][0]["b_over_b0"]

    assert first_b_over_b0(400) < first_b_over_b0(10)
