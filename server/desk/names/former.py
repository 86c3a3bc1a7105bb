"""What every change of a name shares."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import F, QuerySet

from assessment.readers.names import label_key
from server.common.errors import Refused
from server.common.history import delete_with_reason, save_with_reason
from server.common.months import ZoneMonth
from server.fieldwork.jobs import queue_estimates, queue_flags, zone_month_of
from server.fieldwork.models import CentreDay, Change
from server.frame.locking import hold_as_stored
from server.frame.lookup import former_names, name_field
from server.frame.models import Centre, District, FormerName, Gear, Species, State, Zone
from server.landings.models import Estimate

Named = State | District | Zone | Centre | Gear | Species


class Author(NamedTuple):
    user: User | None
    reason: str


def require_free(model: Any, name: str, own: Named | None = None) -> None:
    """No other row may be called so, or have been, whatever the case and spacing."""
    present = dict(model.objects.values_list(name_field(model), "pk"))
    for other, pk in (present | former_names(model)).items():
        if label_key(other) == label_key(name) and (own is None or pk != own.pk):
            raise Refused(f"{other} is taken. If they are one and the same, merge them instead.")


def remember(name: str, now: Named, by: Author, moved: dict[str, list[int]] | None = None) -> None:
    kind = str(now._meta.model_name)
    for same in FormerName.objects.filter(name=getattr(now, name_field(type(now))), **{kind: now}):
        delete_with_reason(same, *by)
    save_with_reason(FormerName(name=name, moved=moved or {}, **{kind: now}), *by)


def give_name(row: State | District | Zone | Centre, name: str, by: Author) -> str:
    """Returns the name that it had, which goes on leading to it."""
    field = name_field(type(row))
    old = getattr(row, field)
    if name == old:
        raise Refused(f"It is called {name} already.")
    setattr(row, field, name)
    save_with_reason(row, *by)
    remember(old, row, by)
    return old


def estimate_again(zones: Iterable[Zone]) -> None:
    """Stored estimates hold the names of their places."""
    stored = Estimate.objects.filter(zone__in=zones, is_current=True)
    queue_estimates(ZoneMonth(*place) for place in stored.values_list("zone", "month"))


def repoint(rows: QuerySet[Any], **values: Any) -> list[int]:
    """Returns the ids of the rows."""
    ids = list(rows.values_list("pk", flat=True))
    rows.update(**values)
    return ids


def note_merger(days: QuerySet[CentreDay], what: str, by: Author) -> int:
    """Put it in these days' history, and ask for their estimates and flags. Returns how many."""
    touched = list(days.only("zone", "month"))
    days.update(version=F("version") + 1)
    step = {"action": Change.Action.MERGED, "user": by.user, "reason": f"{what}: {by.reason}"}
    Change.objects.bulk_create((Change(centre_day=day, **step) for day in touched), 2000)
    queue_estimates(map(zone_month_of, touched))
    queue_flags(map(zone_month_of, touched), urgent=False)
    return len(touched)


def hold_two(gone: Named, kept: Named) -> None:
    hold_as_stored(gone, kept, to_change=True)
    if gone.pk == kept.pk:
        raise Refused("Choose two different ones.")


def still_understood(name: str) -> str:
    return f"Tablets and files that still say {name} are understood."
