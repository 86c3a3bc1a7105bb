"""The data of one assessment: which samples are used, and what had to be pooled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.lengths.pooling import mixed_groups
from assessment._core.lengths.raising import Raising, raising_of
from assessment._core.lengths.regrouping import length_below
from assessment.lengths import LengthFrequency
from assessment.status._catch_samples import CatchSamples, catch_samples
from assessment.status._years import Year, years_of
from assessment.status.settings import Settings
from assessment.wording import first_few

# Called with the name of the present step and the share of the work done.
Progress = Callable[[str, float], None]

_FEMALE = {"f", "female", "females", "femelle", "femelles", "hembra", "hembras", "♀"}
_MALE = {"m", "male", "males", "mâle", "mâles", "macho", "machos", "♂"}
_FEWEST_OF_A_SEX = 100
_LEAST_SHARE_SEXED = 0.5
# Sexes whose larger fish are closer than this are of one size.
_LIKE_SIZE = 0.04
_MOST_NAMED = 8


@dataclass(frozen=True, eq=False)
class Case:
    """The data and settings.

    Attributes:
        samples: The columns that are used. All hold fish, and have the number `measured`.
        sex_note: What was done with the sexes, if the samples hold more than one.
        both_sexes: The same columns, before any sex was left out.
        catch: How the samples were made to stand for the catch. Only `as_catch` has it.
    """

    samples: LengthFrequency
    raising: Raising
    settings: Settings
    landings: pd.DataFrame | None
    index: pd.DataFrame | None
    sex_note: str
    is_raising_inferred: bool
    both_sexes: LengthFrequency
    catch: CatchSamples | None = None

    @classmethod
    def of(
        cls,
        lengths: LengthFrequency,
        settings: Settings,
        landings: pd.DataFrame | None,
        index: pd.DataFrame | None,
    ) -> Case:
        raising = raising_of(lengths)
        samples = replace(lengths, measured=raising.fish).select(raising.fish > 0)
        used, note = _with_sexes_settled(samples)
        is_inferred = lengths.measured is None
        return cls(used, raising, settings, landings, index, note, is_inferred, samples)

    @cached_property
    def as_catch(self) -> Case:
        """The case for methods that see one mixed catch, with the samples raised to it."""
        if self.catch:
            return self
        # The landings are of both sexes, so the samples are raised before one is chosen.
        catch = catch_samples(self.both_sexes, self.landings, self.settings)
        samples = catch.lengths
        if self.samples is not self.both_sexes:
            samples = samples.select(_is_of(_FEMALE, samples))
        return replace(self, samples=samples, catch=catch)

    @property
    def raised(self) -> LengthFrequency:
        """The landed fish, with each gear's raised to its landings where those are known."""
        return self.as_catch.samples

    @property
    def counts_are_landings(self) -> bool:
        """Whether `raised` holds numbers of fish landed, rather than relative ones."""
        catch = self.as_catch.catch
        return self.raising.is_raised or bool(catch and catch.is_absolute)

    @cached_property
    def years(self) -> list[Year]:
        return years_of(self.samples)

    @property
    def fish(self) -> float:
        return float(self.samples.fish_measured.sum())

    def pooling_notes(self, *, gears_apart: bool) -> list[str]:
        """What was assumed of the samples, and each column whose values were not told apart."""
        groups = dict(self.samples.groups)
        groups.pop("sex", None)
        notes = [self.sex_note] if self.sex_note else []
        notes += self.catch.notes if self.catch else ()
        if gears_apart or (self.catch and self.catch.is_by_gear):
            groups.pop("gear", None)
        for name, values in mixed_groups({**groups, **self.samples.pooled}).items():
            notes.append(
                f"The {name} column holds {_listed(values)}. They are pooled as they were "
                "sampled. This can mislead if their fish differ in size."
            )
        return notes


def _with_sexes_settled(samples: LengthFrequency) -> tuple[LengthFrequency, str]:
    """Spawning potential is about eggs, so females decide where the sexes differ."""
    sexes = tuple(dict.fromkeys(samples.groups.get("sex", ())))
    if len(sexes) < 2:
        return samples, ""
    is_female, is_male = _is_of(_FEMALE, samples), _is_of(_MALE, samples)
    holds = f"The sex column holds {_listed(sexes)}."
    fish = samples.fish_measured
    fewest = min(fish[is_female].sum(), fish[is_male].sum())
    if (
        fewest < _FEWEST_OF_A_SEX
        or fish[is_female | is_male].sum() < _LEAST_SHARE_SEXED * fish.sum()
    ):
        return samples, f"{holds} They are pooled, as too few fish are known to be of each sex."
    if abs(np.log(_large(samples, is_female) / _large(samples, is_male))) < _LIKE_SIZE:
        return samples, f"{holds} They are of like size, and are pooled."
    note = (
        f"{holds} The sexes differ in size, so only the females are used. Any given growth and "
        "maturity must be the females'."
    )
    return samples.select(is_female), note


def _is_of(sex: set[str], samples: LengthFrequency) -> NDArray[np.bool_]:
    return np.array([name.casefold().strip() in sex for name in samples.groups["sex"]], bool)


def _large(samples: LengthFrequency, columns: NDArray[np.bool_]) -> float:
    return length_below(samples.edges, samples.counts[:, columns].sum(axis=1), 0.9)


def _listed(values: tuple[str, ...]) -> str:
    return first_few(values, _MOST_NAMED)
