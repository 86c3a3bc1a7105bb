"""Jones' yield per recruit, for any length-weight exponent."""

from __future__ import annotations

import math

import numpy as np
import scipy

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.growth.curve import Growth, as_curve
from assessment.prediction._knife_edge import knife_edge_yield
from assessment.prediction._per_recruit import YieldPerRecruit


def jones_yield(
    growth: Growth,
    *,
    winf: float,
    b: float,
    m: float,
    tc: float,
    tr: float,
    f: float | None = None,
    tm: float | None = None,
) -> YieldPerRecruit:
    """Yield per recruit by the incomplete beta function B.

    Y/R = F/K W∞ exp(−M (tc − tr)) S^(−Z/K) B(S; Z/K, b + 1), with S = exp(−K (tc − t0)). It
    assumes a steady state, knife-edge selection and no oldest age.

    Args:
        growth: The growth curve, with its true t0. Seasons are ignored.
        winf: The asymptotic weight W∞. Yield comes in its unit.
        m: Natural mortality, per year.
        tc: The age at first capture, in years.
        tr: The age at recruitment, in years.
        f: Present fishing mortality, per year.
        tm: The age at maturity, in years. It gives SPR.
        b: The exponent of weight against length.

    Reference: Jones 1957, as given in FAO 1978, lecture 3.
    """
    curve = as_curve(growth).annual
    b = check.between("b", b, 1, 5)

    def integral(age: float, z: Floats) -> Floats:
        p = z / curve.k
        log_s = -curve.k * (age - curve.t0)
        s = math.exp(log_s)
        # S^p underflows under heavy fishing; there the function's series in S is used instead.
        tiny = p * log_s < -500
        usual = np.where(tiny, 1.0, p)
        scaled = scipy.special.betainc(usual, b + 1, s) * scipy.special.beta(usual, b + 1)
        scaled *= np.exp(-usual * log_s)
        n = np.arange(200)
        scaled[tiny] = (scipy.special.binom(b, n) * (-s) ** n / (p[tiny, None] + n)).sum(axis=1)
        return scaled / curve.k

    return knife_edge_yield(
        integral, curve, winf=winf, m=m, tc=tc, tr=tr, tm=tm, f=f, method="jones"
    )
