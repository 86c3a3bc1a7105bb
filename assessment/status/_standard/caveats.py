"""The assumptions of the standard analyses that this stock is known to break."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from assessment._core.lengths.regrouping import length_below
from assessment._core.life_history import LOGISTIC
from assessment.integrated.data.gears import suggested_family
from assessment.status._standard.basis import Basis
from assessment.status.outcome import YearStatus
from assessment.wording import first_few, percent

# Fishing is dome-shaped where F on the large fish is below this share of its peak.
_DOME = 0.7
_LARGE_SHARE_OF_LINF = 0.85
# Without a fitted curve, gears whose names suggest a dome matter above this share of the catch.
_DOMED_SHARE_OF_CATCH = 0.5
# The highest over the lowest, within the years that shaped the recent catch.
_CHANGING_F = 1.5
_CHANGING_RECRUITS = 2.5


def dome(basis: Basis) -> str:
    effect = "This method takes the missing large fish to be dead, so its Z and F are too high."
    year = basis.catch.last_year
    if basis.model_f is not None and year is not None:
        lengths = np.linspace(0, _LARGE_SHARE_OF_LINF * basis.growth.linf, 50)
        f = basis.model_f.at(lengths, [year])[:, 0]
        if not f[-1] < _DOME * f.max():
            return ""
        return (
            f"The gears miss large fish: in the integrated model, F at {lengths[-1]:.0f} cm is "
            f"{percent(f[-1] / f.max())} of its peak. {effect}"
        )
    caught = {gear: each.total.sum() for gear, each in basis.catch.by_gear.items()}
    domed = [gear for gear in caught if suggested_family(gear) not in (None, LOGISTIC)]
    if sum(caught[gear] for gear in domed) <= _DOMED_SHARE_OF_CATCH * sum(caught.values()):
        return ""
    return f"Most fish come from gears that often miss large fish ({first_few(domed)}). {effect}"


def changing_f(basis: Basis, years: Sequence[YearStatus]) -> str:
    f = _recent(basis, years, "f")
    if not f or max(f.values()) <= _CHANGING_F * min(f.values()):
        return ""
    first, last = sorted((min(f, key=f.__getitem__), max(f, key=f.__getitem__)))
    return (
        f"Fishing has not been steady: F went from {f[first]:.2g} in {first} to {f[last]:.2g} in "
        f"{last}. This method assumes that it was, so it gives a mixture of those years."
    )


def changing_recruits(basis: Basis, years: Sequence[YearStatus]) -> str:
    recruits = _recent(basis, years, "recruits").values()
    if not recruits or max(recruits) <= _CHANGING_RECRUITS * min(recruits):
        return ""
    return (
        f"Recruitment has not been steady: the best recent year had "
        f"{max(recruits) / min(recruits):.0f} times the recruits of the worst. This method takes "
        "a weak year class for a sign of heavy fishing, and a strong one for light fishing."
    )


def _recent(basis: Basis, years: Sequence[YearStatus], name: str) -> dict[int, float]:
    """The figure in each year that most fish of the recent catch lived through."""
    catch = basis.catch.recent
    if basis.catch.first_year is None or basis.catch.last_year is None:
        return {}
    small, large = (length_below(catch.edges, catch.total, share) for share in (0.1, 0.9))
    ages = basis.growth.age_at(np.minimum([small, large], _LARGE_SHARE_OF_LINF * basis.growth.linf))
    shaping = range(basis.catch.first_year - int(np.ptp(ages)), basis.catch.last_year + 1)
    return {
        each.year: value
        for each in years
        if each.year and each.year in shaping and name in each.estimates
        if (value := each.estimates[name].value)
    }
