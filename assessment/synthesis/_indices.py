"""A `data.ss` file's indices of abundance, as a table by year."""

from __future__ import annotations

import pandas as pd

from assessment._core.arguments.series import NUMBER, WEIGHT
from assessment.synthesis import _codes as ss
from assessment.synthesis._observations import fitted_rows, left_out, named

_UNITS = {ss.BIOMASS: WEIGHT, ss.SPAWNING_BIOMASS: WEIGHT, ss.INDEX_IN_NUMBERS: NUMBER}
_OTHER_KINDS = {
    2: "fishing effort",
    **dict.fromkeys((31, 32, 33, 36), "recruitment"),
    34: "assumed depletion",
    35: "the environment",
}


def index_table(rows: pd.DataFrame, years: range, note: ss.Note) -> pd.DataFrame | None:
    """`rows` carry their fleets' names, and their indices' settings."""
    rows = _of_abundance(fitted_rows(rows, years, "index values", note), note)
    if rows.empty:
        return None
    if len(spawners := rows[rows["unit"] == ss.SPAWNING_BIOMASS]):
        note(f"An index of spawning biomass is fitted like any index of weight: {named(spawners)}.")
    if len(pooled := rows[rows["last_year"] > rows["year"]]):
        note(f"An index value pooled over years is dated in the middle one: {named(pooled)}.")
    cv = rows["se"].where(rows["error"] != ss.NORMAL, rows["se"] / rows["value"])
    rows = rows.assign(
        year=(rows["year"] + rows["last_year"]) // 2,
        index=rows["value"],
        cv=cv.where((cv > 0) & (rows["value"] > 0)),
        unit=rows["unit"].map(_UNITS),
    )
    if len(repeated := rows[rows.duplicated(["year", "name"])]):
        note(f"The values of one index within a year are averaged: {named(repeated)}.")
    table = rows.groupby(["year", "name", "unit"], as_index=False)[["index", "cv"]].mean()
    return table[["year", "name", "index", "cv", "unit"]]


def _of_abundance(rows: pd.DataFrame, note: ss.Note) -> pd.DataFrame:
    is_abundance = rows["unit"].isin(_UNITS)
    kinds = rows["unit"].map(_OTHER_KINDS).fillna("a special kind")
    for kind, others in rows[~is_abundance].groupby(kinds[~is_abundance]):
        note(f"An index of {kind} is not one of abundance, and is left out: {named(others)}.")
    rows = rows[is_abundance]
    # With normal errors, a value below zero shows a series of anomalies about a mean.
    has_negatives = (rows["value"] < 0).groupby(rows["name"]).transform("any")
    is_anomaly = has_negatives & (rows["error"] == ss.NORMAL)
    rows = left_out(rows, is_anomaly, "indices that swing about zero", note)
    return left_out(rows, rows["value"] < 0, "index values below zero", note)
