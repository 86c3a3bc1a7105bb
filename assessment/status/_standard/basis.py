"""What every standard analysis starts from."""

from __future__ import annotations

from dataclasses import dataclass

from assessment.growth import GrowthCurve
from assessment.prediction.stock import Price
from assessment.status._standard.catch import Catch
from assessment.status._standard.model_f import ModelF
from assessment.status.settings import Settings


@dataclass(frozen=True, kw_only=True, eq=False)
class Basis:
    """Growth and M are those of the route that led. `model_f` needs the integrated route."""

    catch: Catch
    growth: GrowthCurve
    m: float
    settings: Settings
    price: Price | None
    model_f: ModelF | None

    @property
    def weight_b(self) -> float:
        return self.settings.weight_b or 3.0
