"""The bulletin as a page, a PDF and a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import pandas as pd
from django.utils import timezone

from assessment.report.rendering import as_html, as_pdf
from server.landings.present.measures import NO_CURRENCY
from server.landings.present.workbooks import Workbook
from server.landings.query.totals import TOTAL
from server.publishing.bulletin.tables import GROUPINGS, Year
from server.publishing.models import Office
from server.stocks.verdicts import status_table

FORMS = ("html", "pdf", "xlsx")
DRAFT = "Draft of {}, not an issued edition"


@dataclass(frozen=True)
class Bulletin:
    """All that its files are made from. It reads no database.

    Attributes:
        content: The words, tables and figures of the page and the PDF.
        workbook: Empty if only those two are wanted.
        notices: What has overtaken an issued edition. Every file gives them first.
    """

    content: dict[str, Any]
    workbook: bytes = b""
    notices: Sequence[str] = ()

    def file(self, form: str) -> bytes:
        if form == "xlsx":
            return self._workbook_with_notices() if self.notices else self.workbook
        content = self.content | {"notices": list(self.notices)}
        return (
            as_pdf("bulletin", content) if form == "pdf" else as_html("bulletin", content).encode()
        )

    def _workbook_with_notices(self) -> bytes:
        from openpyxl import load_workbook

        book = load_workbook(BytesIO(self.workbook))
        about = book["About"]
        about.insert_rows(1, len(self.notices))
        for row, notice in enumerate(self.notices, start=1):
            about.cell(row, 1, "Since it was issued")
            about.cell(row, 2, "".join(filter(str.isprintable, notice))).data_type = "s"
        file = BytesIO()
        book.save(file)
        return file.getvalue()


def draft(year: Year, only_zones: Sequence[str] = (), *, with_workbook: bool = True) -> Bulletin:
    """`only_zones` are the names of the year's zones, if there are others."""
    from server.publishing.bulletin.sections import content  # It brings matplotlib with it.

    office = Office.load()
    words = labelled(content(year, office, only_zones), DRAFT.format(timezone.localdate()))
    return Bulletin(words, workbook(words, sheets(year), office) if with_workbook else b"")


def labelled(content: dict[str, Any], edition: str) -> dict[str, Any]:
    footer = " · ".join(filter(None, [content["office"], content["title"], edition]))
    return content | {"edition": edition, "footer": footer}


def sheets(year: Year) -> dict[str, pd.DataFrame]:
    wanted = [("Landings", "landings", by) for by in GROUPINGS]
    wanted += [("Value", "value", by) for by in GROUPINGS if year.has_prices]
    for title, measure in (("Effort", "effort"), ("Catch rates", "catch_rate")):
        wanted += [(title, measure, by) for by in ("state", "sector", "gear")]
    tables = {}
    for title, measure, by in wanted:
        table = pd.concat([year.table(measure, by), year.table(measure).assign(**{by: TOTAL})])
        named = table if by in ("gear", "species") else table.drop(columns="name")
        tables[f"{title} by {by}"] = named
    return tables | {"Stocks": status_table(year.stocks[0])}


def workbook(content: dict[str, Any], tables: dict[str, pd.DataFrame], office: Office) -> bytes:
    book = Workbook()
    book.add_about(
        [
            ("Title", content["title"]),
            ("Edition", content["edition"]),
            ("Published by", office.name),
            ("Covers", content["subtitle"]),
            *(("Provisional", reason) for reason in content["provisional"]),
            ("Currency", office.currency or NO_CURRENCY.capitalize()),
            ("Blank cells", "A blank figure is one that the data can't support."),
        ]
    )
    for title, table in tables.items():
        book.add_figures(title, table)
    return book.content()
