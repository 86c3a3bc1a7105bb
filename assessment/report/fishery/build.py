"""Puts a fishery's report together."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import metadata
from typing import TYPE_CHECKING

from assessment.report._messages import without_code
from assessment.report.blocks import present
from assessment.report.document import FORMAT, Report
from assessment.wording import counted

if TYPE_CHECKING:
    from assessment.fishery import FisheryAdvice


def build_fishery_report(
    advice: FisheryAdvice,
    *,
    name: str = "The fishery",
    area: str = "",
    made: str = "",
    sources: Sequence[str] = (),
    notes: Sequence[str] = (),
    names_columns: bool = False,
) -> Report:
    """A draft, with one page for the minister and then the details.

    Args:
        made: For the footer, such as the number and date of this report.
        sources: A sentence on each assessment that it rests on.
        notes: Further cautions, such as those from reading the files.
        names_columns: Whether the reader has the input files, so that remedies may name columns.
    """
    # Late, since they need matplotlib.
    from assessment.report.fishery import _page_one as page_one
    from assessment.report.fishery import _sections as sections

    fishery = advice.fishery
    stocks = page_one.worst_first(advice)
    worded = str if names_columns else without_code
    subtitle = (
        area,
        f"Landings of {fishery.last_year.period}",
        counted(len(fishery.stocks), "stock"),
        counted(len(fishery.gears), "gear"),
    )
    return Report(
        {
            "format": FORMAT,
            "kind": "Fishery report",
            "second_part": "In detail",
            "name": name,
            "scientific_name": "",
            "subtitle": " · ".join(filter(None, subtitle)),
            "draft": True,
            "sign_off": None,
            "footer": " · ".join(
                filter(None, (made, f"Catchbook {metadata.version('catchbook')}"))
            ),
            "verdict": page_one.verdict(advice),
            "summary": page_one.summary(advice, stocks),
            "sections": present(
                [
                    sections.trade_off(advice),
                    sections.ban_months(advice),
                    sections.measures(advice),
                    sections.not_assessed(advice, stocks, worded),
                    sections.stocks(advice, stocks, worded),
                    sections.basis(advice, notes, sources),
                ]
            ),
        }
    )
