"""Stock status reports: one page for the manager, then the scientist's part, in HTML and PDF."""

from assessment.report.build import build_report, report_advice
from assessment.report.context import ReportContext
from assessment.report.document import Report
from assessment.report.fishery.build import build_fishery_report
from assessment.report.fishery.workbook import fishery_workbook
from assessment.report.workbook import result_workbook

__all__ = [
    "Report",
    "ReportContext",
    "build_fishery_report",
    "build_report",
    "fishery_workbook",
    "report_advice",
    "result_workbook",
]
