"""Receiving a filled form: store it raw, then hand it to the intake as a sync document."""

import hashlib
from typing import Any, NamedTuple
from uuid import UUID

from django.db import transaction
from django.db.models import Max

from field_app.rules.protocol import FORMAT, content_hash
from server.common.errors import Refused
from server.fieldwork.sync import intake
from server.frame.locking import hold_frame
from server.odk.answers import Answers, read_xml
from server.odk.conversion import body_from, place_in, uuid_of
from server.odk.models import Submission
from server.programme.models import Tablet

# The revision of an edit whose earlier versions have not come. It leaves room for them.
AFTER_A_GAP = 100


class Result(NamedTuple):
    """One that is not `readable` is no filled form of ours at all."""

    outcome: str
    message: str
    readable: bool


def receive(tablet: Tablet, xml: bytes, phone_time: str = "") -> Result:
    """Take one submission. Whatever is wrong with it, it is kept."""
    with transaction.atomic():
        hold_frame()
        submission, _ = Submission.objects.get_or_create(
            digest=hashlib.sha256(xml).hexdigest(), defaults={"xml": xml, "tablet": tablet}
        )
    return _take(submission, tablet, phone_time)


def try_again(submission: Submission) -> Result:
    """For a rejected one whose cause is mended. A phone does not send it again by itself."""
    document = submission.document
    if document is None:
        return _take(submission, submission.tablet, "")
    return _take(submission, document.tablet, document.tablet_time)


def _take(submission: Submission, tablet: Tablet, phone_time: str) -> Result:
    content: dict[str, Any] = {}
    refusal = ""
    try:
        answers = read_xml(bytes(submission.xml))
        content["body"] = place_in(answers)
        if submission.day is None:
            _identify(submission, answers)
        content |= {"uuid": str(submission.day), "revision": submission.revision}
        body = body_from(answers)
        if submission.seen:
            body["seen"] = submission.seen
        content |= {"format": FORMAT, "hash": content_hash(body), "body": body}
    except Refused as error:
        refusal = str(error)
        # In place of the body's hash, so that each such submission has its own document.
        content["hash"] = submission.digest
    document, outcome, message = intake.receive_converted(tablet, content, phone_time, refusal)
    Submission.objects.filter(pk=submission.pk).update(document=document)
    return Result(outcome, message, readable=submission.day is not None)


def _identify(submission: Submission, answers: Answers) -> None:
    """Give it its centre-day and its revision, once and for all."""
    if "instanceID" not in answers:
        raise Refused("It has no instanceID, so a repeat could not be told from a new day.")
    instance = uuid_of(answers["instanceID"])
    replaces = None
    day, revision = instance, 1
    seen = []
    if "deprecatedID" in answers:
        replaces = uuid_of(answers["deprecatedID"])
        first = uuid_of(answers.get("first_instance") or answers["deprecatedID"])
        day, revision = _place_of_edit(instance, replaces, first)
        seen = _seen_before(replaces, submission.tablet_id)
    unplaced = Submission.objects.filter(pk=submission.pk, day=None)
    unplaced.update(instance=instance, replaces=replaces, day=day, revision=revision, seen=seen)
    submission.refresh_from_db(fields=["instance", "replaces", "day", "revision", "seen"])


def _seen_before(replaces: UUID, tablet_id: int) -> list[str]:
    """Nothing, if the version that was edited has not come. The intake then goes by the phone."""
    versions = Submission.objects.filter(instance=replaces, document__isnull=False).order_by("pk")
    # If two contents came under that instanceID, a phone holds the one that it sent last.
    edited = versions.filter(tablet=tablet_id).last() or versions.last()
    return [*edited.seen, edited.document.hash] if edited and edited.document else []


def _place_of_edit(instance: UUID, replaces: UUID, first: UUID) -> tuple[UUID, int]:
    """Two contents with one revision are a conflict, which the supervisor settles."""
    known: Any = Submission.objects.order_by("pk")
    if same := known.filter(instance=instance).first():
        return same.day, same.revision
    if later := known.filter(replaces=instance).first():
        return later.day, max(later.revision - 1, 1)
    if earlier := known.filter(instance=replaces).first():
        return earlier.day, earlier.revision + 1
    if replaces == first:
        return first, 2
    # It follows every version before the gap. Nothing orders it among others that follow a gap.
    latest = known.filter(day=first).aggregate(latest=Max("revision"))["latest"] or 0
    return first, max(latest, AFTER_A_GAP)
