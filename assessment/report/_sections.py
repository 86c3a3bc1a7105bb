"""The scientist's part: the findings, the data, and what the figures rest on."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from assessment._core.lengths.raising import raising_of
from assessment.report import _science_plots as plots
from assessment.report import blocks
from assessment.report._messages import Wording, without_code
from assessment.report._status_plots import draw_catch_lengths
from assessment.report.blocks import Block, Rows
from assessment.report.canvas import figure
from assessment.report.context import ReportContext
from assessment.report.words import FIGURES, fish_measured, name_of, period, with_interval
from assessment.status import NOT_ASSESSABLE, StockAssessment
from assessment.wording import counted

_OUTCOMES = {
    True: blocks.cell("Pass", tone="good"),
    False: blocks.cell("Fail", tone="bad"),
    None: blocks.cell("Not checked", tone="muted"),
}
_METHODS = {
    "integrated": "The figures come from one model of all years' lengths, landings and effort.",
    "likelihood": "The figures come from following cohorts through each month's lengths.",
    "lbspr": "The figures come from LBSPR, which assumes a steady state in each year.",
    "elefan": "Growth comes from ELEFAN, and mortality from the catch curve.",
    "given growth": "Growth was given, not estimated.",
}


def cautions(assessment: StockAssessment, context: ReportContext) -> list[str]:
    """The warnings, less those that repeat a failed check."""
    failures = tuple(check.finding for check in assessment.checklist if check.passed is False)
    warnings = dict.fromkeys([*assessment.warnings, *context.warnings])
    return [warning for warning in warnings if not warning.endswith(failures)]


def lacks_only_maturity(assessment: StockAssessment) -> bool:
    """Whether growth and mortality passed every check, and so stand without a status."""
    failed = [check.name for check in assessment.checklist if check.passed is False]
    return failed == ["maturity_known"]


def checklist(assessment: StockAssessment, context: ReportContext, worded: Wording) -> Block | None:
    rows: Rows = [
        [
            _OUTCOMES[check.passed],
            check.question,
            blocks.cell(worded(check.finding), detail=worded(check.remedy)),
        ]
        for check in assessment.checklist
        if check.passed is not None or assessment.status == NOT_ASSESSABLE
    ]
    routes = [
        [name_of(x.route), x.outcome.capitalize(), worded(x.reason)] for x in assessment.routes
    ]
    listed = blocks.bullets(map(worded, cautions(assessment, context)))
    return blocks.section(
        "Checklist and cautions",
        blocks.paragraph(
            "A route is a method that gives a status. The routes are tried from the best to the "
            "simplest, and the first one that works is used."
        ),
        blocks.table(["Route", "Outcome", "Why"], routes, align="llt"),
        blocks.table(["Result", "Check", "Finding"], rows, align="ltt"),
        listed and blocks.heading("Cautions"),
        listed,
    )


def estimates(assessment: StockAssessment) -> Block | None:
    known = {name: each for name, each in assessment.estimates.items() if each.value is not None}
    rows: Rows = []
    for name in sorted(known, key=lambda name: [*FIGURES, name].index(name)):
        symbol, meaning, unit = FIGURES.get(name, (name_of(name), "", ""))
        each = known[name]
        value = with_interval(each)
        rows.append([blocks.cell(symbol, strong=True), meaning, *value, unit])
    if not rows:
        return None
    return blocks.section(
        "Estimates",
        blocks.paragraph(
            _METHODS.get(assessment.method, ""),
            f"They are those of {assessment.year}." if assessment.by_year else "",
            "A check failed. So the table shows only the values that you gave or asked for, and "
            "those that passed their own checks."
            if assessment.status == NOT_ASSESSABLE and not lacks_only_maturity(assessment)
            else "",
        ),
        blocks.table(["", "Meaning", "Estimate", "95 % interval", "Unit"], rows, align="ltrrl"),
        blocks.note(
            "A dash marks a value that was given, or for which no interval was made.",
            "F/Fmsy and B/Bmsy come from the fitted F and selection, and assume constant "
            "recruitment."
            if "f_over_fmsy" in known and assessment.method != "integrated"
            else "",
            "The status comes from depletion, and the verdict on fishing comes from SPR. "
            "Depletion falls only because of fishing. B/B0 also falls when recruitment is poor."
            if "depletion" in known
            else "",
        ),
    )


def changes(context: ReportContext) -> Block | None:
    if context.changes is None:
        return None
    listed = blocks.bullets(context.changes) or blocks.paragraph("Nothing changed.")
    return blocks.section("Since the last run", listed)


def data(assessment: StockAssessment, *, with_lengths: bool) -> Block | None:
    """`with_lengths` adds their histogram, for when page one had no room for it."""
    lengths = assessment.lengths
    occupied = np.flatnonzero(lengths.total)
    if not len(occupied):
        return blocks.section("Data", blocks.paragraph("The samples hold no fish."))
    samples = counted(int(lengths.counts.any(axis=0).sum()), "sample")
    raising = raising_of(lengths)
    when, sizes, histogram = "with no date", None, None
    if with_lengths:
        histogram = figure(
            "Lengths",
            "All the samples together.",
            lambda axes: draw_catch_lengths(axes, lengths, assessment.value("maturity_length")),
            height=1.5,
        )
    if lengths.dates is None and period(lengths):
        when = f"from {period(lengths)}"
    elif lengths.dates is not None:
        months = int(lengths.by_month().counts.any(axis=0).sum())
        when = f"from {counted(months, 'month')}, {period(lengths) or 'of no known year'}"
        sizes = figure(
            "Sampling",
            f"The number of fish {'' if raising.is_known else 'probably '}measured in each month.",
            lambda axes: plots.draw_sample_sizes(axes, replace(lengths, measured=raising.fish)),
            wide=not with_lengths,
            height=1.5 if with_lengths else 1.1,
        )
    widths = sorted({f"{width:.3g}" for width in np.diff(lengths.edges)}, key=float)
    return blocks.section(
        "Data",
        blocks.paragraph(
            f"{fish_measured(lengths)} in {samples} {when}.",
            f"Lengths run from {lengths.edges[occupied[0]]:g} to "
            f"{lengths.edges[occupied[-1] + 1]:g} cm in classes of {' or '.join(widths)}\u00a0cm.",
            "The last class also holds all longer fish." if lengths.plus_group else "",
            "The counts are raised to the catch." if raising.is_raised else "",
        ),
        blocks.figures(sizes, histogram),
    )


def assumptions(assessment: StockAssessment, worded: Wording) -> Block | None:
    return blocks.section("Assumptions", blocks.bullets(map(worded, assessment.assumptions)))


def inputs(assessment: StockAssessment, context: ReportContext) -> Block | None:
    rows: list[list[str]] = []
    if context.source:
        rows.append(["Length samples", fish_measured(assessment.lengths), context.source])
    for each in assessment.inputs:
        value = each.value if isinstance(each.value, str) else f"{each.value:.4g}"
        rows.append([each.label, f"{value} {each.unit}".strip(), each.origin])
    if context.price is not None:
        price = "By length" if callable(context.price) else f"{context.price:g} a kg"
        rows.append(["Price", price, context.price_source or "Given"])
    return blocks.section(
        "Origin of the inputs", blocks.table(["Input", "Value", "Origin"], rows, align="llt")
    )


def left_out(reasons: dict[str, str]) -> Block | None:
    names_by_reason: dict[str, list[str]] = {}
    for name, reason in reasons.items():
        names_by_reason.setdefault(without_code(reason), []).append(name_of(name))
    rows = [[", ".join(names), reason] for reason, names in names_by_reason.items()]
    return blocks.section("What is left out", blocks.table(["Part", "Why"], rows, align="tt"))
