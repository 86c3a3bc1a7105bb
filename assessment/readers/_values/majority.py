"""Judging by most of the rows, so that one odd row decides nothing."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._core.arrays import Floats

_MOSTLY = 0.8
_FEWEST_TO_OUTVOTE_ONE = 3
_FEWEST_TO_STAND_OUT_FROM = 5
_MOST_STANDING_OUT = 2
# A slipped decimal mark gives 10 times, a wrong unit 100 or 1,000. Real catches vary a lot.
_TIMES_THE_NEXT = 20


def nearly_all(holds: ArrayLike) -> bool:
    """Whether it holds for four cases in five, or for all but one of three or more."""
    cases = np.asarray(holds, bool)
    if not cases.size:
        return False
    is_one_odd = cases.size >= _FEWEST_TO_OUTVOTE_ONE and cases.sum() == cases.size - 1
    return bool(is_one_odd or cases.mean() >= _MOSTLY)


def standing_out(amounts: Floats, groups: NDArray[np.integer]) -> NDArray[np.bool_]:
    """Which amounts are, alone or with one more, far above every other of their group."""
    amounts = np.nan_to_num(amounts)
    count = np.bincount(groups, amounts > 0)
    is_odd, is_above = np.zeros((2, len(amounts)), bool)
    for _ in range(_MOST_STANDING_OUT + 1):
        largest = np.zeros(len(count))
        np.maximum.at(largest, groups, amounts * ~is_above)
        above = np.bincount(groups, is_above)
        are_few = (above <= _MOST_STANDING_OUT) & (count - above >= _FEWEST_TO_STAND_OUT_FROM)
        limit = np.where(are_few, _TIMES_THE_NEXT * largest, np.inf)
        is_odd |= amounts > limit[groups]
        is_above = amounts >= largest[groups]
    return is_odd
