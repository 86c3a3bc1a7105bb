"""Several tables on one sheet, each under its own title."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import BLANK, as_text, words_of
from assessment.readers._tables.headers import parse_header
from assessment.readers._tables.search import Search
from assessment.readers._tables.sheet import Sheet
from assessment.readers._totals.figures import LABELS
from assessment.readers._totals.periods import TIMES, periods_across, years_in
from assessment.readers._values.dates import month_named, year_named

_FEWEST_MONTHS_IN_A_HEADER = 3


def tables_on(sheet: Sheet, search: Search) -> list[Sheet]:
    """The sheet cut at each further header, and at each heading that names a year."""
    sheet = sheet.without_empty_rows()
    is_header, is_heading = _headers(sheet), _headings(sheet)
    starts = {at: _title_start(sheet, is_heading, at) for at in np.flatnonzero(is_header).tolist()}
    in_titles = {row for at, start in starts.items() for row in range(start, at)}
    if "year" not in sheet.found:
        is_alone = (sheet.codes != BLANK).sum(axis=1) == 1
        alone = set(np.flatnonzero(is_alone & is_heading).tolist()) - in_titles
        starts |= {at: at for at in alone if years_in(_text(sheet, at))}
    sheet.account.rows_read += len(sheet.rows)

    cuts = sorted(starts)
    tables = [sheet.take(np.arange(starts[cuts[0]] if cuts else len(sheet.rows)))]
    for at, following in pairwise([*cuts, None]):
        assert at is not None
        end = len(sheet.rows) if following is None else starts[following]
        title = "\n".join(_text(sheet, row) for row in range(starts[at], at + (not is_header[at])))
        table = replace(sheet.take(np.arange(at + 1, end)), title=title or tables[-1].title)
        above = tables[-1]
        table = replace(
            table, headers=above.headers, found=above.found, header_row=above.header_row
        )
        tables.append(_under_header(table, sheet, at, search) if is_header[at] else table)
    sheet.account.left_out["a title or a header"] += len(sheet.rows) - sum(
        len(t.rows) for t in tables
    )
    return [table for table in tables if len(table.rows)] or tables[:1]


def _text(sheet: Sheet, position: int) -> str:
    return " ".join(as_text(sheet.values[code]) for code in sheet.codes[position] if code != BLANK)


def _headers(sheet: Sheet) -> NDArray[np.bool_]:
    """Rows that have the header's labels, or its periods, or several months."""
    texts = np.array([words_of(value) for value in sheet.values], object)
    labels = [at for name, at in sheet.found.items() if name in (*LABELS, *TIMES)]
    is_month = np.array([bool(month_named(value)) for value in sheet.values])
    is_header = is_month[sheet.codes].sum(axis=1) >= _FEWEST_MONTHS_IN_A_HEADER
    periods = list(periods_across(sheet, sheet.unread()))
    for positions in (labels, periods if len(periods) > 1 else []):
        has_each = [
            (texts == words_of(sheet.headers[at].cell))[sheet.codes].any(axis=1) for at in positions
        ]
        is_header |= np.all(has_each, axis=0) if has_each else False
    return is_header & ((sheet.codes != BLANK).sum(axis=1) > 1)


def _headings(sheet: Sheet) -> NDArray[np.bool_]:
    """Rows of a cell or two, with no figure but a year."""
    is_figure = np.array(
        [bool(re.fullmatch(r"[\d., -]+", as_text(v))) and not year_named(v) for v in sheet.values]
    )
    return ((sheet.codes != BLANK).sum(axis=1) <= 2) & ~is_figure[sheet.codes].any(axis=1)


def _title_start(sheet: Sheet, is_heading: NDArray[np.bool_], header: int) -> int:
    start = header
    while start and is_heading[start - 1]:
        start -= 1
    # What stands right under the last table, with an empty row after it, belongs to that table.
    gaps = [at for at in range(max(start, 1), header) if sheet.rows[at] - sheet.rows[at - 1] > 1]
    return gaps[0] if gaps else start


def _under_header(table: Sheet, sheet: Sheet, at: int, search: Search) -> Sheet:
    row = [sheet.values[code] for code in sheet.codes[at]]
    header = search.require(search.best_row([row]))
    return replace(
        table,
        headers=(header.headers + [parse_header("")] * len(row))[: len(row)],
        found={name: positions[0] for name, positions in header.found.items()},
        header_row=int(sheet.rows[at]),
    )
