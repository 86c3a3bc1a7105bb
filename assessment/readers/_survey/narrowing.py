"""Reading some species or gears of a survey, without losing the boats and days that had none."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import BLANK
from assessment.readers._survey.landings_rows import find_periods
from assessment.readers._tables.detail_sheets import OF_A_CATCH
from assessment.readers._tables.forms import is_added
from assessment.readers._tables.selection import NOT_ASKED_FOR, drop_rows
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import only_describes

_ABOUT_THE_CATCH = re.compile(
    r"\b(species|fish|group|family|taxon|genus|grade|fate|disposition|disposal|retention|retained"
    r"|destination|discard\w*|releas\w*|catch type)\b"
)
_ABOUT_THE_ROW = re.compile(r"\b(valid\w*|status|duplicate|deleted?|test|quality|check\w*)\b")
_ABOUT_THE_GEAR = re.compile(r"\b(gears?|sector|fleet)\b")
_WHEN_AND_WHERE = ("date", "year", "month", "day", "centre", "period", "stratum", "site")
_OF_A_BOAT = (*_WHEN_AND_WHERE, "gear", "boat_type", "boat", "trip")


def narrowed(sheet: Sheet, at: int, unwanted: NDArray[np.bool_]) -> Sheet:
    """A boat without the wanted species caught none, and a period without the gear had none.

    To drop them would raise the mean catch.
    """
    find_periods(sheet)
    name = next((name for name, each in sheet.found.items() if each == at), None)
    words = " ".join(sheet.headers[at].all_words) if name is None else ""
    if "species" in sheet.found and (name in OF_A_CATCH or (words and _is_of_the_catch(sheet, at))):
        cleared = [at, *(each for key, each in sheet.found.items() if key in OF_A_CATCH)]
        return _emptied(sheet, unwanted, _OF_A_BOAT, cleared)
    if "boats_landed" in sheet.found and (name == "gear" or _ABOUT_THE_GEAR.search(words)):
        kept = {sheet.found.get(key) for key in _WHEN_AND_WHERE}
        cleared = [each for each in sheet.found.values() if each not in kept]
        return _emptied(sheet, unwanted, _WHEN_AND_WHERE, cleared, sheet.found["boats_landed"])
    return drop_rows(sheet, at, unwanted)


def _is_of_the_catch(sheet: Sheet, at: int) -> bool:
    """By its header, by its sheet, or since one boat's rows differ in it."""
    header = sheet.headers[at]
    words = " ".join(header.all_words)
    if _ABOUT_THE_CATCH.search(words):
        return True
    if is_added(header) or only_describes(header) or _ABOUT_THE_ROW.search(words):
        return False
    boat = [sheet.found[name] for name in _OF_A_BOAT if name in sheet.found]
    if sheet.origins:
        of_boats = set().union(*map(sheet.origins.sheets, boat))
        of_catches = sheet.origins.sheets(sheet.found["species"]) - of_boats
        return bool(sheet.origins.sheets(at) & of_catches)
    boats, parts = (len(np.unique(sheet.codes[:, each], axis=0)) for each in (boat, [*boat, at]))
    return parts > boats


def _emptied(
    sheet: Sheet,
    unwanted: NDArray[np.bool_],
    group_by: tuple[str, ...],
    cleared: list[int],
    count: int | None = None,
) -> Sheet:
    """Each group that would lose all its rows keeps one, with nothing in the `cleared` columns."""
    keys = sheet.codes[:, [sheet.found[name] for name in group_by if name in sheet.found]]
    if sheet.origins and count is None and "boat" in sheet.found:
        keys = np.column_stack([keys, sheet.origins.places[:, sheet.found["boat"]]])
    _, firsts, groups = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    stand_ins = firsts[np.bincount(groups.ravel(), ~unwanted) == 0]
    codes = sheet.codes.copy()
    sheet.account.left_out[NOT_ASKED_FOR] += int(
        codes[np.ix_(stand_ins, cleared)].any(axis=1).sum()
    )
    codes[np.ix_(stand_ins, cleared)] = BLANK
    if count is not None:
        codes[stand_ins, count] = len(sheet.values)
    unwanted = unwanted.copy()
    unwanted[stand_ins] = False
    emptied = replace(sheet, codes=codes, values=[*sheet.values, 0.0])
    return emptied.leave_out(unwanted, NOT_ASKED_FOR)
