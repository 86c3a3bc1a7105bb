"""A period that has not happened is never finished, and never offered as a zero."""

from datetime import datetime

import pytest

from field_app.errors import EntryError
from field_app.rules import clock
from tests.field_app.steps import GILLNET, catch, give_hours_and_crew, taps


def local(time):
    return datetime.fromisoformat(f"2025-02-{time}").astimezone()


@pytest.fixture
def set_clock(monkeypatch):
    return lambda time: monkeypatch.setattr(clock, "now", lambda: local(time))


def test_a_day_waits_for_each_of_its_periods(store, open_app, set_clock):
    store.database.save_settings(trail=[{"screen": "Programme"}])
    set_clock("14T09:12")
    driver = open_app()
    taps(driver, "Today, from noon", "Nothing landed")
    assert "Not before Sat 15 February, 11:00" in driver.words()
    taps(driver, "OK", "Start counting", "Nothing landed")
    assert "Not before Fri 14 February, 17:00" in driver.words()
    taps(driver, "OK", "Finish day")
    assert "Afternoon: not over yet" in driver.words()

    set_clock("14T17:30")
    taps(driver, "left", GILLNET, "SAMPLE THIS BOAT")
    catch(driver, "Hilsa shad", "2")
    taps(driver, "Done", "Night", "Nothing landed", "OK", GILLNET)
    driver.keys("0")
    driver.tap("Save")
    assert "too early" in driver.words()
    taps(driver, "OK", "Finish day")
    assert "Night|Not observed" in driver.words()
    assert "Night: not over yet" in driver.words()
    assert "nothing landed" not in driver.words().lower()
    taps(driver, "Finish", "OK", "left")
    assert store.outbox.unsent() == []

    set_clock("15T11:30")
    taps(driver, "Night", "Nothing landed", "Morning")
    driver.touch(driver.app.screen.ids.more.children[0])
    driver.tap("Finish day")
    give_hours_and_crew(driver)
    assert "All checks passed" in driver.words()
    driver.tap("Finish")
    [document] = store.outbox.unsent()
    assert [len(period["tallies"]) for period in document["body"]["periods"]] == [1, 0, 0]


@pytest.mark.parametrize(
    ("time", "morning_boats", "check"),
    [
        ("13T23:00", 0, "future_date"),
        ("14T09:12", 0, "day_not_over"),
        ("15T05:30", 1, "day_not_over"),
        ("15T09:00", 0, "day_not_over"),
        ("15T09:00", 1, "finished_early"),
        ("15T11:00", 0, None),
        ("28T08:00", 0, None),  # Copied from paper, two weeks late.
    ],
)
def test_a_draft_with_early_zeros_is_judged_by_the_time(store, uuid, time, morning_boats, check):
    with store.edit(uuid) as day:
        for period in day.periods:
            day.mark_nothing_landed(period)
        for boat in day.set_boats_landed("morning", "07.2", morning_boats):
            day.describe_boat(("morning", "07.2", boat), hours_fished=6)
            day.add_catch(("morning", "07.2", boat), "HIL", weight_kg=40)
    findings = store.findings(store.day(uuid), local(time))
    assert [finding.check for finding in findings] == [check] * bool(check)
    if check in ("future_date", "day_not_over"):
        with pytest.raises(EntryError):
            store.finish(uuid, note="No more will come", at=local(time))
    else:
        assert store.finish(uuid, note="No more will come", at=local(time))["revision"] == 1


def test_a_clock_with_a_known_error_is_corrected(store, uuid, set_clock):
    set_clock("20T09:00")
    clock.remember_server_time(store.database, local("14T09:00"))
    with pytest.raises(EntryError, match="too early"):
        store.finish_nothing_landed(uuid)
    set_clock("01T12:00")
    clock.remember_server_time(store.database, local("15T12:00"))
    assert store.finish_nothing_landed(uuid)["revision"] == 1


def test_a_clock_that_was_reset_blocks_nothing_and_promises_nothing(
    store, uuid, open_app, set_clock, monkeypatch
):
    set_clock("14T09:00")
    clock.remember_server_time(store.database, local("14T09:00"))
    monkeypatch.setattr(clock, "now", lambda: local("14T09:00").replace(year=1980))
    for period in store.day(uuid).periods:
        store.mark_nothing_landed(uuid, period)
    driver = open_app()
    taps(driver, "In progress", "Start counting", "Finish day")
    assert "only if it is over" in driver.words() and "All checks passed" not in driver.words()
    driver.tap("Finish")
    assert len(store.outbox.unsent()) == 1


def test_a_whole_day_visit_is_over_on_its_own_date(store):
    centre = {"code": "Reef", "whole_day": True}
    store.lists.apply({"name": "more", "kind": "centres", "digest": "", "rows": [centre]})
    uuid = store.start_day("Reef", "2025-02-14", reason="Extra")
    with pytest.raises(EntryError, match="too early"):
        store.finish_nothing_landed(uuid, at=local("14T09:12"))
    assert store.finish_nothing_landed(uuid, at=local("14T17:00"))["revision"] == 1


def test_a_zero_does_not_move_with_its_day_to_a_period_that_is_to_come(store, open_app, set_clock):
    store.database.save_settings(trail=[{"screen": "Programme"}])
    uuid = store.start_day("Practice Beach", "2025-02-13", reason="Extra")
    set_clock("14T17:30")
    store.finish_nothing_landed(uuid)
    driver = open_app()
    taps(driver, "Finished", "Wrong visit?", "Fri 14 February", "Move")
    set_clock("15T11:30")
    driver.app.refresh()
    assert "Afternoon|Nothing landed" in driver.words()
    assert "Night: not observed" in driver.words() and "Morning: not observed" in driver.words()


def test_a_whole_day_visit_is_not_said_to_start_at_noon(store, open_app, set_clock):
    store.database.save_settings(trail=[{"screen": "Programme"}])
    centre = store.lists.get("centres", "Practice Beach") | {"whole_day": True}
    store.lists.apply({"name": "more", "kind": "centres", "digest": "", "rows": [centre]})
    set_clock("14T05:00")
    driver = open_app()
    assert "Today, all day|Practice Beach" in driver.words()
    set_clock("15T05:00")
    driver.app.refresh()
    assert "No visit is due today." in driver.words()


def test_the_morning_calls_for_attention_on_a_tally_left_open(store, open_app, set_clock):
    store.database.save_settings(trail=[{"screen": "Programme"}])
    set_clock("14T15:00")
    driver = open_app()
    taps(driver, "Today, from noon", "Start counting", GILLNET)
    assert driver.find("Morning").tone == "quiet"
    set_clock("15T06:00")
    driver.app.on_resume()
    assert driver.find("Morning").tone == "alert"
