"""Tables by age: catches, surveys, and a stock's weights and mortalities."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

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


def read_survey_at_age(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """A survey laid out like catches at age, or with the columns `year`, `index` and any `age`."""
    if "year" not in {header.lower() for header in read_headers(source, options)}:
        return read_catch_at_age(source, options)[0]
    columns = [
        Column("year", "integer"),
        Column("age", "age", required=False),
        Column("index", synonyms=("cpue",), blank=True),
    ]
    return read_table(source, columns, options).drop(columns="age_plus", errors="ignore")


def read_stock_by_age(source: Source, options: ReadOptions | None = None) -> dict[str, Any]:
    """The `ages`, `weight`, `f` and any `m`, `price` and `maturity`, as a dict of arguments."""
    in_months = any("month" in header.lower() for header in read_headers(source, options))
    columns = [
        Column("age", "age", synonyms=("age months", "months", "month")),
        Column("weight", synonyms=("weight g", "weight kg"), blank=True),
        Column("f", synonyms=("fishing mortality",), blank=True),
        Column("m", synonyms=("natural mortality",), required=False),
        Column("price", required=False),
        Column("maturity", required=False),
    ]
    table = read_table(source, columns, options)
    # The manuals end such a table with a bare age, which only closes the last class.
    if table.iloc[-1].drop(["age", "age_plus"]).isna().all():
        table = table.iloc[:-1]
    if (gaps := table.isna().stack()).any():
        row, column = gaps.idxmax()
        raise refusal(source_name(source), f"{column} is empty.", row)
    found = {name: table[name].to_numpy() for name in table if name != "age_plus"}
    found["ages"] = found.pop("age")
    found |= {"age_unit": "months"} if in_months else {}
    return found | ({"plus_group": True} if table["age_plus"].iloc[-1:].any() else {})
