"""The methods side by side, and a sentence on whether they agree."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from assessment.growth import ElefanFit, GrowthCurve
from assessment.indicators import Lbspr
from assessment.likelihood import LikelihoodFit
from assessment.mortality import CatchCurve
from assessment.status._method_results import MethodResults
from assessment.status._standard.basis import Basis
from assessment.status._standard.results import (
    TONNES,
    StandardSlicedVpa,
    StandardThompsonBell,
    StandardVpa,
    StandardYieldPerRecruit,
)
from assessment.status.outcome import Estimate
from assessment.wording import listed

Row = Mapping[str, float | None]

_NUMBERS = ("linf", "k", "phi_prime", "z", "f", "spr", "spawning_t", "msy_t")
_LEADERS = {"integrated": "Integrated model", "likelihood": "Likelihood fit", "lbspr": "LBSPR"}
_LIKE_FOR_LIKE = "Integrated model, on the VPA's lengths and years"
# How far a method may be from the leader and still agree. These are round figures, not tests.
_PHI_PRIME_GAP = 0.2
_Z_RATIO = 1.35
_SPR_GAP = 0.15


def comparison(
    parts: MethodResults, route: str, found: Mapping[str, Estimate], basis: Basis
) -> pd.DataFrame:
    """A row for each method, the leading route's first."""
    headline = {name: found.get(name, Estimate()).value for name in _NUMBERS}
    rows: dict[str, Row] = {
        _LEADERS.get(route, "Catch curve"): headline | _growth(basis.growth),
    }
    for method, row in _rows(parts, basis).items():
        rows.setdefault(method, row)
    table = pd.DataFrame([{"method": method, **row} for method, row in rows.items()])
    return table.reindex(columns=["method", *_NUMBERS]).astype(dict.fromkeys(_NUMBERS, float))


def _rows(parts: MethodResults, basis: Basis) -> dict[str, Row]:
    def mortality(f: float) -> dict[str, float]:
        return {"z": basis.m + f, "f": f}

    rows: dict[str, Row] = {}
    vpa = parts.get("vpa", StandardVpa)
    if vpa and basis.model_f and "model_f" in vpa.table:
        classes = vpa.table[vpa.table["length"].between(vpa.from_length, vpa.to_length)]
        f = np.average(classes["model_f"], weights=classes["mean_numbers"])
        years = basis.model_f.fit.table.set_index("year").loc[vpa.first_year : vpa.last_year]
        rows[_LIKE_FOR_LIKE] = mortality(f) | dict(years[["spr", "spawning_t"]].mean())
    if fit := parts.get("likelihood", LikelihoodFit):
        rows["Likelihood fit"] = _growth(fit.curve) | {"z": fit.z, "f": fit.f}
    if searched := parts.get("elefan", ElefanFit):
        rows["ELEFAN"] = _growth(searched.curve)
    if line := parts.get("catch_curve", CatchCurve):
        rows["Catch curve"] = {"z": line.z, "f": line.f}
    if steady := parts.get("lbspr", Lbspr):
        rows["LBSPR"] = mortality(basis.m * steady.f_over_m) | {"spr": steady.spr}
    if vpa:
        rows["Length VPA"] = mortality(vpa.selected_f)
    is_in_tonnes = basis.catch.unit == TONNES
    if sliced := parts.get("sliced_vpa", StandardSlicedVpa):
        recent = sliced.by_year[sliced.by_year["year"] >= (basis.catch.first_year or 0)].mean()
        spawning_t = recent["spawning_biomass"] if is_in_tonnes else None
        rows["Cohort VPA"] = {**mortality(recent["f"]), "spawning_t": spawning_t}
    if per_recruit := parts.get("yield_per_recruit", StandardYieldPerRecruit):
        rows["Yield per recruit"] = {"spr": per_recruit.spr}
    if predicted := parts.get("thompson_bell", StandardThompsonBell):
        tonnes = {"spawning_t": predicted.spawning_biomass, "msy_t": predicted.msy}
        rows["Thompson and Bell"] = {"spr": predicted.spr, **(tonnes if is_in_tonnes else {})}
    return {name: row for name, row in rows.items() if any(map(pd.notna, row.values()))}


def _growth(curve: GrowthCurve) -> dict[str, float]:
    return {"linf": curve.linf, "k": curve.k, "phi_prime": curve.phi_prime}


def agreement(table: pd.DataFrame) -> str:
    """Whether the other rows of `comparison` confirm the first."""
    figures = table.set_index("method")
    leader = figures.iloc[0].copy()
    others = figures.iloc[1:].drop(index=_LIKE_FOR_LIKE, errors="ignore")
    if _LIKE_FOR_LIKE in figures.index:
        leader[["z", "spr"]] = figures.loc[_LIKE_FOR_LIKE, ["z", "spr"]]
    # In units of the widest gap that still agrees.
    gaps = {
        "growth": (others["phi_prime"] - leader["phi_prime"]) / _PHI_PRIME_GAP,
        "total mortality": np.log(others["z"] / leader["z"]) / np.log(_Z_RATIO),
        "SPR": (others["spr"] - leader["spr"]) / _SPR_GAP,
    }
    gaps = {figure: gap.dropna() for figure, gap in gaps.items() if gap.notna().any()}
    agreed = [figure for figure, gap in gaps.items() if (gap.abs() <= 1).all()]
    disputed = [_dispute(figure, gap) for figure, gap in gaps.items() if figure not in agreed]
    if not gaps:
        return "No other method could be set beside the leading one."
    if not disputed:
        return f"The methods agree on {listed(agreed)}."
    start = f"The methods agree on {listed(agreed)}, but" if agreed else "The methods"
    return f"{start} differ on {' and on '.join(disputed)}."


def _dispute(figure: str, gap: pd.Series) -> str:
    sides = {"higher": gap.index[gap > 1], "lower": gap.index[gap < -1]}
    said = [f"{side} in {listed(list(names))}" for side, names in sides.items() if len(names)]
    return f"{figure} ({'; '.join(said)})"
