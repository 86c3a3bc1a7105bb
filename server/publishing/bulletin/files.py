"""The bulletin as a page, a PDF and a workbook."""

from functools import cached_property
from typing import Any

import pandas as pd

from assessment.report.rendering import as_html, as_pdf
from server.landings.present.workbooks import Workbook
from server.landings.query.totals import TOTAL
from server.publishing.bulletin.sections import content
from server.publishing.bulletin.tables import GROUPINGS, Year
from server.publishing.models import Office
from server.stocks.verdicts import status_table


class Bulletin:
    """`only_zones` are the names of the year's zones, if there are others."""

    def __init__(self, year: Year, only_zones: list[str] | None = None) -> None:
        self.year, self.office, self.only_zones = year, Office.load(), only_zones or []

    @cached_property
    def _content(self) -> dict[str, Any]:
        return content(self.year, self.office, self.only_zones)

    def file(self, form: str) -> bytes:
        if form == "xlsx":
            return self._workbook().content()
        if form == "pdf":
            return as_pdf("bulletin", self._content)
        return as_html("bulletin", self._content).encode()

    def _workbook(self) -> Workbook:
        year = self.year
        book = Workbook()
        book.add_about(
            [
                ("Title", self._content["title"]),
                ("Published by", self.office.name),
                ("Covers", self._content["subtitle"]),
                *(("Provisional", reason) for reason in year.why_provisional),
                ("Currency", self.office.currency or "That of the prices"),
                ("Blank cells", "A blank figure is one that the data can't support."),
            ]
        )
        sheets = [("Landings", "landings", by) for by in GROUPINGS]
        sheets += [("Value", "value", by) for by in GROUPINGS if year.has_prices]
        for title, measure in (("Effort", "effort"), ("Catch rates", "catch_rate")):
            sheets += [(title, measure, by) for by in ("state", "sector", "gear")]
        for title, measure, by in sheets:
            table = pd.concat([year.table(measure, by), year.table(measure).assign(**{by: TOTAL})])
            named = table if by in ("gear", "species") else table.drop(columns="name")
            book.add_figures(f"{title} by {by}", named)
        book.add_figures("Stocks", status_table(year.stocks[0]))
        return book
