"""Steps that join the prediction library's parts for a command."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment.cohort import LengthVpa, length_vpa
from assessment.errors import AssessmentError, InputError
from assessment.growth.curve import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.prediction import Stock, Transition, transition


def stock_by_age(
    ages: ArrayLike,
    weight: ArrayLike,
    f: ArrayLike,
    *,
    m: float | ArrayLike | None = None,
    age_unit: Literal["years", "months"] = "years",
    recruits: float = 1000.0,
    price: ArrayLike | None = None,
    maturity: ArrayLike | None = None,
    fleets: dict[str, ArrayLike] | None = None,
    plus_group: bool = False,
) -> Stock:
    """Describe a stock by age. M may come from a column or from a flag.

    Args:
        m: Natural mortality per year, if the file has no such column.
        age_unit: The unit of the ages, if their header doesn't say months.
        recruits: The fish that enter the first age in a year.
        plus_group: The last age holds all older fish, though it is not written like 7+.
    """
    if m is None:
        raise InputError("Give natural mortality as `m`, or in a column named m.")
    return Stock.by_age(
        ages,
        m=m,
        f=f,
        weight=weight,
        age_unit=age_unit,
        recruits=recruits,
        price=price,
        maturity=maturity,
        fleets=fleets,
        plus_group=plus_group,
    )


def stock_by_fleet(
    vpa: LengthVpa,
    lengths: LengthFrequency,
    *,
    price: float | ArrayLike | None = None,
    maturity: float | ArrayLike | None = None,
) -> Stock:
    """Split a VPA's F among the columns of its length file.

    Args:
        price: The price of a unit of weight: one, or one for each class of the VPA.
        maturity: L50 and L95 of maturity in cm, or one length for a knife edge.
    """
    if lengths.labels is None or len(set(lengths.labels)) < 2:
        raise InputError("Give a column of catches for each fleet, headed by the fleet's name.")
    labels = np.array(lengths.labels)
    fleets = {name: lengths.select(labels == name) for name in lengths.labels}
    return Stock.from_vpa(vpa, price=price, maturity=maturity, fleets=fleets)


def stocks_by_species(
    rows: pd.DataFrame,
    *,
    terminal_exploitation: float = 0.5,
    method: Literal["jones", "exact"] = "exact",
) -> list[Stock]:
    """A length VPA of each species, with its F split by fleet.

    Args:
        terminal_exploitation: F/Z of each species' plus group.
        method: Jones' approximation in the VPAs, or the exact solution.
    """
    stocks = []
    for name, own in rows.groupby("species", sort=False):
        try:
            stocks.append(_one_species(str(name), own, terminal_exploitation, method))
        except AssessmentError as error:
            raise type(error)(f"{name}: {error}") from None
    return stocks


def _one_species(
    name: str, rows: pd.DataFrame, terminal: float, method: Literal["jones", "exact"]
) -> Stock:
    def value(column: str) -> float | None:
        given = rows[column].dropna().unique() if column in rows else []
        if len(given) > 1 or (not len(given) and column not in ("price", "maturity")):
            raise InputError(f"Give one value of {column} for the species, in any of its rows.")
        return float(given[0]) if len(given) else None

    linf, k, m, a, b = (value(column) or 0.0 for column in ("linf", "k", "m", "a", "b"))
    catch = rows.assign(fleet=rows.get("fleet", "all")).fillna({"fleet": "all"})
    wide = catch.pivot_table("count", "length", "fleet", aggfunc="sum", fill_value=0)
    lengths = LengthFrequency.from_midpoints(wide.index, wide)
    vpa = length_vpa(
        lengths, GrowthCurve(linf, k), m=m, terminal_exploitation=terminal, method=method, a=a, b=b
    )
    fleets = {fleet: lengths.select([i]) for i, fleet in enumerate(wide)}
    return Stock.from_vpa(
        vpa, price=value("price"), maturity=value("maturity"), fleets=fleets, name=name
    )


def apply_measures(
    stock: Stock,
    *,
    effort_factor: float | None = None,
    old_selection: float | ArrayLike | None = None,
    new_selection: float | ArrayLike | None = None,
    closed_months: Sequence[int] | None = None,
    recruitment_month: int | None = None,
    fleet: str | None = None,
    years: int = 10,
) -> Transition:
    """Predict each year after a lasting change of effort, mesh or season, and the new steady state.

    It assumes a steady state before the change, constant recruitment, and that effort does not move
    to the open months or to other fleets. Year 0 is the present.

    Reference: Sparre and Venema 1992, chapter 8.

    Args:
        effort_factor: The multiple of present F, such as 0.8.
        old_selection: L50 and L95 of the present mesh in cm (for a table by age, ages in years).
        new_selection: L50 and L95 of the new mesh, in the same unit.
        closed_months: The months with no fishing, from 1 to 12.
        recruitment_month: The month in which fish enter the first class. By default all year.
        fleet: The one fleet that the measures apply to. By default all.
        years: The number of years to show.
    """
    after = stock
    if effort_factor is not None:
        after = after.with_effort(effort_factor, fleet=fleet)
    if old_selection is not None and new_selection is not None:
        after = after.with_mesh(old_selection, new_selection, fleet=fleet)
    elif old_selection is not None or new_selection is not None:
        raise InputError("A change of mesh needs both `old_selection` and `new_selection`.")
    if closed_months:
        after = after.with_closed_season(
            closed_months, recruitment_month=recruitment_month, fleet=fleet
        )
    if after is stock:
        raise InputError("Give a measure: `effort_factor`, `new_selection` or `closed_months`.")
    return transition(stock, after, years=years)
