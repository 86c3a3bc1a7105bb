"""Enumerators who join and leave, and their tablets: giving a token, and taking it back."""

import logging
import re
import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from server.access.roles import Ability, require_zones
from server.common.errors import Refused
from server.common.history import save_with_reason
from server.common.tokens import new_token, token_hash
from server.frame.locking import hold_as_stored, hold_frame, require_stored
from server.frame.models import Zone
from server.programme.handover import Handover, hand_on
from server.programme.models import EnrolmentCode, Enumerator, Tablet

logger = logging.getLogger(__name__)

CODE_LIFE = timedelta(days=7)
# No 0, O, 1, I or L: a code is read out over the phone or copied from paper.
CODE_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


@transaction.atomic
def save_enumerator(
    enumerator: Enumerator, zones: Iterable[Zone], user: User | None, reason: str
) -> Handover:
    """One who is no longer active has left. Visits in the zones that they give up are handed on."""
    hold_frame(to_change=bool(enumerator.pk))
    zones = list(zones)
    require_stored(zones)
    if enumerator.pk:
        require_zones(user, Ability.ORGANISE, enumerator.zones.values_list("pk", flat=True))
    has_left = Enumerator.objects.filter(pk=enumerator.pk, active=False).exists()
    save_with_reason(enumerator, user, reason)
    enumerator.zones.set(zones)
    if has_left or not enumerator.active:
        # Also on their return, so that no tablet or code of the past begins to work again.
        _shut_out(enumerator, user, reason)
    still_theirs = zones if enumerator.active else []
    return hand_on(enumerator.visits.exclude(programme__zone__in=still_theirs), None, user, reason)


@transaction.atomic
def leave(
    enumerator: Enumerator, successor: Enumerator | None, user: User | None, reason: str
) -> Handover:
    """End their tablets and codes, and hand on their coming visits. Their records stay."""
    if not reason.strip():
        raise Refused("Say why the enumerator leaves.")
    hold_as_stored(enumerator, to_change=True)
    require_zones(user, Ability.ORGANISE, enumerator.zones.values_list("pk", flat=True))
    enumerator.active = False
    save_with_reason(enumerator, user, reason)
    _shut_out(enumerator, user, reason)
    return hand_on(enumerator.visits.all(), successor, user, reason)


def _shut_out(enumerator: Enumerator, user: User | None, reason: str) -> None:
    _cancel_codes(enumerator, user, reason)
    for tablet in enumerator.tablets.filter(revoked_at=None):
        revoke(tablet, reason, user)


@transaction.atomic
def issue_code(enumerator: Enumerator, user: User | None = None) -> str:
    """A one-time code such as ABCD-2345. Only its hash is kept, so show it now."""
    _hold_active(enumerator)
    code = "".join(secrets.choice(CODE_ALPHABET) for _ in range(8))
    record = EnrolmentCode(
        enumerator=enumerator, code_hash=token_hash(code), expires_at=timezone.now() + CODE_LIFE
    )
    save_with_reason(record, user, "Code issued")
    return f"{code[:4]}-{code[4:]}"


@transaction.atomic
def enrol(code: str, device: str = "", app_version: str = "") -> tuple[Tablet, str]:
    """Spend `code` on a new tablet, and return it with its token."""
    hold_frame()  # Or this tablet could outlive its enumerator's leaving.
    now = timezone.now()
    matching = EnrolmentCode.objects.filter(code_hash=token_hash(re.sub(r"\W", "", code).upper()))
    usable = matching.filter(enumerator__in=Enumerator.objects.filter(active=True))
    if not usable.filter(used_at=None, expires_at__gt=now).update(used_at=now):
        raise Refused("This code is wrong, used or out of date. Ask your supervisor for a new one.")
    token = new_token()
    tablet = Tablet(
        enumerator=matching.get().enumerator,
        token_hash=token_hash(token),
        device=device,
        app_version=app_version,
    )
    save_with_reason(tablet, None, "Enrolled")
    logger.info("%s enrolled for %r", tablet, tablet.enumerator.name)
    return tablet, token


@transaction.atomic
def add_device(enumerator: Enumerator, device: str, user: User | None) -> Tablet:
    """Enrol a device that proves itself in another way. Nobody is told its token."""
    _hold_active(enumerator)
    tablet = Tablet(enumerator=enumerator, token_hash=token_hash(new_token()), device=device)
    save_with_reason(tablet, user, "Enrolled")
    logger.info("%s enrolled for %r", tablet, enumerator.name)
    return tablet


def _hold_active(enumerator: Enumerator) -> None:
    hold_as_stored(enumerator)
    if not enumerator.active:
        raise Refused(f"{enumerator} has left. Make them active again first.")


def tablet_with_token(token: str) -> Tablet | None:
    working = Tablet.objects.filter(revoked_at=None, enumerator__active=True)
    return working.filter(token_hash=token_hash(token)).select_related("enumerator").first()


@transaction.atomic
def revoke(tablet: Tablet, reason: str, user: User | None) -> None:
    """Its enumerator's unused codes go with it, since whoever has the tablet may have one."""
    if not reason.strip():
        raise Refused("Say why the tablet is revoked.")
    hold_as_stored(tablet)
    _cancel_codes(tablet.enumerator, user, reason)
    tablet.revoked_at = tablet.revoked_at or timezone.now()
    save_with_reason(tablet, user, reason)


def _cancel_codes(enumerator: Enumerator, user: User | None, reason: str) -> None:
    now = timezone.now()
    for code in enumerator.codes.filter(used_at=None, expires_at__gt=now).select_for_update():
        code.expires_at = now
        save_with_reason(code, user, f"Cancelled: {reason}")
