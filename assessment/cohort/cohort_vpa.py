"""The VPA of a single cohort, back or forward."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment._core.arguments.frames import takes_frame
from assessment.cohort._age_result import pope_warnings
from assessment.cohort._catch_equation import (
    METHODS,
    Method,
    f_from_exploitation,
    largest_catch,
    numbers_from_catch,
    step_back,
    step_forward,
)
from assessment.cohort._plots import draw_fates
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class CohortVpa(Result):
    """One cohort's numbers at the start of each age, and its F per year.

    Attributes:
        recruits: The numbers at the first age, in the unit of the catches.
        survivors: The numbers left after the last age.
        mean_f: F averaged over the ages with the catches as weights.
    """

    title: ClassVar[str] = "VPA of one cohort"

    method: str
    plus_group: bool
    recruits: float
    survivors: float
    mean_f: float

    def _draw(self, axes: Axes) -> None:
        age, numbers, catch, f = self.table[["age", "numbers", "catch", "f"]].to_numpy(float).T
        steps = np.diff(age)
        draw_fates(axes, age, 0.95 * np.append(steps, steps[-1]), numbers, catch, f, self.survivors)
        axes.set_xlabel("Age (years)")


@takes_frame
def cohort_vpa(
    ages: ArrayLike,
    catch: ArrayLike,
    *,
    m: float | ArrayLike,
    terminal_f: float | None = None,
    at_age: float | None = None,
    recruits: float | None = None,
    method: Method = "exact",
    plus_group: bool = False,
    terminal_exploitation: float | None = None,
) -> CohortVpa:
    """Find a cohort's numbers and F at every age from its catches and one known value.

    From `terminal_f` it works back, and errors in that guess shrink. From `recruits`, or past
    `at_age`, it works forward, and errors grow. It assumes that the catches have no error, that M
    is known and that no fish migrate.

    Args:
        ages: The age in years at the start of each interval. The last is as long as the one before.
        catch: The numbers caught from the cohort in each interval.
        m: Natural mortality per year: one value, or one for each age.
        terminal_f: F per year at `at_age`.
        at_age: The age at which F is known. By default the last with a catch.
        recruits: The numbers at the first age, to work forward in place of `terminal_f`.
        method: Gulland's exact solution of the catch equation, or Pope's approximation.
        plus_group: Whether the last catch is of all older fish too. It needs `terminal_f` there.
        terminal_exploitation: E = F/Z at `at_age`, in place of `terminal_f`.

    Reference: Gulland 1965; Pope 1972; Cadima, in FAO 1978, lecture 7.
    """
    age = check.rising("ages", ages, at_least=2)
    caught = check.non_negative_numbers("catch", catch)
    check.same_size(ages=age, catch=caught)
    check.one_of("method", method, METHODS)
    if (terminal_f, terminal_exploitation, recruits).count(None) != 2:
        raise InputError(
            "Give either `terminal_f` or `terminal_exploitation`, to work back, or `recruits`, to "
            "work forward."
        )
    if not caught.any():
        raise UnsuitableDataError("Every catch is zero.")
    natural = for_each("m", m, len(age), "ages")
    steps = np.append(np.diff(age), age[-1] - age[-2])
    m_step = natural * steps
    numbers = np.zeros(len(age) + 1)
    f = np.zeros(len(age))

    known = -1
    if recruits is not None:
        numbers[0] = check.positive("recruits", recruits)
    else:
        known = _known_age(age, caught, at_age)
        if terminal_exploitation is not None:
            terminal_f = float(f_from_exploitation(terminal_exploitation, natural[known]))
        f[known] = check.positive("terminal_f", terminal_f) * steps[known]
        numbers[known] = numbers_from_catch(caught[known], f[known], m_step[known])
        numbers[known + 1] = numbers[known] * np.exp(-f[known] - m_step[known])
    if plus_group:
        if known != len(age) - 1:
            raise InputError("A plus group needs a catch, and `terminal_f` at its age.")
        numbers[known:] = caught[known] * (1 + m_step[known] / f[known]), 0
    for i in reversed(range(known)):
        numbers[i], f[i] = step_back(caught[i], numbers[i + 1], m_step[i], method)
    for i in range(known + 1, len(age)):
        if caught[i] > 0 and caught[i] >= largest_catch(numbers[i], m_step[i], method):
            raise UnsuitableDataError(
                f"The catch at age {age[i]:g} ({caught[i]:g}) is more than the {numbers[i]:.5g} "
                "fish left can give. Start from more `recruits` or a lower F, or work back."
            )
        numbers[i + 1], f[i] = step_forward(caught[i], numbers[i], m_step[i], method)

    z = f / steps + natural
    return CohortVpa(
        method=method,
        plus_group=plus_group,
        recruits=float(numbers[0]),
        survivors=float(numbers[-1]),
        mean_f=float(np.average(f / steps, weights=caught)),
        table=pd.DataFrame(
            {
                "age": age,
                "catch": caught,
                "numbers": numbers[:-1],
                "m": natural,
                "f": f / steps,
                "z": z,
                "mean_numbers": -np.diff(numbers) / z,
            }
        ),
        warnings=tuple(pope_warnings(method, f, m_step)),
    )


def _known_age(ages: np.ndarray, catch: np.ndarray, at_age: float | None) -> int:
    candidates = catch > 0
    if at_age is not None:
        candidates &= np.isclose(ages, check.number("at_age", at_age))
        if not candidates.any():
            raise InputError(f"`at_age` ({at_age:g}) must be one of the ages with a catch.")
    return int(np.flatnonzero(candidates)[-1])
