"""Checks of arguments. Each returns the clean value or raises an `InputError` that names it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from assessment._core.arrays import Floats
from assessment.errors import InputError

Mask: TypeAlias = NDArray[np.bool_]


def number(name: str, value: Any) -> float:
    try:
        clean = float(value)
    except (TypeError, ValueError):
        clean = math.nan
    if not math.isfinite(clean):
        raise InputError(f"`{name}` must be a number, not {value}.")
    return clean


def positive(name: str, value: Any) -> float:
    clean = number(name, value)
    if clean <= 0:
        raise InputError(f"`{name}` must be above zero, not {clean:g}.")
    return clean


def non_negative(name: str, value: Any) -> float:
    clean = number(name, value)
    if clean < 0:
        raise InputError(f"`{name}` must be zero or more, not {clean:g}.")
    return clean


def between(name: str, value: Any, low: float, high: float) -> float:
    """A number from `low` to `high`, both included."""
    clean = number(name, value)
    if not low <= clean <= high:
        raise InputError(f"`{name}` must be from {low:g} to {high:g}, not {clean:g}.")
    return clean


def span(name: str, values: Any, highest: float = math.inf) -> tuple[float, float]:
    """A low and a high end, above zero."""
    ends = np.ravel(values)
    if len(ends) != 2 or not 0 < number(name, ends[0]) < number(name, ends[1]) <= highest:
        limit = f" and up to {highest:g}" if highest < math.inf else ""
        raise InputError(f"`{name}` must be two numbers above zero{limit}, the lower first.")
    return float(ends[0]), float(ends[1])


def one_of(name: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise InputError(f"`{name}` must be one of {', '.join(choices)}, not {value!r}.")
    return value


def numbers(name: str, values: ArrayLike, *, at_least: int = 1) -> Floats:
    """A column of `at_least` finite numbers."""
    try:
        clean = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must hold only numbers: {error}.") from None
    if clean.ndim != 1:
        raise InputError(f"`{name}` must be one column of numbers.")
    if len(clean) < at_least:
        raise InputError(f"`{name}` needs at least {at_least} values, and has {len(clean)}.")
    _every(name, clean, np.isfinite(clean), "a number")
    return clean


def positive_numbers(name: str, values: ArrayLike, *, at_least: int = 1) -> Floats:
    clean = numbers(name, values, at_least=at_least)
    _every(name, clean, clean > 0, "above zero")
    return clean


def non_negative_numbers(name: str, values: ArrayLike, *, at_least: int = 1) -> Floats:
    clean = numbers(name, values, at_least=at_least)
    _every(name, clean, clean >= 0, "zero or more")
    return clean


def rising(name: str, values: ArrayLike, *, at_least: int = 1) -> Floats:
    clean = numbers(name, values, at_least=at_least)
    _every(name, clean, np.append(True, np.diff(clean) > 0), "above the one before")
    return clean


def labels(name: str, values: Any, lengths: Floats) -> NDArray[np.str_]:
    """The group of each of `lengths` as text, and "" where it is missing."""
    text = np.array(["" if pd.isna(value) else str(value).strip() for value in values])
    same_size(**{"length": lengths, name: text})
    return text


def same_size(**columns: Any) -> None:
    sizes = {name: len(column) for name, column in columns.items()}
    if len(set(sizes.values())) > 1:
        found = ", ".join(f"`{name}` has {size}" for name, size in sizes.items())
        raise InputError(f"These need as many values each, but {found}.")


def has_columns(table: pd.DataFrame, needed: Iterable[str], called: str = "The table") -> None:
    if missing := [name for name in needed if name not in table]:
        raise InputError(f"{called} lacks the column {', '.join(missing)}.")


def _every(name: str, values: Floats, is_good: Mask, demand: str) -> None:
    if not is_good.all():
        first = int(np.argmin(is_good))
        found = "missing" if np.isnan(values[first]) else f"{values[first]:g}"
        raise InputError(f"Each value of `{name}` must be {demand}; value {first + 1} is {found}.")
