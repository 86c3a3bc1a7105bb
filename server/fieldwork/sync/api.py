"""The routes that tablets call."""

import logging
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Any

from django.db import IntegrityError
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views.decorators.gzip import gzip_page
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions
from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from server.access.rate_limit import TOO_MANY, Limit, client_address
from server.common.errors import DATABASE_FAULTS, Busy, Refused
from server.common.tokens import bearer_token
from server.fieldwork.schema import describe_errors
from server.fieldwork.sync import messages
from server.fieldwork.sync.downloads import changes_for, own_days
from server.fieldwork.sync.intake import missing_from, receive_all
from server.fieldwork.sync.parsing import BoundedJSONParser
from server.programme.enrolment import enrol, tablet_with_token
from server.programme.models import Tablet

logger = logging.getLogger(__name__)


class TabletAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[None, Tablet]:
        tablet = tablet_with_token(bearer_token(request))
        if tablet is None:
            raise exceptions.AuthenticationFailed("This tablet is not enrolled, or was revoked.")
        return None, tablet

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TabletTokenScheme(OpenApiAuthenticationExtension):
    target_class = TabletAuthentication
    name = "tabletToken"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class SyncView(APIView):
    authentication_classes = [TabletAuthentication]
    permission_classes = []
    parser_classes = [BoundedJSONParser]

    @property
    def tablet(self) -> Tablet:
        assert isinstance(self.request.auth, Tablet)
        return self.request.auth

    def read(self, serializer: type[Serializer[Any]]) -> dict[str, Any]:
        message = serializer(data=self.request.data)
        if not message.is_valid():
            raise Refused(describe_errors(message.errors))
        return message.validated_data

    @cached_property
    def heard(self) -> dict[str, Any]:
        """What this request tells of its tablet."""
        return {}

    def answer(self, **content: Any) -> Response:
        now = timezone.now()
        # A sync is several requests, and each write waits its turn on SQLite.
        if self.request.auth and (self.heard or not _is_recent(self.tablet.last_seen_at, now)):
            Tablet.objects.filter(pk=self.tablet.pk).update(last_seen_at=now, **self.heard)
        return Response({**content, "server_time": now.isoformat()})

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, (*DATABASE_FAULTS, IntegrityError, Busy)):
            logger.error("The database can't be used: %s", exc)
            return Response({"detail": "The server can't save just now. Try later."}, status=503)
        if isinstance(exc, Refused):
            return Response({"detail": str(exc)}, status=400)
        return super().handle_exception(exc)


def _is_recent(then: datetime | None, now: datetime) -> bool:
    return then is not None and abs(now - then) < timedelta(minutes=1)


class EnrolView(SyncView):
    authentication_classes = []

    @extend_schema(request=messages.Enrolment, responses=messages.EnrolmentAnswer)
    def post(self, request: Request) -> Response:
        """Trade a one-time code for a token."""
        limit = Limit(f"enrol {client_address(request)}", 10)
        if limit.is_reached():
            raise exceptions.Throttled(detail=TOO_MANY)
        enrolment = self.read(messages.Enrolment)
        try:
            tablet, token = enrol(**enrolment)
        except Refused:
            limit.record_failure()
            raise
        return self.answer(
            token=token,
            tablet=str(tablet.uuid),
            enumerator=tablet.enumerator.name,
            enumerator_id=tablet.enumerator_id,
            zones=[zone.name for zone in tablet.enumerator.zones.all()],
        )


class UploadView(SyncView):
    @extend_schema(request=messages.Upload, responses=messages.UploadAnswer)
    def post(self, request: Request) -> Response:
        """Send centre-days. Each gets its own result."""
        upload = self.read(messages.Upload)
        with suppress(ValueError, OverflowError):
            error = datetime.fromisoformat(upload["tablet_time"]).astimezone(UTC) - timezone.now()
            self.heard["clock_error_seconds"] = error.total_seconds()
        results = receive_all(self.tablet, upload["documents"], upload["tablet_time"])
        return self.answer(results=results)


class ReconcileView(SyncView):
    @extend_schema(request=messages.Reconciliation, responses=messages.ReconciliationAnswer)
    def post(self, request: Request) -> Response:
        """Ask which of the documents marked as sent the server lacks."""
        return self.answer(missing=missing_from(self.read(messages.Reconciliation)["held"]))


@method_decorator(gzip_page, name="dispatch")
class DownloadView(SyncView):
    @extend_schema(request=messages.Download, responses=messages.DownloadAnswer)
    def post(self, request: Request) -> Response:
        """Fetch the code lists, programme and review outcomes that have changed."""
        asked = self.read(messages.Download)
        have = asked["have"]
        if not all(name.isascii() for name in have):
            raise Refused("The names of parts are plain ASCII.")
        return self.answer(**changes_for(self.tablet.enumerator, have, asked["format"]))


@method_decorator(gzip_page, name="dispatch")
class FetchView(SyncView):
    @extend_schema(request=messages.Fetch, responses=messages.FetchAnswer)
    def post(self, request: Request) -> Response:
        """Get back the enumerator's own centre-days, as they stand here."""
        uuids = self.read(messages.Fetch)["uuids"]
        return self.answer(days=own_days(self.tablet.enumerator, uuids))
