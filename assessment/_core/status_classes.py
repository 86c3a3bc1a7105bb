"""The classes of a stock's size and of its fishing, and the chance of each."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from assessment._core.arrays import Floats

HEALTHY = "healthy"
FULLY_FISHED = "fully fished"
OVERFISHED = "overfished"
CLASSES = (HEALTHY, FULLY_FISHED, OVERFISHED)

LIGHT = "light"
FULL = "full"
OVERFISHING = "overfishing"
FISHING_CLASSES = (LIGHT, FULL, OVERFISHING)


@dataclass(frozen=True)
class Limits:
    """The shares of the unfished spawning that part the classes, for depletion and SPR alike."""

    healthy: float = 0.4
    overfished: float = 0.2

    def classify(self, spr: float) -> str:
        if spr >= self.healthy:
            return HEALTHY
        return FULLY_FISHED if spr >= self.overfished else OVERFISHED

    def chances(self, draws: Floats) -> dict[str, float]:
        overfished = np.mean(draws < self.overfished)
        healthy = np.mean(draws >= self.healthy)
        between = np.mean((draws >= self.overfished) & (draws < self.healthy))
        return dict(zip(CLASSES, map(float, (healthy, between, overfished)), strict=True))

    def classify_fishing(self, spr: float) -> str:
        return FISHING_CLASSES[CLASSES.index(self.classify(spr))]

    def fishing_chances(self, spr_draws: Floats) -> dict[str, float]:
        return dict(zip(FISHING_CLASSES, self.chances(spr_draws).values(), strict=True))
