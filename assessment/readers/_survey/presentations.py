"""How a file says that its fish were landed: whole, gutted, headed, dried and so on."""

from __future__ import annotations

import re
from difflib import get_close_matches
from typing import TYPE_CHECKING

import numpy as np

from assessment.readers._formats.grid import words_of
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_rows import NO, YES
from assessment.readers._survey.records import of_rows
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import only_describes
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.numbers import MISSING
from assessment.wording import first_few

if TYPE_CHECKING:
    import pandas as pd

ANY = "processed"

# The first that fits is taken. The short codes are those of the EU and of the tuna commissions.
_PRESENTATIONS = {
    "": r"\b(not|non|un) ?(gutted|processed)\b",
    "dried": r"\b(dry|dried|sun ?dried|sec[oa]?|seche|kering)\b|^dri$",
    "smoked": r"\b(smoked|ahumad[oa]|fume)\b",
    "salted": r"\b(salted|salad[oa]|salgad[oa])\b|^sal$",
    "filleted": r"\b(fill?et\w*|loins?|loined)\b|^(fil|fis|fl)$",
    "headed": r"\b((be|de)?headed|headless|head off|dressed|descabez\w+|etete\w*|tails?|tailed)\b"
    r"|^(hea|guh|ght|h ?g|h and g|hgt|hd|dr|dwt|tal)$",
    "gutted": r"\b(gutted|eviscer\w+|gilled|vide|head on)\b|^(gut|gug|gul|g ?g|ggt|g and g)$",
    ANY: r"^processed\b|\b(peeled|shucked|meat)\b",
}
_WHOLE = re.compile(
    r"\b(whole|round|live|alive|fresh|frozen|iced|chilled|wet|raw|enter[oa]|inteir[oa]|entier"
    r"|utuh|segar|fresc[oa]|frais)\b|^(whl|wh|ww|rd|rnd|lw|w|no|none|0|false)$"
)
_WEIGHT_IN_TITLE = re.compile(r"(?:\w+ and )?\w+ (?:weights?|wt)\b|\b(?:peso|poids) \w+")
_MOST_PRESENTATIONS = 40


def presentation_named(text: str) -> str | None:
    """The presentation that these words name, "" for whole fish, or None."""
    words = words_of(text)
    found = (name for name, pattern in _PRESENTATIONS.items() if re.search(pattern, words))
    return next(found, "" if _WHOLE.search(words) else None)


def presentation_in_title(sheet: Sheet) -> str:
    """As in "Landings, gutted weight". A title that also speaks of live weight proves nothing."""
    if sheet.options.columns.get("presentation") == "":
        return ""
    phrases = _WEIGHT_IN_TITLE.findall(words_of(sheet.title))
    named = {name for name in map(presentation_named, phrases) if name is not None}
    return named.pop() if len(named) == 1 else ""


def presentations_of(
    sheet: Sheet, frame: pd.DataFrame, weight: int | None
) -> tuple[np.ndarray | None, np.ndarray]:
    """Each row's presentation, and whether the file says that its fish were whole.

    `weight` is the position of the column of weights, whose header may name a presentation.
    """
    at = sheet.found.get("presentation")
    if at is None and "presentation" not in sheet.options.columns:
        others = (each for each in sheet.unread() if each not in sheet.also_used)
        at = next((each for each in others if _tells_of_processing(sheet, each)), None)
    in_header = None if weight is None else presentation_named(sheet.headers[weight].text)
    usual = presentation_in_title(sheet) if in_header is None else in_header
    if usual and in_header is None:
        sheet.note(f"The title says that the weights are of {usual} fish.")
    if at is None:
        return np.full(len(frame), usual, object) if usual else None, np.zeros(len(frame), bool)
    texts, positions = sheet.words(at)
    of_header = presentation_named(sheet.headers[at].text)
    names = [
        (of_header if text in YES else "" if text in NO else presentation_named(text))
        for text in texts
    ]
    is_blank = [text.replace(" ", "/") in MISSING for text in texts]
    unknown = [
        text
        for text, name, blank in zip(texts, names, is_blank, strict=True)
        if name is None and not blank
    ]
    # Under a header that says so, a code that we don't know is some way of processing.
    spelt = [text for text, name in zip(texts, names, strict=True) if name]
    codes = [
        text
        for text in unknown
        if "presentation" in sheet.found or get_close_matches(text, spelt, 1, 0.8)
    ]
    if unknown := [text for text in unknown if text not in codes]:
        sheet.note(
            f"In {quoted(sheet.headers[at].cell)}, these are taken as whole fish: "
            f"{first_few(map(quoted, unknown))}."
        )
    labels = [
        usual if blank else (text[:40] * (text in codes) if name is None else name)
        for text, name, blank in zip(texts, names, is_blank, strict=True)
    ]
    is_whole = np.array([name == "" for name in names]) & ~np.array(is_blank)
    sheet.found["presentation"] = at
    return of_rows(frame, np.array(labels, object)[positions]), of_rows(frame, is_whole[positions])


def _tells_of_processing(sheet: Sheet, at: int) -> bool:
    """Whatever its header, as with "Condition". Short codes alone prove nothing."""
    header = sheet.headers[at]
    cells = sheet.distinct(at)[0]
    if len(cells) > _MOST_PRESENTATIONS or (only_describes(header) and "state" not in header.words):
        return False
    texts = [words_of(cell) for cell in cells if cell != ""]
    if len(header.key) > 3 and presentation_named(header.text):
        return nearly_all([text in YES | NO for text in texts])
    known = [text for text in texts if presentation_named(text) is not None]
    has_both = any(map(presentation_named, known)) and "" in map(presentation_named, known)
    is_spelt_out = any(len(text) > 3 and presentation_named(text) for text in texts)
    is_about_it = {"condition", "state", "form", "product", "process", "status"} & set(header.words)
    return (is_spelt_out or has_both) and (
        bool(is_about_it) or nearly_all([t in known for t in texts])
    )
