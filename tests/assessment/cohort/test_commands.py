"""The VPAs and predictions as a user runs them."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

from assessment.commands._files import EXAMPLES
from assessment.commands.method import main


@pytest.fixture
def run(capsys):
    def run(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_the_code_in_the_docs_runs(monkeypatch):
    page = (Path(__file__).parents[3] / "docs" / "cohorts.md").read_text(encoding="utf-8")
    monkeypatch.chdir(EXAMPLES)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(block, names)
    assert names["tuned"].f.loc["4", 2024] == pytest.approx(0.7, rel=0.25)
    assert names["vpa"].recruits == pytest.approx(98919, abs=0.5)


def test_a_long_catch_file_and_a_yearly_index_are_read(run, tmp_path):
    wide = pd.read_csv(EXAMPLES / "catch-at-age.csv")
    wide.melt("age", var_name="year", value_name="catch").to_csv(tmp_path / "c.csv", index=False)
    life = ("--m", 0.3, "--partial-recruitment", "0.1,0.45,0.85,1,1,1,1")
    known = run("age-vpa", "example:catch-at-age.csv", *life, "--terminal-f", 0.7)
    index = pd.DataFrame(known["table"])[["year", "numbers"]].set_axis(["year", "index"], axis=1)
    index.to_csv(tmp_path / "i.csv", index=False)
    tuned = run("tuned-vpa", tmp_path / "c.csv", *life, "--index", tmp_path / "i.csv")
    assert tuned["plus_group"]
    assert tuned["mean_f"] == pytest.approx(known["mean_f"])


def test_ages_in_months_and_a_closing_row_are_understood(run, tmp_path):
    (tmp_path / "a.csv").write_text("age_months,weight_g,f,m\n1,2,6,6\n2,2,6,6\n3,NA,NA,NA\n")
    caught = 1000 * 0.5 * (1 - 2.718281828**-2)
    assert run("thompson-bell-age", tmp_path / "a.csv")["current_yield"] == pytest.approx(
        2 * caught
    )


def test_each_species_and_fleet_gets_its_observed_yield(run):
    rows = pd.read_csv(EXAMPLES / "mixed-species.csv")
    landed = 1e-5 * rows["length"] ** 3 * rows["count"]
    (now,) = run("thompson-bell-species", "example:mixed-species.csv", "--factors", 1)["table"]
    for column in ("species", "fleet"):
        for name, total in landed.groupby(rows[column]).sum().items():
            assert now[f"yield_{name}"] == pytest.approx(total)


def test_a_species_that_fails_is_named(tmp_path, capsys):
    text = (EXAMPLES / "mixed-species.csv").read_text().replace(",16.0,", ",1.6,")
    (tmp_path / "s.csv").write_text(text.replace(",16,", ",1.6,"))
    assert main(["thompson-bell-species", str(tmp_path / "s.csv")]) == 1
    assert "ponyfish: 100 % of the fish exceed L∞" in capsys.readouterr().err
