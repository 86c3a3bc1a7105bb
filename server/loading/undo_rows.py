"""Undoing an upload of the frame, a code list or totals, from their rows before and after."""

import json
from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.core.serializers.json import DjangoJSONEncoder
from django.db import IntegrityError, transaction

from assessment.wording import first_few
from server.common.errors import Refused
from server.common.history import delete_with_reason, save_with_reason
from server.fieldwork.models import CentreDay
from server.frame.models import (
    ALWAYS,
    Centre,
    Closure,
    Code,
    Gear,
    Placement,
    Species,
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
_STAYING = (
    "These count nowhere now, but stay in the lists, because excluded records, releases, stocks or "
    "people refer to them: {}."
)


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


def undo_rows(upload: Upload, user: User | None, reason: str) -> list[str]:
    """Returns sentences on what it added that has to stay."""
    now = read_tables(upload.kind)
    added: list[Any] = []
    changed: list[Any] = []
    removed: list[Any] = []
    for label, pk, before, after in upload.rows:
        row = _row(label, pk, before or after)
        present = now.get((label, pk))
        _refuse_if_merged(row, is_added=before is None, is_gone=bool(after and not present))
        # By the fields of its day, since a later version may have added some.
        if (present and {name: present.get(name) for name in after or present}) != after:
            raise Refused(f"{_name(row)} was changed after this upload. Undo that change first.")
        (added if before is None else removed if after is None else changed).append(row)
    placements = [row for row in (*added, *changed, *removed) if isinstance(row, Placement)]
    _refuse_if_placed_since(placements)
    others = [row for row in reversed(added) if not isinstance(row, Placement)]
    for row in others:
        _refuse_if_in_use(row)

    # A centre has one open placement, so the new one goes before the old one opens again.
    for row in (each for each in added if isinstance(each, Placement)):
        delete_with_reason(row, user, reason)
    for row in (*changed, *removed):
        save_with_reason(row, user, reason)
    closures = [row for row in others if isinstance(row, Closure)]
    for row in closures:
        delete_with_reason(row, user, reason)
    if zone_ids := sorted({row.zone_id for row in placements} | {row.zone_id for row in closures}):
        FOLLOW_FRAME.run(zone_ids=zone_ids, first_month=ALWAYS)
    # A tablet that has synced since may be using a new code.
    may_be_held = Tablet.objects.filter(last_seen_at__gte=upload.made_at).exists()
    staying = []
    for row in (each for each in others if not isinstance(each, Closure)):
        if (may_be_held and isinstance(row, Code)) or not _removed(row, user, reason):
            staying.append(row)
    for row in (each for each in staying if isinstance(each, Code)):
        row.retired = True
        save_with_reason(row, user, reason)
    _queue_work([*added, *changed], changed)
    places = [str(row) for row in staying if isinstance(row, Centre | Zone)]
    return [_STAYING.format(first_few(places))] if places else []


def _refuse_if_merged(row: Any, *, is_added: bool, is_gone: bool) -> None:
    """A merger is final, and so is all that it rests on."""
    if isinstance(row, Placement) and not is_added:
        is_gone |= not Zone.objects.filter(pk=row.zone_id).exists()
        is_gone |= not Centre.objects.filter(pk=row.centre_id).exists()
    can_absorb = is_added and isinstance(row, Centre | Zone | Code)
    if is_gone or (can_absorb and row.former_names.exclude(moved={}).exists()):
        raise Refused(
            f"{_name(row)} was merged, moved or removed after this upload. So the upload can't be "
            "undone: make the changes that you need by hand."
        )


def _refuse_if_placed_since(placements: list[Placement]) -> None:
    own = {each.centre_id for each in placements}
    newest = max((each.pk for each in placements), default=0)
    later = Placement.objects.filter(pk__gt=newest).select_related("centre") if own else []
    if placement := next((each for each in later if each.centre_id in own), None):
        raise Refused(f"{placement.centre} was moved after this upload. Undo that change first.")


def _refuse_if_in_use(row: Any) -> None:
    if isinstance(row, Zone) and (row.enumerators.exists() or row.api_tokens.exists()):
        raise Refused(f"{row} came with this upload, and is in use. Merge it instead.")
    if isinstance(row, Centre):
        has_records = row.centre_days.exclude(state=CentreDay.State.EXCLUDED).exists()
        if has_records or row.visits.filter(programme__published_at__isnull=False).exists():
            raise Refused(
                f"{row} came with this upload, and now has records or visits. Undo their upload "
                "first, or merge it with the one that was meant."
            )


def _removed(row: Any, user: User | None, reason: str) -> bool:
    """Unless something refers to it."""
    try:
        with transaction.atomic():
            if isinstance(row, Zone):
                # Deleting it would only drop these links, and leave them with no zone.
                if row.stocks.exists() or row.runs.exists() or row.supervisors.exists():
                    return False
                row.estimates.filter(releases=None).delete()
            delete_with_reason(row, user, reason)
    except IntegrityError:
        return False
    return True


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
    """Not by what it points to, which may be gone."""
    if isinstance(row, Placement):
        centre = Centre.objects.filter(pk=row.centre_id).first()
        return f"The place of {centre or 'a centre'}"
    return f"The closure from {row.first_day}" if isinstance(row, Closure) else str(row)
