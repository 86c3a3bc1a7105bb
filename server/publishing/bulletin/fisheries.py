"""The bulletin's advice for each fishery: the plan of its signed-off report."""

from django.utils import timezone

from assessment.report import blocks
from assessment.report.blocks import Block
from server.fisheries.models import FisheryRun


def fishery_blocks(run: FisheryRun) -> list[Block | None]:
    summary = run.summary
    rows = [[x["gear"], x["effort"], x["first_year"], x["fifth_year"]] for x in summary["plan"]]
    return [
        blocks.heading(run.labels["name"]),
        blocks.paragraph(f"{summary['headline']}.", *summary["sentences"]),
        blocks.table(["Gear", "Effort", "First year", "Fifth year"], rows, align="trrr"),
        blocks.note(
            f"Each figure is the change in the {summary['worth']} landed, against no change."
            * bool(rows),
            f"From report {run.number}, on the landings of {summary['period']}, signed off on "
            f"{timezone.localdate(run.signed_at)}.",
        ),
    ]
