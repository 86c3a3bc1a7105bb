"""The flags of the visit: when a day was entered, and where."""

import json
from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from server.access.roles import Role
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.fieldwork.schema import clean_body
from server.fieldwork.sync.intake import receive, receive_file
from server.flags.jobs import screen
from server.flags.models import Flag
from server.flags.presence.distances import km_between
from server.frame.models import Centre
from tests.server.builders import (
    make_body,
    make_document,
    make_tablet,
    make_user,
    send_day,
    with_position,
)
from tests.server.flags.simulated_visits import HONEST, IN_ONE_SITTING
from tests.server.flags.visit_trial import OF_THE_VISIT, OF_TIMES, run_trial

Kind = Flag.Kind
RIGHT = timedelta(0)
# A tenth of a degree north of the centre, which is 11.1 km.
CENTRE, HOME = {"latitude": 9.94, "longitude": 76.26}, {"latitude": 10.04, "longitude": 76.26}


def at(text, shift=RIGHT):
    return datetime.fromisoformat(f"2024-01-0{text}+05:30") + shift


def every(minutes, boats, start, shift=RIGHT):
    return [at(start, shift + timedelta(minutes=minutes * number)) for number in range(boats)]


def timed_body(afternoon=(), morning=(), begun=None, finished=None, **changes):
    """The day of 4 January 2024."""
    body = make_body(**changes)
    for period, counts in zip(body["periods"][::2], (afternoon, morning), strict=True):
        boats = [
            {"boat": str(number), "hours_fished": 8, "counted_at": moment.isoformat()}
            for number, moment in enumerate(counts, 1)
        ]
        tally = {"gear": "TRAWL", "boats_landed": len(boats), "boats": boats}
        period["tallies"] = [tally] if boats else []
    times = {"started_at": begun, "finished_at": finished}
    return body | {name: moment.isoformat() for name, moment in times.items() if moment}


def honest(shift=RIGHT, **changes):
    counts = every(40, 5, "4T13:00", shift), every(30, 4, "5T06:30", shift)
    return timed_body(*counts, at("4T12:00", shift), at("5T12:00", shift), **changes)


def in_the_evening():
    counts = every(2, 4, "5T21:00"), every(2, 3, "5T21:10")
    return timed_body(*counts, at("5T20:58"), at("5T21:20"))


@pytest.fixture
def tablet(coast):
    Centre.objects.update(**CENTRE)
    return make_tablet(coast.north)


def upload(tablet, body, error=RIGHT, **document):
    """With an `error` of None, the clock is not compared."""
    shown = "" if error is None else (timezone.localtime() + error).isoformat()
    return CentreDay.objects.get(
        uuid=receive(tablet, make_document(body, **document), shown)["uuid"]
    )


def flags_of(day):
    screen(day.zone_id, [day.month])
    return {flag.kind: flag.message for flag in day.flags.filter(kind__in=OF_THE_VISIT)}


def test_a_day_entered_in_the_evening_is_flagged_with_what_was_seen(tablet):
    assert flags_of(upload(tablet, in_the_evening())) == {
        Kind.OUTSIDE_HOURS: "By the tablet's clock, 4 sampled boats of the afternoon were counted "
        "from 2024-01-05 21:00 to 21:06, and 3 sampled boats of the morning were counted from "
        "2024-01-05 21:10 to 21:14.",
        Kind.AT_ONCE: "The day was begun and finished within 22 minutes, with 7 sampled boats.",
    }


def test_honest_days_pass_under_any_clock(tablet):
    hours, to_1980 = timedelta(hours=1), timedelta(days=-16_074)
    in_utc = honest()
    for boat in (b for each in in_utc["periods"] for t in each["tallies"] for b in t["boats"]):
        boat["counted_at"] = datetime.fromisoformat(boat["counted_at"]).astimezone(UTC).isoformat()
    jumped = timed_body(every(40, 5, "4T13:00", 9 * hours), every(30, 4, "5T06:30"))
    tidied = timed_body([*every(40, 3, "4T13:00"), at("5T21:00")], [at("5T21:02")])
    burst = timed_body([], every(0.1, 8, "5T08:00"), at("5T07:59"), at("5T11:00"))
    unreadable = honest() | {"started_at": "noon", "finished_at": "0001-01-01T00:00:00+14:00"}
    cases = {
        "right": (honest(), RIGHT),
        "three days ahead": (honest(72 * hours), 72 * hours),
        "nine hours ahead, and put right since": (honest(9 * hours), RIGHT),
        "never compared": (honest(72 * hours), None),
        "reset, and put right since": (honest(to_1980), RIGHT),
        "wrong zone": (in_utc, RIGHT),
        "jumped": (jumped, RIGHT),
        "tidied": (tidied, RIGHT),
        "one burst": (burst, RIGHT),
        "nothing landed": (timed_body(begun=at("5T11:30"), finished=at("5T11:30")), RIGHT),
        "no times": (make_body(), RIGHT),
        "unreadable times": (unreadable, RIGHT),
    }
    days = {name: upload(tablet, *case) for name, case in cases.items()}
    flags_of(days["right"])
    flagged = [name for name, day in days.items() if day.flags.filter(kind__in=OF_THE_VISIT)]
    assert flagged == []


def test_each_way_of_entering_a_day_elsewhere_is_flagged(tablet):
    to_1980 = timedelta(days=-16_074)
    reset = timed_body(every(1, 6, "4T13:00", to_1980), finished=at("4T13:07", to_1980))
    slowly = timed_body(every(10, 5, "5T20:00"), every(10, 5, "5T21:00"))
    outside, at_once = {Kind.OUTSIDE_HOURS}, {Kind.AT_ONCE}
    cases = [
        (honest(timedelta(days=2)), RIGHT, outside),
        (slowly, None, outside),
        (timed_body(every(2, 4, "5T08:00"), every(30, 5, "5T08:10")), RIGHT, outside),
        (timed_body(begun=at("6T21:00"), finished=at("6T21:00")), RIGHT, outside),
        (timed_body(every(40, 5, "4T13:00"), finished=at("4T18:00")), RIGHT, outside),
        (reset, RIGHT, at_once),
        (timed_body(every(0.5, 12, "4T14:00"), [], at("4T12:00"), at("5T12:00")), RIGHT, at_once),
    ]
    days = [upload(tablet, body, error) for body, error, _ in cases]
    flags_of(days[0])
    found = [set(day.flags.values_list("kind", flat=True)) & OF_THE_VISIT for day in days]
    assert found == [kinds for *_, kinds in cases]


def test_no_clock_of_a_tablet_hides_that_a_day_came_before_its_morning(tablet, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: at("4T15:00"))
    assert flags_of(upload(tablet, honest(), timedelta(hours=21))) == {
        Kind.OUTSIDE_HOURS: "The server received this day on 2024-01-04 15:00, before its morning "
        "began."
    }


def test_a_clock_that_was_wrong_at_the_upload_before_is_allowed_for(tablet, monkeypatch):
    error = timedelta(days=3)
    with monkeypatch.context() as patch:
        patch.setattr(timezone, "now", lambda: at("3T13:00"))
        upload(tablet, make_body(day="2024-01-02"), error)
    assert flags_of(upload(tablet, honest(error))) == {}


def test_an_imported_file_says_nothing_of_the_clock(tablet, coast):
    content = {"format": 2, "tablet": str(tablet.uuid), "tablet_time": timezone.now().isoformat()}
    content["documents"] = [make_document(honest(timedelta(days=3)))]
    receive_file(json.dumps(content).encode(), make_user(Role.SUPERVISOR, coast.north))
    assert flags_of(CentreDay.objects.get()) == {}


def test_a_paper_day_is_no_evidence(tablet):
    day = services.type_in(clean_body(make_body()), tablet.enumerator, None)
    assert (flags_of(day), day.screening.has_times) == ({}, False)


def test_finishing_a_day_again_later_does_not_hide_its_first_sitting(tablet):
    body = timed_body([], every(2, 6, "5T08:00"), at("5T07:59"), at("5T08:15"))
    day = upload(tablet, body)
    again = body | {"finished_at": at("9T10:00").isoformat(), "note": "Mended"}
    assert list(flags_of(upload(tablet, again, uuid=day.uuid, revision=2))) == [Kind.AT_ONCE]


def test_a_corrected_date_clears_the_flag(tablet):
    day = upload(tablet, honest(timedelta(days=2)))
    services.correct(day, body_of(day) | {"date": "2024-01-06"}, None, "The visit was swapped")
    assert flags_of(CentreDay.objects.get()) == {}


def test_distances_are_those_of_a_great_circle():
    # From Land's End to John o' Groats, and across the date line at the equator.
    assert km_between((50.0664, -5.7147), (58.6439, -3.07)) == pytest.approx(968.9, abs=0.1)
    assert km_between((0, 179.95), (0, -179.95)) == pytest.approx(11.12, abs=0.01)


def test_a_position_far_from_the_centre_is_flagged_unless_something_explains_it(tablet):
    def flags(period=0, body=None, **position):
        return flags_of(upload(tablet, with_position(body or honest(), period, **position)))

    assert flags(**HOME) == {
        Kind.AWAY: "The tablet was 11 km from the centre at the start of the afternoon's record. "
        "The centre's coordinates may also be wrong."
    }
    assert flags(**CENTRE) == flags(**HOME, accuracy_m=9000) == flags(period=1, **HOME) == {}
    assert list(flags(body=timed_body(), **HOME)) == [Kind.AWAY]
    Centre.objects.update(latitude=None)
    assert flags(**HOME) == {}


def test_an_approved_day_vouches_for_a_place_unless_other_centres_days_come_from_there(tablet):
    def from_home(**changes):
        return send_day(tablet, with_position(make_body(**changes), **HOME))

    services.approve([from_home(day="2024-01-02")], None)
    day = from_home()
    assert flags_of(day) == {}
    from_home(centre="North-major-2", day="2024-01-06")
    assert list(flags_of(day)) == [Kind.AWAY]


@pytest.mark.long
@pytest.mark.sqlite_only
def test_most_simulated_invented_days_are_flagged_and_few_honest_ones(db):
    outcomes = run_trial(range(500, 504), months=8)
    honest_days = [bool(day.flags) for day in outcomes if day.kind in HONEST]
    invented = [bool(day.flags & OF_TIMES) for day in outcomes if day.kind in IN_ONE_SITTING]
    # Three standard errors beyond the shares in docs/flags.md, for about 190 and 60 days.
    assert sum(honest_days) < 0.05 * len(honest_days)
    assert sum(invented) > 0.75 * len(invented)
