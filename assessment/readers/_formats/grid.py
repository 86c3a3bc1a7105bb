"""A sheet's cells, each distinct value stored once, so that each is parsed once."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain, count, islice

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import plain, unaccented
from assessment.readers._formats import limits as _limits
from assessment.readers._problems import refusal

# Only a workbook has cells that are already numbers or dates.
Cell = str | float | date
BLANK = 0
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


@dataclass(frozen=True)
class Grid:
    """`codes[row, column]` indexes `values`. `widths` counts the cells written in each row."""

    values: list[Cell]
    codes: NDArray[np.int32]
    widths: NDArray[np.intp]


def build_grid(file: str, rows: Iterable[Sequence[Cell]], on_chunk: Callable[[], object]) -> Grid:
    seen: defaultdict[Cell, int] = defaultdict(count().__next__)
    seen[""]
    flat = [np.zeros(0, np.int32)]
    widths = [np.zeros(0, np.intp)]
    height = width = 0
    remaining = iter(rows)
    while chunk := list(islice(remaining, 500)):
        widths.append(np.fromiter(map(len, chunk), np.intp, len(chunk)))
        height = height + len(chunk)
        width = max(width, int(widths[-1].max()))
        check_size(file, height, width)
        flat.append(np.fromiter(map(seen.__getitem__, chain.from_iterable(chunk)), np.int32))
        on_chunk()

    trimmed: defaultdict[Cell, int] = defaultdict(count().__next__)
    recode = np.array([trimmed[trim(cell)] for cell in seen], np.int32)
    written = np.concatenate(widths)
    codes = np.zeros((height, width), np.int32)
    codes[np.arange(width) < written[:, None]] = recode[np.concatenate(flat)]
    return Grid(list(trimmed), codes, written)


def check_size(file: str, rows: int, columns: int) -> None:
    for size, limit, what in (
        (rows, _limits.MAX_ROWS, "rows"),
        (columns, _limits.MAX_COLUMNS, "columns"),
        (rows * columns, _limits.MAX_CELLS, "cells"),
    ):
        if size > limit:
            raise refusal(file, f"The table is over the limit of {limit:,} {what}. Split it.")


def trim(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    if not cell.isascii() or "\x1a" in cell:
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    return " ".join(cell.split())


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def words_of(cell: Cell) -> str:
    """The cell's words in lower case, without accents or signs."""
    return " ".join(re.findall(r"[^\W_]+", unaccented(plain(as_text(cell)))))
