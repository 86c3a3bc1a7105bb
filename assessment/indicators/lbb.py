"""LBB: a stock's depletion from its lengths, with no life history."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_classes
from assessment._core.stats.counts import MOST_FISH_MEASURED
from assessment.errors import ConvergenceError, InputError, UnsuitableDataError
from assessment.fitting.availability import require_jax
from assessment.fitting.laplace import Linearised
from assessment.fitting.small_model import from_log
from assessment.lengths import LengthFrequency
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes


# Froese and others' priors and weight for a year's sample. Spreads are SDs of logs.
_M_OVER_K_SD, _LINF_SD, _MOST_FISH = 0.1, 0.01, 1000
_FEWEST_FISH, _FEWEST_CLASSES = 100, 8
_LONGEST_FISH_SD = 0.1  # How well the longest fish tell L∞.
_WIDEST_GAP = 1.2
_MOST_BEYOND_LINF = 0.1
_FIGURES = ("z_over_k", "f_over_m", "depletion", "b_over_bmsy", "lc")


@dataclass(frozen=True, kw_only=True, eq=False)
class Lbb(Result):
    """Lengths are in cm. L∞ and M/K are medians over the years; the rest is the last year's.

    Attributes:
        depletion: B/B0: the fishable biomass per recruit, over what it would be unfished.
        b_over_bmsy: That over the depletion that F = M would leave, with capture from `lc_opt`.
        lc: The length at which half are caught. `lc_opt` would give the most catch for this F.
        other_depletion: B/B0 with `pile_up` the other way.
    """

    title: ClassVar[str] = "LBB"

    year: int | None
    linf: float
    m_over_k: float
    z_over_k: float
    z_over_k_low: float
    z_over_k_high: float
    f_over_m: float
    f_over_m_low: float
    f_over_m_high: float
    depletion: float
    depletion_low: float
    depletion_high: float
    b_over_bmsy: float
    b_over_bmsy_low: float
    b_over_bmsy_high: float
    lc: float
    lc_low: float
    lc_high: float
    lc_opt: float
    lopt: float
    other_depletion: float | None
    _classes: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        lower, upper, seen, fitted = self._classes.to_numpy().T
        draw_classes(axes, lower, upper, seen)
        axes.plot((lower + upper) / 2, fitted, color="C1", label=f"B/B0 = {self.depletion:.2f}")
        axes.axvline(self.lopt, color="C2", ls="--", label="Optimum length")
        axes.set_ylabel(f"Share of the fish {self.year or ''}")
        axes.legend()


def lbb(
    lengths: LengthFrequency,
    *,
    linf: float | None = None,
    m_over_k: float = 1.5,
    pile_up: bool = False,
) -> Lbb:
    """Fit L∞, M/K, F/K and logistic selection to each year's lengths, and work out B/B0.

    The lengths give only Z/K. The prior divides it into F and M, so B/B0 is only as good as the
    assumed M/K. It also assumes a steady state, and a gear that keeps every large fish.

    Args:
        lengths: Numbers by length class in cm. Each year is fitted alone.
        linf: The prior's L∞ in cm. By default it is fitted to all years together.
        m_over_k: The centre of the prior for M/K. Its SD is 10 %.
        pile_up: Allow for fish staying longer in the classes near L∞. The published method does
            not, and so finds a Z/K that is about 1 too low where fishing goes on all year.

    Reference: Froese and others 2018; Hordyk and others 2019 for the pile-up.
    """
    require_jax()
    from assessment.indicators import _lbb_fit

    edges, years, warnings = _by_year(lengths)
    pooled = np.mean([counts / counts.sum() for counts, _ in years.values()], axis=0)
    middles = (edges[:-1] + edges[1:]) / 2
    longest = np.median([middles[counts > 0].max() for counts, _ in years.values()])
    half_peak = middles[np.argmax(pooled >= pooled.max() / 2)]
    limit = longest if linf is None else check.positive("linf", linf)
    if pooled[middles > limit].sum() > _MOST_BEYOND_LINF:
        raise UnsuitableDataError(f"Over a tenth of the fish are longer than L∞ ({limit:.4g} cm).")
    m_prior = check.positive("m_over_k", m_over_k)
    centre = _lbb_fit.Logs(*np.log([limit, m_prior, m_prior, half_peak, 10]))
    sd = _lbb_fit.Logs(_LINF_SD, _M_OVER_K_SD, 1.5, 0.3, 1.0)
    fit_year = partial(_lbb_fit.fit, edges, centre=centre, sd=sd, pile_up=pile_up)
    if linf is None:
        fit_year = partial(fit_year, sd=sd._replace(linf=_LONGEST_FISH_SD))
    if linf is None and len(years) > 1:
        overall = _lbb_fit.Logs(*fit_year(pooled, _MOST_FISH).theta)
        fit_year = partial(fit_year, centre=centre._replace(linf=overall.linf), sd=sd)

    rows: list[dict[str, Any]] = []
    points = {}
    for year, (counts, measured) in years.items():
        try:
            points[year] = fit_year(counts, min(measured, _MOST_FISH))
        except ConvergenceError as failure:
            warnings.append(f"{year or 'The sample'} is left out. {failure}")
            continue
        logs = Linearised.at(points[year], _figures)
        rows.append(
            {"year": year, **{name: np.exp(logs.centres[name]) for name in ("linf", "m_over_k")}}
        )
        for name in _FIGURES:
            rows[-1] |= from_log(name, logs.centres[name], logs.sd(name))
        rows[-1]["depletion_high"] = min(rows[-1]["depletion_high"], 1)
    if not rows:
        raise ConvergenceError(warnings[-1])
    table = pd.DataFrame(rows)
    last = rows[-1]
    counts, measured = years[last["year"]]
    other = None
    with suppress(ConvergenceError):
        theta = fit_year(counts, min(measured, _MOST_FISH), pile_up=not pile_up).theta
        other = math.exp(_figures(theta)["depletion"])
    fitted = _lbb_fit.shares(points[last["year"]].theta, edges, np.bool_(pile_up))
    warnings += _warnings(last, counts / counts.sum(), fitted, other, pile_up=pile_up)
    if linf is None and len(years) == 1:
        warnings += _stray_warnings(middles[counts > 0])
    medians = table[["linf", "m_over_k"]].median().to_dict()
    classes = {"lower": edges[:-1], "upper": edges[1:], "seen": counts / counts.sum()}
    return Lbb(
        **last | medians,
        lc_opt=medians["linf"] * _best_capture(medians["m_over_k"], last["f_over_m"]),
        lopt=medians["linf"] * 3 / (3 + medians["m_over_k"]),
        other_depletion=other,
        _classes=pd.DataFrame(classes).assign(fitted=fitted),
        table=table.dropna(axis=1, how="all"),
        warnings=tuple(warnings),
    )


def _by_year(
    lengths: LengthFrequency,
) -> tuple[Floats, dict[int | None, tuple[Floats, float]], list[str]]:
    """The classes that hold fish, and each year's counts with the fish behind them."""
    if not isinstance(lengths, LengthFrequency) or lengths.plus_group:
        raise InputError(
            "LBB needs a LengthFrequency without a plus group: it rests on the longest."
        )
    filled = np.flatnonzero(lengths.total)
    if len(filled) < _FEWEST_CLASSES:
        raise UnsuitableDataError(f"LBB needs fish in {_FEWEST_CLASSES} or more length classes.")
    used = slice(filled[0], filled[-1] + 1)
    of_column = lengths.sample_years
    found = {}
    sparse = []
    for year in [None] if of_column is None else np.unique(of_column).tolist():
        own = lengths if year is None else lengths.select(of_column == year)
        # Shares, and numbers in thousands, say nothing of how many fish were measured.
        is_unsized = own.measured is None and (own.total % 1).any()
        measured = MOST_FISH_MEASURED if is_unsized else own.fish_measured.sum()
        if measured < _FEWEST_FISH or np.count_nonzero(own.total) < _FEWEST_CLASSES:
            sparse.append(str(year or "the sample"))
        else:
            found[year] = (own.total[used], float(measured))
    lack = f"Under {_FEWEST_FISH} fish or {_FEWEST_CLASSES} classes: {', '.join(sparse)}."
    if not found:
        raise UnsuitableDataError(f"{lack} Measure more fish, or pool the years.")
    warnings = [f"Left out. {lack}"] if sparse else []
    return lengths.edges[used.start : used.stop + 1], found, warnings


def _fishable_biomass(capture: float, m_over_k: float, f_over_k: float) -> float:
    """Per recruit, on any scale, with fishing from `capture` × L∞ on and weight as length cubed."""
    left = max(1 - capture, 1e-6)
    z_over_k = m_over_k + f_over_k
    terms = [(-left) ** n * math.comb(3, n) / (z_over_k + n) for n in range(4)]
    return left**m_over_k * sum(terms)


def _best_capture(m_over_k: float, f_over_m: float) -> float:
    return (2 + 3 * f_over_m) / ((1 + f_over_m) * (3 + m_over_k))


def _figures(theta: Floats) -> dict[str, float]:
    """Their logs."""
    linf, m_over_k, f_over_k, lc, _steepness = np.exp(theta)

    def depletion(capture: float, fishing: float) -> float:
        return _fishable_biomass(capture, m_over_k, fishing) / _fishable_biomass(
            capture, m_over_k, 0
        )

    now = depletion(lc / linf, f_over_k)
    found = {"linf": linf, "m_over_k": m_over_k, "lc": lc, "z_over_k": m_over_k + f_over_k}
    found |= {"f_over_m": f_over_k / m_over_k, "depletion": now}
    found["b_over_bmsy"] = now / depletion(_best_capture(m_over_k, 1), m_over_k)
    return {name: math.log(value) for name, value in found.items()}


def _stray_warnings(lengths: Floats) -> list[str]:
    """In a single year, L∞ follows the longest fish."""
    after_a_gap = np.flatnonzero(lengths[1:] > _WIDEST_GAP * lengths[:-1]) + 1
    after_a_gap = after_a_gap[lengths[after_a_gap] > np.median(lengths)]
    if not len(after_a_gap):
        return []
    first = after_a_gap[0]
    return [
        f"Fish of {lengths[first]:.4g} cm or more stand far beyond the rest, which end at "
        f"{lengths[first - 1]:.4g} cm. They set L∞, and so B/B0: check them, or give `linf`."
    ]


def _warnings(
    last: dict[str, Any], seen: Floats, fitted: Floats, other: float | None, *, pile_up: bool
) -> Iterator[str]:
    yield (
        f"M/K ({last['m_over_k']:.2g}) comes mostly from the prior. B/B0 depends strongly on it "
        "and on L∞. Try other values of `m_over_k` and `linf`."
    )
    if other is not None and not pile_up:
        yield (
            f"With `pile_up`, B/B0 is {other:.2g}, not {last['depletion']:.2g}. That figure is "
            "more accurate where fish are born and caught all year."
        )
    if (misplaced := np.abs(seen - fitted).sum() / 2) > 0.1:
        yield (
            f"The fit puts {plain_percent(misplaced)} of the last year's fish in the wrong class. "
            "Pulses of recruits or a second gear break its assumptions: look at the plot."
        )
