"""The scientist's part: results from other data than the lengths, each shown whole."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from assessment.production import CatchMsy, StateSpaceProduction, kobe
from assessment.production.kobe import Fitted
from assessment.report import blocks
from assessment.report._messages import of_methods
from assessment.report._year_plots import label_years
from assessment.report.blocks import Block, Rows
from assessment.report.canvas import ORANGE, SEA, SKY, figure, result_figure
from assessment.report.context import ReportContext
from assessment.report.words import name_of, number, with_interval
from assessment.result import Result
from assessment.status import Estimate
from assessment.wording import percent_range


def biology(context: ReportContext) -> Block | None:
    results = [each for each in (context.length_weight, context.maturity) if each is not None]
    return blocks.section(
        "Weight and maturity",
        blocks.figures(*(result_figure(result, "") for result in results)),
        *(block for result in results for block in _findings(result)),
    )


def trend(context: ReportContext) -> Block | None:
    if (years := context.trend) is None:
        return None
    published = years[years["source"].str.contains("published")]
    remarks = dict.fromkeys(part for notes in published["notes"] for part in notes.split("; "))
    caption = (
        "Orange years are published totals, wholly or in part. A gap is a year that is unknown."
    )
    return blocks.section(
        "Landings over the long run",
        blocks.figures(figure("Yearly landings", caption, partial(_draw_trend, years), wide=True)),
        blocks.paragraph(
            f"The totals of {len(published)} years are published, not estimated "
            f"({'; '.join(filter(None, remarks))}).",
            "If the totals jump where the source changes, the cause may be a different method or "
            "area.",
        ),
    )


def _draw_trend(years: pd.DataFrame, axes: Axes) -> None:
    is_estimated = years["source"] == "estimated"
    for rows, colour, label in (
        (years[years["source"].str.contains("published")], ORANGE, "Published"),
        (years[is_estimated], SEA, "Estimated by the survey"),
    ):
        if len(rows):
            axes.bar(
                rows["year"], rows["landings_kg"].astype(float) / 1000, color=colour, label=label
            )
    axes.set_ylabel("Tonnes")
    label_years(axes, most=12)
    axes.legend()


def production(context: ReportContext) -> Block | None:
    if (result := context.production) is None:
        return None
    path = kobe(result) if isinstance(result, Fitted) else None
    narrow = "Its intervals are too narrow, because they ignore good and bad years in the stock."
    return blocks.section(
        "Surplus production",
        blocks.paragraph(
            "This is a separate result, from yearly catch and effort. It does not affect the "
            "status.",
            "" if isinstance(result, StateSpaceProduction) else narrow,
        ),
        blocks.figures(result_figure(result, ""), result_figure(path, "A point for each year.")),
        *_findings(result),
    )


def catch_only(context: ReportContext) -> Block | None:
    """No one figure is given: it would be the belief that went in, and would pass for a finding."""
    if (result := context.catch_only) is None:
        return None
    last = result.table.iloc[-1]
    rows = [
        [
            percent_range(row["from"], row["to"]),
            *with_interval(Estimate(row["msy"], row["msy_low"], row["msy_high"])),
        ]
        for row in result.if_believed.to_dict("records")
    ]
    return blocks.section(
        "From catches alone: a weaker view",
        blocks.paragraph(
            "There are no lengths, so this uses only landings and assumptions (CMSY).",
            "It is not a status. Do not set a catch limit from it.",
            f"The catch in {last['year']:.0f} was {number(last['catch'])} t.",
        ),
        blocks.figures(figure("Yearly catch", "", partial(_draw_beliefs, result), wide=True)),
        blocks.table(
            ["If this much of the stock is left", "Sustainable yield (t a year)", "95 % range"],
            rows,
            align="lrr",
        ),
        blocks.bullets(of_methods(result.warnings)),
    )


def _draw_beliefs(result: CatchMsy, axes: Axes) -> None:
    axes.bar(result.table["year"], result.table["catch"], color=SKY)
    for place, row in enumerate(result.if_believed.dropna().to_dict("records")):
        label = f"Sustainable, if {percent_range(row['from'], row['to'])} is left"
        axes.axhline(row["msy"], color=f"C{place + 1}", label=label)
    # The legend goes above the highest line.
    axes.set(ylabel="Tonnes", ylim=(0, 1.35 * axes.get_ylim()[1]))
    label_years(axes, most=12)
    axes.legend(loc="upper left")


def age_vpa(context: ReportContext) -> Block | None:
    if (result := context.age_vpa) is None:
        return None
    table = result.table.select_dtypes("number")
    rows = [[f"{year:g}", *map(number, values)] for year, *values in table.to_numpy(float)]
    return blocks.section(
        "VPA by age",
        blocks.figures(result_figure(result, "", wide=True)),
        blocks.table(list(map(name_of, table)), rows, align="l".ljust(table.shape[1], "r")),
        *_findings(result),
    )


def _findings(result: Result) -> Iterator[Block | None]:
    values = {each.name: getattr(result, each.name) for each in dataclasses.fields(result)}
    rows: Rows = []
    for name, value in values.items():
        if name.startswith("_") or name.endswith(("_se", "_low", "_high")):
            continue
        if isinstance(value, str):
            rows.append([name_of(name), value.capitalize(), ""])
        elif isinstance(value, int | float | np.integer) and not isinstance(value, bool):
            limits = (values.get(f"{name}_low"), values.get(f"{name}_high"))
            written = with_interval(Estimate(float(value), *limits))
            is_count = isinstance(value, int | np.integer)
            rows.append([name_of(name), number(value) if is_count else written[0], written[1]])
    yield blocks.table([result.title, "Estimate", "95 % interval"], rows, align="lrr")
    yield blocks.bullets(of_methods(result.warnings))
