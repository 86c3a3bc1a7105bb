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
    """`places` has the shape of the table. `labels` give each source's header and sheet."""

    places: NDArray[np.int64]
    labels: Mapping[int, tuple[str, str]]

    @classmethod
    def of_sheet(
        cls, number: int, name: str, headers: Sequence[str], rows: NDArray[np.intp]
    ) -> "Origins":
        columns = number * _PER_SHEET + np.arange(len(headers)) * _PER_COLUMN
        labels = {
            int(column): (header, name) for column, header in zip(columns, headers, strict=True)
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

    def sources(self, at: int) -> Iterator[tuple[str, NDArray[np.bool_], NDArray[np.int64]]]:
        """For each source of a column: its label, which cells are from it, and their rows.

        A parent without rows in a repeat stands for the cell that it lacks there.
        """
        innermost = self.places[
            np.arange(len(self.places)), (self.places != NOWHERE).argmax(axis=1)
        ]
        is_lacking = self.places[:, at] == NOWHERE
        places = np.where(is_lacking, innermost, self.places[:, at])
        rows = places % _PER_COLUMN
        columns = places - rows
        for column in np.unique(columns).tolist():
            header, name = self.labels[column]
            is_from_it = columns == column
            yield f"{header} (sheet {name})", is_from_it & ~is_lacking, rows
            yield f"(sheet {name})", is_from_it & is_lacking, rows

    def headers(self, at: int) -> list[str]:
        """Those that a column has on the sheets that it came from."""
        places = self.places[self.places[:, at] != NOWHERE, at]
        columns = np.unique(places - places % _PER_COLUMN).tolist()
        return list(dict.fromkeys(self.labels[column][0] for column in columns))
