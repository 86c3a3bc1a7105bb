"""Numbers as people write them. The decimal mark is settled for a whole column."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from math import nan

from assessment._core.spelling import plain
from assessment.readers._formats import limits as _limits
from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._problems import quoted
from assessment.readers._values.units import UNIT_SPELLINGS

MISSING = frozenset(
    ("", "na", "n/a", "n.a.", "nan", "null", "none", "-", "--", ".", "..", "...", "n.d.", "s/i")
)
_SAME_EITHER_WAY = re.compile(r"[+-]?\d+(e[+-]?\d+)?", re.ASCII)
# Thousands may be grouped the Indian way: 12,34,567.
_GROUPED = r"[1-9]\d{{0,2}}(?:(?:[{0} ']\d{{3}})+|(?:[{0} ']\d\d)+[{0} ']\d{{3}})"
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?=[{sign}]?\d)(?:{_GROUPED.format(other)}|\d*)(?:[{sign}]\d*)?(?:e[+-]?\d+)?",
        re.ASCII,
    )
    for mark, sign, other in (("point", ".", ","), ("comma", ",", "."))
}
_TO_PYTHON = {"point": str.maketrans("", "", ", '"), "comma": str.maketrans(",", ".", ". '")}
_DAY_AND_MONTH = re.compile(r"\d\d?-[a-z]{3}|[a-z]{3}-\d\d")
_WITH_UNIT = re.compile(r"(.*\d) ?([a-z]+|%)\.?")
_RANGE = re.compile(r"([\d.,]+) ?(?:cm|mm)? ?(?:-+ ?<?|to|~) ?([\d.,]+)")
# As R and pandas write classes.
_INTERVAL = re.compile(r"[(\[]([\d.]+), ?([\d.]+)[)\]]")
_PLUS = re.compile(
    r"(?:>=?|≥|over|above) ?([\d.,]+)|([\d.,]+) ?(?:\+|plus|(?:and|&) (?:above|over))"
)
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(:00)?")


def readings(text: str) -> dict[str, float]:
    """The value of plain text under each decimal mark that can read it."""
    if len(text) > 60:
        return {}
    if _SAME_EITHER_WAY.fullmatch(text):
        return dict.fromkeys(_FORMS, float(text))
    return {
        mark: float(text.translate(_TO_PYTHON[mark]))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }


def as_whole(cell: Cell) -> str:
    """The cell in plain letters, with 4.0 and 4E+00 written 4."""
    text = plain(as_text(cell))
    values = set(readings(text).values())
    is_whole = len(values) == 1 and min(values).is_integer() and not text.isdecimal()
    return str(int(min(values))) if is_whole else text


def split_unit(text: str) -> tuple[str, str | None]:
    """`12.5 cm` as its number and its unit."""
    if text[-1:].isdigit() or len(text) > 60 or not (match := _WITH_UNIT.fullmatch(text)):
        return text, None
    unit = "%" if match[2] == "%" else UNIT_SPELLINGS.get(match[2])
    return (match[1], unit) if unit else (text, None)


def split_cell(text: str, kind: str) -> tuple[str, str, bool, str | None]:
    """A cell's first number, its second, whether it is open-ended, and its unit."""
    text, unit = split_unit(text)
    if kind in ("length", "class") and (
        match := _RANGE.fullmatch(text) or _INTERVAL.fullmatch(text)
    ):
        return match[1], match[2], False, unit
    if kind in ("class", "age") and (match := _PLUS.fullmatch(text)):
        return match[1] or match[2], "", True, unit
    if kind == "hours" and (match := _CLOCK.fullmatch(text)):
        return str(int(match[1]) * 60 + int(match[2])), "", False, "minutes"
    return text, "", False, unit


def proofs_of_marks(texts: Iterable[str]) -> dict[str, list[str]]:
    """For each decimal mark, the numbers that can't be read without it."""
    proofs: dict[str, list[str]] = {}
    for text in texts:
        if ("." in text or "," in text) and len(found := readings(text)) == 1:
            proofs.setdefault(min(found), []).append(text)
    return proofs


def is_ambiguous(text: str) -> bool:
    return text[-4:-3] in (".", ",") and len(set(readings(text).values())) > 1


def parse_number(cell: Cell, text: str, mark: str | None) -> float | str:
    """A cell's number (NaN if it is missing), or what is wrong with it.

    `text` is the cell in plain letters without its unit. With no `mark`, either one is taken.
    """
    if isinstance(cell, date) or _DAY_AND_MONTH.fullmatch(text):
        return (
            f"{quoted(cell)} is a date. Excel turns entries such as 6-7 or 1.5 into dates: "
            "format the column as text and type them again."
        )
    if isinstance(cell, float):
        value = cell
    elif text in MISSING:
        return nan
    elif text == "nil":
        return 0.0
    elif not (found := readings(text)):
        if text.startswith("="):
            return f"The formula {quoted(cell)} has no result. Open the file in Excel and save it."
        if text.startswith(("<", "≤")):
            return f"{quoted(cell)} has no lower limit. Write a number, or a class such as 8-10."
        return f"{quoted(cell)} is not a number."
    elif mark and mark not in found:
        return f"{quoted(cell)} is not a number with a decimal {mark}. Check --decimal-mark."
    else:
        value = found[mark] if mark else next(iter(found.values()))
    return value if abs(value) <= _limits.MAX_NUMBER else f"{quoted(cell)} is too large."


def plain_texts(cells: Sequence[Cell]) -> list[str]:
    """The cells that are text, in plain letters; "" for a workbook's numbers and dates."""
    return [plain(cell) if isinstance(cell, str) else "" for cell in cells]
