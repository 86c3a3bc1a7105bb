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


def test_a_file_without_lengths_names_a_method_that_needs_none(tmp_path, capsys):
    assert main([str(STOCKS / "no-lengths.ss"), "--out", str(tmp_path), *LIFE.split()]) == 1
    error = capsys.readouterr().err
    assert "no length" in error and "state-space-production" in error and "3.30" not in error
    assert method.main(["state-space-production", str(STOCKS / "no-lengths.ss"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["table"][0]["catch"] == 109
