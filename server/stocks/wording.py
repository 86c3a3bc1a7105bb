"""A stock's settings as its pages name them, where the library would name a flag."""

import re
from typing import Any

from assessment.flags_in_text import without_flags
from server.stocks.models import Stock


def in_stock_words(message: str) -> str:
    labels = {field.name: field.verbose_name for field in Stock._meta.fields}

    def label(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return f"“{labels.get(name, name.replace('_', ' '))}”"

    return re.sub(r"(?<![\w-])--([a-z][a-z\d-]*)", label, without_flags(message))


def all_in_stock_words(values: Any) -> Any:
    """A stored result, with each of its messages reworded."""
    if isinstance(values, dict):
        return {name: all_in_stock_words(each) for name, each in values.items()}
    if isinstance(values, list):
        return list(map(all_in_stock_words, values))
    return in_stock_words(values) if isinstance(values, str) and "--" in values else values


def changes_in_words(selection_change: dict[str, list[int]]) -> str:
    """As the stock's form takes them: "TRAWL=2015, TRAWL=2020"."""
    return ", ".join(f"{gear}={year}" for gear, years in selection_change.items() for year in years)
