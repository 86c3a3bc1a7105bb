"""What is known of a stock's life from outside its samples, and how far that can be trusted."""

from __future__ import annotations

from dataclasses import dataclass

# The SD of log M, or log M/K, about a value borrowed from another study.
BORROWED_M_LOG_SD = 0.3
BORROWED_LINF_CV = 0.05
# The SD of log M about a formula from growth: 95 % of stocks within a factor of 2.7.
FORMULA_M_LOG_SD = 0.5

# The families of selection curve.
LOGISTIC = "logistic"
BELL = "bell"
DOME = "dome"
FAMILIES = (LOGISTIC, BELL, DOME)
MATURITY_95_OVER_50 = 1.15
# The multiples of M and L∞ at which a status is tried again.
M_FACTORS = (0.5, 0.75, 1.0, 1.25, 1.5)
LINF_FACTORS = (0.9, 0.95, 1.0, 1.05, 1.1)
# Studies of one stock differ about this many times as much in K as in L∞.
K_CV_OVER_LINF_CV = 3
# Grams for a cubic centimetre of length: Fulton's condition factor of 1, usual for a fish.
_USUAL_CONDITION = 0.01


@dataclass(frozen=True, kw_only=True)
class LifeHistory:
    """Given values in cm and years; None where unknown. An uncertainty of 0 means exact."""

    linf: float | None = None
    k: float | None = None
    m: float | None = None
    m_over_k: float | None = None
    temperature: float | None = None
    linf_cv: float = BORROWED_LINF_CV
    m_cv: float = BORROWED_M_LOG_SD
    maturity: tuple[float, float]
    weight_a: float | None = None
    weight_b: float = 3.0
    steepness: float | None = None
    start_depletion: float | None = None


def weight_a_of_usual_shape(length: float, b: float) -> float:
    """The a of weight in g = a × (length in cm)^b, if a fish of this length has the usual shape."""
    return float(_USUAL_CONDITION * length ** (3 - b))
