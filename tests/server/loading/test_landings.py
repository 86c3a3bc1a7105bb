from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from assessment.readers import FileError
from server.access.roles import Role
from server.common.errors import Refused
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Boat, Catch, CentreDay
from server.fieldwork.schema import clean_body
from server.frame.models import Species
from server.jobs.kinds import ASSESS
from server.jobs.models import Job
from server.loading.kinds import KINDS
from tests.assessment.readers.test_fuzz import damaged
from tests.server.builders import make_body, make_tablet, make_user, send_day
from tests.server.loading.files import (
    LANDINGS,
    day_rows,
    everything_stored,
    lengths,
    load_text,
    refusal,
)

pytestmark = pytest.mark.usefixtures("coast")

ONE_DAY = LANDINGS + day_rows()
CHANGED = LANDINGS + day_rows(kg=90)
AWKWARD = LANDINGS + "".join(
    f"2024-01-06,South-minor-1,{row}\n"
    for row in (
        "afternoon,TRAWL,3,1,5,8,SAR,10",
        "afternoon,TRAWL,3,1,,,SAR,12.5",
        "afternoon,TRAWL,3,1,5,8,MAC,0",
        "afternoon,TRAWL,3,2,0,,,",
        "afternoon,TRAWL,3,,,,,",
        "afternoon,GILL,7,,,,,",
        "morning,GILL,0,,,,,",
    )
)


def kilograms():
    return sorted(Catch.objects.values_list("kg", flat=True))


def test_a_loaded_day_is_what_a_tablet_would_have_sent():
    outcome = load_text("landings", ONE_DAY)
    day = CentreDay.objects.get()
    assert body_of(day) == clean_body(make_body())
    assert (day.state, day.zone.name, day.stratum) == ("waiting", "North", "major")
    assert [(c.action, c.reason) for c in day.changes.all()] == [
        ("loaded", "Loaded from landings.csv")
    ]
    assert outcome.counts["centre-days added"] == 1
    assert not Job.objects.filter(kind="estimate").exists()


def test_empty_boats_and_unsampled_gears_are_kept():
    load_text("landings", AWKWARD)
    day = CentreDay.objects.get()
    assert sorted(day.tallies.values_list("gear__code", "boats_landed")) == [
        *(("GILL", 7), ("TRAWL", 3))
    ]
    assert list(Boat.objects.order_by("boat").values_list("boat", "crew")) == [
        ("1", 5),
        ("2", None),
    ]
    assert kilograms() == [10, 12.5]
    assert (day.morning_observed, day.night_observed) == (True, False)


@pytest.mark.parametrize("approve", [False, True])
def test_loading_twice_changes_nothing_in_whatever_order_the_rows_come(approve):
    header, *rows = (AWKWARD + day_rows()).splitlines()
    load_text("landings", "\n".join([header, *rows]), approve=approve)
    before = everything_stored()
    outcome = load_text("landings", "\n".join([header, *reversed(rows)]).lower(), approve=approve)
    assert everything_stored() == before
    assert not outcome.changed


def test_loading_again_with_approve_approves_what_waits_and_queues_its_estimate(coast):
    load_text("landings", ONE_DAY)
    load_text("landings", ONE_DAY, approve=True)
    assert CentreDay.objects.usable().count() == CentreDay.objects.count() == 1
    asked = Job.objects.get(kind="estimate").arguments
    assert (asked["zone_id"], asked["month"]) == (coast.north.pk, "2024-01")


def test_a_dry_run_counts_and_shows_but_stores_nothing():
    before = everything_stored()
    outcome = load_text("landings", ONE_DAY.replace("SAR", "NEW"), add_missing=True, dry_run=True)
    assert everything_stored() == before
    assert outcome.counts["catches added"] == outcome.counts["species added"] == 1
    assert dict(zip(outcome.columns, outcome.sample[0], strict=True))["weight_kg"] == "100"


def test_a_different_day_is_neither_overwritten_nor_doubled():
    load_text("landings", ONE_DAY, approve=True)
    error = refusal("landings", LANDINGS + day_rows(day="2024-01-06") + day_rows(kg=90))
    assert "row 5: North-major-1 on 2024-01-04 is stored already" in str(error)
    assert "--replace" in str(error)


def test_replace_corrects_a_day_and_keeps_its_lengths_and_its_original():
    load_text("landings", ONE_DAY)
    load_text("lengths", lengths())
    load_text("landings", CHANGED, replace=True, approve=True)
    day = CentreDay.objects.usable().get()
    assert (kilograms(), day.length_samples.count()) == ([90], 1)
    assert day.changes.first().body["periods"] == clean_body(make_body())["periods"]
    assert not load_text("landings", CHANGED).changed


def test_the_old_file_does_not_undo_a_correction():
    load_text("landings", AWKWARD + day_rows())
    for day in CentreDay.objects.all():
        body = body_of(day)
        body["periods"][0]["tallies"][0]["boats_landed"] += 1
        services.correct(day, body, None, "Miscounted")
    outcome = load_text("landings", AWKWARD + day_rows(), replace=True)
    assert not outcome.changed
    assert "left as corrected" in outcome.notes[-1]


def test_an_excluded_day_stays_excluded_but_may_be_succeeded():
    load_text("landings", ONE_DAY)
    services.exclude(CentreDay.objects.get(), None, "Wrong centre")
    assert not load_text("landings", ONE_DAY, approve=True).changed
    load_text("landings", CHANGED, approve=True)
    assert sorted(CentreDay.objects.values_list("state", flat=True)) == ["approved", "excluded"]


def test_a_tablets_day_is_never_doubled_or_replaced(coast):
    send_day(make_tablet(coast.north))
    assert not load_text("landings", ONE_DAY, approve=True).changed
    assert "came from a tablet" in str(refusal("landings", CHANGED, replace=True))


def test_a_tablet_can_send_after_a_load(coast):
    load_text("landings", ONE_DAY)
    send_day(make_tablet(coast.north), make_body(day="2024-01-08", kg=7))
    assert kilograms() == [7, 100]


def test_unknown_codes_suggest_near_matches():
    text = ONE_DAY.replace("TRAWL", "TRWL").replace("SAR", "oil sardin").replace("North", "Nort")
    message = str(refusal("landings", text))
    for suggestion in ("TRAWL", "SAR (Oil sardine)", "North-major-1"):
        assert f"Did you mean {suggestion}" in message


def test_add_missing_creates_codes_only_if_the_whole_file_loads():
    text = ONE_DAY.replace("SAR", "NAN")
    assert "not in the frame" in str(refusal("landings", text + day_rows("X"), add_missing=True))
    load_text("landings", text, add_missing=True)
    assert Species.objects.get(code="NAN").catches.count() == 1


def test_an_impossible_value_is_refused():
    assert "row 2, column 'weight_kg'" in str(refusal("landings", LANDINGS + day_rows(kg=2e6)))


def test_a_day_without_its_morning_is_not_counted():
    outcome = load_text("landings", ONE_DAY.rsplit("2024", 1)[0], approve=True)
    assert not CentreDay.objects.usable().exists()
    assert "lack an afternoon or a morning" in outcome.notes[-1]


def test_a_supervisor_loads_only_their_own_zones(coast):
    user = make_user(Role.SUPERVISOR, coast.north)
    error = refusal("landings", LANDINGS + day_rows("South-major-1"), user=user)
    assert "South-major-2" not in str(error)
    load_text("landings", ONE_DAY, user=user, approve=True)
    assert {change.user for change in CentreDay.objects.get().changes.all()} == {user}


@pytest.mark.parametrize(
    ("role", "kind", "flags"),
    [
        (Role.VIEWER, "landings", {}),
        (Role.SUPERVISOR, "centres", {}),
        (Role.SUPERVISOR, "landings", {"add_missing": True}),
        (Role.STATISTICIAN, "landings", {"approve": True}),
        (Role.STATISTICIAN, "lengths", {"replace": True}),
    ],
)
def test_a_role_cant_do_by_file_what_it_cant_do_by_hand(role, kind, flags):
    with pytest.raises(Refused, match="Your role"):
        load_text(kind, ONE_DAY, user=make_user(role), **flags)


@pytest.mark.django_db(transaction=True)
def test_two_loads_at_once_store_the_day_once():
    def run(_):
        try:
            return load_text("landings", ONE_DAY).changed
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(run, range(2))) == [False, True]
    assert kilograms() == [100]


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=15)
@given(data=st.data())
def test_a_damaged_file_loads_whole_or_not_at_all(kind, data):
    seed = {"landings": AWKWARD, "lengths": lengths()}.get(kind, KINDS[kind].template)
    text, before = data.draw(damaged(seed)), everything_stored()
    try:
        load_text(kind, text, approve=True, add_missing=True)
    except FileError:
        assert everything_stored() == before
    else:
        assert not load_text(kind, text, approve=True).changed
        for day in CentreDay.objects.all():
            assert clean_body(body_of(day))  # So that a supervisor can correct it.


def test_checking_days_loaded_as_approved_gives_way_to_all_other_work():
    load_text("landings", ONE_DAY, approve=True)
    load_text("landings", ONE_DAY.replace("2024-01", "2024-02"))
    *_, last = jobs = Job.objects.order_by("stage")
    assert last.label == "Check North, 2024-01"
    assert last.stage > ASSESS.stage
    assert jobs.get(label="Check North, 2024-02").stage < ASSESS.stage


def test_a_date_in_the_future_is_refused(coast):
    tomorrow = str(timezone.localdate() + timedelta(days=1))
    assert "in the future" in str(refusal("landings", LANDINGS + day_rows(day=tomorrow)))
    assert "in the future" in str(refusal("lengths", lengths().replace("2024-01-04", tomorrow)))
