"""The scientist's part: the samples and the status, year by year."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
import pandas as pd

from assessment.lengths import LengthFrequency
from assessment.report import _year_plots as plots
from assessment.report import blocks
from assessment.report.blocks import Block, Cell, Rows
from assessment.report.canvas import figure
from assessment.report.words import MISSING, STATUS_TONES, chance, name_of, number, with_interval
from assessment.status import Estimate, StockAssessment
from assessment.wording import percent

_Row = TypeVar("_Row")

_MOST_YEARS = 20
_LATEST_YEARS = 10


def by_year(assessment: StockAssessment) -> Block | None:
    is_series = len(assessment.by_year) > 1
    is_smoothed = is_series and assessment.method != "integrated"
    return blocks.section(
        "Year by year" if has_trends(assessment) or is_series else "The samples and the fit",
        blocks.figures(_samples(assessment)),
        _status_table(assessment) if is_series else _trends_table(assessment),
        blocks.note(
            "The small numbers are the probability of each verdict, and the 95 % interval of each "
            "figure."
            if is_series and assessment.probabilities
            else "",
            "Only every tenth early year is listed. The workbook has all the years."
            if len(assessment.by_year) > _MOST_YEARS
            else "",
            "Each year is fitted alone, and the series is then smoothed. An error in M or L∞ is "
            "the same in all years. So a change between years is more certain than the intervals "
            "suggest."
            if is_smoothed
            else "",
        ),
    )


def has_trends(assessment: StockAssessment) -> bool:
    return assessment.trends is not None and len(assessment.trends) > 1


def _samples(assessment: StockAssessment) -> Block | None:
    table = assessment.length_fits
    caption = "Bars are the samples; lines are each year's own fit."
    if table is not None and table["year"].nunique() < 2:
        return figure(
            "Observed and fitted lengths",
            "Bars are the samples; the line is the fit.",
            lambda axes: plots.draw_one_fit(axes, table),
            wide=True,
            height=1.8,
        )
    if table is None and (assessment.method == "integrated" or not has_trends(assessment)):
        return None
    if table is None:
        table = _shares(assessment.lengths)
        caption = "Each year is scaled to its fullest class."
    return figure(
        "Lengths by year", caption, lambda axes: plots.draw_lengths_by_year(axes, table), wide=True
    )


def _shares(lengths: LengthFrequency) -> pd.DataFrame:
    counts = pd.DataFrame(lengths.counts.T, columns=lengths.midpoints)
    by_year = counts.groupby(np.asarray(lengths.sample_years)).sum()
    shares = by_year.div(by_year.sum(axis=1), axis=0).dropna()
    return shares.stack().rename_axis(["year", "length_cm"]).reset_index(name="observed")


def thinned(years: Sequence[_Row]) -> list[_Row]:
    """The latest rows of a long history, and every tenth before them."""
    if len(years) <= _MOST_YEARS:
        return list(years)
    return [*years[:-_LATEST_YEARS:10], *years[-_LATEST_YEARS:]]


def _status_table(assessment: StockAssessment) -> Block | None:
    last = assessment.by_year[-1].estimates
    wanted = ("depletion", "spr", "b_over_b0", "spawning_t", "f", "f_over_m", "l50")
    names = [name for name in wanted if last.get(name, Estimate()).value is not None]
    rows: Rows = [
        [
            str(year.year),
            _verdict(year.status, year.probabilities),
            _verdict(year.fishing, year.fishing_probabilities),
            *(estimate_cell(year.estimates[name]) for name in names),
        ]
        for year in thinned(assessment.by_year)
    ]
    columns = ["Year", "Status", "Fishing", *map(name_of, names)]
    return blocks.table(columns, rows, align="lll".ljust(len(columns), "r"))


def estimate_cell(estimate: Estimate) -> Block:
    value, interval = with_interval(estimate)
    return blocks.cell(value, detail="" if interval == MISSING else interval)


def _verdict(verdict: str | None, chances: Mapping[str, float]) -> Cell:
    if verdict is None:
        return MISSING
    sure = chance(chances[verdict]) if verdict in chances else ""
    return blocks.cell(verdict.capitalize(), tone=STATUS_TONES[verdict], detail=sure)


def _trends_table(assessment: StockAssessment) -> Block | None:
    if assessment.trends is None or not has_trends(assessment):
        return None
    rows = [
        [str(year), number(length), MISSING if np.isnan(mature) else percent(mature)]
        for year, _, length, mature in assessment.trends.itertuples(index=False)
    ]
    return blocks.table(["Year", "Mean length (cm)", "Large enough to breed"], rows, align="lrr")
