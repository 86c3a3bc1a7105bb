"""The scientist's part: what each method found."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment.prediction import yield_isopleths
from assessment.report import _science_plots as plots
from assessment.report import blocks
from assessment.report._status_plots import draw_kobe
from assessment.report.blocks import Block, Rows
from assessment.report.canvas import figure, result_figure
from assessment.report.context import ReportContext
from assessment.report.words import STATUS_TONES, name_of, number
from assessment.status import StockAssessment
from assessment.status.advice import Advice
from assessment.wording import percent

_MOST_VPA_ROWS = 20
_FEWEST_MONTHS = 3


def growth(assessment: StockAssessment) -> Block | None:
    lengths, curve = assessment.lengths, assessment.growth
    if lengths.dates is None or not lengths.total.any() or assessment.method == "integrated":
        return None
    if len(np.unique(lengths.dates.astype("datetime64[M]").astype(int) % 12)) < _FEWEST_MONTHS:
        return None
    caption = "Each month's lengths, scaled to its fullest class."
    if curve is not None and assessment.birth_times:
        caption += f" Each line is a cohort: L∞ {number(curve.linf)} cm, K {number(curve.k)}."
        if len(assessment.birth_times) > 1:
            caption += " Dashed lines are the year's second recruitment pulse."
    return blocks.section(
        "Growth",
        blocks.figures(
            figure(
                "Growth curves over the length samples",
                caption,
                lambda axes: plots.draw_growth(axes, assessment),
                wide=True,
                height=2.8,
            )
        ),
    )


def fit(assessment: StockAssessment) -> Block | None:
    if "likelihood" not in assessment.parts:
        return None
    table = assessment.parts["likelihood"].table
    return blocks.section(
        "Fit and residuals",
        blocks.figures(
            figure(
                "Observed and fitted lengths",
                "Bars are each month's samples; lines are the likelihood fit.",
                lambda axes: plots.draw_monthly_fits(axes, table),
                wide=True,
                height=2.6,
            )
        ),
        blocks.figures(
            figure(
                "Residuals",
                "Blue: more fish than fitted. Orange: fewer. The shades start at 1, 2 and 3 "
                "standard deviations. Scattered tiles are noise; a band or a diagonal is a "
                "pattern that the model misses.",
                lambda axes: plots.draw_residuals(axes, table),
                wide=True,
                height=2.0,
            )
        ),
    )


def mortality(assessment: StockAssessment, context: ReportContext) -> Block | None:
    selection = None
    if assessment.value("l50") is not None:
        title, caption = "Selection", "The share of each length that the gear keeps."
        if assessment.value("maturity_length") is not None:
            title += " and maturity"
            caption += " Left of the maturity curve, fish are caught before they breed."
        selection = figure(
            title,
            caption,
            lambda axes: plots.draw_selection(axes, assessment),
        )
    catch_curve = result_figure(
        assessment.parts.get("catch_curve"), "Z is the slope through the filled points."
    )
    f = assessment.value("f")
    total = sum(context.gear_shares.values())
    by_gear = None
    if f is not None and total > 0 and assessment.method != "integrated":
        shares = sorted(context.gear_shares.items(), key=lambda pair: -pair[1])
        rows = [[gear, percent(share / total), number(f * share / total)] for gear, share in shares]
        by_gear = blocks.table(["Gear", "Share of the catch", "F per year"], rows, align="lrr")
    return blocks.section(
        "Mortality and selection",
        blocks.figures(catch_curve, selection),
        _own_warnings(assessment, "catch_curve", "ogive"),
        by_gear and blocks.heading("Fishing mortality by gear"),
        by_gear,
    )


def vpa(assessment: StockAssessment) -> Block | None:
    result = assessment.parts.get("vpa")
    if result is None:
        return None
    table = result.table
    step = -(-len(table) // _MOST_VPA_ROWS)
    rows = [
        [f"{row.lower:g}", *map(number, (row.catch, row.numbers, row.exploitation, row.f, row.z))]
        for row in table.iloc[::step].itertuples()
    ]
    return blocks.section(
        "VPA by length",
        blocks.figures(
            result_figure(
                result, "The numbers and F that explain the catch at each length.", wide=True
            )
        ),
        blocks.table(["From (cm)", "Catch", "Survivors", "F/Z", "F", "Z"], rows, align="lrrrrr"),
        blocks.note(f"One class in {step} is listed; result.json has all." if step > 1 else ""),
        _own_warnings(assessment, "vpa"),
    )


def yields(assessment: StockAssessment, advice: Advice | None) -> Block | None:
    parts = assessment.parts
    # The advice's prediction is the same one with the prices in it.
    prediction = advice._prediction if advice else parts.get("thompson_bell")
    return blocks.section(
        "Yield",
        blocks.figures(
            result_figure(
                parts.get("yield_per_recruit"), "The lasting yield of each recruit.", wide=True
            )
        ),
        blocks.figures(
            result_figure(
                prediction, "The long-run outcome at multiples of today's fishing.", wide=True
            )
        ),
        blocks.figures(_isopleths(assessment), _msy_kobe(assessment)),
        _own_warnings(assessment, "yield_per_recruit", "thompson_bell"),
    )


def cross_checks(assessment: StockAssessment) -> Block | None:
    names = ["linf", "k", "z", "f", "spr"]
    rows = [
        [row["method"], *(number(row[name]) for name in names)]
        for row in _records(assessment.comparison)
    ]
    score = assessment.elefan_score
    return blocks.section(
        "Cross-checks",
        blocks.table(["Method", *map(name_of, names)], rows, align="lrrrrr"),
        blocks.note(
            "The catch curve and the VPA give every fish the same growth, so they tend to find a "
            "lower Z than the likelihood fit."
            if {"likelihood", "catch_curve"} <= set(assessment.parts)
            else ""
        ),
        blocks.figures(
            result_figure(
                assessment.parts.get("elefan"),
                "Peaks point right and troughs left; lines are the best curve"
                + ("." if score is None else f", which scores Rn {score:.3f}."),
                wide=True,
            )
        ),
        _own_warnings(assessment, "likelihood", "elefan", "lbspr"),
    )


def sensitivity(assessment: StockAssessment) -> Block | None:
    by_m = _trials(assessment.sensitivity)
    by_linf = _trials(assessment.linf_sensitivity)
    return blocks.section(
        "Sensitivity to M and L∞",
        by_m
        and blocks.paragraph(
            "Lengths show total mortality but hardly how much of it is natural. If M is really "
            "lower, F is higher and the stock is worse off."
        ),
        by_m,
        by_linf
        and blocks.paragraph(
            "L∞ decides how many large fish seem to be missing from the catch. Mortality and "
            "selection follow each trial value."
        ),
        by_linf,
    )


def _trials(table: pd.DataFrame | None) -> Block | None:
    if table is None:
        return None
    rows: Rows = [
        [
            f"× {factor:.3g}",
            *map(number, values),
            blocks.cell(status.capitalize(), tone=STATUS_TONES[status]),
        ]
        for factor, *values, status in table.itertuples(index=False)
    ]
    headers = ["Trial", *map(name_of, table.columns[1:])]
    return blocks.table(headers, rows, align="l".ljust(len(headers), "r"))


def _isopleths(assessment: StockAssessment) -> Block | None:
    m, f, l50, l95 = map(assessment.value, ("m", "f", "l50", "l95"))
    if "yield_per_recruit" not in assessment.parts:
        return None
    assert assessment.growth and m and l50 and l95
    b = assessment.settings.weight_b or 3.0
    return result_figure(
        yield_isopleths(assessment.growth, m=m, selection=(l50, l95), f=f or None, b=b),
        "Yield per recruit at every mix of fishing and length at capture.",
    )


def _msy_kobe(assessment: StockAssessment) -> Block | None:
    stock, fishing = map(assessment.estimates.get, ("b_over_bmsy", "f_over_fmsy"))
    if stock is None or fishing is None or stock.value is None or fishing.value is None:
        return None
    return figure(
        "Kobe plot against MSY",
        "MSY here assumes constant recruitment, so it can allow more fishing than the limits on "
        "SPR that set the status.",
        lambda axes: draw_kobe(axes, stock, fishing, ("B/Bmsy", "F/Fmsy"), [""] * 4),
    )


def _own_warnings(assessment: StockAssessment, *names: str) -> Block | None:
    """What these methods warn of, beyond the cautions at the front."""
    results = [assessment.parts[name] for name in names if name in assessment.parts]
    return blocks.bullets(
        f"{result.title}: {warning}"
        for result in results
        for warning in result.warnings
        if warning not in assessment.warnings
    )


def _records(table: pd.DataFrame | None) -> list[dict]:
    return [] if table is None else table.to_dict("records")
