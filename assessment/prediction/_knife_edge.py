"""What Beverton and Holt's and Jones' models share: fishing that starts at one age."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError
from assessment.growth.curve import GrowthCurve
from assessment.prediction._per_recruit import YieldPerRecruit, summarise

# The lifetime integral of numbers × weight / W∞ for one fish alive at an age, under each Z.
Integral: TypeAlias = Callable[[float, Floats], Floats]


def knife_edge_yield(
    integral: Integral,
    curve: GrowthCurve,
    *,
    winf: float,
    m: float,
    tc: float,
    tr: float,
    tm: float | None,
    f: float | None,
    method: str,
) -> YieldPerRecruit:
    winf = check.positive("winf", winf)
    m = check.positive("m", m)
    tc = check.number("tc", tc)
    tr = check.number("tr", tr)
    tm = None if tm is None else check.number("tm", tm)
    for name, age in {"tc": tc, "tm": tc if tm is None else tm}.items():
        if age < max(tr, curve.t0):
            raise InputError(f"`{name}` ({age:g}) can't be below `tr` or t0.")
        if (age - tr) * m > 50:
            raise InputError(f"No fish lives to `{name}` ({age:g}). Give it in years.")

    def biomass_from(age: float, rates: Floats) -> Floats:
        start = max(age, tc)
        alive = np.exp(-m * (start - tr) - rates * (start - tc))
        total = alive * integral(start, rates + m)
        if age < tc:
            natural = np.array([m])
            total = total + np.exp(-m * (age - tr)) * integral(age, natural)
            total = total - np.exp(-m * (tc - tr)) * integral(tc, natural)
        return winf * total

    def model(rates: Floats) -> tuple[Floats, Floats | None]:
        return biomass_from(tc, rates), None if tm is None else biomass_from(tm, rates)

    return summarise(model, m, f, method)
