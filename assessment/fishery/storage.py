"""Stocks and fisheries as bytes, so that measures can be tried later without fitting again.

The form is NumPy's .npz, with one array of JSON for all that is not an array. It holds no pickle.
"""

from __future__ import annotations

import dataclasses
import io
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from assessment._core.status_classes import Limits
from assessment.errors import InputError
from assessment.fishery.fishery import Fishery
from assessment.fishery.last_year import LastYear
from assessment.fishery.stock import AssessedStock
from assessment.integrated.dynamics.cohorts import StockRecruit
from assessment.integrated.projection.futures import PRECISION, Futures
from assessment.result import to_plain
from assessment.status import Estimate

FORMAT = 1
_ARRAYS = (
    *("slice_edges", "weight", "numbers", "unfished_numbers", "f_step", "selectivity"),
    *("m_step", "spawning_weight", "deviations"),
)
_TABLES = ("kg", "beyond_kg", "price", "trips")
# Nearly all of the size is `at_length`. In whole parts of this, most of it is zeros.
_PARTS = 4096


def stock_to_bytes(stock: AssessedStock) -> bytes:
    return _packed(*_stock_parts(stock, ""))


def stock_from_bytes(content: bytes) -> AssessedStock:
    return _stock(*_unpacked(content), "")


def fishery_to_bytes(fishery: Fishery) -> bytes:
    stocks = {}
    arrays: dict[str, Any] = {}
    for at, (species, stock) in enumerate(fishery.stocks.items()):
        stocks[species], more = _stock_parts(stock, f"{at} ")
        arrays |= more
    year = vars(fishery.last_year)
    tables = {name: year[name].to_dict("split") for name in _TABLES}
    return _packed({"stocks": stocks, "last_year": year | tables, "costs": fishery.costs}, arrays)


def fishery_from_bytes(content: bytes) -> Fishery:
    facts, arrays = _unpacked(content)
    stocks = {
        species: _stock(each, arrays, f"{at} ")
        for at, (species, each) in enumerate(facts["stocks"].items())
    }
    year = facts["last_year"]
    tables = {name: pd.DataFrame(**year[name], dtype=float) for name in _TABLES}
    return Fishery(stocks, LastYear(**year | tables), facts["costs"])


def _stock_parts(stock: AssessedStock, prefix: str) -> tuple[dict[str, Any], dict[str, Any]]:
    facts = to_plain(dataclasses.replace(stock, futures=None))
    futures = stock.futures
    if futures is None:
        return facts, {}
    facts["futures"] = {"gears": futures.gears, "shifts": list(futures.shifts)}
    arrays = {name: getattr(futures, name) for name in _ARRAYS}
    arrays |= futures.stock_recruit._asdict() | futures.shifts
    # Rounding the running sums keeps each age's total.
    below = np.rint(_PARTS * futures.at_length.cumsum(axis=1))
    arrays["at_length"] = np.diff(below, axis=1, prepend=0).astype(np.int16)
    return facts, {prefix + name: each for name, each in arrays.items()}


def _stock(facts: dict[str, Any], arrays: Mapping[str, Any], prefix: str) -> AssessedStock:
    futures = facts["futures"] and Futures(
        gears=tuple(facts["futures"]["gears"]),
        at_length=np.divide(arrays[f"{prefix}at_length"], _PARTS, dtype=PRECISION),
        stock_recruit=StockRecruit(*(arrays[prefix + name] for name in StockRecruit._fields)),
        shifts={name: arrays[prefix + name] for name in facts["futures"]["shifts"]},
        **{name: arrays[prefix + name] for name in _ARRAYS},
    )
    typed: dict[str, Any] = {
        "spr": Estimate(**facts["spr"]),
        "depletion": Estimate(**facts["depletion"]),
        "limits": Limits(**facts["limits"]),
        "warnings": tuple(facts["warnings"]),
        "futures": futures,
    }
    return AssessedStock(**facts | typed)


def _packed(facts: dict[str, Any], arrays: dict[str, Any]) -> bytes:
    text = json.dumps(to_plain({"format": FORMAT, **facts}))
    file = io.BytesIO()
    np.savez_compressed(file, facts=np.frombuffer(text.encode(), np.uint8), **arrays)
    return file.getvalue()


def _unpacked(content: bytes) -> tuple[dict[str, Any], Mapping[str, Any]]:
    arrays = np.load(io.BytesIO(content), allow_pickle=False)
    facts = json.loads(arrays["facts"].tobytes())
    if facts.pop("format") != FORMAT:
        raise InputError("A newer Catchbook stored these projections.")
    return facts, arrays
