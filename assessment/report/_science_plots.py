"""Figures for the scientist that no single method's result can draw."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from assessment._core.lengths.ogive import logistic
from assessment._core.lengths.sample_plots import draw_samples, label_months
from assessment.lengths import LengthFrequency
from assessment.report.canvas import SEA, SKY
from assessment.status import StockAssessment

# Bands of residuals: the least size of each, with its colour above and below zero.
_RESIDUAL_BANDS = ((1, "#c9dcea", "#f8dcc6"), (2, "#6f9fc2", "#eda26f"), (3, SEA, "#b8480f"))


def draw_sample_sizes(axes: Axes, lengths: LengthFrequency) -> None:
    monthly = lengths.by_month()
    assert monthly.dates is not None
    months = monthly.dates.astype("datetime64[M]").astype(int)
    times = 1970 + months[:, None] / 12 + np.array([-0.4, 0.4, 0.4, -0.4]) / 12
    fish = monthly.fish_measured[:, None] * np.array([0, 0, 1, 1])
    _add_boxes(axes, times, fish, SKY)
    axes.set(xlim=(times.min() - 0.02, times.max() + 0.02), ylim=(0, 1.05 * fish.max()))
    axes.set_ylabel("Fish")
    axes.locator_params(axis="y", nbins=3)
    label_months(axes, most=5)


def draw_monthly_fits(axes: Axes, table: pd.DataFrame) -> None:
    """Observed and fitted length compositions, month by month."""
    observed = _by_month(table, "observed")
    fitted = _by_month(table, "fitted")
    draw_samples(axes, observed, observed.counts, outline=fitted.counts)


def draw_residuals(axes: Axes, table: pd.DataFrame) -> None:
    """A tile for each month and class, coloured by its residual."""
    grid = _by_month(table, "observed")
    residuals = _grid(table, "residual").to_numpy()
    half = min(np.diff(grid.times).min(initial=1), 1 / 12) / 2
    for least, *colours in _RESIDUAL_BANDS:
        for sign, colour in zip((1, -1), colours, strict=True):
            row, column = np.nonzero(sign * residuals >= least)
            x = grid.times[column, None] + half * np.array([-1, 1, 1, -1])
            y = grid.edges[row[:, None] + np.array([0, 0, 1, 1])]
            _add_boxes(axes, x, y, colour)
    axes.set(xlim=(grid.times[0] - half, grid.times[-1] + half), ylim=grid.edges[[0, -1]])
    axes.set_ylabel("Length (cm)")
    label_months(axes)


def draw_selection(axes: Axes, assessment: StockAssessment) -> None:
    """The share of each length that the gear keeps, beside the share that is mature."""
    lengths = np.linspace(assessment.lengths.edges[0], assessment.lengths.edges[-1], 80)
    for label, names in (
        ("Kept by the gear", ("l50", "l95")),
        ("Mature", ("maturity_length", "maturity_length_95")),
    ):
        l50, l95 = map(assessment.value, names)
        if l50 is not None and l95 is not None:
            axes.plot(lengths, 100 * logistic(lengths, l50, l95), label=label)
    axes.set(xlabel="Length (cm)", ylabel="% of the fish")
    axes.legend(loc="lower right")


def _add_boxes(axes: Axes, x: np.ndarray, y: np.ndarray, colour: str) -> None:
    """A box for each row of corners, all as one shape to keep the file small."""
    boxes = Path.make_compound_path_from_polys(np.stack([x, y], axis=-1))
    axes.add_artist(PathPatch(boxes, color=colour, lw=0))


def _grid(table: pd.DataFrame, column: str) -> pd.DataFrame:
    return table.set_index(["length_cm", "date"])[column].unstack(fill_value=0)


def _by_month(table: pd.DataFrame, column: str) -> LengthFrequency:
    grid = _grid(table, column)
    points = grid.index.to_numpy(dtype=float)
    between = (points[1:] + points[:-1]) / 2
    edges = np.concatenate([[2 * points[0] - between[0]], between, [2 * points[-1] - between[-1]]])
    return LengthFrequency(edges, grid.to_numpy(), grid.columns.to_numpy())
