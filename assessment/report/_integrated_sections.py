"""The scientist's part on an integrated fit."""

from __future__ import annotations

import calendar
from functools import partial

from assessment.integrated import IntegratedFit
from assessment.report import _integrated_plots as plots
from assessment.report import blocks
from assessment.report._year_plots import draw_figure, draw_lengths_by_year, series_of
from assessment.report.blocks import Block, Rows
from assessment.report.canvas import figure, result_figure
from assessment.report.words import STATUS_TONES, chance, change, number, span
from assessment.status import StockAssessment
from assessment.status.advice import Advice

_HEIGHT = 1.8
# The title, caption and axis of each figure of the fit's table.
_SERIES = {
    "spawning_t": (
        "Spawning biomass",
        "It is too low by any share of the landings that is missed.",
        "Tonnes",
    ),
    "b_over_b0": (
        "B/B0",
        "Spawners, over those of an unfished stock with average recruitment.",
        "Share of unfished",
    ),
    "spr": ("SPR", "What each year's fishing would leave of a recruit's eggs.", "SPR"),
    "recruits": ("Recruits", "The last year's are barely seen yet.", "Multiple of the mean"),
}
_CHECKS = {
    "residuals": "Residuals by gear and year",
    "retrospective": "Retrospective",
    "conflict": "Conflict between sources",
    "m_shift": "M against its prior",
    "large_fish": "Large fish",
}
_OUTCOMES = {
    True: blocks.cell("Pass", tone="good"),
    False: blocks.cell("Caution", tone="fair"),
    None: blocks.cell("Not checked", tone="muted"),
}


def sections(assessment: StockAssessment, advice: Advice | None) -> list[Block | None]:
    fit = assessment.parts.get("integrated")
    if not isinstance(fit, IntegratedFit):
        return []
    return [
        _history(assessment, fit),
        _options(advice) if advice else None,
        _fits(fit),
        _checks(fit),
    ]


def _history(assessment: StockAssessment, fit: IntegratedFit) -> Block | None:
    def has(name: str) -> bool:
        return name in fit.table and bool(fit.table[name].notna().any())

    drawn = [
        figure(
            title,
            caption,
            partial(draw_figure, series=series_of(fit.table, name), label=label),
            height=_HEIGHT,
        )
        for name, (title, caption, label) in _SERIES.items()
        if has(name)
    ]
    drawn += [
        figure(
            "F by gear",
            "Each at the length that it takes best.",
            partial(plots.draw_f_by_gear, table=fit.gear_f),
            height=_HEIGHT,
        ),
        figure(
            "Selection and maturity",
            "The share of each length that a gear keeps.",
            partial(plots.draw_selection, table=fit.selection, assessment=assessment),
            height=_HEIGHT,
        ),
    ]
    kobe = None
    if has("b_over_bmsy") and has("f_over_fmsy"):
        kobe = figure(
            "Kobe plot against MSY",
            "MSY often allows more fishing than the limits that set the two verdicts.",
            partial(plots.draw_msy_kobe, table=fit.table),
            wide=True,
        )
    return blocks.section(
        "The stock through time",
        blocks.paragraph(
            getattr(fit, "start", ""),
            ""
            if has("spawning_t")
            else "No tonnes are given, as the catch is in numbers and the weight of a fish is "
            "not known.",
            "Bands are 95 % intervals.",
        ),
        blocks.figures(*drawn),
        blocks.figures(kobe),
    )


def _options(advice: Advice) -> Block | None:
    assert advice.projection is not None
    last = advice.projection.table.groupby("measure").last()
    rows: Rows = []
    for option in advice.options:
        year = last.loc[option.label]
        catch = [year[f"catch_kg{end}"] / 1000 for end in ("", "_low", "_high")]
        rows.append(
            [
                blocks.cell(option.label, detail=option.detail, strong=True),
                blocks.cell(number(catch[0]), detail=span(*catch[1:])),
                *([change(option.long_run.value)] if option.long_run.value is not None else []),
                blocks.cell(number(year["spr"]), detail=span(year["spr_low"], year["spr_high"])),
                blocks.cell(option.status.capitalize(), tone=STATUS_TONES[option.status]),
                chance(year["healthy"]),
                chance(year["above_limit"]),
            ]
        )
    value = ["Value"] if advice.has_value else []
    columns = ["Option", "Catch (t)", *value, "SPR", "Status", "Healthy", "Never overfished"]
    return blocks.section(
        "Options",
        blocks.paragraph(
            f"Each option in {last['year'].max()}, with its 95 % interval. Recruits carry on "
            "from their recent level, along Beverton and Holt's curve, with an uncertain "
            "steepness and random year classes. A trip is taken "
            "to catch no better than it does now."
        ),
        blocks.table(columns, rows, align="t".ljust(len(columns), "r")),
        blocks.figures(
            result_figure(advice.projection, "Medians, with the interval of no change.", wide=True)
        ),
        *_ban_months(advice),
    )


def _ban_months(advice: Advice) -> list[Block | None]:
    if advice.ban_months is None:
        return []
    rows = [
        [label, *(f"{100 * each:+.1f}".replace("-", "−") for each in advice.ban_months[name])]
        for label, name in (("Spawners", "spawning_stock"), ("Catch", "catch"))
    ]
    return [
        blocks.heading("What closing one month is worth, in % of the fifth year"),
        blocks.table(["", *calendar.month_abbr[1:]], rows, align="t".ljust(13, "r")),
    ]


def _fits(fit: IntegratedFit) -> Block | None:
    lengths = [
        blocks.figures(
            figure(
                f"Lengths by year: {gear}",
                "Bars are the samples; lines are the fit.",
                partial(draw_lengths_by_year, table=rows),
                wide=True,
                height=1.5,
            )
        )
        for gear, rows in fit.length_fits.groupby("gear")
    ]
    caption, index = "Points were observed; lines are the fit.", None
    if len(fit.index_fits):
        draw = partial(
            plots.draw_series_fits, table=fit.index_fits, by="name", label="Relative index"
        )
        index = figure("Index", caption, draw, wide=True, height=1.6)
    draw = partial(
        plots.draw_series_fits, table=fit.landings_fits, by="gear", label="Tonnes", unit=1000
    )
    residuals = [
        figure(
            f"Residuals of {what}",
            "By gear and year. Most should lie in the band, with no run.",
            partial(plots.draw_yearly_residuals, table=table),
            height=_HEIGHT,
        )
        for what, table in (
            ("mean length", fit.mean_length_fits),
            ("landings", fit.landings_residuals),
        )
    ]
    return blocks.section(
        "Fits and residuals",
        *lengths,
        blocks.figures(figure("Landings by gear", caption, draw, wide=True, height=_HEIGHT)),
        blocks.figures(index),
        blocks.figures(*residuals),
    )


def _checks(fit: IntegratedFit) -> Block | None:
    rows: Rows = [
        [_OUTCOMES[check.passed], _CHECKS[check.name], check.finding]
        for check in fit.checks
        if check.name in _CHECKS
    ]
    priors = [
        [row.name, number(row.centre), number(row.log_sd), row.origin]
        for row in fit.priors.itertuples()
    ]
    retrospective = figure(
        "Retrospective",
        "Each line is the fit to the data up to its dot. Lines that all peel one way show a bias.",
        lambda axes: plots.draw_retrospective(axes, fit.retrospective),
        wide=True,
        height=1.6,
    )
    creep = "" if fit.creep is None else f"Catchability creeps by {100 * fit.creep:+.1f} % a year."
    return blocks.section(
        "The model's checks and priors",
        blocks.paragraph("A caution widens the intervals, but leaves the status standing."),
        blocks.table(["Result", "Check", "Finding"], rows, align="ltt"),
        blocks.figures(retrospective if fit.mohns_rho is not None else None),
        blocks.table(["Prior on", "Centre", "SD of the log", "Origin"], priors, align="lrrt"),
        blocks.note(
            f"M goes with length to the power {-fit.m_exponent:+.2f}, and is stated at maturity.",
            creep,
            "The other parameters have weak priors, which the manual lists.",
        ),
    )
