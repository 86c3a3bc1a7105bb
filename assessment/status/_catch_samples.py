"""The samples as methods from lengths alone need them: one mixed catch for each year."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from assessment._core.arguments.series import landings_series
from assessment._core.lengths.to_landings import has_landings, raise_to_landings, tells_gears_apart
from assessment.lengths import LengthFrequency
from assessment.status.settings import Settings
from assessment.wording import first_few

# To fit a steady state with given growth.
FEWEST_FISH = 200


@dataclass(frozen=True, eq=False)
class CatchSamples:
    """Lengths that stand for the catch as well as the data allows.

    Attributes:
        notes: What was assumed or left out on the way.
        is_by_gear: Whether each gear counts for its landings, rather than for its fish measured.
        is_absolute: Whether the counts are the numbers landed.
    """

    lengths: LengthFrequency
    notes: tuple[str, ...] = ()
    is_by_gear: bool = False
    is_absolute: bool = False


def catch_samples(
    samples: LengthFrequency, landings: pd.DataFrame | None, settings: Settings
) -> CatchSamples:
    """Without surveys, with pooled samples given years, and raised to any landings."""
    if landings is None or landings.empty or not samples.counts.any():
        return _in_single_years(samples)
    series = landings_series(landings)
    is_landed = has_landings(samples, series)
    fish = samples.fish_measured
    others = first_few(dict.fromkeys(samples.select(~is_landed).groups.get("gear", ())))
    if fish[is_landed].sum() < min(FEWEST_FISH, fish[~is_landed].sum()):
        found = _in_single_years(samples.select(~is_landed))
        note = (
            f"The lengths of {others} match no landings, and few or no others were measured. So "
            "they are used alone, without raising."
        )
        return replace(found, notes=(*found.notes, note) if others else found.notes)
    found = _in_single_years(samples.select(is_landed))
    if others:
        note = f"The lengths of {others} have no landings, so they are left out as a survey's."
        found = replace(found, notes=(*found.notes, note))
    if samples.sample_years is None:
        return _raised_without_years(found, series, settings)
    return _raised(found, series, settings)


def _raised(found: CatchSamples, series: pd.DataFrame, settings: Settings) -> CatchSamples:
    raised = raise_to_landings(found.lengths, series, settings.weight_a, settings.weight_b or 3.0)
    return CatchSamples(
        raised.lengths,
        (*found.notes, *raised.notes),
        tells_gears_apart(found.lengths, series),
        raised.is_absolute,
    )


def _raised_without_years(
    found: CatchSamples, series: pd.DataFrame, settings: Settings
) -> CatchSamples:
    """The gears' shares are then those of the last year of the landings."""
    lengths = found.lengths
    if len(set(lengths.groups.get("gear", ()))) < 2 or not tells_gears_apart(lengths, series):
        return found
    year = int(series.dropna(subset=["kg", "number"], how="all")["start"].max()) // 12
    in_that_year = replace(lengths, years=np.full(lengths.counts.shape[1], year))
    note = f"The samples have no year, so they are raised to the landings of {year}."
    raised = _raised(CatchSamples(in_that_year, (*found.notes, note)), series, settings)
    return replace(raised, lengths=replace(raised.lengths, years=None))


def _in_single_years(samples: LengthFrequency) -> CatchSamples:
    """A pooled sample is shared among its last year and its other years that have samples.

    So it mixes with the other gears' of those years, and invents no series of equal years.
    """
    first, last = samples.sample_years, samples.last_years
    if first is None or last is None or (first == last).all():
        return CatchSamples(samples)
    sampled = np.unique(last)
    column, year = np.nonzero((first[:, None] <= sampled) & (sampled <= last[:, None]))
    shares = 1 / np.bincount(column)[column]
    parts = samples.select(column)
    dated = replace(
        parts,
        counts=parts.counts * shares,
        measured=parts.fish_measured * shares,
        dates=None,
        years=sampled[year],
        last_years=None,
    )
    spans = sorted({f"{a}-{b}" for a, b in zip(first, last, strict=True) if a < b})
    note = (
        f"Lengths that are pooled over years ({first_few(spans)}) show the average of those "
        "years. It is given under the last of them, so a change within them can't be seen."
    )
    return CatchSamples(dated, (note,))
