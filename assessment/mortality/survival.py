"""Total mortality from the share that survives: Heincke, Robson and Chapman, and catch rates."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments.checks import Mask
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import within
from assessment._core.plotting import draw_regression
from assessment._core.stats.counts import Sample
from assessment.errors import InputError, UnsuitableDataError
from assessment.mortality._ages import by_age
from assessment.mortality._total import TotalMortality, fully_selected, log_or_nan, mortality_fields

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class Survival(TotalMortality):
    """Z, and `survival` = exp(−Z): the share that lives through a year, from `from_age` on."""

    title: ClassVar[str] = "Total mortality from survival"

    survival: float
    from_age: float
    estimator: str

    def _draw(self, axes: Axes) -> None:
        table = self.table
        name = self.table.columns[1]
        label = f"{self.estimator}: Z = {self.z:.3g} per year"
        draw_regression(axes, table.age, table[name], table.fitted, table.used, label)
        axes.set(xlabel="Age (years)", ylabel="Catch" if name == "catch" else "Catch per effort")


@takes_frame
def heincke(
    age: ArrayLike,
    catch: ArrayLike,
    *,
    from_age: float | None = None,
    plus_group: bool = False,
    fish_measured: float | None = None,
    m: float | None = None,
) -> Survival:
    """Z per year from S = (fish older than the first age) / (all fish).

    Only the first age needs to be read well, so a plus group does no harm. Assumes steady
    recruitment and mortality. Reference: Heincke 1913; Ricker 1975.

    Args:
        age: Evenly spaced ages in years.
        catch: Catch in numbers, or catch per effort, at each age.
        from_age: The first fully selected age. Default: the one after the fullest.
        plus_group: The last age also holds all older fish.
        fish_measured: The fish aged, if the catches are raised or are catch rates.
        m: Natural mortality per year, to split Z into F and M.
    """
    ages, sample, used, step = _age_groups(age, catch, from_age, plus_group, fish_measured)
    counts = sample.measured[used]
    if not counts[0]:
        raise UnsuitableDataError("The first age used has no fish. Choose another `from_age`.")
    share = 1 - counts[0] / counts.sum()
    se = math.sqrt(share * (1 - share) / counts.sum())
    return _from_survival("Heincke", share, se, step, ages, sample, used, m, [])


@takes_frame
def robson_chapman(
    age: ArrayLike,
    catch: ArrayLike,
    *,
    from_age: float | None = None,
    plus_group: bool = False,
    fish_measured: float | None = None,
    m: float | None = None,
) -> Survival:
    """Z per year from S = T / (n + T − 1), where T sums the ages of n fish counted from the first.

    Assumes steady recruitment and mortality. The standard error is widened where the ages scatter
    more than chance explains. Reference: Chapman and Robson 1960; Smith et al. 2012.

    Args:
        age: Evenly spaced ages in years.
        catch: Catch in numbers at each age.
        from_age: The first fully selected age. Default: the one after the fullest.
        plus_group: The last age also holds all older fish.
        fish_measured: The fish aged, if the catches are raised.
        m: Natural mortality per year, to split Z into F and M.
    """
    ages, sample, used, step = _age_groups(age, catch, from_age, plus_group, fish_measured)
    counts = sample.measured[used]
    coded = np.round((ages[used] - ages[used][0]) / step)
    # The −1 removes a small-sample bias, so it needs the true number of fish.
    deaths = counts.sum() - (counts[-1] if plus_group else float(sample.fish is not None))
    if deaths <= 0:
        raise UnsuitableDataError("Too few fish are fully selected. Age more, or set `from_age`.")
    share = counts @ coded / (deaths + counts @ coded)
    expected = counts.sum() * (1 - share) * share**coded
    if plus_group:
        expected[-1] /= 1 - share
    tested = expected >= 1
    pearson = ((counts - expected)[tested] ** 2 / expected[tested]).sum()
    dispersion = max(1.0, pearson / (tested.sum() - 2)) if tested.sum() > 2 else 1.0
    se = (1 - share) * math.sqrt(dispersion * share / deaths)
    warnings = []
    if not plus_group and share ** (coded[-1] + 1) > 0.05:
        warnings.append(
            "Fish should be common beyond the last age. If older fish were left out or pooled, Z "
            "is too high: add them, or set `plus_group`."
        )
    return _from_survival("Robson-Chapman", share, se, step, ages, sample, used, m, warnings)


@takes_frame
def cpue_ratio(
    age: ArrayLike,
    cpue: ArrayLike,
    *,
    from_age: float | None = None,
    to_age: float | None = None,
    m: float | None = None,
) -> Survival:
    """Z per year as ln(CPUE₁ / CPUE₂) / (t₂ − t₁), between the first and last ages used.

    The table also gives Z from each age to the next. Assumes one cohort, equally catchable at each
    age. Reference: Sparre and Venema 1992.

    Args:
        age: The cohort's ages, or the times of the surveys, in years.
        cpue: Its catch in numbers per unit of effort.
        from_age: The first age to use. Default: the one with the highest catch rate.
        to_age: The last age to use. Default: the last with fish.
        m: Natural mortality per year, to split Z into F and M.
    """
    ages, rates = by_age(age, cpue, "cpue")
    used = within(ages, "age", from_age, to_age) & (rates > 0)
    if from_age is None:
        used[: np.argmax(rates * used)] = False
    if used.sum() < 2 or rates[used][-1] >= rates[used][0]:
        raise UnsuitableDataError(
            "The catch rate does not fall between two ages with fish, so it gives no mortality. "
            "The cohort may still be recruiting: add later ages, or set `from_age`."
        )
    times = ages[used]
    kept = rates[used]
    z = math.log(kept[0] / kept[-1]) / (times[-1] - times[0])
    to_next = np.append(-np.diff(log_or_nan(rates)) / np.diff(ages), np.nan)
    warnings = []
    if (rises := ages[to_next < 0]).size:
        warnings.append(
            f"The catch rate rises after age {', '.join(f'{each:g}' for each in rises)}, so no Z "
            "is given there. Catchability changed, or the cohort was still recruiting."
        )
    table = {
        "age": ages,
        "cpue": rates,
        "z_to_next": np.where(to_next >= 0, to_next, np.nan),
        "fitted": np.where(used, kept[0] * np.exp(-z * (ages - times[0])), np.nan),
        "used": used,
    }
    return Survival(
        **mortality_fields(z, None, np.inf, m, warnings),
        survival=math.exp(-z),
        from_age=float(times[0]),
        estimator="CPUE ratio",
        table=pd.DataFrame(table),
    )


def _age_groups(
    age: ArrayLike,
    catch: ArrayLike,
    from_age: float | None,
    plus_group: bool,
    fish_measured: float | None,
) -> tuple[Floats, Sample, Mask, float]:
    ages, catches = by_age(age, catch, "catch")
    steps = np.diff(ages)
    if not np.allclose(steps, steps.mean(), rtol=0.1):
        raise InputError("The ages must be evenly spaced. Add any missing age with a catch of 0.")
    single_ages = np.append(catches[:-1], 0) if plus_group else catches
    used = fully_selected(ages, single_ages, "age", from_age, None)
    if not catches[used][1:].any():
        raise UnsuitableDataError(
            "No fish is older than the first fully selected age, so survival can't be measured. "
            "Age more fish, or set a lower `from_age`."
        )
    return ages, Sample.of(catches, fish_measured), used, float(steps.mean())


def _from_survival(
    estimator: str,
    share: float,
    share_se: float,
    step: float,
    ages: Floats,
    sample: Sample,
    used: Mask,
    m: float | None,
    warnings: list[str],
) -> Survival:
    """The result, from the share that survives one `step` of age."""
    z = -math.log(share) / step
    first = float(ages[used][0])
    se = share_se / share / step if sample.fish else None
    if sample.counts[used][1] >= sample.counts[used][0]:
        warnings = [
            *warnings,
            "The catch does not fall after the first age. Check `from_age` and the plot.",
        ]
    fitted = sample.counts[used].sum() * (1 - share) * np.exp(-z * (ages - first))
    table = {"age": ages, "catch": sample.counts, "fitted": np.where(used, fitted, np.nan)}
    return Survival(
        **mortality_fields(z, se, np.inf, m, warnings + sample.warnings),
        survival=math.exp(-z),
        from_age=first,
        estimator=estimator,
        table=pd.DataFrame({**table, "used": used}),
    )
