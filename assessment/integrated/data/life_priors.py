"""The priors on growth and M, and where each comes from."""

from __future__ import annotations

from dataclasses import dataclass
from math import log

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.life_history import FORMULA_M_LOG_SD, K_CV_OVER_LINF_CV, LifeHistory
from assessment.growth import GrowthCurve
from assessment.mortality.natural import mortality_from_growth

_USUAL_M_OVER_K = 1.6
_M_OVER_K_LOG_SD = 0.5
_USUAL_K = 0.6
# As good as exact, for a prior that ties parameters together.
EXACT = 1e-3


@dataclass(frozen=True, kw_only=True)
class LifePrior:
    """A normal prior on a sum of multiples of log L∞, log K and log M.

    Attributes:
        centre: On the ordinary scale.
    """

    name: str
    powers: tuple[float, float, float]
    centre: float
    log_sd: float
    origin: str


def life_priors(life: LifeHistory, longest: float) -> tuple[LifePrior, ...]:
    """`longest` is the length that 1 % of the fish exceed."""

    def prior(
        name: str, powers: tuple[float, float, float], centre: float, sd: float, origin: str
    ) -> LifePrior:
        return LifePrior(
            name=name, powers=powers, centre=centre, log_sd=max(sd, EXACT), origin=origin
        )

    linf = prior("L∞", (1, 0, 0), 1.05 * longest, 0.3, "Weak: about the longest fish")
    if life.linf:
        linf = prior("L∞", (1, 0, 0), life.linf, life.linf_cv, "Given")
    k = prior("K", (0, 1, 0), _USUAL_K, 1.5, "Weak: the range of fished species")
    if life.k:
        k = prior("K", (0, 1, 0), life.k, K_CV_OVER_LINF_CV * life.linf_cv, "Given")
    priors = [linf, k]
    if life.m:
        priors.append(prior("M", (0, 0, 1), life.m, life.m_cv, "Given"))
    if life.m_over_k and not life.m:
        priors.append(prior("M/K", (0, -1, 1), life.m_over_k, life.m_cv, "Given"))
    elif life.m and not life.k:
        usual = "Usual in fish, but it varies widely"
        priors.append(prior("M/K", (0, -1, 1), _USUAL_M_OVER_K, _M_OVER_K_LOG_SD, usual))
    elif not life.m:
        # Each formula is a product of powers of L∞ and K.
        base, longer, faster = (
            mortality_from_growth(GrowthCurve(*growth), life.temperature)
            for growth in ((1, 1), (np.e, 1), (1, np.e))
        )
        powers = (log(base.m / longer.m), log(base.m / faster.m), 1)
        priors.append(prior("M, against growth", powers, base.m, FORMULA_M_LOG_SD, base.formula))
    return tuple(priors)


def centre_of(priors: tuple[LifePrior, ...], k: float | None = None) -> Floats:
    """The L∞, K and M that suit the priors best, at this K if one is named."""
    rows = [np.append(each.powers, log(each.centre)) / each.log_sd for each in priors]
    rows += [np.array([0, 1, 0, log(k)]) / EXACT**2] if k else []
    table = np.array(rows)
    return np.exp(np.linalg.lstsq(table[:, :3], table[:, 3])[0])
