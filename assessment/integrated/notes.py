"""What a reader must know: what was filled in, left out or assumed, and which figures are weak."""

from __future__ import annotations

import calendar
from collections.abc import Iterator

import numpy as np

from assessment._core.reference_points import HIGHEST_F_OVER_M
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.gears import suggested_family
from assessment.integrated.inference.calibration import MOST_GROWTH_SHIFT, ODD_SPIKE
from assessment.integrated.inference.posterior import Posterior
from assessment.integrated.model import Model
from assessment.integrated.observations import KINDS
from assessment.wording import percent

_VAGUE_K_LOG_SD = 0.3
_FAR_BEYOND_THE_CATCH = 2.5


def on_the_figures(posterior: Posterior) -> Iterator[str]:
    main = posterior.main
    life = main.point.model.dimensions.records.life
    if posterior.rivals:
        yield (
            "The best form of the model is uncertain. So the figures mix the main fit equally "
            f"with one that has {', and one that has '.join(posterior.rivals)}."
        )
    for name, label, unit in (("linf", "L∞", " cm"), ("k", "K", " a year")):
        given, found = getattr(life, name), posterior.interval(name)[0, 0]
        if given and abs(found / given - 1) > MOST_GROWTH_SHIFT:
            yield (
                f"The data moved {label} by {percent(found / given - 1, sign='+')}, from the given "
                f"{given:.3g} to {found:.3g}{unit}. Check that the given growth is that of this "
                "stock, and in the same measure of length."
            )
    if main.figures.sd("k")[0] > _VAGUE_K_LOG_SD:
        yield (
            "The data says little about how fast the fish grow, so K, M and F rest on their "
            "priors. The ratios, such as SPR, depend less on them."
        )
    highest_kg = posterior.interval("catch_kg")[0].max()
    if (times := posterior.interval("msy_kg")[0, 0] / highest_kg) > _FAR_BEYOND_THE_CATCH:
        yield (
            f"MSY is {times:.1f} times the highest yearly catch on record. No such catch was ever "
            "seen, so that figure rests on the model's assumptions."
        )
    if posterior.interval("fmsy_over_m")[0, 0] > 0.99 * HIGHEST_F_OVER_M:
        yield (
            "The long-term yield has no peak, since these gears take few fish before they spawn. "
            f"So MSY is stated at an F of {HIGHEST_F_OVER_M} times M, and is not a safe target."
        )


def on_the_data(model: Model) -> Iterator[str]:
    dimensions, likelihood = model.dimensions, model.likelihood
    gears = dimensions.records.gears
    yield from gears.notes
    yield from _on_time(dimensions)
    yield from _on_fishing(dimensions)
    for kind in KINDS:
        yield from (likelihood.observations.get(kind.name) or kind(dimensions)).notes()
    for curve, (name, family) in enumerate(
        zip(gears.curves, likelihood.form.families, strict=True)
    ):
        if curve not in gears.chosen and suggested_family(name) not in (None, family):
            yield (
                f"The lengths of {name} fit a {family} selectivity curve much better than the "
                f"{suggested_family(name)} one that its name suggests."
            )


def _on_time(dimensions: Dimensions) -> Iterator[str]:
    records = dimensions.records
    first, last = dimensions.timeline.calendar[[0, -1]]
    if min(records.spans.min(), records.gears.landings["start"].min()) // 12 < first:
        yield f"The model starts in {first}, so the earlier data is unused."
    if max(records.spans.max(), records.last_month) // 12 > last:
        yield f"The first months of {last + 1} are too few for a status, and are not used yet."
    if missing := _unfinished_months(dimensions):
        yield (
            f"The last {missing} months of {last} have no landings. Fishing in them is taken to "
            "go on at its recent level."
        )
    if (sampled := records.spans.max() // 12) < last:
        yield f"The lengths end in {sampled}, so the years after rest on the other data alone."


def _on_fishing(dimensions: Dimensions) -> Iterator[str]:
    records = dimensions.records
    first, last = dimensions.timeline.calendar[[0, -1]]
    recorded_months = 12 * dimensions.timeline.years - _unfinished_months(dimensions)
    gears = dict(zip(records.gears.names, dimensions.gears, strict=True))
    for name, gear in gears.items():
        if gaps := np.count_nonzero(gear.is_filled[:recorded_months]):
            span = f"{gaps // 12} years" if gaps > 12 and not gaps % 12 else f"{gaps} months"
            yield f"For {span} with no record, {name} is taken to fish as usual."
        if gear.closed_months:
            months = ", ".join(calendar.month_name[1 + month] for month in gear.closed_months)
            yield f"No row shows {name} in {months}, so it is taken never to fish then."
        if gear.years != (first, last):
            since, until = gear.years
            yield (
                f"The gear {name} has rows only from {since} to {until}, "
                "so it is taken to have fished only then."
            )
    year, times = dimensions.highest_spike
    if times > ODD_SPIKE:
        yield (
            f"The landings of {year} are {times:.0f} times those of the years beside it. Check "
            "that figure, since the result depends strongly on it."
        )
    without_trips = [name for name, gear in gears.items() if not gear.has_trips.any()]
    # Where no file has trips, that is how the stock is known, and no cause for a warning.
    if without_trips and (dimensions.has_trips.any() or records.has_monthly_landings):
        yield (
            f"There are too few counts of trips for {', '.join(without_trips)}, so its fishing "
            "follows from the landings and lengths alone."
        )
    if dimensions.is_smoothed.any():
        until = (
            first
            + np.flatnonzero(dimensions.is_smoothed.any(axis=1))[-1] // dimensions.timeline.per_year
        )
        yield (
            f"Up to {until}, fishing without counts of trips is taken to change smoothly. So the "
            "figures of those years show the trend, and not the single year."
        )
    if not records.has_tonnes:
        counted = [name for name, gear in gears.items() if gear.is_counted]
        note = (
            f"The landings of {', '.join(counted)} are numbers of fish, and the weight at length "
            "is not known. So no figure is given in tonnes."
        )
        if len(counted) < len(gears):
            note += " To compare them with the other gears, fish are taken to be of ordinary shape."
        yield note


def _unfinished_months(dimensions: Dimensions) -> int:
    return max(int(12 * dimensions.timeline.calendar[-1] + 11 - dimensions.records.last_month), 0)
