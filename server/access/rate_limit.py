"""Slowing down the guessing of passwords and enrolment codes."""

from dataclasses import dataclass
from datetime import timedelta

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

    def record_failure(self) -> None:
        FailedAttempt.objects.filter(at__lt=timezone.now() - WINDOW).delete()
        FailedAttempt.objects.create(key=token_hash(self.name))


def client_address(request: HttpRequest) -> str:
    forwarded = request.headers.get("X-Forwarded-For", "")
    if settings.BEHIND_TLS_PROXY and forwarded:
        # Only the last entry was written by our own proxy.
        return forwarded.rpartition(",")[2].strip()
    return request.META.get("REMOTE_ADDR", "")
