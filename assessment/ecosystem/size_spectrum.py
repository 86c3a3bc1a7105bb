"""The exponent of a community's size spectrum, by likelihood on bins of weight."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_regression
from assessment._core.stats.counts import MOST_FISH_MEASURED
from assessment._core.stats.regression import estimate, fit_line, t_critical
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_EXPONENTS = (-6.0, 2.0)
_FEWEST_BINS = 3
_MOST_MISSED = 0.15
_MOST_OVER_SEEN = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class SizeSpectrum(Result):
    """The density of fish goes with weight to the power `b`. The table has a row for each year.

    Attributes:
        b: In the last year. The lower it is, the fewer the large fish.
        trend: The change in `b` a year, with three years or more.
    """

    title: ClassVar[str] = "Size spectrum"

    year: int | None
    b: float
    b_low: float | None
    b_high: float | None
    wmin: float
    wmax: float
    trend: float | None = None
    trend_se: float | None = None
    trend_low: float | None = None
    trend_high: float | None = None
    _bins: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        weights, above, fitted = _shares_above(self._bins, self.b)
        label = f"b = {self.b:.3f}" + (f" in {self.year}" if self.year else "")
        draw_regression(axes, weights, above, fitted, None, label)
        axes.set(
            xscale="log", yscale="log", xlabel="Weight", ylabel="Share of fish this heavy or more"
        )


@takes_frame
def size_spectrum(
    wmin: ArrayLike,
    wmax: ArrayLike,
    number: ArrayLike,
    years: ArrayLike | None = None,
    *,
    from_weight: float | None = None,
    fish_measured: float | None = None,
) -> SizeSpectrum:
    """Fit a bounded power law to numbers in bins of weight, which may overlap between species.

    It assumes that every size in the range is caught equally well, so leave out the sizes that the
    gear misses. The interval is from the profile likelihood, and takes fish as drawn one by one.

    Args:
        wmin: Each bin's lowest weight, in any unit.
        wmax: Its highest weight.
        number: The fish in it, or the fish per hour.
        years: Each bin's year. Each year is fitted alone.
        from_weight: Leave out bins that start below this weight.
        fish_measured: The fish behind a year's numbers, if those are raised or are rates.

    Reference: Edwards and others 2020 (MLEbins).
    """
    columns = {
        "wmin": check.non_negative_numbers("wmin", wmin),
        "wmax": check.positive_numbers("wmax", wmax),
        "number": check.non_negative_numbers("number", number),
    }
    given = np.zeros(len(columns["wmin"])) if years is None else check.numbers("years", years)
    check.same_size(**columns, years=given)
    bins = pd.DataFrame(columns).assign(year=given.astype(int))
    if (inverted := bins["wmax"] <= bins["wmin"]).any():
        raise InputError(f"In bin {inverted.argmax() + 1}, `wmax` is not above `wmin`.")
    least = 0 if from_weight is None else check.positive("from_weight", from_weight)
    bins = bins[(bins["number"] > 0) & (bins["wmin"] >= least)]
    if bins.empty or not bins["wmin"].all():
        raise UnsuitableDataError("This needs fish in bins above zero. Check `from_weight`.")
    measured = None if fish_measured is None else check.positive("fish_measured", fish_measured)
    rows = [{"year": year, **_fit(own, measured)} for year, own in bins.groupby("year")]
    table = pd.DataFrame(rows)
    last = rows[-1]
    trend = {}
    if len(table) >= 3:
        line = fit_line(table["year"], table["b"])
        trend = estimate("trend", line.slope, line.slope_se, line.df)
    last_bins = bins[bins["year"] == last["year"]]
    warnings = list(_misfit_warnings(last_bins, last["b"]))
    if table["b_low"].isna().any():
        warnings.append(
            "The numbers are raised or are rates, so b has no interval. Give `fish_measured`."
        )
    return SizeSpectrum(
        year=None if years is None else int(last["year"]),
        **{name: last[name] for name in ("b", "b_low", "b_high", "wmin", "wmax")},
        **trend,
        _bins=last_bins,
        table=table.drop(columns=["year"] * (years is None)),
        warnings=tuple(warnings),
    )


def _shares_above(bins: pd.DataFrame, b: float) -> tuple[Floats, Floats, Floats]:
    """Some weights, and the share of fish as heavy as each: observed, and fitted."""
    lower, upper, number = bins[["wmin", "wmax", "number"]].to_numpy().T
    weights = np.geomspace(lower.min(), upper.max(), 40)[:-1]
    above = np.clip((upper - weights[:, None]) / (upper - lower), 0, 1) @ number / number.sum()
    return weights, above, _mass(weights, upper.max(), b) / _mass(lower.min(), upper.max(), b)


def _misfit_warnings(bins: pd.DataFrame, b: float) -> Iterator[str]:
    weights, above, fitted = _shares_above(bins, b)
    if (above - fitted)[: len(weights) // 2].max() > _MOST_MISSED:
        yield "Small fish are few, as if the gear missed them. Give `from_weight`."
    if (scarce := fitted > _MOST_OVER_SEEN * above).mean() > 0.1:
        yield (
            f"Above a weight of {weights[scarce][0]:.3g}, fish are far fewer than the power law "
            "says. So b describes the smaller ones: look at the plot."
        )


def _mass(lower: Any, upper: Any, b: float) -> Floats:
    """The integral of weight^b between the limits, exact as b passes −1."""
    span = np.log(upper / lower)
    return lower ** (b + 1) * span * scipy.special.exprel((b + 1) * span)


def _fit(bins: pd.DataFrame, fish_measured: float | None) -> dict[str, Any]:
    lower, upper, number = bins[["wmin", "wmax", "number"]].to_numpy().T
    if len(set(lower)) < _FEWEST_BINS:
        raise UnsuitableDataError(f"Each year needs fish in {_FEWEST_BINS} or more bins.")

    def misfit(b: float) -> float:
        """Minus the log-likelihood of one fish."""
        shares = _mass(lower, upper, b) / _mass(lower.min(), upper.max(), b)
        return -np.average(np.log(shares), weights=number)

    best = scipy.optimize.minimize_scalar(misfit, bounds=_EXPONENTS, options={"xatol": 1e-9})
    if min(abs(best.x - end) for end in _EXPONENTS) < 1e-3:
        raise UnsuitableDataError("These numbers follow no power law. Check the columns.")
    are_counts = not (number % 1).any() and number.sum() <= MOST_FISH_MEASURED
    fish = fish_measured or (number.sum() if are_counts else 0)

    def beyond(b: float) -> float:
        return 2 * fish * (misfit(b) - best.fun) - t_critical(np.inf) ** 2

    low, high = (
        scipy.optimize.brentq(beyond, best.x, end) if beyond(end) > 0 else None
        for end in _EXPONENTS
    )
    ends = {"wmin": lower.min(), "wmax": upper.max(), "number": number.sum()}
    return {"b": best.x, "b_low": low, "b_high": high, **ends}
