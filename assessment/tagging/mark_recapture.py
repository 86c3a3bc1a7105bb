"""The size of a closed population, from the share of marked fish in later samples."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_points
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


# With fewer, every estimator is biased (Robson and Regier 1964).
_FEWEST_RECAPTURES = 7


@dataclass(frozen=True, kw_only=True, eq=False)
class MarkRecapture(Result):
    """Numbers of fish. `population` is Chapman's estimate for one sample, else Schnabel's.

    Its limits are exact: hypergeometric for one sample, and Poisson for several.
    """

    title: ClassVar[str] = "Mark and recapture"

    population: float
    population_low: float
    population_high: float
    petersen: float | None = None
    chapman: float | None = None
    chapman_se: float | None = None
    schnabel: float

    def _draw(self, axes: Axes) -> None:
        marked = self.table["marked"].to_numpy()
        draw_points(axes, marked, self.table["recaptured"] / self.table["caught"])
        ends = np.array([0, marked.max()])
        axes.plot(ends, ends / self.population, color="C1", label=f"{self.population:,.0f} fish")
        axes.set(xlabel="Marked fish at large", ylabel="Marked share of the sample")
        axes.legend()


@takes_frame
def mark_recapture(
    caught: ArrayLike, recaptured: ArrayLike, marked: ArrayLike | None = None
) -> MarkRecapture:
    """Petersen's M C / R, Chapman's (M + 1)(C + 1) / (R + 1) − 1, and Schnabel's Σ M C / Σ R.

    It assumes that no fish enter or leave, that marks are neither lost nor overlooked, and that
    marked fish mix and are caught like the rest. Lost marks make the estimate too high.

    Args:
        caught: The fish examined in each sample.
        recaptured: The marked fish among them.
        marked: The marked fish at large before each sample. By default every unmarked fish of the
            earlier samples was marked and let go.

    Reference: Petersen 1896; Schnabel 1938; Chapman 1951.
    """
    c = check.positive_numbers("caught", caught)
    r = check.non_negative_numbers("recaptured", recaptured)
    check.same_size(caught=c, recaptured=r)
    if marked is None and len(c) == 1:
        raise InputError("Give the number of fish that were `marked`.")
    m = (c - r).cumsum() - (c - r) if marked is None else check.numbers("marked", marked)
    check.same_size(caught=c, marked=m)
    if (np.concatenate([c, r, m]) % 1).any():
        raise InputError("Numbers of fish must be whole.")
    if (impossible := r > np.minimum(c, m)).any():
        raise InputError(
            f"Sample {impossible.argmax() + 1} has more recaptures than fish caught or marked."
        )
    if not r.any():
        raise UnsuitableDataError("No marked fish was recaptured, so there is no upper limit.")
    schnabel = float(m @ c / r.sum())
    used = m > 0
    if used.sum() == 1:
        fields = _one_sample(*(int(each[used][0]) for each in (m, c, r)))
    else:
        most, fewest = scipy.stats.gamma.ppf([0.975, 0.025], [r.sum() + 1, r.sum()])
        fields = {"population": schnabel, "population_high": m @ c / fewest}
        fields["population_low"] = max(m @ c / most, (m + c - r).max())
    table = {"marked": m, "caught": c, "recaptured": r, "expected": m * c / fields["population"]}
    return MarkRecapture(
        **fields,
        schnabel=schnabel,
        table=pd.DataFrame(table),
        warnings=tuple(_warnings(r[used], (m * c)[used])),
    )


def _one_sample(marked: int, caught: int, recaptured: int) -> dict[str, Any]:
    chapman = (marked + 1) * (caught + 1) / (recaptured + 1) - 1
    variance = (chapman + 1) * (marked - recaptured) * (caught - recaptured)
    variance /= (recaptured + 1) * (recaptured + 2)
    sizes = range(marked + caught - recaptured, 100 * marked * caught)

    def at_most(count: int, size: int) -> float:
        return scipy.stats.hypergeom.cdf(count, size, marked, caught)

    low = bisect_left(sizes, 0.025, key=partial(at_most, recaptured))
    high = bisect_left(sizes, 0.975, key=partial(at_most, recaptured - 1))
    return {
        "population": chapman,
        "population_low": sizes[low],
        "population_high": sizes[max(high - 1, low)],
        "petersen": marked * caught / recaptured,
        "chapman": chapman,
        "chapman_se": math.sqrt(variance),
    }


def _warnings(recaptured: Floats, chances: Floats) -> Iterator[str]:
    if recaptured.sum() < _FEWEST_RECAPTURES:
        yield f"With under {_FEWEST_RECAPTURES} recaptures the estimate is biased. Mark more fish."
    expected = chances * recaptured.sum() / chances.sum()
    if len(expected) > 1 and scipy.stats.chisquare(recaptured, expected).pvalue < 0.01:
        yield (
            "The marked share does not keep step with the marks at large. Fish may be coming, "
            "going or losing marks, and then neither the estimate nor its interval holds."
        )
