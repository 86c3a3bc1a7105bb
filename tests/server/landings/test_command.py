from datetime import date

import pandas as pd
import pytest
from django.core.management import CommandError, call_command
from pytest import approx

from server.fieldwork.services import approve, exclude
from server.frame.models import Centre
from server.frame.services import Move, declare_closure, place_centres
from server.landings.compute import survey_from_records
from tests.server.builders import make_body, send_day
from tests.server.landings.steps import approved, approved_day, estimate, set_catch, tally_of


def north(*options):
    return estimate("--by", "zone,month", *options).query("zone == 'North'")


def test_the_columns_are_those_of_the_contract(field):
    landings, effort = estimate("--by", "month,zone"), estimate("--by", "gear", "--effort")
    assert (
        ",".join(landings.columns[:7]) == "month,zone,landings_kg,se_kg,low_kg,high_kg,centre_days"
    )
    assert (
        ",".join(effort.columns[:7]) == "gear,trips,hours,man_hours,se_trips,se_hours,se_man_hours"
    )
    assert landings["se_kg"][0] == approx(((62 * 200) ** 2 + (93 * 40) ** 2) ** 0.5, rel=1e-15)
    assert effort.loc[0, ["trips", "hours", "man_hours"]].tolist() == [868, 868 * 8, 868 * 40]


def test_it_follows_approvals_with_no_worker(field):
    day = send_day(field.tablet, make_body("North-major-1", "2024-01-16", 300))
    assert north()["landings_kg"].item() == 44_640
    assert "await review are not counted: 1" in estimate().attrs["warnings"]
    approve([day], None)
    assert north()["landings_kg"].item() == approx(62 * 800 + 93 * 80)
    exclude(field.days[0], None, "Copied")
    assert north()["landings_kg"].item() == approx(62 * 1000 + 93 * 80)


def test_a_missed_day_is_no_zero(field):
    body = {"centre": "North-major-1", "date": "2024-01-16", "outcome": "missed", "reason": "Ill"}
    approved(field.tablet, body)
    assert north()[["landings_kg", "centre_days"]].to_numpy().tolist() == [[44_640, 4]]


def test_an_incomplete_day_counts_only_once_accepted(field):
    body = make_body("North-major-1", "2024-01-16", 300)
    day = approved(field.tablet, body | {"periods": body["periods"][:2]})
    assert north()["notes"].item() == "1 incomplete centre-day left out"
    approve([day], None, "Nothing lands in the morning", accept_incomplete=True)
    assert north()["centre_days"].item() == 5


def test_an_old_month_keeps_its_old_frame(field):
    new = Move(Centre.objects.create(code="New"), field.north, "major")
    place_centres([new], date(2024, 2, 1), None, "Opened")
    approved_day(field.tablet, "New", "2024-02-04", 100)
    assert north()["landings_kg"].tolist() == [44_640, 3 * 29 * 400]
    assert north("--from", "2024-02")["month"].tolist() == ["2024-02"]
    assert north("--to", "2024-01")["month"].tolist() == ["2024-01"]


def test_closed_days_leave_the_frame(field):
    declare_closure(field.north, date(2024, 1, 21), date(2024, 2, 10), "Ban", None)
    assert north()["landings_kg"].item() == approx(44_640 * 20 / 31)


def test_a_zone_month_without_days_has_no_row_and_is_named(field):
    approved_day(field.tablet, "North-major-1", "2024-02-04", 100)
    table = estimate("--by", "zone,month")
    assert len(table) == 3
    assert "South 2024-02 (whole zone)" in table.attrs["warnings"]
    missing = estimate("--by", "state", "--to", "2024-06")["missing"].item()
    assert "South 2024-02 (whole zone)" in missing
    assert "2 of 6 months" in missing


def test_unknown_hours_are_blank(field):
    body = make_body("North-major-1", "2024-01-16")
    tally_of(body)["gear"] = "GILL"
    del tally_of(body)["boats"][0]["hours_fished"]
    approved(field.tablet, body)
    assert estimate("--by", "gear", "--effort")["hours"].isna().tolist() == [True, False]


def test_a_correction_during_the_read_is_not_half_seen(field, monkeypatch):
    read, corrections = survey_from_records.fetch_numbers, [lambda: set_catch(field.days[0], 400)]

    def read_then_correct(*arguments):
        table = read(*arguments)
        if corrections:
            corrections.pop()()
        return table

    monkeypatch.setattr(survey_from_records, "fetch_numbers", read_then_correct)
    assert north()["landings_kg"].item() == 62 * 1200 + 93 * 80


@pytest.mark.parametrize("options", [["--by", "zone,species"], ["--effort"], ["--by", ""]])
def test_an_empty_database_gives_a_header_and_a_warning(db, options):
    table = estimate(*options)
    assert table.empty
    assert "no approved centre-day" in table.attrs["warnings"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--by", "port"], "Use any of state"),
        (["--by", "species", "--effort"], "one trip lands many species"),
        (["--from", "January"], "like 2024-01"),
        (["--from", "2024-03", "--to", "2024-01"], "comes after"),
    ],
)
def test_mistakes_get_a_message(db, options, message):
    with pytest.raises(CommandError, match=message):
        estimate(*options)


def test_the_loaded_reference_survey_matches_r(db, simulated_reference):
    folder = simulated_reference / "survey"
    call_command("load", "centres", str(folder / "centres.csv"))
    call_command("load", "landings", str(folder / "landings.csv"), "--approve", "--add-missing")
    files = sorted(folder.glob("expected-*.csv"))
    assert len(files) == 6
    for file in files:
        by = file.stem.removeprefix("expected-").removeprefix("effort-").split("-")
        table = estimate("--by", ",".join(by), *["--effort"] * ("effort" in file.stem))
        expected = pd.read_csv(file).sort_values(by, ignore_index=True)
        pd.testing.assert_frame_equal(table[expected.columns], expected, rtol=1e-9, atol=0)
