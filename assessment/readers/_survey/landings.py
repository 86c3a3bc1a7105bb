"""Landings: a row for each sampled boat and species."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment._core.greatest_catches import CENTRE_DAY_KG
from assessment._core.spelling import label_key
from assessment.readers._formats.source import Source
from assessment.readers._lengths.sample_dates import row_timing
from assessment.readers._options import ReadOptions
from assessment.readers._survey.catch_guards import check_repeats, check_sizes
from assessment.readers._survey.catches import account_for, note_assumed_unit, open_catches
from assessment.readers._survey.landings_columns import (
    LANDINGS_COLUMNS,
)
from assessment.readers._survey.landings_rows import (
    AMOUNTS,
    PERIOD,
    TALLY,
    catch_kg,
    clear_catches,
    clear_labels,
    clear_placeholders,
    date_by_the_afternoon,
    find_periods,
    leave_out_released,
    note_trips_with_several_gears,
    tell_trips_apart,
    without_totals,
)
from assessment.readers._survey.landings_weights import species_across, species_weights
from assessment.readers._survey.live_weight import Factors, find_processing, to_live_weight
from assessment.readers._survey.records import (
    ALL_DAY,
    PERIODS,
    add_absent_columns,
    agree,
    first_of_group,
    group_numbers,
    keywords,
    of_rows,
    report,
    respell,
    tidy_boats,
    unify_spellings,
)
from assessment.readers._survey.sampled_boats import only_counted
from assessment.readers._tables.accounting import listed, note_lone_dates, weight_in_words
from assessment.readers._tables.rivals import WRONG_COLUMN
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame

if TYPE_CHECKING:
    import pandas as pd


_NAMES = [
    *(*TALLY, "boats_landed", "boat", "crew", "hours_fished", "species"),
    *AMOUNTS,
]
_OF_PROCESSED_FISH = ("presentation", "processed_kg")
_TYPED = [column for column in LANDINGS_COLUMNS if column.name in (*_NAMES[1:], "trip")]


def read_landings(
    source: Source, options: ReadOptions | None = None, *, conversion_factors: Factors | None = None
) -> pd.DataFrame:
    """Landings, checked for rows that contradict each other, and indexed by spreadsheet row.

    The columns are `date, centre, period, gear, boats_landed, boat, crew, hours_fished, species,
    baskets, basket_kg, weight_kg, price_per_kg`. Text is held as categories, with "" for none.
    A file that tells of gutted or other processed fish also gives `presentation` and
    `processed_kg`. Its `weight_kg` and `price_per_kg` are then those of the live fish.

    Args:
        conversion_factors: By species and then by presentation, such as "gutted", the live weight
            of one kg. That under "processed" serves for any. If they are given, processed fish
            that have no factor here or in the file are refused.
    """
    sheet = open_catches(source, LANDINGS_COLUMNS, options)
    frame = _typed(sheet)
    fields = {}
    trips = group_numbers(frame, [*TALLY, "boat", "trip"])
    if "species" in sheet.found:
        _require_weights(sheet)
        clear_placeholders(frame)
        used = species_weights(sheet, frame, trips)
        find_processing(sheet, frame)
        used += leave_out_released(sheet, frame)
    else:
        frame, species, used = species_across(sheet, frame)
        fields["species"] = f"a column for each: {listed(sheet, species)}"
        clear_placeholders(frame)
        find_processing(sheet, frame)
    _without_counted_boats(sheet, frame, of_rows(frame, trips))

    unify_spellings(frame, "gear", "species", key=label_key)
    date_by_the_afternoon(sheet, frame)
    note_trips_with_several_gears(sheet, frame)
    tell_trips_apart(sheet, frame)
    frame = without_totals(sheet, frame)
    _check_each_row(sheet, frame)
    tallies = group_numbers(frame, TALLY)
    boats = group_numbers(frame.assign(tally=tallies), ["tally", "boat"])
    sampled = _check_rows_together(sheet, frame, tallies, boats)
    used += check_repeats(sheet, frame, boats)
    to_live_weight(sheet, frame, conversion_factors)
    check_sizes(sheet, frame, boats)
    sheet.problems.check()
    _check_raised(sheet, frame, tallies, sampled)

    if sheet.origins:
        _note_empty_boats(sheet, frame, boats)
    days = frame["date"].drop_duplicates()
    dates = days.to_numpy("datetime64[D]")
    note_lone_dates(sheet, dates, days.index)
    account_for(sheet, frame, boats=sampled.sum(), dates=dates, used=used, fields=fields)
    return frame[[*_NAMES, *(name for name in _OF_PROCESSED_FISH if name in frame)]]


def _typed(sheet: Sheet) -> pd.DataFrame:
    find_periods(sheet)
    dates = row_timing(sheet, rough=False).dates
    frame = typed_frame(sheet, columns=_TYPED).assign(
        date=dates, position=np.arange(len(sheet.rows))
    )
    add_absent_columns(sheet, frame, *(column.name for column in _TYPED))
    if "boat" not in sheet.found:
        frame["boat"] = frame["trip"]
    elif (trips := _trips_by_their_rows(sheet)) is not None:
        frame["trip"] = trips
    if "period" not in sheet.found:
        respell(frame, "period", lambda _: ALL_DAY)
        sheet.note(
            "There is no column 'period', so each visit is taken to cover its whole day. If it "
            "didn't, the landings will be too low: add the column."
        )
    report(sheet, frame, "period", frame["period"] == "", "The period is missing.")
    keywords(sheet, frame, "period", PERIODS)
    unify_spellings(frame, "centre")
    tidy_boats(frame)
    sheet.problems.check()
    return frame


def _trips_by_their_rows(sheet: Sheet) -> pd.Categorical | None:
    """Where the boats have a sheet of their own, each of its rows is a trip."""
    import pandas as pd

    boat, species = sheet.found["boat"], sheet.found.get("species")
    if not sheet.origins or species is None or "trip" in sheet.found:
        return None
    if sheet.origins.sheets(boat) & sheet.origins.sheets(species):
        return None
    places = np.unique(sheet.origins.places[:, boat], return_inverse=True)[1]
    return pd.Categorical(np.char.zfill(places.astype(str), 7))


def _require_weights(sheet: Sheet) -> None:
    if "weight_kg" not in sheet.found and not {"baskets", "basket_kg"} <= set(sheet.found):
        raise sheet.refusal(
            "There is no column 'weight_kg', nor both 'baskets' and 'basket_kg'. "
            "Add them, or name a header with --column weight_kg=HEADER."
        )
    note_assumed_unit(sheet)


def _without_counted_boats(sheet: Sheet, frame: pd.DataFrame, trips: NDArray[np.intp]) -> None:
    """Their rows stay, to give the number of boats that landed."""
    rows = only_counted(sheet, frame, trips, (frame["boat"] != "").to_numpy())
    if not rows.any():
        return
    for name in ("boat", "trip"):
        clear_labels(frame, name, rows)
    for name in ("crew", "hours_fished"):
        frame[name] = frame[name].mask(rows)


def _note_empty_boats(sheet: Sheet, frame: pd.DataFrame, boats: NDArray[np.intp]) -> None:
    """On a sheet of its own, a boat is empty only in that no catch points to it."""
    has_catch = np.bincount(boats, frame["species"] != "")[boats] > 0
    if (rows := (frame["boat"] != "") & ~has_catch).any():
        sheet.note(
            f"Sampled boats that have no catch are read as empty: {len(set(boats[rows])):,}, the "
            f"first in row {frame.index[rows][0]}. If some were only counted, mark them with 'no' "
            "in a column 'sampled'."
        )


def _check_each_row(sheet: Sheet, frame: pd.DataFrame) -> None:
    kg = catch_kg(frame)
    caught = (kg > 0) | (frame["baskets"] > 0)
    landed = frame["boats_landed"] > 0
    gear, boat, species = (frame[name] != "" for name in ("gear", "boat", "species"))
    weightless = species & kg.isna() & (frame["baskets"] != 0)
    for name, faulty, message in (
        ("gear", landed & ~gear, "Boats landed, but their gear is missing."),
        (
            "boats_landed",
            ~landed & (boat | caught),
            "No boats landed, yet a boat or catch is given.",
        ),
        ("boat", landed & ~boat & (species | caught), "This catch has no boat."),
        ("species", caught & ~species, "This catch has no species."),
        (
            "weight_kg",
            landed & weightless,
            "This species has no weight. Give weight_kg, or both baskets and basket_kg.",
        ),
        (
            "weight_kg",
            (kg == 0) & (frame["baskets"] > 0),
            "There are baskets, but a weight of 0. Leave weight_kg empty and give basket_kg.",
        ),
    ):
        report(sheet, frame, name, faulty, message)
    # A species listed with a weight of zero was not caught.
    clear_catches(frame, (species & ~caught).to_numpy())


def _check_rows_together(
    sheet: Sheet, frame: pd.DataFrame, tallies: NDArray[np.intp], boats: NDArray[np.intp]
) -> Floats:
    """Returns the number of sampled boats in each tally."""
    rows = frame.index
    own = np.arange(len(frame))
    landed = frame["boats_landed"].to_numpy(copy=True)
    busy = first_of_group(group_numbers(frame, PERIOD), landed > 0)
    report(
        sheet,
        frame,
        "boats_landed",
        (landed == 0) & (frame["gear"] == "") & (busy != own),
        lambda at: f"This says that nothing landed, but row {rows[busy[at]]} has landings then.",
    )

    agree(sheet, frame, "boats_landed", tallies, "centre-day, period and gear")
    agree(sheet, frame, "crew", boats, "boat")
    agree(sheet, frame, "hours_fished", boats, "boat")
    is_new_boat = (first_of_group(boats) == own) & (frame["boat"] != "")
    of_tally = np.bincount(tallies, is_new_boat).astype(float)
    sampled = of_tally[tallies]
    report(
        sheet,
        frame,
        "boats_landed",
        (sampled > landed) & (landed > 0) & (first_of_group(tallies) == own),
        lambda at: f"{sampled[at]:g} boats of this gear were sampled, but {landed[at]:g} landed.",
    )
    return of_tally


def _check_raised(
    sheet: Sheet, frame: pd.DataFrame, tallies: NDArray[np.intp], sampled: Floats
) -> None:
    factors = frame["boats_landed"] / np.fmax(sampled[tallies], 1)
    raised = (catch_kg(frame) * factors).fillna(0)
    if raised.sum() > CENTRE_DAY_KG:
        days = group_numbers(frame, ["date", "centre"])
        of_day = np.bincount(days, raised)[days]
        report(
            sheet,
            frame,
            "weight_kg",
            (of_day > CENTRE_DAY_KG) & (first_of_group(days) == np.arange(len(frame))),
            lambda at: f"No centre lands {weight_in_words(of_day[at])} in a day. {WRONG_COLUMN}",
        )
        sheet.problems.check()
