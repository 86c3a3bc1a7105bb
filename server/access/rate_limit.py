"""Slowing down the guessing of passwords and enrolment codes."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from server.access.models import FailedAttempt
from server.common.tokens import token_hash

WINDOW = timedelta(minutes=15)
TOO_MANY = "Too many wrong attempts. Wait 15 minutes and try again."


@dataclass(frozen=True)
class Limit:
    """At most `failures` wrong attempts under one `name` in any quarter of an hour."""

    name: str
    failures: int

    def is_reached(self) -> bool:
        now = timezone.now()
        # With an end, or a clock that was once ahead would lock people out until then.
        recent = FailedAttempt.objects.filter(at__range=(now - WINDOW, now + WINDOW))
        return recent.filter(key=token_hash(self.name)).count() >= self.failures

    def record_failure(self, username: str = "") -> None:
        FailedAttempt.objects.filter(at__lt=timezone.now() - WINDOW).delete()
        FailedAttempt.objects.create(key=token_hash(self.name), account=token_hash(username))


class LiftLockOut:
    """A password validator, since Django tells those of every new password, however it is set."""

    def validate(self, password: str, user: Any = None) -> None:
        pass

    def get_help_text(self) -> str:
        return "A new password also ends a lock-out after wrong attempts."

    def password_changed(self, password: str, user: Any) -> None:
        FailedAttempt.objects.filter(account=token_hash(user.get_username())).delete()


def client_address(request: HttpRequest) -> str:
    forwarded = request.headers.get("X-Forwarded-For", "")
    if settings.BEHIND_TLS_PROXY and forwarded:
        # Only the last entry was written by our own proxy.
        return forwarded.rpartition(",")[2].strip()
    return request.META.get("REMOTE_ADDR", "")
