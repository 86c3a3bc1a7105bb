"""What becomes of a submission. The answers are written by hand here; see test_engines.py."""

from datetime import timedelta
from pathlib import Path

import pytest
from django.db import OperationalError
from django.test import Client
from django.utils import timezone
from django.utils.http import http_date

from server.access.roles import Role
from server.desk.names import centres, gears, species
from server.desk.names.former import Author
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Boat, Catch, CentreDay, Document
from server.fieldwork.schema import clean_body
from server.fieldwork.sync.revisions import settle_conflict
from server.flags.models import Flag
from server.frame.models import Centre, Gear, Species
from server.jobs.running import run_waiting_jobs
from server.landings.query.estimate_tables import Figures, Question
from server.landings.releases import release_month
from server.odk import answers as reading
from server.odk.models import Submission
from tests.server import builders
from tests.server.landings.steps import JANUARY, run_estimates
from tests.server.odk.conftest import Collect, message_of
from tests.server.odk.filling import as_xml, boat, day, line, tally

DATA = Path(__file__).parents[2] / "data"


def kg_stored():
    return sum(Catch.objects.values_list("kg", flat=True))


def rejected_page():
    desk = Client()
    desk.force_login(builders.make_user(Role.ADMINISTRATOR))
    return desk, desk.get("/admin/review/rejected/").text


def test_a_submission_is_stored_raw_and_becomes_the_day_that_a_tablet_would_send(collect):
    xml = as_xml(day())
    answer = collect.post(xml)
    assert (answer.status_code, message_of(answer)) == (201, "Received.")
    stored = CentreDay.objects.get()
    expected = builders.make_body()
    expected["periods"][0]["tallies"][0]["boats_expected"] = 4
    assert body_of(stored) == clean_body(expected)
    assert (stored.state, stored.enumerator) == ("waiting", collect.enumerator)
    assert [step.action for step in stored.changes.all()] == ["received"]
    assert bytes(stored.documents.get().submissions.get().xml) == xml


def test_the_first_layout_of_the_form_is_still_read(collect):
    assert collect.post((DATA / "odk-submission-1.xml").read_bytes()).status_code == 201
    body = body_of(CentreDay.objects.get())
    afternoon, night, morning = (period["tallies"] for period in body["periods"])
    assert [(t["gear"], t["boats_landed"], len(t["boats"])) for t in afternoon] == [
        ("TRAWL", 45, 2),
        ("GILL", 1, 1),
    ]
    assert (night[0]["boats_landed"], night[0]["as_total"], morning) == (7, True, [])
    assert kg_stored() == 2.5 * 20 + 3 + 12 + 70
    assert body["length_samples"][0]["classes"] == [
        {"lower_cm": 12, "count": 1},
        {"lower_cm": 15, "count": 3},
    ]


def test_sent_twice_it_counts_once_also_from_a_new_phone_or_in_other_bytes(collect):
    xml = as_xml(day())
    again = [(collect, xml), (Collect(collect.enumerator), xml), (collect, xml + b"\n")]
    collect.post(xml)
    for phone, sent in again:
        answer = phone.post(sent)
        assert answer.status_code == 201 and "counts once" in message_of(answer)
    assert (CentreDay.objects.get().version, kg_stored()) == (1, 100)


def test_a_boat_that_was_only_counted_is_no_empty_boat(collect):
    boats = [boat(line(weight_kg=30)), boat(boat=2, landing="unrecorded"), boat(boat=3)]
    collect.send(day(tally(*boats, landed=9)))
    assert sorted(Boat.objects.values_list("boat", flat=True)) == ["1", "3"]
    services.approve(CentreDay.objects.all(), None)
    assert Boat.objects.get(boat="1").tally.boats_landed == 9


def test_a_period_that_was_not_observed_is_absent(collect):
    unknown = {"watched": "unobserved"}
    collect.send(day(night=unknown, morning=unknown))
    stored = CentreDay.objects.get()
    assert stored.observed_periods == ("afternoon",) and stored.is_incomplete


def test_a_missed_visit_has_no_periods(collect):
    # Collect keeps the repeats that it made before the enumerator changed the first answer.
    collect.send(day(kind="missed", reason="Flood", periods=[{"period_number": 1}]))
    stored = CentreDay.objects.get()
    assert (stored.outcome, stored.reason, stored.observed_periods) == ("missed", "Flood", ())


def test_a_gear_whose_boats_did_not_come_is_left_out(collect):
    none_came = tally(boat(landing="unrecorded"), gear="GILL", landed=0, boats_expected=3)
    collect.send(day(tally(boat()), none_came))
    assert [each.gear.code for each in CentreDay.objects.get().tallies.all()] == ["TRAWL"]


def test_two_lines_of_one_species_give_one_sample(collect):
    sized = {"measured": "lengths", "measure": "fork", "class_width_cm": 0.5, "sample_kg": 1}
    small = line(weight_kg=5, fish=[{"length_cm": 10.4, "fish_count": 2}], **sized)
    opened = {"length_cm": 10.1, "weight_g": 11, "sex": "female", "maturity_stage": 2}
    collect.send(day(tally(boat(small, line(weight_kg=7, fish=[opened], **sized)))))
    [sample] = body_of(CentreDay.objects.get())["length_samples"]
    assert (sample["classes"], sample["fish"]) == ([{"lower_cm": 10, "count": 3}], [opened])
    assert (sample["sample_kg"], sample["measure"], sample["boat"]) == (2, "fork", "1")


@pytest.mark.parametrize(
    ("answers", "why"),
    [
        (day(morning={"watched": "boats"}), "morning: It says that boats landed, but none"),
        (day(morning={"watched": "nothing", "tallies": [tally()]}), "Boats are counted, but"),
        (day(morning={"tallies": [tally()]}), "The answer to watched is ''"),
        (day(tally(boat(landing="catch"))), "boat 1: It says that the boat has a catch"),
        (day(tally(boat(line(weight_kg=1), landing="empty"))), "A catch is entered, but"),
        (day(tally(boat(landing=None, catches=[line(weight_kg=1)]))), "The answer to landing"),
        (day(tally(boat(), boats_landed=None)), "number of boats that landed is missing"),
        (day(tally(boat(), boat(boat=2), landed=1)), "2 boats sampled, but 1 landed"),
        (day(tally(boat(line(baskets=2)))), "Give a weight"),
        (day(tally(boat(line(weight_kg=1, measured="lengths")))), "no lengths are entered"),
        (day(kg="NaN"), "which is not a number"),
        (day(kg="1,200"), "which is not a number"),
        (day(periods=[]), "It has no periods"),
        (day(catchbook_form=2), "needs an upgrade"),
        (day(date="2099-01-01"), "in the future"),
        (day(centre="South-major-1"), "not in this enumerator's zones"),
    ],
)
def test_one_that_cannot_be_used_is_kept_and_shown(collect, coast, answers, why):
    xml = as_xml(answers)
    answer = collect.post(xml)
    assert answer.status_code == 202 and why in message_of(answer)
    assert not CentreDay.objects.exists()
    desk, page = rejected_page()
    assert answers["centre"] in page and answers["date"] in page
    assert desk.get(f"/admin/submissions/{Submission.objects.get().pk}/").content == xml


BOMB = b'<!DOCTYPE d [<!ENTITY a "aaaaaaaaaa">%s]><data id="catchbook"><note>&i;</note></data>' % (
    b"".join(b'<!ENTITY %c "%s">' % (c + 1, b"&%c;" % c * 10) for c in b"abcdefgh")
)


@pytest.mark.parametrize(
    ("xml", "why"),
    [
        (BOMB, "DOCTYPE or entities"),
        (BOMB.decode().encode("utf-16"), "DOCTYPE or entities"),
        (b'<!DOCTYPE d SYSTEM "absent.dtd"><data id="catchbook"/>', "DOCTYPE or entities"),
        (b"<a>" * 5000, "nested more than 32"),
        (b'<data id="catchbook">' + b"<a/>" * 1000 + b"</data>", "more than 500 elements"),
        (as_xml(day(), "uuid:1")[:-40], "not complete XML"),
        (b'<?xml version="1.0" encoding="none"?><a/>', "not complete XML"),
        (b"\xff\x00\x01", "not complete XML"),
        (b'<data id="household"><meta><instanceID>1</instanceID></meta></data>', "'household'"),
        (b'<data id="catchbook"><kind>missed</kind></data>', "no instanceID"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_filled_form_is_refused_and_still_kept(collect, coast, monkeypatch, xml, why):
    monkeypatch.setattr(reading, "MOST_ELEMENTS", 500)
    answer = collect.post(xml)
    assert answer.status_code == 400 and why in message_of(answer)
    assert bytes(Submission.objects.get().xml) == xml
    assert Document.objects.get().outcome == "rejected"
    assert "Try again" in rejected_page()[1]


def test_a_rejected_one_is_tried_again_once_its_cause_is_mended(collect, coast):
    collect.send(day(centre="South-major-1"))
    desk, _ = rejected_page()
    address = f"/admin/submissions/{Submission.objects.get().pk}/try-again/"
    assert "It still can" in desk.post(address, follow=True).text
    collect.enumerator.zones.add(coast.south)
    page = desk.post(address, follow=True).text
    assert "It is taken in" in page and "South-major-1" not in page
    assert CentreDay.objects.get().zone == coast.south


def test_an_edit_mends_a_rejected_one(collect, coast):
    collect.send(day(morning={"watched": "boats"}), "uuid:1")
    assert collect.send(day(), "uuid:2", replaces="uuid:1").status_code == 201
    assert "Try again" not in rejected_page()[1]


def test_a_fault_of_the_database_leaves_the_form_on_the_phone(collect, monkeypatch):
    def fail(*_):
        raise OperationalError("disk full")

    xml = as_xml(day())
    with monkeypatch.context() as broken:
        broken.setattr("server.fieldwork.sync.intake._apply", fail)
        assert collect.post(xml).status_code == 503
    assert collect.post(xml).status_code == 201 and kg_stored() == 100


def version(number):
    """The original is number 0. Each edit replaces the one before it."""
    replaces = f"uuid:{number - 1}" if number else None
    return as_xml(day(kg=100 + number, first_instance="uuid:0"), f"uuid:{number}", replaces)


@pytest.mark.parametrize("order", ["0123", "3210", "0321", "2013", "0132"])
def test_the_last_edit_is_in_force_in_whatever_order_they_arrive(collect, order):
    for number in order:
        assert collect.post(version(int(number))).status_code == 201
    assert (CentreDay.objects.count(), kg_stored()) == (1, 103)
    assert not Document.objects.filter(awaits_choice=True).exists()


@pytest.mark.parametrize(("order", "kg", "offered"), [("0243", 102, 4), ("0423", 104, 2)])
def test_edits_that_nothing_orders_are_left_to_the_supervisor(collect, order, kg, offered):
    for number in order:
        collect.post(version(int(number)))
    in_conflict = Submission.objects.filter(document__awaits_choice=True)
    assert version(offered) in [bytes(each.xml) for each in in_conflict] and kg_stored() == kg


def test_an_edit_finds_its_day_by_its_deprecated_id_alone(collect):
    collect.send(day(kg=7), "uuid:b", replaces="uuid:a")
    collect.send(day(kg=5), "uuid:a")
    collect.send(day(kg=9), "uuid:c", replaces="uuid:b")
    assert (CentreDay.objects.count(), kg_stored()) == (1, 9)


@pytest.mark.parametrize("decide", ["approve", "return"])
def test_an_edit_of_an_approved_or_returned_day_waits_for_review(collect, decide):
    collect.post(version(0))
    if decide == "approve":
        services.approve(CentreDay.objects.all(), None)
    else:
        services.send_back(CentreDay.objects.get(), None, "Check the weight")
    collect.post(version(1))
    assert (CentreDay.objects.get().state, kg_stored()) == ("waiting", 101)


@pytest.mark.parametrize("decide", ["correct", "exclude"])
def test_an_edit_never_undoes_what_a_supervisor_did(collect, decide):
    collect.post(version(0))
    stored = CentreDay.objects.get()
    if decide == "correct":
        services.correct(stored, builders.make_body(kg=10), None, "A zero too many")
    else:
        services.exclude(stored, None, "Practice")
    before = body_of(stored), CentreDay.objects.get().state
    for number in (1, 2):
        answer = collect.post(version(number))
        assert answer.status_code == 201 and "Your supervisor" in message_of(answer)
    assert (body_of(stored), CentreDay.objects.get().state) == before
    assert bytes(Submission.objects.get(document__awaits_choice=True).xml) == version(2)


@pytest.mark.parametrize("second", [("uuid:1", "uuid:0"), ("uuid:other", "uuid:0"), ("uuid:0",)])
def test_two_contents_for_one_version_are_a_conflict(collect, second):
    collect.post(version(0))
    collect.post(version(1))
    assert "will choose" in message_of(collect.send(day(kg=555), *second))
    assert kg_stored() == 101 and Document.objects.filter(awaits_choice=True).count() == 1


def test_an_edit_of_the_version_that_lost_a_conflict_is_a_conflict_too(collect):
    collect.post(version(0))
    collect.post(version(1))
    collect.send(day(kg=555), "uuid:other", replaces="uuid:0")
    settle_conflict(
        CentreDay.objects.get(),
        Document.objects.get(awaits_choice=True),
        None,
        "The first edit is right",
        take_tablet=False,
    )
    assert "supervisor" in message_of(collect.send(day(kg=556), "uuid:z", replaces="uuid:other"))
    assert kg_stored() == 101


def test_a_phone_with_a_new_code_edits_its_approved_day(collect):
    collect.post(version(0))
    services.approve(CentreDay.objects.all(), None)
    again = Collect(collect.enumerator)
    unchanged = again.send(day(finished_at="2024-02-01T10:00:00+05:30"), "uuid:1", "uuid:0")
    assert "stays approved" in message_of(unchanged)
    assert message_of(again.post(version(2))) == "Received." and kg_stored() == 102


def test_another_zones_phone_cannot_edit_a_day(collect, coast):
    collect.post(version(0))
    other = Collect(builders.make_enumerator(coast.south))
    answer = other.send(day(centre="South-major-1", kg=1), "uuid:1x", replaces="uuid:0")
    assert answer.status_code == 202 and kg_stored() == 100
    assert collect.post(version(1)).status_code == 201 and kg_stored() == 101


def test_two_phones_at_one_centre_are_flagged_as_tablets_are(collect, coast):
    collect.send(day())
    Collect(builders.make_enumerator(coast.north)).send(day(kg=90))
    run_waiting_jobs()
    assert Flag.objects.filter(kind=Flag.Kind.SECOND_RECORD).count() == 2


def test_a_form_of_an_earlier_version_with_former_names_is_accepted(collect):
    by = Author(None, "Tidying")
    centres.rename(Centre.objects.get(code="North-major-1"), "New Port", by)
    gears.rename(Gear.objects.get(code="TRAWL"), "OTB", by)
    species.merge(Species.objects.get(code="SAR"), Species.objects.get(code="MAC"), by)
    assert collect.post(as_xml(day(), version="long ago")).status_code == 201
    catch = Catch.objects.get()
    assert (catch.species.code, catch.boat.tally.gear.code) == ("MAC", "OTB")
    assert CentreDay.objects.get().centre.code == "New Port"


def test_a_visit_that_was_given_to_someone_else_meanwhile_is_still_credited(collect, coast):
    visit = builders.publish_programme(coast.north).visits.first()
    visit.enumerator = builders.make_enumerator(coast.north)
    visit.save()
    listed = {"visit": visit.uuid, "visit_centre": visit.centre.code, "visit_date": visit.date}
    collect.send(day(centre=None, date=None, **listed))
    stored = CentreDay.objects.get()
    assert (stored.visit, stored.date, stored.enumerator) == (visit, visit.date, collect.enumerator)


def test_an_edit_moves_no_released_figure(collect):
    collect.post(version(0))
    collect.send(day(date="2024-01-05", kg=300))
    services.approve(CentreDay.objects.all(), None)
    run_estimates()
    release_month(JANUARY, None, "First")
    collect.post(version(1))
    services.approve(CentreDay.objects.all(), None)
    run_estimates()
    # 62 major centre-days, each with four boats.
    assert Figures(Question(released=True)).table()["landings_kg"][0] == 62 * 4 * 200
    assert Figures(Question()).table()["landings_kg"][0] == 62 * 4 * 200.5


def test_a_phone_east_of_the_server_may_send_the_date_that_it_has(collect, settings):
    settings.TIME_ZONE = "Etc/GMT+12"
    there = timezone.now().astimezone(timezone.get_fixed_timezone(14 * 60))
    answer = collect.send(day(date=there.date(), finished_at=there.isoformat()))
    assert answer.status_code == 201 and CentreDay.objects.get().date == there.date()


@pytest.mark.parametrize(("hours", "is_wrong"), [(0, False), (3, True), (-24 * 400, True)])
def test_the_phones_clock_is_read_although_collect_counts_hours_to_twelve(collect, hours, is_wrong):
    shown = timezone.now() + timedelta(hours=hours)
    for written in (f"{shown:%a, %d %b %Y %I:%M:%S} GMT+00:00", http_date(shown.timestamp())):
        collect.post(as_xml(day()), Date=written)
        collect.phone.tablet.refresh_from_db()
        assert collect.phone.tablet.has_wrong_clock == is_wrong


@pytest.mark.parametrize(("point", "kept"), [("9.9 76.2 0 12", 1), ("999 NaN", 0), ("here", 0)])
def test_a_position_is_kept_if_it_can_be_read(collect, point, kept):
    assert collect.send(day(morning={"watched": "nothing", "position": point})).status_code == 201
    found = list(CentreDay.objects.get().positions.values_list("period", "latitude", "accuracy_m"))
    assert found == [("morning", 9.9, 12)] * kept
    desk, _ = rejected_page()
    shown = desk.get(f"/admin/submissions/{Submission.objects.get().pk}/").content
    assert b"<position>not shown</position>" in shown and point.encode() not in shown
