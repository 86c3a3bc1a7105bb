"""The landings worked out from the plain rows, sharing no code with the server's estimates."""

from calendar import monthrange
from collections import Counter, defaultdict
from datetime import date
from typing import NamedTuple

from server.fieldwork.models import Catch, CentreDay
from server.frame.models import Closure, Placement


class Rows(NamedTuple):
    places: list
    closures: list
    days: list
    catches: list


def read_rows():
    def rows(found, *fields):
        return list(found.order_by("pk").values_list(*fields))

    place = "centre", "zone__name", "stratum", "first_month", "last_month", "last_day"
    line = "boat__tally__centre_day", "species__code", "boat__tally__boats_landed", "kg"
    return Rows(
        rows(Placement.objects, *place, "centre__code"),
        rows(Closure.objects, "zone__name", "first_day", "last_day"),
        rows(
            CentreDay.objects.filter(state="approved"), "pk", "centre", "date", "outcome", "version"
        ),
        rows(Catch.objects.filter(boat__tally__centre_day__state="approved"), *line),
    )


def landings(rows):
    """Kilograms by zone, month and species: N/n × Σy in each stratum, from one sampled boat."""
    observed = {
        pk: (centre, day) for pk, centre, day, outcome, _ in rows.days if outcome == "observed"
    }
    frame = _frame(rows, {day.replace(day=1) for _, day in observed.values()})
    size = Counter(frame.values())
    stratum_of = {pk: frame[key] for pk, key in observed.items() if key in frame}
    sampled = Counter(stratum_of.values())
    totals = defaultdict(float)
    for pk, species, boats, kg in rows.catches:
        if stratum := stratum_of.get(pk):
            zone, month, _ = stratum
            totals[zone, month, species] += size[stratum] / sampled[stratum] * boats * kg
    return dict(totals)


def _frame(rows, months):
    """The stratum of every open centre-day."""
    frame = {}
    for centre, zone, stratum, first_month, last_month, last_day, _ in rows.places:
        bans = [(first, last) for name, first, last in rows.closures if name == zone]
        for month in (each for each in months if first_month <= each <= (last_month or date.max)):
            for number in range(1, monthrange(month.year, month.month)[1] + 1):
                day = month.replace(day=number)
                if day <= (last_day or day) and not any(a <= day <= b for a, b in bans):
                    assert (centre, day) not in frame, "A centre is in two places at once."
                    frame[centre, day] = zone, f"{month:%Y-%m}", stratum
    return frame
