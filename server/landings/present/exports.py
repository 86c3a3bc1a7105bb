"""Tables as CSV, in which users' text never becomes a formula."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

import numpy as np
import pandas as pd
from django.http import StreamingHttpResponse

from assessment.spreadsheets import csv_field, csv_lines

_CHUNK_ROWS = 20_000


def csv_download(name: str, chunks: Iterable[str]) -> StreamingHttpResponse:
    # The byte-order mark makes Excel read names in any script.
    marked = chain(["\N{ZERO WIDTH NO-BREAK SPACE}"], chunks)
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return StreamingHttpResponse(marked, "text/csv; charset=utf-8", headers=headers)


def csv_chunks(table: pd.DataFrame) -> Iterator[str]:
    """The table as CSV, every number in full and NaN left blank."""
    yield csv_lines([table.columns])
    columns = [_column_text(table[name]) for name in table]
    for start in range(0, len(table), _CHUNK_ROWS):
        fields = [text(slice(start, start + _CHUNK_ROWS)) for text in columns]
        yield "\n".join(map(",".join, zip(*fields, strict=True))) + "\n"


def _column_text(column: pd.Series) -> Callable[[slice], list[str]]:
    """Writing floats is most of the cost, so each distinct value is written once."""
    codes, values = pd.factorize(column)
    write = repr if pd.api.types.is_numeric_dtype(column) else csv_field
    # NaN has the code -1, which picks the blank at the end.
    texts = np.array([*map(write, values.tolist()), ""], dtype=object)
    return lambda rows: texts[codes[rows]].tolist()
