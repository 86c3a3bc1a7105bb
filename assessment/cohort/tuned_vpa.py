"""An age VPA whose last F is fitted to a survey."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.stats.log_fit import fit_positive, is_vague
from assessment.cohort._age_result import (
    AgeVpa,
    averaged_ages,
    by_year,
    history_warnings,
    result_fields,
)
from assessment.cohort._catch_at_age import AgeTable, CatchAtAge, catch_at_age, labelled
from assessment.cohort._catch_equation import METHODS, Method
from assessment.cohort._reconstruction import Assumptions, History, guide_ages, reconstruct
from assessment.cohort.age_vpa import oldest_by_year, selection_pattern
from assessment.errors import ConvergenceError, InputError, UnsuitableDataError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_F_RANGE = (0.001, 5.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class TunedVpa(AgeVpa):
    """An `AgeVpa` with intervals, which reflect the survey's noise but not errors in catch or M.

    Attributes:
        sigma: The standard deviation of the log residuals.
        fit: The survey's `observed` and `fitted` values, `catchability` and log `residual`.
    """

    title: ClassVar[str] = "Age VPA tuned to a survey"

    mean_f_se: float | None
    mean_f_low: float | None
    mean_f_high: float | None
    biomass_se: float | None = None
    biomass_low: float | None = None
    biomass_high: float | None = None
    spawning_biomass_se: float | None = None
    spawning_biomass_low: float | None = None
    spawning_biomass_high: float | None = None
    sigma: float
    fit: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        for number, (age, rows) in enumerate(self.fit.groupby("age", sort=False)):
            colour = f"C{number % 10}"
            axes.plot(rows["year"], rows["observed"], "o", ms=4, color=colour)
            axes.plot(rows["year"], rows["fitted"], color=colour, label=age)
        axes.set(xlabel="Year", ylabel="Survey index (points) and VPA (lines)", yscale="log")
        axes.locator_params(axis="x", integer=True)
        axes.legend(title="Age", fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))


@dataclass(frozen=True, eq=False)
class _Survey:
    """A row of `values` for each index, and of `sees` for the ages that it covers."""

    values: Floats
    sees: Mask
    labels: list[str]
    timing: float
    by_age: bool

    def abundance(self, data: CatchAtAge, history: History) -> Floats:
        present = history.numbers * np.exp(-self.timing * (history.f + data.m))
        return self.sees @ (
            present if self.by_age or data.weight is None else present * data.weight
        )


def tuned_vpa(
    catch: AgeTable,
    index: pd.DataFrame | pd.Series | ArrayLike,
    *,
    m: float | ArrayLike,
    timing: float = 0.0,
    index_ages: tuple[float, float] | None = None,
    method: Method = "exact",
    partial_recruitment: ArrayLike | None = None,
    oldest_f: float | ArrayLike | None = None,
    plus_group: bool | None = None,
    weight: ArrayLike | None = None,
    maturity: ArrayLike | None = None,
    f_ages: tuple[float, float] | None = None,
) -> TunedVpa:
    """Choose the last year's F so that the VPA follows a survey, by least squares on logs.

    The index is taken as proportional to the stock, with a constant catchability for each age and
    the same noise at all ages. With an index by age and no `partial_recruitment`, each surveyed age
    gets its own last F, and the oldest ages follow those below. Otherwise one F is fitted. The
    other assumptions are those of `age_vpa`.

    Args:
        catch: Numbers caught, with ages down and years across.
        index: The survey, with ages down and years across; or one value a year, which is of biomass
            if `weight` is given and else of numbers. Leave missing values empty.
        m: Natural mortality per year: one value, one for each age, or a table like the catches.
        timing: The fraction of the year that has passed at the survey.
        index_ages: The first and last age in an index of one value a year. By default all.
        method: Gulland's exact solution of the catch equation, or Pope's approximation.
        partial_recruitment: Each age's F, as a share of the last year's full F.
        oldest_f: F at the oldest true age before the last year. By default it follows the ages
            below.
        plus_group: Whether the last age holds all older fish. By default, if it is written as `7+`.
        weight: A fish's mean weight at each age, for yield and biomass.
        maturity: The share mature at each age, for spawning biomass.
        f_ages: The first and last age in mean F.

    Reference: Gavaris 1988 (ADAPT).
    """
    data = catch_at_age(catch, m, plus_group, weight, maturity)
    check.one_of("method", method, METHODS)
    survey, notes = _survey(index, data, check.between("timing", timing, 0, 1), index_ages)
    pattern = selection_pattern(data, partial_recruitment)
    assumed = Assumptions(method, pattern, pattern, oldest_by_year(data, oldest_f))
    each_age = survey.by_age and partial_recruitment is None
    if not survey.by_age and partial_recruitment is None:
        notes.append(
            "An index with one value a year can give only one F. It is used for every age in the "
            "last year. Give `partial_recruitment` if the young are less fished."
        )
    return _tune(data, survey, assumed, averaged_ages(data, f_ages), each_age, tuple(notes))


def _survey(
    index: pd.DataFrame | pd.Series | ArrayLike,
    data: CatchAtAge,
    timing: float,
    index_ages: tuple[float, float] | None,
) -> tuple[_Survey, list[str]]:
    if isinstance(index, pd.DataFrame) and set(index) == {"year", "index"}:
        index = index.set_index("year")["index"]
    by_age = np.ndim(index) == 2
    if not isinstance(index, pd.DataFrame | pd.Series):
        if np.shape(index) != (data.catch.shape if by_age else data.years.shape):
            raise InputError("An `index` without labels must match the catches' years and ages.")
        index = data.frame(np.asarray(index)) if by_age else pd.Series(index, index=data.years)
    table, _ = labelled("index", index if by_age else pd.Series(index).rename(0).to_frame().T)
    if by_age:
        if not table.index.isin(data.ages).all():
            raise InputError(
                "`index` has an age that the catches lack. Pool it as they are pooled."
            )
        sees = table.index.to_numpy()[:, None] == data.ages
        labels = [data.labels[row.argmax()] for row in sees]
    else:
        ages = index_ages or (data.ages[0], data.ages[-1])
        sees = averaged_ages(data, ages, "index_ages")[None]
        labels = ["all"]
    values = table.reindex(columns=data.years).to_numpy(dtype=float)
    if (values < 0).any() or np.isinf(values).any():
        raise InputError("The values of `index` must be zero or more, or empty.")
    notes = []
    if zeros := int((values == 0).sum()):
        notes.append(f"The index is zero {zeros} times. Zero has no log, so those are left out.")
    if outside := [str(year) for year in table.columns if year not in data.years]:
        notes.append(f"The index in {', '.join(outside)} is left out, as there are no catches.")
    return _Survey(np.where(values > 0, values, np.nan), sees, labels, timing, by_age), notes


def _tune(
    data: CatchAtAge,
    survey: _Survey,
    assumed: Assumptions,
    averaged: Mask,
    each_age: bool,
    notes: tuple[str, ...] = (),
) -> TunedVpa:
    observed = survey.values[:, : len(data.years)]
    used = np.isfinite(observed) & (survey.abundance(data, reconstruct(data, assumed)) > 0)
    used &= used.sum(axis=1, keepdims=True) > 1
    spread, warnings = _last_f_by_parameter(data, survey.sees[used.any(axis=1)], assumed, each_age)
    rows, years = np.nonzero(used)
    unknowns = spread.shape[1]
    series = len(set(rows))
    if len(rows) < unknowns + series + 2:
        raise UnsuitableDataError(
            f"The index has {len(rows)} usable values, too few to fit {unknowns} F and {series} "
            "catchabilities. Add years, or give `partial_recruitment`."
        )

    def history_at(f: Floats) -> History:
        return reconstruct(data, replace(assumed, last_year=spread @ f))

    def log_ratios(f: Floats) -> tuple[Floats, Floats]:
        ratio = np.log(observed[used] / survey.abundance(data, history_at(f))[used])
        log_q = np.bincount(rows, ratio)[rows] / np.bincount(rows)[rows]
        return ratio - log_q, log_q

    starts = [np.full(unknowns, f) for f in (0.2, 0.8)]
    fit = fit_positive(lambda f: log_ratios(f)[0], starts, *_F_RANGE, also_estimated=series)
    if fit.on_bound.any():
        age = data.labels[spread[:, fit.on_bound.argmax()].argmax()]
        raise ConvergenceError(
            f"The index says little about the last F{f' at age {age}' if each_age else ''}: the "
            f"fit ran to {fit.parameters[fit.on_bound][0]:.3g}. Check that the index and the "
            "catches cover the same stock, or give `partial_recruitment`."
        )
    history, (residual, log_q) = history_at(fit.parameters), log_ratios(fit.parameters)
    fields = result_fields(data, history, averaged)

    def last(name: str, f: Floats) -> float:
        return by_year(data, history_at(f), averaged)[name][-1]

    for name in ("mean_f", "biomass", "spawning_biomass"):
        if fields[name] is not None:
            fields |= fit.derive(name, partial(last, name))
    if is_vague(fields, "mean_f"):
        warnings.append("The index says little about the last F. Don't base advice on it alone.")
    return TunedVpa(
        **fields,
        method=assumed.method,
        sigma=fit.sigma,
        fit=pd.DataFrame(
            {
                "age": np.array(survey.labels)[rows],
                "year": data.years[years],
                "observed": observed[used],
                "fitted": observed[used] / np.exp(residual),
                "catchability": np.exp(log_q),
                "residual": residual,
            }
        ),
        warnings=(*notes, *warnings, *history_warnings(data, history, assumed.method)),
        _assumed=replace(assumed, last_year=spread @ fit.parameters),
        _refit=partial(_tune, survey=survey, assumed=assumed, averaged=averaged, each_age=each_age),
    )


def _last_f_by_parameter(
    data: CatchAtAge, sees: Mask, assumed: Assumptions, each_age: bool
) -> tuple[Floats, list[str]]:
    """The matrix that turns the fitted values into F at each age in the last year."""
    oldest = data.true_ages - 1
    free = np.flatnonzero((sees.any(axis=0) & (data.catch[:, -1] > 0))[:oldest])
    if not each_age or not len(free):
        return assumed.pattern[:, None], []
    spread = np.eye(len(free))[np.abs(np.arange(len(data.ages))[:, None] - free).argmin(axis=1)]
    spread[oldest:] = spread[guide_ages(oldest)].mean(axis=0)
    if not data.catch[: free[0], -1].any():
        return spread, []
    return spread, [
        f"The index starts at age {data.labels[free[0]]}, so younger fish take that age's F in "
        "the last year. Their numbers are too low if they are less fished."
    ]
