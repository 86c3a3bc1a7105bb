"""Ricker's yield per recruit, from weights at age with no growth curve."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

import numpy as np
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.prediction._ogives import shares
from assessment.prediction._per_recruit import YieldPerRecruit, summarise


def ricker_yield(
    ages: ArrayLike,
    weight: ArrayLike,
    *,
    m: float | ArrayLike,
    tc: float | None = None,
    selection: ArrayLike | None = None,
    f: float | None = None,
    maturity: ArrayLike | None = None,
    mean: Literal["arithmetic", "exponential"] = "arithmetic",
) -> YieldPerRecruit:
    """Sum F times the mean biomass over the intervals between the ages.

    Fish recruit at the first age and leave at the last. A value by age holds from that age to the
    next. It assumes a steady state. The arithmetic mean overstates yield when Z is high in an
    interval, and rises without end; the exponential mean does not.

    Args:
        ages: Ages in years, at any spacing.
        weight: A fish's weight on reaching each age. Yield comes in its unit.
        m: Natural mortality per year: one value, or one for each age.
        tc: The age at first capture, in years. By default the first age.
        selection: The share of F that each age bears, in place of `tc`.
        f: Present fishing mortality of fully selected fish, per year.
        maturity: The share mature at each age. It gives SPR.
        mean: How biomass is averaged between two ages.

    Reference: Ricker 1975, chapter 10.
    """
    age = check.rising("ages", ages, at_least=3)
    weights = check.positive_numbers("weight", weight)
    check.same_size(ages=age, weight=weights)
    check.one_of("mean", mean, ("arithmetic", "exponential"))
    natural = for_each("m", m, len(age), "ages")[:-1]
    steps = np.diff(age)
    if tc is not None and selection is not None:
        raise InputError("Give `tc` or `selection`, not both.")

    def by_interval(name: str, ogive: ArrayLike) -> Floats:
        found = shares(name, ogive, age, np.append(age[1:], age[-1] + 1), age)[:-1]
        if not found.any():
            raise UnsuitableDataError(f"`{name}` leaves out every age but the last. Add ages.")
        return found

    if selection is None:
        fished = by_interval("tc", age[0] if tc is None else tc)
    else:
        fished = by_interval("selection", selection)
    mature = None if maturity is None else by_interval("maturity", maturity)

    def model(rates: Floats, mean: str = mean) -> tuple[Floats, Floats | None]:
        growth = np.diff(np.log(weights)) - (natural + rates[:, None] * fished) * steps
        start = weights[0] * np.exp(np.cumsum(growth, axis=1) - growth)
        ratio = (1 + np.exp(growth)) / 2 if mean == "arithmetic" else scipy.special.exprel(growth)
        biomass = start * ratio * steps
        return biomass @ fished, None if mature is None else biomass @ mature

    result = summarise(model, float(np.average(natural, weights=fished * steps)), f, "ricker")
    rates = result.table["f"].to_numpy()
    too_high = rates[model(rates)[0] > 1.05 * model(rates, "exponential")[0]]
    if not len(too_high) and (result.fmax is not None or mean == "exponential"):
        return result
    where = f"from F = {too_high[0]:.2g}" if len(too_high) else "at high F"
    warning = (
        f"The arithmetic mean overstates yield {where}, which can move or hide Fmax. "
        "Set `mean` to exponential."
    )
    return replace(result, warnings=(*result.warnings, warning))
