"""Keeping users' text from becoming a formula."""

import pandas as pd

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def as_text(cell: str) -> str:
    """`cell` for a CSV file, with an apostrophe in front if a spreadsheet would evaluate it."""
    return f"'{cell}" if cell.lstrip(" ").startswith(FORMULA_STARTS) else cell


def csv_field(cell: str) -> str:
    text = as_text(cell)
    # Some spreadsheets split at semicolons and tabs too, which would start a new cell.
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;\t"\r\n') else text


def table_as_csv(table: pd.DataFrame) -> str:
    """Numbers stay numbers, even below zero, and what is unknown is left empty."""

    def field(value: object) -> str:
        if isinstance(value, str):
            return csv_field(value)
        if pd.api.types.is_scalar(value):
            return "" if pd.isna(value) else str(value).removesuffix(" 00:00:00")
        return csv_field(str(value))

    rows = [table.columns, *table.itertuples(index=False)]
    return "".join(",".join(map(field, row)) + "\n" for row in rows)
