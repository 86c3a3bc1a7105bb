"""What the fish of a length sample should weigh. The limits are this project's choices.

For a species without a length-weight relation, four weighed fish of the sample give one. With
fewer, only an impossible shape is questioned.
"""

from collections.abc import Mapping
from statistics import median
from typing import Any, NamedTuple

Record = Mapping[str, Any]

# How far one fish may be from its curve, either way. Ripe, spent and gutted fish are within it.
FISH_FACTOR = 2
# What a field balance and a measuring board can't tell apart.
BALANCE_STEP_G = 1
BOARD_STEP_CM = 0.5
FEWEST_FOR_A_CURVE = 4
# Grams for each cubed centimetre of length: thinner than a pipefish, and fatter than a puffer.
THINNEST, FATTEST = 0.00005, 0.08
_NOSE_TO_TAIL = ("total", "fork", "standard")


class Curve(NamedTuple):
    """Grams = a × cm^b."""

    a: float
    b: float

    def grams(self, length_cm: float) -> float:
        return self.a * length_cm**self.b


def weighed_fish(sample: Record) -> list[Record]:
    return [fish for fish in sample.get("fish") or [] if fish.get("weight_g") and fish["length_cm"]]


def has_listed_measure(sample: Record, species: Record) -> bool:
    """A species' figures hold for its own measure only."""
    return sample.get("measure") == species.get("measure", sample.get("measure"))


def curve_for(sample: Record, species: Record) -> Curve | None:
    """The species' own, or else the cube law through the sample's weighed fish."""
    if has_listed_measure(sample, species) and species.get("weight_a") and species.get("weight_b"):
        return Curve(species["weight_a"], species["weight_b"])
    weighed = weighed_fish(sample)
    if len(weighed) < FEWEST_FOR_A_CURVE:
        return None
    condition = median(fish["weight_g"] / fish["length_cm"] ** 3 for fish in weighed)
    return Curve(condition, 3) if condition >= THINNEST else None


def expected_kg(sample: Record, curve: Curve) -> float:
    half = sample["class_width_cm"] / 2
    classes = sample.get("classes") or []
    return sum(row["count"] * curve.grams(row["lower_cm"] + half) for row in classes) / 1000


def oddest_fish(sample: Record, curve: Curve | None) -> Record | None:
    """The fish whose weight fits its length worst, if any is beyond the limits."""

    def excess(fish: Record) -> float:
        lightest, heaviest = _possible_grams(fish["length_cm"], curve, sample.get("measure"))
        return max(lightest / fish["weight_g"], fish["weight_g"] / (heaviest + BALANCE_STEP_G))

    oddest = max(weighed_fish(sample), key=excess, default=None)
    return oddest if oddest and excess(oddest) > 1 else None


def _possible_grams(cm: float, curve: Curve | None, measure: str | None) -> tuple[float, float]:
    shortest = max(cm - BOARD_STEP_CM, 0)
    longest = cm + BOARD_STEP_CM
    if curve:
        return curve.grams(shortest) / FISH_FACTOR, curve.grams(longest) * FISH_FACTOR
    # A carapace or a mantle is only part of the animal.
    fattest = FATTEST if measure in _NOSE_TO_TAIL else float("inf")
    return THINNEST * shortest**3, fattest * longest**3
