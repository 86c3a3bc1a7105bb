"""Tables whose columns go by the user's own names: loci, measurements, readings of age."""

from __future__ import annotations

import re
from collections.abc import Collection

import pandas as pd

# The words that mark a column as saying which fish it is, or where and when it was caught.
_OF_A_CATCH = ("year", "month", "day", "date", "station", "site", "haul", "latitude", "longitude")
_OF_A_FISH = ("sex", "weight", "maturity", "stage", "readability", "quality", "confidence")
LENGTHS = ("length", "tl", "fl", "sl")


def without_particulars(
    table: pd.DataFrame, wanted: str, also: Collection[str] = ()
) -> tuple[pd.DataFrame, list[str]]:
    """The table without such columns, and a warning that names them. They are not `wanted`."""
    marks = {*_OF_A_CATCH, *_OF_A_FISH, *also}
    found = [name for name in table if marks & set(re.split(r"[\W_]+", str(name).casefold()))]
    if not found:
        return table, []
    return table.drop(columns=found), [f"Not taken for {wanted}: {', '.join(map(str, found))}."]
