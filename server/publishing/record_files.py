"""Records as files. Write each inside one `snapshot`, so that no change can come between rows."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from assessment.spreadsheets import csv_lines
from server.common.errors import Refused
from server.frame.models import Gear, Species
from server.landings.present.workbooks import Workbook
from server.publishing import records
from server.publishing.record_rows import TABLES
from server.publishing.records import Selection

Batches = Iterator[list[list[Any]]]

EVERYTHING = "everything"
TITLES = {name: table.title for name, table in TABLES.items()} | {
    "centres": "Centres, with every change of the frame",
    "closed-days": "Closed days",
    "species": "Species",
    "gears": "Gears",
    EVERYTHING: "Everything that the estimates rest on (a zip file)",
}
# The tables that the estimates rest on, in the order of loading, and the kind that each loads as.
LOADED_AS = {name: name for name in ("centres", "closed-days", "species", "gears")}
LOADED_AS |= {"catches": "landings", "lengths": "lengths"}
MOST_EXCEL_ROWS = 200_000
_LIST_COLUMNS = {
    "centres": [
        *("state", "district", "zone", "centre", "stratum", "latitude", "longitude"),
        *("census", "visit", "first_month", "last_month", "last_day"),
    ],
    "closed-days": ["zone", "first_day", "last_day", "reason"],
    "species": records.code_columns(Species),
    "gears": records.code_columns(Gear),
}
_HOW_TO_LOAD = (
    "To get the same estimates in an empty Catchbook, load these files in this order.\n"
    "They hold the records as they are now. A month that was corrected after its release will "
    "give the corrected figures.\n\n"
)


def write_table(file: IO[bytes], name: str, form: str, selection: Selection) -> None:
    _write(file, name, form, *_table(name, selection))


def write_everything(file: IO[bytes], form: str, selection: Selection) -> None:
    """A zip file of the tables in `LOADED_AS` that have rows, with the commands that load them."""
    commands = []
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, kind in LOADED_AS.items():
            columns, batches = _table(name, selection)
            first = next(filter(None, batches), None)
            if first is None:
                continue
            with archive.open(f"{name}.{form}", "w", force_zip64=True) as member:
                _write(member, name, form, columns, chain([first], batches))
            commands.append(f"catchbook load {kind} {name}.{form}{' --approve' * (name in TABLES)}")
        archive.writestr("README.txt", _HOW_TO_LOAD + "\n".join(commands) + "\n")


def _table(name: str, selection: Selection) -> tuple[list[str], Batches]:
    if name in TABLES:
        return list(TABLES[name].columns), _record_batches(name, selection)
    if name == "centres":
        rows = records.frame_rows(selection.scope.zone_ids)
    elif name == "closed-days":
        rows = records.closure_rows(selection.scope)
    else:
        rows = records.list_rows(name, None)
    columns = _LIST_COLUMNS[name]
    return columns, iter([[[row[column] for column in columns] for row in rows]])


def _record_batches(name: str, selection: Selection) -> Batches:
    table = TABLES[name]
    for batch in selection.batches():
        yield [
            [body["date"], body["centre"], *map(row.get, table.columns[2:])]
            for day, body in batch
            for row in table.rows(day, body)
        ]


def _write(file: IO[bytes], name: str, form: str, columns: list[str], batches: Batches) -> None:
    if form == "xlsx":
        file.write(_workbook(name, columns, chain.from_iterable(batches)).content())
        return
    # The byte-order mark makes Excel read names in any script.
    file.write(_lines([columns]).encode("utf-8-sig"))
    for batch in batches:
        file.write(_lines(batch).encode())


def _joined(value: object) -> object:
    return "; ".join(value) if isinstance(value, list) else value


def _lines(rows: list[list[Any]]) -> str:
    return csv_lines(map(_joined, row) for row in rows)


def _workbook(name: str, columns: list[str], rows: Iterable[list[Any]]) -> Workbook:
    kept = list(islice(rows, MOST_EXCEL_ROWS + 1))
    if len(kept) > MOST_EXCEL_ROWS:
        raise Refused(f"Excel files stop at {MOST_EXCEL_ROWS:,} rows. Take CSV, or fewer months.")
    book = Workbook()
    cells = ([None if cell == "" else _joined(cell) for cell in row] for row in kept)
    book.add(name, {column: column for column in columns}, cells)
    return book
