"""Every layout of a length file, brought to one list of rows with their counts."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.readers._formats.grid import as_text
from assessment.readers._lengths.sample_dates import (
    DATE,
    DAY,
    MONTH,
    YEAR,
    in_an_assumed_year,
    row_timing,
)
from assessment.readers._problems import quoted
from assessment.readers._tables.accounting import listed, note_lone_dates
from assessment.readers._tables.headers import Column, is_fallback
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.wide import header_dates, label, sample_columns
from assessment.readers._values import cells as _cells
from assessment.readers._values.dates import looks_like_date, month_named, year_named

LENGTH = Column("length", "class", blank=True)
COUNT = Column("count", required=False, minimum=0)
BOAT = Column("boat", "text", required=False)
PERIOD = Column("period", "text", required=False)
GEAR = Column("gear", "text", required=False)
MEASURE = Column("measure", "text", required=False, synonyms=("length type", "length measure"))
LAYOUT_COLUMNS = (LENGTH, COUNT, DATE, YEAR, MONTH, DAY, BOAT, PERIOD, GEAR, MEASURE)


@dataclass(frozen=True)
class Tally:
    """The counts in a length file: a row for each of the sheet's, and one or more columns.

    `dates`, `years` and `labels` broadcast against `counts`: down in a long file, across in a
    wide one. A row without a length stands for a sample without fish. `counted` is false where
    each row is one fish. `columns` are the positions of a wide table's samples.
    """

    spans: _cells.Spans
    counts: Floats
    dates: NDArray[np.datetime64] | None
    labels: NDArray[np.str_] | None
    counted: bool
    years: NDArray[np.int64] | None = None
    year_assumed: bool = False
    columns: tuple[int, ...] = ()


def read_tally(sheet: Sheet, *, months: bool = True) -> Tally:
    """With `months`, a sample may be dated by its month alone."""
    spans = _cells.number_spans(sheet, sheet.found["length"], LENGTH)
    timing = row_timing(sheet, rough=months)
    sheet.problems.check()

    tally = Tally(spans, np.ones((len(sheet.rows), 1)), None, None, counted=False)
    if timing.dates is not None:
        tally = replace(tally, dates=timing.dates[:, None], year_assumed=timing.year_assumed)
    elif timing.years is not None:
        tally = replace(
            tally, years=timing.years[:, None], labels=timing.years.astype(str)[:, None]
        )
    is_long = tally.dates is not None or tally.years is not None
    if not is_long and (wide := _wide(sheet, tally, months)):
        tally = wide
    elif _has_counts(sheet, tally):
        at = sheet.found["count"]
        # In a table of one sample, people leave the empty classes blank.
        counts = _cells.numbers(sheet, at, COUNT)
        sheet.problems.check()
        blank = np.isnan(counts) & ~np.isnan(spans.start)
        missing = blank if is_long or blank.all() else blank & _says_unknown(sheet, at)
        sheet.report(at, missing, "The count is missing. Write 0 if there were no fish.")
        if blank.any() and not missing.any():
            sheet.note(f"Empty counts are read as no fish, first in row {sheet.rows[blank][0]}.")
        tally = replace(tally, counts=np.nan_to_num(counts)[:, None], counted=True)
    else:
        _refuse_unnamed_counts(sheet, tally)
    no_length = np.isnan(spans.start) & tally.counts.any(axis=1)
    sheet.report(sheet.found["length"], no_length, "The length is missing.")
    sheet.problems.check()
    if not tally.counts.any():
        raise sheet.refusal("Every count is zero, so the file holds no fish.")
    return tally


def describe_layout(sheet: Sheet, tally: Tally) -> None:
    """Put in the account where the counts came from, if not from one column."""
    if tally.columns:
        sheet.account.fields["count"] = f"a column for each sample: {listed(sheet, tally.columns)}"
        sheet.also_used.update(tally.columns)
    elif not tally.counted:
        sheet.account.fields["count"] = "each row is one fish"
    if tally.dates is not None and not tally.columns:
        note_lone_dates(sheet, tally.dates[:, 0], sheet.rows)


def fish_in_words(fish: float, shortest: float, longest: float) -> str:
    return f"{fish:,.0f} fish, in classes from {shortest:g} to {longest:g} cm"


def _wide(sheet: Sheet, tally: Tally, months: bool) -> Tally | None:
    named_count = "count" in sheet.found and not _has_vague_count(sheet)
    if named_count and not any(looks_like_date(header.cell) for header in sheet.headers):
        return None
    if sheet.options.columns.get("count"):
        return None
    others = sample_columns(sheet)
    positions, dates = header_dates(sheet, others, months=months)
    month_numbers = [month_named(sheet.headers[at].cell) for at in others]
    if positions:
        tally = replace(tally, dates=dates[None, :])
    elif months and _fit_one_year(sheet, month_numbers):
        dates = in_an_assumed_year(sheet, np.array(month_numbers))
        positions = others
        tally = replace(tally, dates=dates[None, :], year_assumed=True)
    else:
        names = [label(sheet.headers[at]) for at in others]
        numbered = bool(names) and all(name[0].isdigit() or year_named(name) for name in names)
        if not names or not (numbered or _lists_classes(tally)):
            return None
        if "count" in sheet.found and not numbered:
            if sheet.headers[sheet.found["count"]].key not in ("total", "f"):
                return None
            if sheet.headers[sheet.found["count"]].key == "f":  # Females, beside M.
                others = sorted([*others, sheet.found["count"]])
                names = [label(sheet.headers[at]) for at in others]
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise sheet.refusal(f"Two columns are headed {quoted(twice)}.")
        positions = others
        tally = replace(tally, labels=np.array([names]))
    counts = np.column_stack([_cells.numbers(sheet, at, COUNT) for at in positions])
    if any(
        (np.isnan(counts[:, n]) & _says_unknown(sheet, at)).any() for n, at in enumerate(positions)
    ):
        sheet.note("Counts marked NA are read as no fish.")
    return replace(tally, counts=np.nan_to_num(counts), counted=True, columns=tuple(positions))


def _fit_one_year(sheet: Sheet, months: list[int | None]) -> bool:
    """Whether the headers are all months, and don't run past the end of a year in the title."""
    known = [month for month in months if month]
    wraps = known != sorted(known) and any(map(year_named, sheet.title.split()))
    return len(set(known)) == len(months) > 1 and not wraps


def _says_unknown(sheet: Sheet, at: int) -> NDArray[np.bool_]:
    """Of cells without a number, those that say NA rather than being empty or a dash."""
    cells, positions = sheet.distinct(at)
    return np.array([as_text(cell)[:1].isalpha() for cell in cells])[positions]


def _has_vague_count(sheet: Sheet) -> bool:
    chosen = "count" in sheet.options.columns
    return not chosen and is_fallback(COUNT, sheet.headers[sheet.found["count"]])


def _has_counts(sheet: Sheet, tally: Tally) -> bool:
    """Whether there is a column of counts, which a `No.` that numbers the fish is not."""
    if "count" not in sheet.found:
        return False
    at = sheet.found["count"]
    if _has_vague_count(sheet) and len(sheet.rows) > 2 and not _evenly_spaced_classes(tally):
        steps = np.diff(_cells.numbers(sheet, at, COUNT))
        if (steps == 1).mean() > 0.75:
            sheet.note(
                f"Column {quoted(sheet.headers[at].cell)} numbers the rows, so each row is one "
                "fish. If it counts fish, give --column count=HEADER."
            )
            return False
    return True


def _lists_classes(tally: Tally) -> bool:
    """Whether each sample's lengths are in order with none repeated, as single fish never are."""
    lengths = tally.spans.start
    samples = tally.dates if tally.dates is not None else tally.labels
    if samples is not None:
        order = np.argsort(samples[:, 0], kind="stable")
        steps = np.diff(lengths[order])[samples[order, 0][1:] == samples[order, 0][:-1]]
    else:
        steps = np.diff(lengths)
    return bool(len(steps)) and max((steps > 0).mean(), (steps < 0).mean()) > 0.9


def _evenly_spaced_classes(tally: Tally) -> bool:
    steps = np.diff(np.unique(tally.spans.start)).round(6)
    return _lists_classes(tally) and bool((steps == steps.min()).mean() > 0.8)


def _refuse_unnamed_counts(sheet: Sheet, tally: Tally) -> None:
    """A table of classes whose counts weren't recognised must not pass for single fish."""
    if sheet.options.lengths_are == "exact" or not _lists_classes(tally):
        return
    remedy = "If each row is one fish, give --lengths-are exact."
    if others := sample_columns(sheet):
        header = sheet.headers[others[0]].text
        message = f"If this column counts fish, give --column count={quoted(header)}. {remedy}"
        raise sheet.refusal(message, others[0])
    has_shares = any("percent" in header.words for header in sheet.headers)
    if has_shares or (len(sheet.rows) > 9 and _evenly_spaced_classes(tally)):
        raise sheet.refusal(f"These look like classes, but there is no column 'count'. {remedy}")
