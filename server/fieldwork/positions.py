"""Where the tablet was when each period started.

Positions are stored apart from a day's body. So whatever shows or sends a body (the history, the
exports, a fetched day) holds none, and a correction can't change or lose one.
"""

import re

from django.apps import apps

from server.fieldwork.models import CentreDay
from server.fieldwork.schema import Body

_IN_RAW_TEXT = re.compile(r'"position":\{[^{}]*\}')


def office_records_positions() -> bool:
    """Whether the office has turned positions on."""
    offices = apps.get_model("publishing", "Office").objects
    return offices.filter(record_positions=True).exists()


def keep_positions(day: CentreDay, body: Body) -> None:
    """Store those of a clean `body`. A period that comes without one keeps the one it had."""
    for period in body["periods"]:
        if position := period.get("position"):
            day.positions.update_or_create(period=period["period"], defaults=position)


def without_positions(body: Body) -> Body:
    periods = [
        {name: value for name, value in period.items() if name != "position"}
        for period in body["periods"]
    ]
    return body | {"periods": periods}


def raw_without_positions(raw: str) -> str:
    """A document's text as it may be shown."""
    return _IN_RAW_TEXT.sub('"position":"not shown"', raw)
