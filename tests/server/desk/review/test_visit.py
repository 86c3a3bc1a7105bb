"""The timeline and the distances on the pages, and who never sees a position."""

import json
from datetime import date, timedelta
from io import BytesIO
from zipfile import ZipFile, is_zipfile

import pytest
from django.test import Client
from django.urls import reverse

from server.access.roles import Role
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay, Change
from server.fieldwork.schema import clean_body
from server.flags.jobs import screen
from server.frame.models import Centre
from server.jobs.running import run_waiting_jobs
from server.landings.releases import release_month
from server.landings.tokens import issue_token
from server.publishing.models import Office
from server.publishing.record_files import TITLES
from tests.server.builders import make_body, make_tablet, make_user, with_position
from tests.server.desk.review.pages import form_on
from tests.server.fieldwork.test_format_2 import post
from tests.server.flags.test_presence import CENTRE, honest, in_the_evening, upload

# 11 km from the centre, with digits that nothing else has.
HOME = {"latitude": 10.041357, "longitude": 76.262468}
SECRETS = ("10.041", "76.262", "accuracy_m")


@pytest.fixture
def day(coast):
    Centre.objects.update(**CENTRE)
    sent = upload(make_tablet(coast.north), with_position(honest(), **HOME))
    screen(sent.zone_id, [sent.month])
    return sent


def page_of(client, day):
    return client.get(reverse("review:day", args=[day.pk]))


def test_the_page_shows_when_each_boat_was_counted_and_how_far_away(client, supervisor, day):
    page = page_of(client, day)
    afternoon, morning, ends = page.context["visit"]["chart"]["rows"]
    assert [len(row["marks"]) for row in (afternoon, morning, ends)] == [5, 4, 2]
    # The first boat came one hour into the six of the afternoon.
    first = (afternoon["marks"][0]["x"] - afternoon["x"]) / afternoon["width"]
    assert first == pytest.approx(1 / 6, abs=0.01)
    for words in ("2024-01-04 15:40", "11 km", "No position was recorded", "clock agreed"):
        assert words in page.text


def test_the_chart_allows_for_a_wrong_clock_and_says_so(client, supervisor, tablet):
    error = timedelta(hours=-7)
    right = page_of(client, upload(tablet, honest()))
    wrong = page_of(client, upload(tablet, honest(error), error))
    right_marks, wrong_marks = (
        [mark["x"] for row in page.context["visit"]["chart"]["rows"] for mark in row["marks"]]
        for page in (right, wrong)
    )
    assert wrong_marks == pytest.approx(right_marks, abs=0.2)
    assert "clock was 7 hours behind" in wrong.text and "2024-01-04 06:00" in wrong.text


def test_a_paper_day_has_no_timeline_and_a_centre_without_coordinates_no_distance(
    client, supervisor, day
):
    paper = services.type_in(clean_body(make_body(day="2024-01-08")), day.enumerator, None)
    assert "The visit" not in page_of(client, paper).text
    Centre.objects.update(latitude=None, longitude=None)
    assert "the centre has no coordinates" in page_of(client, day).text


def test_a_correction_keeps_the_times_and_the_positions(client, supervisor, day):
    before = page_of(client, day).context["visit"]
    address = reverse("review:correct", args=[day.pk])
    crew = {"day.periods.0.tallies.0.boats.0.crew": "7", "reason": "Asked again"}
    client.post(address, form_on(client.get(address)) | crew)
    assert body_of(day)["periods"][0]["tallies"][0]["boats"][0]["crew"] == 7
    assert page_of(client, day).context["visit"] == before


def test_enumerators_are_compared_on_the_days_that_have_evidence(client, supervisor, coast, day):
    colleague, elsewhere = make_tablet(coast.north), make_tablet(coast.south)
    services.exclude(upload(colleague, in_the_evening()), None, "Not made")
    upload(colleague, honest(centre="North-major-2"))
    services.type_in(clean_body(make_body(day="2024-01-08")), colleague.enumerator, None)
    upload(elsewhere, in_the_evening() | {"centre": "South-major-1"})
    run_waiting_jobs()
    page = client.get(reverse("landings:enumerators"), {"to": "2024-01"})
    names = (
        "enumerator",
        "days",
        "with_times",
        "outside_hours",
        "at_once",
        "with_distance",
        "away",
    )
    assert [[row[name] for name in names] for row in page.context["presence"]] == [
        [day.enumerator_id, 1, 1, 0, 0, 1, 1],
        [colleague.enumerator_id, 3, 2, 1, 1, 0, 0],
    ]
    assert "1 of 2" in page.text


def test_the_comparison_opens_on_a_month_whose_days_all_wait(client, supervisor, coast, day):
    services.approve([upload(make_tablet(coast.north), make_body(day="2023-12-04"))], None)
    page = client.get(reverse("landings:enumerators"))
    assert day.enumerator_id in [row["enumerator"] for row in page.context["presence"]]


def texts_in(content):
    if not is_zipfile(BytesIO(content)):
        return [content.decode(errors="replace")]
    with ZipFile(BytesIO(content)) as archive:
        return [text for name in archive.namelist() for text in texts_in(archive.read(name))]


def secrets_in(answer):
    assert answer.status_code == 200, answer.request
    return [each for text in texts_in(answer.getvalue()) for each in SECRETS if each in text]


def test_no_page_file_or_api_gives_a_position_even_to_an_administrator(client, day):
    services.correct(day, body_of(day) | {"note": "Checked"}, None, "By hand")
    services.approve(CentreDay.objects.all(), None)
    run_waiting_jobs()
    release_month(date(2024, 1, 1), None, "Simulated")
    Office.objects.create(is_public=True, record_positions=True)
    assert all(each in day.documents.get().raw for each in SECRETS)

    for address in ("/public/", "/public/months.csv"):
        assert secrets_in(Client().get(address)) == []
    reader = Client(
        headers={"Authorization": f"Bearer {issue_token('A', None, sees_records=True)}"}
    )
    days = reader.get("/api/v1/centre-days")
    assert (secrets_in(days), str(day.uuid) in days.text) == ([], True)

    client.force_login(make_user(Role.ADMINISTRATOR))
    review = reverse("review:day", args=[day.pk])
    versions = Change.objects.filter(body__isnull=False)
    for address in (
        *(review, reverse("review:correct", args=[day.pk]), "/admin/history/"),
        *(f"{review}?step={change.pk}" for change in versions),
        reverse("admin:fieldwork_document_change", args=[day.documents.get().pk]),
    ):
        assert secrets_in(client.get(address)) == [], address
    assert "position" not in json.dumps([change.body for change in versions])
    for table in TITLES:
        answer = client.get("/admin/records/", {"table": table})
        assert (secrets_in(answer), "attachment" in answer["Content-Disposition"]) == ([], True)


def test_another_zones_supervisor_and_tablet_get_neither_position_nor_distance(client, coast, day):
    services.send_back(day, None, "Please check")
    client.force_login(make_user(Role.SUPERVISOR, coast.south))
    document = reverse("admin:fieldwork_document_change", args=[day.documents.get().pk])
    assert (page_of(client, day).status_code, client.get(document).status_code) == (404, 302)
    compared = client.get(reverse("landings:enumerators"), {"to": "2024-01"})
    assert compared.context["presence"] == []
    for zone in (coast.south, coast.north):
        tablet = make_tablet(zone)
        assert post(client, tablet, "fetch", uuids=[day.uuid])["days"] == []
        sent = json.dumps(post(client, tablet, "download", format=3))
        assert [each for each in (*SECRETS, "km from") if each in sent] == []
