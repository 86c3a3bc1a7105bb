"""What one route makes of a case."""

from __future__ import annotations

from dataclasses import dataclass, field

import pandas as pd

from assessment._core.check import Check, by_name
from assessment.growth import GrowthCurve
from assessment.integrated import IntegratedFit
from assessment.status._method_results import MethodResults
from assessment.status.outcome import Direction, Estimate, YearStatus


@dataclass(kw_only=True, eq=False)
class Finding:
    """Filled in as the route goes. It holds no figure that its failed checks undermine.

    Attributes:
        checks: By the name of the check.
        cautions: The findings of failed checks that have no veto.
        years: Empty unless the route stands.
        estimates: Figures besides those of the last year.
    """

    method: str
    checks: dict[str, Check] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)
    parts: MethodResults = field(default_factory=MethodResults)
    years: list[YearStatus] = field(default_factory=list)
    direction: Direction | None = None
    estimates: dict[str, Estimate] = field(default_factory=dict)
    growth: GrowthCurve | None = None
    birth_times: tuple[float, ...] = ()
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    comparison: pd.DataFrame | None = None
    agreement: str = ""
    sensitivity: pd.DataFrame | None = None
    linf_sensitivity: pd.DataFrame | None = None
    length_fits: pd.DataFrame | None = None

    def add(self, *checks: Check) -> None:
        """Each replaces any earlier check of its name."""
        self.checks |= by_name(*checks)

    @property
    def vetoes(self) -> dict[str, Check]:
        """The failed checks that stop the route. A fit does not need the length at maturity."""
        return {
            name: check
            for name, check in self.checks.items()
            if check.failed and name != "maturity_known"
        }

    @property
    def failures(self) -> list[str]:
        """The finding of every check that failed, the integrated fit's own included."""
        fit = self.parts.get("integrated", IntegratedFit)
        own = [check.finding for check in fit.checks if check.passed is False] if fit else []
        listed = [check.finding for check in self.checks.values() if check.failed]
        return [*listed, *self.cautions, *own]

    @property
    def reason(self) -> str:
        return next(iter(self.vetoes.values())).finding
