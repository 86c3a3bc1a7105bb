"""What an age VPA would have said in earlier years."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import pandas as pd

from assessment._core.arguments import checks as check
from assessment.cohort._age_result import AgeVpa, require_back_vpa
from assessment.cohort.tuned_vpa import TunedVpa
from assessment.errors import UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FEWEST_YEARS = 3
# Hurtado-Ferro et al. 2015 give this range for longer-lived species.
_USUAL_RHO = (-0.15, 0.20)


@dataclass(frozen=True, kw_only=True, eq=False)
class Retrospective(Result):
    """The table has each shortened run's relative error in its last year, against the full run.

    Attributes:
        measure: The stock's size: spawning biomass if known, else biomass, else numbers.
        rho: Mohn's rho of that measure, the mean of those errors. Above zero, the stock looked
            larger at the time than it does now.
        runs: Every run's table by year, with its `last_year`.
    """

    title: ClassVar[str] = "Retrospective VPA"

    measure: str
    rho: float
    rho_mean_f: float | None
    rho_recruits: float | None
    runs: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        for last, rows in self.runs.groupby("last_year", sort=False):
            colour = "k" if last == self.runs["last_year"].max() else None
            line = rows["year"], rows[self.measure]
            axes.plot(*line, "o-", markevery=[-1], color=colour, label=f"Data to {last}")
        axes.set(xlabel="Year", ylabel=self.measure.replace("_", " ").capitalize(), ylim=(0, None))
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small")


def retrospective(vpa: AgeVpa, *, peels: int | None = None) -> Retrospective:
    """Repeat a VPA without its last year, its last two, and so on.

    A tuned VPA is tuned again each time. Errors that all have the same sign suggest missing
    catches, or a change in M or in the survey.

    Args:
        vpa: The result of `age_vpa` or `tuned_vpa`.
        peels: The most years to take off. By default five, or as many as leave three.

    Reference: Mohn 1999.
    """
    _, refit = require_back_vpa(vpa)
    data = vpa._data
    measure = vpa._size_column
    warnings = list(vpa.warnings)
    most = len(data.years) - _FEWEST_YEARS
    if most < 1:
        raise UnsuitableDataError("A retrospective needs four or more years of catches.")
    peels = min(5, most) if peels is None else int(check.between("peels", peels, 1, most))
    tables = {int(data.years[-1]): vpa.table}
    for peel in range(1, peels + 1):
        last = int(data.years[-1 - peel])
        try:
            tables[last] = refit(data.without_last(peel)).table
        except UnsuitableDataError as error:
            warnings.append(f"The run to {last} is left out. {error}")
    if len(tables) == 1:
        raise UnsuitableDataError(f"No shorter run could be fitted. {warnings[-1]}")
    names = [measure, "mean_f", "recruits"]
    then = pd.concat([table.tail(1) for table in list(tables.values())[1:]])
    now = vpa.table.loc[then.index, names]
    errors = then[names] / now.where(now > 0) - 1
    rho = {name: None if pd.isna(mean) else float(mean) for name, mean in errors.mean().items()}
    size_rho = float(errors[measure].mean())
    if not _USUAL_RHO[0] <= size_rho <= _USUAL_RHO[1]:
        warnings.append(
            f"Mohn's rho is {size_rho:+.2f}: at the time the stock looked "
            f"{'larger' if size_rho > 0 else 'smaller'} than it does now, and the last year may "
            "be off in the same way. Check the catches, M and the survey."
        )
    if not isinstance(vpa, TunedVpa):
        warnings.append("Every run assumes the same terminal F, so this tests only that guess.")
    return Retrospective(
        measure=measure,
        rho=size_rho,
        rho_mean_f=rho["mean_f"],
        rho_recruits=rho["recruits"],
        runs=pd.concat(tables, names=["last_year"]).droplevel(-1).reset_index(),
        table=pd.concat([then["year"].rename("last_year"), errors.add_suffix("_error")], axis=1),
        warnings=tuple(warnings),
    )
