"""Send simulated days through the real intake and checks, and note each one's flags."""

from datetime import date, datetime, time, timedelta, timezone
from typing import NamedTuple
from unittest.mock import patch

from django.db import transaction

from server.common.months import add_months
from server.fieldwork.models import CentreDay
from server.fieldwork.sync.intake import receive
from server.flags.jobs import screen
from server.flags.models import Flag
from server.frame.models import Centre, Gear
from tests.server.builders import make_document, make_tablet, make_zone
from tests.server.flags.simulated_visits import HONEST, Coast, Simulator

OF_TIMES = {Flag.Kind.OUTSIDE_HOURS, Flag.Kind.AT_ONCE}
OF_THE_VISIT = {*OF_TIMES, Flag.Kind.AWAY}
KM_A_DEGREE = 111.2
INDIA = 5.5


class Outcome(NamedTuple):
    kind: str
    boats: int
    centre_fault: str
    flags: set


def run_trial(seeds, months, invented_share=0.35):
    """A zone for each seed. One in six has whole-day visits."""
    Gear.objects.get_or_create(code="TRAWL")
    return [outcome for seed in seeds for outcome in _run_zone(seed, months, invented_share)]


@transaction.atomic
def _run_zone(seed, months, invented_share):
    zone = make_zone(f"Zone {seed}", major=4, minor=8)
    tablet = make_tablet(zone)
    centres = list(Centre.objects.filter(placements__zone=zone).values_list("code", flat=True))
    coast, simulator = Coast(seed, centres), Simulator(seed, is_whole_day=seed % 6 == 0)
    for code in centres:
        if place := coast.listed(code):
            Centre.objects.filter(code=code).update(**_degrees(place))
    entries = [simulator.entry(invented_share) for _ in range(9 * months + 1)]
    outcomes = []
    for month in (add_months(date(2024, 1, 1), number) for number in range(months)):
        sent = []
        for on in (month + timedelta(3 * number) for number in range(9)):
            entry, centre = entries.pop(0), simulator.chance.choice(centres)
            uuid = _send(tablet, _body(entry, on, centre, coast), entry, on, entries[0].clock)
            sent.append((uuid, entry, centre))
        screen(zone.pk, [month])
        for uuid, entry, centre in sent:
            day = CentreDay.objects.filter(uuid=uuid)
            flags = set(day.values_list("flags__kind", flat=True)) & OF_THE_VISIT
            # The supervisor finds out the truth of a flagged day, but mends no coordinates.
            day.update(state="approved" if entry.kind in HONEST or not flags else "excluded")
            boats = sum(map(len, entry.counts.values()))
            outcomes.append(Outcome(entry.kind, boats, coast.faults[centre], flags))
    return outcomes


def _moment(on, hours, zone_shift=0):
    midnight = datetime.combine(on, time(), timezone(timedelta(hours=INDIA)))
    moment = midnight + timedelta(seconds=round(3600 * hours))
    return moment.astimezone(timezone(timedelta(hours=INDIA + zone_shift)))


def _degrees(place):
    return {"latitude": 9 + place[1] / KM_A_DEGREE, "longitude": 76 + place[0] / KM_A_DEGREE}


def _body(entry, on, centre, coast):
    def shown(hours):
        return _moment(on, hours + entry.clock.error_at(hours), entry.clock.zone_shift).isoformat()

    periods = []
    for name, counts in entry.counts.items():
        boats = [{"boat": str(n), "counted_at": shown(hours)} for n, hours in enumerate(counts, 1)]
        tally = {"gear": "TRAWL", "boats_landed": len(boats), "boats": boats}
        periods.append({"period": name, "tallies": [tally] if boats else []})
        # A day that is begun and finished in one tap has no time to get a fix.
        if (fix := coast.fix(centre, entry.places[name])) and entry.finished - entry.begun > 0.05:
            periods[-1]["position"] = _degrees(fix[0]) | {"accuracy_m": fix[1]}
    times = {"started_at": shown(entry.begun), "finished_at": shown(entry.finished)}
    return {"centre": centre, "date": str(on), "periods": periods, **times}


def _send(tablet, body, entry, on, next_clock):
    """The next day's clock may be wrong already at this upload."""
    error = entry.clock.error_at(entry.sent) or next_clock.error_at(-1e6)
    shown = _moment(on, entry.sent + error, entry.clock.zone_shift)
    with patch("django.utils.timezone.now", lambda: _moment(on, entry.sent)):
        result = receive(tablet, make_document(body), shown.isoformat())
    assert result["outcome"] == "accepted", result["message"]
    return result["uuid"]
