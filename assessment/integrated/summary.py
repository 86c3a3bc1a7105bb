"""From the best model to its checks, its intervals and the result."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from assessment._core.stats.draws import Z_95
from assessment.errors import ConvergenceError, UnsuitableDataError
from assessment.fitting.optimise import Point
from assessment.integrated import tables
from assessment.integrated.dynamics.population import m_exponent
from assessment.integrated.inference import checks, refits
from assessment.integrated.inference.posterior import Posterior, logit
from assessment.integrated.notes import notes
from assessment.integrated.observations.residuals import Residuals, by_year
from assessment.integrated.result import IntegratedFit

# No stock grows quite as the model says, and no curvature can show that. These SDs of the logs are
# about the errors left in fisheries simulated in other ways, where SPR's interval needs no more.
_MODEL_ERROR = {"linf": 0.02, "k": 0.04}
# The SD of the logit of SPR that is left in those fisheries when they have no trips.
_DOUBT_WITHOUT_CATCH_RATES = 0.4
_VAGUE_K_LOG_SD = 0.3
_COST_AT_95_PERCENT = Z_95**2 / 2


def summarise(point: Point, progress: Callable[[float], None]) -> IntegratedFit:
    converged = checks.check_convergence(point)
    if not converged.passed:
        raise ConvergenceError(converged.finding)
    residuals = Residuals.at(point)
    fits = checks.check_gross_misfit(point, residuals)
    if not fits.passed:
        raise UnsuitableDataError(f"The integrated model misses the data. {fits.finding}")

    posterior = Posterior.at(point)
    retrospective = refits.retrospective(point)
    progress(0.4)
    found = (
        converged,
        fits,
        checks.check_residuals(residuals),
        checks.check_retrospective(retrospective, posterior.sd("spr")[-1]),
        checks.check_conflict(posterior),
        checks.check_m_shift(point),
        checks.check_large_fish(posterior),
    )
    progress(0.7)
    sensitivity = refits.sensitivity(point)
    doubts = [_doubt_in_the_profile(posterior, sensitivity), *(each._doubt for each in found)]
    layout = point.model.layout
    if layout.index.empty and not any(each.has_trips for each in layout.gear_records):
        doubts.append(_DOUBT_WITHOUT_CATCH_RATES)
    posterior = _widened(posterior, max(doubts))
    table = tables.by_year(posterior)
    model = point.model
    if not np.isfinite(table[["spr", "spr_low", "spr_high"]].to_numpy()).all():
        raise ConvergenceError("The integrated fit gave no usable intervals.")
    named = model.named(point.theta)
    warnings = [each.finding for each in found if each.passed is False]
    if warnings:
        warnings[-1] += " The intervals are wider for it."
    if posterior.sd("k")[0] > _VAGUE_K_LOG_SD:
        warnings.append(
            "The data says little about the pace of growth, so K, M and F rest on their priors. "
            "The ratios, such as SPR, depend less on them."
        )
    return IntegratedFit(
        **_last_values(posterior, table.iloc[-1].to_dict()),
        m_exponent=float(m_exponent(named)),
        creep=float(named.creep) if model.sd[model.places.creep] else None,
        mohns_rho=checks.mohns_rho(retrospective, "spr"),
        step_months=model.layout.timeline.step_months,
        checks=found,
        table=table,
        gear_f=tables.f_by_gear(posterior),
        selection=tables.selection(posterior),
        length_fits=residuals.lengths,
        mean_length_fits=residuals.mean_lengths,
        landings_fits=residuals.landings,
        landings_residuals=by_year(residuals.landings),
        index_fits=residuals.index,
        retrospective=retrospective,
        sensitivity=sensitivity,
        priors=tables.priors(posterior),
        warnings=(*warnings, *notes(model)),
        _posterior=posterior,
    )


def _doubt_in_the_profile(posterior: Posterior, trials: pd.DataFrame) -> float:
    """Where a far M fits almost as well, the curvature at the mode understates the doubt."""
    near = trials[(trials["held"] == "m") & (trials["cost"] < _COST_AT_95_PERCENT)]
    moved = np.abs(logit(near["spr"]) - posterior.centres["spr"][-1]).max()
    return float(np.sqrt(max((moved / Z_95) ** 2 - posterior.sd("spr")[-1] ** 2, 0)))


def _widened(posterior: Posterior, doubt: float) -> Posterior:
    life = posterior.point.model.layout.records.life
    for name, sd in _MODEL_ERROR.items():
        # A value that the user calls exact stays so.
        if life.linf_cv or not getattr(life, name):
            posterior = posterior.widened(name, sd, holding="spr")
    return posterior.widened("spr", doubt)


def _last_values(posterior: Posterior, last_year: dict[str, float]) -> dict[str, Any]:
    values = {name: each for name, each in last_year.items() if not name.startswith("recruits")}
    for name in ("linf", "k", "m"):
        limits = zip(tables.SUFFIXES, posterior.interval(name), strict=True)
        values |= {name + suffix: float(each[0]) for suffix, each in limits}
    return values | {"year": int(values["year"])}
