"""Whether a record is of the right place and day."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils import timezone

from server.fieldwork.bodies import tallies_in
from server.fieldwork.models import CentreDay
from server.flags.evidence import Evidence
from server.flags.models import Flag
from server.frame.lookup import closed_days
from server.frame.models import Placement
from server.programme.models import Visit

Kind = Flag.Kind


def check_calendar(evidence: Evidence) -> Iterator[Flag]:
    closed = closed_days(evidence.months[0], evidence.months[-1], [evidence.zone_id])
    observed = defaultdict(list)
    for day in evidence.days.values():
        if day.outcome == day.Outcome.OBSERVED and day.state != day.State.EXCLUDED:
            observed[day.centre_id, day.date].append(day)
    for day in evidence.days.values():
        if day.outcome == day.Outcome.MISSED:
            continue
        if day.date > (received := timezone.localdate(day.received_at)):
            message = f"It is dated {day.date}, but was received earlier, on {received}."
            yield Flag(centre_day=day, kind=Kind.FUTURE, message=message)
        if not day.in_frame:
            message = (
                f"{day.centre} was not in the frame on {day.date}, so this day counts in no "
                "estimate."
            )
            yield Flag(centre_day=day, kind=Kind.OUTSIDE_FRAME, message=message)
        boats = sum(tally["boats_landed"] for _, tally in tallies_in(evidence.bodies[day.pk]))
        if boats and (day.zone_id, day.date) in closed:
            message = (
                f"Boats landed ({boats}) on a day that is declared closed. A closed day counts in "
                "no estimate: check the date, or the closure."
            )
            yield Flag(centre_day=day, kind=Kind.CLOSED_DAY, message=message)
        twins = [other for other in observed[day.centre_id, day.date] if other != day]
        if twins and day.outcome == day.Outcome.OBSERVED:
            message = f"There is another record of {day.centre} on {day.date}. Only one can count."
            yield Flag(centre_day=day, kind=Kind.SECOND_RECORD, message=message, other=twins[0])


def check_programme(evidence: Evidence) -> Iterator[Flag]:
    in_zone = Visit.objects.filter(programme__zone=evidence.zone_id).select_related("centre")
    published = in_zone.filter(
        programme__month__in=evidence.months, programme__published_at__isnull=False
    )
    planned = defaultdict(list)
    for visit in published.select_related("programme"):
        planned[visit.programme.month].append(visit)
    named = in_zone.in_bulk({day.visit_id for day in evidence.days.values()} - {None})
    # A census takes in every day, drawn or not.
    census = list(Placement.objects.filter(zone=evidence.zone_id, census=True))
    for day in evidence.days.values():
        in_census = any(
            each.centre_id == day.centre_id and each.covers(day.month) for each in census
        )
        if day.outcome != day.Outcome.OBSERVED or in_census:
            continue
        if message := _departure(day, named.get(day.visit_id), planned[day.month]):
            yield Flag(centre_day=day, kind=Kind.OFF_PROGRAMME, message=message, note=day.reason)


def _departure(day: CentreDay, visit: Visit | None, planned: list[Visit]) -> str:
    candidates = [visit] if visit else planned
    if any((each.centre_id, each.date) == (day.centre_id, day.date) for each in candidates):
        return ""
    visit = visit or next((each for each in planned if each.date == day.date), None)
    if visit:
        return f"The programme has {visit.centre} on {visit.date}, not {day.centre} on {day.date}."
    # Without a programme there is nothing to depart from, unless the enumerator says so.
    if planned or day.kind != day.Kind.SCHEDULED:
        return f"The programme has no visit to {day.centre} on {day.date}."
    return ""
