"""The figures of an integrated fit."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes

from assessment._core.lengths.ogive import logistic
from assessment.report._status_plots import draw_kobe
from assessment.report._year_plots import draw_band, label_years
from assessment.report.canvas import INK, SEA, SOFT
from assessment.status import Estimate, StockAssessment
from assessment.status.advice import Advice

_LONGEST_NAME = 24


def draw_f_by_gear(axes: Axes, table: pd.DataFrame) -> None:
    for colour, name, rows in _each(table, "gear"):
        series = rows.set_index("year").rename(
            columns={"f": "value", "f_low": "low", "f_high": "high"}
        )
        draw_band(axes, series, colour, name)
    axes.set(
        ylim=(0, min(1.05 * table["f_high"].max(), 2.5 * table["f"].max())), ylabel="F per year"
    )
    _legend(axes)


def draw_kobe_path(axes: Axes, assessment: StockAssessment, advice: Advice) -> None:
    healthy = assessment.settings.healthy_spr
    years = assessment.by_year
    last = years[-1].estimates["depletion"]
    stock = Estimate(*(each and each / healthy for each in vars(last).values()))
    labels = ("Spawners (1 = the healthy limit)", "Fishing (1 = the healthy limit)")
    draw_kobe(axes, stock, advice.f_over_healthy, labels, [""] * 4)
    x = pd.Series([year.estimates["depletion"].value for year in years]) / healthy
    y = pd.Series(advice._yearly_f_over_healthy, dtype=float)
    right = axes.get_xlim()[1]
    top = axes.get_ylim()[1]
    axes.plot(
        x.clip(upper=right),
        y.clip(upper=top),
        "o-",
        color=SEA,
        ms=2,
        lw=0.8,
        clip_on=False,
        zorder=1.5,
    )
    start = (min(x[0], right), min(y.fillna(0)[0], top))
    axes.annotate(str(years[0].year), start, (3, 3), textcoords="offset points", color=SEA)


def draw_selection(axes: Axes, table: pd.DataFrame, assessment: StockAssessment) -> None:
    for colour, name, rows in _each(table, "gear"):
        label = f"{name} ({rows['family'].iloc[0]})"
        axes.plot(rows["length_cm"], 100 * rows["kept"], color=colour, label=label)
    lengths = table["length_cm"].drop_duplicates()
    mature = logistic(lengths, *map(assessment.value, ("maturity_length", "maturity_length_95")))
    axes.plot(lengths, 100 * mature, "--", color=INK, lw=0.8, label="Mature")
    axes.set(xlabel="Length (cm)", ylabel="% of the fish", ylim=(0, 103))
    _legend(axes)


def draw_series_fits(axes: Axes, table: pd.DataFrame, by: str, label: str, unit: float = 1) -> None:
    for colour, name, rows in _each(table, by):
        axes.plot(rows["time"], rows["observed"] / unit, ".", color=colour, ms=2.5, alpha=0.7)
        axes.plot(rows["time"], rows["fitted"] / unit, color=colour, lw=0.9, label=name)
    axes.set(ylim=(0, None), ylabel=label)
    label_years(axes)
    _legend(axes)


def draw_yearly_residuals(axes: Axes, table: pd.DataFrame) -> None:
    axes.axhspan(-2, 2, color=SOFT, alpha=0.1, lw=0)
    axes.axhline(0, color=SOFT, lw=0.5)
    for colour, name, rows in _each(table, "gear"):
        axes.plot(rows["year"], rows["residual"], "o-", color=colour, ms=2.5, lw=0.6, label=name)
    axes.set_ylabel("Residual (SDs)")
    label_years(axes)
    _legend(axes)


def draw_retrospective(axes: Axes, table: pd.DataFrame) -> None:
    for last_year, rows in table.groupby("last_year"):
        colour = INK if last_year == table["last_year"].max() else None
        axes.plot(rows["year"], rows["spr"], "o-", color=colour, markevery=[-1], ms=3, lw=1)
    axes.set(ylim=(0, 1), ylabel="SPR")
    label_years(axes)


def _each(table: pd.DataFrame, by: str) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """In the order of their names, so that a gear has one colour in every figure."""
    for position, (name, rows) in enumerate(table.groupby(by)):
        yield f"C{position}", str(name).lstrip("_")[:_LONGEST_NAME], rows


def _legend(axes: Axes) -> None:
    axes.legend(loc="upper left", framealpha=0.7, labelspacing=0.2)
