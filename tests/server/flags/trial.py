"""Store a simulated zone with its slips, run the checks, and count what they caught."""

from dataclasses import dataclass, field
from datetime import UTC, datetime

from django.db import transaction

from server.fieldwork.bodies import locate, write_body
from server.fieldwork.models import CentreDay
from server.fieldwork.schema import clean_body
from server.flags.jobs import screen
from server.flags.models import Flag
from server.frame.models import Gear, Species
from tests.server.builders import make_zone
from tests.server.flags.simulated_survey import GEARS, Fishery, plant_slips, plant_weighty_slips


@dataclass
class Tally:
    # Each planted slip, with whether it was caught.
    slips: list = field(default_factory=list)
    # For each clean day, the kinds of its flags.
    clean: list = field(default_factory=list)

    def caught(self, kind=None, detail=None):
        return [
            found
            for slip, found in self.slips
            if kind in (None, slip.kind) and detail in (None, slip.detail)
        ]

    @property
    def false_share(self):
        return sum(map(bool, self.clean)) / len(self.clean)


@transaction.atomic
def store(fishery, bodies):
    for code in GEARS:
        Gear.objects.get_or_create(code=code, defaults={"name": code.title()})
    for row in fishery.species():
        blank = dict.fromkeys(["max_length_cm", "weight_a", "weight_b"])
        Species.objects.update_or_create(code=row["code"], defaults=blank | row)
    days = [CentreDay(received_at=datetime(2099, 1, 1, tzinfo=UTC)) for _ in bodies]
    for day, body in zip(days, bodies, strict=True):
        locate(day, body)
        write_body(day, clean_body(body))
    return days


def run_trial(seeds, *, months, spoiled=0.15, weighty=False, **options):
    """One zone for each seed. A month is checked as it arrives, knowing only those before it."""
    tally = Tally()
    for seed in seeds:
        zone, fishery = make_zone(f"Zone {seed}"), Fishery(seed, **options)
        bodies = fishery.days(zone.name, months)
        if weighty:
            slips = plant_weighty_slips(fishery, bodies, {"major": 2, "minor": 3})
        else:
            slips = plant_slips(fishery, bodies, spoiled, first=len(tally.slips))
        days = []
        for start in range(0, len(bodies), len(bodies) // months):
            days += store(fishery, bodies[start : start + len(bodies) // months])
            screen(zone.pk, [days[-1].month])
        flags = {day.pk: [] for day in days}
        for flag in Flag.objects.filter(centre_day__zone=zone):
            flags[flag.centre_day_id].append(flag)
        for position, day in enumerate(days):
            if slip := slips.get(position):
                tally.slips.append((slip, any(_points_to(f, slip) for f in flags[day.pk])))
            else:
                tally.clean.append({flag.kind for flag in flags[day.pk]})
    return tally


def _points_to(flag, slip):
    """A flag elsewhere on the day is luck, and doesn't count."""
    if slip.kind == "copied day":
        return flag.kind == Flag.Kind.COPIED
    place = tuple(filter(None, flag.place[1:]))
    return len(place) >= min(len(slip.place), 3) and place == slip.place[: len(place)]
