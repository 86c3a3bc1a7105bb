"""A checked catch-at-age table, with what is known of the fish at each age."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from assessment._core.arguments.broadcast import for_each
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError

AgeTable: TypeAlias = pd.DataFrame | ArrayLike


@dataclass(frozen=True, eq=False)
class CatchAtAge:
    """Every matrix has ages down and years across. `m` is per time step."""

    ages: Floats
    years: NDArray[np.int64]
    catch: Floats
    m: Floats
    plus_group: bool
    weight: Floats | None = None
    maturity: Floats | None = None

    @property
    def true_ages(self) -> int:
        return len(self.ages) - self.plus_group

    @property
    def labels(self) -> list[str]:
        labels = [f"{age:g}" for age in self.ages]
        return [*labels[:-1], labels[-1] + "+" * self.plus_group]

    def without_last(self, years: int) -> CatchAtAge:
        kept = slice(len(self.years) - years)
        return replace(
            self,
            years=self.years[kept],
            catch=self.catch[:, kept],
            m=self.m[:, kept],
            weight=None if self.weight is None else self.weight[:, kept],
            maturity=None if self.maturity is None else self.maturity[:, kept],
        )

    def frame(self, values: Floats) -> pd.DataFrame:
        index = pd.Index(self.labels, name="age")
        return pd.DataFrame(values, index=index, columns=self.years)


def catch_at_age(
    catch: AgeTable,
    m: AgeTable,
    plus_group: bool | None,
    weight: AgeTable | None,
    maturity: AgeTable | None,
) -> CatchAtAge:
    table, marked_plus = labelled("catch", catch)
    ages = table.index.to_numpy(dtype=float)
    years = table.columns.to_numpy(dtype=int)
    has_plus = marked_plus if plus_group is None else plus_group
    if len(ages) - has_plus < 2 or len(years) < 2:
        raise UnsuitableDataError(
            "An age VPA needs two or more years, and two or more ages below any plus group. "
            "For a single cohort use the VPA of one cohort."
        )
    for name, steps in {"Ages": ages, "Years": years}.items():
        if (gap := np.diff(steps) != 1).any():
            at = int(np.argmax(gap))
            raise InputError(
                f"{name} must rise in steps of one, but {steps[at + 1]:g} follows {steps[at]:g}."
            )
    values = table.to_numpy(dtype=float)
    if (bad := ~(np.isfinite(values) & (values >= 0))).any():
        age, year = np.argwhere(bad)[0]
        raise InputError(
            f"The catch at age {ages[age]:g} in {years[year]} is missing or negative. "
            "A VPA needs every catch; write 0 only where none was caught."
        )
    if not values.any():
        raise UnsuitableDataError("Every catch is zero.")
    mature = None if maturity is None else _by_age("maturity", maturity, table, zero=True)
    if mature is not None and (weight is None or mature.max() > 1):
        raise InputError("`maturity` must be shares from 0 to 1, and needs `weight` too.")
    weights = None if weight is None else _by_age("weight", weight, table, zero=True)
    return CatchAtAge(ages, years, values, _by_age("m", m, table), has_plus, weights, mature)


def labelled(name: str, table: AgeTable) -> tuple[pd.DataFrame, bool]:
    """The table with numbers for ages and years, in order, and whether it marks a plus group.

    Ages are the index or a column `age`. A long table has `year`, `age` and one more column.
    """
    try:
        frame = pd.DataFrame(table)
        frame = frame.rename(columns=lambda label: str(label).strip().lower())
        if {"age", "year"} <= set(frame):
            (values,) = [name] if name in frame else frame.columns.difference(["age", "year"])
            frame = frame.pivot(index="age", columns="year", values=values)
        elif "age" in frame:
            frame = frame.set_index("age")
        labels = [str(label).strip() for label in frame.index]
        if list(frame) == ["catch"]:
            raise ValueError("this is one column, which suits cohort-vpa")
        frame.index = pd.Index([float(label.removesuffix("+")) for label in labels])
        frame.columns = pd.Index([int(float(label)) for label in frame.columns])
        frame = frame.astype(float).sort_index().sort_index(axis=1)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"`{name}` must hold numbers, with ages down and years across: {error}."
        ) from None
    if frame.index.has_duplicates or frame.columns.has_duplicates:
        raise InputError(f"`{name}` has an age or a year twice.")
    marked = [float(label[:-1]) for label in labels if label.endswith("+")]
    if marked and marked != [frame.index[-1]]:
        raise InputError(f"Only the oldest age of `{name}` can be a plus group.")
    return frame, bool(marked)


def _by_age(name: str, values: AgeTable, catch: pd.DataFrame, *, zero: bool = False) -> Floats:
    """One value, one for each age, or a matrix like the catches."""
    ages, years = catch.shape
    if np.ndim(values) < 2:
        return np.tile(for_each(name, values, ages, "ages", zero=zero)[:, None], years)
    if isinstance(values, pd.DataFrame):
        values = labelled(name, values)[0].reindex(index=catch.index, columns=catch.columns)
    if np.shape(values) != catch.shape:
        raise InputError(f"As a table, `{name}` needs {ages} ages by {years} years.")
    return for_each(name, np.ravel(values), catch.size, "cells", zero=zero).reshape(catch.shape)
