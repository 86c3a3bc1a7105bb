"""Days that were not entered as a visit would enter them. Each flag only says what was seen."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from math import inf
from statistics import median_low

from django.utils import timezone

from field_app.rules.protocol import ALL_DAY
from field_app.rules.trips import COUNTING_HOURS
from server.fieldwork.bodies import tallies_in
from server.flags.evidence import Evidence
from server.flags.models import Flag
from server.flags.presence.timeline import Correction, Timeline
from server.flags.wording import about, clock_time, duration

MINUTE = timedelta(minutes=1)
# One or two boats may be forgotten and added later, and they take no time to enter.
FEWEST_BOATS = 3
# Asking a crew and weighing its catch takes some minutes, and a visit takes some hours.
SITTING_A_BOAT = 3 * MINUTE
SHORTEST_VISIT = 60 * MINUTE
SHORTEST_INTERVIEW = 2 * MINUTE
# Boats do land together, but seldom so many and then no others all day.
LARGE_BURST, SHORTEST_BURST = 10, 15 * MINUTE
# The afternoon ends twelve hours before the morning begins.
SHORTEST_NIGHT, LONGEST_NIGHT = timedelta(hours=6), timedelta(hours=26)
# A clock that has morning and evening the wrong way round is off by this much.
LARGEST_SHIFT_H = 12


def check_times(evidence: Evidence) -> Iterator[Flag]:
    for pk, timeline in evidence.timelines.items():
        found = {
            Flag.Kind.OUTSIDE_HOURS: _sent_early(timeline) or _outside_hours(timeline),
            Flag.Kind.AT_ONCE: _all_at_once(timeline),
        }
        for kind, message in found.items():
            if message:
                yield Flag(centre_day_id=pk, kind=kind, message=message)


def _sent_early(timeline: Timeline) -> str:
    """By the server's clock, which nobody at the beach can set."""
    if not timeline.periods:
        return ""
    period = timeline.periods[-1]
    at_the_beach = timeline.received.astimezone(timeline.moments[0].tzinfo)
    readings = (Correction(), Correction(is_in_office_zone=True))
    if any(timeline.hours(at_the_beach, each) >= COUNTING_HOURS[period][0] for each in readings):
        return ""
    received = clock_time(timezone.localtime(timeline.received))
    return f"The server received this day on {received}, before its {_name(period)} began."


def _outside_hours(timeline: Timeline) -> str:
    is_checked = bool(timeline.clock_errors)
    seen = _counted_outside(timeline, is_checked)
    if not seen and is_checked and timeline.periods:
        seen = _begun_or_finished_outside(timeline)
    return seen and f"By the tablet's clock, {seen}."


def _counted_outside(timeline: Timeline, is_checked: bool) -> str:
    stray = {}
    has_boat_in_time = False
    for period, counts in timeline.counts.items():
        verdicts = [timeline.judge(moment, *COUNTING_HOURS[period]) for moment in counts]
        outside = [m for m, each in zip(counts, verdicts, strict=True) if each in ("early", "late")]
        if len(outside) > len(counts) / 2:
            stray[period] = outside
        has_boat_in_time |= "in time" in verdicts
    night = _night_between_counts(timeline)
    has_no_night = night is not None and abs(night) < SHORTEST_NIGHT
    if has_boat_in_time:
        # If the boats outside the hours came at a natural pace, the clock probably jumped.
        stray = {
            period: outside
            for period, outside in stray.items()
            if len(outside) >= FEWEST_BOATS and (has_no_night or _is_one_sitting(outside))
        }
    elif not has_no_night and (not is_checked or _is_real_day_shifted(timeline, night)):
        return ""  # A steady error of the clock would explain it.
    return ", and ".join(
        f"{_boats(len(outside))} of the {_name(period)} {_counted(outside)}"
        for period, outside in stray.items()
    )


def _night_between_counts(timeline: Timeline) -> timedelta | None:
    """From the afternoon's middle boat to the morning's. No steady error of a clock changes it."""
    afternoon, morning = (
        list(filter(timeline.is_believable, timeline.counts.get(period, [])))
        for period in ("afternoon", "morning")
    )
    return median_low(morning) - median_low(afternoon) if afternoon and morning else None


def _is_real_day_shifted(timeline: Timeline, night: timedelta | None) -> bool:
    """By some hours. A shift of whole days is more likely a visit on another date."""
    if night is None or not SHORTEST_NIGHT < night < LONGEST_NIGHT:
        return False
    if all(map(_is_one_sitting, timeline.counts.values())):
        return False
    first, last = COUNTING_HOURS["afternoon"]
    middle = median_low(timeline.counts["afternoon"])
    return timeline.judge(middle, first - LARGEST_SHIFT_H, last + LARGEST_SHIFT_H) == "in time"


def _is_one_sitting(counts: list[datetime]) -> bool:
    return _span(counts) <= SITTING_A_BOAT * len(counts)


def _begun_or_finished_outside(timeline: Timeline) -> str:
    """This is all the evidence that a day without boats has."""
    period = timeline.periods[-1]
    first, last = COUNTING_HOURS[period]
    begun, finished = timeline.begun, timeline.last_finished
    if begun and not timeline.counts and timeline.judge(begun, -inf, last) == "late":
        return f"the record was begun on {clock_time(begun)}, after the day was over"
    if finished and timeline.judge(finished, first, inf) == "early":
        when = clock_time(finished)
        return f"the record was finished on {when}, before its {_name(period)} began"
    return ""


def _all_at_once(timeline: Timeline) -> str:
    """Only spans of time are used, so an error of the clock changes nothing."""
    counts = timeline.every_count
    boats = len(counts)
    if boats < FEWEST_BOATS:
        return ""
    if finished := timeline.first_finished:
        whole = _span(timeline.moments)
        if timeline.begun and whole <= max(SHORTEST_VISIT, SITTING_A_BOAT * boats):
            return (
                f"The day was begun and finished within {duration(whole)}, with {boats} sampled "
                "boats."
            )
        if (entering := _span([*counts, finished])) <= SHORTEST_INTERVIEW * boats:
            return (
                f"{boats} sampled boats were counted and the day was finished, all within "
                f"{duration(entering)}."
            )
    if boats >= LARGE_BURST and _span(counts) <= SHORTEST_BURST:
        return f"The day's {boats} sampled boats were counted within {duration(_span(counts))}."
    return ""


def check_distances(evidence: Evidence) -> Iterator[Flag]:
    for pk, distances in evidence.distances.items():
        landed: Counter[str] = Counter()
        for period, tally in tallies_in(evidence.bodies[pk]):
            landed[period] += tally["boats_landed"]
        far = {period: each.km or 0 for period, each in distances.items() if each.is_far}
        # The night, an empty period and a forgotten boat may well be entered elsewhere later.
        if busy := {period for period in COUNTING_HOURS if landed[period] >= FEWEST_BOATS}:
            far = {period: km for period, km in far.items() if period in busy}
        elif len(far) < len(distances):
            continue
        if far:
            seen = ", and ".join(
                f"{about(km)} km from the centre at the start of the {_name(period)}'s record"
                for period, km in far.items()
            )
            message = f"The tablet was {seen}. The centre's coordinates may also be wrong."
            yield Flag(centre_day_id=pk, kind=Flag.Kind.AWAY, message=message)


def _span(moments: list[datetime]) -> timedelta:
    return max(moments) - min(moments)


def _name(period: str) -> str:
    return "day" if period == ALL_DAY else period


def _boats(count: int) -> str:
    return "1 sampled boat" if count == 1 else f"{count} sampled boats"


def _counted(moments: list[datetime]) -> str:
    first, last = moments[0], moments[-1]
    if len(moments) == 1:
        return f"was counted on {clock_time(first)}"
    return f"were counted from {clock_time(first)} to {clock_time(last, first.date())}"
