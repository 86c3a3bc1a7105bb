"""The library's messages, as a report's reader can use them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TypeAlias

from assessment.flags_in_text import without_flags

Wording: TypeAlias = Callable[[str], str]

_NAMES_CODE = re.compile(r"`\w+`|(?<![\w-])--[a-z]")


def without_code(message: str) -> str:
    """For readers who have neither Python nor a command line.

    A message gives its finding first, and that is kept. A later sentence that names an argument or
    a flag is a remedy that they can't apply.
    """
    finding, *others = re.split(r"(?<=\.) (?=[A-Z`])", without_flags(message))
    finding = re.sub(r"`(\w+)`|(?<![\w-])--([a-z][a-z0-9-]*)", _as_words, finding)
    return " ".join([finding, *(each for each in others if not _NAMES_CODE.search(each))])


def of_methods(warnings: Iterable[str]) -> list[str]:
    """A report's methods ran unattended, so no reader can give them other arguments."""
    return [without_code(warning) for warning in warnings]


def _as_words(found: re.Match[str]) -> str:
    return re.sub("[_-]", " ", found[1] or found[2])
