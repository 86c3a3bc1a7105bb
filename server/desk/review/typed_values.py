"""Text and numbers as a supervisor types them."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from field_app.errors import EntryError
from field_app.rules.quantities import parse_number, plain_digits


def typed_text(posted: Mapping[str, Any], name: str) -> str:
    # PostgreSQL can't store a NUL, and browsers add a return to each line break.
    return posted.get(name, "").replace("\0", "").replace("\r\n", "\n").strip()


def typed_number(text: str) -> float | None:
    """As on the tablet, but these pages print 1,250 for thousands, so that form is ambiguous."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", plain_digits(text)):
        raise EntryError(f"Write {text} as {text.replace(',', '')} or {text.replace(',', '.')}.")
    return parse_number(text)


def as_typed(value: float | str | None) -> str:
    """A stored value in a form's field. A number reads back as exactly the same number."""
    if isinstance(value, bool):
        return "yes" if value else ""
    if value is None or isinstance(value, str):
        return value or ""
    return format(Decimal(repr(value)).normalize(), "f")
