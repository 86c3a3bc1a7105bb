"""Arguments that take one number for all classes, or a number for each."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError


def for_each(name: str, values: ArrayLike, size: int, of: str, *, zero: bool = False) -> Floats:
    """`size` numbers above zero, or from zero on. `of` names the classes, in the plural."""
    clean = (check.non_negative_numbers if zero else check.positive_numbers)(name, values)
    if len(clean) not in (1, size):
        raise InputError(
            f"`{name}` needs one value, or one for each of the {size} {of}, and has {len(clean)}."
        )
    return np.broadcast_to(clean, size).copy()
