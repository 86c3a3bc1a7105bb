"""The figures of an integrated fit."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from assessment._core.lengths.ogive import logistic
from assessment.report._status_plots import draw_path
from assessment.report._year_plots import draw_band, label_years, legend, series_of
from assessment.report.canvas import BAD, FAIR, GOOD, INK, POOR, SOFT
from assessment.status import StockAssessment

_LONGEST_NAME = 24
_RETROSPECTIVE_YEARS = 15


def draw_f_by_gear(axes: Axes, table: pd.DataFrame) -> None:
    for colour, name, rows in _each(table, "gear"):
        draw_band(axes, series_of(rows, "f"), colour, name)
    axes.set(
        ylim=(0, min(1.05 * table["f_high"].max(), 2.5 * table["f"].max())), ylabel="F per year"
    )
    legend(axes)


def draw_msy_kobe(axes: Axes, table: pd.DataFrame) -> None:
    biomass = series_of(table, "b_over_bmsy")
    fishing = series_of(table, "f_over_fmsy")
    right, top = _axis_end(biomass), _axis_end(fishing)
    corners = ((0, 1), (1, 1), (0, 0), (1, 0))
    for (left, bottom), colour in zip(corners, (BAD, POOR, FAIR, GOOD), strict=True):
        size = (right - 1 if left else 1, top - 1 if bottom else 1)
        axes.add_artist(Rectangle((left, bottom), *size, fc=colour, ec="white", lw=0.8))
    axes.set(xlim=(0, right), ylim=(0, top), xlabel="B/Bmsy", ylabel="F/Fmsy")
    draw_path(axes, biomass, fishing)


def _axis_end(series: pd.DataFrame) -> float:
    """Far enough for the path, unless that would squeeze the quadrants out of sight."""
    last = series.iloc[-1].fillna(0)
    reach = max(1.05 * series["value"].max(), 1.1 * last["high"])
    return float(max(2.0, 1.3 * last["value"], min(reach, 5.0)))


def draw_selection(axes: Axes, table: pd.DataFrame, assessment: StockAssessment) -> None:
    for colour, name, rows in _each(table, "gear"):
        starts = rows["from_year"]
        for (start, curve), style in zip(rows.groupby(starts), cycle(("-", ":", "-."))):
            since = (
                f" from {start:.0f}" if start > starts.min() else f" ({curve['family'].iloc[0]})"
            )
            kept = 100 * curve["kept"]
            axes.plot(curve["length_cm"], kept, style, color=colour, label=name + since)
    lengths = table["length_cm"].drop_duplicates().sort_values()
    mature = logistic(lengths, *map(assessment.value, ("maturity_length", "maturity_length_95")))
    axes.plot(lengths, 100 * mature, "--", color=INK, lw=0.8, label="Mature")
    axes.set(xlabel="Length (cm)", ylabel="% of the fish", ylim=(0, 103))
    legend(axes)


def draw_series_fits(axes: Axes, table: pd.DataFrame, by: str, label: str, unit: float = 1) -> None:
    for colour, name, rows in _each(table, by):
        axes.plot(rows["time"], rows["observed"] / unit, ".", color=colour, ms=2.5, alpha=0.7)
        axes.plot(rows["time"], rows["fitted"] / unit, color=colour, lw=0.9, label=name)
    axes.set(ylim=(0, None), ylabel=label)
    label_years(axes)
    legend(axes)


def draw_yearly_residuals(axes: Axes, table: pd.DataFrame) -> None:
    axes.axhspan(-2, 2, color=SOFT, alpha=0.1, lw=0)
    axes.axhline(0, color=SOFT, lw=0.5)
    for colour, name, rows in _each(table, "gear"):
        axes.plot(rows["year"], rows["residual"], "o-", color=colour, ms=2.5, lw=0.6, label=name)
    axes.set_ylabel("Residual (SDs)")
    label_years(axes)
    legend(axes)


def draw_retrospective(axes: Axes, table: pd.DataFrame) -> None:
    recent = table[table["year"] > table["year"].max() - _RETROSPECTIVE_YEARS]
    for last_year, rows in recent.groupby("last_year"):
        colour = INK if last_year == table["last_year"].max() else None
        axes.plot(rows["year"], rows["spr"], "o-", color=colour, markevery=[-1], ms=3, lw=1)
    axes.set(ylim=(0, 1), ylabel="SPR")
    label_years(axes)


def _each(table: pd.DataFrame, by: str) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """In the order of their names, so that a gear has one colour in every figure."""
    for position, (name, rows) in enumerate(table.groupby(by)):
        yield f"C{position}", str(name).lstrip("_")[:_LONGEST_NAME], rows
