"""Trips and fish that can't be as typed are questioned on the screen, and honest ones are not."""

import pytest

from field_app.rules.checks import WIDEST_RANGES, check_day
from tests.field_app.steps import GILLNET, catch, taps
from tests.unlikely_figures import DOUBTFUL, HONEST, MACKEREL, day_with


@pytest.mark.parametrize(("entries", "checks"), [*DOUBTFUL, *((each, []) for each in HONEST)])
def test_the_rules_find_each_doubt_and_no_other(entries, checks):
    species = {"MAC": MACKEREL, "NEW": {"measure": "total"}}
    findings = check_day(day_with(**entries), species, ranges=WIDEST_RANGES)
    assert [finding.check for finding in findings] == checks


@pytest.fixture
def boat(tally):
    taps(tally, GILLNET, "SAMPLE THIS BOAT")
    catch(tally, "Indian mackerel", "2")
    return tally


def describe(driver, **fields):
    driver.tap("Crew")
    for label, digits in fields.items():
        driver.tap(label)
        driver.keys(digits)
    driver.tap("Save")


def correct(driver, words, digits):
    [row] = [panel for panel in driver.panels() if words in panel.text]
    driver.touch(row)
    driver.tap("Correct it")
    driver.keys(digits)
    driver.tap("Save")
    assert words not in driver.words()


def test_each_slip_in_a_trip_is_questioned_at_the_boat_and_leads_to_its_field(boat):
    describe(boat, Departure="1600", Arrival="1400")
    correct(boat, "left at 16:00 and arrived at 14:00, which counts as 22 hours", "400")
    describe(boat, **{"Arrival": "230", "Depth, m": "3000", "Distance, km": "2500"})
    correct(boat, "an arrival at 02:30 is not in this period", "1430")
    correct(boat, "a depth of 3000 m is unusual", "30")
    correct(boat, "a distance of 2500 km is unusual", "25")
    describe(boat, **{"Hours fished": "18"})
    correct(boat, "18 hours of fishing do not fit between 04:00 and 14:30", "8")
    entered = boat.app.screen.day().boats()[0][1]
    names = ("departure", "arrival", "hours_fished", "depth_m", "distance_km")
    assert [entered[name] for name in names] == ["04:00", "14:30", 8, 30, 25]


def test_an_overnight_trip_is_not_questioned(boat):
    describe(boat, Departure="2200", Arrival="1330")
    assert "Please check" not in boat.words()


def test_an_odd_fish_is_questioned_while_it_is_still_at_hand(boat):
    taps(boat, "Measure", "21", "22")
    with boat.app.screen.edit() as day:
        sample = day.sample(boat.app.screen.key, "RAG")
        sample.describe_fish(0, length_cm=22, weight_g=1250)
        sample.weigh(0.2)
    boat.tap("Done")
    assert "weigh about 1.2 kg, but they come from only 0.2 kg" in boat.words()
    correct(boat, "1250 g is odd for one Indian mackerel of 22 cm", "125")
    assert (boat.screen, "Please check" in boat.words()) == ("Boat", False)
    assert boat.app.screen.day().body()["length_samples"][0]["fish"][0]["weight_g"] == 125


def test_a_day_without_hours_or_the_usual_crew_is_questioned_at_the_finish(boat):
    usual_crew = {"zone Practice zone": [["crew", "07.2", 0, 20]]}
    boat.app.session.store.database.save_settings(ranges=usual_crew)
    boat.tap("Done")
    boat.wait_for_the_end_of_the_day()
    boat.tap("Finish day")
    correct(boat, "No boat has its hours fished", "6")
    correct(boat, "No boat has its number of crew", "4")
    [(_key, entered)] = boat.app.screen.day().boats()
    assert (entered["hours_fished"], entered["crew"]) == (6, 4)
