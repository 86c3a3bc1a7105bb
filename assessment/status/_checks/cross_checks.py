"""The single methods' Z, which must confirm that of a route from lengths alone."""

from __future__ import annotations

from assessment.indicators import Lbspr
from assessment.mortality import CatchCurve
from assessment.status._method_results import MethodResults


def other_z(parts: MethodResults, m: float) -> dict[str, float]:
    """Z by each steady-state method that ran."""
    line = parts.get("catch_curve", CatchCurve)
    steady = parts.get("lbspr", Lbspr)
    found = {"the catch curve": line and line.z, "LBSPR": steady and m * (1 + steady.f_over_m)}
    return {name: z for name, z in found.items() if z}
