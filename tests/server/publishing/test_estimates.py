"""Value, quarters, totals, change and the two-way table."""

from datetime import date
from io import BytesIO

import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx

from server.access.roles import Role
from server.fieldwork.services import correct
from server.landings.compute.survey_from_records import Scope
from server.landings.compute.zone_month_estimates import refresh
from server.landings.jobs import regroup
from server.landings.models import Breakdown, Estimate
from server.landings.query.estimate_tables import Figures, Question
from server.landings.releases import release_month
from tests.server.builders import make_tablet
from tests.server.landings.steps import (
    JANUARY,
    approved,
    approved_day,
    estimate,
    run_estimates,
    sign_in,
)
from tests.server.publishing.conftest import priced_body


@pytest.fixture
def ask(client, years):
    sign_in(client, Role.STATISTICIAN)
    return lambda query, file="": client.get(f"/admin/estimates/{file}?{query}")


def stored(measure, *by, **more):
    return Figures(Question(measure=measure, by=by, **more)).table()


def settle():
    while run_estimates():
        pass


def test_the_command_gives_value_by_quarter_and_totals_on_request(years):
    table = estimate("--value", "--by", "quarter", "--from", "2024-01")
    assert table["value"].tolist() == approx([124 * 3010 * 50])
    table = estimate("--by", "year,month", "--tonnes", "--totals", "--from", "2024-01")
    assert table["month"].tolist() == ["2024-01", "2024-03", "Total", "Total"]
    assert table["landings_t"].tolist() == approx([248, 125.24, 373.24, 373.24])
    assert table["se_t"][3] == approx(2**0.5 * 0.124 * 20 / 3**0.5)


def test_a_zone_follows_its_neighbours_prices(coast):
    north, south = make_tablet(coast.north), make_tablet(coast.south)
    approved_day(south, "South-major-1", "2024-01-04", 10)
    settle()
    assert stored("value", "zone")["value"].isna().all()
    day = approved(north, priced_body("North-major-1", "2024-01-04", 10, price=100 / 3))
    settle()
    assert stored("value", "zone")["value"].tolist() == approx([62 * 4000 / 3] * 2)
    release_month(JANUARY, None)
    regroup()
    settle()
    assert set(stored("value", "zone")["status"]) == {"released"}

    correct(day, priced_body("North-major-1", "2024-01-04", 10, price=70), None, "Misread")
    settle()
    latest = stored("value", "zone")
    assert latest["value"].tolist() == approx([62 * 40 * 70] * 2)
    assert latest["imputed_share"].tolist() == [0, 1]
    assert latest["value"].tolist() == approx(estimate("--value", "--by", "zone")["value"].tolist())
    assert stored("value", released=True)["value"][0] == approx(124 * 4000 / 3)


def test_an_estimate_from_before_values_gains_them_and_stays_released(years):
    [draft] = refresh(Scope(JANUARY, JANUARY))
    old = Estimate.objects.filter(month=JANUARY)
    old.update(prices="", digest=draft.digest_without_values)
    Breakdown.objects.filter(estimate__in=old, name__startswith="value").delete()
    before = stored("value", first=JANUARY, released=True)
    assert before["value"].isna().all() and "248,000 kg that have no price" in before["missing"][0]
    regroup()
    settle()
    after = stored("value", first=JANUARY, last=JANUARY)
    assert (after["value"][0], after["status"][0]) == (approx(248_000 * 50), "released")


def test_a_change_is_tested_against_its_error(ask):
    rows = ask("by=month&from=2024-01&tonnes=on&change=on").context["rows"]
    known = [(row["last_year"], row["change"], row["verdict"]) for row in rows if row["verdict"]]
    assert known == [
        (approx(124), approx(1), "beyond sampling error"),
        (approx(124), approx(0.01), "within sampling error"),
    ]


def test_years_of_unlike_coverage_are_not_compared(ask, years):
    approved_day(years.tablet, "Harbour-major-1", "2024-02-04", 1000)
    run_estimates()
    [row] = ask("by=year&from=2024-01&change=on").context["rows"]
    assert row["verdict"] == "coverage differs" and pd.isna(row["change"])


def test_time_runs_in_order_on_the_charts(ask):
    assert [step for step, _ in ask("by=year").context["lines"]["steps"]] == ["2023", "2024"]
    bars = ask("by=year&by=gear&by=zone").context["bars"]["bars"]
    assert [bar["point"].label[:4] for bar in bars] == ["2023", "2024"]


def test_the_two_way_table_has_totals_on_both_sides(ask):
    answer = ask("by=species&by=year&two_way=on&tonnes=on")
    [line] = answer.context["two_way"]["lines"]
    assert [cell["figure"] for cell in line["cells"]] == approx([248, 373.24])
    assert line["figure"] == answer.context["total"]["figure"] == approx(621.24)
    assert "two groupings" in ask("by=year&two_way=on").text


def test_totals_go_into_files_only_on_request_and_excel_is_for_reading(ask):
    plain = pd.read_csv(BytesIO(ask("by=year", "export.csv").getvalue()))
    assert plain["year"].tolist() == [2023, 2024] and "share" not in plain
    sheet = load_workbook(BytesIO(ask("by=year&totals=on", "export.xlsx").getvalue())).active
    columns = {column[0].value: column[1:] for column in sheet.columns}
    assert [cell.value for cell in columns["Year"]] == ["2023", "2024", "Total"]
    assert columns["Landings (kg)"][2].value == approx(621_240)
    assert columns["Landings (kg)"][2].number_format == "#,##0"
    assert columns["Share of the total"][0].value == approx(248 / 621.24)


def test_home_says_when_a_released_month_has_changed(client, years):
    sign_in(client, Role.STATISTICIAN)
    assert client.get("/admin/").context["changed_releases"] == []
    approved_day(years.tablet, "Harbour-major-1", "2023-03-09", 5)
    run_estimates()
    assert client.get("/admin/").context["changed_releases"] == ["2023-03"]
    release_month(date(2023, 3, 1), None, "A late day")
    assert "Changed since release" not in client.get("/admin/").text
