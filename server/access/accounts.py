"""Making and changing accounts. Each change goes into the admin's log with its reason."""

import secrets
from collections.abc import Iterable
from typing import Any

from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone

from server.access.roles import Role, grant
from server.common.errors import Refused


@transaction.atomic
def save_account(
    account: User, roles: Iterable[Role], zones: Iterable[Any], by: User, reason: str
) -> None:
    roles = sorted(roles)
    zones = list(zones)
    if account.pk == by.pk and not (account.is_active and Role.ADMINISTRATOR in roles):
        raise Refused("You can't lock yourself out. Ask another administrator.")
    # Also when it opens again, since an account that was closed earlier may still have some.
    was_closed = User.objects.filter(pk=account.pk, is_active=False).exists()
    if was_closed or not account.is_active:
        _end_sessions(account)
    account.is_staff = True
    account.is_superuser = account.is_superuser and Role.ADMINISTRATOR in roles
    account.save()
    account.groups.clear()
    for role in roles:
        grant(account, role)
    account.supervised_zones.set(zones)
    rights = ", ".join([*roles, *map(str, zones)]) if account.is_active else "closed"
    log_change(account, by, f"{reason} (now: {rights})")


def _end_sessions(account: User) -> None:
    sessions = Session.objects.filter(expire_date__gt=timezone.now())
    own = [each.pk for each in sessions if each.get_decoded().get(SESSION_KEY) == str(account.pk)]
    Session.objects.filter(pk__in=own).delete()


@transaction.atomic
def reset_password(account: User, by: User) -> str:
    password = new_password()
    account.set_password(password)
    account.save()
    log_change(account, by, "New password issued")
    return password


def new_password() -> str:
    return secrets.token_urlsafe(12)


def log_change(account: User, by: User, message: str) -> None:
    LogEntry.objects.log_actions(by.pk, User.objects.filter(pk=account.pk), CHANGE, message)
