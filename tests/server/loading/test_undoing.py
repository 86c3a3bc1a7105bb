"""An upload is undone in one step."""

from importlib import import_module

import pytest
from django.apps import apps
from pytest import approx

from server.access.roles import Role
from server.common.errors import Refused
from server.desk.names import centres, gears, species, zones
from server.desk.names.former import Author
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Catch, CentreDay, Change, LengthSample
from server.fieldwork.schema import clean_body
from server.fieldwork.services import correct, exclude, type_in
from server.frame.models import Centre, Gear, Placement, Species, Zone
from server.frame.services import Move, place_centres
from server.loading.models import Upload
from server.loading.uploads import undo
from server.published.models import PublishedTotal
from server.site.controls import in_page_words
from server.stocks.models import Stock
from tests.server.builders import make_body, make_tablet, make_user, send_day
from tests.server.landings.steps import (
    JANUARY,
    approved_day,
    estimate,
    run_estimates,
    sign_in,
    tally_of,
)
from tests.server.loading.files import everything_stored, load_text, refusal

BY = Author(None, "A slip")
COUNTED = {"boat__tally__centre_day__state": "approved"}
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


def kg():
    return list(Catch.objects.filter(**COUNTED).values_list("kg", flat=True))


def correct_to(weight, reason="Misread", **changes):
    day = CentreDay.objects.exclude(state="excluded").get()
    body = body_of(day) | changes
    tally_of(body)["boats"][0]["catches"][0]["weight_kg"] = weight
    correct(day, body, None, reason)


@pytest.mark.parametrize("earlier", [[], [10]])
def test_undoing_asks_before_it_takes_back_a_hand_correction(client, coast, earlier):
    for weight in [*earlier, 20]:
        load_text("landings", landings(weight), approve=True, replace=True)
    correct_to(15, "Loaded from the wrong sheet", date="2024-01-05")
    address = f"/admin/uploads/{Upload.objects.first().pk}/undo/"
    question = sign_in(client, Role.SUPERVISOR, coast.north).post(address, {"reason": "A slip"})
    assert "North-major-1, 2024-01-05" in question.text and kg() == [15]
    correct_to(16)
    question = client.post(address, {"reason": "A slip", "seen": question.context["seen"]})
    assert kg() == [16]
    client.post(address, {"reason": "A slip", "seen": question.context["seen"]})
    assert kg() == earlier
    load_text("landings", landings(20), approve=True, replace=True)
    assert kg() == [20] and CentreDay.objects.get(state="approved").date.day == 4


def test_undoing_an_approval_keeps_a_later_correction(coast):
    load_text("landings", landings(10))
    load_text("landings", landings(10), approve=True)
    correct_to(15)
    undo_last()
    assert (CentreDay.objects.get().state, Catch.objects.get().kg) == ("waiting", 15)


def test_what_was_undone_can_be_loaded_again(coast):
    load_text("landings", landings(10), approve=True)
    for _ in range(2):
        load_text("landings", landings(20), replace=True)
        load_text("lengths", LENGTHS, approve=True)
        assert (kg(), LengthSample.objects.count()) == ([20], 1)
        undo_last()
        undo_last()
        assert (kg(), LengthSample.objects.count()) == ([10], 0)


def test_a_supervisor_cannot_undo_days_that_have_moved_to_another_zone(coast):
    supervisor = make_user(Role.SUPERVISOR, coast.north)
    load_text("landings", landings(10), approve=True, user=supervisor)
    moved = Move(Centre.objects.get(code="North-major-1"), coast.south, "major")
    place_centres([moved], JANUARY, None, "Redrawn")
    with pytest.raises(Refused, match="not in your zones"):
        undo(Upload.objects.get(), supervisor, "A slip")
    assert kg() == [10]


EAST = "state,district,zone,centre,stratum\nS,D,East,New,major\n"


def test_centres_are_undone_after_their_landings_and_both_load_again(coast):
    for stratum in ("major", "minor"):
        outcome = load_text("centres", EAST.replace("major", stratum))
        assert outcome.counts["centres added"] == 1
        load_text("landings", landings(10, "New"), approve=True)
        run_estimates()
        assert estimate()["landings_kg"].tolist() == approx([310])
        undo_last()
        undo_last()
        run_estimates()
        assert not Placement.objects.filter(centre__code="New").exists() and estimate().empty
    assert Catch.objects.count() == 2


@pytest.mark.parametrize("kind", ["zones", "centres"])
@pytest.mark.parametrize("new_is_kept", [True, False])
def test_a_merger_ends_the_undoing_of_its_centres(coast, kind, new_is_kept):
    load_text("centres", EAST + "S,D,East,North-major-1,major\n")
    pair = [Zone.objects.get(name=name) for name in ("North", "East")]
    if kind == "centres":
        pair = [Centre.objects.get(code=code) for code in ("North-major-1", "New")]
    names = {"zones": zones, "centres": centres}[kind]
    names.merge(*(pair if new_is_kept else reversed(pair)), BY)
    before = everything_stored()
    with pytest.raises(Refused, match="after this upload"):
        undo_last()
    assert everything_stored() == before


def test_undoing_leaves_no_stock_without_its_zone(coast):
    load_text("centres", EAST)
    stock = Stock.objects.create(name="Sardine", species=Species.objects.get(code="SAR"))
    stock.zones.set(Zone.objects.filter(name="East"))
    [note] = undo(Upload.objects.get(), None, "A slip")
    assert "East" in note and stock.zones.get().name == "East"
    assert not Centre.objects.filter(code="New").exists()


def recode():
    species.rename(Species.objects.get(code="SAR"), "IOS", BY)
    gears.rename(Gear.objects.get(code="TRAWL"), "OTB", BY)
    centres.rename(Centre.objects.get(code="North-major-1"), "Kochi", BY)


@pytest.mark.parametrize("changes", [{}, {"date": "2024-02-04"}, {"centre": "North-minor-1"}])
def test_a_correction_outlives_new_names_and_a_reload(coast, changes):
    files = {"landings": landings(100), "lengths": LENGTHS}
    for kind, text in files.items():
        load_text(kind, text, approve=True)
    correct_to(10, length_samples=[], **changes)
    recode()
    for kind, text in files.items():
        renamed = text.replace("SAR", "IOS").replace("TRAWL", "OTB")
        for each in (text, renamed.replace("North-major-1", "Kochi")):
            assert not load_text(kind, each, approve=True, replace=True).changed
    assert kg() == [10] and not LengthSample.objects.exists()


def test_a_file_says_which_hand_corrections_it_replaces(coast):
    load_text("landings", landings(100), approve=True)
    assert not load_text("landings", landings(90), replace=True).notes
    correct_to(10)
    [note] = load_text("landings", landings(50), replace=True, replace_corrections=True).notes
    assert "replaces those corrections: North-major-1, 2024-01-04" in note
    assert kg() == [50]
    undo_last()
    assert kg() == [10]


def test_replace_alone_keeps_a_hand_correction_and_loads_the_rest(coast):
    def both(weight):
        return landings(weight) + landings(weight, "North-major-2").splitlines()[1]

    load_text("landings", both(100), approve=True)
    load_text("lengths", LENGTHS, approve=True)
    day = CentreDay.objects.get(centre__code="North-major-1")
    body = body_of(day)
    tally_of(body)["boats"][0]["catches"][0]["weight_kg"] = 10
    correct(day, body, None, "Misread")
    recode()
    # The lengths were not corrected, and replacing them leaves the landings a hand correction.
    assert load_text("lengths", LENGTHS.replace(",4", ",5"), replace=True).changed
    outcome = load_text("landings", both(50), replace=True)
    assert outcome.done == "1 centre-day replaced, 1 centre-day kept as corrected"
    assert "Kochi, 2024-01-04" in outcome.notes[0] and "--replace-corrections" in outcome.notes[0]
    assert sorted(kg()) == [10, 50]


def test_a_corrected_length_sample_is_replaced_only_when_that_is_confirmed(coast):
    load_text("landings", landings(100), approve=True)
    load_text("lengths", LENGTHS, approve=True)
    day = CentreDay.objects.get()
    body = body_of(day)
    body["length_samples"][0]["classes"][0]["count"] = 40
    correct(day, body, None, "Misread")
    assert load_text("landings", landings(50), replace=True).changed
    other = LENGTHS.replace(",4", ",5")
    assert not load_text("lengths", other, replace=True).changed
    assert LengthSample.objects.get().fish_measured == 42
    with pytest.raises(Refused, match="only together with --replace"):
        load_text("lengths", other, replace_corrections=True)
    load_text("lengths", other, replace=True, replace_corrections=True)
    assert LengthSample.objects.get().fish_measured == 7


@pytest.mark.parametrize("names", [("TRAWL", "OTB"), ("North-major-1", "Kochi")])
def test_one_thing_under_two_names_is_not_mixed_into_one_count(coast, names):
    recode()
    again = landings(5).splitlines()[1].replace(*names).replace(",1,1,", ",3,2,")
    error = refusal("landings", f"{landings(10)}{again}\n")
    assert [problem.row for problem in error.problems] == [3]


def test_the_steps_of_earlier_uploads_are_found_by_the_upgrade(coast):
    load_text("landings", landings(10))
    load_text("landings", landings(20), replace=True, approve=True)
    undo_last()
    correct_to(15)
    load_text("landings", landings(5, "North-major-2"))
    undo_last()
    tablet = make_tablet(coast.north)
    day = send_day(tablet, make_body(day="2024-01-08"))
    send_day(tablet, make_body(day="2024-01-08", withdrawn="Practice"), uuid=day.uuid, revision=2)
    exclude(send_day(tablet, make_body(day="2024-01-10")), None, "Invented")

    def links():
        steps = Change.objects.values_list("upload_id", flat=True)
        return [*steps], [*CentreDay.objects.order_by("pk").values_list("exclusion", flat=True)]

    expected = links()
    assert expected[1] == ["", "undone", "withdrawn", ""]
    Change.objects.update(upload_id=None)
    CentreDay.objects.update(exclusion="")
    import_module("server.fieldwork.migrations.0005_causes_and_uploads").name_exclusions(apps, None)
    import_module("server.loading.migrations.0003_steps_of_uploads").link_steps(apps, None)
    assert links() == expected


def test_a_paper_day_that_a_file_replaced_is_not_loaded_again_once_moved(coast):
    type_in(clean_body(make_body()), make_tablet(coast.north).enumerator, None)
    load_text("landings", landings(20), replace=True, approve=True)
    correct_to(15, date="2024-01-05")
    assert not load_text("landings", landings(20), replace=True, approve=True).changed
