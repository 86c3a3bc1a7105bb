"""What the length-based methods share: their input, and the warnings about its classes."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.wording import plain_percent

Lengths: TypeAlias = LengthFrequency | pd.DataFrame | tuple[ArrayLike, ArrayLike]

_FEW_FISH = 100


def as_lengths(lengths: Lengths) -> LengthFrequency:
    """Accept the table itself, a DataFrame laid out like a length file, or (midpoints, counts)."""
    if isinstance(lengths, pd.DataFrame):
        lengths = _read_frame(lengths)
    if isinstance(lengths, tuple) and len(lengths) == 2:
        lengths = LengthFrequency.from_midpoints(*lengths)
    if not isinstance(lengths, LengthFrequency):
        raise InputError("Give lengths as a LengthFrequency, a DataFrame or (midpoints, counts).")
    if not lengths.counts.any():
        raise UnsuitableDataError("The samples hold no fish.")
    return lengths


def _read_frame(frame: pd.DataFrame) -> LengthFrequency:
    from assessment.readers import Upload, read_lengths

    # An index of lengths is data; one that only numbers the rows is not.
    has_lengths = frame.index.name is not None or frame.index.dtype.kind == "f"
    text = frame.to_csv(index=has_lengths, index_label=frame.index.name or "length")
    return read_lengths(Upload("DataFrame", text.encode()))


def class_table(lengths: LengthFrequency, **columns: ArrayLike) -> pd.DataFrame:
    """A working table that starts with the classes and their pooled counts."""
    limits = {"lower": lengths.edges[:-1], "upper": lengths.edges[1:]}
    return pd.DataFrame({**limits, "count": lengths.total, **columns})


def closed_classes(lengths: LengthFrequency) -> Mask:
    """Every class but a plus group."""
    closed = np.ones(len(lengths.counts), dtype=bool)
    closed[-1] = not lengths.plus_group
    return closed


def from_each_class_on(values: Floats) -> Floats:
    """The sum over each class and all longer ones."""
    return np.cumsum(values[::-1])[::-1]


def within(values: Floats, name: str, low: float | None, high: float | None) -> Mask:
    """The values that the arguments `from_<name>` and `to_<name>` take in."""
    first = -np.inf if low is None else check.number(f"from_{name}", low)
    last = np.inf if high is None else check.number(f"to_{name}", high)
    if first >= last:
        raise InputError(f"`from_{name}` ({first:g}) must be below `to_{name}` ({last:g}).")
    return (values >= first - 1e-9) & (values <= last + 1e-9)


def sample_warnings(lengths: LengthFrequency) -> list[str]:
    """Too few fish, or too many of them in the plus group."""
    warnings = []
    if (fish := lengths.fish_measured.sum()) < _FEW_FISH:
        warnings.append(f"The samples hold only {fish:.0f} fish. Measure several hundred.")
    if lengths.plus_group and (share := lengths.total[-1] / lengths.total.sum()) > 0.1:
        warnings.append(
            f"The plus group holds {plain_percent(share)} of the fish, whose lengths are unknown. "
            "Split it into classes."
        )
    return warnings


def linf_warnings(lengths: LengthFrequency, linf: float) -> list[str]:
    """Signs that the lengths and L∞ don't belong together. Raises if most fish exceed L∞."""
    causes = "Check L∞, that both are in cm, and that both are the same measure (total or fork)."
    share = lengths.total[lengths.midpoints >= linf].sum() / lengths.total.sum()
    if share > 0.5:
        raise UnsuitableDataError(
            f"{plain_percent(share)} of the fish exceed L∞ ({linf:g} cm). {causes}"
        )
    if share > 0.02:
        return [f"{plain_percent(share)} of the fish are longer than L∞ ({linf:.4g} cm). {causes}"]
    if share > 0:
        return [
            f"A few fish ({plain_percent(share, decimals=2)}) are longer than L∞ ({linf:.4g} cm), "
            "as is usual when growth varies between fish. Check L∞ if you did not expect them."
        ]
    largest = lengths.edges[1:][lengths.total > 0].max()
    if largest < 0.5 * linf:
        return [f"The longest fish ({largest:g} cm) is under half of L∞ ({linf:g} cm). {causes}"]
    return []
