"""Simulated honest and invented centre-days: when each was entered, and where.

Every share and pace here is a guess of how people work. None comes from a real survey.
Times are hours from the start of the day's date, and places are km east and north.
"""

import random
from dataclasses import dataclass, field

# Each kind with its share of honest days, in percent.
HONEST = {
    "ordinary": 37,
    "one or two boats": 15,
    "nothing landed": 5,
    "boats in bursts": 15,
    "late arrival": 8,
    "tidied in the evening": 10,
    "clock steadily off": 4,
    "wrong time zone": 2,
    "clock reset to 1980": 2,
    "clock jumps in the day": 2,
}
# The visit was made, but it was entered just as an invented day is.
COPIED = "copied from notes afterwards"
IN_ONE_SITTING = (
    "all at once, at any hour",
    "the evening before",
    "the evening after",
    "fast, in the last period's hours",
    "with the clock set once",
)
PLANNED = ("fast, each period in its hours", "with the clock set for each boat")
PERIODS = {"afternoon": (12, 18), "morning": (30, 36)}
WHOLE_DAY = {"all day": (6, 18)}
FIX_SHARE = 0.85
MINUTE, SECOND = 1 / 60, 1 / 3600


@dataclass
class Clock:
    """How far it is ahead, until it is put right."""

    error: float = 0
    since: float = -1e9
    until: float = 1e9
    # Hours from the zone of the beach.
    zone_shift: float = 0

    def error_at(self, hour):
        return self.error if self.since <= hour < self.until else 0


@dataclass
class Entry:
    kind: str
    counts: dict
    begun: float
    finished: float
    sent: float
    # For each period, "beach" or "home".
    places: dict
    clock: Clock = field(default_factory=Clock)


class Simulator:
    def __init__(self, seed, is_whole_day):
        self.chance = random.Random(seed)
        self.periods = WHOLE_DAY if is_whole_day else PERIODS
        self.start = min(first for first, _ in self.periods.values())
        self.end = max(last for _, last in self.periods.values())

    def entry(self, invented_share):
        chance = self.chance
        if chance.random() < invented_share:
            kind = chance.choice([*IN_ONE_SITTING, *PLANNED, COPIED])
            return self._invented(kind)
        return self._honest(chance.choices(list(HONEST), list(HONEST.values()))[0])

    def _boats(self, kind):
        """How many are sampled in each period."""
        chance = self.chance
        boats = min(max(round(chance.lognormvariate(2.4, 0.7)), 3), 60)
        size = chance.random()
        is_any_size = kind not in ("ordinary", "boats in bursts")
        if kind == "nothing landed" or (is_any_size and size < 0.05 and kind != "one or two boats"):
            boats = 0
        elif kind == "one or two boats" or (is_any_size and size < 0.2):
            boats = chance.randint(1, 2)
        if len(self.periods) == 1:
            return dict.fromkeys(self.periods, boats)
        share = chance.choices([0, 1, chance.uniform(0.15, 0.85)], [25, 20, 55])[0]
        afternoon = sum(chance.random() < share for _ in range(boats))
        return {"afternoon": afternoon, "morning": boats - afternoon}

    def _arrivals(self, period, boats, in_bursts=False):
        chance = self.chance
        first, last = self.periods[period]
        if in_bursts:
            peaks = [chance.uniform(first + 0.3, last - 0.5) for _ in range(chance.randint(1, 3))]
            spread = chance.uniform(3, 15) * MINUTE
            return sorted(chance.gauss(chance.choice(peaks), spread) for _ in range(boats))
        length = chance.uniform(1.5, last - first + 1)
        opening = chance.uniform(first - 0.5, last + 0.5 - length)
        return sorted(opening + chance.uniform(0, length) for _ in range(boats))

    def _honest(self, kind):
        chance = self.chance
        counts = {
            period: self._arrivals(period, boats, kind == "boats in bursts")
            for period, boats in self._boats(kind).items()
        }
        arrival = self.start + chance.uniform(-0.5, 0.5)
        if kind == "late arrival":
            # The boats that are still on the beach are counted in a few seconds.
            period = chance.choice([name for name in counts if counts[name]] or list(counts))
            late = self.periods[period][0] + chance.uniform(1, 4)
            counts[period] = [max(h, late + 3 * SECOND * n) for n, h in enumerate(counts[period])]
            arrival = late if period != "morning" else arrival
        every = sorted(hour for hours in counts.values() for hour in hours)
        done = self.start
        minutes_a_boat = chance.uniform(3, 9)
        for hour in every:
            done = max(done, hour) + chance.uniform(0.6, 1.4) * minutes_a_boat * MINUTE
        evening = self.end + (7 if len(self.periods) > 1 else 1) + chance.uniform(0, 4)
        at_the_end = max(done, self.end + chance.uniform(-1, 0.5))
        # The app lets a day be finished early only if its last period has boats.
        at_once = done if list(counts.values())[-1] else at_the_end
        finished = chance.choices([at_the_end, at_once, max(done, evening)], [60, 25, 15])[0]
        first_entry = (every[0] if every else finished) - MINUTE
        openings = [min(arrival, first_entry), first_entry, self.start - 15]
        begun = chance.choices(openings, [70, 25, 5])[0]
        places = dict.fromkeys(counts, "home" if begun > self.end + 1 else "beach")
        if kind == "tidied in the evening":
            finished = max(done, evening) + 0.3
            for _ in range(chance.randint(0, 3) if every else 0):
                period = chance.choice(list(counts))
                places[period] = places[period] if counts[period] else "home"
                counts[period].append(finished - chance.uniform(0, 0.3))
        sent = finished + chance.choice([MINUTE, chance.uniform(1, 8), chance.uniform(8, 30)])
        return Entry(kind, counts, begun, finished, sent, places, self._clock(kind, finished))

    def _clock(self, kind, finished):
        chance = self.chance
        # Half were wrong at the upload before, and half are put right when they find a network.
        since = chance.choice([-1e9, -5])
        until = chance.choice([1e9, finished + SECOND])
        error = chance.choice([-1, 1]) * chance.choice([chance.uniform(0.3, 6), 12, 24, 72])
        if kind == "clock steadily off":
            return Clock(error, since, until)
        if kind == "wrong time zone":
            shift = chance.choice([-5.5, -10.5, 2.5])
            # Either the network sets the time, or someone set it by hand to look right.
            return Clock(chance.choice([0, -shift]), zone_shift=shift)
        if kind == "clock reset to 1980":
            return Clock(-44 * 8766, since, until)
        if kind == "clock jumps in the day":
            jump = chance.uniform(self.start, self.end)
            error = chance.choice([error, -44 * 8766])
            return chance.choice([Clock(error, since, jump), Clock(error, jump, until)])
        return Clock()

    def _sitting(self, boats, start, pace):
        hour = start
        counts = {}
        for period, count in boats.items():
            counts[period] = []
            for _ in range(count):
                counts[period].append(hour + 20 * SECOND)
                hour += pace * self.chance.uniform(0.6, 1.4)
        return counts, hour + self.chance.uniform(0.5, 5) * MINUTE

    def _invented(self, kind):
        chance = self.chance
        boats = self._boats(kind)
        pace = chance.uniform(30, 120) * SECOND
        if kind in ("the evening before", "the evening after", COPIED):
            pace = chance.uniform(45, 300) * SECOND
        last_hours = list(self.periods.values())[-1]
        evening = chance.uniform(19, 22)
        start = {
            "all at once, at any hour": chance.choice([0, 24, 48, 120]) + chance.uniform(7, 22),
            "the evening before": evening - 24,
            "the evening after": evening + 24 * (len(self.periods) > 1),
            COPIED: evening + 24 * chance.randint(1, 3),
            "with the clock set once": chance.uniform(*chance.choice(list(self.periods.values()))),
        }.get(kind, chance.uniform(last_hours[0], last_hours[1] - 1))
        counts, done = self._sitting(boats, start, pace)
        if kind == "fast, each period in its hours":
            for period, (first, last) in self.periods.items():
                own, done = self._sitting(
                    {period: boats[period]}, chance.uniform(first, last), pace
                )
                counts |= own
        elif kind == "with the clock set for each boat":
            counts = {period: self._arrivals(period, count) for period, count in boats.items()}
            done = self.end + 0.6
        if kind in PLANNED:
            start = self.start
        # The app finishes no day before its last period, and that only if it has boats.
        may_finish = last_hours[0] if list(boats.values())[-1] else self.end - 1
        finished = done if done >= may_finish else self.end + chance.uniform(-1, 9)
        sent = max(finished, self.end) + chance.uniform(0, 24)
        return Entry(kind, counts, start, finished, sent, dict.fromkeys(counts, "home"))


class Coast:
    """Centres 4 km apart, some with wrong or no coordinates, and the enumerator's home."""

    def __init__(self, seed, centres):
        self.chance = chance = random.Random(f"coast {seed}")
        self.beaches = {code: (0, 4 * number) for number, code in enumerate(centres)}
        self.faults = {
            code: chance.choices(["", "wrong coordinates", "no coordinates"], [88, 4, 8])[0]
            for code in centres
        }
        inland = chance.choices([chance.uniform(0.3, 2), chance.uniform(3, 30)], [30, 70])[0]
        self.home = (inland, chance.uniform(0, 4 * len(centres)))

    def listed(self, code):
        if self.faults[code] == "no coordinates":
            return None
        return self._near(self.beaches[code], 25 if self.faults[code] else 0.4)

    def fix(self, code, place):
        """A place and its accuracy in metres. One fix in ten is from a phone mast."""
        chance = self.chance
        if chance.random() > FIX_SHARE:
            return None
        accuracy = chance.choices([chance.uniform(4, 50), chance.uniform(500, 3000)], [9, 1])[0]
        true = self.home if place == "home" else self._near(self.beaches[code], 0.4)
        return self._near(true, accuracy / 1500), accuracy

    def _near(self, place, km):
        return tuple(self.chance.gauss(each, km) for each in place)
