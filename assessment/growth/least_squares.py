"""What the fits of a growth curve to known ages, or to known intervals, share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import ConvergenceError, UnsuitableDataError
from assessment.growth.curve import GrowthCurve
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NO_ASYMPTOTE = (
    "Growth does not slow as the fish get longer, so there is no L∞ to find. Add older fish."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class GrowthFit(Result):
    """A fitted von Bertalanffy curve. Pass it to any method that takes `growth`."""

    title: ClassVar[str] = "Von Bertalanffy growth"

    linf: float
    linf_se: float | None
    linf_low: float | None
    linf_high: float | None
    k: float
    k_se: float | None
    k_low: float | None
    k_high: float | None
    t0: float | None
    phi_prime: float

    @property
    def curve(self) -> GrowthCurve:
        return GrowthCurve(self.linf, self.k, self.t0 or 0.0)

    def _label(self) -> str:
        return f"L∞ = {self.linf:.4g} cm, K = {self.k:.3g} per year"


def ages_and_lengths(age: ArrayLike, length: ArrayLike, fewest_ages: int) -> tuple[Floats, Floats]:
    ages = check.numbers("age", age)
    lengths = check.positive_numbers("length", length)
    check.same_size(age=ages, length=lengths)
    if (distinct := len(np.unique(ages))) < fewest_ages:
        raise UnsuitableDataError(f"This needs {fewest_ages} different ages, and has {distinct}.")
    if np.cov(ages, lengths)[0, 1] <= 1e-12 * lengths.mean():
        raise UnsuitableDataError("Length does not rise with age. Check the two columns.")
    return ages, lengths


def asymptote_warnings(fields: Mapping[str, Any], lengths: Floats) -> list[str]:
    """`fields` hold `linf`, and the lower limits of L∞ and K if they are known."""
    linf = fields["linf"]
    if 0 in (fields.get("linf_low"), fields.get("k_low")):
        return [
            "Growth that never slows fits this data equally well, so L∞ and K mean little. Add "
            "younger and older fish."
        ]
    if linf > 1.5 * lengths.max():
        return [
            f"L∞ ({linf:.4g} cm) is far beyond the longest length ({lengths.max():.4g} cm), so L∞ "
            "and K are poorly known. Add older fish."
        ]
    if (share := np.mean(lengths > linf)) > 0.3:
        return [
            f"{plain_percent(share)} of the lengths exceed L∞ ({linf:.4g} cm). Look at the plot."
        ]
    return []


def best_rate(misfit: Callable[[float], float], span: float) -> float:
    """The rate per year with the least misfit, searched so widely that it needs no first guess."""
    rates = np.geomspace(0.01, 100, 41) / span
    best = int(np.argmin([misfit(rate) for rate in rates]))
    if best == 0:
        raise UnsuitableDataError(NO_ASYMPTOTE)
    if best == len(rates) - 1:
        raise UnsuitableDataError("The fish had all but stopped growing. Add younger fish.")
    bounds = rates[best - 1], rates[best + 1]
    found = scipy.optimize.minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-12})
    return float(found.x)


def least_squares_covariance(jacobian: Floats, residuals: Floats) -> Floats:
    """NaN where no residual is left to judge the fit by."""
    df = len(residuals) - jacobian.shape[1]
    scale = np.linalg.norm(jacobian, axis=0)
    if not scale.all() or np.linalg.cond(jacobian / scale) > 1e7:
        raise ConvergenceError("The data can't tell the growth parameters apart. Add more ages.")
    inverse = np.linalg.inv((jacobian / scale).T @ (jacobian / scale)) / np.outer(scale, scale)
    return np.asarray(inverse * (residuals @ residuals / df if df else np.nan))


def draw_curve(axes: Axes, age: Floats, length_at: Callable[[Floats], Floats], label: str) -> None:
    grid = np.linspace(age.min(), age.max(), 200)
    axes.plot(grid, length_at(grid), color="C1", label=label)
    axes.set(xlabel="Age (years)", ylabel="Length (cm)", ylim=(0, None))
    axes.legend()
