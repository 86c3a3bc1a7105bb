"""Putting sheets together: one beside another, or one under another."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import BLANK, Cell, as_text
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Header, is_weak, parse_header
from assessment.readers._tables.links import AMOUNTS
from assessment.readers._tables.origins import NOWHERE, Origins
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.units import LENGTHS, UNITS, Stated, usual_unit

Positions = NDArray[np.intp]
_NO_HEADER = parse_header("")


def ready_to_join(sheets: Mapping[str, Sheet]) -> dict[str, Sheet]:
    """The same sheets with one list of values, and with cells that know where they came from."""
    codes: dict[Cell, int] = {"": BLANK}
    values: list[Cell] = []
    ready = {}
    for number, (name, sheet) in enumerate(sheets.items()):
        recode = np.array([codes.setdefault(each, len(codes)) for each in sheet.values], np.int32)
        ready[name] = replace(with_origins(sheet, number), values=values, codes=recode[sheet.codes])
    values += codes
    return ready


def with_origins(sheet: Sheet, number: int) -> Sheet:
    """Faults in it will name the sheet."""
    texts = [header.text for header in sheet.headers]
    return replace(sheet, origins=Origins.of_sheet(number, sheet.name, texts, sheet.rows))


def matches(
    child: Sheet, own: Sequence[Hashable], parent: Sheet, theirs: Sequence[Hashable], by: list[int]
) -> Positions:
    """For each of the child's keys, the parent's row that has it, or else -1.

    `by` are the parent's columns that hold the keys.
    """
    first = {key: at for at, key in reversed(list(enumerate(theirs)))}
    parent.report(
        by[0],
        np.array([first[key] != at for at, key in enumerate(theirs)], bool),
        f"Another row has the same {named(parent, by)}, so rows of the sheet "
        f"{quoted(child.name)} can't be tied to one of them.",
    )
    return np.array([first.get(key, -1) for key in own], np.intp)


def named(sheet: Sheet, positions: Sequence[int]) -> str:
    return ", ".join(quoted(sheet.headers[at].cell) for at in positions)


def beside(
    child: Sheet, of_child: Positions, parent: Sheet, details: Collection[str]
) -> tuple[Sheet, Positions]:
    """Each row with its parent's columns, and that parent's position. Childless parents stay."""
    assert child.origins is not None and parent.origins is not None
    childless = np.setdiff1d(np.arange(len(parent.rows)), of_child)
    positions = np.append(of_child, childless)
    padding = [(0, len(childless)), (0, 0)]
    places = [np.pad(child.origins.places, padding), parent.origins.places[positions]]
    table = replace(
        child,
        headers=[*child.headers, *parent.headers],
        codes=np.hstack([np.pad(child.codes, padding), parent.codes[positions]]),
        rows=np.append(child.rows, parent.rows[childless]),
        origins=Origins(np.hstack(places), {**child.origins.labels, **parent.origins.labels}),
    )
    outer = {name: len(child.headers) + at for name, at in parent.found.items()}
    order = np.argsort(positions, kind="stable")
    return _with_each_column_once(table, outer, details).take(order), positions[order]


def _with_each_column_once(table: Sheet, outer: dict[str, int], details: Collection[str]) -> Sheet:
    """Of two columns that are read as one, the parent's is kept, since it has every row."""
    headers = list(table.headers)
    found = outer | table.found
    for column in table.columns:
        name = column.name
        if name in outer and name in table.found and name not in AMOUNTS:
            inner_at, outer_at = table.found[name], outer[name]
            is_vague = is_weak(column, headers[outer_at]) and not is_weak(column, headers[inner_at])
            if name in details:
                continue
            if is_vague:
                _fill_in(table, inner_at, outer_at)
            else:
                found[name] = outer_at
            headers[outer_at if is_vague else inner_at] = _NO_HEADER
    return replace(table, headers=headers, found=found)


def _fill_in(table: Sheet, at: int, other: int) -> None:
    """In the rows that have no cell of their own there."""
    assert table.origins is not None
    lacking = table.origins.places[:, at] == NOWHERE
    for cells in (table.codes, table.origins.places):
        cells[lacking, at] = cells[lacking, other]


def stacked(tables: Sequence[Sheet]) -> Sheet:
    """The rows of all, with the columns that are read as the same put under each other."""
    if len(tables) == 1:
        return tables[0]
    headers: dict[Hashable, Header] = {}
    for table in tables:
        for at, key in _column_keys(table).items():
            headers.setdefault(key, table.headers[at])
    position = {key: at for at, key in enumerate(headers)}
    rows = np.concatenate([table.rows for table in tables])
    codes = np.zeros((len(rows), len(headers)), np.int32)
    places = np.zeros(codes.shape, np.int64)
    labels: dict[int, tuple[str, str]] = {}
    start = 0
    for table in tables:
        assert table.origins is not None
        own = slice(start, start := start + len(table.rows))
        for at, key in _column_keys(table).items():
            codes[own, position[key]] = _in_units_of(headers[key], table, at)
            places[own, position[key]] = table.origins.places[:, at]
        labels |= table.origins.labels
    return replace(
        tables[0],
        headers=list(headers.values()),
        found={name: position[name] for table in tables for name in table.found},
        codes=codes,
        rows=rows,
        origins=Origins(places, labels),
    )


def _column_keys(table: Sheet) -> dict[int, Hashable]:
    names = {at: name for name, at in table.found.items()}
    seen: list[str] = []
    keys: dict[int, Hashable] = {}
    for at, header in enumerate(table.headers):
        keys[at] = names.get(at, (header.full_key, seen.count(header.full_key)))
        seen.append(header.full_key)
    return keys


def _in_units_of(header: Header, table: Sheet, at: int) -> NDArray[np.int32]:
    """The column's cells, each with its unit after it if `header` names another."""
    own = table.headers[at]
    column = next((each for each in table.columns if table.found.get(each.name) == at), None)
    if column is None or column.kind not in UNITS:
        return table.codes[:, at]
    said, wanted = (
        Stated(each.unit) if column.kind in LENGTHS else each.stated_for(column)
        for each in (own, header)
    )
    usual = usual_unit(column.kind)
    if said._replace(unit=said.unit or usual) == wanted._replace(unit=wanted.unit or usual):
        return table.codes[:, at]
    if said != Stated(said.unit) or not said.unit:
        raise table.refusal(
            f"{quoted(own.cell)} on the sheet {quoted(table.name)} is not in the unit of "
            f"{quoted(header.cell)}. Give both in one unit.",
            at,
        )
    cells, positions = table.distinct(at)
    codes = len(table.values) + np.arange(len(cells), dtype=np.int32)
    table.values.extend(_with_unit(as_text(cell), said.unit) for cell in cells)
    return np.where(table.codes[:, at] == BLANK, BLANK, codes[positions])


def _with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}" if text[-1:].isdigit() else text
