"""ELEFAN: the growth curve that passes through the most peaks of dated length samples."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.growth._elefan_search import (
    Range,
    Scorer,
    lifespan,
    maximise,
    rn,
    search_ranges,
    share_by_chance,
)
from assessment.growth.curve import GrowthCurve
from assessment.growth.elefan_restructure import Restructured, restructure
from assessment.lengths import LengthFrequency
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_PLAIN_EVALUATIONS = 120_000
_SEASONAL_EVALUATIONS = 300_000
_CHANCE_LIMIT = 0.4
_CONVINCING = 0.4
_FEW_COHORTS = 3
_MOST_RETRIES = 4
_NEAR_BOUND = 0.02
_MANY_FISH = 0.05


class _Curve(NamedTuple):
    linf: float
    k: float
    t_anchor: float
    c: float = 0.0
    ts: float = 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class ElefanFit(Result):
    """A growth curve and its ELEFAN score. Lengths tell no ages, so age counts from length zero.

    Attributes:
        t_anchor: The time of year (0 to 1) at which each cohort starts from length zero.
        c: The strength of the seasonal swing in growth, from 0 to 1.
        ts: The time of year at which growth is fastest.
        score: Rn = 10^(ESP/ASP) / 10.
        esp: The explained sum of peaks: the points of the classes that the cohorts cross.
        asp: The available sum of peaks.
        share_by_chance: The part of ESP that this growth earns on average from any start date.
        share_above_linf: The share of the fish in classes wholly above L∞.
        on_bound: Which of "linf" and "k" ended at the edge of the range searched.
        table: The points that the curve explains, and those available, on each date.
    """

    title: ClassVar[str] = "Growth by ELEFAN"

    linf: float
    k: float
    t_anchor: float
    c: float
    ts: float
    phi_prime: float
    score: float
    esp: float
    asp: float
    moving_average: int
    share_by_chance: float
    share_above_linf: float
    on_bound: tuple[str, ...] = ()
    _restructured: Restructured = field(repr=False)

    @property
    def curve(self) -> GrowthCurve:
        """Length at the age since `t_anchor`."""
        return GrowthCurve(linf=self.linf, k=self.k, c=self.c, ts=(self.ts - self.t_anchor) % 1)

    def _draw(self, axes: Axes) -> None:
        from assessment._core.lengths.sample_plots import draw_cohorts

        self._restructured._draw(axes)
        years = float(lifespan(self.k))
        draw_cohorts(axes, self.curve.length_at, self.t_anchor, years, color="C1", lw=1.2)


def elefan(
    lengths: LengthFrequency,
    *,
    seasonal: bool = False,
    moving_average: int = 5,
    linf_range: Range | None = None,
    k_range: Range | None = None,
    evaluations: int | None = None,
    seed: int = 1,
) -> ElefanFit:
    """Search for the von Bertalanffy curve with the best ELEFAN score.

    Assumes one cohort a year, and that every year's fish grow alike. The best score is often not
    the truth: look at `k_scan` and `response_surface` too.

    With a very low K, the cohorts lie so close together that they cross the peaks from any starting
    date. If the best curve is of that kind and no `k_range` is given, faster growth is searched
    too. The result is then the curve that scores most above chance, with a warning.

    Args:
        lengths: Dated samples in classes of one width. Columns that share a date are summed.
        seasonal: Whether to fit a seasonal swing in growth (Somers 1988).
        moving_average: The odd number of classes in the window of `restructure`.
        linf_range: The lowest and highest L∞ in cm; by default 0.5 and 1.5 times the
            largest length.
        k_range: The lowest and highest K per year; by default 0.05 to 10.
        evaluations: About how many curves to try: by default 120,000, or 300,000 if seasonal.
        seed: The same seed gives the same answer.

    Reference: Pauly and David 1981.
    """
    if evaluations is None:
        evaluations = _SEASONAL_EVALUATIONS if seasonal else _PLAIN_EVALUATIONS
    check.positive("evaluations", evaluations)
    check.non_negative("seed", seed)
    restructured = restructure(lengths, moving_average=moving_average)
    linfs, ks = search_ranges(restructured, linf_range, k_range)
    scorer = Scorer(restructured)
    rng = np.random.default_rng(seed)

    def search(k_range: Range, evaluations: int) -> ElefanFit:
        curve = _best_curve(scorer, linfs, k_range, seasonal, evaluations, rng)
        return _with_bounds(_describe(restructured, scorer, curve), linfs, k_range)

    fits = [search(ks, evaluations)]
    while k_range is None and len(fits) <= _MOST_RETRIES and _is_blanket(fits[-1]):
        fits.append(search((2 * fits[-1].k, ks[1]), max(evaluations // 3, 1)))
    best = max([fits[0], *(fit for fit in fits[1:] if "k" not in fit.on_bound)], key=_above_chance)
    if best is fits[0]:
        return best
    set_aside = (
        f"A slower curve (L∞ {fits[0].linf:.1f} cm, K {fits[0].k:.2f}) scored Rn "
        f"{fits[0].score:.3f} but was not used. Its cohorts lie so close together that they cross "
        "the peaks from any starting date."
    )
    return replace(best, warnings=(*best.warnings, set_aside))


def elefan_score(
    lengths: LengthFrequency,
    *,
    linf: float,
    k: float,
    t_anchor: float,
    c: float = 0.0,
    ts: float = 0.0,
    moving_average: int = 5,
) -> ElefanFit:
    """The ELEFAN score of one given curve.

    Args:
        lengths: Dated samples in classes of one width.
        linf: L∞ in cm.
        k: K per year.
        t_anchor: The time of year (0 to 1) at which each cohort starts from length zero.
        c: The strength of the seasonal swing in growth, from 0 to 1.
        ts: The time of year (0 to 1) at which growth is fastest.
        moving_average: The odd number of classes in the window of `restructure`.

    Reference: Pauly and David 1981.
    """
    curve = _Curve(
        check.positive("linf", linf),
        check.positive("k", k),
        check.number("t_anchor", t_anchor) % 1,
        check.between("c", c, 0, 1),
        check.number("ts", ts) % 1,
    )
    restructured = restructure(lengths, moving_average=moving_average)
    return _describe(restructured, Scorer(restructured), curve)


def _best_curve(
    scorer: Scorer,
    linfs: Range,
    ks: Range,
    seasonal: bool,
    evaluations: int,
    rng: np.random.Generator,
) -> _Curve:
    def parameters(points: Floats) -> list[Floats]:
        linf, k, *timing = np.moveaxis(points, -1, 0)
        return [linfs[0] * (linfs[1] / linfs[0]) ** linf, ks[0] * (ks[1] / ks[0]) ** k, *timing]

    cyclic = np.array([False, False, True, False, True][: 5 if seasonal else 3])
    best = maximise(lambda points: scorer(*parameters(points)), cyclic, evaluations, rng)
    return _Curve(*map(float, parameters(best)))


def _describe(restructured: Restructured, scorer: Scorer, curve: _Curve) -> ElefanFit:
    lengths = restructured._lengths
    esp = float(scorer(*curve))
    explained, available = scorer.by_sample(*curve)
    fit = ElefanFit(
        **curve._asdict(),
        table=pd.DataFrame({"date": lengths.dates, "esp": explained, "asp": available}),
        phi_prime=GrowthCurve(linf=curve.linf, k=curve.k).phi_prime,
        score=float(rn(esp, restructured.asp)),
        esp=esp,
        asp=restructured.asp,
        moving_average=restructured.moving_average,
        share_by_chance=share_by_chance(scorer, *curve),
        share_above_linf=float(
            lengths.total[lengths.edges[:-1] >= curve.linf].sum() / lengths.total.sum()
        ),
        _restructured=restructured,
    )
    warnings = []
    if fit.share_above_linf > _MANY_FISH:
        warnings.append(
            f"{plain_percent(fit.share_above_linf)} of the fish are longer than ELEFAN's L∞ of "
            f"{fit.linf:.1f} cm, which is probably too low. Check it against the largest fish."
        )
    if _is_blanket(fit):
        warnings.append(
            "ELEFAN's curve scores almost as well from any starting date. So it may not follow "
            "real cohorts, and K may be too low. Look at the K scan."
        )
    return replace(fit, warnings=tuple(warnings))


def _above_chance(fit: ElefanFit) -> float:
    """The share of the available peaks that the curve owes to its timing."""
    return fit.esp * (1 - fit.share_by_chance) / fit.asp


def _is_blanket(fit: ElefanFit) -> bool:
    """Whether the curve scores by having so many cohorts that they cross peaks from any start."""
    return (
        bool(lifespan(fit.k) > _FEW_COHORTS)
        and fit.share_by_chance > _CHANCE_LIMIT
        and _above_chance(fit) < _CONVINCING
    )


def _with_bounds(fit: ElefanFit, linfs: Range, ks: Range) -> ElefanFit:
    for name, label, (low, high) in (("linf", "L∞", linfs), ("k", "K", ks)):
        value = getattr(fit, name)
        if low < high and not _NEAR_BOUND < math.log(value / low, high / low) < 1 - _NEAR_BOUND:
            warning = (
                f"ELEFAN's {label} of {value:.3g} is at the edge of the range searched ({low:.3g} "
                f"to {high:.3g}), so the samples say little about it. Widen the range, or take it "
                "from another study."
            )
            fit = replace(fit, on_bound=(*fit.on_bound, name), warnings=(*fit.warnings, warning))
    return fit
