"""Which revision of a centre-day is in force, and the choice when two versions conflict."""

import json

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from field_app.rules.protocol import content_hash
from server.common.errors import Refused
from server.fieldwork.bodies import body_of, locate
from server.fieldwork.day_states import Event, Step, advance, allows
from server.fieldwork.models import CentreDay, Change, Document
from server.fieldwork.schema import Body, clean_body
from server.fieldwork.services import lock, require_own_zone, set_content

Outcome = Document.Outcome
Action = Change.Action
_RECEIVED = Step(Action.RECEIVED, None)


def apply_revision(day: CentreDay, document: Document, body: Body) -> tuple[str, str]:
    """Weigh a further document for a locked `day`. Returns its outcome and a message."""
    revision = document.revision or 0
    document.centre_day = day
    twins = set(day.documents.filter(revision=revision).values_list("hash", flat=True))
    if document.hash in twins:
        return Outcome.DUPLICATE, ""
    # A twin means two histories, as on a tablet restored from an old copy: neither is the later.
    if not twins and day.documents.filter(revision__gt=revision).exists():
        return Outcome.SUPERSEDED, "A later revision is already here."

    earlier = day.documents.filter(revision__lt=revision, tablet=document.tablet)
    earlier.update(awaits_choice=False)
    if "withdrawn" in body and not twins:
        # What a supervisor corrected stays, in case the day is counted after all.
        withdrawal = body_of(day) | {"withdrawn": body["withdrawn"]}
        take_revision(day, document, withdrawal)
        return Outcome.ACCEPTED, ""
    if twins:
        message = "Other content came with the same revision. Your supervisor will choose."
    elif not allows(day, Event.TABLET_REVISES):
        message = "Your supervisor had excluded this day. They will choose whether it counts now."
    elif day.edited and body.get("based_on") != content_hash(body_of(day)):
        message = "Your supervisor had corrected this day. Both versions are kept for them."
    else:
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
    day.tablet, day.enumerator = document.tablet, document.tablet.enumerator
    day.revision, day.received_at = max(day.revision, document.revision or 0), timezone.now()
    why = body.get("withdrawn")
    day.edited = day.edited and bool(why)
    day.accepted_incomplete = False
    withdrawal = f"Withdrawn by the enumerator: {why}"
    if why:
        advance(day, Event.TABLET_WITHDRAWS, withdrawal)
        body = body | {"visit": None}  # The visit is still to be made.
    else:
        is_chosen = step.action == Action.TOOK_TABLET
        advance(day, Event.TAKE_TABLET_VERSION if is_chosen else Event.TABLET_REVISES)
    set_content(day, body, step, document.tablet)
    if why:
        day.changes.create(action=Action.EXCLUDED, tablet=document.tablet, reason=withdrawal)
    document.centre_day = day


def body_in(document: Document) -> Body:
    return clean_body(json.loads(document.raw)["body"])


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
        body = body_in(document)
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
