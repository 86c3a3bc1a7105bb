"""Links that narrow a question to one row."""

from collections.abc import Mapping
from functools import cache
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse

from server.landings.present.names import NO_LABEL
from server.landings.query.changes import TIMES
from server.landings.query.query_string import PARAMETERS


def days_link(parameters: QueryDict, labels: Mapping[str, str]) -> str:
    """The address of the centre-days behind the row that has these labels."""
    query = {name: str(parameters[name]) for name in PARAMETERS if parameters.get(name)}
    # With its grouping, a row keeps the caveats that it had, such as being part of a quarter.
    query["by"] = ",".join(labels)
    for name, label in labels.items():
        if name in TIMES:
            first, last = _months_of(name, label)
            query["from"] = max(query.get("from") or "", first)
            query["to"] = min(query.get("to") or "9999", last)
        else:
            query[name] = label or NO_LABEL
    return f"{_days_page()}?{urlencode(query)}"


@cache
def _days_page() -> str:
    """A two-way table has over a thousand links."""
    return reverse("landings:days")


def _months_of(time: str, label: str) -> tuple[str, str]:
    if time == "month":
        return label, label
    first, last = (1, 12) if time == "year" else (3 * int(label[-1]) - 2, 3 * int(label[-1]))
    return f"{label[:4]}-{first:02}", f"{label[:4]}-{last:02}"
