"""A yearly index of abundance, freed of changes in who fished, where and when."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar
from warnings import catch_warnings

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.stats.regression import t_critical
from assessment.errors import ConvergenceError, InputError, UnsuitableDataError
from assessment.result import Result, show_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MEASURES = ("year", "catch", "effort")
_FACTORS = ("gear", "zone", "month")
# The variance goes with the mean to this power: catches that are often zero, and else skewed.
_TWEEDIE_POWER = 1.5
_FEWEST_RESIDUALS = 5
_FEWEST_ROWS_A_LEVEL = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class StandardCpue(Result):
    """The table's `year`, `catch`, `index` and `effort` are as the production models read them.

    The index is the standard gear's catch per effort, averaged over zones and months alike.
    `effort` is the whole catch over that index.

    Attributes:
        change: The last year's index over the first's. `nominal_change` is that of the plain rate.
        effects: The fishing power of each gear, zone and month, beside the one that caught most.
    """

    title: ClassVar[str] = "Standardised catch rates"

    factors: tuple[str, ...]
    standard_gear: str | None
    records: int
    zero_share: float
    change: float
    nominal_change: float
    effects: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        return super().__str__() + f"\n\n{show_table(self.effects)}" * (len(self.effects) > 0)

    def _draw(self, axes: Axes) -> None:
        table = self.table
        years = self.table["year"]
        index, low, high = (
            table[f"index{end}"] / table["index"].mean() for end in ("", "_low", "_high")
        )
        axes.fill_between(years, low, high, color="C0", alpha=0.2, lw=0)
        axes.plot(years, index, "o-", label="Standardised, with 95 % interval")
        nominal = table["nominal_cpue"] / table["nominal_cpue"].mean()
        axes.plot(years, nominal, "--", color="0.4", label="Catch over plain effort")
        axes.set(xlabel="Year", ylabel="Catch rate, over its mean", ylim=(0, None))
        axes.locator_params(axis="x", integer=True)
        axes.legend()


def standardise_cpue(records: pd.DataFrame) -> StandardCpue:
    """Fit log(expected catch) = log(effort) + year + gear + zone + month, with the zeros kept in.

    It is a Tweedie GLM, with errors that don't lean on that variance. It assumes that each gear's
    power and each zone's share of the stock stay the same. So it can't see a gear improve, which
    makes a falling stock look steady.

    Args:
        records: A row for each trip, or for each sum of trips: `year`, `catch`, `effort`, and any
            of `gear`, `zone` and `month`. Without `effort`, each row is one unit of it. Any other
            column of names, such as the vessel's type, is fitted like `gear`.

    Reference: Maunder and Punt 2004; Shono 2008.
    """
    given, warnings = _checked(records)
    factors = [name for name in given if name not in _MEASURES]
    rows = given[given["effort"] > 0]
    # A level that never caught any has an effect of minus infinity, and says nothing of the rest.
    for name in ("year", *factors):
        totals = rows.groupby(name)["catch"].sum()
        if len(empty := totals.index[totals == 0]):
            warnings.append(
                f"Nothing was caught in {name} {', '.join(map(str, empty))}: not fitted."
            )
        rows = rows[~rows[name].isin(empty)]
    years = np.unique(rows["year"])
    if len(years) < 2:
        raise UnsuitableDataError("This needs catch and effort in two or more years.")
    standards = {name: rows.groupby(name)["catch"].sum().idxmax() for name in factors}
    parts = {name: pd.get_dummies(rows[name], dtype=float) for name in ("year", *factors)}
    design = pd.concat({k: v.drop(columns=standards.get(k, [])) for k, v in parts.items()}, axis=1)
    logs, covariance = _fit(design.to_numpy(), rows)
    effect = pd.Series(logs, design.columns)
    reach = t_critical(len(rows) - len(logs))

    # Each year's log index is its own effect, and the log of the mean zone and of the mean month.
    slopes = np.eye(len(logs))[: len(years)]
    shift = 0.0
    for name in set(factors) & set(effect.index.get_level_values(0)) & {"zone", "month"}:
        powers = np.exp(logs) * (design.columns.get_level_values(0) == name)
        shift += math.log((1 + powers.sum()) / parts[name].shape[1])
        slopes = slopes + powers / (1 + powers.sum())
    # An error that all years share only rescales the index, and catchability absorbs that.
    relative = slopes - slopes.mean(axis=0)
    cv = np.sqrt(np.einsum("ij,jk,ik->i", relative, covariance, relative))
    index = np.exp(logs[: len(years)] + shift)
    fitted = {"index": index, "index_low": index * np.exp(-reach * cv)}
    fitted |= {"index_high": index * np.exp(reach * cv), "cv": cv}
    table = given.groupby("year").agg(
        records=("catch", "size"), catch=("catch", "sum"), nominal_effort=("effort", "sum")
    )
    table["nominal_cpue"] = table["catch"] / table["nominal_effort"].where(
        table["nominal_effort"] > 0
    )
    table = table.join(pd.DataFrame(fitted, years))
    table["effort"] = table["catch"] / table["index"]
    margin = reach * np.sqrt(np.diag(covariance))
    effects = {"power": logs, "power_low": logs - margin, "power_high": logs + margin}
    powers_table = np.exp(pd.DataFrame(effects, design.columns))[len(years) :]
    nominal = table.loc[years, "nominal_cpue"].to_numpy()
    return StandardCpue(
        factors=tuple(factors),
        standard_gear=standards.get("gear"),
        records=len(rows),
        zero_share=(rows["catch"] == 0).mean(),
        change=index[-1] / index[0],
        nominal_change=nominal[-1] / nominal[0],
        effects=powers_table.reset_index(names=["factor", "level"]),
        table=table.reset_index(),
        warnings=tuple(warnings),
    )


def _checked(records: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    check.has_columns(records, ("year", "catch"))
    rows = pd.DataFrame({"year": check.numbers("year", records["year"]).astype(int)})
    for name in ("catch", "effort"):
        rows[name] = check.non_negative_numbers(name, records.get(name, np.ones(len(rows))))
    factors, warnings = _factors(records)
    for name in factors:
        rows[name] = check.labels(name, records[name], rows["catch"].to_numpy())
        if (rows[name] == "").any():
            raise InputError(f"Row {records.index[(rows[name] == '').argmax()]} has no {name}.")
    if "effort" not in records:
        warnings.append("There is no effort, so each row counts as one unit.")
    if unexplained := ((rows["effort"] == 0) & (rows["catch"] > 0)).sum():
        warnings.append(f"Rows with catch and no effort count in the catch only: {unexplained}.")
    if rows["catch"].all():
        warnings.append("No catch is zero. If empty trips were left out, a fall is understated.")
    return rows, warnings


def _factors(records: pd.DataFrame) -> tuple[list[str], list[str]]:
    """Gear, zone and month, and any other column of names. Also what to say of the rest."""
    factors = [name for name in _FACTORS if name in records]
    unused = []
    for name in records.columns.drop([*_MEASURES, *_FACTORS], errors="ignore"):
        levels = records[name].nunique()
        if str(name).casefold() == "species" and levels > 1:
            raise InputError("The rows are of several species. Give one (--only species=NAME).")
        is_amount = pd.to_numeric(records[name], errors="coerce").notna().any()
        has_gaps = records[name].isna().any() or (records[name] == "").any()
        if is_amount or has_gaps or levels > len(records) / _FEWEST_ROWS_A_LEVEL:
            unused.append(str(name))
        elif levels > 1:
            factors.append(name)
    warnings = []
    if unused:
        warnings.append(
            f"Not allowed for: {', '.join(unused)}. If one matters, give it as a few named classes."
        )
    if not factors:
        warnings.append("There is no gear, zone or month, so nothing is standardised.")
    return factors, warnings


def _fit(design: Floats, rows: pd.DataFrame) -> tuple[Floats, Floats]:
    from statsmodels.genmod.families import Tweedie
    from statsmodels.genmod.generalized_linear_model import GLM

    if np.linalg.matrix_rank(design.T @ design) < design.shape[1]:
        raise UnsuitableDataError(
            "The years can't be told from the gears, zones or months: some never fished in the "
            "same year as the others. Leave those out, or that column."
        )
    if len(design) - design.shape[1] < _FEWEST_RESIDUALS:
        raise UnsuitableDataError("There are too few rows. Give catches by gear, zone or month.")
    rate = (rows["catch"] / rows["effort"]).to_numpy()
    effort = rows["effort"].to_numpy()
    # As for a catch with that variance: more effort says more, though not in proportion.
    weights = (effort / effort.mean()) ** (2 - _TWEEDIE_POWER)
    model = GLM(rate, design, family=Tweedie(var_power=_TWEEDIE_POWER), var_weights=weights)
    # Data without noise is reported as "separation", and stops a fit that estimates the scale.
    with catch_warnings(action="ignore"):
        fit = model.fit(scale=1.0, tol_criterion="params", atol=1e-9)
    if not fit.converged:
        raise ConvergenceError("The fit did not converge. Group the rarest gears or zones.")
    information = weights * fit.mu ** (2 - _TWEEDIE_POWER)
    bread = np.linalg.inv(design.T * information @ design)
    leverage = information * np.einsum("ij,jk,ik->i", design, bread, design, optimize=True)
    # The sandwich covariance, with residuals corrected for leverage, which statsmodels omits.
    scores = information * (rate / fit.mu - 1) / np.sqrt(np.maximum(1 - leverage, 1e-6))
    typical = information * fit.pearson_chi2 / fit.df_resid
    squares = np.where(leverage > 0.99, typical, scores**2)
    return fit.params, bread @ (design.T * squares @ design) @ bread
