"""The fish really measured for each sample, from a column `measured`."""

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.readers._tables.headers import Column
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import cells as _cells

MEASURED = Column("measured", required=False, minimum=0, synonyms=("fish measured",))
# Classes with unlike counts seldom have the same number measured. A few do where it is small.
_LEAST_SHARE_REPEATED = 0.8


def measured_by_row(sheet: Sheet, counts: Floats, sample: NDArray[np.intp]) -> Floats:
    """Numbers that add up to each sample's size, even where its total is on each of its rows."""
    fish = np.nan_to_num(_cells.numbers(sheet, sheet.found["measured"], MEASURED))
    rows = np.argsort(sample, kind="stable")
    rows = rows[fish[rows] > 0]
    are_unlike_classes = (np.diff(sample[rows]) == 0) & (np.diff(counts[rows]) != 0)
    repeats = np.diff(fish[rows])[are_unlike_classes] == 0
    if not len(repeats) or repeats.mean() < _LEAST_SHARE_REPEATED:
        return fish
    sheet.note("The column 'measured' repeats each sample's total, so it is counted once.")
    _, first = np.unique(np.column_stack([sample, fish]), axis=0, return_index=True)
    return fish * np.isin(np.arange(len(fish)), first)
