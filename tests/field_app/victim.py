"""An endless, known series of entries and syncs, for a process that is going to be killed."""

from datetime import date, timedelta
from functools import partial

from field_app.network.sync import Client
from field_app.storage.copies import keep_copies
from field_app.storage.session import Session

DAY = ("start", "boat", "boat", "boat", "catch", "fish", "fish", "catch", "fish", "finish", "sync")
KEY = ("afternoon", "TRAWL", "1")


def work(home, pipe):
    """Sends the number of steps done, at the start and whenever one is acknowledged."""
    session = Session(home)
    while True:
        done = session.trail[0].get("done", 0)
        pipe.send(done)
        if DAY[done % len(DAY)] == "sync":
            Client(session.store).sync()
            keep_copies(session.store.path)
        session.perform(partial(_enter, session, done))


def _enter(session, number):
    store, place, step = session.store, session.trail[0], DAY[number % len(DAY)]
    place["done"] = number + 1
    if step == "start":
        on = date(2024, 1, 1) + timedelta(number // len(DAY))
        place["uuid"] = store.start_day("North-major-1", on, reason="Extra visit")
    elif step == "finish":
        store.finish(place["uuid"], note="Left at dusk")
    elif step != "sync":
        with store.edit(place["uuid"]) as day:
            if step == "boat":
                day.count_boat(*KEY[:2])
            elif step == "catch":
                day.add_catch(KEY, "SAR", weight_kg=10)
            else:
                day.sample(KEY, "SAR").add_fish(15)
