"""Totals that are too large to be true, or far above their neighbours."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from assessment._core.greatest_catches import COUNTRY_YEAR_KG, WORLD_YEAR_KG
from assessment.readers._survey.records import group_numbers
from assessment.readers._tables.accounting import weight_in_words
from assessment.readers._tables.rivals import WRONG_COLUMN
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.majority import standing_out
from assessment.wording import first_few

if TYPE_CHECKING:
    import pandas as pd


def _yearly(totals: pd.DataFrame, by: list[str]) -> pd.Series:
    """Each row's year in all, with no figure counted beside the one for its whole."""
    kinds = totals.assign(of_all=totals["species"] == "", everywhere=totals["area"] == "")
    keys = [*by, "year", "months", "of_all", "everywhere"]
    return kinds.groupby(keys)["landings_kg"].transform("sum")


def check_sizes(sheet: Sheet, totals: pd.DataFrame) -> None:
    is_confirmed = sheet.options.columns.get("landings_kg") and sheet.options.units
    of_area, of_all = (_yearly(totals, by).to_numpy() for by in (["area"], []))
    for kg, limit, who in (
        (of_area, WORLD_YEAR_KG, "the whole world"),
        (of_all, 2 * WORLD_YEAR_KG, "the whole world"),
        (of_area, np.inf if is_confirmed else COUNTRY_YEAR_KG, "any country"),
    ):
        if kg.max(initial=0) > limit:
            at = np.nanargmax(totals["landings_kg"].where(kg > limit))
            remedy = " If it is right, give both of them." * (who == "any country")
            raise sheet.refusal(
                f"With this row, {totals['year'].iloc[at]} comes to {weight_in_words(kg[at])}, "
                f"which is more than {who} lands. {WRONG_COLUMN}{remedy}",
                row=totals.index[at],
            )
    series = group_numbers(totals, ["area", "species", "months"])
    if (is_odd := standing_out(totals["landings_kg"].to_numpy(), series)).any():
        rows = first_few(dict.fromkeys(totals.index[is_odd]))
        sheet.note(
            f"A figure is far above all others of its species in row {rows}. It is kept. Check it."
        )
