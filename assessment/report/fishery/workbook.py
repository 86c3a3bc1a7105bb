"""A fishery's result as one Excel workbook."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from assessment.report.workbook import ABOUT, RunWorkbook, add_table

Record = dict[str, Any]

_FIGURES = "catch_change value_change catch_t profit spawning_change above_limit spr"
_CHANGES = "A change is a fraction of the result with no change. So -0.1 means 10 % less."


def fishery_workbook(result: Mapping[str, Any], *, name: str = "") -> bytes:
    """A fishery's result.json as .xlsx, with a row for each measure, year and gear or stock.

    Args:
        name: The fishery's name, for the first sheet.
    """
    book = RunWorkbook()
    book.add_about(
        [
            ("Fishery", name),
            ("Landings of", result["period"]),
            ("Version", result["version"]),
            ("How to read this", ABOUT),
            ("Changes", _CHANGES),
        ]
    )
    plans = [each for each in (result["plan"], *result["trade_off"]) if each]
    outcomes = [each for each in (result["no_change"], *plans, *result["measures"]) if each]
    shares = result["share_assessed"]
    tables = {
        "plan": [{"measure": each["name"], "effort": each["effort"]} for each in plans],
        "measures": [key | _figures(year) for key, year in _years(outcomes)],
        "by_gear": list(_parts(outcomes, "by_gear", "gear")),
        "by_stock": list(_parts(outcomes, "by_stock", "species")),
        "rules": [{"measure": x["name"], **rule} for x in outcomes for rule in x["rules"]],
        "stocks": result["stocks"],
        "share_assessed": [
            {"gear": gear, "share": share}
            for gear, share in [*shares["by_gear"].items(), ("total", shares["total"])]
        ],
        "not_assessed": [{"species": x, "tonnes": t} for x, t in result["not_assessed_t"].items()],
        "ban_months": result["ban_months"],
        "warnings": [{"text": text} for text in result["warnings"]],
    }
    for title, records in tables.items():
        if records:
            add_table(book, title, records)
    return book.content()


def _years(outcomes: list[Record]) -> Iterator[tuple[Record, Record]]:
    for outcome in outcomes:
        yield {"measure": outcome["name"], "year": 1}, outcome["first_year"]
        yield {"measure": outcome["name"], "year": 5}, outcome


def _parts(outcomes: list[Record], part: str, column: str) -> Iterator[Record]:
    for key, year in _years(outcomes):
        for name, figures in year[part].items():
            yield key | {column: name} | _figures(figures)


def _figures(year: Record) -> Record:
    return {name: year[name] for name in _FIGURES.split() if year.get(name) is not None}
