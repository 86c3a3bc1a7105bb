"""An upload is undone in one step."""

import pytest
from pytest import approx

from server.access.roles import Role
from server.common.errors import Refused
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.fieldwork.services import correct
from server.frame.models import Centre, Placement, Species, Zone
from server.loading.models import Upload
from server.loading.uploads import undo
from server.published.models import PublishedTotal
from server.site.controls import in_page_words
from tests.server.builders import make_tablet
from tests.server.landings.steps import approved_day, estimate, sign_in
from tests.server.loading.files import load_text

LENGTHS = "date,centre,species,length_cm,count\n"
LENGTHS += "2024-01-04,North-major-1,SAR,12.5,4\n2024-01-04,North-major-1,SAR,13.5,2\n"


def landings(kg, centre="North-major-1"):
    header = "date,centre,period,gear,boats_landed,boat,species,weight_kg\n"
    return f"{header}2024-01-04,{centre},all day,TRAWL,1,1,SAR,{kg}\n"


def undo_last():
    undo(Upload.objects.filter(undone_at=None).first(), None, "A slip")


def test_added_days_leave_the_estimates_and_can_be_loaded_again(client, coast):
    outcome = load_text("landings", landings(10), approve=True)
    assert (
        outcome.span
        == "Dates: 2024-01-04 to 2024-01-04. Centres: 1. Catch of the sampled boats: 10 kg."
    )
    sign_in(client, Role.SUPERVISOR, coast.north)
    client.post(f"/admin/uploads/{Upload.objects.get().pk}/undo/", {"reason": "The wrong year"})
    assert estimate().empty
    assert "The wrong year" in client.get("/admin/history/").text
    assert "undone" in client.get("/admin/uploads/").text
    load_text("landings", landings(10), approve=True)
    assert estimate()["landings_kg"].tolist() == approx([620])


@pytest.mark.parametrize("order", [("landings", "lengths"), ("lengths", "landings")])
def test_each_upload_is_taken_back_in_turn(coast, order):
    steps = [(kind, landings(10) if kind == "landings" else LENGTHS, {}) for kind in order]
    steps += [
        ("landings", landings(10), {"approve": True}),
        ("landings", landings(99), {"replace": True}),
    ]
    states = []
    for kind, text, flags in steps:
        load_text(kind, text, **flags)
        day = CentreDay.objects.get()
        states.append((day.state, body_of(day)))
    with pytest.raises(Refused, match="Undo it first"):
        undo(Upload.objects.last(), None, "Too early")
    for expected in states[-2::-1]:
        undo_last()
        day = CentreDay.objects.get()
        assert (day.state, body_of(day)) == expected


def test_a_later_correction_is_never_lost(coast):
    load_text("landings", landings(10))
    load_text("landings", landings(20), replace=True)
    day = CentreDay.objects.get()
    correct(day, body_of(day) | {"note": "Checked"}, None, "By hand")
    with pytest.raises(Refused, match="corrected after this upload"):
        undo_last()


def test_a_statistician_cannot_undo_what_was_approved(client, coast):
    load_text("landings", landings(10), approve=True)
    sign_in(client, Role.STATISTICIAN).post(
        f"/admin/uploads/{Upload.objects.get().pk}/undo/", {"reason": "x"}
    )
    assert CentreDay.objects.get().state == "approved"


def test_the_frame_is_put_back_with_its_records(coast):
    approved_day(make_tablet(coast.north), "North-major-1", "2024-01-04", 10)

    def frame():
        return [list(model.objects.order_by("pk").values()) for model in (Zone, Centre, Placement)]

    before, figures = frame(), estimate()
    text = "state,district,zone,centre,stratum,lat\n"
    text += "S,D,East,North-major-1,major,9\nS,D,East,New,major,8\n"
    load_text("centres", text, from_month=CentreDay.objects.get().month)
    assert estimate()["zone"].tolist() == ["East"]
    undo_last()
    assert frame() == before and estimate().equals(figures)


def test_a_centre_with_records_stays_and_so_does_all_else(coast):
    load_text("centres", "state,district,zone,centre,stratum\nS,D,East,New,major\n")
    load_text("landings", landings(10, "New"))
    with pytest.raises(Refused, match="New came with this upload"):
        undo(Upload.objects.get(kind="centres"), None, "A slip")
    assert Placement.objects.filter(centre__code="New").exists()


def test_lists_and_totals_are_put_back(coast):
    load_text("species", "code,name\nSAR,Wrong\nNEW,Unused\nUSE,Used\n")
    load_text("landings", landings(10).replace("SAR", "USE"))
    load_text("totals", "year,species,landings_t\n2001,SAR,5\n")
    for kind in ("totals", "species"):
        undo(Upload.objects.get(kind=kind), None, "A slip")
    assert not PublishedTotal.objects.exists()
    assert list(Species.objects.values_list("name", "retired")) == [
        ("Indian mackerel", False),
        ("Oil sardine", False),
        ("Used", True),
    ]


@pytest.mark.parametrize(
    ("message", "on_a_page"),
    [
        (
            "Or give --replace to correct it.",
            "Or tick “Correct stored records that differ” to correct it.",
        ),
        ("Give --unit t or --unit kg.", "Set “Units” to t or “Units” set to kg."),
        (
            "Name it with --column date=HEADER.",
            "Name it with “Unusual headers” set to date=HEADER.",
        ),
        ("--from-month brings them back.", "“Changes hold from” brings them back."),
    ],
)
def test_pages_speak_of_their_own_controls(message, on_a_page):
    assert in_page_words(message) == on_a_page
