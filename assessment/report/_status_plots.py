"""The figures of the manager's page."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from assessment._core.lengths.sample_plots import label_months
from assessment.lengths import LengthFrequency
from assessment.report._landings import Landings
from assessment.report._year_plots import label_years, yearly
from assessment.report.canvas import BAD, FAIR, GOOD, INK, ORANGE, SEA, SKY, SOFT, WARNING
from assessment.status import StockAssessment

# By the sum of the two verdicts' ranks, from the worst.
_KOBE_COLOURS = (BAD, BAD, WARNING, FAIR, GOOD)
_YEARS_IN_THE_PATH = 10


def draw_kobe(axes: Axes, assessment: StockAssessment) -> None:
    """The stock's size against the fishing, about the limits of the two verdicts.

    Fishing is shown as 1 − SPR, so that the dot always lies in the classes that the page names.
    """
    settings = assessment.settings
    size = 100 * yearly(assessment.by_year, "depletion")
    fishing = 100 * (1 - yearly(assessment.by_year, "spr"))
    draw_kobe_classes(axes, settings.overfished_spr, settings.healthy_spr)
    draw_path(axes, size.tail(_YEARS_IN_THE_PATH), fishing.tail(_YEARS_IN_THE_PATH))


def draw_kobe_classes(axes: Axes, overfished: float, healthy: float) -> None:
    limits = 100 * np.array([0, overfished, healthy, 1])
    for column, row in np.ndindex(3, 3):
        corner = (limits[column], 100 - limits[row + 1])
        width, height = np.diff(limits)[[column, row]]
        colour = _KOBE_COLOURS[column + row]
        axes.add_artist(Rectangle(corner, width, height, fc=colour, ec="white", lw=0.6))
    axes.text(98, 2, "Best", ha="right", va="bottom", color=SOFT)
    axes.set(xlim=(0, 100), xticks=limits, xlabel="Adult fish left (%)")
    axes.set(ylim=(0, 100), yticks=100 - limits, ylabel="Eggs lost to fishing (%)")


def draw_path(axes: Axes, x: pd.DataFrame, y: pd.DataFrame) -> None:
    """Two figures through the years, with the last year's intervals."""
    axes.plot(x["value"], y["value"], "o-", color=SEA, ms=1.5, lw=0.7)
    last_x, last_y = x.iloc[-1], y.iloc[-1]
    axes.plot(last_x[["low", "high"]], [last_y["value"]] * 2, color=INK, lw=0.9)
    axes.plot([last_x["value"]] * 2, last_y[["low", "high"]], color=INK, lw=0.9)
    now = (last_x["value"], last_y["value"])
    axes.plot(*now, "o", color=INK, mec="white", ms=6, clip_on=False)
    is_near_the_right = now[0] > 0.75 * axes.get_xlim()[1]
    is_near_the_bottom = now[1] < 0.15 * axes.get_ylim()[1]
    axes.annotate(
        str(x.index[-1]),
        now,
        (-4 if is_near_the_right else 4, 4 if is_near_the_bottom else -9),
        textcoords="offset points",
        ha="right" if is_near_the_right else "left",
        weight="bold",
        bbox={"fc": "white", "alpha": 0.7, "lw": 0, "pad": 0.5},
    )


def draw_landings(axes: Axes, landings: Landings) -> None:
    """Landings and their intervals. A month or year without an estimate is a gap."""
    table = landings.table
    unit, scaled = "Fish" if landings.is_in_numbers else "kg", table
    if unit == "kg" and table["total"].max() >= 2000:
        unit, scaled = "Tonnes", table / 1000
    period, per_year = ("year", 1) if landings.is_yearly else ("month", 12)
    times = 1970 + table.index.asi8 / per_year
    is_short = len(table) <= 36
    if is_short:
        axes.vlines(times, scaled["low"], scaled["high"], color=SKY, lw=2.5)
    else:
        axes.fill_between(times, scaled["low"], scaled["high"], color=SKY, lw=0, alpha=0.6)
    axes.plot(times, scaled["total"], "o-", color=SEA, ms=2.5 if is_short else 0.6, lw=0.9)
    # One poorly sampled month's interval must not flatten the rest.
    top = min(1.05 * scaled.max().max(), 2 * scaled["total"].max()) or 1
    axes.set(ylim=(0, top), xlim=(times[0] - 1 / per_year, times[-1] + 1 / per_year))
    axes.set_ylabel(f"{unit} a {period}")
    axes.locator_params(axis="y", nbins=5)
    (label_months if per_year == 12 and is_short else label_years)(axes, most=4)


def draw_catch_lengths(axes: Axes, lengths: LengthFrequency, maturity: float | None) -> None:
    """All the samples together, and the length at which fish start to breed."""
    shares = 100 * lengths.total / lengths.total.sum()
    axes.stairs(shares, lengths.edges, fill=True, color=SKY)
    axes.set(xlabel="Length (cm)", ylabel="% of the fish", ylim=(0, 1.15 * shares.max()))
    axes.locator_params(nbins=6)
    if maturity is not None:
        axes.axvline(maturity, color=ORANGE)
        on_right = maturity < np.mean(axes.get_xlim())
        axes.annotate(
            "Half can breed",
            (maturity, axes.get_ylim()[1]),
            (3 if on_right else -3, -7),
            textcoords="offset points",
            ha="left" if on_right else "right",
            color=ORANGE,
        )
