"""The server flags what a tablet would question, whatever sent the day."""

import pytest

from server.fieldwork import services
from server.fieldwork.models import CentreDay
from server.flags.checks.tablet_rules import FLAG_FOR
from server.flags.jobs import screen
from server.flags.models import Flag
from server.frame.models import Species
from tests.server.builders import make_tablet, send_day
from tests.unlikely_figures import DOUBTFUL, HONEST, day_with

Kind = Flag.Kind
OF_THESE_RULES = (Kind.TRIP, Kind.NO_EFFORT, Kind.FISH_WEIGHT, Kind.SAMPLE)


@pytest.fixture
def tablet(coast):
    Species.objects.create(code="NEW", name="New fish")
    return make_tablet(coast.north)


def flags_of(day):
    screen(day.zone_id, [day.month])
    return list(day.flags.filter(kind__in=OF_THESE_RULES))


def test_each_doubt_is_flagged_and_no_honest_entry_is(tablet):
    cases = [*DOUBTFUL, *((entries, []) for entries in HONEST)]
    days = [send_day(tablet, day_with(**entries)) for entries, _ in cases]
    screen(days[0].zone_id, [days[0].month])
    found = [[flag.kind for flag in day.flags.filter(kind__in=OF_THESE_RULES)] for day in days]
    assert found == [[FLAG_FOR[check][0] for check in checks] for _, checks in cases]


def test_a_flag_stands_at_its_boat_until_the_figure_is_corrected(tablet):
    day = send_day(tablet, day_with(depth_m=3000))
    [flag] = flags_of(day)
    assert (flag.message, flag.boat) == ("A depth of 3000 m is unusual.", "1")
    services.correct(day, day_with(depth_m=30), None, "Two zeros too many")
    assert flags_of(day) == []


def test_a_zone_that_fishes_deep_and_asks_for_crews_sets_its_own_limits(tablet):
    deep = [day_with(depth_m=2500) | {"date": f"2023-12-0{number}"} for number in range(1, 9)]
    services.approve([send_day(tablet, body) for body in deep], None)
    day = send_day(tablet, day_with(depth_m=3000, crew=None))
    assert [flag.message for flag in flags_of(day)] == ["No boat has its number of crew."]


def test_a_file_without_hours_is_not_flagged_day_by_day(tablet):
    day = send_day(tablet, day_with(hours_fished=None))
    CentreDay.objects.update(tablet=None, enumerator=None)
    assert flags_of(day) == []
