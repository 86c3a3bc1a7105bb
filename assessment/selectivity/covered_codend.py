"""Trawl selection from a covered-codend experiment."""

from __future__ import annotations

from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.lengths.ogive import fit_logit
from assessment.selectivity._trawl import (
    TrawlSelection,
    paired_catches,
    regress_logits,
    selection_fields,
)


@takes_frame
def covered_codend(
    length: ArrayLike,
    codend: ArrayLike,
    cover: ArrayLike,
    *,
    method: Literal["likelihood", "regression"] = "likelihood",
    mesh: float | None = None,
) -> TrawlSelection:
    """The logistic ogive of the share that stays in the codend, with lengths in cm.

    Assumes that the cover keeps every fish that escapes, and does not hinder escape.
    Reference: Pope et al. 1975; Wileman et al. 1996.

    Args:
        length: Class mid-points in cm.
        codend: Fish in the codend.
        cover: Fish in the cover.
        method: `likelihood` weighs each class by its fish. `regression` is the manuals' line
            through the logits, which drops classes that are all retained or all lost.
        mesh: The codend's stretched mesh in cm, to give the selection factor.
    """
    lengths, kept, lost = paired_catches(length, codend=codend, cover=cover)
    share = kept / (kept + lost)
    if check.one_of("method", method, ("likelihood", "regression")) == "regression":
        used = (share > 0) & (share < 1)
        line = regress_logits(lengths, share, used)
    else:
        used = np.ones(len(lengths), dtype=bool)
        line = fit_logit(lengths, share, kept + lost)
    table = {"length": lengths, "codend": kept, "cover": lost, "observed": share}
    return TrawlSelection(
        **selection_fields(line, mesh),
        table=pd.DataFrame({**table, "fitted": line(lengths), "used": used}),
        warnings=line.extrapolation_warnings(lengths[used]),
    )
