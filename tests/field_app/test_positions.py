"""The tablet's position, through a real window. Android's receiver is a stand-in."""

import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from field_app.rules.positions import Fix
from field_app.ui.android_location import AndroidLocation
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay, Document
from server.publishing.models import Office
from tests.field_app.steps import GILLNET, LAST_MONTH, catch, enrol, finish, taps
from tests.field_app.test_too_early import local, set_clock  # noqa: F401
from tests.server.builders import publish_programme

BUS, BEACH, HOME = Fix(9.8, 76.3, 40.0), Fix(9.9413571, 76.2624682, 11.6), Fix(9.6, 76.5, 20.0)
NOTICE = "Your office records this tablet's position"


class Receiver:
    def __init__(self, place):
        self.place, self.is_on = place, False

    def fix(self):
        self.is_on = True
        return self.place

    def stop(self):
        self.is_on = False


@pytest.fixture
def start(store, open_app, set_clock):  # noqa: F811
    def at_the_tally(place, is_on=True, time="14T11:40"):
        store.database.save_settings(trail=[{"screen": "Programme"}], record_positions=is_on)
        set_clock(time)
        driver = open_app()
        driver.app.locator.source = receiver = Receiver(place)
        taps(driver, "Fri 14 February", "Start counting")
        driver.settle()
        return driver, receiver

    return at_the_tally


def latitudes(driver):
    driver.settle()
    periods = driver.app.screen.day().draft["periods"]
    return [each.get("position", {}).get("latitude") for each in periods]


def test_the_enumerator_is_told_once_and_each_period_gets_the_place_of_its_start(start, set_clock):  # noqa: F811
    driver, receiver = start(BUS)
    assert NOTICE in driver.words()
    driver.tap("OK")
    assert "Position recorded at 11:40." in driver.words()
    receiver.place = BEACH
    driver.tap(GILLNET)
    assert latitudes(driver) == [9.94136, None, None]

    set_clock("14T21:00")
    receiver.place = HOME
    taps(driver, GILLNET, "Morning", "Afternoon", "left", "In progress")
    assert (latitudes(driver), receiver.is_on) == ([9.94136, None, None], False)

    set_clock("15T06:05")
    receiver.place = BEACH
    driver.tap("Morning")
    assert latitudes(driver) == [9.94136, None, 9.94136]
    assert NOTICE not in driver.words()


def test_without_a_fix_the_work_goes_on_and_no_later_place_is_taken(start, set_clock):  # noqa: F811
    driver, receiver = start(None)
    taps(driver, "OK", GILLNET, "SAMPLE THIS BOAT")
    catch(driver, "Hilsa shad", "2")
    driver.tap("Done")
    assert receiver.is_on and "The position is recorded when a period starts." in driver.words()
    set_clock("14T19:00")
    receiver.place = HOME
    driver.app.locator.poll()
    assert (latitudes(driver), receiver.is_on) == ([None] * 3, False)
    receiver.place = None
    finish(driver)
    [document] = driver.app.session.store.outbox.unsent()
    assert "position" not in str(document["body"])


def finished_latitudes(driver):
    driver.settle()
    [document] = driver.app.session.store.outbox.unsent()
    return [each.get("position", {}).get("latitude") for each in document["body"]["periods"]]


@pytest.mark.parametrize(
    ("finished", "fixed", "latitude"),
    [("11:10", "11:11", 9.94136), ("11:10", "11:15", None), ("19:00", "19:00", None)],
)
def test_an_empty_day_gets_a_position_only_where_it_can_still_be_the_beach(
    store,
    open_app,
    set_clock,  # noqa: F811
    finished,
    fixed,
    latitude,
):
    store.database.save_settings(trail=[{"screen": "Programme"}], record_positions=True)
    set_clock(f"15T{finished}")
    driver = open_app()
    driver.app.locator.source = receiver = Receiver(None)
    taps(driver, "Fri 14 February", "Nothing landed", "Finish")
    assert finished_latitudes(driver) == [None] * 3
    assert (NOTICE in driver.words()) == (finished == "11:10")
    set_clock(f"15T{fixed}")
    receiver.place = BEACH
    driver.app.locator.poll()
    assert (finished_latitudes(driver), receiver.is_on) == ([None, None, latitude], False)


@pytest.mark.long
def test_a_fix_that_comes_after_the_day_is_sent_follows_it_without_a_conflict(
    open_app, server_url, coast, new_code
):
    Office.objects.create(record_positions=True)
    publish_programme(coast.north, LAST_MONTH)
    driver = open_app()
    driver.app.locator.source = receiver = Receiver(None)
    enrol(driver, server_url, new_code())
    taps(driver, "left", "To do", "Start counting")
    for period in ("Afternoon", "Night", "Morning"):
        driver.tap(period)
        driver.touch(driver.app.screen.ids.more.children[0])
        if NOTICE in driver.words():
            driver.tap("OK")
    taps(driver, "Finish day", "Finish")
    driver.wait_for_sync()
    before = CentreDay.objects.get()
    receiver.place = BEACH
    driver.app.locator.poll()
    driver.wait_for_sync()
    day = CentreDay.objects.get()
    assert (day.state, body_of(day)) == ("waiting", body_of(before))
    assert day.positions.get(period="morning").latitude == 9.94136
    assert set(Document.objects.values_list("outcome", flat=True)) == {"accepted"}


def test_nothing_is_recorded_or_said_while_the_office_has_it_off(start):
    driver, receiver = start(BEACH, is_on=False)
    driver.tap(GILLNET)
    assert (latitudes(driver), receiver.is_on) == ([None] * 3, False)
    assert "osition" not in driver.words()


def test_a_wrong_clock_still_times_each_count_but_suggests_no_arrival(store, start):
    two_hours_fast = [local("14T09:00").isoformat(), local("14T11:00").isoformat()]
    store.database.save_settings(clock=two_hours_fast)
    driver, _receiver = start(None, is_on=False, time="14T16:00")
    taps(driver, GILLNET, "SAMPLE THIS BOAT")
    [(_key, boat)] = driver.app.screen.day().boats()
    assert (boat["counted_at"][11:16], boat["arrival"]) == ("16:00", "")


@pytest.mark.long
def test_the_offices_switch_reaches_a_tablet_and_its_position_the_server(
    open_app, server_url, coast, new_code
):
    Office.objects.create(record_positions=True)
    publish_programme(coast.north, LAST_MONTH)
    driver = open_app()
    driver.app.locator.source = Receiver(BEACH)
    enrol(driver, server_url, new_code())
    taps(driver, "left", "To do", "Start counting", "Another gear", "Trawl")
    driver.keys("1")
    taps(driver, "Save", "Trawl", "OK", "SAMPLE THIS BOAT", "Empty boat", "Done")
    finish(driver)
    driver.wait_for_sync()
    position = CentreDay.objects.get().positions.get(period="afternoon")
    assert (position.latitude, position.longitude, position.accuracy_m) == (9.94136, 76.26247, 12)
    assert '"format":3' in Document.objects.get().raw


@pytest.fixture
def android(monkeypatch):
    """A stand-in for Android, 1,000 s after its start. It shows our side, not Android's."""
    system, java = MagicMock(), MagicMock()
    java.autoclass.return_value.elapsedRealtimeNanos.return_value = 1000e9
    for name, module in {"android": system, "android.permissions": system, "jnius": java}.items():
        monkeypatch.setitem(sys.modules, name, module)

    def knows(**places):
        manager.getLastKnownLocation = {n: location(*each) for n, each in places.items()}.get

    def location(age_s, accuracy, is_mock=False):
        values = {"getLatitude": 9.9, "getLongitude": 76.2, "getAccuracy": accuracy}
        values |= {"isFromMockProvider": is_mock, "getElapsedRealtimeNanos": (1000 - age_s) * 1e9}
        return MagicMock(**{f"{name}.return_value": value for name, value in values.items()})

    manager = java.cast.return_value
    return SimpleNamespace(system=system, manager=manager, knows=knows)


def test_android_is_asked_for_a_fresh_fix_and_its_faults_are_no_fix(android):
    receiver = AndroidLocation()
    android.knows(gps=(600, 5), network=(2, 900, True))
    assert (receiver.fix(), android.manager.requestSingleUpdate.call_count) == (None, 2)
    android.knows(gps=(3, 8), network=(2, 900))
    assert receiver.fix() == Fix(9.9, 76.2, 8)
    android.manager.isProviderEnabled.side_effect = RuntimeError("SecurityException")
    assert receiver.fix() is None
    android.system.check_permission.return_value = False
    assert (receiver.fix(), receiver.fix()) == (None, None)
    assert android.system.request_permissions.call_count == 1
