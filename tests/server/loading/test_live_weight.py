"""Processed fish, from the species list to the review and the download."""

import pytest

from server.access.roles import Role
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Catch, CentreDay
from server.loading.models import Upload
from server.loading.uploads import undo
from server.published.models import PublishedTotal
from tests.server.desk.review.pages import form_on
from tests.server.landings.steps import sign_in
from tests.server.loading.files import load_text, refusal
from tests.server.loading.test_totals import trend
from tests.server.publishing.round_trip import empty_the_home, load_download

HEAD = "date,centre,gear,boats_landed,boat,species,weight_kg,presentation\n"
GUTTED = (
    HEAD
    + "2024-01-04,North-major-1,TRAWL,2,1,{},24,gutted\n2024-01-04,North-major-1,TRAWL,2,2,SAR,7,\n"
)
BOTH = [(7, "", None), (30, "gutted", 24)]


def stored():
    return sorted(Catch.objects.values_list("kg", "presentation", "processed_kg"))


@pytest.fixture
def day(coast):
    load_text("species", "code,name,gutted_factor\nSAR,Oil sardine,1.25")
    load_text("landings", GUTTED.format("oil sardine"), approve=True)
    return CentreDay.objects.get()


def test_without_a_factor_nothing_is_loaded(coast):
    assert "species list" in str(refusal("landings", GUTTED.format("SAR")))


def test_the_species_list_gives_the_factor_and_a_second_load_changes_nothing(day):
    assert stored() == BOTH
    assert not load_text("landings", GUTTED.format("SAR")).changed


def test_the_review_shows_both_weights_and_a_correction_keeps_them(client, day):
    sign_in(client, Role.SUPERVISOR, day.zone)
    assert "24 kg gutted" in client.get(f"/admin/review/{day.pk}/").text
    address = f"/admin/review/{day.pk}/correct/"
    typed = {"day.periods.0.tallies.0.boats_landed": "3", "reason": "Recounted"}
    assert client.post(address, form_on(client.get(address)) | typed).status_code == 302
    assert stored() == BOTH


def test_a_replacement_and_its_undoing_keep_both_weights(day):
    before = body_of(day)
    load_text("landings", GUTTED.format("SAR").replace(",24,", ",40,"), replace=True)
    assert stored()[1] == (50, "gutted", 40)
    undo(Upload.objects.first(), None, "A slip")
    assert body_of(day) == before


def test_a_download_loads_again_without_converting_twice(client, day):
    sign_in(client, Role.SCIENTIST)
    asked = {"table": "everything", "format": "csv", "from": "2024-01", "to": "2024-01"}
    archive = client.get("/admin/records/", asked).getvalue()
    empty_the_home()
    load_download(archive)
    assert stored() == BOTH


def test_a_published_total_keeps_both_weights_and_its_trend_says_so(coast):
    totals = "year,area,species,tonnes,presentation\n2020,North,SAR,{},gutted\n2021,North,SAR,7,"
    assert "species list" in str(refusal("totals", totals.format(24)))
    load_text("species", "code,name,gutted_factor\nSAR,Oil sardine,1.25")
    load_text("totals", totals.format(24))
    assert not load_text("totals", totals.format(24)).changed
    load_text("totals", totals.format(40), replace=True)
    assert trend()["landings_kg"].tolist() == [50_000, 7000]
    undo(Upload.objects.first(), None, "A slip")

    weights = PublishedTotal.objects.values_list("landings_kg", "processed_kg")
    assert list(weights) == [(30_000, 24_000), (7000, None)]
    assert ["live weight" in notes for notes in trend()["notes"]] == [True, False]
