"""The catch curve, and the VPAs that start from it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import Ogive, logistic
from assessment._core.lengths.regrouping import length_below
from assessment.cohort import length_vpa, sliced_vpa
from assessment.errors import UnsuitableDataError
from assessment.mortality import CatchCurve, pauly, then_growth
from assessment.status._life_history import given_maturity
from assessment.status._standard.basis import Basis
from assessment.status._standard.results import (
    StandardCatchCurve,
    StandardSlicedVpa,
    StandardVpa,
    extended,
)

# A usual mean for tropical shelf waters, in °C. It serves only to show Pauly's M.
_TROPICAL_SEA = 27.0
# The well-selected lengths lie between these shares of the catch. Below, the gears keep only some
# fish. Above, a length says little about age.
_WELL_SELECTED = (0.5, 0.95)
# Fish have entered the fishery at the length below which this share of the catch lies.
_FIRST_CAUGHT = 0.1
# The plus group starts between these shares of L∞, and leaves this share of the catch below it.
# On simulated fisheries, starting at 0.95 of L∞ as the manuals do put F a third too low.
_PLUS_GROUP_FROM = (0.7, 0.95)
_BELOW_THE_PLUS_GROUP = 0.9


def with_formulas_for_m(line: CatchCurve, ogive: Ogive | None, basis: Basis) -> StandardCatchCurve:
    temperature = basis.settings.temperature or _TROPICAL_SEA
    return extended(
        line,
        StandardCatchCurve,
        m_pauly=pauly(basis.growth, temperature=temperature).m,
        m_then=then_growth(basis.growth).m,
        temperature=temperature,
        is_temperature_assumed=basis.settings.temperature is None,
        l50=ogive.l50 if ogive else None,
        l95=ogive.l95 if ogive else None,
    )


def vpa_by_length(basis: Basis, terminal_f: float) -> StandardVpa:
    catch = basis.catch.recent
    vpa = length_vpa(
        catch,
        basis.growth,
        m=basis.m,
        terminal_exploitation=terminal_f / (terminal_f + basis.m),
        method="exact",
        plus_from=_plus_from(basis),
        a=basis.catch.weight_a,
        b=basis.weight_b,
    )
    # The plus group's F is assumed, so it is never among the well-selected classes.
    classes = vpa.table.iloc[:-1]
    low, high = (length_below(catch.edges, catch.total, share) for share in _WELL_SELECTED)
    selected = classes[(classes["upper"] > low) & (classes["lower"] < high)]
    if not selected["catch"].any():
        raise UnsuitableDataError("Most of the fish are close to L∞, where length tells no age.")
    table = vpa.table
    first, last = basis.catch.first_year, basis.catch.last_year
    if basis.model_f and first and last:
        model_f = basis.model_f.at(table["length"], np.arange(first, last + 1))
        table = table.assign(model_f=model_f.mean(axis=1))
    return extended(
        vpa,
        StandardVpa,
        table=table,
        unit=basis.catch.unit,
        first_year=first,
        last_year=last,
        selected_f=float(selected["catch"].sum() / selected["mean_numbers"].sum()),
        from_length=float(selected["lower"].min()),
        to_length=float(selected["upper"].max()),
    )


def _plus_from(basis: Basis) -> float:
    """Fish differ in growth, so near L∞ a length tells no age, and a VPA there finds F too low."""
    catch = basis.catch.recent
    most_fish = length_below(catch.edges, catch.total, _BELOW_THE_PLUS_GROUP)
    return float(np.clip(most_fish, *np.multiply(_PLUS_GROUP_FROM, basis.growth.linf)))


def vpa_by_month(basis: Basis, vpa: StandardVpa, terminal_f: float) -> StandardSlicedVpa:
    if basis.catch.monthly is None:
        raise UnsuitableDataError("It needs landings, and samples whose year is known.")
    sliced = sliced_vpa(
        basis.catch.monthly,
        basis.growth,
        m=basis.m,
        terminal_f=terminal_f,
        plus_from=_plus_from(basis),
    )
    months = len(sliced.table)
    lower = sliced.slices["lower"].to_numpy()[::months]
    catch, numbers, f = (
        sliced.slices[name].to_numpy().reshape(-1, months) for name in ("catch", "numbers", "f")
    )
    z = (f + basis.m) / 12
    mean_numbers = numbers * -np.expm1(-z) / z
    length = np.append((lower[:-1] + lower[1:]) / 2, max(vpa.table["length"].iloc[-1], lower[-1]))
    weight = basis.catch.weight_a * length**basis.weight_b
    maturity = given_maturity(basis.settings)
    mature = logistic(length, *maturity) if maturity else np.nan
    is_selected = (length >= vpa.from_length) & (length <= vpa.to_length)

    year_of_month = sliced.table["month"].str[:4].astype(int).to_numpy()
    years, counts = np.unique(year_of_month, return_counts=True)
    years = years[counts == 12]
    if not len(years):
        raise UnsuitableDataError("It needs the catch of every month of a calendar year.")
    # Multiplying by this gives the mean over each year's months.
    yearly = (year_of_month[:, None] == years) / 12
    yearly_catch = 12 * catch @ yearly
    yearly_numbers = mean_numbers @ yearly
    exposed = yearly_numbers[is_selected]
    # Recruits are known only from their later catch, so the last are unknown, not few.
    months_to_the_catch = np.searchsorted(catch.sum(axis=1).cumsum(), _FIRST_CAUGHT * catch.sum())
    is_caught = np.arange(months) @ yearly + months_to_the_catch < months
    by_year = pd.DataFrame(
        {
            "year": years,
            "f": _ratio(yearly_catch[is_selected].sum(axis=0), exposed.sum(axis=0)),
            "recruits": np.where(is_caught, 12 * numbers[0] @ yearly, np.nan),
            "biomass": weight @ yearly_numbers,
            "spawning_biomass": (weight * mature) @ yearly_numbers,
            "assumed_share": sliced.table["assumed_share"].to_numpy() @ yearly,
        }
    )
    if basis.model_f is not None:
        model_f = basis.model_f.at(length[is_selected], years)
        by_year["model_f"] = _ratio((model_f * exposed).sum(axis=0), exposed.sum(axis=0))
    slices = _by_class(lower, vpa.edges[:-1], years, yearly_catch, yearly_numbers)
    return extended(
        replace(sliced, slices=slices), StandardSlicedVpa, unit=basis.catch.unit, by_year=by_year
    )


def _by_class(
    lower: Floats, classes: Floats, years: Floats, catch: Floats, numbers: Floats
) -> pd.DataFrame:
    """Slices that start in one length class are joined, as a slow grower has hundreds."""
    _, starts = np.unique(np.searchsorted(classes, lower + 1e-9), return_index=True)
    catch = np.add.reduceat(catch, starts)
    numbers = np.add.reduceat(numbers, starts)
    return pd.DataFrame(
        {
            "year": np.tile(years, len(starts)),
            "lower": np.repeat(lower[starts], len(years)),
            "catch": catch.ravel(),
            "mean_numbers": numbers.ravel(),
            "f": _ratio(catch, numbers).ravel(),
        }
    )


def _ratio(above: Floats, below: Floats) -> Floats:
    return above / np.where(below > 0, below, np.nan)
