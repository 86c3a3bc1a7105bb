"""The selection ogive from the rising side of a length-converted catch curve."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import Ogive, fit_shares
from assessment.errors import InputError, UnsuitableDataError
from assessment.mortality.catch_curve import CatchCurve


def catch_curve_ogive(catch_curve: CatchCurve) -> Ogive:
    """Selection as each small class's catch over what full selection would have caught.

    The catch curve's line is carried back to the small classes. If the curve has an F, those
    classes die at M plus their selected share of F. If not, they die at the whole Z, as in the
    manuals, which puts L50 too high when fishing is heavy. The ogive mixes recruitment to the
    grounds with the gear's selection. Lengths are in cm. Reference: Pauly 1984.

    Args:
        catch_curve: The result of `assessment.mortality.catch_curve`.
    """
    if not isinstance(catch_curve, CatchCurve):
        raise InputError("`catch_curve` must be the result of a length-converted catch curve.")
    first_full = int(np.argmax(catch_curve.table["used"]))
    classes = catch_curve.table.iloc[: first_full + 1]
    if (classes["count"].iloc[:-1] > 0).sum() < 2:
        raise UnsuitableDataError(
            "Fewer than two classes with fish come before the catch curve's first point, so it "
            "shows no ogive. Include the small fish, or use narrower classes."
        )
    length = ((classes["lower"] + classes["upper"]) / 2).to_numpy()
    rate = (classes["count"] / classes["dt"]).to_numpy()
    full_rate = _fully_selected_rate(catch_curve, classes["age"].to_numpy(), rate)
    observed = rate / full_rate
    line = fit_shares(length, observed)
    warnings = line.extrapolation_warnings(length)
    if catch_curve.f is None:
        warnings += (
            "Without F, unselected fish are taken to die at the whole Z, which puts L50 too high "
            "when fishing is heavy. Give the catch curve an `m` below its Z to correct this.",
        )
    table = {
        "length": length,
        "count": classes["count"],
        "if_fully_selected": full_rate * classes["dt"],
        "observed": observed,
        "fitted": line(length),
    }
    return Ogive(**line.fields(), table=pd.DataFrame(table), warnings=warnings)


def _fully_selected_rate(curve: CatchCurve, age: Floats, rate: Floats) -> Floats:
    """Catch per year at full selection, projected back from the last class."""
    f = curve.f or 0.0
    full_rate = np.exp(curve.intercept - curve.z * age)
    older_share = 1.0
    for i in reversed(range(len(age) - 1)):
        share = older_share
        for _ in range(20):
            z = curve.z - f * (1 - (share + older_share) / 2)
            full_rate[i] = full_rate[i + 1] * np.exp(z * (age[i + 1] - age[i]))
            share = min(rate[i] / full_rate[i], 1.0)
        older_share = share
    return full_rate
