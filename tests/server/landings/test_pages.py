import csv
import re
from io import BytesIO, StringIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook
from pytest import approx

from server.frame.models import Zone
from server.landings.jobs import regroup
from server.landings.releases import release_month
from tests.server.builders import make_codes, make_tablet, make_zone
from tests.server.landings.steps import JANUARY, approved_day, run_estimates, set_catch, sign_in

PAGES = [
    "/admin/estimates/?by=zone",
    "/admin/estimates/?by=zone,month,species&order=largest",
    "/admin/estimates/?by=zone,gear&measure=effort",
    "/admin/estimates/?by=zone,species&measure=catch_rate&source=released",
    "/admin/estimates/?measure=catch_rate&gear=TRAWL",
    "/admin/estimates/days/?species=SAR",
    "/admin/estimates/days/?measure=effort&source=released",
    "/admin/estimates/export.csv?by=zone",
    "/admin/releases/",
    "/admin/releases/2024-01/",
    "/admin/checks/years/",
    "/admin/checks/enumerators/",
]


def text_of(answer):
    assert answer.status_code == 200
    return answer.getvalue().decode("utf-8-sig")


def test_pages_open_on_an_empty_server(db, client):
    make_codes()
    sign_in(client, "statistician")
    for address in ["/admin/estimates/", "/admin/estimates/export.xlsx", *PAGES]:
        assert client.get(address, follow=True).status_code == 200, address


def test_a_supervisor_sees_nothing_of_other_zones_not_even_in_totals(survey, client):
    release_month(JANUARY, None)
    set_catch(survey.days[4], 1)
    release_month(JANUARY, None, "Corrected")
    sign_in(client, "supervisor", survey.north)
    for address in [*PAGES, "/admin/releases/2024-01/2/"]:
        assert "South" not in text_of(client.get(address)), address
    for address in ["/admin/estimates/?by=state", "/admin/releases/", "/admin/releases/2024-01/2/"]:
        assert "44,640" in text_of(client.get(address))
    assert client.get("/admin/estimates/days/?zone=South").status_code == 400


def test_a_figure_leads_to_the_centre_days_that_add_up_to_it(survey, client):
    sign_in(client, "scientist")
    row = client.get("/admin/estimates/?by=zone,year,species").context["rows"][0]
    [place] = client.get(row["link"]).context["places"]
    assert {each["day"] for each in place["counted"]} == set(survey.days[:4])
    assert sum(each["adds"] for each in place["counted"]) == approx(row["figure"])


def test_largest_first_puts_unknown_rows_last(survey, client):
    make_zone("A zone never visited")
    answer = sign_in(client, "viewer").get("/admin/estimates/?by=zone&order=largest")
    assert [row["zone"][0] for row in answer.context["rows"]] == ["S", "N", "A"]


def test_a_viewer_gets_figures_but_no_records(survey, client):
    sign_in(client, "viewer")
    assert "/days/" not in text_of(client.get("/admin/estimates/?by=zone"))
    assert client.get("/admin/estimates/days/").status_code == 403


def test_the_page_says_what_is_missing_and_when_it_is_behind(survey, client):
    approved_day(survey.tablet, "North-major-1", "2024-02-04", 100)
    text = text_of(sign_in(client, "viewer").get("/admin/estimates/?by=zone,month"))
    assert "No centre-day in South 2024-01 (minor)" in text
    assert "1 zone-month are behind" in text


def test_query_counts_do_not_grow_with_rows(survey, client):
    def counts():
        for address in PAGES:
            with CaptureQueriesContext(connection) as queries:
                client.get(address)
            yield len(queries)

    release_month(JANUARY, None)
    sign_in(client, "statistician")
    few = list(counts())
    for name in "ABC":
        tablet = make_tablet(make_zone(name))
        for day in (4, 6):
            approved_day(tablet, f"{name}-major-1", f"2024-01-0{day}", day)
    run_estimates()
    release_month(JANUARY, None, "More zones")
    assert list(counts()) == few


@pytest.mark.parametrize(
    "name", ['=HYPERLINK("x"),\n<b>1</b>', "@a;=1", "\t=1\x07", "=\uffff\ufffe"]
)
def test_names_stay_text(survey, client, name):
    Zone.objects.filter(name="North").update(name=name)
    regroup()
    run_estimates()
    sign_in(client, "viewer")
    assert "<b>1" not in text_of(client.get("/admin/estimates/?by=zone"))
    rows = list(csv.reader(StringIO(text_of(client.get("/admin/estimates/export.csv?by=zone")))))
    assert rows[1][:2] == [f"'{name}", "44640.0"]
    book = load_workbook(BytesIO(client.get("/admin/estimates/export.xlsx?by=zone").content))
    label, kg = book["Estimates"]["A2"], book["Estimates"]["B2"]
    assert (label.data_type, label.value, kg.value) == (
        "s",
        re.sub("[\x07\ufffe\uffff]", " ", name),
        44_640,
    )


@pytest.mark.parametrize(
    "query",
    [
        "by=port",
        "from=soon",
        "measure=effort&species=SAR",
        "release=1",
        "source=x",
        "gear=%00",
        "zoen=A",
    ],
)
def test_a_bad_question_is_explained(db, client, query):
    answer = sign_in(client, "viewer").get(f"/admin/estimates/?{query}")
    assert answer.status_code == 400


def test_a_month_far_from_last_years_is_marked(survey, client):
    for centre, kg in [("North-major-1", 1), ("North-minor-1", 1), ("South-major-1", 800)]:
        for day in (4, 6):
            approved_day(survey.tablet, centre, f"2023-01-0{day}", kg * (1 + day / 100))
    run_estimates()
    rows = sign_in(client, "viewer").get("/admin/checks/years/").context["rows"]
    assert [(r["name"], r["verdict"]) for r in rows] == [("North", "differs"), ("South", "partial")]


def test_an_enumerator_who_records_less_is_marked(coast, client):
    for first_day, share in ((10, 1), (20, 0.5)):
        tablet = make_tablet(coast.north)
        for day in range(first_day, first_day + 6):
            approved_day(tablet, "North-major-1", f"2024-01-{day}", share * (100 + day % 10))
    run_estimates()
    person = sign_in(client, "scientist").get("/admin/checks/enumerators/").context["page"][1]
    assert (person["name"], person["ratio"]) == ("Enumerator 2", approx(0.5))
    assert [cell["differs"] for cell in person["cells"]] == [True, False, True]
