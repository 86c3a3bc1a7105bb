"""The rows of a table under its header, not yet typed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import BLANK, Cell, words_of
from assessment.readers._formats.workbook import EPOCH_1900
from assessment.readers._options import ReadOptions
from assessment.readers._problems import FileError, Problems, quoted, refusal
from assessment.readers._tables.headers import Column, Header
from assessment.readers._tables.origins import Origins
from assessment.readers.account import Account
from assessment.wording import first_few


@dataclass(frozen=True)
class Sheet:
    """A table as the file has it.

    Attributes:
        codes: For each row and column, a position in `values`.
        rows: Each row's number in the user's spreadsheet.
        found: The position of each of `columns` that the header has.
        title: The text above the header.
        page_title: That of the first table, if this one stands further down the same sheet.
        name: The name of the workbook's sheet.
        delimiter: None for a workbook.
        unit_columns: For a column, the position of the one that gives each row's unit.
        origins: Where the cells came from, if the table is made of several sheets.
        also_used: The positions of columns that a reader used besides those `found`.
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
    account: Account
    title: str = ""
    page_title: str = ""
    name: str = ""
    delimiter: str | None = None
    epoch: date = EPOCH_1900
    likely_encodings: Callable[[], list[str]] | None = None
    unit_columns: Mapping[int, int] = field(default_factory=dict)
    origins: Origins | None = None
    noted: set[str] = field(default_factory=set)
    also_used: set[int] = field(default_factory=set)

    def distinct(self, at: int) -> tuple[list[Cell], NDArray[np.intp]]:
        """A column's distinct cells, and each row's position among them."""
        codes = self.codes[:, at].astype(np.intp)
        is_used = np.zeros(len(self.values), bool)
        is_used[codes] = True
        positions = np.cumsum(is_used) - 1
        return [self.values[code] for code in np.flatnonzero(is_used).tolist()], positions[codes]

    def words(self, at: int) -> tuple[list[str], NDArray[np.intp]]:
        """As `distinct`, with each cell as lower-case words without accents or signs."""
        cells, positions = self.distinct(at)
        return [words_of(cell) for cell in cells], positions

    def cell(self, position: int, at: int) -> Cell:
        return self.values[self.codes[position, at]]

    def named_cells(self, at: int, rows: NDArray[np.bool_]) -> str:
        """As in "'232' in row 7", for a note."""
        positions = np.flatnonzero(rows).tolist()
        return first_few(
            f"{quoted(self.cell(row, at))} in row {self.rows[row]}" for row in positions
        )

    def is_empty(self, at: int) -> bool:
        return bool((self.codes[:, at] == BLANK).all())

    def keep(self, wanted: NDArray[np.bool_]) -> "Sheet":
        return self if wanted.all() else self.take(np.flatnonzero(wanted))

    def take(self, positions: NDArray[np.intp]) -> "Sheet":
        origins = self.origins and self.origins.take(positions)
        return replace(
            self, codes=self.codes[positions], rows=self.rows[positions], origins=origins
        )

    def without_empty_rows(self) -> "Sheet":
        return self.keep(np.asarray(self.codes.any(axis=1)))

    def leave_out(self, unwanted: NDArray[np.bool_], reason: str) -> "Sheet":
        """The other rows. The account counts these under `reason`."""
        if not unwanted.any():
            return self
        kept = self.keep(~unwanted)
        self.account.left_out[reason] += self.count_rows() - kept.count_rows()
        return kept

    def skip(self, unwanted: NDArray[np.bool_], what: str, at: int | None = None) -> "Sheet":
        """As `leave_out`, with a note that names the rows: those of the sheet with column `at`."""
        if unwanted.any():
            rows = self.rows
            where = f" of the sheet {self.name}" if self.origins else ""
            if self.origins and at is not None:
                label, _, rows = next(self.origins.sources(at))
                where = f" under {quoted(label)}"
            self.note(f"Skipped as {what}: row {first_few(np.unique(rows[unwanted]))}{where}.")
        return self.leave_out(unwanted, what)

    def count_rows(self) -> int:
        """The rows of the file that the table is made of."""
        return self.origins.count_rows() if self.origins else len(np.unique(self.rows))

    def unread(self) -> list[int]:
        """The positions of the columns that have a header and cells, and are not in use."""
        used = {*self.found.values(), *self.unit_columns.values()}
        named = (at for at, header in enumerate(self.headers) if header.cell != "")
        return [at for at in named if at not in used and not self.is_empty(at)]

    def report(
        self, at: int, faulty: NDArray[np.bool_], message: str | Callable[[int], str]
    ) -> None:
        if self.origins is None:
            self.problems.add_where(faulty, self.rows, self.headers[at].text, message)
        elif np.any(faulty):
            for label, is_from_it, rows in self.origins.sources(at):
                self.problems.add_where(faulty & is_from_it, rows, label, message)

    def refusal(self, message: str, at: int | None = None, row: int | None = None) -> FileError:
        """The error for a fault of the whole table, placed at its header unless a row is given."""
        column = None if at is None else self.headers[at].text
        return refusal(self.file, message, row or self.header_row, column)

    def note(self, message: str) -> None:
        if self.options.on_note and message not in self.noted:
            self.noted.add(message)
            self.options.on_note(f"{self.file}: {message}")
