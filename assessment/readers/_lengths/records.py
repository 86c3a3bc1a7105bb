"""Length samples with their species and centre, as the server stores them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.measures import MEASURES, measure_named
from assessment._core.spelling import spelling_key
from assessment.readers._formats.source import Source
from assessment.readers._lengths.classes import class_edges, classify
from assessment.readers._lengths.layouts import (
    LAYOUT_COLUMNS,
    Tally,
    describe_layout,
    fish_in_words,
    read_tally,
)
from assessment.readers._lengths.outliers import without_outliers
from assessment.readers._lengths.single_fish import FISH_COLUMNS, fish_details
from assessment.readers._options import ReadOptions
from assessment.readers._survey.records import (
    PERIODS,
    add_absent_columns,
    agree,
    group_numbers,
    keywords,
    report,
    respell,
    tidy_boats,
    unify_spellings,
)
from assessment.readers._tables.accounting import give_account
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.origins import NOWHERE
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame

if TYPE_CHECKING:
    import pandas as pd

LENGTH_RECORD_COLUMNS = (
    *LAYOUT_COLUMNS,
    Column("species", "text"),
    Column("centre", "text"),
    Column("sample_kg", "kilograms", required=False, synonyms=("sample weight", "sample wt")),
    *FISH_COLUMNS,
)
_SAMPLE = ["date", "centre", "species", "period", "gear", "boat", "measure"]
_DESCRIBING = [*_SAMPLE[1:], "sample_kg"]


def read_length_records(
    source: Source,
    options: ReadOptions | None = None,
    *,
    class_widths: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Length samples of many species: a row for each class that holds fish.

    The columns are `date, centre, species, period, gear, boat, measure, sample_kg,
    class_width_cm, lower_cm, count, fish`; the index is the class's first row in the spreadsheet.
    `fish` lists those of the class's single fish that have a weight, sex or maturity stage.
    `class_widths` gives each species' usual width in cm, for lengths that don't show their own.
    """
    sheet = open_sheet(source, LENGTH_RECORD_COLUMNS, options, detail=[["length"]])
    if sheet.origins:
        is_unmeasured = sheet.origins.places[:, sheet.found["length"]] == NOWHERE
        sheet = sheet.leave_out(is_unmeasured, "nothing was measured")
        if not len(sheet.rows):
            raise sheet.refusal("The rows that are left hold no fish.")
    tally = read_tally(sheet, months=False)
    names, of_row = sheet.words(sheet.found["species"])
    species = np.unique(names, return_inverse=True)[1][of_row]
    if (kept := without_outliers(sheet, tally, species)) is not sheet:
        sheet, tally = kept, read_tally(kept, months=False)
    if tally.dates is None:
        raise sheet.refusal("There is no column 'date', and no dates across the top.")
    frame = _samples(sheet)
    widths = {spelling_key(code): width for code, width in (class_widths or {}).items()}
    lower, upper = _classes(sheet, tally, frame, widths)

    details = fish_details(sheet, tally)

    row, column = np.nonzero(tally.counts)
    frame = frame.iloc[row].assign(
        date=np.broadcast_to(tally.dates, tally.counts.shape)[row, column],
        class_width_cm=(upper - lower).round(6)[row],
        lower_cm=lower[row],
        count=tally.counts[row, column],
    )
    raised = "Load the fish really measured, in whole numbers: the server raises them itself."
    report(sheet, frame, "count", frame["count"] % 1 > 0, raised)
    samples = group_numbers(frame, _SAMPLE)
    agree(sheet, frame, "sample_kg", samples, "sample")
    agree(sheet, frame, "class_width_cm", samples, "sample and needs the same class width")
    sheet.problems.check()

    classes = group_numbers(frame.assign(sample=samples), ["sample", "lower_cm"])
    if tally.counted and classes.max() + 1 < len(frame):
        sheet.note("Counts for the same class of the same sample are added together.")
    totals = np.bincount(classes, frame["count"])
    fish: list[tuple[dict[str, Any], ...]] = [()] * len(totals)
    if any(details):
        for at, own in frame.groupby(classes).indices.items():
            fish[at] = tuple(filter(None, (details[each] for each in row[own])))
    frame = frame.iloc[np.unique(classes, return_index=True)[1]].assign(count=totals, fish=fish)
    describe_layout(sheet, tally)
    longest = (frame["lower_cm"] + frame["class_width_cm"]).max()
    total = fish_in_words(totals.sum(), frame["lower_cm"].min(), longest)
    give_account(sheet, dates=tally.dates, total=total)
    frame.attrs["rows_read"] = len(np.unique(sheet.rows))
    return frame[[*_SAMPLE, "sample_kg", "class_width_cm", "lower_cm", "count", "fish"]]


def _samples(sheet: Sheet) -> pd.DataFrame:
    """What each row says of its sample."""
    frame = typed_frame(
        replace(sheet, columns=[c for c in LENGTH_RECORD_COLUMNS if c.name in _DESCRIBING])
    )
    add_absent_columns(sheet, frame, *_DESCRIBING)
    unify_spellings(frame, "centre", "species", "gear")
    tidy_boats(frame)
    keywords(sheet, frame, "period", PERIODS)
    keywords(sheet, frame, "measure", MEASURES)
    in_header = measure_named(" ".join(sheet.headers[sheet.found["length"]].all_words)) or ""
    respell(frame, "measure", lambda measure: measure or in_header)
    report(sheet, frame, "sample_kg", frame["sample_kg"] == 0, "Leave it empty if not weighed.")
    return frame


def _classes(
    sheet: Sheet, tally: Tally, frame: pd.DataFrame, widths: Mapping[str, float]
) -> tuple[Floats, Floats]:
    """The limits of each row's class. Each species has classes of its own."""
    at = sheet.found["length"]
    sheet.report(
        at,
        tally.spans.plus & tally.counts.any(axis=1),
        "An open-ended class can't be stored. Give these fish their own classes.",
    )
    sheet.problems.check()
    lower, upper = np.full((2, len(frame)), np.nan)
    known = np.flatnonzero(~np.isnan(tally.spans.start))
    for code, among_known in frame.iloc[known].groupby("species").indices.items():
        rows = known[among_known]
        part = sheet.take(rows)
        usual = widths.get(spelling_key(code))
        classes = classify(
            part, at, tally.spans.take(rows), counted=tally.counted, usual_width=usual
        )
        class_edges(part, at, classes)  # Refuses more classes than the limit.
        lower[rows], upper[rows] = classes.lower, classes.upper
    return lower, upper
