"""States of a stock under steady fishing, many at once, and the figures that follow from them.

Fish of growth type j survive from length L to L + Δ in the share
((L∞j - L - Δ) / (L∞j - L))^(Z(L) / K), where Z(L) = M + (Z - M) s(L) and s is the selectivity.
SPR follows from that, with eggs in proportion to length cubed.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.growth_groups import GrowthGroups, longest_linf
from assessment._core.lengths.ogive import logistic
from assessment._core.reference_points import HIGHEST_F_OVER_M
from assessment.growth import GrowthCurve
from assessment.prediction import Stock
from assessment.prediction.equilibrium import follow
from assessment.status._life_history import reachable_maturity
from assessment.status.settings import Settings

# Places in a vector of logs. The width is L95 − L50.
RATES = 5
LINF, K, Z, L50, WIDTH = range(RATES)

_SLICES = 120
_RELATIVE_LENGTHS = (np.arange(100) + 0.5) / 100
_TRIAL_F_OVER_M = np.geomspace(0.2, 3 * HIGHEST_F_OVER_M, 80)
_LOWEST_F_OVER_M = -0.7


@dataclass(frozen=True, eq=False)
class Fisheries:
    """A row of `logs` and an M for each state."""

    logs: Floats
    m: Floats
    individual_linf_cv: float

    @property
    def z(self) -> Floats:
        return np.exp(self.logs[:, Z])

    @property
    def f(self) -> Floats:
        return np.maximum(self.z - self.m, 0)

    def spr(self, maturity: tuple[float, float], *, beyond_one: bool = False) -> Floats:
        """Eggs per recruit, which go with length cubed, as a share of those with no fishing.

        `beyond_one` lets a Z below M count as less than no fishing, so that years can be averaged.
        """
        linf, k, z, l50, width = np.exp(self.logs).T[:, :, None]
        m = self.m[:, None]
        edges = np.linspace(0, longest_linf(1, self.individual_linf_cv), _SLICES + 1)
        groups = GrowthGroups(edges, 1, self.individual_linf_cv, m / k)
        eggs = logistic(groups.midpoints * linf, *maturity) * groups.midpoints**3
        f_over_m = np.maximum(z / m - 1, _LOWEST_F_OVER_M if beyond_one else 0)
        return np.asarray(groups.spr(eggs[:, None], f_over_m, l50 / linf, (l50 + width) / linf))

    def figures(self) -> dict[str, Floats]:
        linf, k, z, l50, width = np.exp(self.logs).T
        return {
            "linf": linf,
            "k": k,
            "z": z,
            "m": self.m,
            "f": self.f,
            "phi_prime": np.array(
                [GrowthCurve(*each).phi_prime for each in zip(linf, k, strict=True)]
            ),
            "l50": l50,
            "l95": l50 + width,
            "m_over_k": self.m / k,
            "f_over_m": self.f / self.m,
            "exploitation": self.f / z,
        }

    def stock(self, settings: Settings) -> Stock:
        """The first state, for Thompson and Bell's model."""
        linf, k, _, l50, width = np.exp(self.logs[0])
        return Stock.by_length(
            GrowthCurve(linf, k),
            m=self.m[0],
            f=self.f[0],
            selection=(l50, l50 + width),
            a=settings.weight_a or 1.0,
            b=settings.weight_b or 3.0,
            maturity=reachable_maturity(settings, linf),
        )

    def against_msy(self, settings: Settings) -> dict[str, Floats]:
        """Thompson and Bell's ratios on a coarse grid. Fmsy may be the grid's end."""
        ratios = []
        for (linf, k, _, l50, width), m, f in zip(np.exp(self.logs), self.m, self.f, strict=True):
            f_at_m = m * logistic(_RELATIVE_LENGTHS * linf, l50, l50 + width)
            stock = Stock.by_length(GrowthCurve(linf, k), m=m, f=f_at_m, b=settings.weight_b or 3.0)
            totals = follow(stock, np.append(_TRIAL_F_OVER_M, f / m)).totals()
            best = np.argmax(totals["yield"][:-1])
            ratios.append(
                (f / m / _TRIAL_F_OVER_M[best], totals["biomass"][-1] / totals["biomass"][best])
            )
        return dict(zip(("f_over_fmsy", "b_over_bmsy"), np.array(ratios).T, strict=True))
