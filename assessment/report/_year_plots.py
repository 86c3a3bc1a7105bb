"""Figures with years along the bottom."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from assessment.report.canvas import BAD, FAIR, GOOD, INK, ORANGE, SEA, SKY, SOFT
from assessment.status import StockAssessment, YearStatus
from assessment.status.outcome import MEDIAN_DEPLETION

_SAMPLE_WIDTH = 0.85
_MOST_DOTS = 25
_LABEL_HEIGHT = 12  # On an axis from 0 to 100.


def yearly(by_year: Sequence[YearStatus], name: str) -> pd.DataFrame:
    """One figure's `value`, `low` and `high` by year. A year without one is a gap."""
    rows = [vars(year.estimates[name]) for year in by_year]
    table = pd.DataFrame(rows, [year.year for year in by_year], dtype=float)
    return table.reindex(range(table.index.min(), table.index.max() + 1))


def series_of(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """The same, from a table with the columns `year`, `name`, and its `_low` and `_high`."""
    columns = {name: "value", f"{name}_low": "low", f"{name}_high": "high"}
    return table.set_index("year")[list(columns)].rename(columns=columns).astype(float)


def draw_band(axes: Axes, series: pd.DataFrame, colour: str = SEA, label: str = "") -> None:
    """A line with its interval."""
    axes.fill_between(series.index, series["low"], series["high"], color=colour, alpha=0.2, lw=0)
    is_alone = series["value"].shift(1).isna() & series["value"].shift(-1).isna()
    alone = series[is_alone & series["value"].notna()]
    if len(alone):
        axes.vlines(alone.index, alone["low"], alone["high"], color=colour, alpha=0.2, lw=5)
    dots = is_alone.to_numpy() if len(series) > _MOST_DOTS else None
    axes.plot(series["value"], "o-", color=colour, ms=2.5, markevery=dots, label=label)
    label_years(axes)


def draw_figure(axes: Axes, series: pd.DataFrame, label: str) -> None:
    draw_band(axes, series)
    # One vague year must not flatten the rest.
    top = min(1.05 * series.max().max(), 2.5 * series["value"].max())
    axes.set(ylim=(0, top), ylabel=label)


def draw_status_by_year(axes: Axes, assessment: StockAssessment) -> None:
    """The figure behind the status through the years, over the three classes."""
    settings = assessment.settings
    has_size = assessment.status_rule == MEDIAN_DEPLETION
    series = 100 * yearly(assessment.by_year, "depletion" if has_size else "spr")
    limits = 100 * np.array([0, settings.overfished_spr, settings.healthy_spr, 1])
    names = ("Overfished", "Fully fished", "Healthy")
    for low, high, colour, name in zip(limits, limits[1:], (BAD, FAIR, GOOD), names, strict=False):
        axes.axhspan(low, high, color=colour, lw=0, alpha=0.75, zorder=0)
        _label_class(axes, name, low, series["value"])
    draw_band(axes, series, INK)
    axes.set(ylim=(0, 100), ylabel="Adult fish left (%)" if has_size else "Eggs left (%)")
    label_years(axes, most=4)


def _label_class(axes: Axes, name: str, low: float, line: pd.Series[float]) -> None:
    """Just above the class's lower limit, on the side where the line is less in the way."""
    known = line.dropna()
    heights = np.interp(np.linspace(line.index[0], line.index[-1]), known.index, known)
    left, right = np.split((low < heights) & (heights < low + _LABEL_HEIGHT), 2)
    x, side = (0.98, "right") if left.sum() > right.sum() else (0.02, "left")
    place = axes.get_yaxis_transform()
    axes.text(x, low + 2, name, transform=place, ha=side, va="bottom", color=SOFT)


def draw_trends(axes: Axes, trends: pd.DataFrame) -> None:
    """Mean length, and on the right the share that is mature."""
    table = trends.set_index("year").reindex(range(trends["year"].min(), trends["year"].max() + 1))
    axes.plot(table.index, table["mean_length"], "o-", color=SEA, ms=2.5)
    axes.set_ylim(0, 1.15 * table["mean_length"].max())
    axes.set_ylabel("Mean length (cm)", color=SEA)
    label_years(axes)
    if table["share_mature"].notna().any():
        right = axes.twinx()
        right.plot(table.index, 100 * table["share_mature"], "o-", color=ORANGE, ms=2.5)
        right.set_ylim(0, 100)
        right.set_ylabel("% large enough to breed", color=ORANGE)


def draw_lengths_by_year(axes: Axes, table: pd.DataFrame) -> None:
    """A sideways histogram of each year's `observed` shares, under the `fitted` line if any."""
    shapes = []
    for year, rows in table.groupby("year"):
        lengths = rows["length_cm"].to_numpy()
        left = year - _SAMPLE_WIDTH / 2
        reach = _SAMPLE_WIDTH / rows.filter(["observed", "fitted"]).max().max()
        between = np.interp(np.arange(len(rows) + 1) - 0.5, np.arange(len(rows)), lengths)
        bars = np.pad(np.repeat(reach * rows["observed"].to_numpy(), 2), 1)
        shapes.append(Path(np.column_stack([left + bars, np.repeat(between, 2)])))
        if "fitted" in rows:
            axes.plot(left + reach * rows["fitted"], lengths, color=ORANGE, lw=0.8)
    axes.add_artist(PathPatch(Path.make_compound_path(*shapes), color=SKY, lw=0))
    axes.set_xlim(table["year"].min() - 0.6, table["year"].max() + 0.6)
    axes.set_ylim(0.99 * table["length_cm"].min(), 1.01 * table["length_cm"].max())
    axes.set_ylabel("Length (cm)")
    label_years(axes, most=12)


def draw_one_fit(axes: Axes, table: pd.DataFrame) -> None:
    axes.fill_between(table["length_cm"], 100 * table["observed"], step="mid", color=SKY, lw=0)
    axes.plot(table["length_cm"], 100 * table["fitted"], color=ORANGE)
    axes.set(xlabel="Length (cm)", ylabel="% of the fish", ylim=(0, None))


def legend(axes: Axes) -> None:
    axes.legend(loc="upper left", framealpha=0.7, labelspacing=0.2, handlelength=1.2, borderpad=0.2)


def label_years(axes: Axes, most: int = 7) -> None:
    fewest = 2 if np.ptp(axes.get_xlim()) >= 2 else 1
    axes.xaxis.set_major_locator(
        MaxNLocator(most, integer=True, steps=[1, 2, 3, 5, 10], min_n_ticks=fewest)
    )
    axes.xaxis.set_major_formatter("{x:.0f}")
