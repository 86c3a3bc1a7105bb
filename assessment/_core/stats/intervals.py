"""Intervals for a total whose variance is a sum of parts, each from a few units."""

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats


def degrees_of_freedom(variance: Floats, spread: Floats) -> Floats:
    """Satterthwaite's (Σv)² / Σ(v²/(n-1)). Infinite where nothing varies."""
    return np.maximum(
        np.divide(variance**2, spread, out=np.full(len(spread), np.inf), where=spread > 0), 1
    )


def log_interval(value: Floats, se: Floats, freedom: Floats) -> tuple[Floats, Floats]:
    """The 95 % limits value × exp(± t × SE/value)."""
    from scipy.special import stdtrit

    # A species seen once has whole degrees of freedom, so few of them are distinct.
    position, values = pd.factorize(np.nan_to_num(freedom, nan=1, posinf=1e9))
    cv = np.divide(se, value, out=np.zeros(len(se)), where=value > 0)
    factor = np.exp(stdtrit(values, 0.975)[position] * cv)
    factor[np.isnan(se)] = np.nan
    return value / factor, value * factor
