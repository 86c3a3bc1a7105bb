"""A table that is spread over several sheets: trips on one, say, and their catches on another."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import BLANK, Cell, as_text, plain
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Header, match_columns, parse_header
from assessment.readers._tables.sheet import Joined, Sheet

# The columns by which KoboToolbox and ODK tie a repeat to its form, and those they point to.
_FORM_LINKS = {"_parent_index": "_index", "PARENT_KEY": "KEY", "_submission__uuid": "_uuid"}
_ID_WORDS = {"id", "no", "number", "code", "key", "uuid", "ref", "serial", "trip"}
# Columns that both sheets may have without their being the same.
_NEVER_KEYS = ("weight_kg", "baskets", "basket_kg", "price_per_kg", "count")

# The positions of the columns that tie a sheet to its parent, on the one and on the other.
Link = tuple[list[int], list[int]]


def joined(
    sheets: Mapping[str, Sheet], detail: str, is_complete: Callable[[Sheet], bool]
) -> Sheet | None:
    """The sheet `detail`, with the columns of those it points to. None if that is not enough."""
    table = _as_joined(sheets[detail], detail)
    title = detail
    others = {name: sheet for name, sheet in sheets.items() if name != detail}
    while not is_complete(table):
        links = {name: _link(sheets[title], name, sheet) for name, sheet in others.items()}
        linked = [name for name, link in links.items() if link]
        if not linked:
            return None
        # Of a form and a repeat within it, the repeat is the nearer.
        parent = max(linked, key=lambda name: (_is_repeat(others[name]), len(others[name].found)))
        link = links[parent]
        assert link is not None
        start = len(table.headers) - len(sheets[title].headers)
        table = _join(table, [start + at for at in link[0]], others.pop(parent), parent, link[1])
        title = parent
    return _without_repeated_columns(table)


def _as_joined(sheet: Sheet, title: str) -> Sheet:
    source = Joined([f"sheet {title}"], [0] * len(sheet.headers), sheet.rows[:, None])
    return replace(sheet, joined=source)


def _position(sheet: Sheet, text: str) -> int | None:
    return next((at for at, header in enumerate(sheet.headers) if header.text == text), None)


def _position_of_key(sheet: Sheet, key: str) -> int | None:
    return next((at for at, header in enumerate(sheet.headers) if header.key == key), None)


def _is_repeat(sheet: Sheet) -> bool:
    return any(_position(sheet, pointer) is not None for pointer in _FORM_LINKS)


def _keys(sheet: Sheet, positions: Sequence[int]) -> list[tuple[str, ...]]:
    texts = [plain(as_text(value)).removesuffix(".0") for value in sheet.values]
    return [tuple(texts[code] for code in row) for row in sheet.codes[:, positions].tolist()]


def _link(child: Sheet, title: str, parent: Sheet) -> Link | None:
    named = _position(child, "_parent_table_name")
    # Another repeat is the parent only by name. The form's own sheet may have been renamed.
    wanted = title if named is None else as_text(child.cell(0, named))
    if _is_repeat(parent) and not wanted.startswith(title):
        return None
    for pointer, target in _FORM_LINKS.items():
        own = _position(child, pointer)
        theirs = _position(parent, target)
        if own is not None and theirs is not None:
            meet = set(_keys(child, [own])) & set(_keys(parent, [theirs]))
            return ([own], [theirs]) if meet else None
    shared = _shared_columns(child, parent)
    if not shared and (key := _position_of_key(parent, "id")) is not None:
        # As in a database: `trip_id` points to the `id` of the sheet "trips".
        pointer_at = _position_of_key(child, f"{plain(title).rstrip('s')}id")
        return None if pointer_at is None else ([pointer_at], [key])
    ids = [pair for pair in shared if _ID_WORDS & set(parent.headers[pair[1]].words)]
    trips = [pair for pair in ids if pair[1] != parent.found.get("boat")]
    # One id that tells the parent's rows apart is enough. Otherwise it takes all that is shared.
    for pair in trips:
        if len(set(_keys(parent, pair[1:]))) == len(parent.rows):
            return [pair[0]], [pair[1]]
    return ([own for own, _ in shared], [theirs for _, theirs in shared]) if shared else None


def _shared_columns(child: Sheet, parent: Sheet) -> list[tuple[int, int]]:
    """Pairs of columns that have one header, or are read as the same."""
    theirs = {header.full_key: at for at, header in enumerate(parent.headers) if header.full_key}
    pairs = {
        own: theirs[header.full_key]
        for own, header in enumerate(child.headers)
        if header.full_key in theirs and not _is_free_text(header)
    }
    pairs |= {at: parent.found[name] for name, at in child.found.items() if name in parent.found}
    amounts = {child.found.get(name) for name in _NEVER_KEYS}
    return [(own, at) for own, at in pairs.items() if own not in amounts]


def _is_free_text(header: Header) -> bool:
    """Or a row's own number, which every sheet has."""
    return header.key in ("id", "no", "sno", "slno", "remarks", "notes", "comments")


def _join(child: Sheet, own: list[int], parent: Sheet, title: str, theirs: list[int]) -> Sheet:
    """Every row of the parent is kept, since a trip without catches came back empty."""
    assert child.joined is not None
    parent_keys = _keys(parent, theirs)
    first = {key: at for at, key in reversed(list(enumerate(parent_keys)))}
    by = ", ".join(quoted(parent.headers[at].cell) for at in theirs)
    _as_joined(replace(parent, problems=child.problems), title).report(
        theirs[0],
        np.array([first[key] != at for at, key in enumerate(parent_keys)]),
        f"Another row has the same {by}, so rows of the other sheet can't be tied to one of them.",
    )
    of_child = np.array([first.get(key, -1) for key in _keys(child, own)], np.intp)
    child.report(own[0], of_child < 0, f"No row of the sheet {quoted(title)} has this {by}.")
    child.problems.check()

    childless = np.setdiff1d(np.arange(len(parent.rows)), of_child)
    last = child.joined.titles[-1]
    child.note(f"The {last} is joined to the sheet {title} by {by}.")
    if len(childless):
        child.note(
            f"Rows of the sheet {title} that have nothing on the {last} are read as empty: "
            f"{len(childless):,}, the first in row {parent.rows[childless[0]]}."
        )
    rows = np.append(of_child, childless)

    def padded(table: NDArray) -> NDArray:
        return np.pad(table, [(0, len(childless)), (0, 0)], constant_values=BLANK)

    values: dict[Cell, int] = {value: code for code, value in enumerate(child.values)}
    recode = np.array([values.setdefault(value, len(values)) for value in parent.values], np.int32)
    headers = [*child.headers, *parent.headers]
    source = Joined(
        titles=[*child.joined.titles, f"sheet {title}"],
        sheet_of_column=[*child.joined.sheet_of_column]
        + [len(child.joined.titles)] * len(parent.headers),
        rows=np.column_stack([padded(child.joined.rows), parent.rows[rows]]),
    )
    table = replace(
        child,
        headers=headers,
        found={name: len(child.headers) + at for name, at in parent.found.items()} | child.found,
        values=list(values),
        codes=np.hstack([padded(child.codes), recode[parent.codes[rows]]]),
        rows=np.append(child.rows, parent.rows[childless]),
        joined=source,
    )
    return table.take(np.argsort(rows, kind="stable"))


def _without_repeated_columns(table: Sheet) -> Sheet:
    """Of two columns that are read as one, the parent's is kept, since it has every row."""
    assert table.joined is not None
    headers = list(table.headers)
    source = table.joined.sheet_of_column
    for column in table.columns:
        offered = _offers(table, column.name)
        outermost = max((source[at] for at in offered), default=0)
        for at in offered if column.name not in _NEVER_KEYS else ():
            if source[at] < outermost:
                headers[at] = parse_header("")
    return replace(table, headers=headers)


def _offers(table: Sheet, name: str) -> list[int]:
    """The best header for the column on each sheet."""
    assert table.joined is not None
    source = table.joined.sheet_of_column
    blank = parse_header("")
    offered = []
    for number in set(source):
        own = [each if source[at] == number else blank for at, each in enumerate(table.headers)]
        offered += match_columns(own, table.columns, table.options.columns).get(name, [])
    return offered
