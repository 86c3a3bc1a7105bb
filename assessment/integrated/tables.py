"""A fit's figures by year, gear and length, and under other assumptions, as tables."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.life_history import LINF_FACTORS, M_FACTORS
from assessment._core.threads import in_threads
from assessment.fitting.optimise import Point
from assessment.integrated.data.life_priors import EXACT, LifePrior
from assessment.integrated.data.records import FEWEST_YEARS
from assessment.integrated.inference import refits
from assessment.integrated.inference.posterior import Posterior, figures_at
from assessment.integrated.model import Model

SUFFIXES = ("", "_low", "_high")
_BY_YEAR = (
    "spr",
    "depletion",
    "spawning_t",
    "recruits",
    "f",
    "b_over_b0",
    "b_over_bmsy",
    "f_over_fmsy",
    "biomass_t",
    "recruits_number",
)
_MOST_PEELS = 3


def with_limits(posterior: Posterior, name: str) -> dict[str, Floats]:
    """The columns `name`, `name_low` and `name_high`. A name that ends in `_t` is in tonnes."""
    if name.endswith("_t"):
        values = _tonnes(
            posterior.main.point.model, posterior.interval(name.removesuffix("t") + "kg")
        )
    else:
        values = posterior.interval(name)
    return {name + suffix: each for suffix, each in zip(SUFFIXES, values, strict=True)}


def by_year(posterior: Posterior) -> pd.DataFrame:
    columns: dict[str, object] = {"year": posterior.main.point.model.dimensions.timeline.calendar}
    for name in _BY_YEAR:
        columns |= with_limits(posterior, name)
    return pd.DataFrame(columns)


def f_by_gear(posterior: Posterior) -> pd.DataFrame:
    dimensions = posterior.main.point.model.dimensions
    interval = dict(zip(SUFFIXES, posterior.interval("gear_f"), strict=True))
    tables = [
        pd.DataFrame(
            {"year": dimensions.timeline.calendar, "gear": name}
            | {f"f{suffix}": values[:, gear] for suffix, values in interval.items()}
        )
        for gear, name in enumerate(dimensions.records.gears.names)
    ]
    return pd.concat(tables, ignore_index=True)


def selection(point: Point[Model]) -> pd.DataFrame:
    likelihood = point.model.likelihood
    records, form = likelihood.dimensions.records, likelihood.form
    kept = likelihood.outputs(point.theta).state.life.selectivity
    lengths = records.classes.slice_lengths
    shown = lengths <= records.classes.edges[-1]
    first_year = likelihood.dimensions.timeline.first_year
    tables = [
        pd.DataFrame(
            {
                "gear": name,
                "family": form.families[curve],
                "length_cm": lengths[shown],
                "kept": kept[curve, epoch, shown] / np.max(kept[curve, epoch]),
                "from_year": year,
            }
        )
        for curve, name in enumerate(records.gears.curves)
        for epoch, year in enumerate((first_year, *form.changes.get(curve, ())))
    ]
    return pd.concat(tables, ignore_index=True)


def priors(model: Model) -> pd.DataFrame:
    return pd.DataFrame(model.life_priors).drop(columns="powers")


def retrospective(point: Point[Model]) -> pd.DataFrame:
    """The figures by `year`, as they would have been found with data up to each `last_year`."""
    timeline = point.model.dimensions.timeline
    peels = np.clip(timeline.years - FEWEST_YEARS, 0, _MOST_PEELS)

    def table(years: int) -> pd.DataFrame:
        peeled = point if years == timeline.years else refits.up_to(point, years)
        figures = figures_at(point.model, peeled.theta)
        columns = {
            "year": timeline.calendar,
            "spr": figures["spr"],
            "depletion": figures["depletion"],
        }
        columns["spawning_t"] = _tonnes(point.model, figures["spawning_kg"])
        return pd.DataFrame(columns).head(years).assign(last_year=timeline.calendar[years - 1])

    tables = in_threads(table, range(timeline.years, timeline.years - peels - 1, -1))
    return pd.concat(tables, ignore_index=True)


def sensitivity(point: Point[Model]) -> pd.DataFrame:
    """The main fit's last year with M, then L∞, held at multiples of its estimate.

    The column `cost` is the rise in the negative log posterior.
    """
    theta = point.model.named(point.theta)
    powers = {"m": (0, 0, 1), "linf": (1, 0, 0)}

    def row(trial: tuple[str, float]) -> tuple[object, ...]:
        name, factor = trial
        value = factor * float(np.exp(theta[f"log_{name}"]))
        prior = LifePrior(name=name, powers=powers[name], centre=value, log_sd=EXACT, origin="")
        found = point if factor == 1 else refits.holding(point, prior)
        last = {x: each[-1] for x, each in figures_at(point.model, found.theta).items()}
        rise = point.model.objective(found.theta)[0] - point.objective
        return name, factor, value, last["f"], last["spr"], last["depletion"], rise

    trials = [("m", x) for x in M_FACTORS] + [("linf", x) for x in LINF_FACTORS]
    columns = ["held", "factor", "value", "f", "spr", "depletion", "cost"]
    return pd.DataFrame(in_threads(row, trials), columns=columns)


def _tonnes(model: Model, kg: Floats) -> Floats:
    return kg / 1000 if model.dimensions.records.has_tonnes else np.full_like(kg, np.nan)
