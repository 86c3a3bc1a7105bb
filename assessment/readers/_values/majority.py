"""Judging by most of the rows, so that one odd row decides nothing."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._core.arrays import Floats

_MOSTLY = 0.8
_FEWEST_TO_OUTVOTE_ONE = 3
_FEWEST_TO_STAND_OUT_FROM = 6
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
    """Which amounts are far above every other of their group."""
    amounts = np.nan_to_num(amounts)
    largest, next_largest = np.zeros((2, groups.max(initial=0) + 1))
    np.maximum.at(largest, groups, amounts)
    is_largest = amounts == largest[groups]
    np.maximum.at(next_largest, groups, amounts * ~is_largest)
    is_odd = largest > _TIMES_THE_NEXT * next_largest
    is_odd &= np.bincount(groups, is_largest, len(largest)) == 1
    is_odd &= np.bincount(groups, amounts > 0, len(largest)) >= _FEWEST_TO_STAND_OUT_FROM
    return is_largest & is_odd[groups]
