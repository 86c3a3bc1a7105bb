"""Shares, counts, lists and months as the library, the reports and the server all write them."""

import re
from collections.abc import Iterable
from datetime import date
from difflib import get_close_matches

from assessment._core.spelling import spelling_key
from assessment.errors import InputError


def percent(
    share: float, *, decimals: int = 0, sign: str = "", space: str = "\N{NO-BREAK SPACE}"
) -> str:
    return f"{100 * share:{sign},.{decimals}f}{space}%"


def plain_percent(share: float, *, decimals: int = 0, sign: str = "") -> str:
    """With an ordinary space, for warnings and findings, which go to terminals and JSON."""
    return percent(share, decimals=decimals, sign=sign, space=" ")


def percent_range(least: float, most: float) -> str:
    return f"{100 * least:.0f} to {percent(most)}"


def advised_cut(effort: float) -> float:
    """The share of effort to give up, in twentieths, to reach this multiple of today's.

    It is negative for growth. A very small change is not worth asking for.
    """
    if 0.95 <= effort < 1.05:
        return 0.0
    return min(round(20 * (1 - effort)), 19) / 20  # It must not read as a full closure.


def counted(count: float, one: str, many: str = "") -> str:
    """As in "1 stratum" and "3 strata". By default the plural adds an s."""
    return f"{count:,.0f} {one if count == 1 else many or f'{one}s'}"


def first_few(items: Iterable[object], most: int = 5, between: str = ", ") -> str:
    """A list short enough for a note, as in "a, b and 7 more"."""
    texts = list(map(str, items))
    shown = between.join(texts[:most])
    return f"{shown} and {len(texts) - most:,} more" if len(texts) > most else shown


def listed(items: Iterable[object], most: int = 5) -> str:
    """A list for a sentence, as in "a, b and c". A long one is cut as by `first_few`."""
    texts = list(map(str, items))
    if not 1 < len(texts) <= most:
        return first_few(texts, most)
    return f"{', '.join(texts[:-1])} and {texts[-1]}"


def near_matches(name: str, known: Iterable[str], most: int = 3) -> list[str]:
    """The `known` names that are most like a misspelt one, the closest first."""
    by_key = {spelling_key(each): each for each in known if each}
    return [by_key[key] for key in get_close_matches(spelling_key(name), by_key, most)]


def did_you_mean(names: Iterable[str]) -> str:
    """A question to add after a sentence, with its space. Empty if there are no names."""
    meant = " or ".join(names)
    return f" Did you mean {meant}?" if meant else ""


def month_written(text: str) -> date:
    """The first day of the month that is written as 2024-01 or 2024-1."""
    found = re.fullmatch(r"([1-9]\d{3})-(0?[1-9]|1[0-2])", text.strip(), re.ASCII)
    if not found:
        raise InputError(f"{text!r} is not a month. Write it like 2024-01.")
    return date(int(found[1]), int(found[2]), 1)
