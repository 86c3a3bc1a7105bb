"""A measure for a whole fishery, and what it means for one stock."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from assessment._core.arguments import checks as check
from assessment._core.spelling import name_key
from assessment.errors import InputError
from assessment.integrated import Measure
from assessment.integrated.projection.measures import share

# Beyond these the fits say nothing, and a percentage was probably meant.
MOST_EFFORT = 10.0
MESH_RANGE = (0.25, 4.0)


@dataclass(frozen=True, kw_only=True)
class Rule:
    """One row of a measure. Its parts are those of `assessment.integrated.Measure`.

    Attributes:
        gear: None for every gear.
        species: The stock that `minimum_length` and `survival` are for; None for every stock.
    """

    gear: str | None = None
    effort: float = 1.0
    mesh: float = 1.0
    closed_months: Sequence[int] = ()
    species: str | None = None
    minimum_length: float = 0.0
    survival: float | None = None
    displaced: float | None = None

    def __post_init__(self) -> None:
        check.between("effort", self.effort, 0, MOST_EFFORT)
        check.between("mesh", self.mesh, *MESH_RANGE)
        check.non_negative("minimum_length", self.minimum_length)
        if not set(self.closed_months) <= set(range(1, 13)):
            raise InputError("`closed_months` are numbers from 1 to 12.")
        for name in ("survival", "displaced"):
            if getattr(self, name) is not None:
                share(name, getattr(self, name))
        changes_gear = self.effort != 1 or self.mesh != 1 or self.closed_months
        if self.species and changes_gear and not self.minimum_length:
            raise InputError(
                "Effort, mesh and closed months change a gear for all the stocks that it catches. "
                "Name a species only for a minimum length."
            )


@dataclass(frozen=True)
class FisheryMeasure:
    """Rules that hold together. Efforts and meshes multiply, and closed months add up.

    Of two minimum lengths the larger holds. Unstated, `survival` is 1 and `displaced` is 0.
    """

    name: str
    rules: Sequence[Rule] = ()

    def __post_init__(self) -> None:
        for species in {None, *(rule.species for rule in self.rules)}:
            self.on(species, ())

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> FisheryMeasure:
        """The measure that `assessment.result.to_plain` wrote."""
        return cls(stored["name"], [Rule(**rule) for rule in stored["rules"]])

    def on(self, species: str | None, gears: Sequence[str]) -> Measure:
        """The measure as one stock meets it."""
        by_gear = {gear: [x for x in self.rules if _covers(x.gear, gear)] for gear in gears}
        for_stock = [rule for rule in self.rules if _covers(rule.species, species)]
        return Measure(
            self.name,
            effort={gear: math.prod(x.effort for x in rules) for gear, rules in by_gear.items()},
            mesh={gear: math.prod(x.mesh for x in rules) for gear, rules in by_gear.items()},
            closed_months={
                gear: [month for rule in rules for month in rule.closed_months]
                for gear, rules in by_gear.items()
            },
            minimum_length={
                gear: max((x.minimum_length for x in rules if x in for_stock), default=0.0)
                for gear, rules in by_gear.items()
            },
            survival=self._stated("survival", for_stock, 1.0),
            displaced=self._stated("displaced", self.rules, 0.0),
        )

    def _stated(self, name: str, rules: Sequence[Rule], usual: float) -> float:
        stated = {getattr(rule, name) for rule in rules} - {None}
        if len(stated) > 1:
            raise InputError(f"The measure {self.name!r} gives two values of `{name}`. Give one.")
        return stated.pop() if stated else usual


def by_effort(name: str, effort: Mapping[str, float]) -> FisheryMeasure:
    return FisheryMeasure(name, [Rule(gear=gear, effort=each) for gear, each in effort.items()])


def check_names(rule: Rule, gears: Sequence[str], species: Sequence[str]) -> None:
    """A rule for a misspelt gear or species would seem to have no effect."""
    for kind, name, known in (("gear", rule.gear, gears), ("stock", rule.species, species)):
        if name and not any(_covers(name, each) for each in known):
            raise InputError(f"There is no {kind} {name!r}. The {kind}s are {', '.join(known)}.")


def _covers(named: str | None, name: str | None) -> bool:
    return not named or name_key(named) == name_key(name or "")
