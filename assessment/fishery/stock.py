"""What a fishery needs of one stock's assessment."""

from __future__ import annotations

from dataclasses import dataclass, field

from assessment._core.status_classes import Limits
from assessment.errors import UnsuitableDataError
from assessment.integrated import IntegratedFit
from assessment.integrated.projection.futures import Futures
from assessment.integrated.projection.outlook import tells_months_apart
from assessment.status import NOT_ASSESSABLE, Estimate, StockAssessment
from assessment.status.futures import futures_of


@dataclass(frozen=True, kw_only=True, eq=False)
class AssessedStock:
    """A stock's verdicts, as in `StockAssessment`, and the draws of its future.

    Attributes:
        tells_months_apart: Whether a ban's effect on it depends on which months are closed.
        futures: None if it can't be projected, for a `reason`.
    """

    status: str = NOT_ASSESSABLE
    fishing: str | None = None
    method: str = "none"
    year: int | None = None
    spr: Estimate = field(default_factory=Estimate)
    depletion: Estimate = field(default_factory=Estimate)
    limits: Limits = field(default_factory=Limits)
    tells_months_apart: bool = False
    warnings: tuple[str, ...] = ()
    reason: str = ""
    futures: Futures | None = field(default=None, repr=False)

    @classmethod
    def of(cls, assessment: StockAssessment) -> AssessedStock:
        try:
            futures, reason = futures_of(assessment), ""
        except UnsuitableDataError as lack:
            futures, reason = None, str(lack)
        fit = assessment.parts.get("integrated")
        settings = assessment.settings
        return cls(
            status=assessment.status,
            fishing=assessment.fishing,
            method=assessment.method,
            year=assessment.year,
            spr=assessment.estimates["spr"],
            depletion=assessment.estimates.get("depletion", Estimate()),
            limits=Limits(settings.healthy_spr, settings.overfished_spr),
            tells_months_apart=isinstance(fit, IntegratedFit) and tells_months_apart(fit),
            warnings=assessment.warnings,
            reason=reason,
            futures=futures,
        )

    @property
    def is_weaker(self) -> bool:
        """Whether it is projected by Thompson and Bell's model, from a lower route's status."""
        return self.futures is not None and self.method != "integrated"
