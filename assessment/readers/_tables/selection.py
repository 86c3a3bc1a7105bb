"""The rows that the user asks for with --only."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import label_key
from assessment.readers._formats.grid import as_text
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import parse_header
from assessment.readers._tables.sheet import Sheet

NOT_ASKED_FOR = "not asked for with --only"
# Takes a table, the column that is filtered, and the rows that are not wanted.
Narrow = Callable[[Sheet, int, NDArray[np.bool_]], Sheet]


def drop_rows(sheet: Sheet, at: int, unwanted: NDArray[np.bool_]) -> Sheet:
    return sheet.leave_out(unwanted, NOT_ASKED_FOR)


def selected(sheet: Sheet, narrow: Narrow) -> Sheet:
    """Several values for one column mean any of them. Every column's choice must hold."""
    for values, is_wanted in ((sheet.options.only, True), (sheet.options.without, False)):
        for at, listed in _by_position(sheet, values).items():
            unwanted = _holding(sheet, at, listed, must_occur=is_wanted) != is_wanted
            if unwanted.all():
                raise sheet.refusal("--only leaves no row to read.", at)
            sheet.also_used.add(at)
            sheet = narrow(sheet, at, unwanted)
    return sheet


def chosen_columns(sheet: Sheet) -> set[int | None]:
    """The positions of the columns for which the user lists the wanted values."""
    return {_position(sheet, name) for name in sheet.options.only}


def position_for(sheet: Sheet, name: str, flag: str) -> int:
    """The column that a flag names, by our name for it or by its header."""
    at = _position(sheet, name)
    if at is None:
        raise sheet.refusal(f"{flag} needs a column {quoted(name)}, and there is none.")
    return at


def _position(sheet: Sheet, name: str) -> int | None:
    name = name.strip()
    key = parse_header(name).full_key
    # Of several sheets, the outermost comes last, and has a cell in every row.
    headers = list(enumerate(sheet.headers))[:: -1 if sheet.origins else 1]
    written = (at for at, header in headers if header.text.casefold() == name.casefold())
    alike = (at for at, header in headers if header.full_key == key)
    return sheet.found.get(name, next(written, next(alike, None)))


def _by_position(sheet: Sheet, values: Mapping[str, str | Sequence[str]]) -> dict[int, list[str]]:
    listed = defaultdict[int, list[str]](list)
    for name, given in values.items():
        listed[position_for(sheet, name, "--only")] += [given] if isinstance(given, str) else given
    return listed


def _holding(sheet: Sheet, at: int, values: list[str], *, must_occur: bool) -> NDArray[np.bool_]:
    cells, positions = sheet.distinct(at)
    keys = [label_key(as_text(cell)) for cell in cells]
    # A comma parts two values, unless a cell has it too.
    values = [
        part.strip()
        for value in values
        for part in ([value] if label_key(value) in keys else value.split(","))
    ]
    if absent := [value for value in values if label_key(value) not in keys]:
        listed = ", ".join(map(quoted, cells[:10]))
        message = f"No row has {' or '.join(map(quoted, absent))}. The column holds {listed}."
        if must_occur and len(absent) == len(values):
            raise sheet.refusal(message, at)
        sheet.note(f"--only, for {quoted(sheet.headers[at].cell)}: {message}")
    return np.isin(keys, [label_key(value) for value in values])[positions]
