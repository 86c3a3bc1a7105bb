"""The days without fishing in each zone, such as those of a ban."""

from __future__ import annotations

from typing import TYPE_CHECKING

from assessment.readers._formats.source import Source
from assessment.readers._options import ReadOptions
from assessment.readers._survey.records import report
from assessment.readers._tables.accounting import give_account
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.table import typed_frame, with_plain_text
from assessment.readers._tables.unread import note_unread
from assessment.wording import counted

if TYPE_CHECKING:
    import pandas as pd

CLOSED_DAYS_COLUMNS = (
    Column("zone", "text", synonyms=("zone code", "zone name", "zone no", "fishing zone")),
    Column(
        "first_day",
        "date",
        synonyms=("first date", "start date", "from date", "date from", "closed from"),
        fallbacks=("from", "start", "begin"),
    ),
    Column(
        "last_day",
        "date",
        synonyms=("last date", "end date", "to date", "date to", "closed to", "closed until"),
        fallbacks=("to", "end", "until"),
    ),
    Column("reason", "text", synonyms=("cause", "why"), fallbacks=("remarks", "note", "comment")),
)


def read_closed_days(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """A row for each closure: `zone`, `first_day`, `last_day` and `reason`. Both days count."""
    sheet = open_sheet(source, CLOSED_DAYS_COLUMNS, options)
    frame = typed_frame(sheet, months=False)
    is_backwards = frame["last_day"] < frame["first_day"]
    report(sheet, frame, "last_day", is_backwards, "The last day is before the first.")
    sheet.problems.check()
    note_unread(sheet, {r"\b(gears?|centres?|sector)\b": "each row closes its whole zone"})
    days = frame[["first_day", "last_day"]].to_numpy("datetime64[D]")
    give_account(sheet, dates=days, total=counted(len(frame), "closure"))
    return with_plain_text(frame)
