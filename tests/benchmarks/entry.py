"""The taps and letters that a busy day takes: `python -m tests.benchmarks.entry`.

Simulated: 60 boats of three gears, 36 of them sampled, each with four priced species. The ten
species of the day are none of the centre's usual ones, so each must be searched for among 13,000.
One lot in three has a half basket, one price in eight has moved, and every other boat's hours
differ from the last one's. A scroll counts as a tap.
"""

import random
import tempfile
from pathlib import Path

from field_app.rules import clock
from field_app.storage import practice
from field_app.storage.store import Store
from tests.benchmarks.tablet import Stopwatch, species_rows, spread
from tests.field_app.driver import PHONE, SEVEN_INCH, TEN_INCH, Driver

SEEDS = range(1, 6)
NAMES = (
    *("Threadfin bream", "Lizardfish", "Croaker", "Squid", "Cuttlefish"),
    *("Anchovy", "Scad", "Barracuda", "Skipjack tuna", "Goatfish"),
)
# The period, the gear and its boats. CMFRI's rule samples 12, 12 and 12 of them.
TALLIES = (
    ("Afternoon", "Drift gillnet", 24),
    ("Afternoon", "Bottom trawl", 12),
    ("Morning", "Bottom trawl", 24),
)


def prepare(home):
    store = Store(home / "catchbook.db")
    practice.prepare(store, clock.now().date())
    rows = species_rows(random.Random(1))
    rows += [{"code": f"D{number}", "name": name} for number, name in enumerate(NAMES)]
    store.lists.apply({"name": "all", "kind": "species", "digest": "", "rows": rows})
    store.database.save_settings(practice=False, trail=[{"screen": "Programme"}])
    store.close()


class Enumerator:
    """Takes the shortest way that the screen shows, and keeps what should have been recorded."""

    def __init__(self, driver, chance):
        self.driver, self.chance = driver, chance
        self.prices = {name: chance.randrange(60, 400, 10) for name in NAMES}
        self.lines = []

    def enter_day(self):
        tap = self.driver.tap
        tap("Today, from noon")
        tap("Start counting")
        for period, gear, boats in TALLIES:
            if self.driver.app.screen.period != period.lower():
                tap(period)
            card = self.driver.find(gear).parent
            self.driver.touch(card.ids.other)
            self.driver.keys(str(boats))
            tap("Save")
            for _boat in range(boats):
                tap(gear)
                if self.shows("SAMPLE THIS BOAT"):
                    tap("SAMPLE THIS BOAT")
                    self.enter_boat(gear)
        self.driver.wait_for_the_end_of_the_day()
        for name in ("Night", "Nothing landed", "Finish day", "Finish"):
            tap(name)

    def shows(self, text):
        return any(panel.text == text for panel in self.driver.panels())

    def enter_boat(self, gear):
        driver, chance = self.driver, self.chance
        if driver.find("Crew").text == "–":
            driver.tap("Crew")
            driver.keys("6")
            driver.tap("Next")
        elif chance.random() < 0.5:
            driver.tap("Hours fished")
        if driver.screen == "BoatForm":
            driver.keys(str(chance.randint(4, 12)))
            driver.tap("Save")
        for name in chance.sample(NAMES[:7] if gear == "Bottom trawl" else NAMES[3:], 4):
            self.open_line(name)
            self.fill_line(name)
        driver.tap("Save")
        driver.tap("Done")

    def open_line(self, name):
        driver = self.driver
        if driver.screen == "CatchForm" and not self.shows(name):
            driver.tap("Save")
        if not self.shows(name):
            driver.tap("Find a species")
            for letter in name.lower():
                driver.type(letter)
                if name in [row.text for row in driver.app.screen.ids.found.ids.rows.children[-4:]]:
                    break
        driver.tap(name)

    def fill_line(self, name):
        driver, chance = self.driver, self.chance
        baskets = chance.randint(1, 9) + 0.5 * (chance.random() < 1 / 3)
        driver.keys(f"{baskets:g}")
        if chance.random() < 1 / 8:
            self.prices[name] += 10
        if driver.find("Price a kg (optional)").text != str(self.prices[name]):
            driver.tap("Price a kg (optional)")
            driver.keys(str(self.prices[name]))
        self.lines.append((f"D{NAMES.index(name)}", baskets, self.prices[name]))


class TimedDriver(Driver):
    """Times the slower of each press and release, to the end of painting its frame."""

    def __init__(self, home, size):
        super().__init__(home, size=size, draws=True)
        self.watch = Stopwatch(self)

    def touch_at(self, x, y):
        self.watch.tap_at("tap", x, y)
        self.taps += 1


def count(seed, size, kind=Driver):
    with tempfile.TemporaryDirectory() as folder:
        prepare(Path(folder))
        driver = kind(Path(folder), size=size)
        enumerator = Enumerator(driver, random.Random(seed))
        enumerator.enter_day()
        [document] = driver.app.session.store.outbox.unsent()
        driver.close()
    tallies = [tally for period in document["body"]["periods"] for tally in period["tallies"]]
    boats = [boat for tally in tallies for boat in tally["boats"]]
    lines = [(x["species"], x["baskets"], x["price_per_kg"]) for b in boats for x in b["catches"]]
    assert (sum(tally["boats_landed"] for tally in tallies), len(boats)) == (60, 36)
    assert sorted(lines) == sorted(enumerator.lines)
    return driver


def main():
    for size in (SEVEN_INCH, PHONE):
        for seed in SEEDS:
            driver = count(seed, size)
            taps = f"{driver.taps + driver.scrolls} taps ({driver.scrolls} are scrolls)"
            print(f"{size}, seed {seed}: {taps}, {driver.letters} letters")
    elapsed = [wall for wall, _cpu in count(1, TEN_INCH, TimedDriver).watch.times["tap"]]
    print(f"{TEN_INCH}: ms a tap (median, 95 %, most){spread(elapsed)}")


if __name__ == "__main__":
    main()
