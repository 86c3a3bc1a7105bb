"""The sheet, column and row that each cell of a joined table came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

# A place is one number, which holds a sheet, a column and a row. Rows start at 1.
NOWHERE = 0
_PER_COLUMN = 2**24
_PER_SHEET = 2**40


@dataclass(frozen=True)
class Origins:
    """`places` has the shape of the table. `labels` name the columns that they lie in."""

    places: NDArray[np.int64]
    labels: Mapping[int, str]

    @classmethod
    def of_sheet(
        cls, number: int, name: str, headers: Sequence[str], rows: NDArray[np.intp]
    ) -> "Origins":
        columns = number * _PER_SHEET + np.arange(len(headers)) * _PER_COLUMN
        labels = {
            int(column): f"{header} (sheet {name})"
            for column, header in zip(columns, headers, strict=True)
        }
        return cls(columns + rows[:, None], labels)

    def take(self, positions: NDArray[np.intp]) -> "Origins":
        return replace(self, places=self.places[positions])

    def sheets(self, at: int) -> set[int]:
        """The numbers of the sheets that a column's cells came from."""
        places = self.places[:, at]
        return set(np.unique(places[places != NOWHERE] // _PER_SHEET).tolist())

    def count_rows(self) -> int:
        places = self.places[self.places != NOWHERE]
        return len(np.unique(places // _PER_SHEET * _PER_SHEET + places % _PER_COLUMN))

    def sources(
        self, at: int, usual_rows: NDArray[np.intp]
    ) -> Iterator[tuple[str | None, NDArray[np.bool_], NDArray[np.int64]]]:
        """For each source of a column: its label, which cells are from it, and their rows."""
        rows = self.places[:, at] % _PER_COLUMN
        columns = self.places[:, at] - rows
        for column in np.unique(columns[rows != NOWHERE]).tolist():
            yield self.labels[column], (columns == column) & (rows != NOWHERE), rows
        yield None, rows == NOWHERE, usual_rows
