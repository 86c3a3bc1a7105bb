"""How much an age VPA depends on the F and M that it assumed."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar

import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment.cohort._age_result import AgeVpa, require_back_vpa
from assessment.cohort.age_vpa import run
from assessment.errors import UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SETTLED = 0.1


@dataclass(frozen=True, kw_only=True, eq=False)
class VpaSensitivity(Result):
    """The table gives each run's first and last year as multiples of the base run's.

    Attributes:
        measure: What is compared: spawning biomass if known, else biomass, else numbers.
        settled_until: The last year up to which no trial of terminal F moves it by over 10 %.
        runs: Every run's table by year, with its `varied` and `factor`.
    """

    title: ClassVar[str] = "Sensitivity of the VPA to terminal F and M"

    measure: str
    settled_until: int | None
    runs: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        for (varied, factor), rows in self.runs.groupby(["varied", "factor"], sort=False):
            style = {"none": "k-", "terminal_f": "-", "m": "--"}[varied]
            name = {"none": "Base run", "terminal_f": "Terminal F", "m": "M"}[varied]
            label = name if varied == "none" else f"{name} × {factor:g}"
            axes.plot(rows["year"], rows[self.measure], style, label=label)
        axes.set(xlabel="Year", ylabel=self.measure.replace("_", " ").capitalize(), ylim=(0, None))
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small")


def vpa_sensitivity(
    vpa: AgeVpa, *, f_factors: ArrayLike = (0.5, 2.0), m_factors: ArrayLike = (0.75, 1.25)
) -> VpaSensitivity:
    """Repeat a VPA with its terminal F, and then its M, multiplied by each factor.

    A tuned VPA is tuned again for each M. Where the trials of terminal F agree, the catches decide
    the result. In the other years the assumed F decides it.

    Args:
        vpa: The result of `age_vpa` or `tuned_vpa`.
        f_factors: The multiples of terminal F to try.
        m_factors: The multiples of M to try.

    Reference: Pope 1972.
    """
    assumed, refit = require_back_vpa(vpa)
    data = vpa._data
    measure = vpa._size_column
    warnings = list(vpa.warnings)
    tables = {("none", 1.0): vpa.table}
    for factor in check.positive_numbers("f_factors", f_factors):
        tables["terminal_f", factor] = run(data, assumed.scaled(factor), vpa._averaged).table
    moved = pd.concat([each[measure] / vpa.table[measure] - 1 for each in tables.values()], axis=1)
    settled = vpa.table["year"][(moved.abs().max(axis=1) <= _SETTLED).cummin()]
    if settled.empty:
        warnings.append("Terminal F moves even the first year by over 10 %: no year is settled.")
    for factor in check.positive_numbers("m_factors", m_factors):
        try:
            tables["m", factor] = refit(replace(data, m=data.m * factor)).table
        except UnsuitableDataError as error:
            warnings.append(f"The run with M × {factor:g} is left out. {error}")
    rows = [
        {"varied": varied, "factor": factor}
        | {
            f"{end}_{name}": table[name].iloc[at] / (vpa.table[name].iloc[at] or float("nan"))
            for name in (measure, "mean_f")
            for end, at in (("first", 0), ("last", -1))
        }
        for (varied, factor), table in tables.items()
    ]
    return VpaSensitivity(
        measure=measure,
        settled_until=None if settled.empty else int(settled.iloc[-1]),
        runs=pd.concat(tables, names=["varied", "factor"]).droplevel(-1).reset_index(),
        table=pd.DataFrame(rows),
        warnings=tuple(warnings),
    )
