"""Which revision of a centre-day is in force, and the choice when two versions conflict."""

import json

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from field_app.rules.protocol import substance
from server.common.errors import Refused
from server.fieldwork.bodies import body_of, locate
from server.fieldwork.day_states import Event, Step, advance, allows
from server.fieldwork.models import CentreDay, Change, Document
from server.fieldwork.schema import Body, clean_body
from server.fieldwork.services import lock, require_own_zone, set_content
from server.fieldwork.sync.credit import recorder_of
from server.fieldwork.sync.lineage import follows, has_seen

Outcome = Document.Outcome
Action = Change.Action
_RECEIVED = Step(Action.RECEIVED, None)
_CORRECTED = "Your supervisor had corrected this day. Both versions are kept for them."
_OTHER_VERSION = (
    "The server has a version of this day that the tablet had not seen. "
    "Your supervisor will choose."
)


def apply_revision(day: CentreDay, document: Document, body: Body) -> tuple[str, str]:
    """Weigh a further document for a locked `day`. Returns its outcome and a message."""
    revision = document.revision or 0
    document.centre_day = day
    twins = set(day.documents.filter(revision=revision).values_list("hash", flat=True))
    if document.hash in twins:
        return Outcome.DUPLICATE, ""
    later = day.documents.filter(revision__gt=revision)
    # A twin means two histories, as on a tablet restored from an old copy: neither is the later.
    if not twins and any(follows(each, document) for each in later):
        return Outcome.SUPERSEDED, "A later revision is already here."

    replaced = [d.pk for d in day.documents.filter(awaits_choice=True) if follows(document, d)]
    day.documents.filter(pk__in=replaced).update(awaits_choice=False)
    if day.state == CentreDay.State.APPROVED and substance(body) == substance(body_of(day)):
        day.revision = max(day.revision, revision)
        day.save(update_fields=["revision"])
        return Outcome.ACCEPTED, "Nothing was changed, so the day stays approved."
    if twins or revision < day.revision:
        message = _OTHER_VERSION
    elif "withdrawn" not in body and not allows(day, Event.TABLET_REVISES):
        message = "Your supervisor had excluded this day. They will choose whether it counts now."
    elif not has_seen(day, document, body, follows_conflict=bool(replaced)):
        message = _CORRECTED if day.edited else _OTHER_VERSION
    else:
        body = _as_it_would_stand(day, body)
        locate(day, body)
        take_revision(day, document, body)
        return Outcome.ACCEPTED, ""
    document.awaits_choice = True
    day.version += 1
    day.save(update_fields=["version"])
    day.changes.create(action=Action.CONFLICT, tablet=document.tablet, reason=message)
    return Outcome.CONFLICT, message


def take_revision(day: CentreDay, document: Document, body: Body, step: Step = _RECEIVED) -> None:
    """Put the tablet's content in force on a located `day`, which then needs review again."""
    day.tablet = document.tablet
    # Whoever corrects or withdraws it later, the visit was made by the one who recorded it.
    day.enumerator = day.enumerator or recorder_of(document)
    day.revision, day.received_at = max(day.revision, document.revision or 0), timezone.now()
    why = body.get("withdrawn")
    is_chosen = step.action == Action.TOOK_TABLET
    if why and day.pk:  # The content stays, and a tablet that had not seen it still has not.
        day.edited = day.edited or is_chosen
    else:
        day.content_hash, day.edited = document.hash, False
    day.accepted_incomplete = False
    withdrawal = f"Withdrawn by the enumerator: {why}"
    if why:
        advance(day, Event.TABLET_WITHDRAWS, withdrawal)
        body = body | {"visit": None}  # The visit is still to be made.
    else:
        advance(day, Event.TAKE_TABLET_VERSION if is_chosen else Event.TABLET_REVISES)
    set_content(day, body, step, document.tablet)
    if why:
        day.changes.create(action=Action.EXCLUDED, tablet=document.tablet, reason=withdrawal)
    document.centre_day = day


def _as_it_would_stand(day: CentreDay, body: Body) -> Body:
    """A withdrawal changes no content, in case the day is counted after all."""
    if "withdrawn" in body:
        return body_of(day) | {"withdrawn": body["withdrawn"]}
    return body


def tablet_version(day: CentreDay, document: Document) -> Body:
    """What `day` becomes if the supervisor takes this conflicting `document`."""
    return _as_it_would_stand(day, clean_body(json.loads(document.raw)["body"]))


@transaction.atomic
def settle_conflict(
    day: CentreDay, document: Document, user: User | None, reason: str, *, take_tablet: bool
) -> None:
    """Choose between the day as it stands and a conflicting `document`. Both stay on record."""
    if not reason.strip():
        raise Refused("Say why you chose this version.")
    day = lock(day, user)
    if not day.documents.filter(pk=document.pk, awaits_choice=True).update(awaits_choice=False):
        raise Refused("This conflict is settled already.")
    if take_tablet:
        body = tablet_version(day, document)
        locate(day, body)
        take_revision(day, document, body, Step(Action.TOOK_TABLET, user, reason))
        require_own_zone(day, user)
        return
    day.revision = max(day.revision, document.revision or 0)
    advance(day, Event.KEEP_OWN_VERSION)
    day.edited = True
    day.version += 1
    day.save()
    day.changes.create(action=Action.KEPT_SERVER, user=user, reason=reason)
