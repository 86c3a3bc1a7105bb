"""The upload page remembers how the office reads a layout of file."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessment.readers import ReadOptions
from server.access.roles import Role
from server.fieldwork.models import Catch
from server.loading.models import Upload
from server.loading.uploads import undo
from tests.server.builders import make_user
from tests.server.desk.review.pages import form_on
from tests.server.loading.files import load_text

PAGE = "/admin/upload/landings/"
HEAD = "date,centre,period,gear,boats_landed,boat,species,Ojon"
MATCHING = ReadOptions(columns={"weight_kg": "Ojon"}, units={"": "quintal"})


def text(day, head=HEAD):
    return f"{head}\n2024-01-{day},North-major-1,all day,GILL,2,1,SAR,3\n"


def preview(client, content, page=None, **typed):
    file = SimpleUploadedFile("a.csv", content.encode())
    return client.post(PAGE, (form_on(page) if page else {}) | typed | {"file": file})


def load(client, page):
    assert client.post(PAGE, form_on(page) | {"load": ""}).status_code == 302
    return Catch.objects.order_by("pk").last().kg


@pytest.fixture
def colleague(client, coast):
    client.force_login(make_user(Role.STATISTICIAN, name="second"))
    return client


@pytest.mark.parametrize("way", ["typed", "picked", "command"])
def test_columns_and_unit_serve_a_colleague_however_they_were_entered(colleague, way):
    client = type(colleague)()
    client.force_login(make_user(Role.STATISTICIAN, name="first"))
    if way == "command":
        load_text("landings", text(10), options=MATCHING)
    elif way == "typed":
        load(client, preview(client, text(10), columns="weight_kg=ojon", units="quintal"))
    else:
        picks = {"column-weight_kg": "Ojon", "units": "quintal"}
        load(client, client.post(PAGE, form_on(preview(client, text(10))) | picks))
    page = preview(colleague, text(12))
    assert "300 kg in 1 sampled boat" in page.text
    assert load(colleague, page) == 300


def test_a_recalled_unit_is_not_carried_to_another_layout_or_past_a_titles_unit(colleague):
    load_text("landings", text(10), options=MATCHING)
    page = preview(colleague, text(12))
    other = preview(colleague, text(12, HEAD.replace("Ojon", "weight_kg")), page)
    assert load(colleague, other) == 3
    titled = preview(colleague, "Catch in kg\n" + text(14), columns="weight_kg=Ojon")
    assert load(colleague, titled) == 3


def test_undoing_an_upload_forgets_its_matching(colleague):
    load_text("landings", text(10), options=MATCHING)
    undo(Upload.objects.get(), None, "They were not quintals")
    assert form_on(preview(colleague, text(12))).get("units", "") == ""


def test_the_command_uses_no_hidden_matching_but_says_that_there_is_one(coast):
    head = HEAD.replace("Ojon", "catch")
    load_text("landings", text(10, head), options=ReadOptions(units={"": "quintal"}))
    outcome = load_text("landings", text(12, head))
    assert "was read with --unit quintal" in " ".join(outcome.notes)
    assert sorted(Catch.objects.values_list("kg", flat=True)) == [3, 300]


def test_a_fault_points_to_the_picker(colleague):
    page = preview(colleague, text(10))
    assert "“Weight kg” under “Which column is which”" in page.text
    assert "--column" not in page.text
