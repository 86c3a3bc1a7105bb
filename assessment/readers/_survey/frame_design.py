"""The files of FAO's frame design, under our headers or those of its own ARTFISH."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from assessment.readers._formats.source import Source
from assessment.readers._lengths.sample_dates import DATE, DAY, MONTH, YEAR, row_timing
from assessment.readers._options import ReadOptions
from assessment.readers._survey.catch_guards import check_repeats, check_sizes
from assessment.readers._survey.catches import account_for, note_assumed_unit, open_catches
from assessment.readers._survey.landings_columns import OF_ANY_DESIGN, WEIGHT
from assessment.readers._survey.landings_rows import leave_out_released, without_species_totals
from assessment.readers._survey.landings_weights import species_weights
from assessment.readers._survey.live_weight import find_processing, to_live_weight
from assessment.readers._survey.records import (
    add_absent_columns,
    group_numbers,
    report,
    tidy_labels,
)
from assessment.readers._survey.sampled_boats import only_counted
from assessment.readers._tables.accounting import give_account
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
_OF_A_TRIP = ("month", "day", "stratum", "boat_type", "site", "trip")
_LANDINGS = (
    *(_STRATUM, _BOAT_TYPE, _SITE),
    _column("trip", "text", "fishing trip, trip id, trip no", "boat, vessel, id"),
    _column("days_fished", "days", _DAYS_FISHED, "days, effort", required=False),
    _column("species", "text", "species code", required=False),
    replace(WEIGHT, required=True, blank=True, stand_ins=("live_weight_kg",)),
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
    sheet = open_catches(source, (*_LANDINGS, *OF_ANY_DESIGN, *_TIMING), options)
    frame = _typed(sheet, _LANDINGS, needs_month=True)
    names = list(frame)
    note_assumed_unit(sheet)
    add_absent_columns(sheet, frame, "species")
    frame = frame.assign(baskets=np.nan, basket_kg=np.nan, price_per_kg=np.nan)
    frame["position"] = np.arange(len(frame))
    trip = [name for name in _OF_A_TRIP if name in frame]
    has_species = "species" in sheet.found

    trips = group_numbers(frame, trip)
    used = species_weights(sheet, frame, trips)
    find_processing(sheet, frame)
    used += leave_out_released(sheet, frame)
    is_counted = only_counted(sheet, frame, trips, np.ones(len(frame), bool))
    sheet.account.left_out["not sampled"] += int(is_counted.sum())
    frame = frame[~is_counted].copy()
    if frame.empty:
        raise sheet.refusal("No trip of this file was sampled.")
    if has_species:
        frame = without_species_totals(sheet, frame, trip, frame["trip"] != "")
        _check_each_row(sheet, frame)
    trips = group_numbers(frame, trip)
    used += check_repeats(sheet, frame, trips)
    to_live_weight(sheet, frame, {})
    check_sizes(sheet, frame, trips)
    sheet.problems.check()
    dates = frame["day" if "day" in frame else "month"]
    account_for(sheet, frame, boats=trips.max() + 1, dates=dates, used=used, fields={})
    return with_plain_text(frame[names])


def _check_each_row(sheet: Sheet, frame: pd.DataFrame) -> None:
    is_named = frame["species"] != ""
    message = "This species has no weight. Write 0 if none was caught."
    report(sheet, frame, "weight_kg", frame["weight_kg"].isna() & is_named, message)
    report(
        sheet, frame, "species", (frame["weight_kg"] > 0) & ~is_named, "This catch has no species."
    )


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
    sheet = open_sheet(source, (*columns, *_TIMING), options)
    frame = _typed(sheet, columns, needs_month=needs_month)
    note_unread(sheet, {})
    give_account(sheet, dates=frame.get("month"))
    return with_plain_text(frame)


def _typed(sheet: Sheet, columns: tuple[Column, ...], *, needs_month: bool) -> pd.DataFrame:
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
    return frame
