"""Normal components of a length frequency, and the result that holds them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy

from assessment._core.arrays import Floats
from assessment._core.lengths.classes import closed_classes
from assessment._core.plotting import draw_classes
from assessment._core.stats.counts import Sample, misfit_warnings
from assessment.errors import UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FISH_BEHIND_RAISED_COUNTS = 1000


@dataclass(frozen=True, kw_only=True, eq=False)
class Modes(Result):
    """Normal components, shortest first: `means` and `sds` in cm, and their `shares` of the fish.

    The table's `separation` is the gap to the mean before, over the two components' mean SD.
    """

    title: ClassVar[str] = "Normal components"

    estimator: str
    components: int
    means: tuple[float, ...]
    sds: tuple[float, ...]
    shares: tuple[float, ...]
    _lengths: LengthFrequency = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        edges = self._lengths.edges
        table = self.table
        draw_classes(axes, edges[:-1], edges[1:], self._lengths.total)
        grid = np.linspace(edges[0], edges[-1], 400)[:, None]
        heights = table.fish * np.median(np.diff(edges)) / (table.sd * np.sqrt(2 * np.pi))
        curves = heights.to_numpy() * np.exp(-(((grid - self.means) / self.sds) ** 2) / 2)
        for curve, row in zip(curves.T, table.itertuples(), strict=True):
            (line,) = axes.plot(grid, curve, label=f"{row.mean:.4g} cm, SD {row.sd:.3g}")
            if "from_length" in table:
                used = (grid[:, 0] >= row.from_length) & (grid[:, 0] <= row.to_length)
                axes.fill_between(grid[used, 0], curve[used], color=line.get_color(), alpha=0.2)
        axes.plot(grid, curves.sum(axis=1), "k:", label="Sum")
        axes.set_title(f"{self.title}: {self.estimator}")
        axes.legend()


def class_shares(edges: Floats, means: Floats, sds: Floats) -> Floats:
    """The share of each component (columns) that falls in each class (rows)."""
    return np.diff(scipy.special.ndtr((edges[:, None] - means) / sds), axis=0)


def measured_counts(data: LengthFrequency, fish_measured: float | None) -> tuple[Floats, list[str]]:
    """The counts as fish measured, which is what tells a peak from noise."""
    if np.count_nonzero(data.total) < 4:
        raise UnsuitableDataError("Finding modes needs fish in four or more length classes.")
    sample = Sample.of(data, fish_measured)
    if sample.fish:
        return sample.measured, []
    warning = (
        f"The counts look raised, so peaks are judged as if {_FISH_BEHIND_RAISED_COUNTS:,} fish "
        "were measured. Give `fish_measured`."
    )
    return data.total * _FISH_BEHIND_RAISED_COUNTS / data.total.sum(), [warning]


def modes_result(
    estimator: str, data: LengthFrequency, columns: dict[str, Any], warnings: list[str]
) -> Modes:
    """`columns` has at least `mean`, `sd` and `share`."""
    table = pd.DataFrame(columns).sort_values("mean", ignore_index=True)
    table["fish"] = table["share"] * data.total.sum()
    table["separation"] = table["mean"].diff() / table["sd"].rolling(2).mean()
    if (close := table["mean"][table["separation"] < 2]).size:
        warnings = [
            *warnings,
            f"The components at {', '.join(f'{mean:.3g}' for mean in close)} cm overlap the ones "
            "before (separation under 2), so they may not be age groups. Use fewer components.",
        ]
    expected = class_shares(data.edges, table["mean"].to_numpy(), table["sd"].to_numpy())
    closed = closed_classes(data)
    misfit = misfit_warnings(
        data.total[closed],
        (expected @ table["fish"].to_numpy())[closed],
        data.fish_measured.sum(),
        "There may be more components, or they are not normal.",
    )
    return Modes(
        estimator=estimator,
        components=len(table),
        means=tuple(table["mean"]),
        sds=tuple(table["sd"]),
        shares=tuple(table["share"]),
        _lengths=data,
        table=table,
        warnings=(*warnings, *misfit),
    )
