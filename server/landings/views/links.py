"""Links that narrow a question to one row."""

from collections.abc import Mapping

from django.http import QueryDict
from django.urls import reverse

from server.landings.present.names import NO_LABEL
from server.landings.query.changes import TIMES
from server.landings.query.query_string import PARAMETERS


def days_link(parameters: QueryDict, labels: Mapping[str, str]) -> str:
    """The address of the centre-days behind the row that has these labels."""
    query = parameters.copy()
    for name in set(query) - set(PARAMETERS) | {"by"}:
        query.pop(name, None)
    for name, label in labels.items():
        if name in TIMES:
            first, last = _months_of(name, label)
            query["from"] = max(query.get("from") or "", first)
            query["to"] = min(query.get("to") or "9999", last)
        else:
            query[name] = label or NO_LABEL
    return f"{reverse('landings:days')}?{query.urlencode()}"


def _months_of(time: str, label: str) -> tuple[str, str]:
    if time == "month":
        return label, label
    first, last = (1, 12) if time == "year" else (3 * int(label[-1]) - 2, 3 * int(label[-1]))
    return f"{label[:4]}-{first:02}", f"{label[:4]}-{last:02}"
