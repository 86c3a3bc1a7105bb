"""Yield per recruit, and Thompson and Bell's prediction by gear."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import pandas as pd

from assessment.prediction import Stock, relative_yield, thompson_bell, yield_isopleths
from assessment.prediction.equilibrium import follow
from assessment.status._life_history import reachable_maturity
from assessment.status._standard.basis import Basis
from assessment.status._standard.results import (
    TONNES,
    StandardThompsonBell,
    StandardVpa,
    StandardYieldPerRecruit,
    extended,
)

Selection = tuple[float, float]

_GEAR_EFFORT = 0.8
_MESH_FACTORS = (1.1, 1.2, 1.3)
# The isopleths are found on a fine grid. Every fifth length is enough to draw and to store.
_KEPT_LENGTHS = slice(None, None, 5)
_WITHOUT_PRICES = ("current_value", "max_value", "factor_max_value", "current_profit", "max_profit")


def per_recruit(basis: Basis, selection: Selection, f: float) -> StandardYieldPerRecruit:
    fishery: dict[str, Any] = {"m": basis.m, "selection": selection, "b": basis.weight_b}
    maturity = reachable_maturity(basis.settings, basis.growth.linf)
    curve = relative_yield(basis.growth, f=f, maturity=maturity, **fishery)
    isopleths = yield_isopleths(basis.growth, f=f or None, **fishery)
    grid = isopleths.grid
    grid = grid[grid["l50"].isin(grid["l50"].unique()[_KEPT_LENGTHS])]
    return extended(
        curve,
        StandardYieldPerRecruit,
        exploitation=f / (f + basis.m),
        l50=selection[0],
        isopleths=replace(isopleths, grid=grid.reset_index(drop=True)),
    )


def prediction(basis: Basis, vpa: StandardVpa, selection: Selection | None) -> StandardThompsonBell:
    stock = Stock.from_vpa(
        vpa,
        price=1.0 if basis.price is None else basis.price,
        maturity=reachable_maturity(basis.settings, basis.growth.linf),
        fleets=basis.catch.by_gear,
        grow_plus_group=True,
    )
    assert stock.price is not None
    kg_in_a_unit = 1000 if vpa.unit == TONNES else 1
    stock = replace(stock, price=kg_in_a_unit * stock.price, warnings=())
    today = _totals(stock)
    predicted = thompson_bell(stock, cost=today["value"])
    tables = {
        "table": predicted.table,
        "classes": predicted.classes,
        "by_gear": _by_gear(stock, today),
        "mesh": _mesh(stock, today, selection, basis.growth.linf),
    }
    if basis.price is not None:
        return extended(predicted, StandardThompsonBell, unit=vpa.unit, **tables)
    return extended(
        predicted,
        StandardThompsonBell,
        unit=vpa.unit,
        warnings=tuple(each for each in predicted.warnings if not each.startswith("Value")),
        **dict.fromkeys(_WITHOUT_PRICES),
        **{name: table.filter(regex="^(?!value|cost|profit)") for name, table in tables.items()},
    )


def _by_gear(stock: Stock, today: dict[str, float]) -> pd.DataFrame:
    rows = [
        {
            "gear": gear,
            "yield": today[f"yield_{gear}"],
            "value": today[f"value_{gear}"],
            **_changes(stock.with_effort(_GEAR_EFFORT, fleet=gear), today),
        }
        for gear in stock.fleets
    ]
    return pd.DataFrame(rows).sort_values("yield", ascending=False, ignore_index=True)


def _mesh(
    stock: Stock, today: dict[str, float], selection: Selection | None, linf: float
) -> pd.DataFrame:
    if selection is None:
        return pd.DataFrame()
    l50, l95 = selection
    rows = [
        {
            "mesh": factor,
            "l50": factor * l50,
            **_changes(stock.with_mesh(selection, (factor * l50, factor * l95)), today),
        }
        for factor in _MESH_FACTORS
        if factor * l50 < linf
    ]
    return pd.DataFrame(rows)


def _totals(stock: Stock) -> dict[str, float]:
    return {name: float(each[0]) for name, each in follow(stock, 1.0).totals().items()}


def _changes(changed: Stock, today: dict[str, float]) -> dict[str, float]:
    after = _totals(changed)
    names = [name for name in ("yield", "value", "spawning_biomass") if name in today]
    return {f"{name}_change": after[name] / today[name] - 1 for name in names}
