"""The length-based spawning potential ratio (LBSPR)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import (
    Lengths,
    as_lengths,
    class_table,
    linf_warnings,
    sample_warnings,
)
from assessment._core.lengths.growth_groups import GrowthGroups, longest_linf
from assessment._core.lengths.ogive import logistic
from assessment._core.plotting import draw_classes
from assessment._core.stats.counts import count_covariance, misfit_warnings
from assessment._core.stats.regression import delta_se, estimate
from assessment.errors import ConvergenceError, InputError, UnsuitableDataError
from assessment.fitting.priors import Prior
from assessment.indicators._life_history import checked_maturity_length, given_m_over_k
from assessment.indicators.lbspr_fit import Composition, SteadyCatch, starts
from assessment.lengths import LengthFrequency
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The parameters are F/M, L50/L∞ and (L95 − L50)/L∞.
_LOWEST = np.array([0.0, 0.01, 0.002])
_HIGHEST = np.array([30.0, 1.0, 1.0])
_FEWEST_CLASSES = 5
# The estimate is that of maximum likelihood, so the sample's size does not move it.
_NOMINAL_FISH = 1000
_FLAT_SD = 1000.0
# Keeps the likelihood finite for a class that the model can't reach.
_LEAST_SHARE = 1e-12


@dataclass(frozen=True, kw_only=True, eq=False)
class Lbspr(Result):
    """The spawning potential ratio, F/M, and the gear's `l50` and `l95` in cm.

    The intervals take L∞, M/K and maturity as known, so the real uncertainty is larger.
    """

    title: ClassVar[str] = "Length-based spawning potential ratio"

    spr: float
    spr_se: float | None
    spr_low: float | None
    spr_high: float | None
    f_over_m: float
    f_over_m_se: float | None
    f_over_m_low: float | None
    f_over_m_high: float | None
    l50: float
    l50_se: float | None
    l50_low: float | None
    l50_high: float | None
    l95: float
    l95_se: float | None
    l95_low: float | None
    l95_high: float | None
    on_bound: bool

    def _draw(self, axes: Axes) -> None:
        table = self.table
        draw_classes(axes, table.lower, table.upper, table["count"])
        length = (table.lower + table.upper) / 2
        axes.plot(length, table.fitted, color="C1", label=f"Fitted: SPR = {self.spr:.2f}")
        axes.plot(length, table.unfished, "--", color="C0", label="The same gear, unfished stock")
        axes.legend()


def lbspr(
    lengths: Lengths,
    *,
    linf: float,
    maturity_length: float,
    maturity_length_95: float,
    m_over_k: float | None = None,
    m: float | None = None,
    k: float | None = None,
    cv_linf: float = 0.1,
    fecundity_power: float = 3.0,
) -> Lbspr:
    """Fit F/M and logistic selection to a length composition, and give the SPR that follows.

    Assumes a stock at equilibrium and a gear that keeps every large fish; one that misses them
    makes the SPR too low. The stock is 13 growth-type groups over ±2 SD of L∞, and selection acts
    at each class's mid-point. With wide classes the R package LBSPR gives a higher SPR (by 0.04
    for classes of 5 % of L∞), as it applies fishing one class off; the two agree as classes narrow.
    Reference: Hordyk, Ono, Prince and Walters 2016.

    Args:
        lengths: Catch in numbers by length class in cm. The samples are pooled.
        linf: The mean asymptotic length L∞ in cm.
        maturity_length: The length in cm at which half the fish are mature.
        maturity_length_95: The length in cm at which 95 % are mature.
        m_over_k: Natural mortality divided by K. Give this, or `m` and `k`.
        m: Natural mortality per year.
        k: The growth curvature K, per year.
        cv_linf: The CV of L∞ between fish. The default is the authors'.
        fecundity_power: Eggs go with length to this power.
    """
    data = as_lengths(lengths)
    linf = check.positive("linf", linf)
    m_over_k = given_m_over_k(m_over_k, m, k)
    if m_over_k is None:
        raise InputError("LBSPR needs M/K. Give `m_over_k`, or both `m` and `k`.")
    cv_linf = check.between("cv_linf", cv_linf, 0.01, 0.4)
    maturity_length = checked_maturity_length(maturity_length, linf)
    if check.number("maturity_length_95", maturity_length_95) <= maturity_length:
        raise InputError("`maturity_length_95` must be above `maturity_length`.")
    warnings = linf_warnings(data, linf) + sample_warnings(data)

    edges, to_class = _model_classes(data, longest_linf(linf, cv_linf))
    model = GrowthGroups(edges, linf, cv_linf, m_over_k)
    power = check.non_negative("fecundity_power", fecundity_power)
    eggs = model.eggs(maturity_length, maturity_length_95, power)
    counts = _observed(data, edges, to_class)

    class_of_slice = np.eye(len(counts))[to_class]
    catch = SteadyCatch(model, class_of_slice, _LEAST_SHARE * len(counts))

    def shares(*parameters: float) -> Floats:
        return catch.shares(_logs(np.array(parameters), linf))

    def spr(f_over_m: float, start: float, spread: float) -> float:
        return model.spr(eggs, f_over_m, start * linf, (start + spread) * linf)

    best = _fit(catch, counts, starts(data.edges.clip(0), data.total), linf)
    bound_warnings = _bound_warnings(best)
    # The widening for misfit also undoes counts that were raised to the catch.
    df = int(np.count_nonzero(counts)) - 1 - len(best)
    covariance = count_covariance(lambda x: counts.sum() * shares(*x), best, counts, df)
    if bound_warnings:
        covariance = None
    elif covariance is None:
        warnings.append("These lengths can't tell F/M from selection. Use narrower classes.")
    derived: dict[str, Callable[..., float]] = {
        "spr": spr,
        "f_over_m": lambda f_over_m, start, spread: f_over_m,
        "l50": lambda f_over_m, start, spread: start * linf,
        "l95": lambda f_over_m, start, spread: (start + spread) * linf,
    }
    fields: dict[str, Any] = {}
    for name, function in derived.items():
        se = None if covariance is None else delta_se(function, best, covariance)
        fields |= estimate(name, function(*best), se, floor=0)
    if fields["spr_high"] is not None:
        fields["spr_high"] = min(fields["spr_high"], 1.0)

    def expected(f_over_m: float) -> Floats:
        first = int(np.searchsorted(edges, data.midpoints[0])) - 1
        predicted = shares(f_over_m, *best[1:])[to_class[first] :] * data.total.sum()
        return np.pad(predicted, (0, len(data.total)))[: len(data.total)]

    causes = "Pool whole years, and check `linf`, M/K and that the gear keeps large fish."
    warnings += misfit_warnings(data.total, expected(best[0]), counts.sum(), causes)
    selection = logistic(data.midpoints, fields["l50"], fields["l95"])
    return Lbspr(
        **fields,
        on_bound=bool(bound_warnings),
        warnings=(*warnings, *bound_warnings),
        table=class_table(
            data, fitted=expected(best[0]), unfished=expected(0), selection=selection
        ),
    )


def _model_classes(data: LengthFrequency, longest: float) -> tuple[Floats, Any]:
    """The data's class limits carried on to zero and past `longest`, and each class's bin.

    Classes below the data's first share one empty bin. The last bin is open-ended: it starts at
    a plus group, or at the last class that the model's fish can reach.
    """
    edges = np.maximum(data.edges, 0)
    widths = np.diff(data.edges)
    below = edges[0] - widths[0] * np.arange(math.ceil(edges[0] / widths[0] - 1e-9), 0, -1)
    above = edges[-1] + widths[-1] * np.arange(1, math.ceil(longest / widths[-1]) + 1)
    edges = np.concatenate([np.maximum(below, 0), edges, above])
    edges = edges[: np.searchsorted(edges, longest * (1 - 1e-9)) + 1]
    bins = np.maximum(np.arange(len(edges) - 1) - len(below) + 1, 0)
    if data.plus_group:
        bins = np.minimum(bins, len(data.total))
    return edges, bins


def _observed(data: LengthFrequency, edges: Floats, to_class: Any) -> Floats:
    """The counts in the model's bins, scaled to the number of fish really measured."""
    model_class = np.minimum(np.searchsorted(edges, data.midpoints) - 1, len(to_class) - 1)
    counts = np.bincount(to_class[model_class], data.total, minlength=to_class[-1] + 1)
    if np.count_nonzero(counts) < _FEWEST_CLASSES:
        raise UnsuitableDataError(
            f"LBSPR needs fish in {_FEWEST_CLASSES} or more classes. Use narrower classes."
        )
    return counts * data.fish_measured.sum() / counts.sum()


def _logs(parameters: Floats, linf: float) -> Floats:
    """The logs of Z/M, L50 and L95 − L50, in which the fit works."""
    f_over_m, l50, width = parameters
    return np.log([1 + f_over_m, l50 * linf, width * linf])


def _fit(catch: SteadyCatch, counts: Floats, first_guesses: Floats, linf: float) -> Floats:
    prior = Prior(
        centre=first_guesses.mean(axis=0),
        sd=np.full(len(_LOWEST), _FLAT_SD),
        low=_logs(_LOWEST, linf),
        high=_logs(_HIGHEST, linf),
        origin="Almost flat",
    )
    composition = Composition(catch, counts / counts.sum(), _NOMINAL_FISH, prior)
    best = composition.fit(first_guesses, steps=500, tolerance=1e-7)
    if not best.converged:
        raise ConvergenceError("The LBSPR fit did not converge. Check `linf` and `m_over_k`.")
    z_over_m, l50, width = np.exp(best.theta)
    return np.array([z_over_m - 1, l50 / linf, width / linf])


def _bound_warnings(best: Floats) -> list[str]:
    warnings = []
    low = best < _LOWEST + 1e-3
    high = best > _HIGHEST * 0.999
    if low[0]:
        warnings.append(
            "F/M ended on its bound of zero: there are as many large fish as in an unfished "
            "stock, or more. Unless the stock is unfished, `linf` is too low or M/K too high."
        )
    if high[0]:
        warnings.append(
            f"F/M ended on its bound of {_HIGHEST[0]:g}, so the SPR is not reliable. The gear may "
            "miss large fish, or `linf` may be too high."
        )
    if low[1:].any() or high[1:].any():
        warnings.append(
            "Selection ended on a bound, so the rising side of the lengths does not show an "
            "ogive. Include the smallest fish caught, use narrower classes, and check `linf`."
        )
    return warnings
