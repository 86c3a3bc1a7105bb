"""A `data.ss` file's catches, as a table of landings."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment.synthesis import _codes as ss
from assessment.synthesis._observations import left_out, named


def landings_table(rows: pd.DataFrame, years: range, note: ss.Note) -> pd.DataFrame | None:
    """A row for each year and fleet that lands anything. `rows` carry their fleets' settings."""
    rows = _landed(rows, years, note)
    if not rows.loc[rows["year"].isin(years), "catch"].any():
        return None
    fleets = [_of_one_fleet(own, years) for _, own in rows.groupby("name") if own["catch"].any()]
    table = pd.concat(fleets).sort_values(["year", "gear"], ignore_index=True)
    return table.dropna(axis="columns", how="all")


def _landed(rows: pd.DataFrame, years: range, note: ss.Note) -> pd.DataFrame:
    is_dated = rows["year"].isin([*years, ss.EQUILIBRIUM_YEAR]) & (rows["fleet"] > 0)
    is_landed = rows["type"] == ss.CATCH_FLEET
    rows = rows[(is_dated & is_landed) | (rows["catch"] != 0)]
    for is_used, what in (
        (is_dated, "catches that are switched off, or outside the model's years,"),
        (is_landed, "catches of bycatch fleets, predators and surveys, which are not landings,"),
    ):
        rows = left_out(rows, ~is_used[rows.index], what, note)
    if len(negative := rows[rows["catch"] < 0]):
        note(f"A catch below zero is taken as unknown: {named(negative)}.")
    if len(multiplied := rows[rows["catch_multiplier"] > 0]):
        note(
            "The control file multiplies some catches, but they are used as they are written: "
            f"{named(multiplied)}."
        )
    return rows.assign(catch=rows["catch"].where(rows["catch"] >= 0))


def _of_one_fleet(rows: pd.DataFrame, years: range) -> pd.DataFrame:
    amounts = ss.THOUSAND * rows["catch"]
    # The file's standard error is that of the log, which is close to a CV.
    variances = (amounts * rows["se"].clip(lower=0)) ** 2
    totals = amounts.groupby(rows["year"]).sum(skipna=False)
    errors = np.sqrt(variances.groupby(rows["year"]).sum())
    unit = "number" if rows["catch_unit"].iloc[0] == ss.CATCH_IN_NUMBERS else "kg"
    table = {
        "gear": rows["name"].iloc[0],
        # In this format, a year without a row had no catch.
        f"landings_{unit}": totals.reindex(years, fill_value=0.0),
        f"se_{unit}": errors[errors > 0],
        "equilibrium_catch": pd.Series({years[0]: totals.get(ss.EQUILIBRIUM_YEAR, np.nan)}),
    }
    return pd.DataFrame(table, index=pd.Index(years, name="year")).reset_index()
