"""Whose work a document is. A tablet may hold a colleague's days, from a backup or a handover."""

import json

from server.fieldwork.models import Document
from server.programme.models import Enumerator


def recorder_of(document: Document) -> Enumerator:
    """The enumerator named in its `recorded_by`, or else its sender."""
    sender = document.tablet.enumerator
    claim = json.loads(document.raw).get("recorded_by")
    name = claim.get("name") if isinstance(claim, dict) else None
    if not (isinstance(name, str) and name.isprintable()):
        return sender
    # Through the history, since the name may have changed after the day was recorded.
    named = Enumerator.history.filter(name=name).values_list("id", flat=True)
    # Two people can have one name. Only an older backup lacks the id that tells them apart.
    ids = {pk for pk in named if claim.get("id") in (None, pk)}
    if sender.pk in ids:
        return sender
    people = Enumerator.objects.filter(pk__in=ids)
    return people.filter(zones__in=sender.zones.all()).first() or people.first() or sender
