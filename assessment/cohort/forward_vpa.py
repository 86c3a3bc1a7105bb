"""The VPA of a whole catch-at-age table, worked forward from known numbers."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment.cohort._age_result import AgeVpa, averaged_ages, pope_warnings, result_fields
from assessment.cohort._catch_at_age import AgeTable, catch_at_age
from assessment.cohort._catch_equation import METHODS, Method, largest_catch, step_forward
from assessment.cohort._reconstruction import History
from assessment.errors import InputError, UnsuitableDataError


def forward_vpa(
    catch: AgeTable,
    *,
    m: float | ArrayLike,
    first_year: ArrayLike,
    recruits: ArrayLike,
    method: Method = "exact",
    plus_group: bool | None = None,
    weight: ArrayLike | None = None,
    maturity: ArrayLike | None = None,
    f_ages: tuple[float, float] | None = None,
) -> AgeVpa:
    """Take each year's catches out of a known starting stock to find F and the later numbers.

    An error in the starting numbers grows with age, so use this only where a survey or a stocking
    gives them. The other assumptions are those of `age_vpa`. A plus group gathers its own survivors
    and those of the oldest true age.

    Args:
        catch: Numbers caught, with ages down and years across.
        m: Natural mortality per year: one value, one for each age, or a table like the catches.
        first_year: The numbers at each age at the start of the first year.
        recruits: The numbers at the first age: one value, or one for each year after the first.
        method: Gulland's exact solution of the catch equation, or Pope's approximation.
        plus_group: Whether the last age holds all older fish. By default, if it is written as `7+`.
        weight: A fish's mean weight at each age, for yield and biomass.
        maturity: The share mature at each age, for spawning biomass.
        f_ages: The first and last age in mean F.

    Reference: Murphy 1965; Cadima, in FAO 1978, lecture 7.
    """
    data = catch_at_age(catch, m, plus_group, weight, maturity)
    check.one_of("method", method, METHODS)
    ages, years = data.catch.shape
    if np.size(first_year) != ages:
        raise InputError(f"`first_year` needs a value for each of the {ages} ages.")
    numbers = np.zeros((ages, years + 1))
    f = np.zeros((ages, years))
    numbers[:, 0] = check.non_negative_numbers("first_year", first_year)
    numbers[0, 1:-1] = for_each("recruits", recruits, years - 1, "later years", zero=True)
    for year in range(years):
        caught = data.catch[:, year]
        alive = numbers[:, year]
        natural = data.m[:, year]
        if (short := (caught > 0) & (caught >= largest_catch(alive, natural, method))).any():
            age = int(np.argmax(short))
            raise UnsuitableDataError(
                f"The catch at age {data.labels[age]} in {data.years[year]} ({caught[age]:g}) is "
                f"more than the {alive[age]:.5g} fish left can give. Start that cohort with more."
            )
        survivors, f[:, year] = step_forward(caught, alive, natural, method)
        numbers[1:, year + 1] = survivors[:-1]
        numbers[-1, year + 1] += survivors[-1] * data.plus_group
    history = History(numbers[:, :-1], f, np.zeros(f.shape, dtype=bool))
    return AgeVpa(
        **result_fields(data, history, averaged_ages(data, f_ages)),
        method=method,
        warnings=tuple(pope_warnings(method, f, data.m)),
    )
