"""Loading the form's export from an office's own Kobo or Central server."""

import io
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from assessment.readers import FileError, Upload
from field_app.language import LANGUAGES
from server.access.roles import Role
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Catch, CentreDay
from server.loading import models, uploads
from server.loading.request import Request
from server.loading.services import load
from server.odk.form.questions import CHOICES, centre_day
from server.odk.form.rows import Words
from server.publishing.models import Office
from tests.conftest import DATA
from tests.server import builders
from tests.server.odk.conftest import message_of
from tests.server.odk.exporting import central, kobo
from tests.server.odk.filling import as_xml, day

# Filled by JavaRosa.
FULL_DAY = (DATA / "odk-submission-1.xml").read_bytes()
POINT = b"<position>9.9 76.2 0 12</position>"
both = pytest.mark.parametrize("export", [kobo, central])


def loaded(source, **options):
    return load(Request(kind="landings", source=source, **options))


def form(on=4, kg=100, edit=0, **answers):
    first = f"uuid:{on}"
    filled = day(date=f"2024-01-{on:02}", kg=kg, first_instance=first, **answers)
    return as_xml(filled, f"{first}-{edit}" if edit else first)


def standing():
    lines = Catch.objects.exclude(boat__tally__centre_day__state="excluded")
    day = "boat__tally__centre_day__"
    return sorted(lines.values_list(f"{day}date__day", "kg", f"{day}state"))


def undo_the_last():
    return uploads.undo(models.Upload.objects.filter(undone_at=None).first(), None, "Wrong file")


@pytest.mark.parametrize(
    ("export", "how"),
    [
        (central, {}),
        (kobo, {}),
        (kobo, {"language": None, "with_groups": True}),
        (kobo, {"language": "മലയാളം (ml)", "with_groups": True}),
    ],
)
def test_an_export_gives_the_day_that_the_phone_would_have_sent(collect, export, how):
    Office.objects.create(record_positions=True)
    xml = FULL_DAY.replace(b"nothing</watched></opening>", b"nothing</watched></opening>" + POINT)
    collect.post(xml.replace(b"uuid:", b"uuid:other").replace(b"<started_at>2", b"<started_at>1"))
    sent = CentreDay.objects.get()
    outcome = loaded(export([xml], **how))
    stored = CentreDay.objects.exclude(pk=sent.pk).get()
    times = {"started_at": "", "finished_at": ""}
    assert body_of(stored) | times == body_of(sent) | times
    assert stored.positions.values_list("period", "accuracy_m").get() == ("morning", 12)
    assert "4 sampled boats added, 4 catches added, 1 length sample added, 4 fish" in outcome.done
    assert "Catch of the sampled boats: 135 kg" in outcome.span


def test_in_each_language_a_label_leads_back_to_one_question_or_choice():
    levels = [centre_day(with_position=True)]
    for level in levels:
        fields = list(level.fields())
        levels += [each for each in fields if each.type == "repeat"]
        asked = {f.name: f.words["label"] for f in fields if f.words and f.type != "repeat"}
        offered = ({value: Words(text) for value, text in c.items()} for c in CHOICES.values())
        for labels in (asked, *offered):
            texts = {
                (w.in_language(code), name) for name, w in labels.items() for code in LANGUAGES
            }
            assert len(dict(texts)) == len(texts)
    assert len(levels) == 6


def test_the_command_needs_no_options_and_a_second_load_adds_nothing(coast, tmp_path):
    missed = form(8, kind="missed", reason="Flood", periods=[])
    forms = [form(4), form(6), missed]
    said = []
    for kind, export in (("landings", kobo(forms)), ("lengths", central(forms))):
        Path(tmp_path / export.name).write_bytes(export.content)
        output = io.StringIO()
        call_command("load", kind, tmp_path / export.name, stdout=output, stderr=output)
        said.append(output.getvalue())
    assert said[0].startswith("What was read from") and "200 kg on 3 centre-days" in said[0]
    assert "3 centre-days added" in said[0] and "Nothing was changed" in said[1]
    assert standing() == [(4, 100, "waiting"), (6, 100, "waiting")]
    assert CentreDay.objects.filter(outcome="missed").count() == 1


@pytest.mark.parametrize(
    ("export", "rejected", "doubted"),
    [
        (central, "rejected", "hasIssues"),
        (kobo, "Not Approved", "On Hold"),
        (kobo, "Non approuvé", "En attente"),
        (kobo, "validation_status_not_approved", "validation_status_on_hold"),
    ],
)
def test_rejected_submissions_are_left_out_and_named(coast, export, rejected, doubted):
    broken = form(4, morning={"watched": "boats"})
    forms = [broken, form(6), form(8), form(10)]
    outcome = loaded(export(forms, {0: rejected, 1: doubted, 2: "approved"}))
    assert [on for on, *_ in standing()] == [6, 8, 10]
    notes = " ".join(outcome.notes)
    assert "left out: North-major-1 on 2024-01-04." in notes
    assert "and kept: North-major-1 on 2024-01-06." in notes
    later = loaded(export(forms, {0: rejected, 3: rejected}))
    assert "Exclude them in the review: North-major-1 on 2024-01-10." in " ".join(later.notes)


@both
def test_a_submission_that_appears_twice_counts_once(coast, export):
    outcome = loaded(export([form(4), form(6), form(4)]), approve=True)
    assert standing() == [(4, 100, "approved"), (6, 100, "approved")]
    assert "counted once" in " ".join(outcome.notes)


def test_an_edit_beside_its_original_takes_its_place(coast):
    loaded(kobo([form(4, kg=7, edit=1), form(4)]))
    assert standing() == [(4, 7, "waiting")]


def test_one_id_with_two_contents_is_left_to_a_supervisor(coast):
    export = kobo([form(4), form(4, kg=7)])
    outcome = loaded(export, approve=True)
    assert standing() == [(4, 7, "waiting"), (4, 100, "waiting")]
    assert "must choose" in " ".join(outcome.notes) and not loaded(export).changed


@both
def test_a_later_export_brings_edits_and_an_earlier_one_takes_none_back(coast, export):
    first, second, third = (export([form(kg=100 + n, edit=n)]) for n in range(3))
    loaded(first)
    assert loaded(second).counts["centre-days replaced"] == 1
    assert not loaded(first).changed and standing() == [(4, 101, "waiting")]
    loaded(second, approve=True)
    assert "give --replace" in " ".join(loaded(third).notes)
    loaded(third, replace=True)
    assert standing() == [(4, 102, "approved")]
    undo_the_last()
    assert standing() == [(4, 101, "approved")]
    undo_the_last()
    undo_the_last()
    assert standing() == [(4, 100, "waiting")]


def test_an_edit_moves_a_day_to_another_date_only_when_asked(coast):
    loaded(kobo([form(4)]))
    moved = kobo([form(4, edit=1).replace(b"2024-01-04", b"2024-01-05")])
    assert "give --replace" in " ".join(loaded(moved).notes) and standing()[0][0] == 4
    loaded(moved, replace=True)
    assert standing() == [(5, 100, "waiting")]


def test_a_correction_by_hand_stays_unless_it_is_given_up(coast):
    loaded(central([form()]))
    services.correct(CentreDay.objects.get(), builders.make_body(kg=10), None, "A zero too many")
    edited = central([form(kg=11, edit=1)])
    assert "Corrected by hand, and kept" in " ".join(loaded(edited, replace=True).notes)
    assert standing() == [(4, 10, "waiting")]
    loaded(edited, replace=True, replace_corrections=True)
    assert standing() == [(4, 11, "waiting")]


def test_a_day_that_a_phone_sent_here_is_neither_doubled_nor_changed(collect):
    collect.post(form())
    assert not loaded(central([form()]), approve=True).changed
    assert "by a phone" in " ".join(loaded(central([form(kg=1, edit=1)]), replace=True).notes)
    assert standing() == [(4, 100, "waiting")]


def test_a_review_that_is_not_understood_loads_nothing(coast):
    with pytest.raises(FileError, match="Does 'Haijaidhinishwa' mean rejected"):
        loaded(kobo([form(4), form(6)], {1: "Haijaidhinishwa"}))
    assert standing() == []


def test_a_phones_old_copy_takes_back_no_edit_that_came_in_an_export(collect):
    loaded(central([form(kg=50, edit=1)]))
    assert "supervisor will choose" in message_of(collect.post(form(kg=500)))
    assert standing() == [(4, 50, "waiting")]


@pytest.mark.parametrize("approve", [False, True])
def test_undoing_an_export_keeps_the_days_that_a_phone_has_sent_since(collect, approve):
    loaded(central([form(4), form(6)]), approve=approve)
    collect.post(form(4))
    assert undo_the_last() == [
        "These stay, since a phone has sent them too: North-major-1, 2024-01-04."
    ]
    assert standing() == [(4, 100, "waiting")]


def test_it_is_previewed_loaded_undone_and_loaded_again_on_the_desk(coast, client):
    client.force_login(builders.make_user(Role.SUPERVISOR, coast.north))
    export = kobo([form(4), form(6)])
    address = "/admin/upload/landings/"
    for _ in range(2):
        preview = client.post(address, {"file": SimpleUploadedFile(export.name, export.content)})
        assert "2 centre-days added" in preview.text and standing() == []
        assert "Not found" not in preview.text
        client.post(address, {"ticket": preview.context["ticket"], "load": ""})
        assert len(standing()) == 2 and not loaded(export).changed
        undo_the_last()


def test_unknown_codes_can_be_added(coast):
    export = central([form().replace(b"SAR", b"HIL")])
    with pytest.raises(FileError, match="Not in the species list: HIL"):
        loaded(export)
    assert loaded(export, add_missing=True).counts["species added"] == 1


def main_table_of(export):
    return Upload("catchbook.csv", ZipFile(io.BytesIO(export.content)).read("catchbook.csv"))


@pytest.mark.parametrize(
    ("export", "why"),
    [
        (lambda: kobo([form(6), form(centre="South-major-1")]), "row 3: .* not in your zones"),
        (lambda: kobo([form(6), form(morning={"watched": "boats"})]), "row 3: .* none are counted"),
        (lambda: kobo([FULL_DAY], without=["price_per_kg"]), "catches lacks .*: price_per_kg"),
        (lambda: kobo([FULL_DAY], without=["catchbook_form"]), "Export every question"),
        (lambda: central([FULL_DAY], without=["periods"]), "no periods"),
        (lambda: central([FULL_DAY], without=["boats"]), "sampled boats are missing"),
        (lambda: central([FULL_DAY], without=["catches"]), "has a catch, but none is entered"),
        (lambda: central([FULL_DAY], without=["fish"]), "no lengths are entered"),
        (lambda: main_table_of(central([FULL_DAY])), "lacks its repeats"),
    ],
)
def test_a_faulty_or_partial_export_loads_nothing(coast, export, why):
    with pytest.raises(FileError, match=why):
        loaded(export(), user=builders.make_user(Role.SUPERVISOR, coast.north))
    assert not CentreDay.objects.exists()
