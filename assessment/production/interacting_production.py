"""Surplus production with terms between species."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
import scipy

from assessment._core.arrays import Floats
from assessment._core.stats.regression import estimate, two_sided_p
from assessment.errors import InputError, UnsuitableDataError
from assessment.fitting.availability import require_jax
from assessment.fitting.laplace import Linearised
from assessment.production._years import by_species, require_years, year_labels
from assessment.result import Result, show_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


# Slow series make p too small. Of simulated fisheries with no interaction, up to 19 % had a p under
# 0.05, and up to 5 % one under this.
_JOINT_LEVEL = 0.01
_MOST_SPECIES = 6
_MOST_CATCH_OVER_BIOMASS = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class InteractingProduction(Result):
    """Production per biomass of species i is r_i + Σ a_ij B_j. The table has each a_ij.

    Its `effect` is a_ij, and `relative_effect` is the same for species j's usual biomass. A pair is
    `detected` if `p` is under 0.01, and its own p is under 0.05 after Holm's correction. A
    species' effect on itself is no interaction, and is never `detected`.

    Attributes:
        p: The chance of so much better a fit from terms between species if there were none.
        species: Each one's r per year, and its two kinds of error.
        biomass: Each one's by year, in the unit of the catches.
    """

    title: ClassVar[str] = "Production with interactions"

    interactions: int
    p: float
    species: pd.DataFrame = field(repr=False)
    biomass: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        return f"{super().__str__()}\n\n{show_table(self.species)}"

    def _draw(self, axes: Axes) -> None:
        for name, rows in self.biomass.groupby("species"):
            [line] = axes.plot(rows["year"], rows["biomass"], label=name)
            axes.plot(rows["year"], rows["observed"], "o", ms=3, color=line.get_color())
        axes.set(xlabel="Year", ylabel="Biomass", yscale="log")
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small")


def interacting_production(data: pd.DataFrame) -> InteractingProduction:
    """Fit next year's B_i = B_i + B_i (r_i + Σ a_ij B_j) − catch, and test the terms a_ij.

    It allows for chance in both the stocks and their measurement, since ignoring either shows
    interactions that are not there. A term is a pattern, not a cause: a shared climate or a creep
    in catchability can make one. It needs species that were fished in different ways. The p values
    run small, so nothing is detected unless that of all terms together is under 0.01.

    Args:
        data: A row for each `year` and `species`, with the `catch`, and either the `biomass` at the
            year's start in the same unit, or an `index` of it, or the `effort`.

    Reference: Larkin 1966; Pope 1976.
    """
    from statsmodels.stats.multitest import multipletests

    require_jax()
    from assessment.production._interactions import Parameters, fit

    measure = next((name for name in ("biomass", "index", "effort") if name in data), None)
    if measure is None:
        raise InputError("The table needs a column `biomass`, `index` or `effort`.")
    catch, seen = by_species(data, ["catch", measure])
    seen = catch / seen if measure == "effort" else seen
    names = list(catch.columns)
    count = catch.shape[1]
    years = year_labels(catch.index, len(catch), unbroken=True)
    if not 2 <= count <= _MOST_SPECIES:
        raise UnsuitableDataError(
            f"This takes 2 to {_MOST_SPECIES} species, and there are {count}."
        )
    require_years(len(years), 3 * (count + 3))
    if not (np.isfinite(seen) & (seen > 0)).all(axis=None) or not catch.any().all():
        raise UnsuitableDataError(f"Each species needs a catch, and its {measure} in every year.")
    too_much = (catch / seen).median() > _MOST_CATCH_OVER_BIOMASS
    if measure == "biomass" and too_much.any():
        raise InputError(
            f"The catch of {too_much.idxmax()} is many times its biomass. Give both in one unit."
        )
    together, apart, biomass = fit(
        catch.to_numpy(), seen.to_numpy(), is_biomass=measure == "biomass"
    )
    best = Parameters.of(together.theta, count)
    level = np.exp(best.log_level)
    # Maximum likelihood understates variances, so they are corrected for degrees of freedom.
    df = len(years) - count - 4
    slack = len(years) / df

    def figures(theta: Floats) -> dict[str, Floats]:
        given = Parameters.of(theta, count)
        absolute = given.effects / np.exp(given.log_level)
        r = given.growth - given.effects.sum(axis=1)
        return {"effect": absolute.ravel(), "relative": given.effects.ravel(), "r": r}

    linear = Linearised.at(together, figures)
    found = {name: (x, linear.sd(name) * math.sqrt(slack)) for name, x in linear.centres.items()}
    table = pd.DataFrame({"species": np.repeat(names, count), "affected_by": names * count})
    table = table.join(_intervals("effect", *found["effect"], df))
    table["relative_effect"] = found["relative"][0]
    table["p"] = [two_sided_p(x / sd, df) for x, sd in zip(*found["relative"], strict=True)]
    terms = count * (count - 1)
    gain = 2 * max(apart.objective - together.objective, 0) / slack
    p = float(scipy.stats.f.sf(gain / terms, terms, count * df))
    between = table["species"] != table["affected_by"]
    table["detected"] = False
    stands_out = multipletests(table["p"][between], method="holm")[0]
    table.loc[between, "detected"] = stands_out & (p < _JOINT_LEVEL)
    errors = {"process_sd": best.log_process_sd, "observation_sd": best.log_observation_sd}
    species = pd.DataFrame({"species": names}).join(_intervals("r", *found["r"], df))
    observed = seen / np.exp(np.log(seen).mean()) * level
    by_year = observed.stack().rename("observed").reset_index().assign(biomass=biomass.ravel())
    warnings = [
        f"The data does not show that {name} grows slower when it is plentiful, so its r is vague."
        for name in table.loc[~between & ~(table["effect_high"] < 0), "species"]
    ]
    if not table["detected"].any():
        warnings.append("No single interaction stands out. That does not show that there is none.")
    return InteractingProduction(
        interactions=int(table["detected"].sum()),
        p=p,
        species=species.assign(**{name: np.exp(log) for name, log in errors.items()}),
        biomass=by_year.astype({"year": int}),
        table=table,
        warnings=tuple(warnings),
    )


def _intervals(name: str, values: Floats, errors: Floats, df: int) -> pd.DataFrame:
    return pd.DataFrame([estimate(name, *each, df) for each in zip(values, errors, strict=True)])
