"""The steps that give sampled boats their catches, in a survey of any design."""

from __future__ import annotations

from typing import TYPE_CHECKING

from assessment.readers._formats.source import Source
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_columns import ASSUMED, IF_LACKING, WEIGHT
from assessment.readers._survey.landings_rows import catch_kg
from assessment.readers._survey.live_weight import choose_weight
from assessment.readers._survey.narrowing import narrowed
from assessment.readers._tables.accounting import give_account, weight_in_words
from assessment.readers._tables.detail_sheets import without_suffix
from assessment.readers._tables.headers import Column, fit
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import note_unread
from assessment.readers._values.column_units import has_unit
from assessment.wording import counted

if TYPE_CHECKING:
    from collections.abc import Collection, Mapping, Sequence

    import pandas as pd
    from numpy.typing import ArrayLike

_DETAIL = (("species",), ("weight_kg", "baskets", "live_weight_kg", "processed_kg"))


def open_catches(source: Source, columns: Sequence[Column], options: ReadOptions | None) -> Sheet:
    sheet = open_sheet(
        source, columns, options, detail=_DETAIL, unsettled="weight_kg", narrow=narrowed
    )
    choose_weight(sheet)
    _refuse_numbered_species(sheet)
    return sheet


def _refuse_numbered_species(sheet: Sheet) -> None:
    """In `species_1, weight_1, species_2, weight_2`, all but the first would be passed over."""
    columns = [column for column in sheet.columns if column.name in ("species", "weight_kg")]
    plain = {at: without_suffix(sheet.headers[at], ["other"]) for at in sheet.unread()}
    numbered = [at for at, header in plain.items() if header.words != sheet.headers[at].words]
    further = [[at for at in numbered if fit(column, plain[at])] for column in columns]
    if all(further) and not sheet.options.columns.get("species"):
        raise sheet.refusal(
            "A row seems to hold several species side by side. Give each species of a boat a row "
            "of its own. To read just one set of columns, name it with --column species=HEADER.",
            further[0][0],
        )


def note_assumed_unit(sheet: Sheet) -> None:
    at = sheet.found.get("weight_kg")
    if at is not None and not has_unit(sheet, at, WEIGHT) and not sheet.is_empty(at):
        header = quoted(sheet.headers[at].cell)
        sheet.note(
            f"{header} names no unit, so a bare number is read as kg. Otherwise give --unit."
        )


def account_for(
    sheet: Sheet,
    frame: pd.DataFrame,
    *,
    boats: int,
    dates: ArrayLike,
    used: Collection[int],
    fields: Mapping[str, str],
) -> None:
    """Name the columns that were not used, and give the account."""
    names = {column.name for column in sheet.columns}
    lacking = {
        pattern: said
        for name, (pattern, said) in IF_LACKING.items()
        if name in names - sheet.found.keys()
    }
    note_unread(sheet, ASSUMED | lacking, used)
    weight = weight_in_words(catch_kg(frame).sum())
    if "processed_kg" in frame and frame["processed_kg"].notna().any():
        weight += " of live weight"
    total = f"{weight} in {counted(boats, 'sampled boat')}"
    give_account(sheet, dates=dates, total=total, used=used, fields=fields)
