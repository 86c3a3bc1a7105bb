"""Growth from the way that modes move through a series of length samples."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import Lengths, as_lengths
from assessment._core.plotting import draw_points
from assessment._core.stats.regression import estimate
from assessment.errors import InputError, UnsuitableDataError
from assessment.growth.curve import GrowthCurve
from assessment.growth.least_squares import (
    GrowthFit,
    asymptote_warnings,
    best_rate,
    least_squares_covariance,
)
from assessment.modes.graphical import bhattacharya

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FEWEST_LINKED = 3
_LONGEST_LINK_YEARS = 0.35


@dataclass(frozen=True, kw_only=True, eq=False)
class ModalProgression(GrowthFit):
    """One L∞ and K for all `cohorts`, each with its own date of birth. Modes can't give `t0`."""

    title: ClassVar[str] = "Modal progression"

    cohorts: int

    def _draw(self, axes: Axes) -> None:
        table = self.table
        draw_points(axes, _years(table.date), table.length, table.used)
        for i, (_, modes) in enumerate(table[table.used].groupby("cohort")):
            axes.plot(_years(modes.date), modes.fitted, "C1", label=None if i else self._label())
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.set(xlabel="Year", ylabel="Modal length (cm)", ylim=(0, None))
        axes.legend()


def modal_progression(lengths: Lengths, *, from_length: float | None = None) -> ModalProgression:
    """L∞ in cm and K per year, from modes that are found and linked into cohorts automatically.

    Each month's modes come from Bhattacharya's method. Unusually broad ones are merged age groups,
    and are left out. Two modes up to four months apart are linked when each is the other's nearest
    and the fish have not shrunk; chains of three or more are cohorts. Look at the plot, and correct
    the links with the linked-modes method. Reference: Sparre and Venema 1992.

    Args:
        lengths: Dated samples by length class in cm. Samples of one month are pooled.
        from_length: Leave out modes below this length in cm, because the gear's selection makes
            them too long. Default: the length that a quarter of the fish are below.
    """
    data = as_lengths(lengths).by_month()
    assert data.dates is not None
    found = []
    skipped = []
    for i, date in enumerate(data.dates):
        try:
            found.append(bhattacharya(data.select([i])).table.assign(date=date))
        except UnsuitableDataError:
            skipped.append(str(date)[:7])
    if len(found) < _FEWEST_LINKED:
        raise UnsuitableDataError(
            f"Only {len(found)} months show a mode, and modal progression needs {_FEWEST_LINKED}. "
            "Sample more months, and more fish in each."
        )
    if from_length is None:
        from_length = np.interp(0.25, data.total.cumsum() / data.total.sum(), data.edges[1:]).item()
    modes = pd.concat(found, ignore_index=True)
    is_single = ~(_is_large(modes.sd) & _is_large(modes.sd / modes["mean"]))
    usable = is_single & (modes["mean"] >= check.non_negative("from_length", from_length))
    cohort = _cohorts(modes[usable]).reindex(modes.index)
    fit = linked_modes(modes.date, modes["mean"], cohort, sd=modes.sd)
    warnings = [
        "Selection and merged age groups move modes, so L∞ and K can be wrong by more than "
        "their intervals show. Take this as a first estimate."
    ]
    if skipped:
        warnings.append(f"No mode was found in {', '.join(skipped)}. Measure more fish a month.")
    return replace(fit, warnings=(*fit.warnings, *warnings))


@takes_frame
def linked_modes(
    date: ArrayLike, length: ArrayLike, cohort: ArrayLike, *, sd: ArrayLike | None = None
) -> ModalProgression:
    """L∞ in cm and K per year, by least squares from modes that are already linked into cohorts.

    Assumes one curve without seasons for all cohorts. The standard errors take the links as
    certain. Reference: Sparre and Venema 1992.

    Args:
        date: Each mode's date.
        length: Its mean length in cm.
        cohort: Its cohort's name. A mode with none is left out.
        sd: Its SD in cm. With this, broad modes count for less.
    """
    table = _mode_table(date, length, cohort)
    spread = np.ones(len(table)) if sd is None else check.positive_numbers("sd", sd)
    check.same_size(length=table, sd=spread)
    if sd is not None:
        table.insert(2, "sd", spread)
    modes = table[table.used]
    weight = 1 / spread[table.used]
    member = pd.get_dummies(modes.cohort).to_numpy(dtype=float)
    df = len(modes) - member.shape[1] - 2
    if df < 1:
        raise UnsuitableDataError(
            "Too few modes follow one another to show growth. Sample more often, or link the "
            "modes yourself."
        )
    years = _years(modes.date)
    observed = modes.length.to_numpy()
    elapsed = (years - years.groupby(modes.cohort).transform("min")).to_numpy()

    def solve(k: float) -> tuple[Floats, Floats, Floats]:
        """Given K, length is linear in L∞ and in each cohort's first shortfall from it."""
        design = np.column_stack([np.ones_like(elapsed), -member * np.exp(-k * elapsed)[:, None]])
        design *= weight[:, None]
        solution = np.linalg.lstsq(design, observed * weight)[0]
        return design, solution, observed * weight - design @ solution

    k = best_rate(lambda k: float((solve(k)[2] ** 2).sum()), float(elapsed.max()))
    design, solution, residuals = solve(k)
    linf = float(solution[0])
    if linf <= observed.mean():
        raise UnsuitableDataError("The modes do not grow towards an L∞. Check the links.")
    by_k = -elapsed * (design[:, 1:] @ solution[1:])
    errors = np.sqrt(np.diag(least_squares_covariance(np.column_stack([by_k, design]), residuals)))
    table.loc[table.used, "fitted"] = observed - residuals / weight
    warnings = asymptote_warnings({"linf": linf}, observed)
    if linf > 3 * observed.max():
        raise UnsuitableDataError(
            "The growth of the modes does not slow enough, so L∞ is unknown. Follow them longer."
        )
    if errors[0] > 0.3 * k:
        warnings.append(
            "The modes say little about K. Follow the cohorts for longer, or check the links."
        )
    return ModalProgression(
        **estimate("linf", linf, errors[1], df, floor=0),
        **estimate("k", k, errors[0], df, floor=0),
        t0=None,
        phi_prime=GrowthCurve(linf, k).phi_prime,
        cohorts=member.shape[1],
        table=table.sort_values(["date", "length"], ignore_index=True),
        warnings=tuple(warnings),
    )


def _mode_table(date: Any, length: ArrayLike, cohort: Any) -> pd.DataFrame:
    try:
        dates = np.asarray(date, dtype="datetime64[D]")
    except ValueError as error:
        raise InputError(f"`date` must hold dates such as 2024-01-15: {error}.") from None
    if np.isnat(dates).any():
        raise InputError("Every mode needs a `date`.")
    lengths = check.positive_numbers("length", length)
    names = check.labels("cohort", cohort, lengths)
    check.same_size(date=dates, length=lengths)
    table = pd.DataFrame({"date": dates, "length": lengths, "cohort": names, "fitted": np.nan})
    is_followed = table.groupby("cohort").date.transform("nunique") >= 2
    return table.assign(used=is_followed & (table.cohort != ""))


def _years(dates: pd.Series) -> pd.Series:
    return 1970 + (dates - pd.Timestamp(0)).dt.days / 365.25


def _is_large(values: pd.Series) -> pd.Series:
    return values > 1.3 * values.median()


def _cohorts(modes: pd.DataFrame) -> pd.Series:
    """The number of each mode's cohort, or "" if it joins none."""
    mean = modes["mean"].to_numpy()
    sd = modes.sd.to_numpy()
    years = _years(modes.date).to_numpy()
    chain = np.arange(len(modes))
    rows = [np.flatnonzero(years == year) for year in np.unique(years)]
    for before, after in pairwise(rows):
        if years[after[0]] - years[before[0]] > _LONGEST_LINK_YEARS:
            continue
        growth = mean[after] - mean[before, None]
        narrower = np.minimum(sd[after], sd[before, None])
        distance = np.where(growth > -narrower / 2, np.abs(growth), np.inf)
        for i, j in enumerate(distance.argmin(axis=1)):
            if np.isfinite(distance[i, j]) and distance[:, j].argmin() == i:
                chain[after[j]] = chain[before[i]]
    cohorts = np.flatnonzero(np.bincount(chain) >= _FEWEST_LINKED)
    names = {first: str(number) for number, first in enumerate(cohorts, 1)}
    return pd.Series([names.get(first, "") for first in chain], modes.index, dtype=object)
