"""Downloads of the records, the frame and the code lists."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import pandas as pd
from django.http import HttpRequest, HttpResponseBase

from assessment.spreadsheets import csv_field
from server.access.roles import Ability, zone_ids
from server.common.errors import Refused
from server.common.near_matches import refuse_unknown
from server.frame.models import Gear
from server.landings.compute.survey_from_records import latest_month, zone_names
from server.landings.present.exports import csv_download
from server.landings.present.workbooks import Workbook
from server.landings.query.caveats import PLACES
from server.landings.query.query_string import month_in
from server.publishing.record_rows import TABLES, Table
from server.publishing.records import FILTERS, REVIEWS, Selection, list_rows
from server.site.views import page, show

LISTS = {"centres": "Centres, as in the last month chosen", "species": "Species", "gears": "Gears"}
MOST_EXCEL_ROWS = 200_000


@page(Ability.SEE_RECORDS)
def records(request: HttpRequest) -> HttpResponseBase:
    zones = zone_ids(request.user, Ability.SEE_RECORDS)
    name = request.GET.get("table")
    if not name:
        places = zone_names(zones)
        context = {
            "tables": {key: table.title for key, table in TABLES.items()} | LISTS,
            "places": {place: sorted(set(places[place])) for place in PLACES},
            "gears": Gear.objects.all(),
            "reviews": REVIEWS,
            "month": latest_month(),
        }
        return show(request, "publishing/records.html", "Download records", context)
    refuse_unknown(request.GET, [*FILTERS, "table", "format"], "parameter")
    refuse_unknown([name], [*TABLES, *LISTS], "table")
    if name in LISTS:
        listed = pd.DataFrame(list_rows(name, zones, month_in(request.GET, "to")), dtype=object)
        columns = list(listed)
        batches = iter([listed.to_numpy().tolist()])
    else:
        columns = list(TABLES[name].columns)
        batches = _batches(Selection.of(request.GET, zones), TABLES[name])
    if request.GET.get("format") == "xlsx":
        return _workbook(name, columns, chain.from_iterable(batches)).download(name)
    return csv_download(name, map(_lines, chain([[columns]], batches)))


def _batches(selection: Selection, table: Table) -> Iterator[list[list[Any]]]:
    for batch in selection.batches():
        yield [
            [body["date"], body["centre"], *map(row.get, table.columns[2:])]
            for day, body in batch
            for row in table.rows(day, body)
        ]


def _joined(value: object) -> object:
    return "; ".join(value) if isinstance(value, list) else value


def _lines(rows: list[list[Any]]) -> str:
    # Most cells repeat the one above, so each distinct text is made safe once.
    safe: dict[str, str] = {}

    def field(value: object) -> str:
        if isinstance(value := _joined(value), str):
            return safe.get(value) or safe.setdefault(value, csv_field(value))
        return "" if value is None else str(value)

    return "".join(",".join(map(field, row)) + "\n" for row in rows)


def _workbook(name: str, columns: list[str], rows: Iterable[list[Any]]) -> Workbook:
    kept = list(islice(rows, MOST_EXCEL_ROWS + 1))
    if len(kept) > MOST_EXCEL_ROWS:
        raise Refused(f"Excel files stop at {MOST_EXCEL_ROWS:,} rows. Take CSV, or fewer months.")
    book = Workbook()
    cells = ([None if cell == "" else _joined(cell) for cell in row] for row in kept)
    book.add(name, {column: column for column in columns}, cells)
    return book
