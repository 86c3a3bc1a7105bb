"""Reading `data.ss`: a stream of numbers in a fixed order, with comments after `#`."""

from __future__ import annotations

import math
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.readers import FileError, Source
from assessment.readers.raw import read_bytes, refusal, source_name
from assessment.synthesis.data import (
    BYCATCH_FLEET,
    CATCH_COLUMNS,
    END_OF_LIST,
    FLEET_COLUMNS,
    INDEX_COLUMNS,
    INDEX_KIND_COLUMNS,
    SAMPLE_COLUMNS,
    SynthesisData,
)

_MOST_ITEMS = 2000


def is_synthesis_file(source: Source) -> bool:
    name = Path(source_name(source))
    return name.suffix.lower() in (".ss", ".ss_new") or (
        name.suffix.lower() == ".dat" and read_bytes(source).lstrip().startswith((b"#V3.", b"#C"))
    )


class _Stream:
    def __init__(self, source: Source) -> None:
        self._name, content = source_name(source), read_bytes(source)
        is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        lines = content.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()
        self._words = (
            (number, word)
            for number, line in enumerate(lines, start=1)
            for word in line.partition("#")[0].split()
        )
        self._line = 1

    def refusal(self, cause: str) -> FileError:
        return refusal(self._name, f"{cause} Only the layout of version 3.30 is read.", self._line)

    def word(self, what: str) -> str:
        try:
            self._line, word = next(self._words)
        except StopIteration:
            raise self.refusal(f"The file ends before {what}.") from None
        return word

    def number(self, what: str) -> float:
        word = self.word(what)
        with suppress(ValueError):
            if math.isfinite(value := float(word)):
                return value
        raise self.refusal(f"{word[:40]!r} stands where {what} should.")

    def whole(self, what: str, low: int = 0, high: int = _MOST_ITEMS) -> int:
        value = self.number(what)
        if value % 1 or not low <= value <= high:
            raise self.refusal(
                f"{what.capitalize()} is {value:g}, but must be from {low} to {high}."
            )
        return int(value)

    def numbers(self, count: int, what: str) -> list[float]:
        return [self.number(what) for _ in range(count)]

    def rows(
        self, width: int, what: str, fleets: int = 0, *, amounts_from: int | None = None
    ) -> Floats:
        """Up to the row that starts with -9999. With `fleets`, the third number must be one."""
        rows = []
        while (row := self.numbers(width, what))[0] != END_OF_LIST:
            is_in_step = not fleets or (abs(row[2]) in range(1, fleets + 1) and not row[0] % 1)
            if not is_in_step or (amounts_from and min(row[amounts_from:]) < 0):
                raise self.refusal(
                    f"This row of {what} needs {width} numbers, with a fleet from 1 to {fleets} in "
                    "third place and no amount below zero. Check it and the row before."
                )
            rows.append(row)
        return np.reshape(rows, (-1, width))


def read_synthesis(source: Source) -> SynthesisData:
    """The seasons, fleets, catches, indices and length compositions. The rest is not kept."""
    stream = _Stream(source)
    remarks = []
    first_year = stream.whole("the first year", 0, 3000)
    last_year = stream.whole("the last year", first_year, 3000)
    seasons = stream.numbers(stream.whole("the number of seasons", 1, 52), "a season's months")
    model: dict[str, Any] = {
        "subseasons": stream.whole("the number of subseasons", 2),
        "spawning_month": stream.number("the month of spawning"),
        "sexes": stream.whole("the number of sexes", -1, 2),
        "oldest_age": stream.whole("the oldest age", 1),
        "areas": stream.whole("the number of areas", 1),
    }
    count = stream.whole("the number of fleets", 1)
    fleets = [
        [*stream.numbers(5, "a fleet's setting"), stream.word("its name")] for _ in range(count)
    ]
    if bycatch := sum(fleet[0] == BYCATCH_FLEET for fleet in fleets):
        stream.numbers(6 * bycatch, "a setting for bycatch")
        remarks.append("The settings of bycatch fleets are not kept.")
    catches = stream.rows(5, "catches", count, amounts_from=3)
    kinds = [stream.numbers(4, "an index's setting") for _ in range(count)]
    indices = stream.rows(5, "indices", count)
    if with_discards := stream.whole("the number of fleets with discards"):
        stream.numbers(3 * with_discards, "a setting for discards")
        stream.rows(5, "discards", count)
        remarks.append("Discards are not kept, so the catch is only what was landed.")
    if stream.whole("the switch for mean body size", 0, 1):
        stream.number("the degrees of freedom of mean body size")
        stream.rows(7, "mean body sizes", count)
        remarks.append("Mean body sizes are not kept.")
    population_bins = _population_bins(stream)
    bins, compositions = _compositions(stream, count, abs(model["sexes"]))
    if stream.whole("the number of age classes"):
        remarks.append("Ages, and all that follows them in the file, are not kept.")
    return SynthesisData(
        first_year=first_year,
        last_year=last_year,
        season_months=tuple(seasons),
        **model,
        fleets=pd.DataFrame(fleets, columns=FLEET_COLUMNS),
        catches=pd.DataFrame(catches, columns=CATCH_COLUMNS),
        index_kinds=pd.DataFrame(kinds, columns=INDEX_KIND_COLUMNS),
        indices=pd.DataFrame(indices, columns=INDEX_COLUMNS),
        population_bins=population_bins if len(population_bins) else bins,
        bins=bins,
        samples=pd.DataFrame(compositions[:, : len(SAMPLE_COLUMNS)], columns=SAMPLE_COLUMNS),
        counts=compositions[:, len(SAMPLE_COLUMNS) :],
        remarks=tuple(remarks),
    )


def _population_bins(stream: _Stream) -> Floats:
    """Empty if they are those of the data."""
    method = stream.whole("the method for the population's length classes", 1, 3)
    if method == 2:
        width, shortest, longest = stream.numbers(3, "a limit of the population's classes")
        if not 0 < width <= longest - shortest <= width * _MOST_ITEMS:
            raise stream.refusal("The population's classes need a width, and two rising limits.")
        return np.arange(shortest, longest + width / 2, width).round(9)
    count = stream.whole("the number of the population's classes") if method == 3 else 0
    return np.array(stream.numbers(count, "a class of the population"))


def _compositions(stream: _Stream, fleets: int, sexes: int) -> tuple[Floats, Floats]:
    layout = stream.whole("the switch for length data", 0, 2)
    if not layout:
        raise stream.refusal("The file has no length data.")
    if layout == 1:
        stream.numbers(7 * fleets, "a setting for lengths")
    else:
        stream.rows(9, "settings for lengths")
    bins = np.array(stream.numbers(stream.whole("the number of length classes", 2), "a class"))
    if (np.diff(bins) <= 0).any():
        raise stream.refusal("The length classes must rise.")
    width = len(SAMPLE_COLUMNS) + sexes * len(bins)
    return bins, stream.rows(width, "lengths", fleets, amounts_from=len(SAMPLE_COLUMNS))
