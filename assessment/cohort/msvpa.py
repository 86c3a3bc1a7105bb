"""Multi-species VPA: natural mortality that comes from the predators' own numbers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
import scipy

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.spelling import name_key
from assessment.cohort._age_result import AgeVpa
from assessment.cohort.age_vpa import age_vpa
from assessment.errors import ConvergenceError, InputError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_CELL = ["species", "age", "year"]
_STOMACH = ("predator", "predator_age", "prey", "prey_age", "share")
_OTHER_FOOD = ("other", "other food")
_USUAL_APPETITE = (0.3, 60)
_ROUNDS, _TOLERANCE = 500, 1e-8
_DEADLY = 20


@dataclass(frozen=True, kw_only=True, eq=False)
class MultiSpeciesVpa(Result):
    """The table has each species, age and year. `m2` is the mortality from these predators.

    Attributes:
        eaten: The weight of these species that their predators ate over all years.
        fished: The weight that was caught.
        suitability: How much each predator favours each prey, adding up to 1 with other food.
    """

    title: ClassVar[str] = "Multi-species VPA"

    eaten: float
    fished: float
    highest_m2: float
    stomach_year: int
    suitability: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        table = self.table.assign(fished=self.table["catch"] * self.table["weight"])
        by_year = table.groupby(["species", "year"])[["eaten", "fished"]].sum()
        for number, (name, rows) in enumerate(by_year.groupby("species")):
            for fate, style in (("fished", "-"), ("eaten", "--")):
                if rows[fate].any():
                    years = rows.index.get_level_values("year")
                    axes.plot(years, rows[fate], style, color=f"C{number}", label=f"{name}, {fate}")
        axes.set(xlabel="Year", ylabel="Weight", ylim=(0, 1.4 * by_year.max(axis=None)))
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small", ncols=3, loc="upper center")


def msvpa(
    catch: pd.DataFrame,
    stomachs: pd.DataFrame | None = None,
    *,
    terminal_f: float | None = None,
    other_food: float | None = None,
    stomach_year: int | None = None,
    plus_group: bool = False,
) -> MultiSpeciesVpa:
    """Run each species' VPA with M = M1 + M2, where M2 is what the others eat, until they agree.

    A predator takes a fixed ration, from each prey in proportion to suitability × biomass. The
    suitabilities are those that give the stomach contents of one year, and hold for all. The other
    assumptions are those of `age_vpa`, and there are no intervals.

    Args:
        catch: A row for each `species`, `year` and `age`, with the `catch` in numbers, a fish's
            `weight`, the mortality `m` from other causes and, for predators, the `ration` of a
            fish in a year. An optional `f` gives F in the last year and at the oldest age.
        stomachs: A row for each `predator`, `predator_age`, `prey` and `prey_age`, with the prey's
            `share` of the food by weight. The rest is other food. Optionally its `year`.
        terminal_f: F in the last year, where `f` is empty.
        other_food: The constant biomass of other food. It only scales the suitabilities. By
            default that of these species in the stomach year.
        stomach_year: The year of the stomachs, if their table doesn't say.
        plus_group: Whether each species' last age holds all older fish.

    Reference: Helgason and Gislason 1979; Pope 1979; Sparre 1991.
    """
    cells = _cells(catch, terminal_f)
    years = cells.index.get_level_values("year").unique()
    year, diet = _diet(stomachs, cells, stomach_year)
    shape = (len(cells) // len(years), len(years))
    weight, ration = (cells[name].to_numpy().reshape(shape) for name in ("weight", "ration"))
    key_year = years.get_loc(year)
    m2 = np.zeros(shape)
    for _ in range(_ROUNDS):
        vpas = _each_vpa(cells, m2.ravel(), plus_group)
        numbers, f = (
            np.vstack([getattr(v, name) for v in vpas.values()]) for name in ("numbers", "f")
        )
        z = f + m2 + cells["m"].to_numpy().reshape(shape)
        mean_numbers = numbers * scipy.special.exprel(-z)
        biomass = mean_numbers * weight
        other = check.positive("other_food", other_food or biomass[:, key_year].sum())
        suits, suits_other = _suitabilities(diet, biomass[:, key_year], other)
        available = suits @ biomass + suits_other[:, None] * other
        following = suits.T @ (mean_numbers * ration / np.where(available > 0, available, np.inf))
        if np.abs(following - m2).max() < _TOLERANCE:
            break
        # Half steps, or the numbers of predator and prey chase each other.
        m2 = np.minimum((m2 + following) / 2, _DEADLY)
    else:
        raise ConvergenceError(
            "The predators eat more than any number of prey could supply. Check that `ration` and "
            "`weight` have one unit, and that all catches have one."
        )
    found = {"numbers": numbers, "f": f, "m2": m2, "biomass": numbers * weight}
    found |= {"eaten": m2 * biomass, "consumption": mean_numbers * ration}
    table = cells[["catch", "weight", "m"]].assign(**{k: v.ravel() for k, v in found.items()})
    groups = cells.index.droplevel("year").unique()
    favoured = [(*groups[i], *groups[j], suits[i, j]) for i, j in np.argwhere(suits)]
    return MultiSpeciesVpa(
        eaten=table["eaten"].sum(),
        fished=table["catch"] @ table["weight"],
        highest_m2=m2.max(),
        stomach_year=year,
        suitability=pd.DataFrame(favoured, columns=[*_STOMACH[:-1], "suitability"]),
        table=table.reset_index(),
        warnings=(
            *_feeding_warnings(groups, diet, ration / weight),
            *(f"{name}: {text}" for name, v in vpas.items() for text in v.warnings),
        ),
    )


def _feeding_warnings(groups: pd.Index, diet: Floats, appetite: Floats) -> Iterator[str]:
    """`appetite` is each ration over the fish's own weight."""
    if (unsampled := appetite.any(axis=1) & ~diet.any(axis=1)).any():
        named = ", ".join(f"{species} of age {age:g}" for species, age in groups[unsampled])
        yield f"No stomach holds these species, so they are taken to eat only other food: {named}."
    if not appetite.any():
        return
    usual = np.median(appetite[appetite > 0])
    if not _USUAL_APPETITE[0] < usual < _USUAL_APPETITE[1]:
        yield (
            f"A predator eats {usual:.2g} times its weight in a year. Check that `ration` and "
            "`weight` have one unit."
        )


def _cells(catch: pd.DataFrame, terminal_f: float | None) -> pd.DataFrame:
    """Every age of each species in every year, in order."""
    check.has_columns(catch, (*_CELL, "catch", "weight", "m"), "The table of catches")
    if catch.duplicated(_CELL).any():
        raise InputError("The table of catches has a species, age and year twice.")
    cells = catch.reindex(columns=[*_CELL, "catch", "weight", "m", "ration", "f"])
    cells = cells.astype({"year": int, "age": float}).set_index(_CELL).astype(float)
    whole = cells["catch"].unstack("year").stack()
    if whole.isna().any():
        species, age, year = whole.isna().idxmax()
        raise UnsuitableDataError(f"{species} has no catch at age {age:g} in {year}. Add it, or 0.")
    cells = cells.sort_index().fillna({"ration": 0})
    check.positive_numbers("weight", cells["weight"])
    check.non_negative_numbers("ration", cells["ration"])
    is_last = cells.index.get_level_values("year") == whole.index.get_level_values("year").max()
    if terminal_f is not None:
        cells.loc[is_last & cells["f"].isna(), "f"] = terminal_f
    if cells.loc[is_last, "f"].isna().any():
        raise InputError("Give `terminal_f`, or an `f` for every age in the last year.")
    return cells


def _diet(
    stomachs: pd.DataFrame | None, cells: pd.DataFrame, year: int | None
) -> tuple[int, Floats]:
    """The stomachs' year, and the shares with predators down and prey across."""
    groups = cells.index.droplevel("year").unique()
    years = cells.index.get_level_values("year")
    diet = np.zeros((len(groups), len(groups)))
    if stomachs is None or stomachs.empty:
        return int(years.max()), diet
    check.has_columns(stomachs, _STOMACH, "The table of stomachs")
    if "year" in stomachs:
        sampled = stomachs["year"].unique()
        year = int(sampled[0]) if year is None and len(sampled) == 1 else year
        stomachs = stomachs[stomachs["year"] == year]
    if year is None or year not in years or stomachs.empty:
        raise InputError("Give as `stomach_year` one year that has both stomachs and catches.")
    check.non_negative_numbers("share", stomachs["share"])
    if (twice := stomachs.duplicated(list(_STOMACH[:-1]))).any():
        raise InputError(f"Row {twice.idxmax()} of the stomachs repeats a predator and its prey.")
    places = {(name_key(str(species)), age): at for at, (species, age) in enumerate(groups)}
    for row in stomachs[~stomachs["prey"].str.casefold().isin(_OTHER_FOOD)].itertuples():
        pair = []
        for species, age in ((row.predator, row.predator_age), (row.prey, row.prey_age)):
            if (name_key(species), age) not in places:
                raise InputError(
                    f"Row {row.Index} of the stomachs: no catch has {species} of age {age:g}."
                )
            pair.append(places[name_key(species), age])
        diet[*pair] += row.share
    unfed = diet.any(axis=1) & ~(cells["ration"].unstack("year").to_numpy() > 0).all(axis=1)
    for is_faulty, fault in (
        (diet.sum(axis=1) > 1.001, "has shares that add up to over 1"),
        (unfed, "needs a `ration` in every year"),
    ):
        if is_faulty.any():
            species, age = groups[is_faulty.argmax()]
            raise InputError(f"{species} of age {age:g} {fault}.")
    return year, diet


def _each_vpa(cells: pd.DataFrame, m2: Floats, plus_group: bool) -> dict[str, AgeVpa]:
    found = {}
    for species, rows in cells.assign(m=cells["m"] + m2).groupby("species"):
        catch, m, f = (rows[name].droplevel("species").unstack() for name in ("catch", "m", "f"))
        oldest = f.iloc[-1 - plus_group, :-1]
        found[species] = age_vpa(
            catch,
            m=m.to_numpy(),
            terminal_f=f.iloc[:, -1].to_numpy(),
            oldest_f=oldest.to_numpy() if oldest.notna().all() else None,
            plus_group=plus_group,
        )
    return found


def _suitabilities(diet: Floats, biomass: Floats, other_food: float) -> tuple[Floats, Floats]:
    """Those of each prey, and of other food, that give `diet` at this biomass."""
    if diet[:, biomass == 0].any():
        raise UnsuitableDataError(
            "The stomachs hold a cohort that was never caught, so its numbers are unknown."
        )
    prey = diet / np.where(biomass > 0, biomass, 1)
    other = np.maximum(1 - diet.sum(axis=1), 0) / other_food
    total = prey.sum(axis=1) + other
    return prey / total[:, None], other / total
