"""The stored form of an estimate's cells.

Variances add over zones and months but not over gears or species, so each estimate is kept at every
level of both. A national year has millions of cells; packed, a page reads them in milliseconds.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from server.common.errors import Busy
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


def level_for(names: Collection[str]) -> tuple[str, ...]:
    """The coarsest level that has every label among `names`."""
    wanted = set(names) & set(LABELS)
    return min((level for level in CATCH_LEVELS if wanted <= set(level)), key=len)


def breakdown_name(measure: str, level: Sequence[str]) -> str:
    return " ".join([measure, *level])


def label_ids(texts: Collection[str]) -> dict[str, int]:
    """The id of each text, which is made if it is new."""
    wanted = Label.objects.filter(text__in=texts).values_list("text", "pk")
    known = dict(wanted)
    if new := sorted(set(texts) - set(known)):
        Label.objects.bulk_create([Label(text=text) for text in new], ignore_conflicts=True)
        known = dict(wanted.all())
    return known


def pack(cells: pd.DataFrame, ids: dict[str, int], count: int) -> list[bytes]:
    """The cells of each of `count` zone-months. They come in that order."""
    packed = np.zeros(len(cells), CELL)
    for name in SUMS:
        packed[name] = cells[name].to_numpy()
    for name in set(LABELS) & set(cells):
        column = cells[name].array
        packed[name] = np.array([ids[text] for text in column.categories.tolist()])[column.codes]
    ends = np.searchsorted(cells["zone_month"].to_numpy(), np.arange(1, count))
    return [part.tobytes() for part in np.split(packed, ends)]


def read(
    estimate_ids: Sequence[int], measure: str, level: Sequence[str], species: str | None = None
) -> pd.DataFrame:
    """The stored cells of these estimates, or one `species`' alone. `zone_month` is a position."""
    wanted = set(estimate_ids) - {NO_ESTIMATE}
    stored = Breakdown.objects.filter(estimate__in=wanted, name=breakdown_name(measure, level))
    rows: Iterable[Any] = (
        stored.order_by("pk").values_list("estimate", "cells").iterator(chunk_size=50)
    )
    packed = dict(rows) if species is None else dict(_of_species(rows, species))
    # A breakdown without cells is not stored. But one whose estimate is gone is unknown, not empty.
    lacking = wanted - packed.keys()
    if lacking and Estimate.objects.filter(pk__in=lacking).count() < len(lacking):
        raise Busy("An estimate was replaced while it was being read. Try again.")
    return unpack([packed.get(pk, b"") for pk in estimate_ids], level)


def _of_species(rows: Iterable[tuple[int, bytes]], code: str) -> Iterator[tuple[int, bytes]]:
    """As they come, so that years of every other species are never held in memory."""
    label = Label.objects.filter(text=code).values_list("pk", flat=True).first()
    for estimate_id, packed in rows:
        every = np.frombuffer(packed, CELL)
        yield estimate_id, every.take(np.flatnonzero(every["species"] == label)).tobytes()


def unpack(parts: Sequence[bytes], level: Sequence[str]) -> pd.DataFrame:
    """The table of cells, given the stored ones of each zone-month in turn."""
    packed: NDArray[np.void] = np.frombuffer(b"".join(parts), CELL)
    sizes = [len(part) // CELL.itemsize for part in parts]
    table = {"zone_month": np.repeat(np.arange(len(parts)), sizes)}
    if level:
        texts = dict(Label.objects.values_list("pk", "text"))
        position = np.zeros(max(texts, default=0) + 1, dtype=np.int32)
        position[list(texts)] = np.arange(len(texts))
        labels = pd.CategoricalDtype(list(texts.values()))
        for name in level:
            table[name] = pd.Categorical.from_codes(position[packed[name]], dtype=labels)
    return pd.DataFrame(table | {name: packed[name] for name in SUMS}, copy=False)
