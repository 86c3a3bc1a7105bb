"""The stored form of an estimate's cells.

Variances add over zones and months but not over gears or species, so each estimate is kept at every
level of both. A national year has millions of cells; packed, a page reads them in milliseconds.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from server.common.errors import Busy
from server.frame.models import Gear, Species
from server.landings.models import Breakdown, Estimate, Label

LABELS = ("gear", "sector", "species", "group")
SUMS = ("total", "variance", "spread", "imputed", "covariance")
# Releases are kept in this layout for good. Labels are ids of `Label`, or 0 where summed over.
CELL = np.dtype([*((name, "<i4") for name in LABELS), *((name, "<f8") for name in SUMS)])

GEAR_LEVELS = ((), ("sector",), ("sector", "gear"))
SPECIES_LEVELS = ((), ("group",), ("group", "species"))
CATCH_LEVELS = tuple(gear + species for gear, species in product(GEAR_LEVELS, SPECIES_LEVELS))
# The trips whose catch is known: what catch per trip is divided by.
WEIGHED_TRIPS = "weighed_trips"
# The value of what has a price, and the kilograms that have none.
VALUE_MEASURES = ("value", "unpriced")
# In place of an id, for a zone-month without records.
NO_ESTIMATE = 0
CODED: dict[str, Any] = {"gear": Gear, "species": Species}
# By grouping and text.
LabelIds = dict[tuple[str, str], int]


def level_for(names: Collection[str]) -> tuple[str, ...]:
    """The coarsest level that has every label among `names`."""
    wanted = set(names) & set(LABELS)
    return min((level for level in CATCH_LEVELS if wanted <= set(level)), key=len)


def breakdown_name(measure: str, level: Sequence[str]) -> str:
    return " ".join([measure, *level])


def label_ids(texts: Mapping[str, Collection[str]]) -> LabelIds:
    """The id of each grouping's texts. Those that are new are made."""
    wanted = {(name, text): 0 for name, own in texts.items() for text in own}
    for name, model in CODED.items():
        codes = model.objects.filter(code__in=texts[name]).values_list("code", "pk")
        wanted |= {(name, code): pk for code, pk in codes}
    known = _known_labels(wanted)
    if new := sorted(wanted.keys() - known.keys()):
        labels = [
            Label(text=text, **{f"{name}_id": wanted[name, text]} if name in CODED else {})
            for name, text in new
        ]
        Label.objects.bulk_create(labels, ignore_conflicts=True)
        known = _known_labels(wanted)
    return known


def _known_labels(identities: Mapping[tuple[str, str], int]) -> LabelIds:
    found = {}
    rows = Label.objects.filter(text__in={text for _, text in identities})
    # The oldest label that fits wins, so that equal figures keep equal digests.
    for row in rows.order_by("-pk").values():
        for name in LABELS:
            if identities.get((name, row["text"])) == row.get(f"{name}_id", 0):
                found[name, row["text"]] = row["id"]
    return found


def pack(cells: pd.DataFrame, ids: LabelIds, count: int) -> list[bytes]:
    """The cells of each of `count` zone-months. They come in that order."""
    packed = np.zeros(len(cells), CELL)
    for name in SUMS:
        packed[name] = cells[name].to_numpy()
    for name in set(LABELS) & set(cells):
        column = cells[name].array
        packed[name] = np.array([ids[name, text] for text in column.categories.tolist()])[
            column.codes
        ]
    ends = np.searchsorted(cells["zone_month"].to_numpy(), np.arange(1, count))
    return [part.tobytes() for part in np.split(packed, ends)]


def read(
    estimate_ids: Sequence[int],
    measure: str,
    level: Sequence[str],
    only: Mapping[str, Collection[int]] | None = None,
) -> pd.DataFrame:
    """The stored cells of these estimates, or those with `only` some labels, as `unpack` gives."""
    wanted = set(estimate_ids) - {NO_ESTIMATE}
    stored = Breakdown.objects.filter(estimate__in=wanted, name=breakdown_name(measure, level))
    rows: Iterable[Any] = (
        stored.order_by("pk").values_list("estimate", "cells").iterator(chunk_size=50)
    )
    for name, ids in (only or {}).items():
        rows = _labelled(rows, name, ids)
    packed = dict(rows)
    # A breakdown without cells is not stored. But one whose estimate is gone is unknown, not empty.
    lacking = wanted - packed.keys()
    if lacking and Estimate.objects.filter(pk__in=lacking).count() < len(lacking):
        raise Busy("An estimate was replaced while it was being read. Try again.")
    return unpack([packed.get(pk, b"") for pk in estimate_ids], level)


def _labelled(
    rows: Iterable[tuple[int, bytes]], name: str, ids: Collection[int]
) -> Iterator[tuple[int, bytes]]:
    """As they come, so that years of every other species are never held in memory."""
    is_wanted = np.zeros(max(ids, default=0) + 2, dtype=bool)
    is_wanted[list(ids)] = True
    for estimate_id, packed in rows:
        every = np.frombuffer(packed, CELL)
        kept = np.flatnonzero(is_wanted.take(every[name], mode="clip"))
        yield estimate_id, every.take(kept).tobytes()


def unpack(parts: Sequence[bytes], level: Sequence[str]) -> pd.DataFrame:
    """The table of cells, given the stored ones of each zone-month in turn.

    `zone_month` is a position among `parts`, and labels are ids of `Label`.
    """
    packed: NDArray[np.void] = np.frombuffer(b"".join(parts), CELL)
    sizes = [len(part) // CELL.itemsize for part in parts]
    table = {"zone_month": np.repeat(np.arange(len(parts)), sizes)}
    return pd.DataFrame(table | {name: packed[name] for name in (*level, *SUMS)}, copy=False)


def as_texts(ids: pd.Series, texts: pd.Series) -> pd.Categorical:
    """A column of labels' ids, given the `texts` by id."""
    codes, labels = pd.factorize(texts)
    position = np.zeros(max(texts.index, default=0) + 1, dtype=np.int32)
    position[texts.index] = codes
    return pd.Categorical.from_codes(position[ids.to_numpy()], labels)
