"""What a prediction needs of an age VPA, beyond its public fields."""

from __future__ import annotations

from typing import NamedTuple

from assessment._core.arrays import Floats
from assessment.cohort._age_result import AgeVpa


class RecentYears(NamedTuple):
    """Means by age over the last years of the VPA."""

    ages: Floats
    f: Floats
    m: Floats | None
    weight: Floats | None
    maturity: Floats | None


def recent_years(vpa: AgeVpa) -> RecentYears:
    return RecentYears(
        vpa._data.ages, vpa._recent_f(), *map(vpa._recent, ("m", "weight", "maturity"))
    )
