"""A centre-day's timeline and its distances from the centre, laid out for its page."""

from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone

from field_app.rules.clock import TOLERANCE
from field_app.rules.protocol import ALL_DAY
from field_app.rules.trips import COUNTING_HOURS
from server.fieldwork.models import CentreDay
from server.fieldwork.schema import Body
from server.flags.presence.distances import Distance, distances_of
from server.flags.presence.timeline import Correction, Timeline, moment_in, timelines_of
from server.flags.wording import about, clock_time, duration

# The chart, in its own units. What is off its axis is drawn in a margin on that side.
LEFT, WIDTH, MARGIN, TOP, ROW = 130, 700, 24, 6, 26
TICK_HOURS = 6
_HOURS = {"afternoon": (12, 18), "morning": (30, 36), ALL_DAY: (0, 24)}


def visit_layout(day: CentreDay, body: Body) -> dict[str, Any] | None:
    """None for a day without any time or position, such as one from paper or a file."""
    timeline = timelines_of([day], {day.pk: body}).get(day.pk)
    distances = distances_of([day]).get(day.pk, {})
    if timeline is None and not distances:
        return None
    counts = timeline.counts if timeline else {}
    layout: dict[str, Any] = {
        "rows": [
            _row(period, counts.get(period, []), distances.get(period))
            for period in day.observed_periods
            if period in COUNTING_HOURS or period in distances
        ],
        "has_positions": bool(distances),
    }
    if timeline:
        correction = _likeliest(timeline)
        layout |= {
            "begun": timeline.begun and clock_time(timeline.begun),
            "finished": timeline.first_finished and clock_time(timeline.first_finished),
            "received": clock_time(timezone.localtime(timeline.received)),
            "remarks": _about_the_clock(timeline, correction),
            "chart": _chart(timeline, correction),
        }
    return layout


def _row(period: str, counts: list[datetime], distance: Distance | None) -> dict[str, Any]:
    row: dict[str, Any] = {"period": period, "boats": len(counts), "distance": distance}
    if counts:
        row |= {"first": clock_time(counts[0]), "last": clock_time(counts[-1])}
    if distance:
        fixed = moment_in(distance.at)
        row["fixed"] = fixed and clock_time(fixed)
        if distance.km is not None:
            row["km"] = "under 0.1" if distance.km < 0.1 else about(distance.km)
    return row


def _likeliest(timeline: Timeline) -> Correction:
    """The way to read the clock that puts most of the day in its hours."""
    whole_day = _axis(timeline)
    expected = [(moment, whole_day) for moment in (timeline.begun,) if moment]
    for period, counts in timeline.counts.items():
        expected += [(moment, COUNTING_HOURS[period]) for moment in counts]

    def fitting(correction: Correction) -> int:
        return sum(a <= timeline.hours(moment, correction) <= b for moment, (a, b) in expected)

    return max(timeline.corrections, key=fitting)


def _about_the_clock(timeline: Timeline, correction: Correction) -> list[str]:
    remarks = []
    if not timeline.clock_errors:
        remarks.append("The tablet's clock could not be compared with the server's.")
    elif abs(error := correction.error or timeline.clock_errors[0]) > TOLERANCE:
        way = "ahead" if error > timedelta(0) else "behind"
        remarks.append(f"The tablet's clock was {duration(abs(error))} {way} at an upload.")
    else:
        remarks.append("The tablet's clock agreed with the server's at an upload.")
    if correction.is_in_office_zone:
        remarks.append("The tablet was set to another time zone than the office's.")
    if correction != Correction():
        remarks.append(
            "The chart allows for this. The table has the times as the tablet showed them."
        )
    elif not all(map(timeline.is_believable, timeline.moments)):
        remarks.append("Some times are far from the day's date, as after a reset of the clock.")
    return remarks


def _axis(timeline: Timeline) -> tuple[int, int]:
    return (0, 24) if ALL_DAY in timeline.periods else (6, 48)


def _chart(timeline: Timeline, correction: Correction) -> dict[str, Any]:
    first, last = _axis(timeline)

    def x_of(hours: float) -> float:
        if hours < first:
            return LEFT - MARGIN
        if hours > last:
            return LEFT + WIDTH + MARGIN
        return round(LEFT + WIDTH * (hours - first) / (last - first), 1)

    def marks(moments: list[tuple[str, datetime | None]]) -> list[dict[str, Any]]:
        return [
            {"x": x_of(timeline.hours(moment, correction)), "title": f"{what} {clock_time(moment)}"}
            for what, moment in moments
            if moment
        ]

    rows: list[dict[str, Any]] = []
    for period in timeline.periods:
        start, end = map(x_of, _HOURS[period])
        counted = marks([("Counted", moment) for moment in timeline.counts.get(period, [])])
        rows.append({"name": period, "x": start, "width": round(end - start, 1), "marks": counted})
    ends = marks([("Begun", timeline.begun), ("Finished", timeline.first_finished)])
    rows.append({"name": "begun, finished", "marks": ends})
    margins = {"earlier": x_of(first - 1), "later": x_of(last + 1)}
    marked = {mark["x"] for row in rows for mark in row["marks"]}
    bottom = TOP + ROW * len(rows)
    return {
        "rows": [row | {"y": TOP + ROW * number} for number, row in enumerate(rows)],
        "ticks": [
            {"x": x_of(hours), "at": timeline.midnight + timedelta(hours=hours)}
            for hours in range(first, last + 1, TICK_HOURS)
        ],
        "margins": {name: x for name, x in margins.items() if x in marked},
        "bottom": bottom,
    }
