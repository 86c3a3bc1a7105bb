"""The arrays of the compiled model. docs/integrated.md has its equations, in the code's names.

A comment such as [t, g] gives an array's axes:

    t  time steps                 s  slices of length
    a  ages, in steps             l  length classes
    j  growth types               c  selectivity curves
    n  ages × growth types        e  epochs, between which a curve may change
    g  gears                      k  gears × epochs

Most axes are padded with entries that count for nothing, so that compiled code serves many stocks.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

# A numpy array, or JAX's stand-in for one.
Array: TypeAlias = Any
# The estimated parameters, by name. Each process declares its own in its `priors`.
Theta: TypeAlias = Mapping[str, Array]
# Keeps a log or a ratio finite where nothing was caught.
TINY = 1e-30


def padded_size(size: int, multiple: int) -> int:
    return max(-(-size // multiple), 1) * multiple


def padded(values: ArrayLike, *shape: int, fill: float = 0) -> NDArray[Any]:
    """The array with `fill` added to its leading axes, up to `shape`."""
    array = np.asarray(values)
    whole = np.full((*shape, *array.shape[len(shape) :]), fill, dtype=array.dtype)
    whole[tuple(map(slice, array.shape))] = array
    return whole
