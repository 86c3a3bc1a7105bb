"""Small files that are easy to misread, from `load` to the figure. Each is invented."""

import io
from pathlib import Path

import pandas as pd
import pytest
from django.core.management import call_command
from pytest import approx

from assessment.commands.assess import main as assess
from server.common.errors import Refused
from server.fieldwork.models import Catch
from server.frame.models import Species

FILES = Path(__file__).parents[2] / "data" / "office-files"


def run(*words):
    output = io.StringIO()
    call_command(*map(str, words), stdout=output, stderr=io.StringIO())
    return output.getvalue()


def table(*words):
    return pd.read_csv(io.StringIO(run(*words)), keep_default_na=False)


def month(name, *flags):
    run("load", "centres", FILES / "centres.csv")
    run("load", "landings", FILES / name, "--approve", "--add-missing", *flags)
    return table("estimate").iloc[0]


@pytest.mark.parametrize(
    ("name", "flags", "kg_a_day"),
    [
        ("kobo-base.xlsx", [], 120),
        ("kobo-two-repeats.xlsx", [], 120),
        ("kobo-not-approved.xlsx", [], 120),
        ("kobo-not-approved.xlsx", ["--only", "boat=B1", "--only", "boat=B2"], 120),
        ("kobo-not-approved.xlsx", ["--only", "_validation_status=Approved,Not Approved"], 1860),
        ("kobo-counts-in-sibling-repeat.xlsx", [], 180),
        ("kobo-counted-not-sampled.xlsx", [], 120),
        ("one-fish-a-row.csv", [], 0.2),
        ("gutted-and-live.csv", [], 120),
    ],
)
def test_a_day_of_landings(db, name, flags, kg_a_day):
    assert float(month(name, *flags)["landings_kg"]) == approx(30 * kg_a_day)


def test_a_load_begins_with_what_was_read(db):
    run("load", "centres", FILES / "centres.csv")
    printed = run("load", "landings", FILES / "kobo-not-approved.xlsx", "--add-missing")
    lines = [" ".join(line.split()) for line in printed.splitlines()]
    assert lines[0].startswith("What was read from")
    assert {
        "Sheets used form, catch",
        "weight_kg 'catch/weight_kg', in kg",
        "Rows 7 read, 5 kept",
        "Dates 2024-06-03",
        "Total 60 kg in 2 sampled boats",
    } <= set(lines)
    assert "1 (a rejected submission)" in printed


def test_a_boats_total_on_each_species_is_refused(db):
    with pytest.raises(Refused, match="the boat's total"):
        month("trip-total-on-each-species.csv")
    assert not Catch.objects.exists()


def test_days_that_favour_weekends_are_noted_beside_the_estimate(db):
    assert "don't look like a random draw" in month("weekends-oversampled.csv")["notes"]


@pytest.mark.parametrize(
    ("name", "flags", "tonnes"),
    [
        ("totals-value-as-tonnes.csv", [], 12.5),
        ("totals-october-across.csv", ["--unit", "t"], 61),
        ("totals-dash-is-nil.csv", ["--unit", "t"], 55),
    ],
)
def test_a_year_of_totals(db, name, flags, tonnes):
    run("load", "totals", FILES / name, "--add-missing", *flags)
    assert float(table("trend")["landings_kg"].iloc[0]) == 1000 * tonnes
    assert list(Species.objects.values_list("code", flat=True)) == ["SAR"]


def test_october_is_a_month(db):
    assert "3 totals added" in run("load", "totals", FILES / "totals-october.csv", "--add-missing")


def test_a_year_that_rests_on_declared_nil_says_so_and_loses_no_stored_figure(db, tmp_path):
    rows = [f"2020,{number},SAR,5" for number in range(1, 13)] + ["2020,3,MAC,2"]
    (first := tmp_path / "a.csv").write_text("year,month,species,tonnes\n2020,7,MAC,4")
    (second := tmp_path / "b.csv").write_text("\n".join(["year,month,species,tonnes", *rows]))
    run("load", "totals", first, "--add-missing")
    run("load", "totals", second, "--add-missing", "--absent-is-nil", "--replace")
    years = table("trend").set_index("species")
    assert years["landings_kg"].to_dict() == {"MAC": 6000, "SAR": 60_000}
    assert ["declared zero" in notes for notes in years["notes"]] == [True, False]


def test_assess_names_one_mistyped_fish_and_keeps_the_classes(tmp_path, capsys):
    file = str(FILES / "lengths-one-typo.csv")
    assert assess([file, "--route", "none", "--out", str(tmp_path)]) == 0
    said = capsys.readouterr().err
    assert said.startswith("What was read from")
    for words in ("401 read, 400 kept", "'232' in row 402", "classes of 1 cm"):
        assert words in said
