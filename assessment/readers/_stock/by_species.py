"""Files that hold the lengths, or the landings, of several species."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from assessment.lengths import LengthFrequency
from assessment.readers._formats.source import Source
from assessment.readers._lengths.frequency import COLUMNS, account_for_lengths, lengths_in
from assessment.readers._options import ReadOptions
from assessment.readers._problems import FileError, Problems
from assessment.readers._stock.periods import TIMING
from assessment.readers._stock.series import (
    LANDINGS,
    account_for_series,
    check_weights,
    landings_in,
)
from assessment.readers._survey.records import tidy_labels
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame

if TYPE_CHECKING:
    import pandas as pd

_SPECIES = Column("species", "text")
_PRICE = Column("price_per_kg", "price", synonyms=("price",), required=False, minimum=0)


def read_lengths_by_species(
    source: Source, options: ReadOptions | None = None
) -> dict[str, LengthFrequency | FileError]:
    """Each `species`' samples, as `read_lengths` gives them `by_group`.

    A species whose rows can't be read has its error instead, so that it stops no other.
    """
    columns = [_SPECIES if each.name == _SPECIES.name else each for each in COLUMNS]
    found: dict[str, LengthFrequency | FileError] = {}
    sheet = open_sheet(source, columns, options, wide=True)
    for species, rows in _by_species(sheet):
        try:
            found[species] = lengths_in(rows, by_group=True)
        except FileError as error:
            found[species] = error
    account_for_lengths(
        sheet, [each for each in found.values() if isinstance(each, LengthFrequency)]
    )
    return found


def read_landings_by_species(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """As `read_stock_landings`, with `species`, and `price_per_kg` if it is there."""
    import pandas as pd

    sheet = open_sheet(source, (*LANDINGS, *TIMING, _SPECIES, _PRICE), options)
    check_weights(sheet)
    table = pd.concat(
        landings_in(rows, _PRICE).assign(species=species) for species, rows in _by_species(sheet)
    )
    account_for_series(sheet, table)
    return table


def _by_species(sheet: Sheet) -> Iterator[tuple[str, Sheet]]:
    names = typed_frame(sheet, columns=[_SPECIES])
    tidy_labels(sheet, names)
    at = sheet.found[_SPECIES.name]
    for species, positions in names.groupby(_SPECIES.name, observed=True).indices.items():
        rows = sheet.take(positions)
        # Several spellings of the name must not pass for a mixture of species.
        rows.codes[:, at] = rows.codes[0, at]
        yield str(species), replace(rows, found=dict(rows.found), problems=Problems(sheet.file))
