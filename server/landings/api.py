"""The read API: pages of estimates, and the list of releases."""

import logging
import math
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, serializers
from rest_framework.authentication import BaseAuthentication
from rest_framework.generics import ListAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.survey import EFFORTS, GROUPINGS
from server.common.errors import DATABASE_FAULTS, Busy, Refused
from server.common.months import show_month
from server.common.near_matches import Unknown, refuse_unknown
from server.common.snapshot import snapshot
from server.common.tokens import bearer_token, token_hash
from server.landings.models import ApiToken, Release
from server.landings.present.measures import with_currency
from server.landings.query.caveats import STATUSES
from server.landings.query.estimate_tables import Figures
from server.landings.query.query_string import PARAMETERS, SOURCES, question_from
from server.landings.query.question import FILTERS, MEASURES

logger = logging.getLogger(__name__)


class ApiTokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[None, ApiToken]:
        valid = ApiToken.objects.filter(revoked_at=None)
        token = valid.filter(token_hash=token_hash(bearer_token(request))).first()
        if token is None:
            raise exceptions.AuthenticationFailed("Send a valid API token as a bearer token.")
        return None, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class ApiTokenScheme(OpenApiAuthenticationExtension):
    target_class = ApiTokenAuthentication
    name = "apiToken"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class Pages(PageNumberPagination):
    page_size = 500
    page_size_query_param = "page_size"
    max_page_size = 5000


class FigureSerializer(serializers.Serializer[Any]):
    """A row has the labels of its grouping and the figures of its measure. Unknown is null."""

    centre_days = serializers.IntegerField()
    missing_share = serializers.FloatField()
    missing = serializers.CharField()
    notes = serializers.CharField()
    status = serializers.ChoiceField(STATUSES)
    currency = serializers.CharField(required=False, help_text="Of a value. Empty if not stated.")

    def get_fields(self) -> dict[str, Any]:
        prefixes = ("", "se_", "low_", "high_", "cv_", "imputed_share_")
        numbers = [
            *("landings_kg", "catch_rate_kg", "se_kg", "low_kg", "high_kg", "cv", "imputed_share"),
            *("value", "se_value", "low_value", "high_value", "unpriced_kg"),
            *(prefix + effort for prefix in prefixes for effort in EFFORTS),
        ]
        return {
            **{name: serializers.CharField(required=False) for name in GROUPINGS},
            **{name: serializers.FloatField(required=False, allow_null=True) for name in numbers},
            **super().get_fields(),
        }


class ReleaseSerializer(serializers.ModelSerializer[Release]):
    month = serializers.SerializerMethodField()
    early = serializers.BooleanField(source="is_early", help_text="Made before the month was over")

    class Meta:
        model = Release
        fields = [
            "month",
            "number",
            "released_at",
            "reason",
            "early",
            "withdrawn_at",
            "withdrawal_reason",
        ]

    def get_month(self, release: Release) -> str:
        return show_month(release.month)


class ReadView(ListAPIView[Any]):
    authentication_classes = [ApiTokenAuthentication]
    permission_classes = []
    pagination_class = Pages
    parameters: tuple[str, ...] = ()

    @property
    def token(self) -> ApiToken:
        assert isinstance(self.request.auth, ApiToken)
        return self.request.auth

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        known = [*self.parameters, "page", "page_size", "format"]
        refuse_unknown(request.query_params, known, "parameter")

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, (*DATABASE_FAULTS, Busy)):
            logger.error("The database can't be used: %s", exc)
            return Response({"detail": "The server can't answer just now. Try later."}, status=503)
        if isinstance(exc, Unknown):
            return Response({"detail": str(exc), "near_matches": exc.near_matches}, status=400)
        if isinstance(exc, Refused):
            return Response({"detail": str(exc)}, status=400)
        return super().handle_exception(exc)


class ReleasesView(ReadView):
    """Every release, newest first, withdrawn ones too."""

    queryset = Release.objects.all()
    serializer_class = ReleaseSerializer


class EstimatesView(ReadView):
    serializer_class = FigureSerializer
    parameters = PARAMETERS

    @extend_schema(
        parameters=[
            OpenApiParameter("by", description=f"Any of {', '.join(GROUPINGS)}, joined by commas"),
            OpenApiParameter("measure", enum=list(MEASURES), default="landings"),
            OpenApiParameter("source", enum=list(SOURCES), default="released"),
            OpenApiParameter("from", description="The first month, as in 2024-01"),
            OpenApiParameter("to", description="The last month"),
            OpenApiParameter("release", int, description="One release of the month `from` = `to`"),
            *(OpenApiParameter(name, description=f"Only this {name}") for name in FILTERS),
        ]
    )
    @snapshot()
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Landings, value, effort or catch per trip by any grouping, in the order of its labels."""
        question = question_from(request.query_params, self.token.zone_ids, "released")
        if not (question.is_frozen or self.token.sees_provisional):
            raise exceptions.PermissionDenied("This token reads released figures only.")
        figures = Figures(question)
        positions = self.paginate_queryset(range(len(figures))) or []
        rows = with_currency(figures.table(list(positions))).to_dict("records")
        return self.get_paginated_response(
            [{name: or_null(value) for name, value in row.items()} for row in rows]
        )


def or_null(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value
