"""Names for codes, and links that narrow a question to one row."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import Model
from django.http import QueryDict
from django.urls import reverse

from server.frame.models import Gear, Species
from server.landings.questions import NO_LABEL

CODED: dict[str, type[Model]] = {"gear": Gear, "species": Species}


def names_of(grouping: str, labels: Iterable[str]) -> dict[str, str]:
    """How to show each label of a grouping: a gear or species by its name and code."""
    names = {label: label or NO_LABEL for label in labels}
    if grouping in CODED:
        found: Iterable[Any] = CODED[grouping]._default_manager.filter(code__in=names)
        names |= {row.code: str(row) for row in found}
    return names


def days_link(parameters: QueryDict, labels: Mapping[str, str]) -> str:
    """The address of the centre-days behind the row that has these labels."""
    query = parameters.copy()
    for name in ("by", "page", "order"):
        query.pop(name, None)
    for name, label in labels.items():
        if name == "month":
            query["from"] = query["to"] = label
        elif name != "year":
            query[name] = label or NO_LABEL
        elif "month" not in labels:
            query["from"] = max(query.get("from") or "", f"{label}-01")
            query["to"] = min(query.get("to") or "9999", f"{label}-12")
    return f"{reverse('landings:days')}?{query.urlencode()}"
