"""Fits of other forms of the model, which join the main fit when a check fails."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from assessment._core.life_history import DOME, LOGISTIC
from assessment.fitting.optimise import Point
from assessment.integrated.dynamics import fishing
from assessment.integrated.inference import calibration, refits
from assessment.integrated.model import Model

# The rivals, as the report names them.
FREE_CATCHABILITY = "catchability that changes freely"
ROUGH_F = "an F that may jump from year to year"
NO_INDEX = "no index"
A_CHANGE = "a change of selectivity"
DOMES = "large fish that escape every gear"
A_LOGISTIC = "a gear that keeps its large fish"
PRIOR_M = "M as it was assumed"


@dataclass(frozen=True, eq=False)
class Rivals:
    """The fits in other forms, each made when it is first asked for."""

    point: Point[Model]
    _made: dict[str, Point[Model] | None] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Point[Model] | None:
        """None if this fishery can't have that form."""
        if name not in self._made:
            rival = self._fitted(name)
            self._made[name] = rival if rival and np.isfinite(rival.objective) else None
        return self._made[name]

    def at_mode(self, name: str) -> Point[Model] | None:
        """The rival with its own Hessian. Most are first searched only far enough to be judged."""
        rival = self[name]
        if rival is None or (name == NO_INDEX and rival.has_converged):
            return rival
        return rival.optimised(2)

    def gains(self, name: str, least: float = calibration.GAIN_FOR_A_RIVAL) -> bool:
        """Whether its log posterior is higher than the main fit's by more than `least`."""
        rival = self[name]
        return rival is not None and self.point.objective - rival.objective > least

    def _fitted(self, name: str) -> Point[Model] | None:
        point = self.point
        likelihood = point.model.likelihood
        records = likelihood.dimensions.records
        if name == FREE_CATCHABILITY:
            has_trips = likelihood.dimensions.has_trips.any()
            return refits.with_freer(point, fishing.CATCHABILITY_BY_YEAR) if has_trips else None
        if name == ROUGH_F:
            is_free = likelihood.dimensions.is_free.any()
            return refits.with_freer(point, fishing.FREE_F_BY_YEAR) if is_free else None
        if name == NO_INDEX:
            return refits.without(point, "index") if "index" in likelihood.observations else None
        if name == A_CHANGE:
            return refits.with_a_change(point)
        if name == PRIOR_M:
            return refits.holding(point, next(x for x in point.model.life_priors if x.powers[2]))
        # A family that the user set is not questioned.
        if name == DOMES:
            flat = [at for at, x in enumerate(likelihood.form.families) if x == LOGISTIC]
            changes = dict.fromkeys(flat, DOME)
        else:
            changes = {int(np.argmax(records.large_fish)): LOGISTIC}
        is_open = changes and not changes.keys() & records.gears.chosen.keys()
        return refits.with_families(point, changes) if is_open else None
