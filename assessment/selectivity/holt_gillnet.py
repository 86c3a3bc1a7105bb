"""Gillnet selection by Holt's method."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import Lengths, as_lengths, closed_classes, within
from assessment._core.stats.regression import Line, estimate, fit_line
from assessment.errors import InputError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class GillnetSelection(Result):
    """Normal selection curves of one `sd` in cm, each peaking at `selection_factor` × its mesh.

    The table has the line through the log catch ratios of each pair of neighbouring meshes.
    Standard errors are given for two nets only, as pairs that share a net are not independent.
    """

    title: ClassVar[str] = "Gillnet selection (Holt)"

    selection_factor: float
    selection_factor_se: float | None
    selection_factor_low: float | None
    selection_factor_high: float | None
    sd: float
    sd_se: float | None
    sd_low: float | None
    sd_high: float | None
    meshes: tuple[float, ...]
    optimum_lengths: tuple[float, ...]
    _catches: tuple[Floats, Floats, Mask] = field(repr=False)  # Lengths, counts and those used.

    def at(self, length: ArrayLike, mesh: float) -> Floats:
        """The relative chance that a net of this mesh holds a fish of each length in cm."""
        deviate = (np.asarray(length, dtype=float) - self.selection_factor * mesh) / self.sd
        return np.exp(-(deviate**2) / 2)

    def _draw(self, axes: Axes) -> None:
        optima = self.optimum_lengths
        grid = np.linspace(max(optima[0] - 3 * self.sd, 0), optima[-1] + 3 * self.sd, 300)
        length, counts, used = self._catches
        # Each net's catch over the fish that all the nets together imply were there.
        retention = sum(self.at(length, mesh) for mesh in self.meshes)
        observed = counts * (retention / np.maximum(counts.sum(axis=1), 1e-12))[:, None]
        for i, mesh in enumerate(self.meshes):
            colour = f"C{i}"
            kept = used[:, i]
            left_out = ~used[:, i] & counts.any(axis=1)
            axes.plot(grid, self.at(grid, mesh), colour, label=f"Mesh {mesh:g}: {optima[i]:.3g} cm")
            axes.plot(length[kept], observed[kept, i], "o", color=colour, ms=4)
            axes.plot(length[left_out], observed[left_out, i], "o", color=colour, ms=4, mfc="none")
        axes.set(xlabel="Length (cm)", ylabel="Relative retention")
        axes.legend()


def holt_gillnet(
    lengths: Lengths,
    *,
    meshes: Sequence[float] | None = None,
    from_length: float | None = None,
    to_length: float | None = None,
) -> GillnetSelection:
    """The selection factor −2a / (b (m₁ + m₂)) and the SD, from the line ln(C₂/C₁) = a + b L.

    Assumes nets of equal power fished together, with normal curves of one height and width, whose
    optimum is proportional to the mesh. More than two nets are taken in neighbouring pairs and
    pooled. Every class that both nets of a pair caught is used.
    Reference: Holt 1963; Sparre and Venema 1992.

    Args:
        lengths: Catch in numbers by length class in cm, with one column for each net.
        meshes: Each column's stretched mesh in cm. Default: the columns' names.
        from_length: Use classes whose mid-point is at least this, in cm.
        to_length: Use classes whose mid-point is at most this, in cm.
    """
    data = as_lengths(lengths)
    sizes = _mesh_sizes(data, meshes)
    counts = data.counts[:, np.argsort(sizes)]
    sizes = np.sort(sizes)
    allowed = within(data.midpoints, "length", from_length, to_length) & closed_classes(data)
    rows = []
    warnings = []
    ever_used = np.zeros(counts.shape, dtype=bool)
    for i, (small, large) in enumerate(pairwise(sizes)):
        used = allowed & (counts[:, i] > 0) & (counts[:, i + 1] > 0)
        log_ratio = np.log(counts[used, i + 1] / counts[used, i])
        line = fit_line(data.midpoints[used], log_ratio) if used.sum() >= 3 else None
        if line is None or line.slope <= 0 or line.intercept >= 0:
            warnings.append(
                f"Meshes {small:g} and {large:g} share under three classes, or the larger did not "
                "catch larger fish. Check the columns; this pair is not used."
            )
            continue
        pair = _pair(line, small, large)
        ever_used[used, i : i + 2] = True
        rows.append(
            {"small_mesh": small, "large_mesh": large, "points": int(used.sum())}
            | {"intercept": line.intercept, "slope": line.slope, "r_squared": line.r_squared}
            | {name: pair[name] for name in ("selection_factor", "sd")}
        )
    if not rows:
        raise UnsuitableDataError(" ".join(warnings))
    table = pd.DataFrame(rows)
    if (table.r_squared < 0.5).any():
        warnings.append(
            "Some pairs' ratios lie far from a line (r² under 0.5). Large fish may be tangled, not "
            "gilled: leave out the tails with `from_length` and `to_length`."
        )
    if len(rows) > 1:
        weights = (table.small_mesh + table.large_mesh) ** 2
        pair = estimate(
            "selection_factor", np.average(table.selection_factor, weights=weights), None
        )
        pair |= estimate("sd", math.sqrt((table.sd**2).mean()), None)
    factor = pair["selection_factor"]
    return GillnetSelection(
        **pair,
        _catches=(data.midpoints, counts, ever_used),
        meshes=tuple(sizes.tolist()),
        optimum_lengths=tuple((factor * sizes).tolist()),
        table=table.assign(
            small_optimum=factor * table.small_mesh, large_optimum=factor * table.large_mesh
        ),
        warnings=tuple(warnings),
    )


def _pair(line: Line, small: float, large: float) -> dict[str, Any]:
    def factor(a: float, b: float) -> float:
        return -2 * a / (b * (small + large))

    def sd(a: float, b: float) -> float:
        return math.sqrt(factor(a, b) * (large - small) / b)

    return line.derive("selection_factor", factor, floor=0) | line.derive("sd", sd, floor=0)


def _mesh_sizes(data: LengthFrequency, meshes: Sequence[float] | None) -> Floats:
    if data.counts.shape[1] < 2:
        raise InputError("Holt's method needs a column of catches for each of two or more nets.")
    try:
        given = [float(label) for label in data.labels or ()] if meshes is None else meshes
    except ValueError:
        given = []
    if len(given) != data.counts.shape[1] or len(set(given)) != len(given):
        raise InputError("Name each column by its own mesh size, or give them all as `meshes`.")
    return check.positive_numbers("meshes", given)
