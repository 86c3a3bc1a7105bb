"""Published totals of gutted or other processed fish, which become live weight as catches do."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from assessment.readers._survey.landings_columns import (
    LIVE_WEIGHT,
    PROCESSED_WEIGHT,
    PROCESSING_COLUMNS,
)
from assessment.readers._survey.live_weight import Factors, find_processing, to_live_weight
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.column_units import has_unit

if TYPE_CHECKING:
    import pandas as pd

# In a yearbook, a header such as CF or LWE may be the code of an area or of a species.
COLUMNS = tuple(
    replace(column, synonyms=[name for name in column.synonyms if len(name) > 3])
    for column in PROCESSING_COLUMNS
)


def add_processing(sheet: Sheet, figures: pd.DataFrame, *, is_wide: bool) -> None:
    """Give a table's figures what it says of processing. Each has its row's `position`."""
    for column in (LIVE_WEIGHT, PROCESSED_WEIGHT):
        if is_wide:  # A second weight can't stand for a whole row of figures.
            sheet.found.pop(column.name, None)
        elif (at := sheet.found.get(column.name)) is not None and not has_unit(sheet, at, column):
            raise sheet.refusal("This weight names no unit. Give --unit t, or its own unit.", at)
    find_processing(sheet, figures)
    if "factor" in figures:
        for name in ("is_dash", "is_blank"):
            figures[name] &= figures["landings_kg"].isna()


def in_live_weight(sheet: Sheet, figures: pd.DataFrame, listed: Factors) -> pd.DataFrame:
    """The same figures as live weight, and in `processed_kg` as they were published."""
    if "factor" not in figures:
        return figures.assign(processed_kg=figures["landings_kg"])
    message = "A total of several presentations has no factor. Leave it out with --only."
    sheet.problems.add_where(figures["all_presentations"], figures.index, None, message)
    sheet.problems.check()
    figures = figures.copy()
    to_live_weight(sheet, figures, listed)
    sheet.problems.check()
    is_converted = figures["processed_kg"].notna()
    is_of_all = figures["species"] == ""
    if (is_converted & ~is_of_all).any() and (is_of_all & ~is_converted).any():
        sheet.note("The totals of all species stay as they are. They are not converted.")
    return figures.assign(processed_kg=figures["processed_kg"].fillna(figures["landings_kg"]))
