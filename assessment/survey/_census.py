"""The variance between boats, which a census must add once its days take their correction.

In a sample with replacement, the spread between centre-days holds that variance already.

With N centre-days of which n were observed, M boats landed, m recorded, and the variances s²
between days and sb² between boats (Cochran 1977, chapter 11):
v = N²(1 - n/N)s²/n + N/n · Σ M²(1 - m/M)sb²/m.
"""

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.survey._expansion import Expansion, Raised
from assessment.survey._tables import Codes, distinct, divide, joined, sum_by


def between_boats(
    expansion: Expansion, raised: Raised, cell: Codes, cells: int
) -> tuple[Floats, Floats]:
    """For each cell, N/n Σ M² (1 − m/M) s²/m over a census's tallies, and its part of `spread`.

    M boats landed and m were sampled. Under two give no s², so they take that of all the stratum's
    sampled boats of their gear, which errs high.

    Args:
        cell: That of each row of `raised`.
    """
    in_census = expansion.of_day("census")
    if raised.boat is None or raised.sampled is None or not in_census.any():
        return np.zeros(cells), np.zeros(cells)
    landed = expansion.landed
    sampled = raised.sampled
    rows = np.flatnonzero(in_census[raised.tally] & ~raised.imputed)
    first, of_boat = distinct(joined([cell[rows], raised.boat[rows]], len(rows)))
    tally = raised.tally[rows[first]]
    value = sum_by(of_boat, raised.amount[rows], len(first)) * divide(sampled, landed)[tally]
    boats = pd.DataFrame({"cell": cell[rows[first]], "sum": value, "squares": value**2})
    # With no boat sampled, the error is taken as that of one borrowed boat's catch.
    factor = expansion.of_day("weight") * landed * (landed - sampled) / np.maximum(sampled, 1)
    gear = distinct(
        joined([expansion.of_day("stratum"), expansion.labels("gear")[0]], len(landed))
    )[1]
    is_few = sampled < 2

    variance = np.zeros(cells)
    spread = np.zeros(cells)
    for group, count, weight in (
        (tally, sampled, factor * ~is_few),
        (gear[tally], sum_by(gear, sampled, 0), sum_by(gear, factor * is_few, 0)),
    ):
        sums = boats.groupby(["cell", group]).sum()
        of_cell, own = (sums.index.get_level_values(level).to_numpy(int) for level in (0, 1))
        m = count[own]
        # A boat without the species is a zero. A single boat is measured from zero.
        about_the_mean = sums["squares"].to_numpy() - (m > 1) * sums["sum"].to_numpy() ** 2 / m
        part = weight[own] * np.maximum(about_the_mean, 0) / np.maximum(m - 1, 1)
        variance += sum_by(of_cell, part, cells)
        spread += sum_by(of_cell, part**2 / np.maximum(m - 1, 1), cells)
    return variance, spread
