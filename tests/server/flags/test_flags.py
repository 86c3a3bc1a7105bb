from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import timezone

from field_app.rules.checks import check_day
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.flags import jobs
from server.flags.jobs import screen
from server.flags.models import Flag, Screening
from server.frame.models import Centre, Species
from server.frame.services import Move, declare_closure, place_centres
from server.jobs.kinds import FLAG
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.programme.models import Visit
from tests.server.builders import make_body, make_tablet, publish_programme, send_day
from tests.server.threads import meanwhile

Kind = Flag.Kind
WEIGHTS = (31.2, 44.6, 52.3, 38.9, 61.4, 27.7)


def body_with(lines, *, gear="TRAWL", landed=None, expected=None, **changes):
    """A complete day with one sampled boat for each of `lines`."""
    boats = [
        {"boat": str(number), "crew": 5, "hours_fished": 8, "catches": [{"species": "SAR"} | line]}
        for number, line in enumerate(lines, 1)
    ]
    body = make_body(**changes)
    counts = {"boats_landed": landed or len(boats), "boats_expected": expected}
    body["periods"][0]["tallies"] = [{"gear": gear, "boats": boats} | counts]
    return body


def weighed(extra=0):
    return [{"weight_kg": kg + extra, "price_per_kg": 95 + i} for i, kg in enumerate(WEIGHTS)]


def sample_of(counts, **changes):
    classes = [{"lower_cm": lower, "count": count} for lower, count in counts.items()]
    place = {"species": "SAR", "period": "afternoon", "gear": "TRAWL", "boat": "1"}
    return place | {"measure": "total", "class_width_cm": 1, "classes": classes} | changes


@pytest.fixture
def tablet(coast):
    return make_tablet(coast.north, coast.south)


@pytest.fixture
def flags_of(tablet):
    def send_and_check(body):
        day = send_day(tablet, body)
        screen(day.zone_id, [day.month])
        return list(day.flags.all())

    return send_and_check


@pytest.fixture
def history(tablet):
    """Thirteen ordinary days of the month before."""
    for n in range(1, 14):
        lines = [*weighed(n / 7), {"baskets": 2, "basket_kg": 20}]
        samples = [sample_of({14: n, 15: 9, 16: 4})]
        send_day(tablet, body_with(lines, day=f"2023-12-{n:02}", length_samples=samples))


def kinds(flags):
    return [flag.kind for flag in flags]


def test_the_first_day_of_a_new_survey_has_no_flags(flags_of):
    assert flags_of(body_with(weighed())) == []


def test_days_without_landings_have_no_flags(flags_of):
    assert flags_of(make_body(outcome="missed", reason="Storm", periods=[])) == []
    empty = [{"period": period} for period in ("afternoon", "morning")]
    assert flags_of(make_body(day="2024-01-06", periods=empty)) == []


def test_slips_are_flagged_at_their_lines_in_plain_words(history, flags_of):
    lines = [*weighed(0.05), {"baskets": 2, "basket_kg": 200}, {"species": "MAC", "weight_kg": 41}]
    lines[1]["weight_kg"], lines[2]["price_per_kg"] = 44_600, 970
    flags = {flag.kind: flag for flag in flags_of(body_with(lines))}
    assert {kind: (flag.boat, flag.species) for kind, flag in flags.items()} == {
        Kind.CATCH: ("2", "SAR"),
        Kind.PRICE: ("3", "SAR"),
        Kind.BASKET: ("7", "SAR"),
        Kind.NEW_SPECIES: ("8", "MAC"),
    }
    assert flags[Kind.CATCH].message.startswith("44,600 kg of Oil sardine is")
    assert "grams" in flags[Kind.CATCH].message
    assert "200 kg is 10 times the usual 20 kg" in flags[Kind.BASKET].message
    assert "Indian mackerel is new to this zone" in flags[Kind.NEW_SPECIES].message


def test_a_day_wholly_in_grams_does_not_excuse_itself(history, flags_of):
    flags = flags_of(body_with([{"weight_kg": 1000 * kg + 1} for kg in WEIGHTS]))
    assert kinds(flags) == [Kind.CATCH] * len(WEIGHTS)


def test_a_species_known_only_in_another_gear_is_new_to_this_one(history, tablet, flags_of):
    mackerel = {"species": "MAC", "weight_kg": 41}
    send_day(tablet, body_with([mackerel], gear="GILL", day="2023-12-20"))
    [flag] = flags_of(body_with([mackerel]))
    assert "new to this gear" in flag.message


def test_another_zones_days_are_no_yardstick(history, flags_of):
    assert flags_of(body_with([{"weight_kg": 44_600}], centre="South-major-1")) == []


def test_millimetres_are_flagged_even_without_a_listed_maximum(history, flags_of):
    Species.objects.update(max_length_cm=None, weight_a=None)
    [flag] = flags_of(body_with(weighed(), length_samples=[sample_of({141: 3, 152: 4})]))
    assert (flag.kind, flag.part) == (Kind.LENGTH, "lengths")
    assert "millimetres" in flag.message


def test_one_fish_far_from_its_sample_is_flagged(flags_of):
    Species.objects.update(max_length_cm=None)
    [flag] = flags_of(body_with(weighed(), length_samples=[sample_of({14: 9, 15: 7, 150: 1})]))
    assert "150 cm is far from" in flag.message


def test_lengths_without_landings_are_checked_too(flags_of):
    body = make_body(outcome="lengths only", periods=[], length_samples=[sample_of({30: 2})])
    [flag] = flags_of(body)
    assert flag.message == "Oil sardine of 30 cm is beyond the species' maximum of 23 cm."


def test_a_sample_needs_its_catch(flags_of):
    samples = [sample_of({20: 2}, species="MAC"), sample_of({15: 2}, sample_kg=900)]
    flags = flags_of(body_with(weighed(), length_samples=samples))
    assert {(flag.kind, flag.species) for flag in flags} == {
        (Kind.SAMPLE, "MAC"),
        (Kind.SAMPLE, "SAR"),
    }


@pytest.mark.parametrize(
    ("landed", "expected", "flagged"),
    [(6, None, False), (7, None, True), (24, None, True), (12, 20, False), (14, 20, True)],
)
def test_six_sampled_boats_are_held_to_the_rule(flags_of, landed, expected, flagged):
    flags = flags_of(body_with(weighed(), landed=landed, expected=expected))
    assert kinds(flags) == [Kind.FEW_BOATS] * flagged


def test_a_count_far_above_the_number_expected_is_flagged(flags_of):
    assert Kind.BOAT_COUNT in kinds(flags_of(body_with(weighed(), landed=60, expected=6)))


def test_a_wrong_day_or_centre_is_set_against_the_programme(coast, flags_of):
    publish_programme(coast.north)
    first, second = Visit.objects.all()[:2]
    as_planned = {"centre": first.centre.code, "day": str(first.date), "visit": str(first.uuid)}
    assert flags_of(body_with(weighed(), **as_planned)) == []

    late = {"centre": second.centre.code, "day": str(second.date + timedelta(days=1))}
    excuse = {"visit": str(second.uuid), "kind": "substitute", "reason": "Bus strike"}
    [flag] = flags_of(body_with(weighed(1), **late, **excuse))
    assert f"has {second.centre} on {second.date}, not" in flag.message
    assert flag.note == "Bus strike"
    assert kinds(flags_of(body_with(weighed(2), day="2024-01-31"))) == [Kind.OFF_PROGRAMME]


def test_a_copy_points_to_its_original_which_stays_clean(tablet, flags_of):
    samples = [sample_of({12: 3, 13: 6, 14: 9, 15: 5, 16: 2})]
    original = send_day(tablet, body_with(weighed(), length_samples=samples))
    flags = flags_of(body_with(weighed(), day="2024-01-06", length_samples=samples))
    assert [(f.kind, f.part, f.other) for f in flags] == [
        (Kind.COPIED, "day", original),
        (Kind.COPIED, "lengths", original),
    ]
    assert not original.flags.exists()


def test_two_small_days_may_match_by_chance(tablet, flags_of):
    send_day(tablet, body_with([{"weight_kg": 12}]))
    assert flags_of(body_with([{"weight_kg": 12}], day="2024-01-06")) == []


def test_round_weights_are_flagged_unless_the_zone_always_rounds(tablet, flags_of):
    def rounded(day):
        return body_with(
            [{"weight_kg": 5 * (day + n % 5)} for n in range(12)], day=f"2024-01-{day}"
        )

    assert kinds(flags_of(rounded(10))) == [Kind.HEAPING]
    send_day(tablet, rounded(14))
    assert flags_of(rounded(18)) == []


def test_heaped_lengths_are_flagged_but_a_sharp_mode_is_not(flags_of):
    heaped = sample_of({10: 14, 11: 2, 14: 3, 15: 25, 16: 2, 19: 1, 20: 12})
    sharp = sample_of({14: 8, 15: 60, 16: 9}, boat="2")
    [flag] = flags_of(body_with(weighed(), length_samples=[heaped, sharp]))
    assert (flag.kind, flag.boat) == (Kind.HEAPING, "1")


def test_overridden_warnings_carry_the_enumerators_note(flags_of):
    body = body_with(weighed())
    del body["periods"][2]
    [finding] = check_day(body, {})
    body["overrides"] = [
        {"check": finding.check, "message": finding.message, "note": "Fever"},
        {"check": "boat_not_recorded", "message": "Boat 9 was picked.", "note": "It left"},
    ]
    flags = flags_of(body)
    assert [(f.kind, f.note) for f in flags] == [
        (Kind.INCOMPLETE, "Fever"),
        (Kind.OVERRIDDEN, "It left"),
    ]


def test_a_basket_that_both_tablet_and_server_doubt_has_one_flag(tablet, flags_of):
    for number in range(1, 8):
        lines = [{"baskets": number + i, "basket_kg": 30} for i in range(6)]
        send_day(tablet, body_with(lines, day=f"2024-01-1{number}"))
    body = body_with([{"baskets": 1, "basket_kg": 300}])
    [finding] = check_day(body, {})
    body["overrides"] = [{"check": finding.check, "message": finding.message, "note": "A crate"}]
    assert [(f.kind, f.note) for f in flags_of(body)] == [(Kind.BASKET, "A crate")]


def test_a_second_record_is_flagged_until_one_is_excluded(tablet, flags_of):
    first = send_day(tablet, body_with(weighed()))
    [flag] = flags_of(body_with(weighed(1)))
    assert (flag.kind, flag.other) == (Kind.SECOND_RECORD, first)
    services.exclude(first, None, "Practice")
    screen(first.zone_id, [first.month])
    assert not flag.centre_day.flags.exists()


def test_closed_days_retired_centres_and_future_dates_are_flagged(coast, flags_of):
    declare_closure(coast.north, date(2024, 1, 4), date(2024, 1, 4), "Ban", None)
    assert kinds(flags_of(body_with(weighed()))) == [Kind.CLOSED_DAY]
    retired = Move(Centre.objects.get(code="North-minor-1"), None, "")
    place_centres([retired], date(2024, 1, 1), None, "Silted up")
    outside = body_with(weighed(1), centre="North-minor-1", day="2024-01-06")
    assert kinds(flags_of(outside)) == [Kind.OUTSIDE_FRAME]
    # Such a day is refused now, but an earlier version took it in.
    flags_of(body_with(weighed(2), day="2024-01-08"))
    early = CentreDay.objects.filter(date="2024-01-08")
    early.update(received_at=datetime(2024, 1, 2, tzinfo=UTC))
    screen(coast.north.pk, [date(2024, 1, 1)])
    assert kinds(early.get().flags.all()) == [Kind.FUTURE]


def test_the_worker_flags_a_day_and_changes_nothing_in_it(tablet):
    day = send_day(tablet, make_body())
    before = (body_of(day), day.state, day.version)
    run_waiting_jobs()
    FLAG.run(zone_id=day.zone_id, month="2024-01")
    day.refresh_from_db()
    assert not Job.objects.filter(state=Job.State.FAILED).exists()
    assert kinds(Flag.objects.open()) == [Kind.FEW_BOATS]
    assert (body_of(day), day.state, day.version) == before
    assert day.screening.landings_kg == 400


def test_a_month_without_records_is_no_error(coast):
    FLAG.run(zone_id=coast.north.pk, month="2024-01")
    assert not Flag.objects.exists()


def test_a_day_checked_under_a_clock_that_was_ahead_is_checked_again(tablet):
    day = send_day(tablet, body_with([{"baskets": 1, "basket_kg": 300}]))
    run_waiting_jobs()
    assert kinds(day.flags.all()) == [Kind.BASKET]
    Screening.objects.update(checked_at=timezone.now() + timedelta(days=1))
    services.correct(day, body_with(weighed()), None, "A zero too many")
    run_waiting_jobs()
    assert not day.flags.exists()


@pytest.mark.django_db(transaction=True)
def test_a_slow_check_never_brings_back_the_flags_of_a_mended_day(tablet, monkeypatch):
    day = send_day(tablet, body_with([{"baskets": 1, "basket_kg": 300}]))

    def mend_and_check():
        services.correct(day, body_with(weighed()), None, "A zero too many")
        run_waiting_jobs()

    meanwhile(monkeypatch, jobs, "find_flags", mend_and_check)
    screen(day.zone_id, [day.month])
    assert not day.flags.exists()


def test_months_checked_together_each_keep_their_own_calendar(coast, tablet):
    publish_programme(coast.north, date(2024, 2, 1))
    declare_closure(coast.north, date(2024, 3, 4), date(2024, 3, 4), "Ban", None)
    days = [send_day(tablet, body_with(weighed(n), day=f"2024-0{n}-04")) for n in (1, 3)]
    days.append(send_day(tablet, body_with(weighed(2), centre="North-minor-1", day="2024-02-29")))
    screen(coast.north.pk, [day.month for day in days])
    assert [kinds(day.flags.all()) for day in days] == [[], [Kind.CLOSED_DAY], [Kind.OFF_PROGRAMME]]
