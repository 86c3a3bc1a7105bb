"""A run's tables as one Excel workbook."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from assessment.spreadsheets import Workbook

Path = tuple[str, ...]

_LONGEST_TITLE = 31  # Excel's limit.
_HEADLINES = ("status", "fishing", "year", "method", "version")
ABOUT = (
    "The sheets and columns have the names that result.json uses. Low and high are the limits of "
    "a 95 % interval. An empty cell is unknown, not zero."
)


class RunWorkbook(Workbook):
    column_widths = dict.fromkeys(("figure", "part", "method", "measure", "label", "value"), 28)
    column_widths |= dict.fromkeys(("text", "finding", "question", "reason", "origin"), 80)


def result_workbook(result: Mapping[str, Any], *, name: str = "") -> bytes:
    """An .xlsx file with a sheet for each table of a run, one of single figures, and one of notes.

    Args:
        result: The contents of result.json, or the result that the server stored for a run. That
            of any release will do.
        name: The stock's name, for the first sheet.
    """
    book = RunWorkbook()
    headlines = [(key.capitalize(), str(result[key])) for key in _HEADLINES if result.get(key)]
    book.add_about([("Stock", name), *headlines, ("How to read this", ABOUT)])

    rest = {key: each for key, each in result.items() if key not in (*_HEADLINES, "estimates")}
    estimates = [{"figure": key, **each} for key, each in result["estimates"].items()]
    tables = {"estimates": estimates}
    figures = []
    notes = []
    for path, value in _leaves(rest):
        path = path[1:] if path[0] == "parts" else path
        if not isinstance(value, list):
            figures.append({"part": " ".join(path[:-1]), "figure": path[-1], "value": value})
        elif all(isinstance(each, Mapping) for each in value):
            tables[_title(path, tables)] = value
        elif all(isinstance(each, str) for each in value):
            notes += [{"part": " ".join(path), "text": each} for each in value]
        else:
            figures += [
                {"part": " ".join(path[:-1]), "figure": path[-1], "value": x} for x in value
            ]

    for title, records in ({"estimates": [], "figures": figures, "notes": notes} | tables).items():
        if records:
            add_table(book, title, records)
    return book.content()


def _leaves(values: Mapping[str, Any], path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Each value that is not a mapping, under the keys that lead to it."""
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, (*path, key))
        else:
            yield (*path, key), value


def _title(path: Path, taken: Mapping[str, Any]) -> str:
    title = " ".join(path).removesuffix(" table")[:_LONGEST_TITLE]
    if title in taken:
        return f"{title[: _LONGEST_TITLE - 4]} {len(taken)}"
    return title


def add_table(book: Workbook, title: str, records: list[dict[str, Any]]) -> None:
    rows = [
        {_column(path): _as_cell(value) for path, value in _leaves(record)}
        if any(isinstance(value, Mapping | list) for value in record.values())
        else record
        for record in records
    ]
    columns = {column: column for row in rows for column in row}
    book.add(title, columns, ([row.get(column) for column in columns] for row in rows))


def _as_cell(value: Any) -> Any:
    return ", ".join(map(str, value)) if isinstance(value, list) else value


def _column(path: Path) -> str:
    """An estimate's `value`, `low` and `high` become `spr`, `spr_low` and `spr_high`."""
    is_estimate = len(path) > 1 and path[-1] == "value"
    return "_".join(path[:-1] if is_estimate else path)
