"""How the office last read a file with the same headers: its columns and their units.

The upload page offers them to whoever in the office loads the next such file. It also learns from
the `load` command, and forgets an upload that is undone. The command uses only its own flags.
"""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from assessment.readers import SURVEY_COLUMNS, FileError, Preview, ReadOptions, Source, read_preview
from field_app.rules.protocol import content_hash
from server.loading.models import ColumnChoice
from server.loading.request import Outcome, Request

# The `ReadOptions` that say what the columns mean. The others are about one file alone.
Matching = dict[str, Any]
_NAMES = ("columns", "units", "length_unit", "lengths_are")


def previews_of(kind: str, source: Source, options: ReadOptions) -> list[Preview]:
    return read_preview(source, SURVEY_COLUMNS[kind], replace(options, columns={}))


def layout_of(previews: list[Preview]) -> str:
    """A file whose title names another unit is of another layout, though its headers are alike."""
    headers = dict.fromkeys(header for each in previews for header in each.headers if header)
    units = [each.unit_in_title for each in previews if each.unit_in_title]
    return content_hash(sorted(header.casefold() for header in headers) + units)


def remembered(kind: str, layout: str) -> Matching:
    """An upload that was undone may have been read wrongly, so its matching is forgotten."""
    choices = ColumnChoice.objects.filter(kind=kind, headers_digest=layout, upload__undone_at=None)
    last = choices.order_by("-pk").first()
    matching = {"columns": last.columns, **last.units} if last else {}
    return {name: value for name, value in matching.items() if value}


def remember(request: Request, outcome: Outcome) -> None:
    """Keep the request's matching. The command uses none but its own, and says if there is one."""
    given = {name: value for name in _NAMES if (value := getattr(request.options, name))}
    if not (given or ColumnChoice.objects.filter(kind=request.kind).exists()):
        return
    with suppress(FileError):
        layout = layout_of(previews_of(request.kind, request.source, request.options))
        known = remembered(request.kind, layout)
        if request.user is None and (lacking := known.keys() - given.keys()):
            outcome.notes.append(
                f"The last file with these headers was read with {_as_flags(known, lacking)}. "
                "This one was not. Check that this is right."
            )
        if outcome.is_saved and given != known and (given or request.user):
            ColumnChoice.objects.create(
                user=request.user,
                upload_id=request.upload_id if outcome.changed else None,
                kind=request.kind,
                headers_digest=layout,
                columns=given.pop("columns", {}),
                units=given,
            )


def _as_flags(matching: Matching, names: set[str]) -> str:
    flags = []
    for name in (name for name in _NAMES if name in names):
        value = matching[name]
        if isinstance(value, str):
            flags.append(f"--{name.replace('_', '-')} {value}")
        else:
            flags += [f"--{name.removesuffix('s')} {pair}" for pair in as_pairs(value)]
    return ", ".join(flags)


def as_pairs(values: dict[str, str]) -> list[str]:
    return [f"{name}={value}" if name else value for name, value in values.items()]
