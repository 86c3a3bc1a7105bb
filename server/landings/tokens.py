"""Issuing and revoking the read API's tokens."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from server.common.history import save_with_reason
from server.common.tokens import new_token, token_hash
from server.frame.models import Zone
from server.landings.models import ApiToken


@transaction.atomic
def issue_token(name: str, user: User | None, *, zones: Iterable[Zone] = (), **rights: bool) -> str:
    """Its text, which is not kept. `rights` are `sees_provisional` and `sees_records`."""
    text = new_token()
    token = ApiToken(name=name, token_hash=token_hash(text), issued_by=user, **rights)
    save_with_reason(token, user, "Issued")
    token.zones.set(zones)
    return text


def revoke_token(token: ApiToken, user: User | None) -> None:
    if token.revoked_at is None:
        token.revoked_at = timezone.now()
        save_with_reason(token, user, "Revoked")
