"""From a posterior to the draws that are projected."""

from __future__ import annotations

from typing import Any

import jax
import numpy as np

from assessment._core.arrays import Floats
from assessment._core.stats.draws import normal_scores
from assessment._core.threads import in_threads
from assessment.integrated.dynamics import cohorts, recruitment
from assessment.integrated.dynamics.cohorts import StockRecruit
from assessment.integrated.inference.posterior import Fit, Posterior, logit
from assessment.integrated.projection.futures import PRECISION, Futures


def futures_of(posterior: Posterior, years: int, draws: int, rng: np.random.Generator) -> Futures:
    """The main fit and each rival give an equal share of the draws."""
    dimensions = posterior.main.point.model.dimensions
    counts = map(len, np.array_split(np.arange(draws), len(posterior.fits)))
    tasks = [
        (fit, scores)
        for fit, count in zip(posterior.fits, counts, strict=True)
        for scores in _scores(fit, count, rng)
    ]
    rows = in_threads(lambda task: _draw(*task), tasks)
    drawn = jax.tree.map(lambda *values: np.array(values, dtype=PRECISION), *rows)
    chance = _year_classes(drawn.pop("last_deviation"), drawn.pop("year_class_sd"), years, rng)
    deviations = chance[:, None] * drawn.pop("season").T
    return Futures(
        gears=dimensions.records.gears.names,
        slice_edges=dimensions.records.classes.slice_edges,
        weight=posterior.main.point.model.likelihood.inputs.grid.weight,
        deviations=deviations.astype(PRECISION),
        **drawn,
    )


def _scores(fit: Fit, count: int, rng: np.random.Generator) -> Floats:
    """Standard normal draws along the fit's axes, spread evenly over the last year's depletion."""
    slopes = fit.figures.slopes["depletion"][-1]
    scores = rng.standard_normal((count, len(slopes)))
    # Each draw has its opposite, so that the draws' medians are the fit's.
    scores = (scores - scores[::-1]) / np.sqrt(2)
    along = slopes / (np.linalg.norm(slopes) or 1)
    return scores + np.outer(normal_scores(count) - scores @ along, along)


def _draw(fit: Fit, scores: Floats) -> dict[str, Any]:
    """One draw, ready for its first step after the data.

    A draw whose F was solved from the catches could easily die out, since a long history is very
    sensitive to its scale. So F is drawn too, and the stock is then scaled to its last catch.
    """
    point, linear = fit.point, fit.figures
    likelihood = point.model.likelihood
    timeline = likelihood.dimensions.timeline

    def drawn(name: str, row: int | slice) -> Floats:
        return np.asarray(linear.centres[name][row] + linear.slopes[name][row] @ scores)

    theta = point.theta + point.covariance_factor @ scores
    figures, state = likelihood.outputs_under(theta, np.exp(drawn("step_f", slice(None))))
    fished = np.flatnonzero(likelihood.dimensions.yearly_kg.any(axis=1))[-1]
    scale = np.exp(drawn("catch_kg", fished)) / figures["catch_kg"][fished]

    life = state.life
    last_year = slice(timeline.steps - timeline.per_year, timeline.steps)
    curves = likelihood.inputs.curves
    is_active = (curves.curve_of_gear @ curves.epoch[timeline.steps - 1]).ravel() > 0
    f_step = state.f_step[last_year]
    season = np.roll(state.season[last_year], -1)
    recruits = (
        state.stock_recruit.recruits(state.numbers) * np.exp(state.last_deviation) * season[-1]
    )
    survival = np.exp(-life.m_step - f_step[-1] @ life.selected)
    r0, steepness, spawning_share = state.stock_recruit
    return {
        "numbers": scale * cohorts.advance(state.numbers, survival, recruits),
        "unfished_numbers": scale
        * cohorts.advance(state.unfished_numbers, np.exp(-life.m_step), recruits),
        "f_step": f_step[:, is_active],
        "selectivity": life.gear_selectivity[is_active],
        "at_length": life.at_length.T.astype(PRECISION),
        "m_step": life.m_step,
        "spawning_weight": life.spawning_weight,
        "stock_recruit": StockRecruit(scale * r0, steepness, spawning_share / scale),
        "season": season,
        "last_deviation": state.last_deviation,
        "year_class_sd": recruitment.YEAR_CLASS_SD
        * point.model.scales.get(recruitment.YEAR_CLASSES, 1),
        "shifts": {
            name: drawn(name, -1) - logit(figures[name][timeline.years - 1])
            for name in ("spr", "depletion")
        },
    }


def _year_classes(last: Floats, sd: Floats, years: int, rng: np.random.Generator) -> Floats:
    """[year, d]: deviations that carry on from the last one, and settle at a mean of 1."""
    correlation = recruitment.YEAR_CLASS_CORRELATION
    mean = -(sd**2) / 2
    logs = [last]
    for chance in rng.standard_normal((years, len(last))):
        logs.append(
            mean + correlation * (logs[-1] - mean) + np.sqrt(1 - correlation**2) * sd * chance
        )
    return np.exp(logs[1:])
