"""Whether groups of fish differ in shape, once size is taken out."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments import checks as check
from assessment._core.arguments.columns import without_particulars
from assessment._core.arrays import Floats
from assessment._core.stats.regression import t_critical
from assessment.errors import InputError, UnsuitableDataError
from assessment.identification._discriminant import canonical_scores, cross_validated
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_FEWEST_FISH = 5
_FOLDS = 10
_FEWEST_VALUES = 4
# The share of the variance of size that lies between groups, above which it may hide shape.
_CONFOUNDED = 0.25


@dataclass(frozen=True, kw_only=True, eq=False)
class MorphometricStocks(Result):
    """The table says where each group's fish were assigned, by fits that had not seen them.

    Attributes:
        separate: Whether shape differs at the 5 % level, and assigns fish better than chance.
        accuracy: The share assigned rightly, averaged over the groups. `chance` is a guess's.
        p: Of Wilks' test that the groups have one shape at the same size.
        loadings: Each measurement's correlation with the discriminant axes.
    """

    title: ClassVar[str] = "Stocks by shape"

    separate: bool
    accuracy: float
    accuracy_low: float
    accuracy_high: float
    chance: float
    wilks_lambda: float
    p: float
    fish: int
    measurements: tuple[str, ...]
    loadings: pd.DataFrame = field(repr=False)
    _scores: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        second = "axis_2" if "axis_2" in self._scores else "size"
        for name, fish in self._scores.groupby("group"):
            axes.plot(fish["axis_1"], fish[second], "o", ms=4, alpha=0.7, label=name)
        axes.set_xlabel("First discriminant axis")
        axes.set_ylabel("Second axis" if second == "axis_2" else "Log of size")
        axes.legend()


def morphometric_stocks(measurements: pd.DataFrame, *, seed: int = 1) -> MorphometricStocks:
    """Take size out of body measurements, then discriminate the groups and cross-validate.

    A fish's size is the mean log of its measurements. Its shape is what a regression on size, over
    all fish, leaves of each log. So groups that differ only in size don't separate, even if their
    proportions change as they grow. Shape follows the environment as well as the genes.

    Args:
        measurements: A row for each fish, with its `group` and three or more lengths in one unit.
            A fish with an empty cell is left out.
        seed: The seed of the ten folds.

    Reference: Mosimann 1970; Reist 1985; Cadrin 2000.
    """
    check.between("seed", seed, 0, 2**32 - 1)
    fish, logs, warnings = _checked(measurements)
    group = fish["group"].astype(str).to_numpy()
    sizes = fish["group"].value_counts()
    size = logs.mean(axis=1)
    on_size = np.column_stack([np.ones(len(size)), size])
    shape = logs - on_size @ np.linalg.lstsq(on_size, logs)[0]
    # Shapes sum to zero, so one column follows from the rest.
    free = shape[:, :-1]
    if np.linalg.matrix_rank(free, tol=1e-8) < free.shape[1]:
        raise UnsuitableDataError("A measurement follows from the others. Leave it out.")
    chance = 1 / len(sizes)
    number, names = pd.factorize(group)
    folds = min(_FOLDS, sizes.min())
    assigned = pd.crosstab(group, names[cross_validated(free, number, folds, seed)])
    assigned = assigned.reindex(columns=assigned.index, fill_value=0)
    counts = assigned.sum(axis=1).to_numpy()
    right = np.diag(assigned) / counts
    # Agresti and Coull's two more of each keep the interval open at 100 %.
    eased = (np.diag(assigned) + 2) / (counts + 4)
    margin = t_critical(np.inf) * math.sqrt((eased * (1 - eased) / (counts + 4)).sum()) * chance
    wilks, p = _wilks(free, group, size)
    scores = pd.DataFrame(canonical_scores(free, number)).rename(columns=_axis_name)
    shapes = pd.DataFrame(shape, columns=fish.columns.drop("group"))
    table = pd.DataFrame({"group": assigned.index, "fish": counts, "correct": right})
    if pd.Series(size).groupby(group).transform("mean").var() > _CONFOUNDED * size.var():
        warnings.append(
            "The groups differ much in size, and any difference in shape that goes with size is "
            "taken out with it. Compare fish of like sizes."
        )
    return MorphometricStocks(
        separate=bool(p < 0.05 and eased.mean() - margin > chance),
        accuracy=right.mean(),
        accuracy_low=max(eased.mean() - margin, 0),
        accuracy_high=min(max(eased.mean() + margin, right.mean()), 1),
        chance=chance,
        wilks_lambda=wilks,
        p=p,
        fish=len(fish),
        measurements=tuple(shapes),
        loadings=scores.apply(shapes.corrwith).reset_index(names="measurement"),
        _scores=scores.assign(group=group, size=size),
        table=table.join(assigned.add_prefix("as_").reset_index(drop=True)),
        warnings=tuple(warnings),
    )


def _axis_name(number: int) -> str:
    return f"axis_{number + 1}"


def _checked(given: pd.DataFrame) -> tuple[pd.DataFrame, Floats, list[str]]:
    given, warnings = without_particulars(given, "measurements", also=("age",))
    if "group" not in given or given.shape[1] < 4:
        raise InputError("Give a column `group`, and three or more columns of measurements.")
    whole = given.dropna()
    # A copy in another fold would be assigned by itself.
    fish = whole.drop_duplicates()
    if len(whole) < len(given):
        warnings.append(f"Fish with an empty cell are left out: {len(given) - len(whole)}.")
    if len(fish) < len(whole):
        warnings.append(f"Rows that repeat another are left out: {len(whole) - len(fish)}.")
    names = fish.columns.drop("group")
    sizes = fish["group"].value_counts()
    if len(sizes) < 2 or sizes.min() < _FEWEST_FISH or len(fish) < 2 * (len(names) + len(sizes)):
        raise UnsuitableDataError(
            f"This needs two or more groups of {_FEWEST_FISH} whole fish, and twice as many "
            "fish as measurements and groups together. Add fish, or leave measurements out."
        )
    logs = np.log([check.positive_numbers(str(name), fish[name]) for name in names]).T
    if len(labels := names[fish.groupby("group").nunique().max() < _FEWEST_VALUES]):
        raise UnsuitableDataError(
            f"{labels[0]} barely varies within a group, so it is not a measurement. Leave it out."
        )
    return fish, logs, warnings


def _wilks(shape: Floats, group: NDArray[np.str_], size: Floats) -> tuple[float, float]:
    from statsmodels.multivariate.manova import MANOVA

    contrasts = pd.get_dummies(group, drop_first=True, dtype=float).to_numpy()
    design = np.column_stack([np.ones(len(size)), size, contrasts])
    test = MANOVA(shape, design).mv_test([("group", np.eye(design.shape[1])[2:])])
    row = test.results["group"]["stat"].loc["Wilks' lambda"]
    return float(row["Value"]), float(row["Pr > F"])
