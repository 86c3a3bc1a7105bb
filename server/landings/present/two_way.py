"""A table with one grouping down and another across, and totals on both sides."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from server.common.errors import Refused
from server.landings.query.changes import TIMES
from server.landings.query.estimate_tables import Figures

MOST_COLUMNS = 24
Row = dict[str, Any]


def sides(figures: Figures) -> tuple[str, str]:
    """The groupings down and across. Time runs across, or else the one with fewer labels."""
    if len(figures.question.by) != 2:
        raise Refused("A two-way table needs just two groupings. Tick two, or choose a list.")
    counts = {name: figures.sums[name].nunique() for name in figures.question.by}
    fitting = [name for name in counts if counts[name] <= MOST_COLUMNS]
    if not fitting:
        raise Refused(f"A two-way table has at most {MOST_COLUMNS} columns. Narrow the choice.")
    across = min(fitting, key=lambda name: (name not in TIMES, counts[name]))
    [down] = counts.keys() - {across}
    return down, across


def two_way(
    figures: Figures,
    down: Figures,
    shown: ArrayLike,
    rows_of: Callable[[Figures, ArrayLike], list[Row]],
) -> dict[str, Any]:
    """`down` is the same question by the first of its `sides`, and `shown` some of its rows."""
    side, top = sides(figures)
    across = figures.asking(by=(top,))
    columns = rows_of(across, np.arange(len(across)))
    lines = rows_of(down, shown)
    inside: pd.Series = figures.sums[side].isin([line[side] for line in lines])
    cells = {(row[side], row[top]): row for row in rows_of(figures, np.flatnonzero(inside))}
    for line in lines:
        line["cells"] = [cells.get((line[side], column[top])) for column in columns]
    return {"side": side, "columns": columns, "lines": lines, "cells": list(cells.values())}
