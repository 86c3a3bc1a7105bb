"""A figure that is unfinished, withdrawn, partial or behind says so in every format."""

import csv
from datetime import UTC, date, datetime
from html import escape
from io import BytesIO

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from server.landings.models import Release
from server.landings.releases import release_month
from server.landings.tokens import issue_token
from server.publishing.models import Office
from tests.server.builders import make_body, make_tablet
from tests.server.landings.steps import (
    JANUARY,
    approved,
    approved_day,
    estimate,
    run_estimates,
    set_catch,
    sign_in,
    tally_of,
)

RELEASE = "/admin/releases/2024-01/release/"


@pytest.fixture
def set_date(monkeypatch, settings):
    settings.SESSION_COOKIE_AGE = 10**9

    def set_to(*day):
        monkeypatch.setattr(timezone, "now", lambda: datetime(*day, 6, tzinfo=UTC))

    return set_to


def in_every_format(client, query):
    """The first row, as the page, the CSV file and the workbook each give it."""
    page = client.get(f"/admin/estimates/?{query}").context["rows"][0]
    text = client.get(f"/admin/estimates/export.csv?{query}").getvalue().decode("utf-8-sig")
    book = load_workbook(BytesIO(client.get(f"/admin/estimates/export.xlsx?{query}").content))
    _, first, *_ = book["Estimates"].values
    cells = ["" if value is None else value for value in first]
    in_csv = next(csv.DictReader(text.splitlines()))
    return [page, in_csv, dict(zip(in_csv, cells, strict=True))]


def from_api(client, address):
    headers = {"Authorization": f"Bearer {issue_token('x', None)}"}
    return client.get(f"/api/v1/{address}", headers=headers).json()["results"]


def test_an_unfinished_month_is_released_only_on_purpose_and_says_so_for_ever(
    survey, client, set_date
):
    set_date(2024, 1, 20)
    sign_in(client, "statistician").post(RELEASE)
    assert not Release.objects.exists()
    client.post(RELEASE, {"early": "on"})

    set_date(2024, 3, 1)
    query = "by=zone,month&source=released"
    for row in [*in_every_format(client, query), from_api(client, f"estimates?{query}")[0]]:
        assert row["status"] == "released early"
        assert "2024-01 was not over when it was released on 2024-01-20" in row["missing"]
    assert from_api(client, "releases")[0]["early"] is True
    for address in ("releases/", "releases/2024-01/", "releases/2024-01/1/", "?month=2024-01"):
        assert "released early" in client.get(f"/admin/{address}").text.lower(), address

    client.post(RELEASE, {"reason": "The month is over"})
    row = from_api(client, f"estimates?{query}")[0]
    assert (row["status"], row["missing"]) == ("released", "")


def test_a_year_whose_last_month_is_not_over_is_not_whole(field, client, set_date):
    for month in range(2, 13):
        for centre in ("North-major-1", "North-minor-1"):
            approved_day(field.tablet, centre, f"2024-{month:02}-02", 10)
    run_estimates()
    sign_in(client, "viewer")

    def missing():
        rows = in_every_format(client, "by=zone,year")
        return {row["missing"] for row in rows} | {
            estimate("--by", "zone,year").fillna("").missing[0]
        }

    assert missing() == {""}
    set_date(2024, 12, 10)
    assert missing() == {"2024-12 is not over: the days seen so far are raised to the whole month"}


def test_a_withdrawn_release_stays_on_record_and_the_one_before_stands_again(survey, client):
    release_month(JANUARY, None)
    set_catch(survey.days[0], 400)
    release_month(JANUARY, None, "Corrected")
    sign_in(client, "statistician").post("/admin/releases/2024-01/2/withdraw/", {"reason": " "})
    assert from_api(client, "estimates?zone=North")[0]["landings_kg"] == 81_840

    client.post("/admin/releases/2024-01/2/withdraw/", {"reason": "The wrong boat"})
    assert from_api(client, "estimates?zone=North")[0]["landings_kg"] == 44_640
    query = "zone=North&from=2024-01&to=2024-01&release=2"
    for row in [*in_every_format(client, query), *from_api(client, f"estimates?{query}")]:
        assert (float(row["landings_kg"]), row["status"]) == (81_840, "withdrawn")
        assert "The wrong boat" in row["notes"]
    assert [bool(each["withdrawn_at"]) for each in from_api(client, "releases")] == [True, False]
    for address in ("releases/2024-01/", "releases/2024-01/2/", "history/?of=Withdrawn+releases"):
        assert "The wrong boat" in client.get(f"/admin/{address}").text

    client.post("/admin/releases/2024-01/1/withdraw/", {"reason": "Too soon"})
    assert from_api(client, "estimates") == []
    assert release_month(date(2024, 1, 1), None).number == 3


@pytest.mark.parametrize(
    ("query", "note"),
    [
        ("by=state", "a partial total: only 1 of the 2 zones of State 1 (North)"),
        ("by=district,gear", "a partial total: only 1 of the 2 zones of District 1 (North)"),
        ("by=month&source=released", "a partial total: only 1 of the 2 zones (North)"),
        ("by=zone", ""),
        ("by=month&zone=North", ""),
    ],
)
def test_a_supervisors_total_is_never_passed_off_as_the_states(survey, client, query, note):
    release_month(JANUARY, None)
    sign_in(client, "supervisor", survey.north)
    assert {row["notes"] for row in in_every_format(client, query)} == {note}
    for address in ("releases/", "releases/2024-01/", "releases/2024-01/1/", "checks/years/"):
        assert "covers only your zone, North" in client.get(f"/admin/{address}").text


@pytest.mark.parametrize(
    ("query", "note"),
    [
        ("by=state&zone=North", "a partial total: only 1 of the 2 zones of State 1 (North)"),
        ("by=group&species=SAR", "a partial total: only the species SAR"),
        ("by=state", ""),
    ],
)
def test_a_filter_narrower_than_a_rows_label_is_named(survey, client, query, note):
    sign_in(client, "viewer")
    assert {row["notes"] for row in in_every_format(client, query)} == {note}


def test_only_the_rows_that_are_behind_say_so(survey, client):
    set_catch(survey.days[0], 400)
    sign_in(client, "viewer")
    assert all("behind" in row["notes"] for row in in_every_format(client, "by=zone"))
    assert not any(row["notes"] for row in in_every_format(client, "by=zone&zone=South"))


def test_a_change_on_last_year_carries_the_caveats_of_that_year(survey, client):
    for day in survey.days:
        approved_day(survey.tablet, day.centre.code, f"2025-01-{day.date.day:02}", 90 + day.pk % 7)
    run_estimates()
    release_month(date(2025, 1, 1), None)
    sign_in(client, "viewer")
    for row in in_every_format(client, "by=month&from=2025-01&change=on"):
        assert (row["status"], row["last_year_status"]) == ("released", "provisional")
        assert "the year before is provisional and lacks data: " in row["notes"]


def test_a_clicked_figure_is_the_same_figure_with_the_same_caveats(survey, client):
    release_month(JANUARY, None)
    sign_in(client, "statistician")
    for measure in ("landings", "effort", "catch_rate"):
        for by in ("quarter", "year,gear", "state&zone=North", "zone,sector&two_way=on"):
            page = client.get(
                f"/admin/estimates/?source=released&measure={measure}&by={by}"
            ).context
            for row in (page["rows"][0], page["total"]):
                shown = client.get(row["link"]).context["total"]
                for name in ("figure", "se", "status", "missing", "notes"):
                    assert shown[name] == row[name], (measure, by, name)


def test_a_value_has_its_currency_and_no_more_digits_than_its_error_supports(coast, client):
    Office.objects.create(currency="INR")
    tablet = make_tablet(coast.north)
    for day, kg, price in ((4, 101, 173.0), (6, 117, None)):
        body = make_body(day=f"2024-01-0{day}", kg=kg)
        tally_of(body)["boats"][0]["catches"][0]["price_per_kg"] = price
        approved(tablet, body)
    run_estimates()
    sign_in(client, "statistician")
    # 62 × 4 × 109 kg × 173 is 4,676,536, with a standard error of about 340,000.
    page, *files = in_every_format(client, "by=zone&measure=value")
    assert (page["figure"], page["se"]) == (4_680_000, 340_000)
    for row in [*files, estimate("--value").iloc[0]]:
        assert (float(row["value"]), row["currency"]) == (4_676_536, "INR")
    assert "Value (INR)" in client.get("/admin/estimates/?by=zone&measure=value").text
    behind = client.get(page["link"])
    assert "4,680,000 INR" in behind.text
    [place] = behind.context["places"]
    assert [day["adds"] for day in place["counted"]] == [124 * 173 * 117, 124 * 173 * 101]


def test_the_two_way_table_keeps_links_changes_and_the_mark_of_imprecision(survey, client):
    for day, kg in zip(survey.days, (1, 900, 1, 1, 700, 900), strict=True):
        approved_day(survey.tablet, day.centre.code, f"2025-01-{day.date.day:02}", kg)
    run_estimates()
    sign_in(client, "statistician")
    page = client.get("/admin/estimates/?by=zone,gear&two_way=on&change=on&from=2025-01")
    north = page.context["two_way"]["cells"][0]
    assert f'<a href="{escape(north["link"])}">112,096</a>' in page.text
    assert "+151\N{NO-BREAK SPACE}%, within sampling error" in page.text
    assert "CV 99\N{NO-BREAK SPACE}%" in page.text


def test_the_command_says_which_of_its_rows_are_as_released(survey):
    assert set(estimate()["status"]) == {"provisional"}
    release_month(JANUARY, None)
    assert set(estimate()["status"]) == {"released"}
    set_catch(survey.days[0], 400)
    assert estimate("--totals")["status"].tolist() == ["provisional", "released"] * 2 + [
        "provisional"
    ]
