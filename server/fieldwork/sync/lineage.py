"""Which versions of a centre-day a tablet had seen when it made a document.

A document lists them in `seen`. One from an older app has no list, and is judged by which tablet
sent it and by what it holds.
"""

import json

from field_app.rules.protocol import content_hash, substance
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay, Document
from server.fieldwork.schema import Body


def follows(later: Document, earlier: Document) -> bool:
    """Whether `later` was made from `earlier`, and so takes its place."""
    seen = json.loads(later.raw)["body"].get("seen")
    if seen is None:
        is_later = (later.revision or 0) > (earlier.revision or 0)
        return is_later and later.tablet_id == earlier.tablet_id
    return earlier.hash in seen


def has_seen(day: CentreDay, document: Document, body: Body, *, follows_conflict: bool) -> bool:
    """Whether the document with this clean `body` was made from the content in force."""
    if day.content_hash in body.get("seen", ()):
        return True
    in_force = body_of(day)
    if body.get("based_on") == content_hash(in_force):
        return True
    if "seen" in body or day.edited or follows_conflict:
        return False
    if day.enumerator_id is None:
        # It was loaded from an export of ODK, which may hold an edit that the phone lacks.
        return substance(body) == substance(in_force)
    is_approved = day.state == CentreDay.State.APPROVED
    is_same_tablet = day.tablet_id == document.tablet_id
    if "withdrawn" not in body:
        # A tablet that enrols again is another tablet here, and must still correct its days.
        return is_same_tablet or not is_approved
    # An older app gives a withdrawal the server's revision, however stale its own copy is.
    is_same_copy = substance(body | {"withdrawn": ""}) == substance(in_force)
    return is_same_tablet and (is_same_copy or not is_approved)
