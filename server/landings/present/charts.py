"""The geometry of the charts with error bars in `landings/bars.html` and `landings/lines.html`."""

import math
from collections.abc import Container, Iterable, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from assessment.wording import first_few
from server.common.axes import Axis, labelled, round_step

COLOURS = ("#0369a1", "#c2410c", "#15803d", "#7e22ce", "#a16207", "#be185d")


class Point(NamedTuple):
    """A figure and its limits, any of which may be NaN. A `partial` one lacks some data.

    A survey's figure has a `status`, and all its `caveats` in words.
    """

    label: str
    value: float
    low: float
    high: float
    partial: bool = False
    status: str = ""
    caveats: str = ""


def _ticks(points: Iterable[Point]) -> list[float]:
    """Round numbers from zero. One very wide interval runs off the axis and flattens nothing."""
    known = [point for point in points if not math.isnan(point.value)]
    largest = max((point.value for point in known), default=0)
    reach = min(max([largest, *(p.high for p in known if p.high > 0)]), 2 * largest) or 1
    step = round_step(reach / 5)
    return [step * i for i in range(math.ceil(reach / step) + 1)]


def _short(value: float) -> str:
    return f"{value / 1e6:,g} million" if value >= 1e6 else f"{value:,g}"


def _placed(point: Point, axis: Axis) -> dict[str, Any]:
    at, low, high = map(axis.text, (point.value, point.low, point.high))
    return {"point": point, "at": at, "low": low, "high": high, "cut": point.high > axis.high}


def _caveats(points: Sequence[Point], steps: Sequence[str] = ()) -> dict[str, Any]:
    lacking = dict.fromkeys((p.label, p.caveats) for p in points if p.partial and p.caveats)
    return {"statuses": _statuses(points, steps), "lacking": list(lacking)}


def _statuses(points: Sequence[Point], steps: Sequence[str]) -> dict[str, str]:
    """Each status, and which points have it unless all do."""
    labels: dict[str, dict[str, None]] = {}
    for point in points:
        if point.status and not math.isnan(point.value):
            labels.setdefault(point.status, {})[point.label] = None
    is_mixed = len(labels) > 1 or not all(point.status for point in points)
    return {
        status: first_few(_spans(own, steps) or own, 24, "; ") * is_mixed
        for status, own in labels.items()
    }


def _spans(labels: Container[str], steps: Sequence[str]) -> list[str]:
    """The `labels` among the `steps`, with those that follow each other as "first to last"."""
    runs = [list(run) for is_in, run in groupby(steps, labels.__contains__) if is_in]
    return [f"{run[0]} to {run[-1]}" if len(run) > 1 else run[0] for run in runs]


def bar_chart(points: Sequence[Point], unit: str = "kg") -> dict[str, Any]:
    """One horizontal bar for each point."""
    ticks = _ticks(points)
    return {
        "unit": unit,
        **_caveats(points),
        "bars": [_placed(point, Axis(0, ticks[-1])) for point in points],
        "ticks": [_short(tick) for tick in ticks],
    }


def line_chart(
    steps: Sequence[str], series: dict[str, list[Point]], unit: str = "kg"
) -> dict[str, Any]:
    """Series of points labelled with `steps`. A line breaks where a step has no figure."""
    ticks = _ticks(point for points in series.values() for point in points)
    y = Axis.upward(ticks[-1])
    width = 100 / len(steps)
    middle = {step: width * (i + 0.5) for i, step in enumerate(steps)}
    lines = []
    for number, (name, points) in enumerate(series.items()):
        # Side by side, so that no error bar hides another.
        shift = (number - (len(series) - 1) / 2) * min(0.8, width / (len(series) + 1))
        marks = {
            point.label: {
                **_placed(point, y),
                "x": f"{middle[point.label] + shift:.1f}",
            }
            for point in points
            if not math.isnan(point.value)
        }
        joins = [(marks[a], marks[b]) for a, b in pairwise(steps) if a in marks and b in marks]
        colour = COLOURS[number % len(COLOURS)]
        lines.append({"name": name, "colour": colour, "joins": joins, "marks": marks.values()})
    return {
        "unit": unit,
        **_caveats([point for points in series.values() for point in points], steps),
        "lines": lines,
        "steps": [(step, f"{middle[step]:.1f}") for step in labelled(steps)],
        "ticks": [(_short(tick), y.text(tick)) for tick in ticks],
    }
