"""The per-recruit model behind LBSPR: a population of groups that differ in L∞."""

from __future__ import annotations

from typing import Any

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import logistic

# LBSPR's default for how much L∞ varies between fish.
USUAL_LINF_SPREAD = 0.1
_GROUPS = 13
_REACH_IN_SD = 2.0


def longest_linf(linf: float, cv_linf: float) -> float:
    return linf * (1 + _REACH_IN_SD * cv_linf)


class GrowthGroups:
    """Numbers per recruit in classes whose `edges` run from zero to beyond the longest L∞.

    M/K, F/M and selection may be arrays that end in an axis of length 1, for many stocks at once.
    """

    def __init__(self, edges: Floats, linf: float, cv_linf: float, m_over_k: Any) -> None:
        deviates = np.linspace(-_REACH_IN_SD, _REACH_IN_SD, _GROUPS)
        self.midpoints = (edges[:-1] + edges[1:]) / 2
        self._m_over_k = m_over_k
        self._relative_linf = (1 + cv_linf * deviates)[:, None]
        self._recruits = np.exp(-(deviates**2) / 2)[:, None]
        still_to_grow = np.maximum(linf * self._relative_linf - edges, 0)
        outgrown = still_to_grow[:, 1:] > 0
        ratio = still_to_grow[:, :-1] / np.where(outgrown, still_to_grow[:, 1:], 1)
        # K × the time spent in each class: for ever, in the class that holds the group's L∞.
        self._stay = np.where(outgrown, np.log(np.maximum(ratio, 1)), np.inf)

    def numbers(self, f_over_m: Floats | float) -> Floats:
        """Standing numbers by group and class, under each class's F/M."""
        z_over_k = np.atleast_1d(self._m_over_k * (1 + f_over_m))[..., None, :]
        leaving = np.exp(-np.cumsum(z_over_k * self._stay, axis=-1))
        return -np.diff(leaving, axis=-1, prepend=1) * self._recruits / z_over_k

    def catch(self, f_over_m: Any, l50: Any, l95: Any) -> Floats:
        """The relative catch in each class."""
        selection = logistic(self.midpoints, l50, l95)
        return selection * self.numbers(f_over_m * selection).sum(axis=-2)

    def eggs(self, maturity_l50: float, maturity_l95: float, power: float) -> Floats:
        """Relative eggs a fish. Each group matures at the same share of its own L∞."""
        mature = logistic(self.midpoints / self._relative_linf, maturity_l50, maturity_l95)
        return mature * self.midpoints**power

    def spr(self, eggs: Floats, f_over_m: Any, l50: Any, l95: Any) -> Any:
        fished = self.numbers(f_over_m * logistic(self.midpoints, l50, l95))
        return (fished * eggs).sum(axis=(-2, -1)) / (self.numbers(0.0) * eggs).sum(axis=(-2, -1))
