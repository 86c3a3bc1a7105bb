"""What the trawl selection experiments share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import LogitLine, Ogive
from assessment._core.stats.regression import fit_line
from assessment.errors import UnsuitableDataError


@dataclass(frozen=True, kw_only=True, eq=False)
class TrawlSelection(Ogive):
    """A codend's ogive. `selection_range` is L75 − L25, and `selection_factor` is L50 / mesh."""

    selection_range: float
    selection_factor: float | None


def paired_catches(length: ArrayLike, **catches: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """The lengths in order, and both catches summed over any rows that share a length."""
    lengths = check.positive_numbers("length", length, at_least=3)
    columns = {name: check.non_negative_numbers(name, values) for name, values in catches.items()}
    check.same_size(length=lengths, **columns)
    distinct, row = np.unique(lengths, return_inverse=True)
    first, second = (np.bincount(row, column).astype(float) for column in columns.values())
    caught = first + second > 0
    return distinct[caught], first[caught], second[caught]


def regress_logits(length: Floats, share: Floats, used: Mask) -> LogitLine:
    if used.sum() < 3:
        raise UnsuitableDataError(
            "Fewer than three classes are partly retained. Use narrower classes, or the "
            "likelihood fit, which also uses the others."
        )
    line = fit_line(length[used], np.log(share[used] / (1 - share[used])))
    return LogitLine(line.intercept, line.slope, line.covariance, line.df)


def selection_fields(line: LogitLine, mesh: float | None) -> dict[str, Any]:
    fields = line.fields()
    factor = None if mesh is None else fields["l50"] / check.positive("mesh", mesh)
    return fields | {"selection_range": fields["l75"] - fields["l25"], "selection_factor": factor}
