"""The axes of the SVG charts that pages draw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

_Step = TypeVar("_Step")
_MOST_LABELS = 12


@dataclass(frozen=True)
class Axis:
    """Values from `low` to `high`, drawn from `start` to `end`.

    By default the places are in per cent of the plot, so labels keep one size on any screen.
    """

    low: float
    high: float
    start: float = 0
    end: float = 100

    @classmethod
    def upward(cls, high: float) -> "Axis":
        """From zero at the bottom. SVG measures from the top."""
        return cls(0, high, 100, 0)

    def place(self, value: float) -> float:
        """A value beyond `high` is drawn at the end."""
        share = min((value - self.low) / (self.high - self.low), 1)
        return round(self.start + (self.end - self.start) * share, 1)

    def text(self, value: float) -> str:
        """The place as an attribute takes it, in any locale. Empty if the value is unknown."""
        return "" if math.isnan(value) else f"{self.place(value):.1f}"


def round_step(least: float) -> float:
    """The smallest step of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10 ** math.floor(math.log10(least))
    return next(power * size for size in (1, 2, 5, 10) if power * size >= least * 0.999999)


def labelled(steps: Sequence[_Step]) -> Sequence[_Step]:
    """Evenly spaced steps from the first on, few enough for their labels to fit."""
    return steps[:: math.ceil(len(steps) / _MOST_LABELS)]
