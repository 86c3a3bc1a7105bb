"""Telling a boat that was only counted from one that was sampled and had caught nothing."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment.readers._problems import quoted
from assessment.readers._survey.landings_rows import NO, YES
from assessment.readers._survey.records import first_of_group, of_rows, report
from assessment.readers._tables.forms import is_added
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import only_describes
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.units import word_set
from assessment.wording import counted

if TYPE_CHECKING:
    import pandas as pd

Mask = NDArray[np.bool_]

_SAMPLED = (
    r"(sampled?|chosen|select(ed)?|interview(ed)?|surveyed|picked|consent\w*|muestread[oa]"
    r"|amostrad[oa]|echantillonnee?|selec?cionad[oa]|selectionnee?|entrevistad[oa]|enquetee?)"
)
_PASSED_OVER = re.compile(
    rf"\b((not|un|non|no|nao) ?{_SAMPLED}|refused|skip(ped)?|count(ed)? only|only counted)\b"
    r"|^counted$"
)
_SAYS_SAMPLED = re.compile(rf"\b{_SAMPLED}\b")
# With any other word, as in "otoliths sampled", a header may speak of something else.
_OF_THE_BOAT = word_set(
    "is was be been to this the for in a an given flag yn y n yes status boat vessel canoe trip "
    "landing arrival fisher captain skipper bote barco embarcacion embarcacao bateau pirogue"
)
_OF_FISH = re.compile(r"\b(length\w*|fish|bio\w*|measure\w*|species|otolith\w*|gonad\w*)\b")
_OF_THE_CATCH = re.compile(r"\b(catch|caught|fish|fished|land\w*|empty|success\w*|zero|nil)\b")
_ASK = (
    "If it says which boats were sampled, write yes and no in it and give --column sampled=HEADER. "
    "If every boat was sampled, give --column sampled= with nothing after it."
)
_MOST_ANSWERS = 12
# Fewer boats than this may agree with any column by chance.
_FEWEST_TO_SHOW_A_PATTERN = 2


def only_counted(
    sheet: Sheet, frame: pd.DataFrame, boats: NDArray[np.intp], has_boat: Mask
) -> Mask:
    """The rows of boats that a column marks as not sampled. `boats` numbers each row's boat."""
    none = np.zeros(len(frame), bool)
    if sheet.options.columns.get("sampled") == "":
        return none
    named = sheet.found.pop("sampled", None)
    candidates = sheet.unread() if named is None else [named]
    if not candidates:
        return none
    has_catch = (frame["species"] != "") | (frame["weight_kg"] > 0)
    is_bare = has_boat & (np.bincount(boats, has_catch)[boats] == 0)
    is_first = first_of_group(boats) == np.arange(len(frame))
    for at in candidates:
        answers = _answers(sheet, at, is_named=at == named)
        if answers is None:
            continue
        passed_over, is_unclear = (of_rows(frame, each) & has_boat for each in answers)
        passed_over = np.bincount(boats, passed_over)[boats] > 0
        # Where such boats have catches, the column is about something else, such as measuring.
        agrees = is_bare[passed_over & is_first]
        is_chosen = "sampled" in sheet.options.columns
        if len(agrees) and not is_chosen and not nearly_all(agrees):
            if agrees.mean() < 0.5:
                continue
            raise sheet.refusal(f"Some boats that this column passes over have a catch. {_ASK}", at)
        sheet.found["sampled"] = at
        message = "This boat has no catch. Write yes if it was sampled and empty, or no."
        report(sheet, frame, "sampled", is_unclear & is_bare & ~passed_over, message)
        _note(sheet, frame, passed_over & is_bare & is_first, passed_over & ~is_bare)
        return passed_over & is_bare
    if sheet.origins:
        _refuse_a_hidden_mark(sheet, frame, is_bare[is_first & has_boat], is_first & has_boat)
    return none


def _answers(sheet: Sheet, at: int, *, is_named: bool) -> tuple[Mask, Mask] | None:
    """The rows that the column calls not sampled, and those it leaves open. None if it is other."""
    header = " ".join(sheet.headers[at].all_words)
    if not is_named and is_added(sheet.headers[at]):
        return None
    others = set(_SAYS_SAMPLED.sub("", _PASSED_OVER.sub("", header)).split()) - _OF_THE_BOAT
    if others and not is_named and (_SAYS_SAMPLED.search(header) or _OF_FISH.search(header)):
        return None
    if len(sheet.distinct(at)[0]) > _MOST_ANSWERS:
        return None
    texts, positions = sheet.words(at)
    is_yes, is_no, is_blank = (np.isin(texts, list(each))[positions] for each in (YES, NO, {""}))
    in_words = np.array([bool(_PASSED_OVER.search(text)) for text in texts])[positions]
    if in_words.any():
        return in_words, np.zeros_like(in_words)
    is_sampled = np.array([bool(_SAYS_SAMPLED.fullmatch(text)) for text in texts])[positions]
    if not nearly_all((is_yes | is_no | is_sampled)[~is_blank]):
        return None
    if _PASSED_OVER.search(header) and not others:
        return is_yes, ~(is_yes | is_no | is_blank)
    if not (is_named or is_sampled.any() or _SAYS_SAMPLED.search(header)):
        return None
    passed_over = is_no if is_no.any() else is_blank
    return passed_over, ~(is_yes | is_sampled | passed_over)


def _note(sheet: Sheet, frame: pd.DataFrame, boats: Mask, with_catch: Mask) -> None:
    header = quoted(sheet.headers[sheet.found["sampled"]].cell)
    if boats.any():
        sheet.note(
            f"Going by {header}, {counted(boats.sum(), 'boat')} landed without being sampled. "
            "They are not taken as empty."
        )
    if with_catch.any():
        sheet.note(
            f"In row {frame.index[with_catch][0]}, a boat has a catch although {header} says "
            "that it was not sampled. Its catch is used."
        )


def _refuse_a_hidden_mark(sheet: Sheet, frame: pd.DataFrame, is_bare: Mask, firsts: Mask) -> None:
    """A form may ask for the catch only of the boats that it picks, in words we don't know."""
    if min(is_bare.sum(), (~is_bare).sum()) < _FEWEST_TO_SHOW_A_PATTERN:
        return
    for at in sheet.unread():
        header = sheet.headers[at]
        words = " ".join(header.all_words)
        if is_added(header) or only_describes(header) or _OF_FISH.search(words):
            continue
        codes = of_rows(frame, sheet.codes[:, at])[firsts]
        of_bare, of_others = (set(codes[each].tolist()) for each in (is_bare, ~is_bare))
        if len(of_bare) == len(of_others) == 1 and of_bare != of_others:
            if _OF_THE_CATCH.search(words) and not _SAYS_SAMPLED.search(words):
                return
            raise sheet.refusal(
                f"The boats without a catch are just those with one answer here. {_ASK}",
                at,
            )
