"""Undoing an upload of the frame, a code list or totals, from their rows before and after."""

import json
from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.core.serializers.json import DjangoJSONEncoder
from django.db import IntegrityError, transaction

from server.common.errors import Refused
from server.common.history import delete_with_reason, save_with_reason
from server.frame.models import (
    ALWAYS,
    Closure,
    Code,
    District,
    Gear,
    Placement,
    Species,
    State,
    Zone,
)
from server.frame.services import queue_regrouping
from server.jobs.kinds import FIND_STOCKS, FOLLOW_FRAME
from server.jobs.queue import queue
from server.loading.models import Upload
from server.programme.models import Tablet
from server.published.models import PublishedTotal

Tables = dict[tuple[str, int], dict[str, Any]]

# Each kind's tables, with those that are pointed to first.
TABLES = {
    "centres": [f"frame.{name}" for name in ("State", "District", "Zone", "Centre", "Placement")],
    "closed-days": ["frame.Closure"],
    "species": ["frame.Species"],
    "gears": ["frame.Gear"],
    "totals": ["published.PublishedTotal"],
}


def read_tables(kind: str) -> Tables:
    return {
        (label, row.pop("id")): row
        for label in TABLES.get(kind, ())
        for row in _plain(list(apps.get_model(label).objects.values()))
    }


def differences(before: Tables, after: Tables) -> list[list[Any]]:
    keys = [key for key in after | before if before.get(key) != after.get(key)]
    return [[*key, before.get(key), after.get(key)] for key in keys]


def _plain(values: Any) -> Any:
    return json.loads(json.dumps(values, cls=DjangoJSONEncoder))


def undo_rows(upload: Upload, user: User | None, reason: str) -> None:
    now = read_tables(upload.kind)
    added: list[Any] = []
    changed: list[Any] = []
    removed: list[Any] = []
    for label, pk, before, after in upload.rows:
        row = _row(label, pk, before or after)
        present = now.get((label, pk))
        # By the fields of its day, since a later version may have added some.
        if (present and {name: present.get(name) for name in after or present}) != after:
            raise Refused(f"{_name(row)} was changed after this upload. Undo that change first.")
        (added if before is None else removed if after is None else changed).append(row)

    # A centre has one open placement, so the new one goes before the old one opens again.
    placements = [row for row in (*added, *changed, *removed) if isinstance(row, Placement)]
    for row in (each for each in added if isinstance(each, Placement)):
        delete_with_reason(row, user, reason)
    for row in (*changed, *removed):
        save_with_reason(row, user, reason)
    others = [row for row in reversed(added) if not isinstance(row, Placement)]
    # A tablet that has synced since may be using a new code.
    may_be_held = Tablet.objects.filter(last_seen_at__gte=upload.made_at).exists()
    for row in (each for each in others if not isinstance(each, Zone | District | State)):
        _remove(row, user, reason, keep=may_be_held and isinstance(row, Code))
    closures = [row for row in added if isinstance(row, Closure)]
    if zone_ids := sorted({row.zone_id for row in (*placements, *closures)}):
        FOLLOW_FRAME.run(zone_ids=zone_ids, first_month=ALWAYS)
    for row in (each for each in others if isinstance(each, Zone | District | State)):
        _remove(row, user, reason, keep=False)
    _queue_work([*added, *changed], changed)


def _queue_work(rows: list[Any], changed: list[Any]) -> None:
    queue_regrouping([row for row in changed if isinstance(row, Gear | Species)])
    species_ids: set[int | None] = {row.pk for row in changed if isinstance(row, Species)}
    species_ids |= {row.species_id for row in rows if isinstance(row, PublishedTotal)}
    if ids := sorted(filter(None, species_ids)):
        queue(FIND_STOCKS, "Find the stocks of an undone upload", species_ids=ids)


def _row(label: str, pk: int, values: dict[str, Any]) -> Any:
    model = apps.get_model(label)
    fields = {field.attname: field for field in model._meta.concrete_fields}
    return model(pk=pk, **{name: fields[name].to_python(value) for name, value in values.items()})


def _name(row: Any) -> str:
    return f"A {row._meta.verbose_name}" if isinstance(row, Placement) else str(row)


def _remove(row: Any, user: User | None, reason: str, *, keep: bool) -> None:
    """A code that is in use is retired instead."""
    name = _name(row)
    if isinstance(row, Zone) and (row.enumerators.exists() or row.api_tokens.exists()):
        raise Refused(f"{name} came with this upload, and is in use. Merge it instead.")
    try:
        if not keep:
            with transaction.atomic():
                return delete_with_reason(row, user, reason)
    except IntegrityError:
        if not isinstance(row, Code):
            raise Refused(
                f"{name} came with this upload, and now has records or visits. Undo their upload "
                "first, or merge it with the one that was meant."
            ) from None
    row.retired = True
    return save_with_reason(row, user, reason)
