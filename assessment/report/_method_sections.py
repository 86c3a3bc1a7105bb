"""The scientist's part: the likelihood fit, and how the status depends on M and L∞."""

from __future__ import annotations

import pandas as pd

from assessment.integrated import IntegratedFit
from assessment.report import _science_plots as plots
from assessment.report import blocks
from assessment.report._standard_sections import caveats
from assessment.report.blocks import Block, Rows
from assessment.report.canvas import figure
from assessment.report.words import STATUS_TONES, name_of, rounded
from assessment.status import StockAssessment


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
                "Blue shows more fish than the model expects, and orange shows fewer. The shades "
                "start at 1, 2 and 3 standard deviations. Scattered colours are noise. A band or "
                "a diagonal is a pattern that the model misses.",
                lambda axes: plots.draw_residuals(axes, table),
                wide=True,
                height=2.0,
            )
        ),
        caveats(assessment, "likelihood", "lbspr"),
    )


def sensitivity(assessment: StockAssessment) -> Block | None:
    model = assessment.parts.get("integrated")
    by_m = _trials(assessment.sensitivity)
    by_linf = _trials(assessment.linf_sensitivity)
    return blocks.section(
        "Sensitivity to M and L∞",
        by_m
        and blocks.paragraph(
            "Lengths show total mortality, but say little about how much of it is natural. If M "
            "is really lower, F is higher and the stock is in a worse state."
        ),
        by_m,
        by_linf
        and blocks.paragraph(
            "L∞ decides how many large fish seem to be missing from the catch. Mortality and "
            "selection are adjusted to each trial value."
        ),
        by_linf,
        blocks.note(
            "These trials use the main fit alone. The main figures also include the alternative "
            "models."
            if isinstance(model, IntegratedFit) and model.rivals
            else ""
        ),
    )


def _trials(table: pd.DataFrame | None) -> Block | None:
    if table is None:
        return None
    rows: Rows = [
        [
            f"× {factor:.3g}",
            *map(rounded, values),
            blocks.cell(status.capitalize(), tone=STATUS_TONES[status]),
        ]
        for factor, *values, status in table.itertuples(index=False)
    ]
    headers = ["Trial", *map(name_of, table.columns[1:])]
    return blocks.table(headers, rows, align="l".ljust(len(headers), "r"))
