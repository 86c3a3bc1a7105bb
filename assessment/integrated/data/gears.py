"""Which gear each length sample and each landing belongs to, and what its name suggests.

Beyond six gears, the smallest are pooled.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import ALL_GEARS
from assessment._core.life_history import BELL, DOME, FAMILIES, LOGISTIC
from assessment._core.spelling import name_key
from assessment.errors import InputError
from assessment.integrated.data.landings import MOST_GEARS, tidied
from assessment.lengths import LengthFrequency

# Room for two research surveys.
_MOST_CURVES = MOST_GEARS + 2
_FEWEST_FISH_FOR_A_CURVE = 100
# By words in the name, or by the ISSCFG's abbreviation or category (2016 revision).
_SUGGESTIONS = (
    (BELL, r"gill|drift ?net|enmalle|maillant|^(gn[sdcf]?|gen)$|^0?7(\.0?[1-49]|\.9)?$"),
    (DOME, r"seine|trammel|trap|\bpots?\b|lift|cast ?net|bag ?net|dol ?net|cerco|senne"),
    (DOME, r"^(ps|la|sb|sv|sx|fpo|fpn|fix|gtr|gtn|ln[pbs]?)$|^0?[12568](\.\d+)?$|^0?7\.0?[56]$"),
    (LOGISTIC, r"trawl|hook|line|troll|dredge|arrastre|chalut|palangre"),
    (LOGISTIC, r"^(ot[bmtp]|pt[bm]|tbb?|tx|ll[sd]?|lh[pm]|ltl|lx)$|^0?[349](\.\d+)?$"),
)
_Setting = TypeVar("_Setting")


@dataclass(frozen=True, eq=False)
class Gears:
    """The gears that land fish, and the selectivity curves that the lengths can show.

    A curve that no gear uses is a research survey's. Several gears may share one.

    Attributes:
        landings: As `tidied` gives them, under the gears' `names`.
        curve_of_gear: Each gear's position in `curves`.
        curve_of_sample: The same for each column of the lengths; -1 if it is left out.
        curve_of_name: The same by the `name_key` of any gear that has a curve.
        chosen: The family that the user set, by the curve's position.
        changes: By the same, the years in which the user says that the curve changed.
    """

    names: tuple[str, ...]
    curves: tuple[str, ...]
    landings: pd.DataFrame
    curve_of_gear: NDArray[np.intp]
    curve_of_sample: NDArray[np.intp]
    curve_of_name: Mapping[str, int]
    chosen: Mapping[int, str]
    changes: Mapping[int, tuple[int, ...]]
    notes: tuple[str, ...]


def suggested_family(name: str) -> str | None:
    plain = name.casefold().strip()
    return next((family for family, words in _SUGGESTIONS if re.search(words, plain)), None)


def match_gears(
    lengths: LengthFrequency,
    landings: pd.DataFrame,
    kg_of_a_fish: float,
    selection: Mapping[str, str],
    selection_change: Mapping[str, Sequence[int]],
) -> Gears:
    notes: list[str] = []
    given_names = [*landings["gear"].unique(), *lengths.groups.get("gear", ())]
    landings, pools = tidied(landings, kg_of_a_fish, notes)
    totals = landings.groupby("gear")["kg"].sum().sort_values(ascending=False)
    names = tuple(totals.index)
    spelling = {name_key(name): name for name in names}
    spelling |= {name_key(gear): pool for gear, pool in pools.items()}
    unnamed = (ALL_GEARS,) * lengths.counts.shape[1]
    sampled = [spelling.setdefault(name_key(x), x) for x in lengths.groups.get("gear", unnamed)]
    fish = pd.Series(lengths.fish_measured).groupby(sampled).sum().sort_values(ascending=False)
    curves = [*fish.index[fish >= _FEWEST_FISH_FOR_A_CURVE]]
    curves = sorted(curves, key=lambda name: name not in names)[:_MOST_CURVES]

    if set(curves) & set(names):
        curve_of_sample = [curves.index(x) if x in curves else -1 for x in sampled]
        curve_of_gear = [_lender(name, curves, names, notes) for name in names]
        notes += _unmatched_notes(fish, curves, names)
    else:
        curves = [_pooled_curve(fish, names, notes)]
        curve_of_sample = [0] * len(sampled)
        curve_of_gear = [0] * len(names)
    curve_of = {name_key(x): at for x, at in zip(names, curve_of_gear, strict=True)}
    curve_of |= {name_key(x): at for x, at in zip(sampled, curve_of_sample, strict=True) if at >= 0}
    curve_of |= {name_key(gear): curve_of[name_key(pool)] for gear, pool in pools.items()}
    for family in set(selection.values()) - set(FAMILIES):
        raise InputError(f"A selection is one of {', '.join(FAMILIES)}, not {family!r}.")
    changes: dict[int, tuple[int, ...]] = {}
    for curve, years in _by_curve(selection_change, curve_of, given_names):
        changes[curve] = tuple(sorted({*changes.get(curve, ()), *map(int, np.atleast_1d(years))}))
    return Gears(
        names=names,
        curves=tuple(curves),
        landings=landings,
        curve_of_gear=np.array(curve_of_gear),
        curve_of_sample=np.array(curve_of_sample),
        curve_of_name=curve_of,
        chosen=dict(_by_curve(selection, curve_of, given_names)),
        changes=changes,
        notes=tuple(notes),
    )


def _lender(name: str, curves: list[str], names: tuple[str, ...], notes: list[str]) -> int:
    """The gear's own curve, else that of the largest gear of its kind, else the largest's."""
    if name in curves:
        return curves.index(name)
    measured = [each for each in names if each in curves]
    family = suggested_family(name)
    lender = next((x for x in measured if family and suggested_family(x) == family), measured[0])
    notes.append(f"The gear {name} has too few lengths, so it is taken to select as {lender} does.")
    return curves.index(lender)


def _unmatched_notes(fish: pd.Series, curves: list[str], names: tuple[str, ...]) -> list[str]:
    notes = []
    if surveys := [name for name in curves if name not in names]:
        notes.append(
            f"The lengths of {', '.join(surveys)} have no landings. They are used as a research "
            "survey's, with their own selectivity and no fishing."
        )
    if unused := [name for name in fish.index if name not in curves]:
        notes.append(f"The few lengths of the gear {', '.join(unused)} are left out.")
    return notes


def _pooled_curve(fish: pd.Series, names: tuple[str, ...], notes: list[str]) -> str:
    if len(fish) == len(names) == 1:
        return names[0] if names[0] != ALL_GEARS else str(fish.index[0])
    notes.append(
        f"No gear of the lengths ({', '.join(fish.index)}) is a gear of the landings "
        f"({', '.join(names)}). So the lengths are pooled, and all gears share one selectivity."
    )
    return ALL_GEARS


def _by_curve(
    by_gear: Mapping[str, _Setting], curve_of: dict[str, int], given_names: list[str]
) -> list[tuple[int, _Setting]]:
    for gear in by_gear:
        if name_key(gear) not in {*curve_of, *map(name_key, given_names)}:
            known = ", ".join(dict.fromkeys(given_names))
            raise InputError(f"A selection is set for {gear!r}, but the gears are {known}.")
    keyed = [(name_key(gear), setting) for gear, setting in by_gear.items()]
    return [(curve_of[key], setting) for key, setting in keyed if key in curve_of]
