"""Letting the user say which of a file's headers is which column, over its first rows."""

from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.http import QueryDict

from assessment.readers import SURVEY_COLUMNS, ReadOptions, Upload, read_preview
from field_app.rules.protocol import content_hash
from server.loading.kinds import own_form_kind
from server.loading.models import ColumnChoice

# No header has these, since the reader strips the spaces around it.
AUTOMATIC, NOT_THERE = " automatic", " none"


class ColumnPicker:
    """`chosen` is what the user picked for this file, or else for the last with its headers."""

    def __init__(
        self, user: User, kind: str, file: Upload, options: ReadOptions, posted: QueryDict | None
    ) -> None:
        self.columns = SURVEY_COLUMNS[kind]
        self.is_needless = own_form_kind(kind, file) is not None
        self.previews = []
        if not self.is_needless:
            self.previews = read_preview(file, self.columns, replace(options, columns={}))
        self.headers = list(dict.fromkeys(h for each in self.previews for h in each.headers if h))
        digest = content_hash(sorted(header.casefold() for header in self.headers))
        self._key: dict[str, Any] = {"user": user, "kind": kind, "headers_digest": digest}
        self.is_remembered = False
        if posted and any(self._field(column.name) in posted for column in self.columns):
            picks = {c.name: posted.get(self._field(c.name), AUTOMATIC) for c in self.columns}
            offered = {NOT_THERE: "", **{header: header for header in self.headers}}
            self.chosen = {name: offered[pick] for name, pick in picks.items() if pick in offered}
        else:
            kept = ColumnChoice.objects.filter(**self._key).first()
            self.chosen = kept.columns if kept else {}
            self.is_remembered = bool(self.chosen)

    def remember(self) -> None:
        ColumnChoice.objects.update_or_create(**self._key, defaults={"columns": self.chosen})

    @property
    def rows(self) -> list[dict[str, Any]]:
        found = {name: header for each in self.previews for name, header in each.found.items()}
        return [
            {
                "field": self._field(column.name),
                "label": column.name.replace("_", " "),
                "is_lacking": column.required
                and not {column.name, *column.stand_ins} & {*found, *self.chosen},
                "options": self._options(column.name, found.get(column.name)),
            }
            for column in self.columns
        ]

    def _options(self, name: str, found: str | None) -> list[tuple[str, str, bool]]:
        picked = self.chosen.get(name, AUTOMATIC).casefold() or NOT_THERE
        options = {AUTOMATIC: f"Found: {found}" if found else "Not found"}
        options |= {header: header for header in self.headers} | {NOT_THERE: "Leave it out"}
        return [(value, text, value.casefold() == picked) for value, text in options.items()]

    @staticmethod
    def _field(name: str) -> str:
        return f"column-{name}"
