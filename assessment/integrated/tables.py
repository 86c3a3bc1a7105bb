"""A fit's figures by year, gear and length, as tables."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment.integrated.inference.posterior import Posterior

SUFFIXES = ("", "_low", "_high")


def by_year(posterior: Posterior) -> pd.DataFrame:
    table = pd.DataFrame({"year": posterior.point.model.layout.timeline.calendar})
    for column, figure, unit in (
        ("spr", "spr", 1),
        ("depletion", "depletion", 1),
        ("spawning_t", "spawning_kg", 1000),
        ("recruits", "recruits", 1),
        ("f", "f", 1),
    ):
        for suffix, values in zip(SUFFIXES, posterior.interval(figure), strict=True):
            table[column + suffix] = values / unit
    return table


def f_by_gear(posterior: Posterior) -> pd.DataFrame:
    layout = posterior.point.model.layout
    interval = dict(zip(SUFFIXES, posterior.interval("gear_f"), strict=True))
    tables = [
        pd.DataFrame(
            {"year": layout.timeline.calendar, "gear": name}
            | {f"f{suffix}": values[:, gear] for suffix, values in interval.items()}
        )
        for gear, name in enumerate(layout.records.gears.names)
    ]
    return pd.concat(tables, ignore_index=True)


def selection(posterior: Posterior) -> pd.DataFrame:
    model = posterior.point.model
    records = model.layout.records
    kept = model.figures(posterior.point.theta)[1].life.selection
    lengths = records.classes.slice_lengths
    shown = lengths <= records.classes.edges[-1]
    tables = [
        pd.DataFrame(
            {
                "gear": name,
                "family": model.families[curve],
                "length_cm": lengths[shown],
                "kept": kept[curve, shown] / np.max(kept[curve]),
            }
        )
        for curve, name in enumerate(records.gears.curves)
    ]
    return pd.concat(tables, ignore_index=True)


def priors(posterior: Posterior) -> pd.DataFrame:
    return pd.DataFrame(posterior.point.model.priors).drop(columns="powers")
