"""What was filled in, left out or assumed on the way from the records to the model."""

from __future__ import annotations

import calendar

import numpy as np

from assessment.integrated.data.gears import suggested_family
from assessment.integrated.layout import Layout
from assessment.integrated.model import Model


def notes(model: Model) -> list[str]:
    layout = model.layout
    gears = model.layout.records.gears
    said = [*gears.notes, *_on_time(layout), *_on_effort(layout)]
    for curve, (name, family) in enumerate(zip(gears.curves, model.families, strict=True)):
        if curve not in gears.chosen and suggested_family(name) not in (None, family):
            said.append(
                f"The lengths of {name} fit a {family} curve of selection much better than the "
                f"{suggested_family(name)} one that its name suggests."
            )
    return said


def _on_time(layout: Layout) -> list[str]:
    records, timeline = layout.records, layout.timeline
    first, last = timeline.calendar[[0, -1]]
    said = []
    earliest = min(records.months.min(), records.gears.landings["start"].min()) // 12
    if earliest < first:
        said.append(f"The model starts in {first}, so the earlier data is unused.")
    if unused := len(records.index) - len(layout.index):
        said.append(f"The index has {unused} values outside {first} to {last}, which are unused.")
    if max(records.months.max(), records.last_month) // 12 > last:
        said.append(
            f"The first months of {last + 1} are too few for a status, and are not used yet."
        )
    if missing := _unfinished_months(layout):
        said.append(
            f"The last {missing} months of {last} have no landings. Fishing in them is taken to "
            "go on at its recent level."
        )
    if (sampled := records.months.max() // 12) < last:
        said.append(
            f"The lengths end in {sampled}, so the years after rest on the other data alone."
        )
    return said


def _on_effort(layout: Layout) -> list[str]:
    records = layout.records
    unfinished = _unfinished_months(layout)
    said = []
    without_trips = []
    for name, record in zip(records.gears.names, layout.gear_records, strict=True):
        if (gaps := record.filled_months - unfinished) > 0:
            said.append(f"For {gaps} months with no record, {name} is taken to fish as usual.")
        if record.closed_months:
            months = ", ".join(calendar.month_name[1 + month] for month in record.closed_months)
            said.append(f"No row shows {name} in {months}, so it is taken never to fish then.")
        if not record.has_trips and np.nansum(record.kg):
            without_trips.append(name)
    if without_trips:
        said.append(
            f"There are too few counts of trips for {', '.join(without_trips)}, so its fishing "
            "follows from the landings and lengths alone."
        )
    return said


def _unfinished_months(layout: Layout) -> int:
    return max(int(12 * layout.timeline.calendar[-1] + 11 - layout.records.last_month), 0)
