"""Landings: a row for each sampled boat and species."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from assessment.readers._formats.grid import as_text, label_key, spelling_key
from assessment.readers._formats.source import Source
from assessment.readers._lengths.sample_dates import row_timing
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_columns import (
    ASSUMED,
    IF_LACKING,
    LANDINGS_COLUMNS,
    WEIGHT,
)
from assessment.readers._survey.landings_rows import (
    AMOUNTS,
    PERIOD,
    TALLY,
    catch_kg,
    clear_catches,
    clear_placeholders,
    date_by_the_afternoon,
    leave_out_released,
    note_trips_with_several_gears,
    tell_trips_apart,
    without_totals,
)
from assessment.readers._survey.landings_weights import species_across, species_weights
from assessment.readers._survey.records import (
    ALL_DAY,
    PERIODS,
    add_absent_columns,
    agree,
    first_of_group,
    group_numbers,
    keywords,
    report,
    respell,
    tidy_boats,
    unify_spellings,
)
from assessment.readers._tables.headers import is_fallback
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame
from assessment.readers._tables.unread import note_unread
from assessment.readers._values.cells import has_unit

if TYPE_CHECKING:
    import pandas as pd


_NAMES = [
    *(*TALLY, "boats_landed", "boat", "crew", "hours_fished", "species"),
    *AMOUNTS,
]
_TYPED = [column for column in LANDINGS_COLUMNS if column.name in (*_NAMES[1:], "trip")]


def read_landings(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """Landings, checked for rows that contradict each other, and indexed by spreadsheet row.

    The columns are `date, centre, period, gear, boats_landed, boat, crew, hours_fished, species,
    baskets, basket_kg, weight_kg, price_per_kg`. Text is held as categories, with "" for none.
    """
    sheet = open_sheet(source, LANDINGS_COLUMNS, options, detail="species", unsettled="weight_kg")
    frame = _typed(sheet)
    if "species" in sheet.found:
        _require_weights(sheet)
        clear_placeholders(frame)
        boats = group_numbers(frame, [*TALLY, "boat", "trip"]) if _may_hold_totals(sheet) else None
        used = [] if boats is None else species_weights(sheet, frame, boats)
        used += leave_out_released(sheet, frame)
    else:
        frame, used = species_across(sheet, frame)
        clear_placeholders(frame)
    lacking = {
        pattern: said for name, (pattern, said) in IF_LACKING.items() if name not in sheet.found
    }
    note_unread(sheet, ASSUMED | lacking, used)

    unify_spellings(frame, "gear", "species", key=label_key)
    date_by_the_afternoon(sheet, frame)
    note_trips_with_several_gears(sheet, frame)
    tell_trips_apart(sheet, frame)
    frame = without_totals(sheet, frame)
    _check_each_row(sheet, frame)
    _check_rows_together(sheet, frame)
    sheet.problems.check()
    return frame[_NAMES]


def _typed(sheet: Sheet) -> pd.DataFrame:
    import pandas as pd

    _find_periods(sheet)
    dates = row_timing(sheet, rough=False).dates
    frame = typed_frame(sheet, columns=_TYPED).assign(date=dates)
    add_absent_columns(sheet, frame, *(column.name for column in _TYPED))
    if "boat" not in sheet.found:
        frame["boat"] = frame["trip"]
    elif sheet.joined and "trip" not in sheet.found and _is_of_the_parent(sheet, "boat"):
        frame["trip"] = pd.Categorical(np.char.zfill(sheet.joined.rows[:, 1].astype(str), 7))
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


def _is_of_the_parent(sheet: Sheet, name: str) -> bool:
    """Then each row of that sheet is a trip."""
    return sheet.joined is not None and sheet.joined.sheet_of_column[sheet.found[name]] == 1


def _find_periods(sheet: Sheet) -> None:
    """Under a header that we don't know. Taken for whole days, they would halve the landings."""
    if "period" in sheet.found or "period" in sheet.options.columns:
        return
    words = {spelling for word, others in PERIODS.items() for spelling in (word, *others)}
    for at in sheet.unread():
        said = {spelling_key(as_text(cell)) for cell in sheet.distinct(at)[0]} - {""}
        if said <= words or len(said & PERIODS.keys()) > 1:
            sheet.found["period"] = at
            sheet.note(f"The periods are taken from the column {quoted(sheet.headers[at].cell)}.")
            return


def _may_hold_totals(sheet: Sheet) -> bool:
    """Spares a plain file the search."""
    at = sheet.found.get("weight_kg")
    return at is not None and (bool(sheet.unread()) or is_fallback(WEIGHT, sheet.headers[at]))


def _require_weights(sheet: Sheet) -> None:
    at = sheet.found.get("weight_kg")
    if at is None and not {"baskets", "basket_kg"} <= set(sheet.found):
        raise sheet.refusal(
            "There is no column 'weight_kg', nor both 'baskets' and 'basket_kg'. "
            "Add them, or name a header with --column weight_kg=HEADER."
        )
    if at is not None and not has_unit(sheet, at, WEIGHT) and not sheet.is_empty(at):
        header = quoted(sheet.headers[at].cell)
        sheet.note(
            f"{header} names no unit, so a bare number is read as kg. Otherwise give --unit."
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


def _check_rows_together(sheet: Sheet, frame: pd.DataFrame) -> None:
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

    tallies = group_numbers(frame, TALLY)
    boats = group_numbers(frame.assign(tally=tallies), ["tally", "boat"])
    agree(sheet, frame, "boats_landed", tallies, "centre-day, period and gear")
    agree(sheet, frame, "crew", boats, "boat")
    agree(sheet, frame, "hours_fished", boats, "boat")
    is_new_boat = (first_of_group(boats) == own) & (frame["boat"] != "")
    sampled = np.bincount(tallies, is_new_boat)[tallies]
    report(
        sheet,
        frame,
        "boats_landed",
        (sampled > landed) & (landed > 0) & (first_of_group(tallies) == own),
        lambda at: f"{sampled[at]:g} boats of this gear were sampled, but {landed[at]:g} landed.",
    )

    lines = frame[["species", "baskets", "basket_kg", "weight_kg", "price_per_kg"]].assign(
        boat=boats
    )
    lines = lines[lines.duplicated(["boat", "species"], keep=False) & (lines["species"] != "")]
    if len(lines):
        first = first_of_group(group_numbers(lines, lines.columns))
        report(
            sheet,
            lines,
            "species",
            first != np.arange(len(lines)),
            lambda at: (
                f"This repeats row {lines.index[first[at]]}. Delete it, or if both are "
                "real, add them up in one row."
            ),
        )
        sheet.note(f"Rows for one boat and species add up, as from row {lines.index[0]}.")
