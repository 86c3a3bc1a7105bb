"""Growth, mortality and selection from monthly length samples, by maximum likelihood."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.raising import fish_behind
from assessment._core.life_history import FORMULA_M_LOG_SD
from assessment._core.plotting import draw_classes
from assessment._core.stats.regression import t_critical
from assessment.errors import ConvergenceError, InputError, UnsuitableDataError
from assessment.growth.curve import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.likelihood import parameters as at
from assessment.likelihood.diagnostics import Diagnostics, diagnose
from assessment.likelihood.population import growth_clock
from assessment.likelihood.resampling import resampled_covariance
from assessment.likelihood.samples import MonthlySamples, recent_samples
from assessment.likelihood.search import SHORT_LIVED_K, Candidate, search
from assessment.mortality.natural import mortality_from_growth
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FEWEST_MONTHS = 3
_FEWEST_CLASSES = 5
_FEWEST_FISH = 50
# Below this gain over an unchanging composition, chance alone can look like growth.
LEAST_MOVEMENT = 40.0


@dataclass(frozen=True, kw_only=True, eq=False)
class LikelihoodFit(Result):
    """One model of all the monthly samples. Intervals are None without resamples.

    Attributes:
        z: Total mortality of fully selected fish, per year.
        f: Z − M, or None if Z is below M.
        l50: The length in cm at which the gear takes half the fish; `l95` likewise.
        c: The strength of the seasons in growth; `ts` is the time of year of fastest growth.
        individual_linf_cv: The CV of L∞ between fish. `linf_cv` is another name for it.
        birth_times: The time of year at which each pulse starts from length zero, largest first.
        pulse_shares: Each pulse's share of the recruits.
        year_class_sd: The SD of the log of cohorts' strengths.
        table: By month and class, the `observed` and `fitted` shares of the fish, and Pearson's
            `residual` scaled to an SD of about 1. The last class is open-ended.
    """

    title: ClassVar[str] = "Growth and mortality by likelihood"

    linf: float
    linf_low: float | None
    linf_high: float | None
    k: float
    k_low: float | None
    k_high: float | None
    z: float
    z_low: float | None
    z_high: float | None
    m: float
    f: float | None
    l50: float
    l50_low: float | None
    l50_high: float | None
    l95: float
    c: float
    c_low: float | None
    c_high: float | None
    ts: float
    individual_linf_cv: float
    linf_cv: float
    pulses: int
    birth_times: tuple[float, ...]
    pulse_shares: tuple[float, ...]
    year_class_sd: float
    months: int
    fish_measured: float
    diagnostics: Diagnostics
    # Of the logs of L∞, K, Z, L50 and L95 − L50.
    _covariance: Floats | None = field(repr=False)
    _monthly_catch: Floats = field(repr=False)
    _edges: Floats = field(repr=False)
    _best: Candidate = field(repr=False)

    @property
    def curve(self) -> GrowthCurve:
        """Length at the age since the first of `birth_times`."""
        ts = (self.ts - self.birth_times[0]) % 1 if self.c else 0.0
        return GrowthCurve(self.linf, self.k, c=self.c, ts=ts)

    def _draw(self, axes: Axes) -> None:
        pooled = self.table.groupby("length_cm")[["observed", "fitted"]].mean()
        draw_classes(axes, self._edges[:-1], self._edges[1:], pooled["observed"])
        axes.plot(pooled.index, pooled["fitted"], color="C1", label="Fitted")
        axes.set(xlabel="Length (cm)", ylabel="Mean share of a month's fish")
        axes.legend()


def likelihood_fit(
    lengths: LengthFrequency,
    *,
    m: float | None = None,
    m_over_k: float | None = None,
    temperature: float | None = None,
    linf: float | None = None,
    k: float | None = None,
    seasonal: bool | None = None,
    bootstrap: int = 200,
    seed: int = 1,
    progress: Callable[[float], None] | None = None,
) -> LikelihoodFit:
    """Fit growth, recruitment, selection and Z to the length composition of every month at once.

    Assumes steady mortality, and a gear that keeps every large fish. The data decides between one
    and two recruitment pulses a year. Only the latest 48 months with fish are used. The idea is
    that of MULTIFAN (Fournier, Sibert, Majkowski and Hampton 1990).

    Args:
        lengths: Dated samples in cm, raised or not, best with a column for each boat.
        m: Natural mortality per year. Without it, Pauly's formula if there is a temperature, and
            Then's if not.
        m_over_k: Natural mortality over K, in place of `m`.
        temperature: The yearly mean temperature of the water in °C.
        linf: A known L∞ in cm. Give it with K, and growth is not estimated.
        k: A known K per year.
        seasonal: Whether growth varies with the season. By default the data decides.
        bootstrap: The number of resamples behind the intervals; 0 for none.
        seed: The same seed gives the same intervals.
        progress: Called with the share of the resamples that is done.
    """
    if (linf is None) != (k is None) and not (linf and m_over_k):
        raise InputError("Give both `linf` and `k`, or `linf` with `m_over_k`, or neither.")
    known = {
        name: check.positive(name, x) for name, x in (("linf", linf), ("k", k)) if x is not None
    }
    ratio = None if m_over_k is None else check.positive("m_over_k", m_over_k)
    given_m = None if m is None else check.positive("m", m)
    check.non_negative("bootstrap", bootstrap)
    check.non_negative("seed", seed)
    lengths = recent_samples(lengths)
    samples = _usable(lengths)

    def mortality(linf: float, k: float) -> float:
        if ratio and not given_m:
            return ratio * k
        return given_m or mortality_from_growth(GrowthCurve(linf, k), temperature).m

    m_log_sd = 0 if given_m or m_over_k else FORMULA_M_LOG_SD
    rng = np.random.default_rng(seed)
    covariance = None
    try:
        best, finalists = search(samples, mortality, linf=linf, k=k, seasonal=seasonal)
        if bootstrap:
            covariance = resampled_covariance(
                best, bootstrap, m_log_sd, rng, progress or (lambda share: None)
            )
    except np.linalg.LinAlgError as error:
        raise ConvergenceError(
            "The likelihood fit broke down on these samples. Check their lengths and dates."
        ) from error

    found: dict[str, Any] = _estimates(best, covariance) | known
    m = mortality(found["linf"], found["k"])
    diagnostics = diagnose(best, finalists)
    catch = best.objective.population.catch(best.theta)
    return LikelihoodFit(
        **found,
        **_seasons(best.theta, covariance),
        **_pulses(best),
        m=m,
        f=found["z"] - m if found["z"] >= m else None,
        year_class_sd=best.objective.variances.strength_sd,
        months=len(samples.times),
        fish_measured=float(fish_behind(lengths).sum()),
        diagnostics=diagnostics,
        table=_table(samples, best.objective.shares(catch)),
        warnings=_warnings(diagnostics, found["k"], found["z"], m, growth_given="k" in known),
        _covariance=None if covariance is None else covariance[: at.RATES, : at.RATES],
        _monthly_catch=catch.sum(axis=1),
        _edges=samples.edges,
        _best=best,
    )


def _usable(lengths: LengthFrequency) -> MonthlySamples:
    if not lengths.counts.any():
        raise UnsuitableDataError("The samples hold no fish.")
    if lengths.dates is None or len(lengths.by_month().times) < _FEWEST_MONTHS:
        raise UnsuitableDataError(
            f"The likelihood fit follows cohorts through time, so it needs dated samples from "
            f"{_FEWEST_MONTHS} or more months. Sample every month for a year."
        )
    samples = MonthlySamples.of(lengths)
    if np.count_nonzero(samples.pooled) < _FEWEST_CLASSES or samples.fish.sum() < _FEWEST_FISH:
        raise UnsuitableDataError(
            f"The likelihood fit needs at least {_FEWEST_FISH} fish in {_FEWEST_CLASSES} length "
            "classes. Measure more fish, in narrower classes."
        )
    return samples


def _estimates(best: Candidate, covariance: Floats | None) -> dict[str, Any]:
    values = np.exp(best.theta[: at.INDIVIDUAL_LINF_CV + 1]).tolist()
    found = {"l95": values[at.L50] + values[at.SELECTIVITY_WIDTH]}
    found |= dict.fromkeys(("individual_linf_cv", "linf_cv"), values[at.INDIVIDUAL_LINF_CV])
    for name, place in (("linf", at.LINF), ("k", at.K), ("z", at.Z), ("l50", at.L50)):
        found |= {name: values[place], f"{name}_low": None, f"{name}_high": None}
        if covariance is not None and covariance[place, place]:
            factor = float(np.exp(t_critical(np.inf) * np.sqrt(covariance[place, place])))
            found |= {f"{name}_low": values[place] / factor, f"{name}_high": values[place] * factor}
    return found


def _seasons(theta: Floats, covariance: Floats | None) -> dict[str, Any]:
    terms = theta[at.SEASON]
    size = float(np.hypot(*terms))
    ts = float(np.arctan2(-terms[1], terms[0]) / (2 * np.pi) % 1) if size else 0.0
    found = {"c": min(size, 1.0), "ts": ts, "c_low": None, "c_high": None}
    if size and covariance is not None:
        se = float(np.sqrt(terms @ covariance[at.SEASON, at.SEASON] @ terms)) / size
        reach = t_critical(np.inf) * se
        found |= {"c_low": max(min(size, 1.0) - reach, 0.0), "c_high": min(size + reach, 1.0)}
    return found


def _pulses(best: Candidate) -> dict[str, Any]:
    """The pulses, with their births moved from the clock of growth to the calendar."""
    calendar = np.linspace(-2, 3, 1001)
    clock = np.maximum.accumulate(growth_clock(calendar, best.theta[at.SEASON])[0])
    births = np.interp(best.theta[at.BIRTH], clock, calendar)[: best.pulses] % 1
    sizes = np.exp([0, best.theta[at.SECOND_PULSE]])[: best.pulses]
    order = np.argsort(-sizes)
    return {
        "pulses": best.pulses,
        "birth_times": tuple(births[order].tolist()),
        "pulse_shares": tuple((sizes[order] / sizes.sum()).tolist()),
    }


def _table(samples: MonthlySamples, fitted: Floats) -> pd.DataFrame:
    residuals = (samples.shares - fitted) * np.sqrt(samples.fish[:, None] / fitted)
    counted = samples.fish[:, None] * fitted >= 1
    scale = np.sqrt(np.mean(residuals[counted] ** 2)) if counted.any() else 1.0
    return pd.DataFrame(
        {
            "date": np.repeat(samples.dates, len(samples.midpoints)),
            "length_cm": np.tile(samples.midpoints, len(samples.dates)),
            "observed": samples.shares.ravel(),
            "fitted": fitted.ravel(),
            "residual": residuals.ravel() / max(scale, 1.0),
        }
    )


def _warnings(
    found: Diagnostics, k: float, z: float, m: float, *, growth_given: bool
) -> tuple[str, ...]:
    warnings = []
    if found.movement < LEAST_MOVEMENT and not growth_given:
        warnings.append(
            "No modes move from month to month, so the samples say little about K or Z."
        )
    if not found.converged or found.rival_k is not None:
        warnings.append("The likelihood fit did not converge to one answer.")
    if found.on_bound:
        warnings.append(f"The likelihood fit ended at a limit of: {', '.join(found.on_bound)}.")
    if k > SHORT_LIVED_K and not growth_given:
        warnings.append(
            "These animals grow up within a year, so K is hard to tell from the seasons and from "
            "the spread of spawning. K and Z may be further off than their intervals say."
        )
    if z < m:
        warnings.append(f"Z ({z:.3g}) is below M ({m:.3g}): fishing is light, or M is too high.")
    return tuple(warnings)
