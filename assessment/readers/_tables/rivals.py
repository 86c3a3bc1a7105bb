"""Stopping to ask, where another column could as well be the one that is wanted."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from assessment._core.arrays import Floats
from assessment.readers._problems import FileError, quoted
from assessment.readers._tables.forms import is_added
from assessment.readers._tables.headers import (
    CATCH_WEIGHTS,
    WORDS_FOR_WEIGHT,
    Column,
    Header,
    fit,
    is_own_name,
    is_weak,
    parse_header,
)
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import only_describes
from assessment.readers._values import cells as _cells
from assessment.readers._values.dates import looks_like_date
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.unit_columns import with_unit_columns
from assessment.readers._values.units import MONEY

# Totals on paper are rounded, and so are their parts.
ROUNDING = 0.02
OF_THE_TRIP = {"total", "tot", "trip", "boat", "all", "overall"}
WRONG_COLUMN = "Is the weight in another column, or in another unit? See --column and --unit."
_ANY_WEIGHT = Column("weight_kg", "kilograms", required=False, minimum=0)
OF_MONEY = re.compile(
    r"\b(prices?|values?|revenue|income|worth|precio|preco|prix|valor|valeur|harga|nilai|bei"
    rf"|thamani|shillings?|dollars?|pesos|rupiah|{'|'.join(sorted(MONEY))})\b"
)
_OF_OTHER_THINGS = re.compile(
    r"\b(ice|fuel|diesel|bait|salt|(sub ?)?sample[ds]?|discard\w*|releas\w*|by ?catch|sold|sales?"
    r"|consum\w*|gift\w*|home|capacity|tonnage|grt|engine|mean|average|avg|per|cpue|rate|se|sd|cv"
    r"|error|low|lower|high|upper|min|max|quota|tac|target|baskets?|box|percent|share|previous"
    r"|last|id|code|no|number|count|index|gonad|liver|boats|vessels|trips|effort|days|hours|fishers"
    r"|cost|equilibrium|factor|exports?|imports?|flag|status|symbol)\b"
)
# Headers that name a column better than its vaguer synonyms do, unless they speak of the office.
_LIKELY = {
    "date": r"\b(date|fecha|tanggal|tarehe|tarikh)\b",
    "boats_landed": r"(?=.*\b(boats?|vessels?|canoes?)\b).*\b(land\w*|total|returned|arrived)\b",
    "count": r"\b(freq\w*|individuals|specimens)\b|(?=.*\bfish\b).*\b(count|number|no)\b.+",
}
_OF_THE_OFFICE = re.compile(
    r"\b(entry|entered|submi\w+|export\w*|modif\w+|updat\w+|creat\w+|upload\w*|birth|regist\w+"
    r"|sampled|interviewed|percent|relative|cumulative|depart\w*|measured|id)\b"
)


def settle_rivals(sheet: Sheet, offered: Mapping[str, list[int]], unsettled: str | None) -> None:
    """`offered` has the equally good headers of each column. The caller settles `unsettled`."""
    for name, positions in offered.items():
        filled = [at for at in positions if not sheet.is_empty(at)] or positions
        sheet.found[name] = filled[0]
        if name != unsettled:
            refuse_rivals(sheet, name, filled[1:])
    for column in sheet.columns:
        is_guessed = column.name in sheet.found and column.name not in sheet.options.columns
        if is_guessed and column.name in _LIKELY:
            refuse_rivals(sheet, column.name, _likelier(sheet, column))


def refuse_rivals(sheet: Sheet, name: str, rivals: Iterable[int]) -> None:
    first = sheet.found[name]
    for at in rivals:
        is_same = (sheet.codes[:, at] == sheet.codes[:, first]).all()
        if not (is_same or (name in CATCH_WEIGHTS and weigh_the_same(sheet, first, at))):
            one, other = (quoted(sheet.headers[each].cell) for each in (first, at))
            raise sheet.refusal(
                f"Both {one} and {other} could be the column '{name}'. "
                f"Rename one, or choose with --column {name}=HEADER."
            )


def _likelier(sheet: Sheet, column: Column) -> list[int]:
    if not is_weak(column, sheet.headers[sheet.found[column.name]]):
        return []
    rivals = []
    for at in sheet.unread():
        words = " ".join(sheet.headers[at].all_words)
        if re.search(_LIKELY[column.name], words) and not _OF_THE_OFFICE.search(words):
            cells = [cell for cell in sheet.distinct(at)[0][:200] if cell != ""]
            is_dated = nearly_all([looks_like_date(cell) for cell in cells])
            fits = is_dated if column.kind == "date" else _cells.holds_numbers(sheet, at)
            rivals += [at] * fits
    return rivals


def weights_in(sheet: Sheet, at: int) -> Floats | None:
    """The column in kg, if it can be read so. A few faulty cells are taken as empty."""
    found = {name: each for name, each in sheet.found.items() if name not in CATCH_WEIGHTS}
    columns = [column for column in sheet.columns if column.name not in CATCH_WEIGHTS]
    trial = replace(
        sheet, columns=[*columns, _ANY_WEIGHT], found=found | {"weight_kg": at}, unit_columns={}
    )
    with suppress(FileError):
        return _cells.numbers_if_any(with_unit_columns(trial), at, _ANY_WEIGHT)
    return None


def weigh_the_same(sheet: Sheet, one: int, other: int) -> bool:
    first, second = weights_in(sheet, one), weights_in(sheet, other)
    if first is None or second is None:
        return False
    return np.allclose(np.nan_to_num(first), np.nan_to_num(second), rtol=0.005)


def may_be_the_weight(sheet: Sheet, at: int) -> bool:
    header = sheet.headers[at]
    said = header.stated_for(_ANY_WEIGHT)
    names_it = bool(said.unit or WORDS_FOR_WEIGHT & set(header.words)) and not said.wrong
    return names_it and not _is_of_something_else(header) and _cells.holds_numbers(sheet, at)


def _is_of_something_else(header: Header) -> bool:
    words = " ".join(header.all_words)
    return is_added(header) or bool(_OF_OTHER_THINGS.search(words) or OF_MONEY.search(words))


def refuse_other_weights(sheet: Sheet, column: Column) -> None:
    """A header that only may mean the catch's weight must not win over one that is as likely."""
    at = sheet.found[column.name]
    header = sheet.headers[at]
    if sheet.options.columns.get(column.name) or is_own_name(column, header):
        return
    has_unit = bool(header.stated_for(column).unit) or at in sheet.unit_columns
    others = [each for each in sheet.unread() if _are_of_one_sheet(sheet, at, each)]
    rivals = [
        each
        for each in others
        if may_be_the_weight(sheet, each)
        and _is_as_likely(column, sheet.headers[each], header, has_unit)
    ]
    if not has_unit and not WORDS_FOR_WEIGHT & set(header.words) and is_weak(column, header):
        _refuse_money(sheet, column, others)
    if not _is_sum_of(sheet, at, rivals):
        refuse_rivals(sheet, column.name, rivals)


def _are_of_one_sheet(sheet: Sheet, one: int, other: int) -> bool:
    return not sheet.origins or bool(sheet.origins.sheets(one) & sheet.origins.sheets(other))


def _is_as_likely(column: Column, rival: Header, header: Header, has_unit: bool) -> bool:
    if OF_THE_TRIP & set(rival.words) and not is_weak(column, header):
        return False
    if rival.stated_for(column).unit:
        return not has_unit or fit(column, rival) > 0
    return not has_unit and header.key != parse_header(column.name).key


def _is_sum_of(sheet: Sheet, at: int, others: list[int]) -> bool:
    total = weights_in(sheet, at)
    parts = [kg for each in others if (kg := weights_in(sheet, each)) is not None]
    if total is None or len(parts) < 2:
        return False
    return nearly_all(np.isclose(np.nan_to_num(total), np.nansum(parts, axis=0), rtol=ROUNDING))


def _refuse_money(sheet: Sheet, column: Column, others: list[int]) -> None:
    """`Value` and `Total` may as well be money, or the sum of something else."""
    at = sheet.found[column.name]
    numeric = [each for each in others if _cells.holds_numbers(sheet, each)]
    priced = [each for each in numeric if OF_MONEY.search(" ".join(sheet.headers[each].all_words))]
    unknown = [
        each
        for each in numeric
        if not (only_describes(sheet.headers[each]) or _is_of_something_else(sheet.headers[each]))
    ]
    may_be_money = bool(OF_MONEY.search(" ".join(sheet.headers[at].words)))
    if (priced or (unknown and may_be_money)) and not _is_sum_of(sheet, at, unknown):
        beside = quoted(sheet.headers[(unknown + priced)[0]].cell)
        raise sheet.refusal(
            f"Beside {beside}, this column may hold money, and it names no unit of weight. Name "
            f"the column of weights with --column {column.name}=HEADER, even if it is this one.",
            at,
        )
