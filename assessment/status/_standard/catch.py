"""The catch at length that the standard analyses work on: a recent year's, and every month's."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import ALL_GEARS, landings_series
from assessment._core.arrays import Floats
from assessment._core.lengths.to_landings import usual_weight_a
from assessment._core.spelling import name_key
from assessment.lengths import LengthFrequency
from assessment.likelihood import LikelihoodFit
from assessment.status._case import Case
from assessment.status._catch_samples import FEWEST_FISH
from assessment.status._equilibrium.catch import weighted_by_abundance
from assessment.status._standard.results import GRAMS, RELATIVE, TONNES

# Counted from January of the year 0.
Months = NDArray[np.int64]

_RECENT_YEARS = 3
_GRAMS_IN_A_TONNE = 1e6
# Cohorts are followed across a gap in the samples of up to this many years.
_LONGEST_GAP = 2


@dataclass(frozen=True, kw_only=True, eq=False)
class Catch:
    """Numbers caught by length.

    Attributes:
        recent: The mean yearly catch from `first_year` to `last_year`.
        by_gear: Its parts. All gears are one unless their shares of the landings are known.
        monthly: Every month since the last long gap in the samples, if the samples are raised.
        weight_a: The a of weight = a × length^b, for weights in `unit`.
        notes: What was assumed on the way.
    """

    recent: LengthFrequency
    by_gear: dict[str, LengthFrequency]
    monthly: LengthFrequency | None = None
    first_year: int | None
    last_year: int | None
    weight_a: float
    unit: str
    notes: list[str] = field(default_factory=list)


def catch_of(case: Case, fit: LikelihoodFit | None) -> Catch:
    """`fit` gives each month its share of the catch, where the samples are not raised."""
    notes = []
    series = (
        None if case.landings is None or case.landings.empty else landings_series(case.landings)
    )
    is_weighed = series is not None and not series["number"][series["kg"].isna()].gt(0).any()
    a = case.settings.weight_a
    if a is None and is_weighed:
        usual = usual_weight_a(case.samples, case.settings.weight_b or 3.0)
        with_weights = replace(case, settings=replace(case.settings, weight_a=usual), catch=None)
        if _is_raised_to_landings(with_weights):
            case, a = with_weights, usual
            notes.append(
                "No length-weight relation was given, so the numbers are those of a fish of usual "
                "shape. F and the tonnes do not depend on that."
            )
    if case.samples is not case.both_sexes:
        notes.append("Only the females are used, so the numbers and weights are theirs alone.")

    if _is_raised_to_landings(case):
        unit, a = (RELATIVE, 1.0) if a is None else (TONNES, a / _GRAMS_IN_A_TONNE)
    else:
        series = None
        unit, a = (GRAMS, a) if a and case.counts_are_landings else (RELATIVE, a or 1.0)
    plain = replace(_as_sampled(case, fit), weight_a=a, unit=unit, notes=notes)
    samples = case.raised
    if not case.counts_are_landings:
        notes.append("The samples are not raised to the landings, so only F and the shares hold.")
    elif samples.dates is not None or samples.sample_years is not None:
        return _month_by_month(plain, case, series)
    return plain


def _is_raised_to_landings(case: Case) -> bool:
    catch = case.as_catch.catch
    return bool(catch and catch.is_absolute)


def _as_sampled(case: Case, fit: LikelihoodFit | None) -> Catch:
    years = case.as_catch.years
    last = years[-1].year
    recent = [each for each in years if last is None or last - (each.year or 0) < _RECENT_YEARS]
    samples = case.raised
    if samples.dates is not None:
        assert recent[0].samples.dates is not None
        samples = samples.select(samples.dates >= recent[0].samples.dates.min())
    elif samples.sample_years is not None:
        samples = samples.select(samples.sample_years >= (recent[0].year or 0))
    catch = weighted_by_abundance(samples, fit)
    return Catch(
        recent=catch,
        by_gear={ALL_GEARS: catch},
        first_year=recent[0].year,
        last_year=last,
        weight_a=1.0,
        unit=RELATIVE,
    )


def _month_by_month(plain: Catch, case: Case, landings: pd.DataFrame | None) -> Catch:
    samples = case.raised
    sampled, columns_by_month = _sampled_months(samples)
    landed = _landed_by_month(landings)
    months = _unbroken_months(sampled, landed)
    # How many times each sample counts in each month.
    weights = columns_by_month @ _borrowing(sampled, months, landed)
    span = _recent_span(samples.fish_measured @ columns_by_month, sampled, months)
    in_a_year = 12 * weights[:, -span:].mean(axis=1)

    def recent(columns: NDArray[np.bool_]) -> LengthFrequency:
        counts = samples.counts @ (in_a_year * columns)
        fish = samples.fish_measured[columns & (in_a_year > 0)].sum(keepdims=True)
        return LengthFrequency(samples.edges, counts, measured=fish, plus_group=samples.plus_group)

    gears = _gears(case)
    by_gear = {gear: recent(gears == gear) for gear in dict.fromkeys(gears)}
    dates = (months - 12 * 1970).astype("datetime64[M]").astype("datetime64[D]")
    fish = samples.fish_measured @ (weights > 0)
    monthly = LengthFrequency(samples.edges, samples.counts @ weights, dates, measured=fish)
    is_borrowed = ~np.isin(months, sampled) & monthly.counts.any(axis=0)
    notes = list(plain.notes)
    if is_borrowed.any():
        notes.append(
            f"There are no samples for {is_borrowed.sum()} of the {len(months)} months. Those "
            "lengths are taken from the sampled months on either side."
        )
    is_in_time = samples.sample_years is not None
    return replace(
        plain,
        recent=recent(np.ones(len(gears), dtype=bool)),
        by_gear={str(gear): each for gear, each in by_gear.items() if each.counts.any()},
        monthly=monthly if is_in_time else None,
        first_year=int(months[-span] // 12) if is_in_time else None,
        last_year=int(months[-1] // 12) if is_in_time else None,
        notes=notes,
    )


def _gears(case: Case) -> NDArray[np.str_]:
    """Each column's gear, under its first spelling."""
    samples, catch = case.raised, case.as_catch.catch
    is_split = case.raising.is_raised or bool(catch and catch.is_by_gear)
    if not is_split or "gear" not in samples.groups:
        return np.full(samples.counts.shape[1], ALL_GEARS)
    spellings: dict[str, str] = {}
    return np.array([spellings.setdefault(name_key(x), x) for x in samples.groups["gear"]])


def _sampled_months(samples: LengthFrequency) -> tuple[Months, Floats]:
    """The months with samples, and each column's share in each. A year's is spread evenly."""
    if samples.dates is not None:
        months = samples.dates.astype("datetime64[M]").astype(np.int64) + 12 * 1970
        sampled = np.unique(months)
        return sampled, (months[:, None] == sampled).astype(float)
    years = np.asarray(samples.sample_years)
    sampled = (12 * np.unique(years)[:, None] + np.arange(12)).ravel()
    return sampled, (years[:, None] == sampled // 12) / 12


def _landed_by_month(landings: pd.DataFrame | None) -> pd.Series:
    """All gears together, on any scale. A month that no year has a row for is a closed season."""
    if landings is None:
        return pd.Series(dtype=float)
    amount = landings["kg" if landings["kg"].count() >= landings["number"].count() else "number"]
    spans = landings["months"].to_numpy()
    months = np.concatenate(
        [start + np.arange(n) for start, n in zip(landings["start"], spans, strict=True)]
    )
    landed = pd.Series(np.repeat(amount.to_numpy() / spans, spans)).groupby(months).sum(min_count=1)
    landed = landed.reindex(range(months.min(), months.max() + 1))
    return landed.where(np.isin(landed.index % 12, months % 12), 0)


def _unbroken_months(sampled: Months, landed: pd.Series) -> Months:
    """Whole calendar years, as far as the landings reach beyond the samples."""
    after_gaps = sampled[1:][np.diff(sampled) > 12 * _LONGEST_GAP + 1]
    first = after_gaps.max(initial=sampled[0])
    last = sampled[-1]
    known = landed.dropna().index
    while first % 12 and first - 1 in known:
        first -= 1
    while last % 12 < 11 and last + 1 in known:
        last += 1
    return np.arange(first, last + 1)


def _borrowing(sampled: Months, months: Months, landed: pd.Series) -> Floats:
    """How much of each sampled month's catch makes up each month's.

    A month without samples lies between its neighbours, scaled to its own landings.
    """
    nearness = np.array([np.interp(months, sampled, row) for row in np.eye(len(sampled))])
    lent = np.nan_to_num(landed.reindex(sampled).to_numpy()) @ nearness
    own = landed.reindex(months).to_numpy()
    is_known = (lent > 0) & np.isfinite(own)
    return nearness * np.divide(own, lent, out=np.ones(len(months)), where=is_known)


def _recent_span(fish: Floats, sampled: Months, months: Months) -> int:
    """In months: three whole years, or more where those hold too few fish."""
    longest = len(months) // 12 * 12 or len(months)
    span = min(12 * _RECENT_YEARS, longest)
    while span < longest and fish[sampled >= months[-span]].sum() < FEWEST_FISH:
        span += 12
    return span
