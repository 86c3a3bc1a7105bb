"""When a centre-day was entered, by a clock that may have been wrong.

A time passes if the tablet's clock, its known error or the office's time zone puts it within the
hours. The error is measured at each upload. A clock that was reset, or that jumped once, is allowed
for.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Literal, NamedTuple

from django.utils import timezone

from field_app.rules.clock import TOLERANCE
from field_app.rules.trips import COUNTING_HOURS
from server.common.months import add_months
from server.fieldwork.bodies import tallies_in
from server.fieldwork.models import CentreDay, Change, Document
from server.fieldwork.schema import Body

HOUR = timedelta(hours=1)
# A time this far from its day comes from a clock that was reset, and tells nothing of the hour.
EARLIEST_BELIEVED, LATEST_BELIEVED = timedelta(days=-30), timedelta(days=366)
MONTHS_OF_UPLOADS = 2

Verdict = Literal["early", "in time", "late", "unknown"]


class Correction(NamedTuple):
    """One way to read the tablet's clock."""

    error: timedelta = timedelta(0)
    is_in_office_zone: bool = False

    def local(self, shown: datetime) -> datetime:
        moment = shown - self.error
        return (timezone.localtime(moment) if self.is_in_office_zone else moment).replace(
            tzinfo=None
        )


@dataclass(frozen=True)
class Timeline:
    on: date
    # Those that were observed at the beach. The night is by enquiry, and has no hours.
    periods: tuple[str, ...]
    # When the sampled boats of each period were counted, in order.
    counts: dict[str, list[datetime]]
    begun: datetime | None
    first_finished: datetime | None
    last_finished: datetime | None
    received: datetime
    # How far the clock was ahead of the server's, at the uploads just after and before the day.
    clock_errors: tuple[timedelta, ...]

    @property
    def every_count(self) -> list[datetime]:
        return [moment for moments in self.counts.values() for moment in moments]

    @property
    def moments(self) -> list[datetime]:
        return list(filter(None, [self.begun, *self.every_count, self.first_finished]))

    @cached_property
    def corrections(self) -> list[Correction]:
        """The clock may have been set at any time, so each of these may hold for any moment."""
        errors = [timedelta(0), *(error for error in self.clock_errors if abs(error) > TOLERANCE)]
        return [Correction(error, in_office) for error in errors for in_office in (False, True)]

    @property
    def midnight(self) -> datetime:
        return datetime.combine(self.on, time())

    def hours(self, shown: datetime, correction: Correction) -> float:
        """From the start of the day's date."""
        return (correction.local(shown) - self.midnight) / HOUR

    def is_believable(self, shown: datetime) -> bool:
        return EARLIEST_BELIEVED < shown.replace(tzinfo=None) - self.midnight < LATEST_BELIEVED

    def judge(self, shown: datetime, first: float, last: float) -> Verdict:
        """It is in time if any way to read the clock puts it from hour `first` to hour `last`."""
        readings = [self.hours(shown, correction) for correction in self.corrections]
        if any(first <= hours <= last for hours in readings):
            return "in time"
        if not self.is_believable(shown):
            return "unknown"
        return "early" if readings[0] < first else "late"


def moment_in(text: str | None) -> datetime | None:
    """None unless `text` is a date with a time. One without a zone is in the office's."""
    try:
        moment = datetime.fromisoformat(text or "")
    except ValueError:
        return None
    if len(text or "") <= len("2024-01-04") or not 1900 < moment.year < 2200:
        return None
    return moment if moment.tzinfo else timezone.make_aware(moment)


def timelines_of(days: Collection[CentreDay], bodies: dict[int, Body]) -> dict[int, Timeline]:
    """By id, for those of one zone's observed `days` that have any time."""
    sent = [day for day in days if day.tablet_id and day.outcome == day.Outcome.OBSERVED]
    if not sent:
        return {}
    errors = _clock_errors(sent)
    first_finishes = _first_finishes(day.pk for day in sent if day.revision > 1)
    timelines = {
        day.pk: Timeline(
            on=day.date,
            periods=tuple(name for name in day.observed_periods if name in COUNTING_HOURS),
            counts=_counts(bodies[day.pk]),
            begun=moment_in(day.started_at),
            first_finished=first_finishes.get(day.pk) or moment_in(day.finished_at),
            last_finished=moment_in(day.finished_at),
            received=day.received_at,
            clock_errors=errors[day.pk],
        )
        for day in sent
    }
    return {pk: timeline for pk, timeline in timelines.items() if timeline.moments}


def _counts(body: Body) -> dict[str, list[datetime]]:
    counts = defaultdict(list)
    for period, tally in tallies_in(body):
        for boat in tally["boats"]:
            if period in COUNTING_HOURS and (moment := moment_in(boat["counted_at"])):
                counts[period].append(moment)
    return {period: sorted(moments) for period, moments in counts.items()}


def _first_finishes(ids: Iterable[int]) -> dict[int, datetime | None]:
    """A day that was returned and mended is finished again, perhaps weeks later."""
    steps = Change.objects.filter(
        centre_day__in=list(ids), action=Change.Action.RECEIVED, body__outcome="observed"
    )
    newest_first = steps.order_by("-pk").values_list("centre_day", "body__finished_at")
    return {day: moment_in(str(text)) for day, text in newest_first}


def _clock_errors(days: list[CentreDay]) -> dict[int, tuple[timedelta, ...]]:
    months = [day.month for day in days]
    documents = Document.objects.filter(
        centre_day__zone=days[0].zone_id,
        centre_day__month__range=(add_months(min(months), -MONTHS_OF_UPLOADS), max(months)),
    )
    of_day = defaultdict(list)
    of_tablet = defaultdict(list)
    columns = ("centre_day", "tablet", "received_at", "tablet_time")
    for day_id, tablet_id, received, text in documents.order_by("pk").values_list(*columns):
        if shown := moment_in(text):
            of_day[day_id].append(shown - received)
            of_tablet[tablet_id].append((timezone.localdate(received), shown - received))
    errors = {}
    for day in days:
        before = [error for on, error in of_tablet[day.tablet_id] if on <= day.date]
        errors[day.pk] = (*of_day[day.pk][:1], *before[-1:])
    return errors
