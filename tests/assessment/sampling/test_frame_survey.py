"""FAO's frame design, and the labels of every method, through the command."""

import csv
import json
from pathlib import Path

import pytest
from pytest import approx

from assessment.commands.method import main

FILES = Path(__file__).parents[2] / "data" / "survey"
LANDINGS, BOATS, ACTIVITY = (
    (FILES / f"frame-design-{name}.csv").read_text() for name in ("landings", "boats", "activity")
)


@pytest.fixture
def run(capsys):
    def printed(*arguments):
        assert main(list(map(str, arguments))) == 0, capsys.readouterr().err
        return capsys.readouterr().out

    return printed


@pytest.fixture
def survey(run, tmp_path):
    def result(landings=LANDINGS, **others):
        files = {"landings": landings, "boats": BOATS, "activity": ACTIVITY} | others
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        flags = [each for name in files for each in (f"--{name}", tmp_path / name)]
        return json.loads(run("frame-survey", *flags[1:], "--json"))

    return result


def test_the_total_and_its_error_are_those_worked_by_hand(survey):
    found = survey()
    assert (found["landings_kg"], found["boat_days"]) == (40 * 0.5 * 30 * 20, 600)
    # The SEs of the two means are 0.1 of 0.5, and 10 of 20.
    assert found["landings_kg_se"] == approx(12_000 * (0.2**2 + 0.5**2) ** 0.5)


def test_an_empty_trip_and_a_long_one_lower_the_rate_and_a_total_row_adds_nothing(survey):
    rows = "T3,2024,4,20,north,Alder Bay,CANOE,2,,,\n"
    rows += "T2,2024,4,16,North,Alder Bay,Canoe,1,Total,30,kg\n"
    found = survey(LANDINGS + rows, days="year,month,fishable_days\n2024,4,15\n")
    assert found["landings_kg"] == approx(40 * 0.5 * 15 * 10)


def test_boats_out_of_boats_seen_give_the_activity_too(survey):
    counts = "date,stratum,boat_type,boats_out,boats_seen\n2024-04-02,North,Canoe,5,20\n"
    found = survey(activity=counts)
    assert (found["landings_kg"], found["landings_kg_se"]) == (6000, None)


def test_boats_without_a_sample_are_unknown_and_not_zero(survey):
    found = survey(boats=BOATS + "2024,4,North,Alder Bay,Trawler,10\n")
    assert (found["landings_kg"], found["missing_share"]) == (12_000, 0.2)
    assert found["cells"][1]["landings_kg"] is None
    assert "2024-04 North Trawler" in " ".join(found["warnings"])


def test_faos_sample_files_run_unchanged(run, reference):
    folder = reference / "public" / "artfish"
    names = {"--boats": "active_vessels", "--activity": "effort", "--days": "active_days"}
    flags = [each for flag, name in names.items() for each in (flag, folder / f"{name}.csv")]
    found = json.loads(run("frame-survey", folder / "landings.csv", *flags, "--json"))
    assert [row["landings_kg"] for row in found["by_stratum"]] == approx(
        [496_449.0, 847_857.4], abs=0.05
    )
    assert found["boat_days"] == approx(6786.6, abs=0.05)
    assert sum(row["landings_kg"] for row in found["by_species"]) == approx(found["landings_kg"])


@pytest.mark.parametrize("spelling", ["Trawl", "tr awl", "ＴＲＡＷＬ"])
def test_labels_that_differ_in_case_spacing_or_width_are_one_group(run, tmp_path, spelling):
    file = tmp_path / "a.csv"
    file.write_text((FILES / "method-stratum-case.csv").read_text().replace("Trawl", spelling))
    assert json.loads(run("stratified-sample", file, "--json"))["total"] == approx(2400)


def test_na_is_no_stratum(tmp_path, capsys):
    file = tmp_path / "a.csv"
    file.write_text((FILES / "method-stratum-case.csv").read_text().replace("Trawl", "NA"))
    assert main(["stratified-sample", str(file)]) == 1
    assert "row 4" in capsys.readouterr().err


def test_text_stays_text_in_a_methods_csv(run):
    printed = run("stratified-sample", FILES / "method-formula-text.csv", "--csv")
    assert [row[0] for row in csv.reader(printed.splitlines())] == ["stratum", "'=1+1", "'@SUM(1)"]
