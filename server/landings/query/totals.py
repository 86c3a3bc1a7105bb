"""Total rows. Each is estimated by itself, since errors don't add over gears or species."""

from collections.abc import Callable, Sequence

import pandas as pd

TOTAL = "Total"


def with_totals(
    table_by: Callable[[tuple[str, ...]], pd.DataFrame], by: Sequence[str]
) -> pd.DataFrame:
    """The table, then its totals over the last grouping, over the last two, and so on."""
    whole = table_by(tuple(by))
    totals = [
        table_by(tuple(by[:kept])).assign(**dict.fromkeys(by[kept:], TOTAL))
        for kept in reversed(range(len(by)))
    ]
    return pd.concat([whole, *totals], ignore_index=True)[whole.columns]
