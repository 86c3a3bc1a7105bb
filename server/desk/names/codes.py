"""What gears and species share. A former code stays as a retired row, since tablets hold it."""

from typing import Any, TypeVar

from server.common.errors import Refused
from server.common.history import save_with_reason
from server.desk.names.former import Author, hold_two, remember, require_free
from server.frame.locking import hold_as_stored
from server.frame.lookup import present_names
from server.frame.models import Gear, Species

Coded = TypeVar("Coded", Gear, Species)


def copy_under(code: str, entry: Coded, by: Author) -> Coded:
    """The row that `entry` is to be merged into, to have this code."""
    hold_as_stored(entry, to_change=True)
    _refuse_merged(entry)
    if code == entry.code:
        raise Refused(f"Its code is {code} already.")
    model: Any = type(entry)
    require_free(model, code, entry)
    new = model.objects.get(pk=entry.pk)
    new.pk = model.objects.filter(code=code).values_list("pk", flat=True).first()
    new.code = code
    entry.former_names.filter(name=code).delete()
    save_with_reason(new, *by)
    return new


def hold_to_merge(gone: Coded, kept: Coded) -> None:
    hold_two(gone, kept)
    _refuse_merged(gone)
    _refuse_merged(kept)


def retire_into(gone: Coded, kept: Coded, moved: dict[str, list[int]], by: Author) -> None:
    gone.former_names.update(**{str(kept._meta.model_name): kept})
    gone.retired = True
    save_with_reason(gone, *by)
    remember(gone.code, kept, by, moved)


def _refuse_merged(entry: Gear | Species) -> None:
    if now := present_names(type(entry)).get(entry.code):
        raise Refused(f"{entry} was merged already, into {now}.")
