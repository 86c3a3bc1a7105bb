"""The files of FAO's frame design, under our headers or those of its own ARTFISH."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from assessment.readers._formats.source import Source
from assessment.readers._lengths.sample_dates import DATE, DAY, MONTH, YEAR, row_timing
from assessment.readers._options import ReadOptions
from assessment.readers._survey.landings_columns import ASSUMED, WEIGHT
from assessment.readers._survey.landings_rows import leave_out_released, without_species_totals
from assessment.readers._survey.records import report, tidy_labels
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame, with_plain_text
from assessment.readers._tables.unread import note_unread

if TYPE_CHECKING:
    import pandas as pd


def _column(
    name: str, kind: str, synonyms: str, fallbacks: str = "", *, required: bool = True
) -> Column:
    return Column(
        name,
        kind,
        required=required,
        synonyms=synonyms.split(", "),
        fallbacks=fallbacks.split(", "),
        minimum=None if kind == "text" else 0,
    )


_STRATUM = _column("stratum", "text", "minor stratum", "zone, district, area")
_BOAT_TYPE = _column("boat_type", "text", "fishing unit, vessel type, boat gear", "fleet, gear")
_SITE = _column("site", "text", "landing site, centre, landing centre", "port", required=False)
_DAYS_FISHED = "effort fishing duration, fishing days, days at sea, trip days, duration"
_TIMING = (DATE, YEAR, MONTH, DAY)
_LANDINGS = (
    *(_STRATUM, _BOAT_TYPE, _SITE),
    _column("trip", "text", "fishing trip, trip id, trip no", "boat, vessel, id"),
    _column("days_fished", "days", _DAYS_FISHED, "days, effort", required=False),
    _column("species", "text", "species code", required=False),
    replace(WEIGHT, required=True, blank=True),
)
_BOATS = (
    *(_STRATUM, _BOAT_TYPE, _SITE),
    _column(
        "boats",
        "number",
        "fleet engagement number, vessels, active vessels, number of boats, no of boats",
        "number, count, n",
    ),
)
# Boats out over boats seen is the same ratio as days fished over days asked about.
_ACTIVITY = (
    *(_STRATUM, _BOAT_TYPE, _SITE),
    _column(
        "days_fished", "days", _DAYS_FISHED, "boats out, active boats, fleet engagement number"
    ),
    _column(
        "days_asked",
        "days",
        "effort fishing reference period, reference period, reference days, recall days",
        "boats seen, boats sampled, total boats, fleet engagement max",
    ),
)
_DAYS = (
    *(replace(column, required=False) for column in (_STRATUM, _BOAT_TYPE, _SITE)),
    _column("fishable_days", "days", "effort fishable duration, active days", "days"),
)


def read_frame_landings(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """A row for each sampled trip and species, as `sampling.frame_survey` takes them."""
    sheet, frame = _read(source, _LANDINGS, options, needs_month=True)
    used: list[int] = []
    if "species" in frame:
        frame["baskets"] = frame["basket_kg"] = frame["price_per_kg"] = np.nan
        used = leave_out_released(sheet, frame)
        trip = [
            name
            for name in ("month", "day", "stratum", "boat_type", "site", "trip")
            if name in frame
        ]
        frame = without_species_totals(sheet, frame, trip, frame["trip"] != "")
        frame = frame.drop(columns=["baskets", "basket_kg", "price_per_kg"])
        report(
            sheet,
            frame,
            "weight_kg",
            frame["weight_kg"].isna() & (frame["species"] != ""),
            "This species has no weight. Write 0 if none was caught.",
        )
        report(
            sheet,
            frame,
            "species",
            (frame["weight_kg"] > 0) & (frame["species"] == ""),
            "This catch has no species.",
        )
    sheet.problems.check()
    note_unread(sheet, ASSUMED, used)
    return with_plain_text(frame)


def read_frame_boats(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """The `boats` of each stratum and boat type, for every month or for each."""
    return _read_whole(source, _BOATS, options, needs_month=False)


def read_frame_activity(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """Each answer's `days_fished` of its `days_asked`, or each count of boats out of boats seen."""
    return _read_whole(source, _ACTIVITY, options, needs_month=True)


def read_fishable_days(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """The `fishable_days`, by any of month, stratum, boat type and site."""
    return _read_whole(source, _DAYS, options, needs_month=False)


def _read_whole(
    source: Source, columns: tuple[Column, ...], options: ReadOptions | None, *, needs_month: bool
) -> pd.DataFrame:
    sheet, frame = _read(source, columns, options, needs_month=needs_month)
    note_unread(sheet, {})
    return with_plain_text(frame)


def _read(
    source: Source, columns: tuple[Column, ...], options: ReadOptions | None, *, needs_month: bool
) -> tuple[Sheet, pd.DataFrame]:
    sheet = open_sheet(source, (*columns, *_TIMING), options)
    timing = row_timing(sheet, rough=True)
    frame = typed_frame(sheet, columns=columns)
    tidy_labels(sheet, frame)
    if timing.year_assumed or (timing.dates is None and needs_month):
        raise sheet.refusal("Give each row's 'year' and 'month', or its 'date'.")
    if timing.dates is not None:
        frame.insert(0, "month", timing.dates.astype("datetime64[M]").astype(str))
        if {"day", "date"} & sheet.found.keys():
            frame.insert(1, "day", timing.dates.astype(str))
    elif timing.years is not None and len(set(timing.years)) > 1:
        raise sheet.refusal("There are several years but no months. Give a row for each month.")
    return sheet, frame
