"""The whole job by touch, in a real window, against a real server."""

from field_app.rules import clock
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Catch, CentreDay
from server.fieldwork.services import approve, send_back
from server.frame.models import Species, Zone
from tests.field_app.steps import LAST_MONTH, enrol, sync
from tests.server.builders import publish_programme


def enter_afternoon(driver):
    tap, keys = driver.tap, driver.keys
    tap("Another gear")
    tap("Trawl")
    keys("24")
    tap("Save")
    tap("Trawl", "Sample 1 in 2")
    tap("Trawl", "Sample 1 in 2", times=4)
    tap("undo")
    assert driver.words().count("To sample") == 2

    tap("To sample")
    tap("Craft")
    tap("Trawler")
    tap("Crew")
    for digits in ("8", "7.5", "400", "1430", "30", "22"):
        keys(digits)
        tap("Next")
    tap("Save")
    tap("Find a species")
    driver.type("মাথি")
    tap("Oil sardine · মাথি")
    driver.type("৪,৫")  # A keyboard's Bengali digits and decimal comma.
    for field, digits in (
        ("Baskets weighed", "2"),
        ("Their weight, kg", "41"),
        ("Price a kg (optional)", "90"),
    ):
        tap(field)
        keys(digits)
    tap("Save")
    tap("Measure")
    for length in ("14", "15", "15", "22"):
        tap(length)
    tap("Undo")
    tap("16")
    tap("Each fish")
    tap("16 cm")
    keys("45")
    tap("Next")
    keys("16.4")
    tap("Stage", "4")
    tap("Female")
    tap("Save")
    tap("left")
    tap("Sample weight")
    keys("15")  # A slip for 0.15, which the finish checks catch.
    tap("Save")
    tap("Done", times=2)

    tap("To sample")
    tap("Empty boat")
    tap("Done")


def enter_night_and_morning(driver):
    tap, keys = driver.tap, driver.keys
    tap("Night")
    tap("Another gear")
    tap("Gillnet")
    keys("2")
    tap("Boat by boat")
    tap("Save")
    tap("To sample")
    tap("Oil sardine")
    tap("Or total weight, kg")
    keys("120")
    tap("Save")
    tap("Done")
    tap("Morning")
    tap("Nothing landed")


def settle_the_checks(driver):
    tap = driver.tap
    tap("Finish day")
    tap("Finish")
    assert "its lengths suggest 0.15 kg" in driver.words()
    tap("OK")
    tap("Please check")
    tap("Correct it")
    tap("Sample weight")
    driver.keys(".15")
    tap("Save")
    tap("left")
    tap("Please check")
    tap("It is right")
    tap("Boat had left")
    tap("Finish")


def test_a_centre_day_reaches_the_server_and_is_corrected(open_app, server_url, coast, new_code):
    Species.objects.filter(code="SAR").update(local_names=["মাথি"])
    programme = publish_programme(coast.north, LAST_MONTH)
    driver = open_app(draws=True)
    enrol(driver, server_url, new_code())
    driver.tap("left")
    driver.tap("To do")
    driver.tap("Start counting")
    enter_afternoon(driver)
    enter_night_and_morning(driver)
    settle_the_checks(driver)
    driver.wait_for_sync()  # By itself.
    driver.tap("left")
    assert "|Sent" in driver.words()

    day = CentreDay.objects.get()
    assert day.visit in programme.visits.filter(date=day.date, centre=day.centre)
    body = body_of(day)
    periods = {period["period"]: period for period in body["periods"]}
    [trawl], [gill] = periods["afternoon"]["tallies"], periods["night"]["tallies"]
    assert (periods["morning"]["observed"], periods["morning"]["tallies"]) == (True, [])
    assert (trawl["gear"], trawl["boats_landed"], trawl["boats_expected"]) == ("TRAWL", 4, 24)
    assert (gill["gear"], gill["boats_landed"], len(gill["boats"])) == ("GILL", 2, 1)
    full, empty = trawl["boats"]
    trip = {"craft": "Trawler", "crew": 8, "hours_fished": 7.5, "departure": "04:00"}
    trip |= {"depth_m": 30, "distance_km": 22}
    assert trip.items() <= full.items() and trip.items() <= empty.items()
    assert full["arrival"] == "14:30"
    assert (full["catches"][0]["price_per_kg"], empty["catches"]) == (90, [])
    assert sorted(Catch.objects.values_list("kg", flat=True)) == [4.5 * 20.5, 120]
    [sample] = body["length_samples"]
    assert {row["lower_cm"]: row["count"] for row in sample["classes"]} == {14: 1, 15: 2, 16: 1}
    assert (sample["sample_kg"], sample["boat"]) == (0.15, full["boat"])
    assert sample["fish"] == [
        {"length_cm": 16.4, "weight_g": 45, "sex": "female", "maturity_stage": 4}
    ]
    assert [override["note"] for override in body["overrides"]] == ["Boat had left"]

    send_back(day, None, "Was the night catch 120 kg?")
    sync(driver)
    driver.tap("Returned")
    assert "Was the night catch 120 kg?" in driver.words()
    for name in ("Correct this day", "Reopen", "Night", "120 kg", "120 kg"):
        driver.tap(name)
    driver.keys("12")
    for name in ("Save", "Done", "Finish day", "Finish"):
        driver.tap(name)
    driver.wait_for_sync()
    day = CentreDay.objects.get()
    assert (day.revision, day.state) == (2, "waiting")
    assert sorted(Catch.objects.values_list("kg", flat=True)) == [12, 4.5 * 20.5]
    approve([day], None, "")
    sync(driver)
    driver.tap("left")
    assert "|Approved" in driver.words()


def test_missed_empty_and_substitute_visits_reach_the_server(open_app, server_url, coast, new_code):
    publish_programme(coast.north, LAST_MONTH)
    driver = open_app()
    enrol(driver, server_url, new_code())
    for steps in (("Missed", "Illness"), ("Nothing landed", "Finish"), ()):
        for name in ("left", "To do", *steps):
            driver.tap(name)
    for name in ("Substitute visit", "right", "Reason", "Supervisor asked", "Start counting"):
        driver.tap(name)
    for period in ("Afternoon", "Night", "Morning"):
        driver.tap(period)
        driver.touch(driver.app.screen.ids.more.children[0])  # Nothing landed
    driver.tap("Finish day")
    driver.tap("Finish")
    driver.wait_for_sync()
    assert set(CentreDay.objects.exclude(visit=None).values_list("kind", "outcome", "reason")) == {
        ("scheduled", "missed", "Illness"),
        ("scheduled", "observed", ""),
        ("substitute", "observed", "Supervisor asked"),
    }


def test_a_failed_sync_says_why_and_a_file_can_be_exported(tablet, proxy, open_app, tmp_path):
    tablet.finish_nothing_landed(tablet.start_day("North-major-1", "2024-01-04", reason="Extra"))
    proxy.faults["upload"] = [(400, b'{"detail": "Closed for repairs"}')] * 9
    driver = open_app()
    driver.wait_for_sync()
    driver.tap("Sync", "Waiting: 1")
    assert "Closed for repairs" in driver.words()
    driver.tap("Export a file")
    driver.tap("Not yet sent")
    assert "Days exported: 1" in driver.words()
    assert "North-major-1" in next((tmp_path / "exports").glob("*.json")).read_text()


def test_in_a_zone_of_whole_day_visits_the_tablet_counts_one_period(
    open_app, server_url, coast, new_code
):
    Zone.objects.update(whole_day_visits=True)
    driver = open_app()
    enrol(driver, server_url, new_code())
    driver.app.session.store.start_day("North-major-1", clock.now().date(), reason="Extra visit")
    sync(driver)
    driver.tap("North-major-1")
    driver.tap("Start counting", "Every boat that lands on this day")
    assert "All day" in driver.words()
    assert "Afternoon" not in driver.words()
    driver.wait_for_the_end_of_the_day()
    driver.tap("Nothing landed")
    driver.tap("Finish day")
    assert "All checks passed" in driver.words()
    driver.tap("Finish")
    sync(driver)
    assert CentreDay.objects.get().observed_periods == ("all day",)
