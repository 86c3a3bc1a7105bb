"""The figures of the manager's page."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from assessment._core.lengths.sample_plots import label_months
from assessment.lengths import LengthFrequency
from assessment.report._year_plots import label_years
from assessment.report.canvas import BAD, FAIR, GOOD, INK, ORANGE, POOR, SEA, SKY, SOFT, WARNING
from assessment.status import Estimate, Settings


def draw_kobe(
    axes: Axes,
    stock: Estimate,
    fishing: Estimate,
    labels: tuple[str, str],
    quadrants: Sequence[str],
) -> None:
    """The stock's size and the fishing on it, each as a multiple of its reference level.

    `quadrants` names the top left, top right, bottom left and bottom right.
    """
    x = stock.value
    y = fishing.value
    assert x is not None and y is not None
    right = _axis_end(stock)
    top = _axis_end(fishing)
    corners = ((0, 1), (1, 1), (0, 0), (1, 0))
    for (left, bottom), colour, words in zip(
        corners, (BAD, POOR, FAIR, GOOD), quadrants, strict=True
    ):
        size = (right - 1 if left else 1, top - 1 if bottom else 1)
        axes.add_artist(Rectangle((left, bottom), *size, fc=colour, ec="white", lw=0.8))
        axes.text(
            right * (0.985 if left else 0.015),
            top * (0.98 if bottom else 0.02),
            words,
            ha="right" if left else "left",
            va="top" if bottom else "bottom",
            size=6,
            color=SOFT,
        )
    if stock.low is not None and stock.high is not None:
        axes.plot([stock.low, stock.high], [y, y], color=INK, lw=0.9)
    if fishing.low is not None and fishing.high is not None:
        axes.plot([x, x], [fishing.low, fishing.high], color=INK, lw=0.9)
    axes.plot(x, y, "o", color=INK, mec="white", ms=7, clip_on=False)
    axes.annotate("Now", (x, y), (5, 4), textcoords="offset points", weight="bold")
    axes.set(xlim=(0, right), ylim=(0, top), xlabel=labels[0], ylabel=labels[1])
    axes.locator_params(nbins=5)


def draw_status(axes: Axes, spr: Estimate, fishing: Estimate, settings: Settings) -> None:
    """A Kobe plot about the limits of the status classes, so that the two can't disagree."""
    healthy, overfished = settings.healthy_spr, settings.overfished_spr
    stock = Estimate(*(each and each / healthy for each in (spr.value, spr.low, spr.high)))
    labels = ("Eggs, as % of an unfished stock's", "Fishing (1 = just healthy)")
    draw_kobe(axes, stock, fishing, labels, ("Over-\nfished", "Declining", "Recovering", "Healthy"))
    line = overfished / healthy
    right = axes.get_xlim()[1]
    top = axes.get_ylim()[1]
    axes.add_artist(Rectangle((line, 1), 1 - line, top - 1, fc=WARNING, ec="white", lw=0.8))
    axes.text(
        (line + 1) / 2, 0.98 * top, "Fully\nfished", ha="center", va="top", size=6, color=SOFT
    )
    ticks = np.array([0, overfished, healthy, *(x for x in (0.6, 0.8, 1) if x > healthy + 0.05)])
    axes.set_xticks(ticks / healthy, [f"{100 * tick:.0f}" for tick in ticks])
    axes.set_xlim(0, right)


def _axis_end(estimate: Estimate) -> float:
    """Far enough to show the interval, unless that would squeeze the quadrants out of sight."""
    assert estimate.value is not None
    return max(2.0, 1.3 * estimate.value, min(1.1 * (estimate.high or 0), 2 * estimate.value))


def draw_landings(axes: Axes, landings: pd.DataFrame) -> None:
    """Landings and their intervals. A month or year without an estimate is a gap."""
    in_tonnes = landings["landings_kg"].max() >= 5000
    scaled = landings / (1000 if in_tonnes else 1)
    period, per_year = ("year", 1) if landings.index.freqstr.startswith("Y") else ("month", 12)
    times = 1970 + landings.index.asi8 / per_year
    if len(landings) <= 36:
        axes.vlines(times, scaled["low_kg"], scaled["high_kg"], color=SKY, lw=2.5)
    else:
        axes.fill_between(times, scaled["low_kg"], scaled["high_kg"], color=SKY, lw=0, alpha=0.6)
    axes.plot(
        times, scaled["landings_kg"], "o-", color=SEA, ms=2.5 if len(times) <= 36 else 1, lw=1
    )
    # One poorly sampled month's interval must not flatten the rest.
    top = min(1.05 * scaled.max().max(), 2 * scaled["landings_kg"].max()) or 1
    axes.set(ylim=(0, top), xlim=(times[0] - 1 / per_year, times[-1] + 1 / per_year))
    axes.set_ylabel(f"{'Tonnes' if in_tonnes else 'kg'} a {period}")
    axes.locator_params(axis="y", nbins=5)
    (label_months if per_year == 12 and len(times) <= 36 else label_years)(axes, most=5)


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
            "Half are mature",
            (maturity, axes.get_ylim()[1]),
            (3 if on_right else -3, -7),
            textcoords="offset points",
            ha="left" if on_right else "right",
            color=ORANGE,
        )
