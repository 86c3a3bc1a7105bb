"""The scientist's part on an integrated fit."""

from __future__ import annotations

import calendar
from collections.abc import Callable
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from assessment._core.arguments.series import WEIGHT
from assessment.integrated import IntegratedFit
from assessment.report import _integrated_plots as plots
from assessment.report import blocks
from assessment.report._messages import Wording
from assessment.report._year_plots import draw_figure, draw_lengths_by_year, series_of
from assessment.report._year_sections import estimate_cell
from assessment.report.blocks import Block, Rows
from assessment.report.canvas import figure, result_figure
from assessment.report.words import STATUS_TONES, chance, change, name_of, number, rounded
from assessment.status import Estimate, StockAssessment
from assessment.status.advice import Advice

_HEIGHT = 1.8
# The title, caption and axis of each figure of the fit's table.
_SERIES = {
    "spawning_t": (
        "Spawning biomass",
        "If some landings were not recorded, it is too low by the same share.",
        "Tonnes",
    ),
    "b_over_b0": (
        "B/B0",
        "Spawning biomass, as a share of that with no fishing and average recruitment.",
        "Share of unfished",
    ),
    "spr": (
        "SPR",
        "The share of its eggs that a recruit would still lay under each year's fishing.",
        "SPR",
    ),
    "recruits": (
        "Recruits",
        "The data says little about the last year's recruits.",
        "Multiple of the mean",
    ),
}
_CHECKS = {
    "residuals": "Residuals by gear and year",
    "retrospective": "Retrospective",
    "conflict": "Conflict between sources",
    "m_shift": "M against its prior",
    "large_fish": "Large fish",
}
_IN_THE_CHECKLIST = ("converged", "fits")
_YEARS_OF_LENGTHS = 25
_OUTCOMES = {
    True: blocks.cell("Pass", tone="good"),
    False: blocks.cell("Fail", tone="fair"),
    None: blocks.cell("Not checked", tone="muted"),
}


def sections(
    assessment: StockAssessment, advice: Advice | None, worded: Wording
) -> list[Block | None]:
    fit = assessment.parts.get("integrated")
    if not isinstance(fit, IntegratedFit):
        return []
    return [
        _history(assessment, fit, worded),
        _options(advice) if advice else None,
        _fits(fit),
        _checks(fit, worded),
    ]


def _history(assessment: StockAssessment, fit: IntegratedFit, worded: Wording) -> Block | None:
    def has(name: str) -> bool:
        return bool(fit.table[name].notna().any())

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
            "Each gear's F is given at the length that it selects most.",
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
            worded(fit.start),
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
    has_tonnes = advice.baseline is not None
    rows: Rows = []
    for option in advice.options:
        year = last.loc[option.label]
        catch = _estimate(year, "catch_kg", 1000) if has_tonnes else change(option.long_run.catch)
        rows.append(
            [
                blocks.cell(option.label, detail=option.detail, strong=True),
                catch,
                _estimate(year, "spr"),
                _estimate(year, "depletion"),
                blocks.cell(option.status.capitalize(), tone=STATUS_TONES[option.status]),
                chance(year["healthy"]),
                chance(year["above_limit"]),
            ]
        )
    catch_heading = "Catch (t)" if has_tonnes else "Catch"
    columns = ["Option", catch_heading, "SPR", "Depletion", "Status", "Healthy", "Safe"]
    return blocks.section(
        "Options",
        blocks.paragraph(
            _target(advice),
            f"The table gives each option in {last['year'].max()}, with its 95 % interval. Safe "
            "is the chance that depletion is then above the lower limit. Recruits follow Beverton "
            "and Holt's curve, with random year classes. Catchability is assumed to stay as it is "
            "now.",
        ),
        blocks.table(columns, rows, align="t".ljust(len(columns), "r")),
        blocks.figures(
            result_figure(
                advice.projection,
                "The lines are medians. The band is the interval for no change.",
                wide=True,
            )
        ),
        *_ban_months(advice),
    )


def _target(advice: Advice) -> str:
    if advice.target is None:
        return ""
    return (
        f"The target effort is {rounded(advice.target.effort, 2)} times the last year's. It gives "
        "an SPR at the healthy limit. If depletion is below that limit, the target is reduced in "
        "proportion. It is at most twice the highest effort of the last five years."
    )


def _estimate(row: pd.Series, name: str, unit: float = 1) -> Block:
    return estimate_cell(Estimate(*(row[name + end] / unit for end in ("", "_low", "_high"))))


def _ban_months(advice: Advice) -> list[Block | None]:
    if advice.ban_months is None:
        return []
    rows = [
        [label, *(f"{100 * each:+.1f}".replace("-", "−") for each in advice.ban_months[name])]
        for label, name in (("Spawners", "spawning_stock"), ("Catch", "catch"))
    ]
    return [
        blocks.heading("The change in the fifth year if one month is closed (%)"),
        blocks.table(["", *calendar.month_abbr[1:]], rows, align="t".ljust(13, "r")),
    ]


def _fits(fit: IntegratedFit) -> Block | None:
    def wide(title: str, caption: str, draw: Callable[[Axes], None], height: float) -> Block | None:
        return blocks.figures(figure(title, caption, draw, wide=True, height=height))

    drawn = []
    for gear, rows in fit.length_fits.groupby("gear"):
        years = rows["year"].unique()
        shown = rows[rows["year"] > years.max() - _YEARS_OF_LENGTHS]
        caption = "Bars are the samples; lines are the fit."
        if len(shown) < len(rows):
            caption += " The workbook has the earlier years too."
        draw = partial(draw_lengths_by_year, table=shown)
        drawn.append(wide(f"Lengths by year: {gear}", caption, draw, 1.5))
    caption = "Points were observed; lines are the fit."
    for unit, rows in fit.landings_fits.groupby("unit"):
        label, size = ("Tonnes", 1000) if unit == WEIGHT else ("Fish", 1)
        draw = partial(plots.draw_series_fits, table=rows, by="gear", label=label, unit=size)
        drawn.append(wide("Landings by gear", caption, draw, _HEIGHT))
    if len(fit.index_fits):
        table = fit.index_fits
        draw = partial(plots.draw_series_fits, table=table, by="name", label="Relative index")
        drawn.append(wide("Index", caption, draw, 1.6))
    residuals = [
        figure(
            f"Residuals of {what}",
            "Most points should lie in the band, and should not stay on one side for many years.",
            partial(plots.draw_yearly_residuals, table=table),
            height=_HEIGHT,
        )
        for what, table in (
            ("mean length", fit.mean_length_fits),
            ("landings", fit.landings_residuals),
        )
        if len(table)
    ]
    return blocks.section("Fits and residuals", *drawn, blocks.figures(*residuals))


def _checks(fit: IntegratedFit, worded: Wording) -> Block | None:
    rows: Rows = [
        [
            _OUTCOMES[check.passed],
            _CHECKS.get(check.name) or name_of(check.name),
            worded(check.finding),
        ]
        for check in fit.checks
        if check.name not in _IN_THE_CHECKLIST
    ]
    priors = [
        [row.name, number(row.centre), number(row.log_sd), row.origin]
        for row in fit.priors.itertuples()
    ]
    retrospective = figure(
        "Retrospective",
        "Each line is a fit to the data up to its dot. If all the dots lie on one side of the "
        "full fit, there is a bias.",
        lambda axes: plots.draw_retrospective(axes, fit.retrospective),
        wide=True,
        height=1.6,
    )
    creep = "" if fit.creep is None else f"Catchability changes by {100 * fit.creep:+.1f} % a year."
    return blocks.section(
        "The model's checks and priors",
        blocks.paragraph(
            "When a check fails, an alternative model is fitted too. The estimates and their "
            "intervals then come from all the fits together.",
            f"The alternative models here are: {'; '.join(fit.rivals)}." if fit.rivals else "",
        ),
        blocks.table(["Result", "Check", "Finding"], rows, align="ltt"),
        blocks.figures(retrospective if fit.mohns_rho is not None else None),
        blocks.table(["Prior on", "Centre", "SD of the log", "Origin"], priors, align="lrrt"),
        blocks.note(
            f"M is proportional to length to the power {-fit.m_exponent:+.2f}. The M shown is "
            "that at the length at maturity.",
            creep,
            "The other parameters have weak priors, which the manual lists.",
        ),
    )
