"""A finished report, and its two renderings."""

from __future__ import annotations

import copy
import datetime as dt
from collections.abc import Mapping
from typing import Any

from assessment.errors import InputError
from assessment.report.rendering import as_html, as_pdf

# Format 1 has one verdict, which is the likeliest class of SPR. Format 2 has two.
FORMAT = 2
_EARLIER_RULE = (
    "This status was given by an earlier rule, which judged only the fishing of one year. Newer "
    "reports judge the stock's size and the fishing separately."
)


class Report:
    """A report's words, tables and figures. It renders without the data or the fit.

    Get one from `build_report` or `Report.from_dict`.
    """

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._content = copy.deepcopy(dict(content))

    def to_dict(self) -> dict[str, Any]:
        """Plain values for `json.dumps`, which `from_dict` reads in this and later releases."""
        return copy.deepcopy(self._content)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Report:
        """The report that `to_dict` stored."""
        if stored.get("format") not in range(1, FORMAT + 1):
            raise InputError("This is not a stored report, or a newer Catchbook wrote it.")
        return cls(stored)

    def signed_off(self, by: str, on: dt.date, *, comment: str = "") -> Report:
        """A copy that is no longer a draft, and says who signed it off and when."""
        sign_off = {"by": by, "on": f"{on:%Y-%m-%d}", "comment": comment}
        return Report({**self._content, "draft": False, "sign_off": sign_off})

    def to_html(self) -> str:
        """One page that needs no other file and runs no script."""
        return as_html("report", self._shown())

    def to_pdf(self) -> bytes:
        """An A4 document whose first page is the manager's."""
        return as_pdf("report", self._shown())

    def _shown(self) -> dict[str, Any]:
        is_earlier = self._content["format"] == 1 and self._content["verdict"]["certainty"]
        return {**self._content, "rule": _EARLIER_RULE if is_earlier else ""}
