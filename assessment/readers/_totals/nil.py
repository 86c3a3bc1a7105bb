"""Figures that the user declares to be zero: dashes, and species that a period doesn't list.

A sum over years does not show that a dash is zero.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from assessment.readers._totals.sums import PERIOD

if TYPE_CHECKING:
    import pandas as pd


def with_dashes_nil(figures: pd.DataFrame) -> pd.DataFrame:
    return _declared(figures, figures["is_dash"] & figures["landings_kg"].isna())


def with_blanks_nil(figures: pd.DataFrame) -> pd.DataFrame:
    """A period for which an area has no figure at all was not reported, and stays unknown."""
    reported = _reported(figures).assign(is_reported=True)
    is_reported = figures[["area", *PERIOD]].merge(reported, how="left")["is_reported"].notna()
    return _declared(figures, figures["is_blank"] & is_reported.to_numpy())


def _declared(figures: pd.DataFrame, rows: pd.Series) -> pd.DataFrame:
    return figures.assign(
        landings_kg=figures["landings_kg"].mask(rows.to_numpy(), 0.0),
        declared_nil=figures["declared_nil"].to_numpy() | rows.to_numpy(),
    )


def with_absent_nil(totals: pd.DataFrame) -> pd.DataFrame:
    """A zero for each species of an area, in each period that the area reported without it."""
    import pandas as pd

    named = totals[totals["species"] != ""]
    firsts = named.assign(row=named.index).drop_duplicates(["area", "species"])
    wanted = firsts[["area", "species", "row"]].merge(_reported(totals))
    # A figure for a whole year leaves no month of it absent, and months leave no year absent.
    pairs = wanted.reset_index().merge(named, on=["area", "species", "year"], suffixes=("", "_had"))
    overlaps = (pairs["month"] < pairs["month_had"] + pairs["months_had"]) & (
        pairs["month_had"] < pairs["month"] + pairs["months"]
    )
    absent = wanted.drop(pairs.loc[overlaps, "index"].unique()).set_index("row")
    return pd.concat([totals, absent.assign(landings_kg=0.0, declared_nil=True)])


def _reported(totals: pd.DataFrame) -> pd.DataFrame:
    """Each area's periods that have a figure. With one species, those between them count too."""
    import pandas as pd

    known = totals.loc[totals["landings_kg"].notna(), ["area", *PERIOD]].drop_duplicates()
    if totals["species"].nunique() > 1:
        return known
    filled = []
    for (area, months), own in known.groupby(["area", "months"]):
        starts = own["year"] * 12 + own["month"] - 1
        years, before = np.divmod(np.arange(starts.min(), starts.max() + 1, months), 12)
        every = pd.DataFrame({"area": area, "year": years, "month": before + 1, "months": months})
        filled.append(every[every["year"].isin(own["year"])])
    return pd.concat(filled) if filled else known
