"""The rows of a table under its header, not yet typed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import BLANK, Cell
from assessment.readers._formats.workbook import EPOCH_1900
from assessment.readers._options import ReadOptions
from assessment.readers._problems import FileError, Problems, refusal
from assessment.readers._tables.headers import Column, Header


@dataclass(frozen=True)
class Joined:
    """For each column its sheet, as a position in `titles`; for each row its number on each."""

    titles: Sequence[str]
    sheet_of_column: Sequence[int]
    rows: NDArray[np.intp]


@dataclass(frozen=True)
class Sheet:
    """A table as the file has it.

    Attributes:
        codes: For each row and column, a position in `values`.
        rows: Each row's number in the user's spreadsheet.
        found: The position of each of `columns` that the header has.
        title: The text above the header.
        delimiter: None for a workbook.
        unit_columns: For a column, the position of the one that gives each row's unit.
        joined: Where the cells came from, if several sheets were joined.
        likely_encodings: Set when the code page was assumed; gives others to suggest.
    """

    file: str
    options: ReadOptions
    columns: Sequence[Column]
    headers: Sequence[Header]
    header_row: int
    found: dict[str, int]
    values: list[Cell]
    codes: NDArray[np.int32]
    rows: NDArray[np.intp]
    problems: Problems
    title: str = ""
    delimiter: str | None = None
    epoch: date = EPOCH_1900
    likely_encodings: Callable[[], list[str]] | None = None
    unit_columns: Mapping[int, int] = field(default_factory=dict)
    joined: Joined | None = None
    _noted: set[str] = field(default_factory=set)

    def distinct(self, at: int) -> tuple[list[Cell], NDArray[np.intp]]:
        """A column's distinct cells, and each row's position among them."""
        used, positions = np.unique(self.codes[:, at], return_inverse=True)
        return [self.values[code] for code in used.tolist()], positions

    def cell(self, position: int, at: int) -> Cell:
        return self.values[self.codes[position, at]]

    def is_empty(self, at: int) -> bool:
        return bool((self.codes[:, at] == BLANK).all())

    def keep(self, wanted: NDArray[np.bool_]) -> "Sheet":
        return self if wanted.all() else self.take(np.flatnonzero(wanted))

    def take(self, positions: NDArray[np.intp]) -> "Sheet":
        joined = self.joined and replace(self.joined, rows=self.joined.rows[positions])
        return replace(self, codes=self.codes[positions], rows=self.rows[positions], joined=joined)

    def unread(self) -> list[int]:
        """The positions of the columns that have a header and cells, and are not in use."""
        used = {*self.found.values(), *self.unit_columns.values()}
        named = (at for at, header in enumerate(self.headers) if header.cell != "")
        return [at for at in named if at not in used and not self.is_empty(at)]

    def report(
        self, at: int, faulty: NDArray[np.bool_], message: str | Callable[[int], str]
    ) -> None:
        rows = self.rows
        column = self.headers[at].text
        if self.joined:
            source = self.joined.sheet_of_column[at]
            rows = self.joined.rows[:, source]
            column = f"{column} ({self.joined.titles[source]})"
        self.problems.add_where(faulty, rows, column, message)

    def refusal(self, message: str, at: int | None = None, row: int | None = None) -> FileError:
        """The error for a fault of the whole table, placed at its header unless a row is given."""
        column = None if at is None else self.headers[at].text
        return refusal(self.file, message, row or self.header_row, column)

    def note(self, message: str) -> None:
        if self.options.on_note and message not in self._noted:
            self._noted.add(message)
            self.options.on_note(f"{self.file}: {message}")
