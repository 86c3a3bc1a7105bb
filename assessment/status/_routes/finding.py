"""What one route makes of a case."""

from __future__ import annotations

from dataclasses import dataclass, field

import pandas as pd

from assessment.growth import GrowthCurve
from assessment.integrated import IntegratedFit
from assessment.status._checks.verdict import Verdict
from assessment.status._method_results import MethodResults
from assessment.status.outcome import Direction, Estimate, YearStatus


@dataclass(kw_only=True, eq=False)
class Finding:
    """Filled in as the route goes. It holds no figure that its failed checks undermine.

    Attributes:
        verdicts: By the name of the check.
        cautions: The findings of failed checks that have no veto.
        years: Empty unless the route stands.
        estimates: Figures besides those of the last year.
    """

    method: str
    verdicts: dict[str, Verdict] = field(default_factory=dict)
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

    @property
    def doubts(self) -> dict[str, Verdict]:
        """The failed checks. Maturity is not among them, as every fit stands without it."""
        return {
            name: verdict
            for name, verdict in self.verdicts.items()
            if verdict.failed and name != "maturity_known"
        }

    @property
    def failures(self) -> list[str]:
        """The finding of every check that failed, the integrated fit's own included."""
        fit = self.parts.get("integrated", IntegratedFit)
        own = [check.finding for check in fit.checks if check.passed is False] if fit else []
        listed = [verdict.finding for verdict in self.verdicts.values() if verdict.failed]
        return [*listed, *self.cautions, *own]

    @property
    def reason(self) -> str:
        return next(iter(self.doubts.values())).finding
