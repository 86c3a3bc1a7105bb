"""The read API's records, code lists, frame and stocks. A token keeps to its zones."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions
from rest_framework.request import Request
from rest_framework.response import Response

from server.common.snapshot import snapshot
from server.landings.api import ReadView, or_null
from server.landings.query.query_string import month_in
from server.publishing.record_rows import about_day
from server.publishing.records import FILTERS, Selection, list_rows
from server.stocks.overview import statuses
from server.stocks.verdicts import status_table

_MOST_DAYS = 100


def _described(*parameters: str) -> Any:
    names = (*parameters, "page", "page_size")
    return extend_schema(
        parameters=list(map(OpenApiParameter, names)), responses=OpenApiTypes.OBJECT
    )


class RowsView(ReadView):
    def paged(self, rows: Sequence[Any]) -> Response:
        return self.get_paginated_response(self.paginate_queryset(rows))


class CentreDaysView(ReadView):
    parameters = FILTERS

    @_described(*FILTERS)
    @snapshot()
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Centre-days by date, each with its boats, catches and lengths as in a sync document."""
        if not self.token.sees_records:
            raise exceptions.PermissionDenied("This token does not read the field records.")
        selection = Selection.of(request.query_params, self.token.zone_ids)
        pages: Any = self.paginator
        pages.page_size = pages.max_page_size = _MOST_DAYS
        ids = self.paginate_queryset(selection.days.values_list("pk", flat=True)) or []
        return self.get_paginated_response(
            [about_day(day) | body for day, body in selection.read(list(ids))]
        )


class CodesView(RowsView):
    list_name = ""

    @_described()
    @snapshot()
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The code list, retired codes too."""
        return self.paged(list_rows(self.list_name, None))


class CentresView(RowsView):
    parameters = ("month",)

    @_described("month")
    @snapshot()
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The frame as it stands, or as it stood in `month`."""
        month = month_in(request.query_params, "month")
        return self.paged(list_rows("centres", self.token.zone_ids, month))


class StocksView(RowsView):
    @_described()
    @snapshot()
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Each stock's signed-off status, or its latest if the token reads provisional ones."""
        table = status_table(statuses(self.token.zone_ids, drafts=self.token.sees_provisional))
        rows = table.to_dict("records")
        return self.paged([{name: or_null(value) for name, value in row.items()} for row in rows])
