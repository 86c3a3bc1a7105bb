"""The figures of the manager's page, with their captions.

None is wide, so that each can be read on a phone.
"""

from __future__ import annotations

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
    caption = "100 % is what there would be with no fishing."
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
        f"The average length was {rounded(first['mean_length'], 2)} cm in {first['year']:.0f}, and "
        f"{rounded(last['mean_length'], 2)} cm in {last['year']:.0f}. Smaller fish may mean "
        "heavier fishing, a change of nets or a good year for young fish."
    )
    return Chart("Sizes year by year", caption, partial(draw_trends, trends=table))


def kobe(assessment: StockAssessment) -> Chart | None:
    """From lengths alone there is one figure, and drawing it on both axes would pass for two."""
    if assessment.status_rule != MEDIAN_DEPLETION or not assessment.by_year:
        return None
    caption = "Lower and further right is safer. The small dots are the years before."
    if assessment.estimates["spr"].low is not None:
        caption += " The cross shows the likely range."
    draw = partial(plots.draw_kobe, assessment=assessment)
    return Chart("Both verdicts (Kobe plot)", caption, draw)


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
    caption = "All the samples together."
    years = samples.sample_years
    if years is not None and assessment.year and len(assessment.by_year) > 1:
        last = years[samples.counts.any(axis=0) & (years <= assessment.year)].max()
        samples = samples.select(years == last)
        caption = f"The samples of {last}."
    if maturity is not None:
        small = samples.total[samples.midpoints < maturity].sum() / samples.total.sum()
        caption += (
            f" {percent(small)} of the fish were under {rounded(maturity, 2)} cm, the length at "
            "which half can breed."
        )
    if not has_landings:
        caption += " No landings were given, so their trend is not shown."
    draw = partial(plots.draw_catch_lengths, lengths=samples, maturity=maturity)
    return Chart("Sizes in the catch", caption, draw)


def _yearly_change(landed: Landings) -> str:
    known = landed.table["total"].dropna()
    return f"About {_amount(landed, known.iloc[-1])} were landed in {known.index[-1]}."


def _monthly_change(landed: Landings) -> str:
    monthly = landed.table["total"]
    latest, earlier = monthly.iloc[-12:], monthly.iloc[-24:-12]
    amount = _amount(landed, latest.sum())
    if len(latest) == 1:
        return f"About {amount} were landed in {latest.index[0]}."
    months = f"{len(latest)} months to {latest.index[-1]}"
    if missing := latest.isna().sum():
        return f"Of the {months}, {missing} had no estimate, so no total is given."
    total = f"About {amount} were landed in the {months}"
    if earlier.count() < 12:
        return f"{total}."
    return f"{total}, against {_amount(landed, earlier.sum())} in the 12 before."


def _amount(landed: Landings, total: float) -> str:
    return f"{rounded(total, 2).removesuffix('.0')} fish" if landed.is_in_numbers else weight(total)
