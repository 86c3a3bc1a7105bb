"""The input of the estimates of Z from ages."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError


def by_age(age: ArrayLike, values: ArrayLike, name: str) -> tuple[Floats, Floats]:
    """Both columns checked, and sorted by age."""
    ages = check.non_negative_numbers("age", age, at_least=2)
    amounts = check.non_negative_numbers(name, values)
    check.same_size(**{"age": ages, name: amounts})
    if len(np.unique(ages)) < len(ages):
        raise InputError("An age is repeated. Give one row for each age, of one year or cohort.")
    if not amounts.any():
        raise UnsuitableDataError(f"Every `{name}` is zero.")
    order = np.argsort(ages)
    return ages[order], amounts[order]
