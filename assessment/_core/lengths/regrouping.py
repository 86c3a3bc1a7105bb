"""The length classes in which a model is fitted."""

from __future__ import annotations

import numpy as np

from assessment._core.arrays import Floats
from assessment.lengths import LengthFrequency

# A fish this far beyond the rest is a slip of the pen, and joins the open class.
_FURTHEST_BEYOND_THE_BULK = 1.35
# A table that ends on a class this full was cut off there, or holds the longer fish in it.
_FULL_LAST_CLASS = 0.015


def regrouped(lengths: LengthFrequency, most: int) -> tuple[Floats, Floats]:
    """The edges of at most `most` classes and an open one, and the counts by sample and class.

    No fish below the first class may mean that none were recorded, so a fit ignores that range.
    No fish above the last is evidence, so the open class is there even if it is empty.
    """
    pooled = (lengths.counts / lengths.counts.sum(axis=0)).mean(axis=1)
    filled = np.flatnonzero(pooled)
    bulk_ends = lengths.edges[np.searchsorted(pooled.cumsum(), 0.995) + 1]
    first = filled[0]
    end = filled[lengths.edges[filled] < _FURTHEST_BEYOND_THE_BULK * bulk_ends][-1] + 1
    is_open = end == len(pooled) and (lengths.plus_group or pooled[-1] > _FULL_LAST_CLASS)
    end = max(end - is_open, first + 1)
    starts = np.arange(first, end, int(np.ceil((end - first) / most)))
    counts = np.add.reduceat(lengths.counts[:end], starts)
    edges = lengths.edges[np.append(starts, end)]
    return (
        np.append(edges, 2 * edges[-1] - edges[-2]),
        np.vstack([counts, lengths.counts[end:].sum(axis=0)]).T,
    )


def length_below(edges: Floats, counts: Floats, share: float) -> float:
    """The length below which this share of the counts lies."""
    return float(np.interp(share, np.append(0, counts.cumsum()) / counts.sum(), edges))
