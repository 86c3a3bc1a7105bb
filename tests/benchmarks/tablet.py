"""Tap-to-screen times with a simulated year of records and 13,000 species in the store.

A tap is timed from the touch event, through the commit, to the end of painting the next frame.
"""

import random
import statistics
import tempfile
import time
from collections import defaultdict
from datetime import timedelta
from pathlib import Path

from field_app.rules import clock
from field_app.rules.protocol import PERIODS
from field_app.storage import practice
from field_app.storage.store import Store
from tests.field_app.driver import TEN_INCH, Driver, Window

from kivy.graphics.opengl import glFinish  # isort: skip

SPECIES, DAYS, REPEATS = 13_000, 240, 30
SYLLABLES = [a + b for a in "bcdghklmnprst" for b in "aeiou"]


def species_rows(chance):
    def word(syllables=SYLLABLES):
        return "".join(chance.choices(syllables, k=3)).title()

    return [
        {
            "code": f"S{number:05}",
            "name": f"{word()} {word()}",
            "scientific_name": f"{word()} {word().lower()}",
            "local_names": [word(["মা", "লি", "চি", "কো"]), word(["മ", "ത്തി", "ല", "വാ"])],
        }
        for number in range(SPECIES)
    ]


def enter_busy_day(store, uuid, chance):
    """84 boats counted and 42 sampled, with six catch lines each, and 200 fish."""
    with store.edit(uuid) as day:
        for period in PERIODS:
            for boat in day.set_boats_landed(period, "07.2", 28):
                key = (period, "07.2", boat)
                day.describe_boat(key, craft="Gillnetter", crew=6, hours_fished=8)
                for species in ("HIL", "BUC", "SIP", "RAG", "IOS", "COM"):
                    day.add_catch(key, species, baskets=chance.randint(1, 9), basket_kg=20)
        for _fish in range(200):
            day.sample(key, "HIL").add_fish(int(chance.gauss(30, 4)))


def fill(home):
    store, chance, today = Store(home / "catchbook.db"), random.Random(1), clock.now().date()
    practice.prepare(store, today)
    store.lists.apply(
        {"name": "all", "kind": "species", "digest": "", "rows": species_rows(chance)}
    )
    with store.database.transaction():
        for number in range(DAYS, -1, -1):
            on = today - timedelta(number * 365 // DAYS)
            uuid = store.start_day("Practice Beach", on, reason="Simulated", uuid=f"day-{number}")
            enter_busy_day(store, uuid, chance)
            if number:
                store.outbox.mark(store.finish(uuid, note="Simulated"), "sent")
        store.database.save_settings(practice=False, trail=[{"screen": "Programme"}])
    store.close()


class Stopwatch:
    def __init__(self, driver):
        self.driver = driver
        self.times = defaultdict(list)

    def time(self, name, action):
        glFinish()  # Frames of untimed taps may still be queued.
        wall, cpu = time.perf_counter(), time.process_time()
        action()
        self.times[name].append((time.perf_counter() - wall, time.process_time() - cpu))

    def event(self, name, *event):
        def answer():
            Window.dispatch(*event)
            self.driver.frame()
            glFinish()

        self.time(name, answer)

    def tap(self, name, *words):
        self.driver.rest()
        tile = self.driver.find(*words)
        self.tap_at(name, *tile.to_window(*tile.center))

    def tap_at(self, name, x, y):
        """Records the slower of the press and the release, one of which does the work."""
        self.driver.rest()
        self.driver.seconds += 0.5
        for event in ("on_mouse_down", "on_mouse_up"):
            self.event(name, event, x, Window.height - y, "left", [])
        self.times[name][-2:] = [tuple(map(max, *self.times[name][-2:]))]


def one_round(watch, chance):
    driver, store = watch.driver, watch.driver.app.session.store
    watch.tap("open the day", "In progress")
    watch.tap("count a boat", "Drift gillnet")
    driver.tap("undo")
    watch.tap("open a boat", f"Boat {driver.app.screen.day().boats()[-14][0][2]}")
    watch.tap("open the species list", "Find a species")
    query = "".join(chance.choices(SYLLABLES, k=2))
    for letters in range(1, 5):
        watch.event("type a letter of a search", "on_textinput", query[letters - 1])
        watch.time("the search alone", lambda n=letters: store.lists.search("species", query[:n]))
    driver.tap("left")
    watch.tap("open a catch line", "Hilsa shad", "ইলিশ")
    watch.tap("type a digit", "4")
    watch.tap("save a catch line", "Save")
    with driver.app.screen.edit() as day:
        day.remove_catch(driver.app.screen.key, -1)
    watch.tap("open the board", "Measure")
    for _fish in range(3):
        watch.tap("measure a fish", str(chance.randint(25, 35)))
    driver.tap("Done", times=2)
    watch.tap("open the finish checks", "Finish day")
    driver.tap("left")
    watch.tap("back to the programme", "left")
    Window.canvas.ask_update()
    watch.event("baseline: repaint, no change", "on_mouse_move", 0, 0, [])
    watch.time("baseline: one commit", lambda: store.database.save_settings(x=chance.random()))


def main():
    with tempfile.TemporaryDirectory() as folder:
        fill(Path(folder))
        megabytes = (Path(folder) / "catchbook.db").stat().st_size / 1e6
        driver = Driver(Path(folder), size=TEN_INCH, draws=True)
        for _screen in range(45):  # The app builds its screens in the first seconds.
            time.sleep(0.1)
            driver.frame()
        watch, chance = Stopwatch(driver), random.Random(2)
        for _round in range(REPEATS):
            one_round(watch, chance)
        driver.close()
    print(f"{DAYS} centre-days, {SPECIES} species, {megabytes:.0f} MB; times in ms")
    print(f"{'':30}{'elapsed':>24}{'CPU, all threads':>24}")
    print(f"{'':30}" + f"{'median':>8}{'95 %':>8}{'most':>8}" * 2)
    for name, pairs in watch.times.items():
        print(f"{name:30}" + "".join(map(spread, zip(*pairs, strict=True))))


def spread(seconds):
    tail = statistics.quantiles(seconds, n=20, method="inclusive")[-1]
    return "".join(f"{1000 * s:8.1f}" for s in (statistics.median(seconds), tail, max(seconds)))


if __name__ == "__main__":
    main()
