"""A series of catches, and the indices of abundance that go with it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def checked_catch(catch: ArrayLike) -> Floats:
    caught = check.non_negative_numbers("catch", catch)
    if not caught.any():
        raise UnsuitableDataError("Every catch is zero, so the stock's size can't be found.")
    return caught


def index_table(
    catch: Floats, index: ArrayLike | pd.DataFrame | None, effort: ArrayLike | None
) -> pd.DataFrame:
    """A column for each index, NaN in the years that it lacks."""
    if index is None and effort is None:
        raise InputError("Give an `index` of abundance, such as catch per effort, or the `effort`.")
    if index is None:
        spent = _with_gaps("effort", effort, catch, check.non_negative_numbers)
        is_usable = (spent > 0) & (catch > 0)
        return pd.DataFrame({"index": catch / np.where(is_usable, spent, np.nan)})
    given = pd.DataFrame(index) if np.ndim(index) == 2 else {"index": index}
    if any((pd.Series(np.ravel(values)) == 0).any() for _, values in given.items()):
        raise InputError("An `index` must be above zero. Leave it empty in a year without one.")
    table = pd.DataFrame(
        {
            str(name): _with_gaps(str(name), values, catch, check.positive_numbers)
            for name, values in given.items()
        }
    )
    if table.shape[1] > 1 and table.count().min() < 3:
        raise UnsuitableDataError(f"{table.count().idxmin()} has under 3 years. Leave it out.")
    return table


def years_with_index(indices: pd.DataFrame) -> int:
    return int(indices.notna().any(axis=1).sum())


def _with_gaps(name: str, given: Any, catch: Floats, checked: Callable[..., Floats]) -> Floats:
    values = pd.Series(np.ravel(np.asarray(given)))
    check.same_size(**{"catch": catch, name: values})
    return np.where(values.notna(), checked(name, values.where(values.notna(), 1)), np.nan)


def index_columns(indices: pd.DataFrame, catchability: Floats, biomass: Floats) -> dict[str, Any]:
    """For a working table: `index` and `fitted_index`, and the same of each further one by name."""
    columns: dict[str, Floats] = {}
    for number, (name, q) in enumerate(zip(indices, catchability, strict=True)):
        suffix = f"_{name}" if number else ""
        columns |= {
            f"index{suffix}": indices[name].to_numpy(),
            f"fitted_index{suffix}": q * biomass,
        }
    return columns


def draw_indices(axes: Axes, table: pd.DataFrame, names: Sequence[str]) -> None:
    """Each index of `index_columns`, scaled to the biomass."""
    for number, name in enumerate(names):
        suffix = f"_{name}" if number else ""
        scaled = table[f"index{suffix}"] / table[f"fitted_index{suffix}"] * table["biomass"]
        label = name if len(names) > 1 else "Observed"
        axes.plot(table["year"], scaled, "osD^v"[number % 5], color=f"C{2 * number}", label=label)


def conflict_warnings(indices: pd.DataFrame) -> list[str]:
    alike = np.log(indices).corr(min_periods=5).stack().dropna()
    return [
        f"The indices {one} and {other} move against each other, so the fit lies between two "
        "stories and may be neither. Fit each alone too."
        for (one, other), correlation in alike.items()
        if one < other and correlation < -0.3
    ]
