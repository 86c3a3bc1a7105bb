"""Writing `data.ss`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.errors import UnsuitableDataError
from assessment.synthesis._codes import BYCATCH_FLEET, END_OF_LIST
from assessment.synthesis.data import SynthesisData

# No compression of tails (a negative value), a trace added to every class, multinomial errors.
_LENGTH_SETTINGS = (-1, 1e-7, 0, 0, 0, 0, 1)
_ABSENT = (
    *("age classes", "mean size at age", "environmental variables", "size frequencies"),
    *("tags", "morph compositions", "priors for selection"),
)


def synthesis_text(data: SynthesisData) -> str:
    """The file's text. Its settings for lengths are plain ones, to be reviewed with the model."""
    if (data.fleets["type"] == BYCATCH_FLEET).any():
        raise UnsuitableDataError(
            "The settings of a bycatch fleet are not kept, so can't be written."
        )
    lines = [
        "#V3.30",
        "#C Written by Catchbook. Stock Synthesis has not been run on this file.",
        *(f"#C {' '.join(remark.split())}" for remark in data.remarks),
        _line([data.first_year], "first year"),
        _line([data.last_year], "last year"),
        _line([len(data.season_months)], "seasons"),
        _line(data.season_months, "months in each"),
        _line([data.subseasons], "subseasons"),
        _line([data.spawning_month], "month of spawning"),
        _line([data.sexes], "sexes"),
        _line([data.oldest_age], "oldest age"),
        _line([data.areas], "areas"),
        _line([len(data.fleets)], "fleets, with surveys"),
        *_table(data.fleets, "Fleets"),
        *_listed(data.catches, "Catches"),
        *_table(data.index_kinds, "Each fleet's index"),
        *_listed(data.indices, "Indices"),
        _line([0], "fleets with discards"),
        _line([0], "mean body size"),
        _line([3], "the population's length classes are listed"),
        _line([len(data.population_bins)], "their number"),
        _line(data.population_bins, "their lower limits"),
        *_lengths(data),
        *(_line([0], f"no {what}") for what in _ABSENT),
        "999",
    ]
    return "\n".join(lines) + "\n"


def _lengths(data: SynthesisData) -> list[str]:
    if not len(data.bins):
        return [_line([0], "no length data")]
    return [
        _line([1], "length data follows"),
        *(_line(_LENGTH_SETTINGS, f"settings for {name}") for name in data.fleets["name"]),
        _line([len(data.bins)], "length classes"),
        _line(data.bins, "their lower limits"),
        *_listed(data.samples, "Lengths, with counts by class", data.counts),
    ]


def _line(values: Iterable[Any], meaning: str = "") -> str:
    words = [
        value if isinstance(value, str) else np.format_float_positional(float(value), trim="-")
        for value in values
    ]
    return " ".join(words) + f" # {meaning}" * bool(meaning)


def _table(table: pd.DataFrame, title: str, counts: Floats | None = None) -> Iterator[str]:
    yield f"# {title}: {', '.join(table.columns)}"
    for number, row in enumerate(table.itertuples(index=False)):
        yield _line([*row, *(() if counts is None else counts[number])])


def _listed(table: pd.DataFrame, title: str, counts: Floats | None = None) -> Iterator[str]:
    yield from _table(table, title, counts)
    width = table.shape[1] + (0 if counts is None else counts.shape[1])
    yield _line([END_OF_LIST, *[0] * (width - 1)])
