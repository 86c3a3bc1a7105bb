"""Estimates as Excel workbooks, with headings in words."""

import re

import pandas as pd
from django.http import HttpResponse

from assessment import spreadsheets
from server.common.errors import Refused

EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MOST_ROWS = 50_000
_HEADINGS = {
    "landings_kg": "Landings (kg)",
    "landings_t": "Landings (t)",
    "catch_rate_kg": "Kg a trip",
    "unpriced_kg": "Without a price (kg)",
    "man_hours": "Man-hours",
    "centre_days": "Centre-days",
    "missing_share": "Share of the frame not visited",
    "missing": "Lacks",
    "share": "Share of the total",
    "last_year": "The year before",
    "change": "Change on it",
    "verdict": "The change is",
    "last_year_status": "Status of the year before",
    "spr": "SPR",
    "spr_low": "Lower 95 % limit",
    "spr_high": "Upper 95 % limit",
}
_PREFIXES = {
    "se": "Standard error",
    "low": "Lower 95 % limit",
    "high": "Upper 95 % limit",
    "cv": "CV",
    "imputed_share": "Imputed share",
}
_PREFIXED = re.compile(f"({'|'.join(_PREFIXES)})(?:_(.+))?")
_SHARE = re.compile(r"cv(_.*)?|change|(.*_)?share(_.*)?")
_WIDE = {"missing": 50, "notes": 50, "species": 28, "name": 28, "stock": 28, "verdict": 22}


def heading(column: str) -> str:
    if found := _PREFIXED.fullmatch(column):
        return _PREFIXES[found[1]] + (f" ({found[2].replace('_', '-')})" if found[2] else "")
    return _HEADINGS.get(column) or column.replace("_", " ").capitalize()


def check_size(rows: int) -> None:
    if rows > MOST_ROWS:
        raise Refused(
            f"This table has {rows:,} rows, and Excel files stop at {MOST_ROWS:,}. "
            "Download it as CSV, or choose fewer months."
        )


class Workbook(spreadsheets.Workbook):
    column_widths = _WIDE

    def add_figures(self, title: str, table: pd.DataFrame) -> None:
        """With headings in words, and numbers formatted for reading. They stay whole beneath."""
        check_size(len(table))
        headings = {name: heading(name) for name in table}
        formats = [_number_format(table[name]) for name in table]
        self.add(title, headings, table.to_numpy(dtype=object).tolist(), formats)

    def download(self, name: str) -> HttpResponse:
        headers = {"Content-Disposition": f'attachment; filename="{name}.xlsx"'}
        return HttpResponse(self.content(), EXCEL, headers=headers)


def _number_format(column: pd.Series) -> str:
    if not pd.api.types.is_float_dtype(column):
        return ""
    if _SHARE.fullmatch(str(column.name)):
        return "0.0%"
    return "#,##0" if column.abs().median() >= 100 else "#,##0.0#"
