"""Mending slips by touch, and the warnings that lead to them."""

from datetime import datetime, time, timedelta

import pytest

from field_app.rules import clock
from field_app.storage import programme
from tests.field_app.steps import GILLNET, catch, finish, taps


@pytest.fixture
def boat(tally):
    taps(tally, GILLNET, "SAMPLE THIS BOAT")
    return tally


def body(driver):
    return driver.app.screen.day().body()


def boats(driver):
    return [boat for _key, boat in driver.app.screen.day().boats()]


def states(driver):
    items = programme.items(driver.app.session.store.database)
    return {(item.date, item.state) for item in items if item.uuid}


def days_from_now(days):
    return str(clock.now().date() + timedelta(days))


def test_a_future_day_cannot_finish_and_moves_to_todays_visit_with_its_boats(open_app):
    driver = open_app(practice=True)
    taps(driver, "Next", "Start counting", GILLNET, "SAMPLE THIS BOAT")
    catch(driver, "Hilsa shad", "2")
    taps(driver, "Done", "Finish day", "Finish")
    assert f"dated {days_from_now(2)}, which has not come yet" in driver.words()
    taps(driver, "OK", "This can't be right. It must be corrected.", "Correct it")
    taps(driver, "Move it to", "Move")
    today = days_from_now(0)
    finish(driver)
    [document] = driver.app.session.store.outbox.unsent()
    sent = document["body"]
    assert (sent["date"], sent["visit"]) == (today, f"practice-{today}")
    assert sent["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["baskets"] == 2
    assert driver.find("Next", "Practice Harbour", "To do")


def test_a_future_visit_can_be_missed_but_not_empty(open_app):
    driver = open_app(practice=True)
    taps(driver, "Next", "Nothing landed")
    assert "too early" in driver.words()
    taps(driver, "OK", "Missed", "Other duty")
    assert states(driver) == {(days_from_now(2), "finished")}


def test_a_day_moves_to_another_centre_as_a_substitute(boat):
    taps(boat, "Done", "Wrong visit?", "Substitute visit", "Landing centre", "Practice Jetty")
    taps(boat, "Reason", "Supervisor asked", "Move")
    moved = body(boat)
    assert (moved["centre"], moved["kind"]) == ("Practice Jetty", "substitute")
    assert moved["periods"][0]["tallies"][0]["boats_landed"] == 1


def test_a_withdrawn_day_frees_its_visit_and_can_be_brought_back(boat):
    catch(boat, "Hilsa shad", "2")
    taps(boat, "Done", "Wrong visit?", "Withdraw this day", "I started it by mistake")
    assert boat.find("Today, from noon", "To do")
    assert boat.app.session.store.outbox.unsent() == []
    taps(boat, "Withdrawn", "Bring it back")
    assert "40 kg" in boat.words()


def test_a_withdrawn_day_cannot_come_back_onto_a_visit_made_since(boat):
    taps(boat, "Done", "Wrong visit?", "Withdraw this day", "It was practice")
    taps(boat, "Today, from noon", "Missed", "Illness", "Withdrawn", "Bring it back")
    assert "already has a record" in boat.words()


def test_any_fish_is_corrected_from_its_check_or_removed_from_the_list(boat):
    catch(boat, "Hilsa shad", "2")
    taps(boat, "Measure", "30", "Longer ›", "Longer ›", "63", "‹ Shorter", "31", "32", "33")
    taps(boat, "Each fish", "31 cm", "Remove", "Remove", "left", "Done", "Done", "Finish day")
    boat.touch(next(p for p in boat.panels() if "63 cm is beyond" in p.text))
    boat.tap("Correct it")
    boat.keys("36")
    boat.tap("Save")
    assert (boat.screen, "is beyond" in boat.words()) == ("Finish", False)
    [sample] = body(boat)["length_samples"]
    assert [each["lower_cm"] for each in sample["classes"]] == [30, 32, 33, 36]
    assert sample["fish"] == []


def test_each_wild_number_is_questioned_at_the_boat_and_mended_from_the_finish(boat):
    catch(boat, "Bombay duck", "1")
    boat.tap("Hilsa shad")
    boat.keys("450")
    boat.tap("Price a kg (optional)")
    boat.keys("90000")
    taps(boat, "Save", "Crew")
    boat.keys("66")
    boat.tap("Next")
    boat.keys("800")
    boat.tap("Save")
    slips = {"crew of 66": "6", "800 hours": "8", "90000 a kg": "900"}
    assert all(slip in boat.words() for slip in (*slips, "9020 kg is unusual"))
    taps(boat, "Done", "Finish day")
    for slip, right in slips.items():
        boat.touch(next(p for p in boat.panels() if slip in p.text))
        boat.tap("Correct it")
        boat.keys(right)
        boat.tap("Save")
    [mended] = boats(boat)
    assert (mended["crew"], mended["hours_fished"]) == (6, 8)
    assert [line["price_per_kg"] for line in mended["catches"]] == [None, 900]
    assert boat.words().count("is unusual") == 1


def test_a_boat_moves_to_another_period_or_leaves_the_count(tally):
    tally.tap(GILLNET, times=3)
    tally.tap("Boat 2")
    catch(tally, "Hilsa shad", "2")
    taps(tally, "Period", "Morning", "Done", "Boat 1", "Remove", "Remove from the count too")
    counts = {each["period"]: each["tallies"][0] for each in body(tally)["periods"]}
    assert (counts["afternoon"]["boats_landed"], counts["morning"]["boats_landed"]) == (1, 1)
    assert counts["morning"]["boats"][0]["catches"][0]["species"] == "HIL"


def test_arrival_is_when_the_boat_was_counted_and_never_the_last_boats(tally, monkeypatch):
    today = clock.now().date()

    def count_at(hour, minute):
        now = datetime.combine(today, time(hour, minute)).astimezone()
        monkeypatch.setattr(clock, "now", lambda: now)
        taps(tally, GILLNET, "SAMPLE THIS BOAT")

    count_at(14, 5)
    tally.tap("Name or number")
    tally.type("Sagar Kanya")
    taps(tally, "Save", "Crew")
    for digits in ("6", "8", "400", "1400"):
        tally.keys(digits)
        tally.tap("Next")
    taps(tally, "Save", "Done")
    assert "Boat 1 · Sagar Kanya|Drift gillnet · 14:05" in tally.words()
    for hour in (15, 23):  # The last is copied from notes, late at night.
        count_at(hour, 30)
        tally.tap("Done")
    taps(tally, "Night", GILLNET, "Boat by boat")
    tally.keys("1")
    taps(tally, "Save", "To sample")
    fields = ("name", "crew", "departure", "arrival")
    assert [tuple(each.get(name) for name in fields) for each in boats(tally)] == [
        ("Sagar Kanya", 6, "04:00", "14:00"),
        (None, 6, "04:00", "15:30"),
        (None, 6, "04:00", ""),
        (None, 6, None, ""),
    ]


@pytest.mark.parametrize(
    "leaving", [("Remove", "Remove from the count too"), ("Period", "Morning", "Done")]
)
def test_a_new_boat_never_opens_the_record_of_an_earlier_one(tally, leaving):
    for _boat in range(2):
        taps(tally, GILLNET, "SAMPLE THIS BOAT")
        catch(tally, "Hilsa shad", "2")
        tally.tap("Done")
    taps(tally, "Boat 1", *leaving, GILLNET, "SAMPLE THIS BOAT")
    assert (tally.app.screen.title, "40 kg" in tally.words()) == ("Boat 3", False)


def test_a_moved_day_keeps_nothing_landed_and_asks_to_be_finished_again(open_app):
    driver = open_app(practice=True)
    taps(driver, "Today, from noon", "Start counting")
    driver.wait_for_the_end_of_the_day()
    taps(driver, "left", "In progress", "Nothing landed", "Finish")
    if "Finished" not in driver.words():  # The day was the last of its month.
        driver.tap("left")
    taps(driver, "Finished", "Wrong visit?", "Practice Jetty", "Move")
    assert (driver.screen, "All checks passed" in driver.words()) == ("Finish", True)
