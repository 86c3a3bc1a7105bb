"""Length tables that run across the page, turned into a row for each class or fish."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from assessment._core.spelling import plain
from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._lengths.mending import is_open_below, note_open_class
from assessment.readers._tables.headers import parse_header
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import numbers as _numbers
from assessment.readers._values.dates import looks_like_date, year_named

_NUMBER = r"\d{1,4}(?:[.,]\d+)?"
# R puts an X before a header that starts with a digit, and people an L.
_CLASS = re.compile(rf"(?:[xl]_?)?(({_NUMBER}) ?(?:(?:-|to) ?{_NUMBER}|\+)? ?(?:cm|mm)?)")
_FEWEST_CLASSES = 4


def class_columns(cells: Sequence[Cell]) -> dict[int, str]:
    """The position and text of each header that is a length class, if they rise across the row."""
    found = {
        at: match
        for at, cell in enumerate(cells)
        if (match := _CLASS.fullmatch(plain(as_text(cell))))
    }
    starts = [float(match[2].replace(",", ".")) for match in found.values()]
    rising = len(starts) >= _FEWEST_CLASSES and all(a < b for a, b in pairwise(starts))
    if not rising or starts[0] > 1900 or any(map(looks_like_date, cells)):
        return {}
    return {at: match[1] for at, match in found.items()}


def with_classes_down(sheet: Sheet) -> Sheet:
    """The same table with a row for each sample and class, under `length` and `count`."""
    classes = class_columns([header.cell for header in sheet.headers])
    first, second, *_ = classes.values()
    if first in ("0", "1") and second in ("1", "2") and not sheet.options.lengths_are:
        raise sheet.refusal(
            f"Columns {first}, {second}, ... may number the fish or their ages. "
            "If they are length classes, give --lengths-are midpoints or --lengths-are lower."
        )
    sheet.note("The columns are read as length classes, and each row as a sample.")
    for header in sheet.headers:
        if is_open_below(header.cell):
            note_open_class(sheet, header.cell)
    values = [*sheet.values, *classes.values(), 0.0]
    is_blank = np.array([plain(as_text(value)) in _numbers.MISSING for value in values])
    counts = sheet.codes[:, list(classes)].ravel()
    counts[is_blank[counts]] = len(values) - 1
    lengths = np.tile(len(sheet.values) + np.arange(len(classes)), len(sheet.rows))

    kept = [at for at in range(len(sheet.headers)) if at not in classes]
    samples = sheet.codes[:, kept].repeat(len(classes), axis=0)
    found = {name: kept.index(at) for name, at in sheet.found.items() if at in kept}
    if "measured" in found:  # It belongs to the whole row, and must count once.
        samples[:, found["measured"]] = np.where(
            lengths == lengths[0], samples[:, found["measured"]], len(values) - 1
        )
    corner = sheet.headers[sheet.found["length"]]
    length = replace(parse_header("length"), unit=corner.unit, all_words=corner.all_words)
    return replace(
        sheet,
        headers=[*(sheet.headers[at] for at in kept), length, parse_header("count")],
        found=found | {"length": len(kept), "count": len(kept) + 1},
        values=values,
        codes=np.column_stack([samples, lengths, counts]).astype(np.int32),
        rows=sheet.rows.repeat(len(classes)),
        origins=None,
        also_used={kept.index(at) for at in sheet.also_used if at in kept},
    )


def with_fish_down(sheet: Sheet) -> Sheet:
    """A column of single fish for each year or date, as one row for each fish."""
    columns = [at for at, header in enumerate(sheet.headers) if header.cell != ""]
    if sheet.codes[:, len(columns) :].any():
        raise sheet.refusal("The rows have more cells than the header. Head the lengths 'length'.")
    is_blank = np.array([plain(as_text(value)) in _numbers.MISSING for value in sheet.values])
    row, column = np.nonzero(~is_blank[sheet.codes[:, columns]])
    if not len(row):
        raise sheet.refusal("There are no rows of data under this header.")
    fish = sheet.codes[row, column]
    if any(as_text(sheet.values[code]) == "0" for code in np.unique(fish)):
        raise sheet.refusal("These look like counts, but there is no column 'length'. Add it.")
    sheet.note("Each column is read as one sample, and each cell as the length of one fish.")
    cells = [sheet.headers[at].cell for at in columns]
    years = [year_named(cell) for cell in cells]
    when, names = ("year", [str(year) for year in years]) if all(years) else ("date", cells)
    return replace(
        sheet,
        headers=[parse_header(when), parse_header("length")],
        found={when: 0, "length": 1},
        values=[*sheet.values, *names],
        codes=np.column_stack([len(sheet.values) + column, fish]).astype(np.int32),
        rows=sheet.rows[row],
    )
