"""The precision and bias of repeated readings of age."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.stats.regression import estimate
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeAgreement(Result):
    """Percentages over the fish. The table sets each later reading against the first.

    Attributes:
        agreement: The share of fish whose readings are all the same.
        ape: The average percent error.
        cv: The mean coefficient of variation.
        bias: The second reading less the first, in years.
        symmetry_p: Evans and Hoenig's test that neither of the first two reads older. It pools by
            the size of the difference; `bowker_p` pools nothing, and `mcnemar_p` all.
    """

    title: ClassVar[str] = "Agreement of age readings"

    n: int
    readings: int
    columns: tuple[str, ...]
    agreement: float
    within_one_year: float
    ape: float
    cv: float
    bias: float
    bias_se: float | None
    bias_low: float | None
    bias_high: float | None
    symmetry_p: float
    bowker_p: float
    mcnemar_p: float
    _reference: str

    def _draw(self, axes: Axes) -> None:
        for name, rows in self.table.groupby("reading", sort=False):
            reach = (rows["mean_age_high"] - rows["mean_age"]).fillna(0)
            axes.errorbar(rows["age"], rows["mean_age"], reach, fmt="o", capsize=3, label=name)
        axes.axline((0, 0), slope=1, color="0.4", ls="--", label="Agreement")
        axes.set(xlabel=f"Age by {self._reference}", ylabel="Mean age, with 95 % interval")
        axes.legend()


def age_agreement(readings: pd.DataFrame | ArrayLike) -> AgeAgreement:
    """Agreement, APE, CV, the age-bias table and tests of symmetry, for ages in years.

    It measures whether readers or structures agree, not whether either is right.

    Args:
        readings: A row for each fish and a column for each reading, the most trusted first. A fish
            with under two readings is left out.

    Reference: Beamish and Fournier 1981; Chang 1982; Campana and others 1995; Evans and Hoenig
    1998.
    """
    given = pd.DataFrame(readings).rename(columns=str)
    if given.shape[1] < 2:
        raise InputError("Give two or more columns of ages, one for each reading.")
    for name in given:
        check.non_negative_numbers(name, given[name].fillna(0))
    ages = given[given.count(axis=1) >= 2].astype(float)
    first, *later = ages.columns
    pairs = ages[[first, later[0]]].dropna().to_numpy()
    if len(pairs) < 2:
        raise UnsuitableDataError("Two or more fish need both of the first two readings.")
    mean = ages.mean(axis=1)
    spread = ages.max(axis=1) - ages.min(axis=1)
    # Readings that are all 0 agree exactly.
    scale = 100 / mean.where(mean > 0, 1)
    difference = pairs[:, 1] - pairs[:, 0]
    p = _symmetry(difference, np.abs(difference))
    cv = float((ages.std(axis=1) * scale).mean())
    warnings = []
    if len(ages) < len(given):
        warnings.append(f"Fish with under two readings are left out: {len(given) - len(ages)}.")
    if p < 0.05:
        warnings.append(
            f"{later[0]} and {first} differ systematically, so the APE and CV hold bias as well "
            "as imprecision. Look at the plot."
        )
    return AgeAgreement(
        n=len(ages),
        readings=ages.shape[1],
        columns=tuple(ages),
        agreement=100 * (spread == 0).mean(),
        within_one_year=100 * (spread <= 1).mean(),
        ape=(ages.sub(mean, axis=0).abs().mean(axis=1) * scale).mean(),
        cv=cv,
        **estimate("bias", difference.mean(), scipy.stats.sem(difference), len(pairs) - 1),
        symmetry_p=p,
        bowker_p=_symmetry(difference, np.sort(pairs, axis=1)),
        mcnemar_p=_symmetry(difference, np.zeros(len(pairs))),
        _reference=first,
        table=pd.DataFrame([row for name in later for row in _bias_rows(ages[first], ages[name])]),
        warnings=tuple(warnings),
    )


def _symmetry(difference: Floats, pools: Floats) -> float:
    """The chi-squared test that, within each pool, as many are read older as younger."""
    differs = difference != 0
    if not differs.any():
        return 1.0
    pool = np.unique(pools[differs], axis=0, return_inverse=True)[1].ravel()
    excess = np.bincount(pool, np.sign(difference[differs]))
    return float(scipy.stats.chi2.sf((excess**2 / np.bincount(pool)).sum(), len(excess)))


def _bias_rows(reference: pd.Series, other: pd.Series) -> Iterator[dict[str, Any]]:
    for age, read in other.dropna().groupby(reference):
        mean = estimate("mean_age", read.mean(), read.sem(), len(read) - 1)
        yield {"reading": other.name, "age": age, "fish": len(read), **mean}
