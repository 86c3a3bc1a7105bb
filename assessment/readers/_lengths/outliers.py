"""Single fish that are so unlike all the others that their length must be mistyped.

That means 2.5 times as long as all the others (4 times among fewer than 100), or a quarter as long.
"""

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.readers._lengths.layouts import Tally
from assessment.readers._tables.sheet import Sheet

# The ratio to the nearest other length. A slipped decimal mark gives ten times the fish's own.
UNLIKE = 1.5
_IMPOSSIBLE = 2.5
_IMPOSSIBLE_AMONG_FEW = 4
_FEW = 100
_FEWEST_TO_JUDGE = 10
# More fish than this are a group of their own, and no slip.
_FISH_A_SLIP, _MOST_SLIPS = 15, 3
_MOST_SHARE = 0.005


def beyond_a_gap(lengths: Floats, fish: Floats, ratio: float) -> NDArray[np.bool_]:
    """The rows of the few fish that are this many times as long as all the others."""
    known = (fish > 0) & np.isfinite(lengths)
    points, positions = np.unique(lengths[known], return_inverse=True)
    from_here_up = np.bincount(positions, fish[known])[::-1].cumsum()[::-1]
    if len(points) < 2 or from_here_up[0] < _FEWEST_TO_JUDGE:
        return np.zeros(len(lengths), bool)
    total = from_here_up[0]
    are_few = from_here_up[1:] <= max(
        np.clip(total // _FISH_A_SLIP, 1, _MOST_SLIPS), _MOST_SHARE * total
    )
    after_gap = points[1:][are_few & (points[1:] > ratio * points[:-1])]
    return known & (lengths >= after_gap.min(initial=np.inf))


def without_outliers(sheet: Sheet, tally: Tally, species: NDArray[np.intp]) -> Sheet:
    """`species` numbers each row's. An odd fish is named, and an impossible one is left out."""
    is_odd, is_impossible = np.zeros((2, len(sheet.rows)), bool)
    order = np.argsort(species, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(species[order])) + 1):
        lengths, fish = tally.spans.start[rows], tally.counts[rows].sum(axis=1)
        # An open-ended class is meant to be far from the others.
        fish = fish * ~tally.spans.plus[rows]
        ratio = _IMPOSSIBLE if fish.sum() >= _FEW else _IMPOSSIBLE_AMONG_FEW
        is_odd[rows] = beyond_a_gap(lengths, fish, UNLIKE)
        is_impossible[rows] = beyond_a_gap(lengths, fish, ratio)
        if not tally.counted:
            inverse = 1 / np.maximum(lengths, 1e-9)
            is_impossible[rows] |= beyond_a_gap(inverse, fish, _IMPOSSIBLE_AMONG_FEW)
    if sheet.options.keep_outliers:
        is_odd, is_impossible = is_odd | is_impossible, np.zeros_like(is_odd)
    at = sheet.found["length"]
    if (is_kept := is_odd & ~is_impossible).any():
        sheet.note(
            f"These lengths are far from all the others, and are kept: "
            f"{sheet.named_cells(at, is_kept)}."
        )
    if is_impossible.any():
        sheet.note(
            f"These lengths are so far from all the others that they are left out: "
            f"{sheet.named_cells(at, is_impossible)}. Mend them. If they are real, give "
            "--keep-outliers."
        )
    return sheet.leave_out(is_impossible, "a length far from all the others")
