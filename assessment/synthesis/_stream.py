"""A `data.ss` file as a stream of words, with comments after `#`."""

from __future__ import annotations

import math
from collections import deque
from contextlib import suppress
from itertools import islice, takewhile

import numpy as np

from assessment._core.arrays import Floats
from assessment.readers import FileError, Source
from assessment.readers.raw import read_bytes, refusal, source_name
from assessment.synthesis._codes import END_OF_LIST, EQUILIBRIUM_YEAR

MOST_ITEMS = 2000


class Stream:
    """Each method is told `what` it reads, for its error."""

    def __init__(self, source: Source) -> None:
        self._name, content = source_name(source), read_bytes(source)
        is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        lines = content.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()
        self._words = deque(
            (number, word)
            for number, line in enumerate(lines, start=1)
            for word in line.partition("#")[0].split()
        )
        self.line = 1

    def refusal(self, cause: str) -> FileError:
        return refusal(self._name, cause, self.line)

    def wrong_layout(self, cause: str) -> FileError:
        return self.refusal(f"{cause} Only the layout of version 3.30 is read.")

    def word(self, what: str) -> str:
        if not self._words:
            raise self.wrong_layout(f"The file ends before {what}.")
        self.line, word = self._words.popleft()
        return word

    def number(self, what: str) -> float:
        word = self.word(what)
        with suppress(ValueError):
            if math.isfinite(value := float(word)):
                return value
        raise self.wrong_layout(f"{word[:40]!r} stands where {what} should.")

    def whole(self, what: str, low: int = 0, high: int = MOST_ITEMS) -> int:
        value = self.number(what)
        if value % 1 or not low <= value <= high:
            raise self.wrong_layout(
                f"{what.capitalize()} is {value:g}, but must be from {low} to {high}."
            )
        return int(value)

    def numbers(self, count: int, what: str) -> list[float]:
        return [self.number(what) for _ in range(count)]

    def width(self, usual: int) -> int:
        """Of a table that lacked its last column in the first releases of 3.30."""
        ahead = [line for line, _ in islice(self._words, usual)]
        on_this_line = len(list(takewhile(lambda line: line == ahead[0], ahead)))
        return on_this_line if on_this_line == usual - 1 else usual

    def rows(self, width: int, what: str, fleets: int = 0) -> Floats:
        """Up to the row that starts with -9999. With `fleets`, the third number must be one."""
        rows = []
        while (row := self.numbers(width, what))[0] != END_OF_LIST:
            if fleets and not _is_in_step(row, fleets):
                raise self.wrong_layout(
                    f"This row of {what} needs {width} numbers, with a fleet from 1 to {fleets} in "
                    "third place. Check it and the row before."
                )
            rows.append(row)
        return np.reshape(rows, (-1, width))


def _is_in_step(row: list[float], fleets: int) -> bool:
    """Whether the row starts where one should, as far as its numbers can show."""
    year, _, fleet = row[:3]
    # A row that is switched off may be of a fleet that the model no longer has.
    has_fleet = abs(fleet) in range(1, fleets + 1) or year < EQUILIBRIUM_YEAR
    # A short last row takes in the start of the line that ends its list.
    runs_over = END_OF_LIST in row and not any(row[row.index(END_OF_LIST) + 1 :])
    return has_fleet and not year % 1 and not runs_over
