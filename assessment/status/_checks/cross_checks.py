"""The single methods' answers, set beside the leading route's."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from assessment.cohort import LengthVpa
from assessment.growth import ElefanFit
from assessment.indicators import Lbspr
from assessment.likelihood import LikelihoodFit
from assessment.mortality import CatchCurve
from assessment.status._method_results import MethodResults
from assessment.status.outcome import Estimate


def other_z(parts: MethodResults, m: float) -> dict[str, float]:
    """Z by each steady-state method that ran."""
    line = parts.get("catch_curve", CatchCurve)
    steady = parts.get("lbspr", Lbspr)
    found = {"the catch curve": line and line.z, "LBSPR": steady and m * (1 + steady.f_over_m)}
    return {name: z for name, z in found.items() if z}


def comparison(parts: MethodResults, leader: str, found: Mapping[str, Estimate]) -> pd.DataFrame:
    """What each method found. The steady-state ones use the headline growth and M."""
    numbers = ["linf", "k", "z", "f", "spr"]
    headline = {name: found.get(name, Estimate()).value for name in numbers}
    m = found["m"].value or np.nan
    rows: dict[str, Mapping[str, float | None]] = {leader: headline}
    for result in parts.results.values():
        if isinstance(result, LikelihoodFit):
            row = {"linf": result.linf, "k": result.k, "z": result.z, "f": result.f}
            rows.setdefault("Likelihood fit", row)
        elif isinstance(result, ElefanFit):
            rows.setdefault("ELEFAN", {"linf": result.linf, "k": result.k})
        elif isinstance(result, CatchCurve):
            rows.setdefault("Catch curve", {"z": result.z, "f": result.f})
        elif isinstance(result, Lbspr):
            f = m * result.f_over_m
            rows.setdefault("LBSPR", {"z": m + f, "f": f, "spr": result.spr})
        elif isinstance(result, LengthVpa) and (mean_f := _fully_selected_f(result, found["l95"])):
            rows.setdefault("Length VPA", {"z": m + mean_f, "f": mean_f})
    table = pd.DataFrame([{"method": name, **row} for name, row in rows.items()])
    return table.reindex(columns=["method", *numbers]).astype(dict.fromkeys(numbers, float))


def _fully_selected_f(vpa: LengthVpa, l95: Estimate) -> float | None:
    """The catch-weighted F of the classes above L95, but for the last, whose F was assumed."""
    classes = vpa.table.iloc[:-1]
    classes = classes[classes["length"] >= l95.value]
    return (
        float(np.average(classes["f"], weights=classes["catch"]))
        if classes["catch"].any()
        else None
    )
