"""Numbers caught by age and year."""

from __future__ import annotations

from typing import TYPE_CHECKING

from assessment.readers._formats.source import Source, source_name
from assessment.readers._options import ReadOptions
from assessment.readers._problems import refusal
from assessment.readers._tables.headers import Column
from assessment.readers._tables.table import read_headers, read_matrix, read_table

if TYPE_CHECKING:
    import pandas as pd

_AGE = Column("age", "age")


def read_catch_at_age(
    source: Source, options: ReadOptions | None = None
) -> tuple[pd.DataFrame, bool]:
    """Ages down and years across, and whether the last age is a plus group.

    The file is laid out like that, or has a row for each `year` and `age` with its `catch`.
    """
    import pandas as pd

    if "year" not in {header.lower() for header in read_headers(source, options)}:
        matrix = read_matrix(source, _AGE, options)
        return pd.DataFrame(matrix.values, matrix.rows, list(matrix.labels)), matrix.plus_group
    rows = read_table(source, [Column("year", "integer"), _AGE, Column("catch")], options)
    if (repeated := rows.duplicated(["year", "age"])).any():
        raise refusal(source_name(source), "This year and age are there twice.", repeated.idxmax())
    table = rows.pivot(index="age", columns="year", values="catch")
    return table.rename(columns="{:.0f}".format), bool(rows["age_plus"].any())
