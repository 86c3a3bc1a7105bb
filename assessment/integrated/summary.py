"""From the main fit to its checks, its rivals and the result."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.errors import ConvergenceError, UnsuitableDataError
from assessment.fitting.optimise import Point
from assessment.integrated import notes, tables
from assessment.integrated.dynamics.fishing import CREEP
from assessment.integrated.dynamics.mortality import m_exponent
from assessment.integrated.inference import diagnostics
from assessment.integrated.inference.posterior import Fit, Posterior
from assessment.integrated.inference.residuals import residuals_at
from assessment.integrated.inference.rivals import Rivals
from assessment.integrated.model import Model
from assessment.integrated.observations import start
from assessment.integrated.result import IntegratedFit

_HEADLINES = (
    *("spr", "depletion", "spawning_t", "f", "b_over_b0", "b_over_bmsy", "f_over_fmsy"),
    *("msy_t", "linf", "k", "m", "steepness"),
)
_NO_INDEX = pd.DataFrame(columns=["name", "time", "observed", "fitted", "residual"])


def summarise(point: Point[Model], progress: Callable[[float], None]) -> IntegratedFit:
    converged = diagnostics.check_convergence(point)
    if not converged.passed:
        raise ConvergenceError(converged.finding)
    residuals = residuals_at(point)
    fits = diagnostics.check_goodness_of_fit(point, residuals)
    if not fits.passed:
        raise UnsuitableDataError(f"The integrated model misses the data. {fits.finding}")

    main, rivals = Fit(point), Rivals(point)
    retrospective = tables.retrospective(point)
    progress(0.3)
    diagnoses = (
        diagnostics.check_residuals(rivals, residuals),
        diagnostics.check_retrospective(retrospective, main.figures.sd("spr")[-1]),
        diagnostics.check_conflict(main, rivals),
        diagnostics.check_m_shift(point),
        diagnostics.check_large_fish(rivals),
    )
    progress(0.6)
    joining = dict.fromkeys(name for each in diagnoses for name in each.rivals)
    found = {name: rivals.at_mode(name) for name in joining}
    posterior = Posterior(main, {name: Fit(x) for name, x in found.items() if x})
    table = tables.by_year(posterior)
    if not np.isfinite(table[["spr", "spr_low", "spr_high"]].to_numpy()).all():
        raise ConvergenceError("The integrated fit gave no usable intervals.")
    progress(0.8)

    model = point.model
    theta = model.named(point.theta)
    effects = dict(zip(model.likelihood.fishing.names, theta["fishing_effects"], strict=False))
    others = [name for name in model.dimensions.records.tables if name != "index"]
    checks = [each.check for each in diagnoses]
    cautions = [each.finding for each in checks if each.passed is False]
    return IntegratedFit(
        **_headlines(posterior),
        year=int(table["year"].iloc[-1]),
        m_exponent=float(m_exponent(theta)),
        creep=float(effects[CREEP]) if CREEP in effects else None,
        mohns_rho=diagnostics.mohns_rho(retrospective, "spr"),
        step_months=model.dimensions.timeline.step_months,
        start=start.described(model.dimensions),
        rivals=tuple(posterior.rivals),
        checks=tuple(
            replace(each, question=diagnostics.QUESTIONS[each.name])
            for each in (converged, fits, *checks)
        ),
        table=table,
        gear_f=tables.f_by_gear(posterior),
        selection=tables.selection(point),
        length_fits=residuals["lengths"],
        mean_length_fits=residuals["mean lengths"],
        landings_fits=residuals["landings"],
        landings_residuals=residuals["landings by year"],
        index_fits=residuals.get("index", _NO_INDEX.copy()),
        other_fits={name: residuals[name] for name in others if name in residuals},
        retrospective=retrospective,
        sensitivity=tables.sensitivity(point),
        priors=tables.priors(model),
        warnings=(*cautions, *notes.on_the_figures(posterior), *notes.on_the_data(model)),
        _posterior=posterior,
    )


def _headlines(posterior: Posterior) -> dict[str, Any]:
    return {
        column: None if np.isnan(values[-1]) else float(values[-1])
        for name in _HEADLINES
        for column, values in tables.with_limits(posterior, name).items()
    }
