"""The length at maturity."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import Ogive, fit_logit
from assessment.errors import InputError, UnsuitableDataError

_WORDS = {"yes": 1, "y": 1, "true": 1, "mature": 1, "no": 0, "n": 0, "false": 0, "immature": 0}
_STAGES = {name: i for i, name in enumerate(["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"], 1)}
_MOST_ROWS = 40


@dataclass(frozen=True, kw_only=True, eq=False)
class MaturityOgive(Ogive):
    """The lengths in cm at which 25, 50, 75 and 95 % of `n` fish are mature."""

    title: ClassVar[str] = "Maturity ogive"
    _share_label: ClassVar[str] = "Share mature"

    n: int


@takes_frame
def maturity_ogive(
    length: ArrayLike,
    mature: ArrayLike,
    *,
    total: ArrayLike | None = None,
    mature_from_stage: int | None = None,
) -> MaturityOgive:
    """L50 and L95 in cm, by logistic regression of maturity on length.

    Assumes fish taken in the spawning season, when resting adults can't pass for immature.
    Reference: King 2007.

    Args:
        length: Each fish's length, or each class's mid-point, in cm.
        mature: For single fish, 1 or 0, yes or no, or a stage. For classes, the number mature.
        total: For classes, the number examined.
        mature_from_stage: `mature` holds stages (1, 2, ... or I, II, ...), and this is the first
            that counts as mature.
    """
    lengths = check.positive_numbers("length", length, at_least=3)
    matures = _as_numbers(mature, _WORDS if mature_from_stage is None else _STAGES)
    if mature_from_stage is not None:
        matures = (matures >= check.positive("mature_from_stage", mature_from_stage)).astype(float)
    totals = np.ones_like(lengths) if total is None else check.non_negative_numbers("total", total)
    check.same_size(length=lengths, mature=matures, total=totals)
    if mature_from_stage is not None:
        matures *= totals
    if (matures > totals).any() or (total is None and not np.isin(matures, (0, 1)).all()):
        raise InputError(
            "More fish are mature than were examined, or a fish is part mature. For classes give "
            "`total`, the number examined; for stages give `mature_from_stage`."
        )
    if matures.sum() in (0, totals.sum()):
        raise UnsuitableDataError("An ogive needs both immature and mature fish. Sample all sizes.")
    rows = pd.DataFrame({"length": lengths, "total": totals, "mature": matures})[totals > 0]
    table = rows.groupby("length", as_index=False).sum()
    length_, total_, mature_ = table.to_numpy().T
    line = fit_logit(length_, mature_ / total_, total_)
    warnings = line.extrapolation_warnings(length_)
    if min(matures.sum(), (totals - matures).sum()) < 10:
        warnings += ("Fewer than 10 fish are mature, or immature. Examine more of them.",)
    if len(table) > _MOST_ROWS:
        table = _in_classes(table)
    table = table.assign(observed=table.mature / table.total, fitted=line(table.length))
    return MaturityOgive(**line.fields(), n=round(totals.sum()), table=table, warnings=warnings)


def _as_numbers(values: Any, words: dict[str, int]) -> Floats:
    def read(value: Any) -> Any:
        return words.get(value.strip().lower(), value) if isinstance(value, str) else value

    return check.non_negative_numbers("mature", [read(value) for value in values])


def _in_classes(table: pd.DataFrame) -> pd.DataFrame:
    """Single fish pooled for show, each class at its mean length."""
    classes = pd.cut(table.length, 20, labels=False)
    sums = table.assign(length=table.length * table.total).groupby(classes).sum()
    return sums.assign(length=sums.length / sums.total).reset_index(drop=True)
