"""The small files of `catchbook advise`: its stocks, measures and costs."""

from __future__ import annotations

import calendar
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from assessment import readers
from assessment._core.spelling import name_key
from assessment.commands._fishery_files import selection, selection_change
from assessment.errors import InputError
from assessment.fishery import FisheryMeasure, Rule
from assessment.fishery.fishery import monthly_costs
from assessment.fishery.last_year import LastYear
from assessment.fishery.measures import check_names
from assessment.readers import Column, FileError, Problem, Problems, ReadOptions
from assessment.status import Settings


def _optional(names: str, kind: str = "number") -> list[Column]:
    return [Column(name, kind, required=False) for name in names.split()]


_STOCKS = (
    Column("species", "text"),
    Column("natural_mortality", synonyms=("m",), required=False),
    *_optional("linf maturity_length maturity_length_95", "length"),
    *_optional("k m_over_k m_cv linf_cv temperature weight_a weight_b"),
    *_optional("steepness start_depletion healthy_spr overfished_spr"),
    *_optional("length_measure life_history_measure route selection selection_change", "text"),
)
_MEASURES = (
    Column("measure", "text"),
    *_optional("gear species closed_months", "text"),
    *_optional("effort mesh survival displaced"),
    *_optional("minimum_length", "length"),
)
_COSTS = (Column("gear", "text"), Column("cost_per_trip", minimum=0))
_MONTHS = {
    name.casefold(): str(month)
    for names in (calendar.month_name, calendar.month_abbr)
    for month, name in enumerate(names)
}


def read_stocks(path: Path, options: ReadOptions, seed: int) -> dict[str, Settings]:
    table = readers.read_table(path, _STOCKS, options, labels=True, name_unread=True)
    problems = _repeats(path, table, "species")
    stocks = {}
    for row, given in _rows(table):
        with _placed(problems, row):
            for name, parse in (("selection", selection), ("selection_change", selection_change)):
                if name in given:
                    given[name] = parse(given[name])
            species = given.pop("species")
            stocks[species] = Settings(**given, seed=seed)
    problems.check()
    return stocks


def read_measures(
    path: Path, options: ReadOptions, gears: Sequence[str], species: Sequence[str]
) -> list[FisheryMeasure]:
    table = readers.read_table(path, _MEASURES, options, labels=True, name_unread=True)
    problems = Problems(path.name)
    measures: dict[str, FisheryMeasure] = {}
    for row, given in _rows(table):
        with _placed(problems, row):
            name = given.pop("measure")
            given["closed_months"] = _months(given.get("closed_months", ""))
            rule = Rule(**given)
            check_names(rule, gears, species)
            earlier = measures[name].rules if name in measures else ()
            measures[name] = FisheryMeasure(name, [*earlier, rule])
    problems.check()
    return list(measures.values())


def read_costs(path: Path, options: ReadOptions, year: LastYear) -> dict[str, float]:
    table = readers.read_table(path, _COSTS, options, labels=True, name_unread=True)
    problems = _repeats(path, table, "gear")
    for row, gear in table["gear"].items():
        with _placed(problems, row):
            check_names(Rule(gear=gear), list(year.kg), ())
    problems.check()
    if year.price.isna().all(axis=None):
        fault = Problem(None, None, "Costs need prices, but the landings have no `price_per_kg`.")
        raise FileError(path.name, [fault])
    costs = dict(zip(table["gear"], table["cost_per_trip"], strict=True))
    with _placed(problems, None):
        monthly_costs(year, costs)
    problems.check()
    return costs


def _months(text: str) -> list[int]:
    """From "6 7", "Jun, Jul" or "11-2"."""
    numbered = re.sub(r"[^\W\d]+", lambda word: _MONTHS.get(word[0], word[0]), text.casefold())
    months: list[int] = []
    for part in re.findall(r"[^\s,;/]+", re.sub(r"\s*(?:-|–|to)\s*", "-", numbered)):
        found = re.fullmatch(r"0?([1-9]|1[0-2])(?:\.0)?(?:-0?([1-9]|1[0-2]))?", part)
        if not found:
            raise InputError(f"`closed_months` are numbers from 1 to 12, as in 6 7, not {text!r}.")
        first, last = int(found[1]), int(found[2] or found[1])
        months += [(first + later - 1) % 12 + 1 for later in range((last - first) % 12 + 1)]
    return months


def _rows(table: pd.DataFrame) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's number, and its cells that are not empty."""
    cells: Mapping[str, Any]
    for row, cells in table.to_dict("index").items():
        yield row, {name: cell for name, cell in cells.items() if pd.notna(cell) and cell != ""}


def _repeats(path: Path, table: pd.DataFrame, column: str) -> Problems:
    problems = Problems(path.name)
    is_repeat = table[column].map(name_key).duplicated()
    problems.add_where(is_repeat, table.index, column, f"This {column} is there twice.")
    return problems


@contextmanager
def _placed(problems: Problems, row: int | None) -> Iterator[None]:
    """Put an error at its row, with columns in place of the flags of `assess`."""
    try:
        yield
    except InputError as error:
        problems.add(row, None, with_columns(str(error)))


def with_columns(message: str) -> str:
    return re.sub(r"`?--([a-z][\w-]*)`?", lambda flag: f"`{flag[1].replace('-', '_')}`", message)
