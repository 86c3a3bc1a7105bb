"""Keeping a file's values within what the database and the correction form take."""

import pandas as pd
from django.db.models import Model

from assessment.readers import Problems
from field_app.rules.quantities import LIMITS


def check_text(
    problems: Problems, frame: pd.DataFrame, column: str, model: type[Model], field: str
) -> None:
    longest = getattr(model._meta.get_field(field), "max_length", None)
    if longest and column in frame:
        too_long = frame[column].str.len() > longest
        problems.add_where(too_long, frame.index, column, f"Use {longest} characters at most.")


def check_quantity(
    problems: Problems, values: pd.Series, limits: tuple[float, float] | None = None
) -> None:
    low, high = limits or LIMITS[values.name]
    problems.add_where(
        (values < low) | (values > high),
        values.index,
        values.name,
        lambda at: f"{values.iloc[at]:g} is not possible. It must be from {low:g} to {high:,}.",
    )
