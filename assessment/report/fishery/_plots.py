"""The figures of a fishery's report. `stocks` are rows of `FisheryAdvice.stocks`, numbered."""

from __future__ import annotations

import calendar
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from assessment._core.status_classes import Limits
from assessment.fishery import Outcome
from assessment.report._status_plots import draw_kobe_classes
from assessment.report.canvas import INK, ORANGE, SEA, SKY, SOFT

Stocks = Sequence[Mapping[str, Any]]

_GEARS_DRAWN = 5
_MOST_WITH_INTERVALS = 12


def draw_kobe(axes: Axes, stocks: Stocks, limits: Limits) -> None:
    draw_kobe_classes(axes, limits.overfished, limits.healthy)
    for stock in stocks:
        has_size = stock["depletion"].value is not None
        size, spr = stock["depletion" if has_size else "spr"], stock["spr"]
        x, y = 100 * min(size.value, 1), 100 * (1 - spr.value)
        if len(stocks) <= _MOST_WITH_INTERVALS and spr.low is not None:
            axes.plot([100 * size.low, 100 * size.high], [y, y], color=SOFT, lw=0.5)
            axes.plot([x, x], [100 * (1 - spr.low), 100 * (1 - spr.high)], color=SOFT, lw=0.5)
        fill, ink = (INK, "white") if has_size else ("white", INK)
        dot = {"boxstyle": "circle,pad=0.2", "fc": fill, "ec": ink, "lw": 0.6}
        axes.text(x, y, stock["number"], ha="center", va="center", size=6, color=ink, bbox=dot)


def draw_pressure(axes: Axes, stocks: Stocks) -> None:
    shares = 100 * pd.DataFrame([stock["gear_shares"] for stock in stocks]).fillna(0)
    shares = shares[shares.sum().sort_values(ascending=False, kind="stable").index]
    shares = shares.loc[:, shares.any()]
    parts = list(shares.iloc[:, :_GEARS_DRAWN].items())
    if shares.shape[1] > _GEARS_DRAWN:
        parts.append(("other gears", shares.iloc[:, _GEARS_DRAWN:].sum(axis=1)))
    rows = np.arange(len(stocks))
    left = np.zeros(len(stocks))
    bars = []
    for _, share in parts:
        bars.append(axes.barh(rows, share, 0.4, left))
        left = left + share.to_numpy()
    beyond = 100 * np.nan_to_num([stock["share_beyond"] for stock in stocks])
    if beyond.any():
        bars.append(axes.barh(rows, beyond, 0.4, left, color=SKY))
        parts.append(("other zones", beyond))
    for row, stock in enumerate(stocks):
        axes.text(1, row - 0.23, f"{stock['number']}  {_short(stock['species'], 40)}", va="bottom")
    top = -0.8 - 0.16 * max(len(stocks), 3) * np.ceil(len(parts) / 3) / 1.3
    axes.set(xlim=(0, 100), ylim=(len(stocks) - 0.6, top), yticks=[])
    axes.set_xlabel("Share of the stock's catch (%)")
    axes.spines["left"].set_visible(False)
    names = [_short(name, 13) for name, _ in parts]
    axes.legend(bars, names, loc="upper left", ncols=3, borderaxespad=0, handlelength=1)


def draw_trade_off(
    axes: Axes, named: Mapping[str, Outcome], line: Sequence[Outcome], worth: str
) -> None:
    def point(outcome: Outcome) -> tuple[int, float]:
        return len(outcome.at_risk), 100 * (outcome.value_change.value or 0)

    axes.plot(*zip(*map(point, line), strict=True), "o-", color=SEA)
    labels: dict[tuple[int, float], list[str]] = {}
    for name, outcome in named.items():
        labels.setdefault(point(outcome), []).append(name)
        if outcome not in line:
            axes.plot(*point(outcome), "o", color=ORANGE)
    for place, names in labels.items():
        axes.annotate(", ".join(names), place, (5, -2), textcoords="offset points")
    most = max(len(each.at_risk) for each in (*named.values(), *line))
    axes.set(xlim=(-0.3, 1.15 * most + 0.7), xlabel="Stocks at risk")
    axes.set_ylabel(f"{worth.capitalize()}, against no change (%)")
    axes.locator_params(axis="x", integer=True)


def draw_months(axes: Axes, months: pd.DataFrame, worth: str) -> None:
    for shift, column, label in (
        (-0.2, "spawning_change", "Adult fish"),
        (0.2, "value_change", worth),
    ):
        axes.bar(months["month"] + shift, 100 * months[column], 0.4, label=label.capitalize())
    axes.axhline(0, color=SOFT, lw=0.6)
    axes.set_xticks(months["month"], list(calendar.month_abbr)[1:])
    axes.set_ylabel("Compared with no change (%)")
    axes.margins(y=0.25)
    axes.legend(ncols=2, loc="upper right")


def _short(name: str, letters: int) -> str:
    return name if len(name) <= letters else f"{name[: letters - 1]}…"
