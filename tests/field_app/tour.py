"""A walk through every screen on simulated data, for the layout tests and the guide's pictures."""

import random
from datetime import timedelta

from field_app.rules import clock
from field_app.storage import practice
from field_app.storage.store import Store

GILLNET, TRAWL = "Drift gillnet", "Bottom trawl"


def prepare(home, language, **settings):
    """An enrolled tablet with the practice lists, and past days in several states."""
    store, today = Store(home / "catchbook.db"), clock.now().date()
    practice.prepare(store, today)
    store.database.save_settings(practice=False, language=language, currency="INR", **settings)
    names = ["ഒഴുക്കുവല", "ফাঁস জাল"]
    gillnet = store.lists.get("gears", "07.2") | {"local_names": names}
    store.lists.apply({"name": "gillnet", "kind": "gears", "digest": "", "rows": [gillnet]})
    reviews = []
    for ago, state, comment in ((6, "approved", ""), (4, "returned", "Was it really so quiet?")):
        on = today - timedelta(ago)
        [visit] = store.database.rows("select * from visits where date = ?", str(on))
        uuid = store.start_day(visit["centre"], on, visit=visit["uuid"])
        store.outbox.mark(store.finish_nothing_landed(uuid), "sent")
        reviews.append({"uuid": uuid, "revision": 1, "state": state, "comment": comment})
    store.lists.apply({"name": "reviews", "kind": "reviews", "digest": "", "rows": reviews})
    store.close()


def tour(driver):
    """Yields a name whenever a screen is worth looking at."""
    tap, keys, app = driver.tap, driver.keys, driver.app
    tap("Sync")
    tap("Enrol this tablet")
    yield "enrol"
    tap("A अ அ")
    yield "settings"
    tap("left")
    tap("Restore a backup")
    yield "files"
    tap("left")
    app.sync = lambda *args: None  # There is no server on this tour.
    app.session.real.database.save_settings(token="none", server="https://catchbook.example.org")
    app.tap(app.session.go_home)
    driver.frame()
    yield "programme"
    tap("Needs your attention")
    yield "returned"
    tap("left")
    tap("Unscheduled visit")
    tap("Landing centre")
    yield "centres"
    tap("Practice Jetty")
    tap("Reason")
    yield "reason"
    tap("Supervisor asked")
    yield "unscheduled"
    tap("left")
    tap("Today, from noon")
    yield "visit"
    tap("Missed")
    yield "missed"
    tap("left")
    app.session.real.database.save_settings(record_positions=True)
    tap("Start counting")
    if not app.dialog.parent:  # Outside the afternoon, the notice comes with the first boat.
        tap(GILLNET)
    yield "position"
    tap("OK")
    tap("undo")
    tap("How many?")
    keys("12")
    yield "expected"
    tap("Save")
    tap(TRAWL, times=2)
    tap(GILLNET, times=3)
    tap("SAMPLE THIS BOAT")
    tap("Name or number")
    driver.type("IND-KL-04-MM-318")
    yield "boat-name"
    tap("Save")
    tap("Craft")
    yield "craft"
    tap("Gillnetter")
    tap("Crew")
    for digits in ("6", "8.5", "430", "1415", "30", "22"):
        keys(digits)
        tap("Next")
    yield "trip"
    tap("Save")
    tap("Hilsa shad")
    keys("4.5")
    tap("Price a kg (optional)")
    keys("650")
    yield "catch"
    tap("Save")
    tap("Find a species")
    yield "species"
    tap("Unknown or mixed")
    yield "typed-name"
    tap("Mixed small fish")
    keys("1")
    tap("Save")
    tap("Find a species")
    driver.type("ছুরি")
    tap("LHT · Trichiurus lepturus")
    keys("2")
    tap("Their weight, kg")
    keys("95")
    yield "next-species"
    tap("Save")
    tap("Measure")
    lengths = random.Random(1)
    with app.screen.edit() as day:
        for _fish in range(70):
            day.sample(app.screen.key, "HIL").add_fish(int(lengths.gauss(30, 4.5)))
    tap("32")
    tap("Biology")
    tap("33")
    yield "exact-length"
    tap("33.4")
    keys("340")
    tap("Female")
    yield "fish"
    tap("Stage", "4")
    tap("Biology")
    tap("Each fish")
    yield "each-fish"
    tap("left")
    tap("Sample weight")
    keys("21.5")
    yield "sample-weight"
    tap("Save")
    yield "board"
    tap("Done")
    yield "boat"
    tap("Remove")
    yield "removing"
    tap("Cancel")
    tap("Done")
    tap("To sample")
    tap("Indian oil sardine")
    keys("2")
    tap("Save")
    tap("Measure")
    tap("10.5")
    yield "half-centimetres"
    tap("Done")
    tap("Done")
    tap("Another gear")
    yield "gears"
    tap("Purse seine")
    tap("left")
    tap("Night")
    tap(TRAWL)
    keys("14")
    yield "night"
    tap("Save")
    tap("Bombay duck")
    keys("60")
    tap("Save")
    yield "night-total"
    tap("Done")
    tap("Afternoon")
    tap(GILLNET)
    yield "tally"
    tap("Finish day")
    yield "too-early"
    driver.wait_for_the_end_of_the_day()
    yield "finish"
    tap("Wrong visit?")
    yield "move"
    tap("Withdraw this day")
    yield "withdraw"
    tap("left", times=2)
    tap("Note for the supervisor")
    yield "note"
    tap("left")
    tap("Please check")
    yield "dialog"
    tap("It is right")
    yield "override"
    tap("I was not there")
    finished = app.screen.place["uuid"]
    app.session.store.finish(finished, note="Checked again")
    app.tap(app.session.go_home)
    driver.frame()
    app.tap(lambda: app.session.go("DayRecord", uuid=finished))
    driver.frame()
    yield "record"
    driver.touch(next(row for row in driver.panels() if "IND-KL" in row.text))
    yield "boat-record"
    tap("left", times=2)
    yield from _corrections(driver, finished)
    tap("Sync")
    yield "sync"
    tap("Change the address")
    driver.write("server", "x")
    yield "address"
    tap("Change the address")
    yield "moving-address"
    tap("Cancel")
    tap("left")
    tap("Practice")
    yield "practice"
    for name in ("Today, from noon", "Start counting", GILLNET, "SAMPLE THIS BOAT", "Hilsa shad"):
        tap(name)
    yield "practice-catch"


def _corrections(driver, uuid):
    """A finished day is reopened, and then the server turns out to have a later version."""
    tap, app = driver.tap, driver.app
    store = app.session.store
    tap("Finished")
    yield "finished"
    tap("Correct this day")
    tap("Reopen")
    yield "reopened"
    tap("Finish day")
    yield "unchanged"
    tap("Discard my changes")
    yield "discarding"
    tap("Cancel")
    place = {name: store.day(uuid).draft[name] for name in ("centre", "date", "visit", "outcome")}
    review = {"uuid": uuid, "revision": 1, "state": "approved", "comment": "", "hash": "another"}
    store.lists.apply({"name": "later", "kind": "reviews", "digest": "", "rows": [review | place]})
    tap("left", times=2)
    tap("In progress")
    yield "stale"
    tap("Take the server's version")
    yield "replacing"
    tap("Cancel")
    tap("left")
    store.lists.drop("later")
    store.discard_changes(uuid)
