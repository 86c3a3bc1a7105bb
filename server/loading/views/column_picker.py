"""Letting the user say which of a file's headers is which column, over its first rows."""

import re
from typing import Any

from django.http import QueryDict

from assessment.readers import SURVEY_COLUMNS, ReadOptions, Upload
from server.loading import matchings
from server.loading.kinds import own_form_kind

# No header has these, since the reader strips the spaces around it.
AUTOMATIC, NOT_THERE = " automatic", " none"
TITLE = "Which column is which"
_CHOOSE = re.compile(
    r"(?:\b([Gg]ive|with) )?--column (\w+)=(?:HEADER|'[^']*'|( with nothing after it))"
)


class ColumnPicker:
    """`chosen` is what the user picked for this file, or else the office for the last like it."""

    def __init__(
        self, kind: str, file: Upload, options: ReadOptions, posted: QueryDict | None
    ) -> None:
        self.columns = SURVEY_COLUMNS[kind]
        self.is_needless = own_form_kind(kind, file) is not None
        self.previews = [] if self.is_needless else matchings.previews_of(kind, file, options)
        self.headers = list(dict.fromkeys(h for each in self.previews for h in each.headers if h))
        self.remembered: matchings.Matching = {}
        if posted and any(self._field(column.name) in posted for column in self.columns):
            picks = {c.name: posted.get(self._field(c.name), AUTOMATIC) for c in self.columns}
            offered = {NOT_THERE: "", **{header: header for header in self.headers}}
            self.chosen = {name: offered[pick] for name, pick in picks.items() if pick in offered}
        else:
            self.remembered = matchings.remembered(kind, matchings.layout_of(self.previews))
            self.chosen = self.remembered.get("columns", {})
        given = {**self.chosen, **options.columns}
        self.chosen = {name: self._header_meant(text) for name, text in given.items()}

    def _header_meant(self, text: str) -> str:
        """A header that was typed may lack its group, its signs or its capitals."""
        if not text or text in self.headers:
            return text
        alike = (each for each in self.headers if _key(each) == _key(text))
        ends = (each for each in self.headers if _key(re.split("[/:-]", each)[-1]) == _key(text))
        return next(alike, next(ends, text))

    @property
    def rows(self) -> list[dict[str, Any]]:
        found = {name: header for each in self.previews for name, header in each.found.items()}
        return [
            {
                "field": self._field(column.name),
                "label": _label(column.name),
                "is_lacking": column.required
                and not {column.name, *column.stand_ins} & {*found, *self.chosen},
                "options": self._options(column.name, found.get(column.name)),
            }
            for column in self.columns
        ]

    def _options(self, name: str, found: str | None) -> list[tuple[str, str, bool]]:
        options = {AUTOMATIC: f"Found: {found}" if found else "Not found"}
        options |= {header: header for header in self.headers} | {NOT_THERE: "Leave it out"}
        picked = self.chosen.get(name, AUTOMATIC) or NOT_THERE
        return [(value, text, value == picked) for value, text in options.items()]

    @staticmethod
    def _field(name: str) -> str:
        return f"column-{name}"


def _key(header: str) -> str:
    return re.sub(r"[\W_]", "", header.casefold())


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def pointing_to_the_picker(message: str) -> str:
    """The message with the picker's controls in place of the flag `--column`."""

    def reworded(found: re.Match[str]) -> str:
        verb, name, is_none = found.groups()
        control = f"“{_label(name)}” under “{TITLE}”"
        if not verb or verb == "with":
            return f"with {control}" if verb else control
        start = "Set" if verb[0] == "G" else "set"
        return f"{start} {control}" + " to “Leave it out”" * bool(is_none)

    return _CHOOSE.sub(reworded, message)
