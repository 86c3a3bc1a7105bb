"""Catches that are there twice, or too large to be true."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment._core.greatest_catches import TRIP_KG
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_rows import AMOUNTS, catch_kg
from assessment.readers._survey.landings_weights import repeats_within
from assessment.readers._survey.records import first_of_group, group_numbers, of_rows, report
from assessment.readers._tables.accounting import weight_in_words
from assessment.readers._tables.forms import is_added
from assessment.readers._tables.headers import Column, Header, names_a_length
from assessment.readers._tables.rivals import WRONG_COLUMN
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import only_describes
from assessment.readers._values import cells as _cells
from assessment.readers._values.majority import nearly_all, standing_out

if TYPE_CHECKING:
    import pandas as pd

_LENGTH = Column("length", "length", required=False)
# Fulton's condition factor, 100 × grams ÷ cm³, is near 1 for a fish, and up to 60 for a crab.
_HEAVIEST_FISH = 5
_HEAVIEST_ANIMAL = 100


def check_repeats(sheet: Sheet, frame: pd.DataFrame, boats: NDArray[np.intp]) -> list[int]:
    """Two rows that are alike in every way are a slip, unless each row is one fish.

    Returns the columns that told.
    """
    species = frame["species"].cat
    lots = boats * len(species.categories) + species.codes
    is_shared = lots.duplicated(keep=False) & (frame["species"] != "")
    lines = frame.loc[is_shared, ["species", *AMOUNTS, "position"]].assign(boat=boats[is_shared])
    if lines.empty:
        return []
    at = next((at for at in sheet.unread() if _is_a_fish_length(sheet.headers[at])), None)
    if at is not None and _are_single_fish(sheet, lines, at):
        sheet.note(
            f"Each row is read as one fish, going by {quoted(sheet.headers[at].cell)}, and all of "
            "a boat's fish as its whole catch. The lengths are not loaded with the landings."
        )
        return [at]
    if not sheet.options.keep_repeats:
        _refuse_twins(sheet, lines, lengths_at=at)
    sheet.note(f"Rows for one boat and species add up, as from row {lines.index[0]}.")
    return []


def _is_a_fish_length(header: Header) -> bool:
    """A length in metres or feet is the boat's."""
    return names_a_length(header) and header.unit not in ("m", "ft")


def _are_single_fish(sheet: Sheet, lines: pd.DataFrame, at: int) -> bool:
    """The weight could also be that of the whole species, written beside each fish measured."""
    cm = _cells.numbers_if_any(sheet, at, _LENGTH)
    if cm is None:
        return False
    cm, kg = of_rows(lines, cm), catch_kg(lines).to_numpy()
    known = (cm > 0) & (kg > 0)
    if not known.any():
        return False
    lots = group_numbers(lines, ["boat", "species"])
    is_one_weight = nearly_all(repeats_within(kg, lots, known))
    condition = np.median(1e5 * kg[known] / cm[known] ** 3)
    return bool(condition <= (_HEAVIEST_FISH if is_one_weight else _HEAVIEST_ANIMAL))


def _refuse_twins(sheet: Sheet, lines: pd.DataFrame, lengths_at: int | None) -> None:
    # A grade, a sex or a fish's number makes two lots of them. A row's own number does not.
    headers = {at: sheet.headers[at] for at in sheet.unread() if at != lengths_at}
    telling = [at for at, each in headers.items() if not (only_describes(each) or is_added(each))]
    telling = [] if lengths_at is not None else telling
    telling += [at for name, at in sheet.found.items() if name in ("presentation", "processed_kg")]
    marks = {f"column {at}": of_rows(lines, sheet.codes[:, at]) for at in telling}
    compared = lines.drop(columns="position").assign(**marks)
    first = first_of_group(group_numbers(compared, compared.columns))
    remedy = "Delete it. If both are real, add them up in one row, or give --keep-repeats."
    if lengths_at is not None:
        remedy = (
            "The weight is too much for one fish, so it seems to be the species' whole catch. "
            "Keep one row for each boat and species, and load the lengths by themselves."
        )
    report(
        sheet,
        lines,
        "species",
        first != np.arange(len(lines)),
        lambda at: f"This repeats row {lines.index[first[at]]}. {remedy}",
    )


def check_sizes(sheet: Sheet, frame: pd.DataFrame, boats: NDArray[np.intp]) -> None:
    kg = np.nan_to_num(catch_kg(frame).to_numpy())
    of_boat = np.bincount(boats, kg)
    if of_boat.max(initial=0) > TRIP_KG:
        report(
            sheet,
            frame,
            "weight_kg",
            (of_boat[boats] > TRIP_KG) & (first_of_group(boats) == np.arange(len(frame))),
            lambda at: f"No boat lands {weight_in_words(of_boat[boats[at]])}. {WRONG_COLUMN}",
        )
    for at in np.flatnonzero(standing_out(kg, frame["species"].cat.codes.to_numpy()))[:5]:
        sheet.note(
            f"The catch of {weight_in_words(kg[at])} in row {frame.index[at]} is far above the "
            f"others of {quoted(frame['species'].iloc[at])}. It is kept. Check it."
        )
