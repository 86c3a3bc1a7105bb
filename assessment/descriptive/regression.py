"""Correlation, and least-squares regression on one variable or several."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_regression
from assessment._core.stats.regression import estimate
from assessment.errors import UnsuitableDataError
from assessment.result import Result, show_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class Regression(Result):
    """y = intercept + slope × x. The table gives each point's fit, with 95 % limits.

    Attributes:
        slope: None with several x, as are `r` and `spearman`: see `coefficients`.
        r: Pearson's correlation, with Fisher's interval.
        p: The chance of so good a fit if y depended on no x.
        prediction: y at the x asked for. Its limits are those of one new observation.
    """

    title: ClassVar[str] = "Regression"

    n: int
    intercept: float
    intercept_se: float | None
    intercept_low: float | None
    intercept_high: float | None
    slope: float | None
    slope_se: float | None
    slope_low: float | None
    slope_high: float | None
    r: float | None = None
    r_low: float | None = None
    r_high: float | None = None
    spearman: float | None = None
    r_squared: float
    adjusted_r_squared: float
    residual_sd: float
    p: float
    prediction: float | None = None
    prediction_low: float | None = None
    prediction_high: float | None = None
    coefficients: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        return f"{super().__str__()}\n\n{show_table(self.coefficients)}"

    def _draw(self, axes: Axes) -> None:
        across = "fitted" if self.slope is None else self.coefficients["term"].iloc[1]
        table = self.table.sort_values(across)
        axes.fill_between(table[across], table["fitted_low"], table["fitted_high"], color="0.88")
        draw_regression(axes, table[across], table["y"], table["fitted"], None, "Fitted")
        axes.set(xlabel=across, ylabel="y")


def regression(
    x: ArrayLike | pd.DataFrame, y: ArrayLike, *, predict: ArrayLike | None = None
) -> Regression:
    """Fit y to x by least squares, with the correlation and 95 % intervals.

    It assumes a straight relation, independent errors of one size, and x known without error.

    Args:
        x: The explaining variable, or a table of several.
        y: The variable to explain. A row with an empty cell is left out.
        predict: The x at which to predict y: one value for each x.

    Reference: the CMFRI and BOBP training manual, 2016, chapter 2.
    """
    from statsmodels.regression.linear_model import OLS

    given = x if isinstance(x, pd.DataFrame) else pd.DataFrame({"x": np.ravel(np.asarray(x))})
    check.same_size(x=given, y=np.ravel(np.asarray(y)))
    rows = given.rename(columns=str).assign(y=np.asarray(y)).dropna().reset_index(drop=True)
    terms = list(rows.columns.drop("y"))
    if len(rows) < len(terms) + 2:
        raise UnsuitableDataError(f"This needs {len(terms) + 2} whole rows, and has {len(rows)}.")
    *columns, response = (check.numbers(name, rows[name]) for name in (*terms, "y"))
    design = np.column_stack([np.ones(len(rows)), *columns])
    _require_variation(design[:, 1:], response)
    fit = OLS(response, design).fit()
    fields: dict[str, Any] = dict.fromkeys(estimate("slope", 0, None))
    fields |= estimate("intercept", fit.params[0], fit.bse[0], fit.df_resid)
    if len(terms) == 1:
        fields |= estimate("slope", fit.params[1], fit.bse[1], fit.df_resid)
        fields |= _correlation(columns[0], response)
    warnings = []
    if len(rows) < len(given):
        warnings.append(f"Rows with an empty cell are left out: {len(given) - len(rows)}.")
    if predict is not None:
        at = check.numbers("predict", predict)
        check.same_size(predict=at, x=terms)
        new = fit.get_prediction([[1, *at]])
        low, high = new.conf_int(obs=True)[0]
        fields |= {"prediction": new.predicted_mean[0], "prediction_low": low}
        fields["prediction_high"] = high
        if ((at < design.min(axis=0)[1:]) | (at > design.max(axis=0)[1:])).any():
            warnings.append("The prediction lies outside the data, where the line may not hold.")
    limits = fit.conf_int()
    bands = fit.get_prediction().conf_int()
    coefficients = {"term": ["intercept", *terms], "estimate": fit.params, "se": fit.bse}
    coefficients |= {"low": limits[:, 0], "high": limits[:, 1], "p": fit.pvalues}
    return Regression(
        n=len(rows),
        **fields,
        r_squared=fit.rsquared,
        adjusted_r_squared=fit.rsquared_adj,
        residual_sd=math.sqrt(fit.scale),
        p=float(fit.f_pvalue),
        coefficients=pd.DataFrame(coefficients),
        table=rows.assign(
            fitted=fit.fittedvalues,
            fitted_low=bands[:, 0],
            fitted_high=bands[:, 1],
            residual=fit.resid,
        ),
        warnings=tuple(warnings),
    )


def _require_variation(x: Floats, y: Floats) -> None:
    if not (np.ptp(x, axis=0).all() and np.ptp(y)):
        raise UnsuitableDataError("A column has one value throughout, so no relation can show.")
    if np.linalg.cond(scipy.stats.zscore(x)) > 1e8:
        raise UnsuitableDataError("One x follows from the others. Leave it out.")


def _correlation(x: Floats, y: Floats) -> dict[str, float]:
    pearson = scipy.stats.pearsonr(x, y)
    low, high = pearson.confidence_interval()
    ranks = scipy.stats.spearmanr(x, y).statistic
    return {"r": pearson.statistic, "r_low": low, "r_high": high, "spearman": ranks}
