"""The VPA of a whole catch-at-age table, worked back from an assumed F."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.cohort._age_result import AgeVpa, averaged_ages, history_warnings, result_fields
from assessment.cohort._catch_at_age import AgeTable, CatchAtAge, catch_at_age
from assessment.cohort._catch_equation import METHODS, Method, f_from_exploitation
from assessment.cohort._reconstruction import Assumptions, reconstruct, with_recent_pattern
from assessment.errors import InputError


def age_vpa(
    catch: AgeTable,
    *,
    m: float | ArrayLike,
    terminal_f: float | ArrayLike | None = None,
    method: Method = "exact",
    partial_recruitment: ArrayLike | None = None,
    recent_pattern: bool = False,
    oldest_f: float | ArrayLike | None = None,
    plus_group: bool | None = None,
    weight: ArrayLike | None = None,
    maturity: ArrayLike | None = None,
    f_ages: tuple[float, float] | None = None,
    terminal_exploitation: float | None = None,
) -> AgeVpa:
    """Work each cohort back from its last catch to find numbers and F by age and year.

    It assumes that catches and ages have no error, that M is known and that no fish migrate. An
    error in the starting F fades in earlier years, but the last years mostly reflect it: see
    `vpa_sensitivity` and `tuned_vpa`. A plus group's numbers come from its own catch in each year,
    with the F of the oldest true age. Numbers are in the unit of the catches.

    Args:
        catch: Numbers caught, with ages down and years across, or the columns `year`, `age` and
            `catch`. The ages and years of a bare array count from 0.
        m: Natural mortality per year: one value, one for each age, or a table like the catches.
        terminal_f: F per year in the last year: that of fully fished ages, or one for each age.
        method: Gulland's exact solution of the catch equation, or Pope's approximation.
        partial_recruitment: Each age's F, as a share of `terminal_f`.
        recent_pattern: Take partial recruitment from the three years before the last.
        oldest_f: F at the oldest true age before the last year: one value, or one for each of those
            years. By default it follows the mean of up to three ages just below.
        plus_group: Whether the last age holds all older fish. By default, if it is written as `7+`.
        weight: A fish's mean weight at each age, for yield and biomass.
        maturity: The share mature at each age, for spawning biomass.
        f_ages: The first and last age in mean F. By default from the age most caught to the last
            but one true age.
        terminal_exploitation: E = F/Z of the oldest age in the last year, in place of `terminal_f`.

    Reference: Gulland 1965; Pope 1972.
    """
    data = catch_at_age(catch, m, plus_group, weight, maturity)
    check.one_of("method", method, METHODS)
    if terminal_f is None and terminal_exploitation is not None:
        terminal_f = float(f_from_exploitation(terminal_exploitation, data.m[-1, -1]))
    elif terminal_f is None or terminal_exploitation is not None:
        raise InputError("Give either `terminal_f` or `terminal_exploitation`.")
    last_year = for_each("terminal_f", terminal_f, len(data.ages), "ages")
    if (np.size(terminal_f) > 1) + (partial_recruitment is not None) + recent_pattern > 1:
        raise InputError(
            "Give only one of `terminal_f` by age, `partial_recruitment` and `recent_pattern`."
        )
    pattern = selection_pattern(data, partial_recruitment)
    assumed = Assumptions(method, last_year * pattern, pattern, oldest_by_year(data, oldest_f))
    notes = []
    is_flat = np.size(terminal_f) == 1 and partial_recruitment is None and not recent_pattern
    if is_flat and data.catch.sum(axis=1).argmax() > 0:
        notes.append(
            "The last year has the same F at every age, though the youngest seem only partly "
            "fished, so their numbers are too low. Give `partial_recruitment` or `recent_pattern`."
        )
    return run(data, assumed, averaged_ages(data, f_ages), recent_pattern, tuple(notes))


def run(
    data: CatchAtAge,
    assumed: Assumptions,
    averaged: Mask,
    recent_pattern: bool = False,
    notes: tuple[str, ...] = (),
) -> AgeVpa:
    settled = with_recent_pattern(data, assumed) if recent_pattern else assumed
    history = reconstruct(data, settled)
    return AgeVpa(
        **result_fields(data, history, averaged),
        method=assumed.method,
        warnings=(*notes, *history_warnings(data, history, assumed.method)),
        _assumed=settled,
        _refit=partial(run, assumed=assumed, averaged=averaged, recent_pattern=recent_pattern),
    )


def selection_pattern(data: CatchAtAge, partial_recruitment: ArrayLike | None) -> Floats:
    given = 1.0 if partial_recruitment is None else partial_recruitment
    pattern = for_each("partial_recruitment", given, len(data.ages), "ages")
    if pattern.max() > 1:
        raise InputError("Each value of `partial_recruitment` must be a share, at most 1.")
    return pattern


def oldest_by_year(data: CatchAtAge, oldest_f: ArrayLike | None) -> Floats | None:
    if oldest_f is None:
        return None
    return for_each("oldest_f", oldest_f, len(data.years) - 1, "years before the last")
