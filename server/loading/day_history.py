"""A centre-day's corrections, which no file and no undoing may take back unseen."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from server.common.bulk import in_batches
from server.fieldwork.models import Change
from server.fieldwork.schema import Body

Action = Change.Action
_BY_A_FILE = (Action.LOADED, Action.CORRECTED)


@dataclass(frozen=True)
class Entry:
    """A step of the history, with the content `before` it, if that is on record."""

    pk: int
    action: str
    upload_id: int | None
    body: Body | None
    before: Body | None

    @property
    def is_hand_correction(self) -> bool:
        return self.action == Action.CORRECTED and self.upload_id is None


def histories(day_ids: Iterable[int]) -> defaultdict[int, list[Entry]]:
    """Each day's steps, without those that the undoing of an upload took back."""
    found = defaultdict[int, list[Entry]](list)
    latest: dict[int, Body] = {}
    for batch in in_batches(list(day_ids)):
        steps = Change.objects.filter(centre_day__in=batch).order_by("pk")
        for day_id, pk, action, upload_id, body in steps.values_list(
            "centre_day", "pk", "action", "upload_id", "body"
        ):
            own = found[day_id]
            if action != Action.UNDONE:
                own.append(Entry(pk, action, upload_id, body, latest.get(day_id)))
            # A day that the upload added, at place 0, keeps its content when it is excluded.
            elif place := place_of(upload_id, own):
                del own[place:]
            if body:
                latest[day_id] = body
    return found


def place_of(upload_id: int | None, history: list[Entry]) -> int | None:
    """Where in a day's history this upload gave it content, if it did."""
    for place, entry in enumerate(history):
        if upload_id and entry.upload_id == upload_id and entry.action in _BY_A_FILE:
            return place
    return None


def superseded(history: list[Entry]) -> list[Body]:
    """The contents that were corrected away. A file that still holds one is out of date."""
    corrections = (entry for entry in history if entry.body and entry.action != Action.LOADED)
    return [entry.before for entry in corrections if entry.before]


def is_corrected_by_hand(history: list[Entry], part: Callable[[Body], object]) -> bool:
    """Whether the last step that changed this `part` of the content was a person's correction."""
    for entry in reversed(history):
        if entry.body and (entry.before is None or part(entry.body) != part(entry.before)):
            return entry.is_hand_correction
    return False
