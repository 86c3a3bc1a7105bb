"""The figures of the manager's page, with their captions.

None is wide, so that each can be read on a phone.
"""

from __future__ import annotations

import calendar
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from assessment.report import _status_plots as plots
from assessment.report import blocks, canvas
from assessment.report._landings import Landings
from assessment.report._year_plots import draw_status_by_year, draw_trends
from assessment.report.blocks import Block
from assessment.report.words import rounded, weight
from assessment.status import StockAssessment
from assessment.status.outcome import MEDIAN_DEPLETION
from assessment.wording import percent

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_HEIGHT = 1.8
_RANGE = " Shading shows the likely range."


class Chart(NamedTuple):
    title: str
    caption: str
    draw: Callable[[Axes], object]


def row(*charts: Chart | None, most_across: int = 3) -> Block | None:
    present = [chart for chart in charts if chart]
    across = min(max(len(present), 2), most_across)
    drawn = [canvas.figure(*chart, across=across, height=_HEIGHT) for chart in present]
    return blocks.figures(*drawn, across=across)


def status_by_year(assessment: StockAssessment) -> Chart | None:
    if len(assessment.by_year) < 2:
        return None
    caption = "With no fishing, the line would be at 100\u00a0%."
    if assessment.estimates["spr"].low is not None:
        caption += _RANGE
    draw = partial(draw_status_by_year, assessment=assessment)
    return Chart("The stock year by year", caption, draw)


def trends(assessment: StockAssessment) -> Chart | None:
    table = assessment.trends
    if table is None or len(table) < 2:
        return None
    first, last = table.iloc[0], table.iloc[-1]
    caption = (
        f"The average length was {rounded(first['mean_length'], 2)} cm in {first['year']:.0f}, "
        f"and {rounded(last['mean_length'], 2)} cm in {last['year']:.0f}. Fish get smaller on "
        "average when fishing is heavier, when nets change, or when there are many young fish."
    )
    return Chart("Sizes year by year", caption, partial(draw_trends, trends=table))


def kobe(assessment: StockAssessment) -> Chart | None:
    """From lengths alone there is one figure, and drawing it on both axes would pass for two."""
    if assessment.status_rule != MEDIAN_DEPLETION or not assessment.by_year:
        return None
    caption = (
        "The large dot is the last year, and small dots are earlier years. The lower right corner "
        "is safest."
    )
    if assessment.estimates["spr"].low is not None:
        caption += " The cross shows the likely range."
    draw = partial(plots.draw_kobe, assessment=assessment)
    return Chart("Both results (Kobe plot)", caption, draw)


def landings(landed: Landings | None) -> Chart | None:
    if landed is None:
        return None
    caption = (_yearly_change if landed.is_yearly else _monthly_change)(landed)
    if landed.table["low"].notna().any():
        caption += _RANGE
    return Chart("Landings", caption, partial(plots.draw_landings, landings=landed))


def lengths(assessment: StockAssessment, *, has_landings: bool) -> Chart | None:
    samples = assessment.lengths
    maturity = assessment.value("maturity_length")
    if not samples.total.any():
        return None
    caption = "These are all the fish that were measured."
    years = samples.sample_years
    if years is not None and assessment.year and len(assessment.by_year) > 1:
        last = years[samples.counts.any(axis=0) & (years <= assessment.year)].max()
        samples = samples.select(years == last)
        caption = f"These fish were measured in {last}."
    if maturity is not None:
        small = samples.total[samples.midpoints < maturity].sum() / samples.total.sum()
        caption += (
            f" {percent(small)} of the fish were under {rounded(maturity, 2)} cm. At that length, "
            "half of the fish can breed."
        )
    if not has_landings:
        caption += " No landings (total catches) were given, so they are not shown."
    draw = partial(plots.draw_catch_lengths, lengths=samples, maturity=maturity)
    return Chart("Sizes in the catch", caption, draw)


def _yearly_change(landed: Landings) -> str:
    known = landed.table["total"].dropna()
    return f"Boats brought in about {_amount(landed, known.iloc[-1])} in {known.index[-1]}."


def _monthly_change(landed: Landings) -> str:
    monthly = landed.table["total"]
    latest, earlier = monthly.iloc[-12:], monthly.iloc[-24:-12]
    amount = _amount(landed, latest.sum())
    if len(latest) == 1:
        return f"Boats brought in about {amount} in {_month(latest.index[0])}."
    months = f"{len(latest)} months to {_month(latest.index[-1])}"
    if missing := latest.isna().sum():
        return f"Of the {months}, {missing} had no estimate, so no total is given."
    total = f"Boats brought in about {amount} in the {months}"
    if earlier.count() < 12:
        return f"{total}."
    return f"{total}, and {_amount(landed, earlier.sum())} in the 12 months before."


def _month(month: pd.Period) -> str:
    return f"{calendar.month_name[month.month]} {month.year}"


def _amount(landed: Landings, total: float) -> str:
    return f"{rounded(total, 2).removesuffix('.0')} fish" if landed.is_in_numbers else weight(total)
