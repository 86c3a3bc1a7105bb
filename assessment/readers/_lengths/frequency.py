"""A file of one stock's lengths as a `LengthFrequency`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment._core.lengths.measures import measure_named
from assessment._core.lengths.pooling import mixed_groups
from assessment.lengths import LengthFrequency
from assessment.readers._formats import limits as _limits
from assessment.readers._formats.grid import as_text
from assessment.readers._formats.source import Source
from assessment.readers._lengths.classes import class_edges, classify
from assessment.readers._lengths.groups import Names, group_columns, wholes_beside_their_parts
from assessment.readers._lengths.layouts import (
    BOAT,
    GEAR,
    LAYOUT_COLUMNS,
    MEASURE,
    PERIOD,
    Tally,
    describe_layout,
    fish_in_words,
    read_tally,
)
from assessment.readers._lengths.mending import without_stray_negative_lengths
from assessment.readers._lengths.outliers import without_outliers
from assessment.readers._lengths.pooled_years import LAST_YEAR, year_spans
from assessment.readers._lengths.sample_sizes import MEASURED, measured_by_row
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._tables.accounting import give_account
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import cells as _cells

_SPECIES = Column("species", "text", required=False)
_CENTRE = Column("centre", "text", required=False)
COLUMNS = (*LAYOUT_COLUMNS, _SPECIES, _CENTRE, MEASURED, LAST_YEAR)


def read_lengths(
    source: Source, options: ReadOptions | None = None, *, by_group: bool = False
) -> LengthFrequency:
    """Length samples from a CSV or Excel file: long, wide, one fish a row, or a single sample.

    Lengths come back in cm with the empty classes filled in. There is a column for each date, or
    each date and boat, in date order. A wide table headed by anything but dates gives `labels`.
    Beside raised counts, a column `measured` may give the fish really measured, in each row or
    in its whole sample. A column `last_year` ends a sample that is pooled over years.

    Sexes, gears, surveys, stocks and areas are added together, with a note, and named in `pooled`.
    With `by_group` each keeps its own columns, which `groups` names.
    """
    sheet = open_sheet(source, COLUMNS, options, wide=True)
    lengths = lengths_in(sheet, by_group=by_group)
    account_for_lengths(sheet, [lengths])
    return lengths


def account_for_lengths(sheet: Sheet, read: Sequence[LengthFrequency]) -> None:
    dated = [each for each in read if not each.year_assumed]
    dates: list[NDArray[Any]] = [each.dates for each in dated if each.dates is not None]
    dates = dates or [each.years for each in dated if each.years is not None]
    fish = sum(each.counts.sum() for each in read)
    limits = [limit for each in read for limit in each.edges[[0, -1]]] or [0]
    groups = {name for each in read for name in (*each.groups, *each.pooled)}
    give_account(
        sheet,
        dates=np.concatenate(dates) if dates else None,
        total=fish_in_words(fish, min(limits), max(limits)),
        fields={"groups": ", ".join(sorted(groups))},
    )


def lengths_in(sheet: Sheet, *, by_group: bool) -> LengthFrequency:
    _refuse_mixtures(sheet)
    sheet = without_stray_negative_lengths(sheet)
    tally = read_tally(sheet)
    if (kept := without_outliers(sheet, tally, np.zeros(len(sheet.rows), np.intp))) is not sheet:
        sheet, tally = kept, read_tally(kept)
    repeats = wholes_beside_their_parts(sheet, tally, group_columns(sheet, tally))
    if repeats.any():
        sheet = sheet.leave_out(repeats, "a total")
        tally = read_tally(sheet)
    groups = group_columns(sheet, tally)
    describe_layout(sheet, tally)
    at = sheet.found["length"]
    known = ~np.isnan(tally.spans.start)
    spans = tally.spans.take(known)
    classes = classify(sheet.keep(known), at, spans, counted=tally.counted, uneven=True)
    edges = class_edges(sheet, at, classes)

    keys = _sample_keys(sheet, tally, by_boat=by_group) | (groups if by_group else {})
    sample, described = _samples(keys, tally.counts.shape)
    width = int(sample.max()) + 1
    if width * len(edges) > _limits.MAX_CELLS:
        limit = f"{_limits.MAX_CELLS:,} cells"
        raise sheet.refusal(f"The classes of all the samples are over the limit of {limit}.")

    row = np.searchsorted(edges, classes.lower)[:, None]
    cell = (row * width + sample[known]).ravel()
    counts = np.bincount(cell, tally.counts[known].ravel(), (len(edges) - 1) * width).astype(float)
    pooled = {} if by_group else _pooled(sheet, groups)
    if tally.counted and not pooled and len(np.unique(cell)) < len(cell):
        sheet.note("Counts for the same class of the same sample are added together.")
    measured = None
    if "measured" in sheet.found and tally.counts.shape[1] == 1 and tally.counted:
        finest, _ = _samples(_sample_keys(sheet, tally, by_boat=True) | groups, tally.counts.shape)
        fish = measured_by_row(sheet, tally.counts[:, 0], finest[:, 0])
        measured = np.bincount(sample[:, 0], fish).astype(float)
    sheet.problems.check()
    return LengthFrequency(
        edges,
        counts.reshape(-1, width),
        dates=described.get("_date"),
        labels=tuple(described["_label"].tolist()) if "_label" in described else None,
        measured=measured,
        plus_group=bool(classes.plus.any()),
        years=described.get("_year"),
        last_years=described.get("_last_year"),
        groups={name: tuple(described[name].tolist()) for name in groups if by_group},
        pooled=pooled,
        measure=_measure(sheet),
        year_assumed=tally.year_assumed,
    )


def _pooled(sheet: Sheet, groups: dict[str, Names]) -> dict[str, tuple[str, ...]]:
    pooled = mixed_groups({name: each.ravel() for name, each in groups.items() if len(each) > 1})
    for name, values in pooled.items():
        listed = ", ".join(map(quoted, values[:8])) + (" and more" if len(values) > 8 else "")
        sheet.note(f"The {name} column holds {listed}. They are pooled; --only picks one.")
    return pooled


def _measure(sheet: Sheet) -> str | None:
    """The measure that a column, or else the header of the lengths, names."""
    cells = sheet.distinct(sheet.found["measure"])[0] if "measure" in sheet.found else []
    in_column = (measure_named(as_text(cell)) for cell in cells)
    return next(filter(None, in_column), None) or measure_named(
        " ".join(sheet.headers[sheet.found["length"]].all_words)
    )


def _refuse_mixtures(sheet: Sheet) -> None:
    for column, plural in ((_SPECIES, "species"), (MEASURE, "measures of length")):
        if (at := sheet.found.get(column.name)) is not None:
            names = {str(cell).casefold(): cell for cell in sheet.distinct(at)[0] if cell != ""}
            if len(names) > 1:
                listed = ", ".join(map(quoted, list(names.values())[:8]))
                raise sheet.refusal(
                    f"The file mixes {len(names)} {plural}: {listed}. "
                    f"Choose one with --only {column.name}=VALUE.",
                    at,
                )


def _sample_keys(sheet: Sheet, tally: Tally, *, by_boat: bool) -> dict[str, NDArray[Any]]:
    """What tells one sample from another, in the order that the samples are sorted by."""
    keys: dict[str, NDArray[Any] | None]
    keys = {"_date": tally.dates, "_year": tally.years, "_position": None, "_label": tally.labels}
    keys |= year_spans(sheet, tally)
    if tally.labels is not None and tally.counts.shape[1] > 1:
        keys["_position"] = np.arange(tally.counts.shape[1])[None, :]
    elif (tally.labels is None or by_boat) and (boats := _boats(sheet)) is not None:
        keys["_label"] = boats
    return {name: values for name, values in keys.items() if values is not None}


def _samples(
    keys: dict[str, NDArray[Any]], shape: tuple[int, ...]
) -> tuple[NDArray[np.intp], dict[str, NDArray[Any]]]:
    """The result's column for each count, and each column's value of every key."""
    sample = np.zeros(shape, dtype=np.intp)
    first = np.zeros(1, dtype=np.intp)
    for values in keys.values():
        distinct, rank = np.unique(values, return_inverse=True)
        finer = sample * len(distinct) + rank.reshape(values.shape)
        _, first, sample = np.unique(finer, return_index=True, return_inverse=True)
    cells = np.unravel_index(first, shape)
    described = {name: np.broadcast_to(values, shape)[cells] for name, values in keys.items()}
    return sample.reshape(shape), described


def _boats(sheet: Sheet) -> NDArray[np.object_] | None:
    """Each row's boat. Boats are numbered afresh for each centre, period and gear."""
    if "boat" not in sheet.found or sheet.is_empty(sheet.found["boat"]):
        return None
    names = np.full(len(sheet.rows), "", object)
    for column in (_CENTRE, PERIOD, GEAR, BOAT):
        if column.name in sheet.found:
            words, positions = _cells.texts(sheet, sheet.found[column.name], column)
            if column is BOAT:
                names += np.array(words, object)[positions]
            elif len(words) > 1:
                names += np.array([f"{word} " for word in words], object)[positions]
    return names[:, None]
