"""The parts of the sync protocol that the tablet and the server must compute alike."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

FORMAT = 3
# Each format only adds fields, so one schema reads them all.
FORMATS = (1, 2, 3)
# The species of a line that has only a typed name, until a supervisor assigns it.
UNASSIGNED = "UNASSIGNED"
PERIODS = ("afternoon", "night", "morning")
# In a zone of whole-day visits, this one period stands for the three.
ALL_DAY = "all day"
EVERY_PERIOD = (*PERIODS, ALL_DAY)
MEASURES = ("total", "fork", "standard", "carapace", "mantle", "disc")
CLASS_WIDTHS_CM = (0.01, 100)
_OF_THE_FINISH = ("finished_at", "overrides", "based_on", "seen")


def periods_of(body: Mapping[str, Any]) -> tuple[str, ...]:
    """The periods that make up this centre-day, observed or not."""
    named = {period["period"] for period in body.get("periods") or []}
    return (ALL_DAY,) if ALL_DAY in named else PERIODS


def substance(body: Mapping[str, Any]) -> Any:
    """What a body says about its day. Finishing the day again, unchanged, leaves this the same."""
    return _without_blanks({name: v for name, v in body.items() if name not in _OF_THE_FINISH})


def _without_blanks(value: Any) -> Any:
    if isinstance(value, list):
        return [_without_blanks(each) for each in value]
    if isinstance(value, dict):
        return {
            name: _without_blanks(each)
            for name, each in value.items()
            if each not in (None, "", []) and each is not False and name != "position"
        }
    return value


def content_hash(content: Any) -> str:
    """The SHA-256 of `content` as JSON with sorted keys, no spaces and ASCII escapes."""
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(canonical.encode()).hexdigest()
