"""Stock status reports: one page for the manager, then the scientist's part, in HTML and PDF."""

from assessment.report.build import build_report, report_advice
from assessment.report.context import ReportContext
from assessment.report.document import Report
from assessment.report.workbook import result_workbook

__all__ = ["Report", "ReportContext", "build_report", "report_advice", "result_workbook"]
