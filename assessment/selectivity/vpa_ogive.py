"""The selection ogive from the fishing mortalities of a length VPA."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.lengths.ogive import Ogive, fit_shares
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result

# The F of the last few fish only echoes the terminal F that was assumed.
_TRUSTED_SHARE_OF_CATCH = 0.95


def vpa_ogive(vpa: Result | pd.DataFrame, *, full_from: float | None = None) -> Ogive:
    """Selection as each class's F over the greatest F, with a logistic ogive up to that class.

    The greatest F is sought among the classes that hold the first 95 % of the catch. The ogive
    mixes recruitment to the grounds with the gear's selection. Lengths are in cm.
    Reference: Sparre and Venema 1992.

    Args:
        vpa: The result of a length VPA, or a table with the columns `length` and `f`.
        full_from: The length in cm from which fish are fully selected. Their mean F then stands
            for full selection.
    """
    source = vpa.table if isinstance(vpa, Result) else vpa
    if not isinstance(source, pd.DataFrame) or not {"length", "f"} <= set(source.columns):
        raise InputError("`vpa` must be a length VPA, or a table with `length` and `f`.")
    length = check.rising("length", source["length"], at_least=3)
    f = check.non_negative_numbers("f", source["f"])
    catch = source["catch"].to_numpy() if "catch" in source else None
    if full_from is None:
        trusted = (
            1 if catch is None else catch.cumsum() - catch < _TRUSTED_SHARE_OF_CATCH * catch.sum()
        )
        first_full = int(np.argmax(f * trusted))
        full_f = f[first_full]
    else:
        first_full = int(
            np.searchsorted(length, check.between("full_from", full_from, 0, length[-1]))
        )
        weights = None if catch is None or not catch[first_full:].any() else catch[first_full:]
        full_f = np.average(f[first_full:], weights=weights)
    if not full_f:
        raise UnsuitableDataError("F is zero in the fully selected classes, so there is no ogive.")
    observed = f / full_f
    used = np.arange(len(f)) <= first_full
    line = fit_shares(length[used], observed[used])
    warnings = line.extrapolation_warnings(length[used])
    if not used.all() and np.median(observed[~used]) < 0.6:
        warnings += (
            "F falls again in the larger fish, so selection may be dome-shaped. The ogive "
            "describes only its rising side.",
        )
    table = {"length": length, "f": f, "observed": observed, "fitted": line(length), "used": used}
    return Ogive(**line.fields(), table=pd.DataFrame(table), warnings=warnings)
