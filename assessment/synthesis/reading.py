"""Reading `data.ss`, whose sections come in a fixed order."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.readers import Source
from assessment.readers.raw import read_bytes, source_name
from assessment.synthesis import _codes as ss
from assessment.synthesis._stream import MOST_ITEMS, Stream
from assessment.synthesis._unused_sections import after_the_lengths, discards_and_body_sizes
from assessment.synthesis.data import SynthesisData

# With fewer months in all, Stock Synthesis takes each of its "years" as a part of a real one.
_MONTHS_IN_A_REAL_YEAR = 11.9
_LAST_LINE = re.compile(rb"^[ \t]*999[ \t]*(#.*)?\r?$", re.MULTILINE)


def is_synthesis_file(source: Source) -> bool:
    suffix = Path(source_name(source)).suffix.lower()
    if suffix != ".dat":
        return suffix in (".ss", ".ss_new")
    content = read_bytes(source)
    return content.lstrip().startswith((b"#V3.", b"#C")) or bool(_LAST_LINE.search(content))


def read_synthesis(source: Source) -> SynthesisData:
    """The seasons, fleets, catches, indices and length compositions. `remarks` name the rest."""
    stream = Stream(source)
    model = _dimensions(stream)
    remarks = list(_added_together(model))
    sexes = abs(model["sexes"])
    count = stream.whole("the number of fleets", 1)
    fleets = pd.DataFrame(
        [[*stream.numbers(5, "a fleet's setting"), stream.word("its name")] for _ in range(count)],
        columns=ss.FLEET_COLUMNS,
    )
    stream.numbers(6 * (fleets["type"] == ss.BYCATCH_FLEET).sum(), "a setting for bycatch")
    catches = stream.rows(5, "catches", count)
    kinds = _index_kinds(stream, count)
    indices = stream.rows(5, "indices", count)
    remarks += discards_and_body_sizes(stream, list(fleets["name"]))
    population_bins = _population_bins(stream)
    bins, compositions = _compositions(stream, count, sexes)
    remarks += after_the_lengths(stream, count, sexes, model["oldest_age"])
    described = len(ss.SAMPLE_COLUMNS)
    return SynthesisData(
        **model,
        fleets=fleets,
        catches=pd.DataFrame(catches, columns=ss.CATCH_COLUMNS),
        index_kinds=kinds,
        indices=pd.DataFrame(indices, columns=ss.INDEX_COLUMNS),
        population_bins=population_bins if len(population_bins) else bins,
        bins=bins,
        samples=pd.DataFrame(compositions[:, :described], columns=ss.SAMPLE_COLUMNS),
        counts=compositions[:, described:],
        remarks=tuple(remarks),
    )


def _dimensions(stream: Stream) -> dict[str, Any]:
    first_year = stream.whole("the first year", 0, 3000)
    last_year = stream.whole("the last year", first_year, 3000)
    seasons = stream.numbers(stream.whole("the number of seasons", 1, 52), "a season's months")
    if sum(seasons) < _MONTHS_IN_A_REAL_YEAR:
        raise stream.refusal(
            f"Each year of this model has {sum(seasons):g} months, so its years are not calendar "
            "years, and every rate would be wrong. Give the data by real years, or as CSV files "
            "by month."
        )
    return {
        "first_year": first_year,
        "last_year": last_year,
        "season_months": tuple(seasons),
        "subseasons": stream.whole("the number of subseasons"),
        "spawning_month": stream.number("the month of spawning"),
        "sexes": stream.whole("the number of sexes", -1, 2),
        "oldest_age": stream.whole("the oldest age", 1),
        "areas": stream.whole("the number of areas", 1),
    }


def _added_together(model: dict[str, Any]) -> Iterator[str]:
    if (seasons := len(model["season_months"])) > 1:
        yield f"The {seasons} seasons of each year are added together for the assessment."
    if model["areas"] > 1:
        yield f"The {model['areas']} areas are assessed as one stock."
    if model["sexes"] == 2:
        yield "The two sexes are added together for the assessment, and share one growth curve."


def _index_kinds(stream: Stream, fleets: int) -> pd.DataFrame:
    width = stream.width(len(ss.INDEX_KIND_COLUMNS))
    rows = [stream.numbers(width, "an index's setting") for _ in range(fleets)]
    kinds = pd.DataFrame(rows, columns=ss.INDEX_KIND_COLUMNS[:width])
    return kinds.reindex(columns=ss.INDEX_KIND_COLUMNS, fill_value=0.0)


def _population_bins(stream: Stream) -> Floats:
    """Empty if they are those of the data."""
    method = stream.whole("the method for the population's length classes", 1, 3)
    if method == 2:
        width, shortest, longest = stream.numbers(3, "a limit of the population's classes")
        if not 0 < width <= longest - shortest <= width * MOST_ITEMS:
            raise stream.wrong_layout(
                "The population's classes need a width, and two rising limits."
            )
        return np.arange(shortest, longest + width / 2, width).round(9)
    count = stream.whole("the number of the population's classes") if method == 3 else 0
    return np.array(stream.numbers(count, "a class of the population"))


def _compositions(stream: Stream, fleets: int, sexes: int) -> tuple[Floats, Floats]:
    """The classes' lower limits, and the rows."""
    layout = stream.whole("the switch for length data", 0, 2)
    if not layout:
        return np.empty(0), np.empty((0, len(ss.SAMPLE_COLUMNS)))
    if layout == 1:
        stream.numbers(stream.width(7) * fleets, "a setting for lengths")
    else:
        stream.rows(9, "settings for lengths")
    bins = np.array(stream.numbers(stream.whole("the number of length classes", 2), "a class"))
    if (np.diff(bins) <= 0).any():
        raise stream.wrong_layout("The length classes must rise.")
    return bins, stream.rows(len(ss.SAMPLE_COLUMNS) + sexes * len(bins), "lengths", fleets)
