"""Which rows of a list Stock Synthesis would fit, and the years that each of them spans."""

from __future__ import annotations

import pandas as pd

from assessment.synthesis._codes import Note
from assessment.wording import first_few

_MOST_NAMED = 12


def fitted_rows(rows: pd.DataFrame, years: range, what: str, note: Note) -> pd.DataFrame:
    """The rows to fit, each spanning `year` to `last_year`.

    A negative year or fleet switches a row off. A super-period pools the rows from one negative
    month to the next: one of them holds the data, and the rest have a negative fleet.

    Args:
        rows: With the `name` of each one's fleet.
        what: The kind of data, as a plural.
    """
    is_outside = ~rows["year"].isin(years)
    rows = left_out(rows, is_outside, f"{what} outside the model's years", note)
    rows = rows.assign(last_year=rows["year"], is_filler=False)
    for block in _super_periods(rows):
        is_closed = (block["month"] < 0).sum() == 2
        if is_closed and (block["fleet"] > 0).sum() <= 1:
            rows.loc[block.index, ["year", "last_year"]] = block["year"].min(), block["year"].max()
            rows.loc[block.index, "is_filler"] = (block["fleet"] < 0) & (block["fleet"] > 0).any()
        else:
            note(
                f"The {what} of {block['name'].iloc[0]} have a faulty super-period from "
                f"{block['year'].iloc[0]}, so each row is taken as its own year's."
            )
    rows = rows[~rows["is_filler"]]
    return left_out(rows, rows["fleet"] < 0, f"{what} that the file switches off", note)


def left_out(rows: pd.DataFrame, is_unused: pd.Series, what: str, note: Note) -> pd.DataFrame:
    """The other rows. The note names the fleets of those that are not used."""
    if is_unused.any():
        counts = rows[is_unused].groupby("name", sort=False).size()
        fleets = (
            f"{name} ({count} of {(rows['name'] == name).sum()} rows)"
            for name, count in counts.items()
        )
        note(f"The {what} are left out: {first_few(fleets, _MOST_NAMED)}.")
    return rows[~is_unused]


def named(rows: pd.DataFrame) -> str:
    return first_few(rows["name"].unique(), _MOST_NAMED)


def _super_periods(rows: pd.DataFrame) -> list[pd.DataFrame]:
    is_limit = rows["month"] < 0
    limits_so_far = is_limit.groupby(rows["name"]).cumsum()
    is_inside = is_limit | (limits_so_far % 2 == 1)
    number = (limits_so_far + 1) // 2
    blocks = rows[is_inside].groupby([rows["name"][is_inside], number[is_inside]])
    return [block for _, block in blocks]
