"""Natural mortality from life history, by published regressions across stocks."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.stats.regression import t_critical
from assessment.growth.curve import Growth, GrowthCurve, as_curve
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class NaturalMortality(Result):
    """M per year. The interval is the spread between stocks, where the source gives one."""

    title: ClassVar[str] = "Natural mortality"

    m: float
    m_low: float | None = None
    m_high: float | None = None
    formula: str

    def __float__(self) -> float:
        return self.m

    def _draw(self, axes: Axes) -> None:
        years = np.linspace(0, 4 / self.m, 200)
        axes.plot(years, np.exp(-self.m * years), label=f"M = {self.m:.3g}: {self.formula}")
        if self.m_low is not None and self.m_high is not None:
            band = np.exp(-self.m_high * years), np.exp(-self.m_low * years)
            axes.fill_between(years, *band, alpha=0.2, label="95 % interval")
        axes.set(xlabel="Years", ylabel="Share surviving without fishing")
        axes.legend()


@dataclass(frozen=True, kw_only=True, eq=False)
class MortalityAtSize(Result):
    """M per year at each weight, and the power law M = m_at_one_gram × weight ^ exponent."""

    title: ClassVar[str] = "Natural mortality by weight (Lorenzen)"

    m: tuple[float, ...]
    m_at_one_gram: float
    exponent: float

    def _draw(self, axes: Axes) -> None:
        table = self.table.sort_values("weight_g")
        axes.plot(table.weight_g, table.m, "o-")
        axes.set(xlabel="Weight (g)", ylabel="M (per year)", xscale="log", ylim=(0, None))


def pauly(growth: Growth, *, temperature: float) -> NaturalMortality:
    """M per year from ln M = −0.0152 − 0.279 ln L∞ + 0.6543 ln K + 0.463 ln T.

    Fitted to 175 fish stocks, with L∞ as total length in cm; it does not hold for molluscs or
    crustaceans. Reference: Pauly 1980.

    Args:
        growth: The growth curve, or a result that has one. L∞ must be in cm.
        temperature: The yearly mean temperature of the water in °C.
    """
    curve = as_curve(growth)
    temperature = check.between("temperature", check.positive("temperature", temperature), 0, 40)
    m = math.exp(-0.0152) * curve.linf**-0.279 * curve.k**0.6543 * temperature**0.463
    warnings = _unit_warnings(curve)
    if not 5 <= temperature <= 32:
        warnings += (
            f"{temperature:g} °C is outside the waters that the formula was fitted to. "
            "Compare with another formula.",
        )
    return _result(m, "Pauly 1980", None, warnings, **_inputs(curve), temperature=temperature)


def then_growth(growth: Growth) -> NaturalMortality:
    """M per year as 4.118 K^0.73 L∞^−0.33, for fish whose greatest age is unknown.

    Reference: Then, Hoenig, Hall and Hewitt 2015.

    Args:
        growth: The growth curve, or a result that has one. L∞ must be in cm.
    """
    curve = as_curve(growth)
    m = 4.118 * curve.k**0.73 * curve.linf**-0.33
    return _result(
        m, "Then et al. 2015, from growth", None, _unit_warnings(curve), **_inputs(curve)
    )


def then_age(*, max_age: float) -> NaturalMortality:
    """M per year as 4.899 tmax^−0.916. Fishing shortens lives, which makes this too high.

    Reference: Then, Hoenig, Hall and Hewitt 2015.

    Args:
        max_age: The greatest age observed, in years.
    """
    max_age = check.positive("max_age", max_age)
    return _result(4.899 * max_age**-0.916, "Then et al. 2015, from age", None, (), max_age=max_age)


def hamel_cope(*, max_age: float) -> NaturalMortality:
    """M per year as 5.40 / tmax: the median of a log-normal prior with a log SD of 0.31.

    Assumes that the oldest fish of a lightly fished stock was seen. Reference: Hamel and Cope 2022.

    Args:
        max_age: The greatest age observed, in years.
    """
    max_age = check.positive("max_age", max_age)
    return _result(5.4 / max_age, "Hamel and Cope 2022", 0.31, (), max_age=max_age)


def lorenzen(weight_g: ArrayLike) -> MortalityAtSize:
    """M per year at each body weight, as 3.00 W^−0.288, for fish in natural waters.

    Assumes that size alone sets the risk. Pass weights at age to get M by age for a VPA.
    Reference: Lorenzen 1996.

    Args:
        weight_g: Wet body weights in g.
    """
    weights = check.positive_numbers("weight_g", weight_g)
    scale, exponent = 3.0, -0.288
    m = scale * weights**exponent
    table = pd.DataFrame({"weight_g": weights, "m": m})
    return MortalityAtSize(m=tuple(m.tolist()), m_at_one_gram=scale, exponent=exponent, table=table)


def _inputs(curve: GrowthCurve) -> dict[str, Any]:
    return {"linf": curve.linf, "k": curve.k}


def _unit_warnings(curve: GrowthCurve) -> tuple[str, ...]:
    # The fastest tunas and billfishes reach a φ′ of about 4.5; mm for cm adds 2.
    if curve.phi_prime < 4.3 and curve.linf < 450:
        return ()
    return (
        f"Almost no fish grows as fast or as large as L∞ {curve.linf:g} cm with K {curve.k:g}. "
        "This formula needs L∞ in cm: check that it is not in mm.",
    )


def _result(
    m: float, formula: str, log_sd: float | None, warnings: tuple[str, ...], **inputs: float
) -> NaturalMortality:
    factor = None if log_sd is None else math.exp(t_critical(math.inf) * log_sd)
    return NaturalMortality(
        m=m,
        m_low=None if factor is None else m / factor,
        m_high=None if factor is None else m * factor,
        formula=formula,
        warnings=warnings,
        table=pd.DataFrame([{**inputs, "m": m}]),
    )


def mortality_from_growth(growth: GrowthCurve, temperature: float | None) -> NaturalMortality:
    """M for a stock whose M is not known."""
    return then_growth(growth) if temperature is None else pauly(growth, temperature=temperature)
