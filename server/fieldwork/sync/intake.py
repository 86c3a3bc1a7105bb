"""Receiving documents: store each raw, then apply it in one transaction."""

import hashlib
import json
import logging
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from field_app.rules.protocol import FORMAT, FORMATS, content_hash
from server.access.roles import Ability
from server.common.errors import DATABASE_FAULTS, Busy, Refused
from server.fieldwork.bodies import locate
from server.fieldwork.models import CentreDay, Document
from server.fieldwork.schema import Body, clean_body, describe_errors
from server.fieldwork.services import refuse_future
from server.fieldwork.sync.messages import ExportFile, Identity
from server.fieldwork.sync.parsing import parse_object
from server.fieldwork.sync.revisions import apply_revision, take_revision
from server.frame.locking import hold_frame
from server.programme.models import Tablet
from server.programme.visibility import enumerators_wholly_under

logger = logging.getLogger(__name__)

Outcome = Document.Outcome
NOT_APPLIED = (Outcome.STORED, Outcome.REJECTED)
_SET_BY_APPLYING = ["tablet", "outcome", "message", "centre_day", "awaits_choice"]
_STORED_AT_ONCE = 100
_IDENTITY = Identity()
_NOT_UNDERSTOOD = "The server kept this record but could not apply it. Tell your supervisor."


def receive(tablet: Tablet, content: Any, tablet_time: str = "") -> dict[str, Any]:
    """Take one document from `tablet`, and give the result that the protocol promises."""
    return receive_all(tablet, [content], tablet_time)[0]


def receive_all(tablet: Tablet, contents: list[Any], tablet_time: str) -> list[dict[str, Any]]:
    """Store them all as they came, then apply each by itself."""
    arrived = _store(tablet, contents, tablet_time)
    zones = _zones_of(tablet)
    # Checking is most of the work and needs no database, so no lock is held for it.
    return [
        _take(each, *_checked(each, content), zones)
        for each, content in zip(arrived, contents, strict=True)
    ]


def receive_converted(
    tablet: Tablet, content: Any, tablet_time: str, refusal: str = ""
) -> tuple[Document, str, str]:
    """Take a document that was made from another format, with its outcome and a message.

    With a `refusal`, the conversion failed, and `content` is only kept as a rejected record.
    """
    [arrived] = _store(tablet, [content], tablet_time)
    body, message = (None, refusal) if refusal else _checked(arrived, content)
    result = _take(arrived, body, message, _zones_of(tablet))
    stored = Document.objects.defer("raw").get(digest=arrived.digest)
    return stored, result["outcome"], result["message"]


def _store(tablet: Tablet, contents: list[Any], tablet_time: str) -> list[Document]:
    arrived = [_as_it_came(tablet, content, tablet_time) for content in contents]
    # In one order, so that two uploads of the same documents never wait for each other.
    in_order = sorted(arrived, key=lambda document: document.digest)
    with transaction.atomic():
        hold_frame()
        Document.objects.bulk_create(in_order, ignore_conflicts=True, batch_size=_STORED_AT_ONCE)
    return arrived


def _zones_of(tablet: Tablet) -> set[int]:
    return set(tablet.enumerator.zones.values_list("pk", flat=True))


def _take(arrived: Document, body: Body | None, message: str, zones: set[int]) -> dict[str, Any]:
    with transaction.atomic():
        hold_frame()
        stored = Document.objects.select_for_update().filter(digest=arrived.digest)
        document = stored.defer("raw").first()
        if document is None:
            raise Busy("The server was restored from a backup just now.")
        if document.outcome in NOT_APPLIED:
            document.tablet = arrived.tablet
            outcome: str = Outcome.REJECTED
            if body is not None:
                outcome, message = _try_to_apply(document, body, zones)
            document.outcome, document.message = outcome, message
            document.save(update_fields=_SET_BY_APPLYING)
        else:
            outcome = Outcome.DUPLICATE
            message = document.message if document.awaits_choice else ""
    level = logging.WARNING if outcome == Outcome.REJECTED else logging.INFO
    logger.log(level, "%s from %s: %s %s", document, arrived.tablet, outcome, message)
    return {
        "uuid": document.uuid and str(document.uuid),
        "revision": document.revision,
        "hash": document.hash,
        "outcome": str(outcome),
        "message": message,
    }


def receive_file(content: bytes, user: User) -> list[dict[str, Any]]:
    """Take a tablet's export file from a supervisor, under the same rules as an upload."""
    export = ExportFile(data=parse_object(content))
    if not export.is_valid():
        raise Refused(f"This is not a tablet's export file. {describe_errors(export.errors)}")
    file = export.validated_data
    tablets = Tablet.objects.filter(enumerator__in=enumerators_wholly_under(user, Ability.ORGANISE))
    tablet = tablets.filter(uuid=file["tablet"]).first()
    if tablet is None or tablet.revoked_at or not tablet.enumerator.active:
        raise Refused(
            "This file's tablet is revoked, or not enrolled in your zones. "
            "Enrol it with a new code and export again."
        )
    # The file's time is that of its export, so it says nothing of the clock's error.
    return receive_all(tablet, file["documents"], tablet_time="")


def missing_from(held: Iterable[dict[str, Any]]) -> list[str]:
    """The UUIDs of those `held` by a tablet that never took effect here."""
    claimed = [(each["uuid"], each["revision"], each["hash"]) for each in held]
    applied = Document.objects.exclude(outcome__in=NOT_APPLIED)
    known = set(
        applied.filter(uuid__in={each[0] for each in claimed}).values_list(
            "uuid", "revision", "hash"
        )
    )
    return [str(each[0]) for each in claimed if each not in known]


def _as_it_came(tablet: Tablet, content: Any, tablet_time: str) -> Document:
    raw = json.dumps(content, sort_keys=True, separators=(",", ":"))
    claimed = {}
    with suppress(ValidationError):
        claimed = _IDENTITY.run_validation(content)
    digest = hashlib.sha256(raw.encode()).hexdigest()
    return Document(digest=digest, raw=raw, tablet=tablet, tablet_time=tablet_time, **claimed)


def _checked(document: Document, content: Any) -> tuple[Body | None, str]:
    """The clean body, or else why there is none."""
    try:
        return _clean(document, content), ""
    except Refused as refusal:
        return None, str(refusal)
    except Exception:
        logger.exception("%s could not be read", document)
        return None, _NOT_UNDERSTOOD


def _clean(document: Document, content: Any) -> Body:
    try:
        _IDENTITY.run_validation(content)
    except ValidationError as error:
        raise Refused(f"This is not a centre-day. {describe_errors(error.detail)}") from None
    if content.get("format") not in FORMATS:
        raise Refused(f"This server reads documents up to format {FORMAT}. It may need an upgrade.")
    body = clean_body(content.get("body"))
    try:
        is_intact = content_hash(content["body"]) == document.hash
    except ValueError:
        is_intact = False
    if not is_intact:
        raise Refused("The content does not match its hash: it was changed on the way.")
    return body


def _try_to_apply(document: Document, body: Body, zones: set[int]) -> tuple[str, str]:
    try:
        try:
            return _apply(document, body, zones)
        except IntegrityError:
            # Another revision of this day was applied just now, and can be seen this time.
            return _apply(document, body, zones)
    except Refused as refusal:
        message = str(refusal)
        if "withdrawn" in body and not CentreDay.objects.filter(uuid=str(document.uuid)).exists():
            document.centre_day = None
            return Outcome.SUPERSEDED, "The day was never taken in, so nothing counts it."
    except DATABASE_FAULTS:
        raise  # The database is at fault, not the document: the tablet will try again.
    except Exception:
        logger.exception("%s could not be applied", document)
        message = _NOT_UNDERSTOOD
    document.centre_day, document.awaits_choice = None, False
    return Outcome.REJECTED, message


@transaction.atomic
def _apply(document: Document, body: Body, zones: set[int]) -> tuple[str, str]:
    assert document.uuid is not None
    if body["outcome"] != CentreDay.Outcome.MISSED and "withdrawn" not in body:
        # By its first arrival, or the tablet's retries would get it in once the date has come.
        refuse_future(body, _arrived_on(document, body))
    new = CentreDay(uuid=document.uuid, received_at=timezone.now())
    locate(new, body)
    if new.zone_id not in zones:
        raise Refused(f"The centre {new.centre} is not in this enumerator's zones.")
    day = CentreDay.objects.select_for_update().filter(uuid=document.uuid).first()
    if day is None:
        take_revision(new, document, body)
        return Outcome.ACCEPTED, ""
    if day.zone_id not in zones:
        raise Refused("This record belongs to a zone that is not this enumerator's.")
    return apply_revision(day, document, body)


def _arrived_on(document: Document, body: Body) -> date:
    """The date at the beach, which may be a day ahead of the server's."""
    zone = None
    with suppress(ValueError):
        zone = datetime.fromisoformat(body["finished_at"]).tzinfo
    return timezone.localdate(document.received_at, zone)
