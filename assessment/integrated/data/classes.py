"""The length classes that the model is fitted in, and the finer slices that it works in."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.regrouping import length_below, regrouped
from assessment.lengths import LengthFrequency

CLASSES = 40
SLICES = 64
_SLICES_BELOW = 6
_SLICES_ABOVE = 6


@dataclass(frozen=True, eq=False)
class Classes:
    """From the smallest fish to an open class at the top.

    Attributes:
        counts: By sample and class.
    """

    edges: Floats
    counts: Floats
    slice_edges: Floats

    @classmethod
    def of(cls, lengths: LengthFrequency, given_linf: float | None) -> Classes:
        edges, counts = regrouped(lengths, CLASSES - 1)
        # A heavily fished stock shows none of the large fish that the unfished one would have.
        longest = max(1.7 * edges[-2], 1.4 * (given_linf or 0))
        return cls(edges, counts, _slice_edges(edges[:-1], longest))

    @property
    def midpoints(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def slice_lengths(self) -> Floats:
        return (self.slice_edges[:-1] + self.slice_edges[1:]) / 2

    def class_of_slice(self) -> Floats:
        position = np.searchsorted(self.edges[:-1], self.slice_lengths) - 1
        return (position[:, None] == np.arange(CLASSES)).astype(float)

    def quantile(self, counts: Floats, share: float) -> float:
        return length_below(self.edges, counts, share)


def _slice_edges(edges: Floats, longest: float) -> Floats:
    below = np.linspace(0, edges[0], _SLICES_BELOW + 1)[:-1] if edges[0] > 0 else np.array([])
    spare = SLICES - _SLICES_ABOVE - len(below)
    classes = len(edges) - 1
    per_class = spare // classes
    within = np.interp(np.arange(classes * per_class) / per_class, np.arange(len(edges)), edges)
    above = np.geomspace(edges[-1], longest, SLICES - len(below) - len(within) + 1)
    return np.concatenate([below, within, above])
