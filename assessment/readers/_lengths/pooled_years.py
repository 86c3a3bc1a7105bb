"""Samples that are pooled over several years."""

import re

import numpy as np
from numpy.typing import NDArray

from assessment.readers._lengths.layouts import Tally
from assessment.readers._lengths.sample_dates import YEAR
from assessment.readers._tables.headers import Column
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import cells as _cells

LAST_YEAR = Column(
    "last_year",
    "integer",
    synonyms=("end year", "to year", "year to"),
    required=False,
    maximum=YEAR.maximum,
)
_SPAN = re.compile(r"((?:19|20)\d\d)(?: ?(?:[-–]|to) ?((?:19|20)\d\d))?")


def year_spans(sheet: Sheet, tally: Tally) -> dict[str, NDArray[np.int64]]:
    """Each count's `_year` and `_last_year`, shaped to broadcast. Empty if none is pooled."""
    if "last_year" in sheet.found and not sheet.is_empty(sheet.found["last_year"]):
        return _from_the_column(sheet, tally, sheet.found["last_year"])
    if tally.labels is None or tally.years is not None:
        return {}
    spans = [_SPAN.fullmatch(label) for label in tally.labels[0].tolist()]
    if not all(spans):
        return {}
    first, last = np.array([(span[1], span[2] or span[1]) for span in spans if span], np.int64).T
    # Headers such as 2021-2022, 2022-2023 are fishing seasons of twelve months.
    if (last - first <= 1).all() or (last < first).any():
        return {}
    return {"_year": first[None, :], "_last_year": last[None, :]}


def _from_the_column(sheet: Sheet, tally: Tally, at: int) -> dict[str, NDArray[np.int64]]:
    if tally.years is None:
        raise sheet.refusal(
            "Pooled samples need their first year in a column 'year', and no date.", at
        )
    first = tally.years[:, 0]
    last = _cells.numbers(sheet, at, LAST_YEAR)
    sheet.report(at, last < first, "The last year is before the first.")
    sheet.problems.check()
    return {"_year": tally.years, "_last_year": np.fmax(first, last).astype(np.int64)[:, None]}
