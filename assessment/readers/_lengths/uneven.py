"""Classes of several widths, told from a table that merely leaves out its empty classes."""

from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

_FEWEST_CLASSES = 6
# Wider steps that are multiples of the narrowest may be empty classes, unless they keep it up.
_RUN_BEYOND_CHANCE = 4


def uneven_edges(points: Integers, meaning: str | None) -> Integers | None:
    """The limits of the classes that rising `points` stand for, or None if they are even."""
    steps = np.diff(points)
    if len(points) < _FEWEST_CLASSES or (steps == steps[0]).all():
        return None
    is_on_a_grid = not (steps % steps.min()).any()
    if meaning in (None, "midpoints"):
        edges = _around_midpoints(points)
        if _are_planned(np.diff(edges), _RUN_BEYOND_CHANCE if is_on_a_grid else 2):
            return edges
    if not _are_planned(steps, _RUN_BEYOND_CHANCE if is_on_a_grid else 2):
        return None
    if meaning == "lower":
        return np.append(points, points[-1] + steps[-1])
    if meaning == "upper":
        return np.append(points[0] - steps[0], points)
    halfway = points[:-1] + steps // 2
    return np.concatenate([[points[0] - steps[0] // 2], halfway, [points[-1] + steps[-1] // 2]])


def _around_midpoints(points: Integers) -> Integers:
    """Each class's upper limit mirrors its lower one about its mid-point."""
    edges = [points[0] - (points[1] - points[0]) // 2]
    for point in points:
        edges.append(2 * point - edges[-1])
    return np.array(edges)


def _are_planned(widths: Integers, shortest_run: int) -> bool:
    """Whether the widths come in runs that widen away from the narrowest, as people plan them."""
    runs = [(width, len(list(same))) for width, same in groupby(widths.tolist())]
    narrowest = min(range(len(runs)), key=runs.__getitem__)
    sides = (runs[narrowest:], runs[narrowest::-1])
    widen = all(inner < outer for side in sides for inner, outer in pairwise(side))
    wider = [length for at, (_, length) in enumerate(runs) if at != narrowest]
    is_real = runs[narrowest][0] > 0 and runs[narrowest][1] > 1
    return widen and is_real and max(wider, default=0) >= shortest_run
