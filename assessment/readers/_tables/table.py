"""Any table: the caller names its columns and their kinds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from assessment._core.arrays import Floats
from assessment.readers._formats.source import Source
from assessment.readers._lengths.classes import classify
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._survey.records import tidy_labels
from assessment.readers._tables.accounting import give_account
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import note_unread
from assessment.readers._tables.wide import label, sample_columns
from assessment.readers._values import cells as _cells

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS_ROWS = re.compile(
    r"(fish|specimen|sample|individual|ind|tag|s|sl|sr|serial|row)? ?(id|no|number|code)?"
    r"|remarks?|notes?|comments?"
)


@dataclass(frozen=True, eq=False)
class Matrix:
    """A wide table, such as catch at age by year.

    Attributes:
        rows: The number that heads each row.
        labels: Each column's header.
        values: The cells, NaN where empty.
        plus_group: Whether the last row is open-ended, as in `7+`.
    """

    rows: Floats
    labels: tuple[str, ...]
    values: Floats
    plus_group: bool


def read_table(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions | None = None,
    *,
    labels: bool = False,
    others: Literal["number", "text"] | None = None,
    first_of: str | None = None,
    name_unread: bool = False,
) -> pd.DataFrame:
    """The given columns of a CSV or Excel file, indexed by the spreadsheet's row numbers.

    An optional column that the file lacks is left out. A `class` column gives its mid-point, and
    also `NAME_lower`, `NAME_upper` and `NAME_plus`; an `age` column also gives `NAME_plus`.

    Args:
        labels: Whether text names groups. Then labels that differ only in case, spacing or width
            get one spelling, and `NA` and its kin are empty cells.
        others: Also read every further column of this kind, under its own header. Those that only
            number or describe the rows are skipped, with a note.
        first_of: A column for which several headers may fit. The first is taken.
        name_unread: Whether a note names the columns that are not read.
    """
    sheet = open_sheet(source, columns, options, unsettled=first_of)
    frame = typed_frame(sheet)
    if labels:
        tidy_labels(sheet, frame)
    if others:
        frame = frame.assign(**_other_columns(sheet, others, set(frame)))
    elif name_unread:
        note_unread(sheet, {})
    give_account(sheet, used=sheet.unread() if others else ())
    return with_plain_text(frame)


def _other_columns(sheet: Sheet, kind: str, taken: set[str]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for at in sheet.unread():
        header = sheet.headers[at]
        is_number = _cells.holds_numbers(sheet, at)
        if _NUMBERS_ROWS.fullmatch(" ".join(header.all_words)) or (
            kind == "number" and not is_number
        ):
            sheet.note(f"Not read: column {quoted(header.cell)}.")
            continue
        if header.text in taken or header.text in found:
            raise sheet.refusal(f"Two columns are headed {quoted(header.cell)}. Rename one.", at)
        column = Column(header.text, kind, required=False)
        if kind == "text":
            words, positions = _cells.texts(sheet, at, column)
            found[header.text] = np.array(words)[positions]
        else:
            found[header.text] = _cells.numbers(sheet, at, column)
    sheet.problems.check()
    return found


def with_plain_text(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.astype(dict.fromkeys(frame.select_dtypes("category"), str))


def read_matrix(source: Source, index: Column, options: ReadOptions | None = None) -> Matrix:
    """A table with `index` down its side and a column of numbers for each year, mesh or area."""
    sheet = open_sheet(source, [index], options, wide=True)
    side = _typed(sheet, index, months=False)
    positions = sample_columns(sheet)
    if not positions:
        raise sheet.refusal(f"There are no columns of numbers beside the {index.name}.")
    cell = Column("value", required=False)
    values = np.column_stack([_cells.numbers(sheet, at, cell) for at in positions])
    at = sheet.found[index.name]
    rows = np.asarray(side[index.name])
    plus = side.get(f"{index.name}_plus", np.zeros(len(rows), bool))
    sheet.problems.check()
    repeated = np.ones(len(rows), bool)
    repeated[np.unique(rows, return_index=True)[1]] = False
    sheet.report(at, repeated, lambda row: f"{quoted(sheet.cell(row, at))} is listed twice.")
    sheet.report(at, plus & (rows != rows[-1]), "Only the last row can be open-ended.")
    sheet.problems.check()
    return Matrix(rows, tuple(label(sheet.headers[at]) for at in positions), values, bool(plus[-1]))


def read_headers(source: Source, options: ReadOptions | None = None) -> tuple[str, ...]:
    """The cells of the row that looks most like a header, for choosing between layouts."""
    named = [Column(name, "text", required=False) for name in (options.columns if options else ())]
    headers = open_sheet(source, named, options).headers
    return tuple(header.text for header in headers if re.search(r"\S", header.text))


def typed_frame(
    sheet: Sheet, *, months: bool = True, columns: Sequence[Column] = ()
) -> pd.DataFrame:
    """These columns or all, with text as categories. With `months`, a date may lack its day."""
    import pandas as pd

    data: dict[str, Any] = {}
    for column in columns or sheet.columns:
        if column.name in sheet.found:
            data |= _typed(sheet, column, months=months)
    sheet.problems.check()
    return pd.DataFrame(data, index=pd.Index(sheet.rows, name="row"), copy=False)


def _typed(sheet: Sheet, column: Column, *, months: bool) -> dict[str, Any]:
    name = column.name
    at = sheet.found[column.name]
    if column.kind == "text":
        import pandas as pd

        words, positions = _cells.texts(sheet, at, column)
        return {name: pd.Categorical.from_codes(positions, words)}
    if column.kind == "date":
        return {name: _cells.dates(sheet, at, column, months=months)}
    if column.kind not in ("age", "class"):
        return {name: _cells.numbers(sheet, at, column)}
    spans = _cells.number_spans(sheet, at, column)
    if column.kind == "age":
        return {name: spans.start, f"{name}_plus": spans.plus}
    sheet.problems.check()
    known = ~np.isnan(spans.start)
    lower, upper = np.full((2, len(known)), np.nan)
    if known.any():
        classes = classify(sheet.keep(known), at, spans.take(known), counted=True)
        lower[known], upper[known] = classes.lower, classes.upper
    return {
        name: ((lower + upper) / 2).round(9),
        f"{name}_lower": lower,
        f"{name}_upper": upper,
        f"{name}_plus": spans.plus,
    }
