"""The manager's page, and its public twin."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from server.access.roles import Ability, zone_ids
from server.common.errors import Refused
from server.common.snapshot import snapshot
from server.landings.present.exports import csv_chunks, csv_download
from server.landings.present.figures import Layout
from server.landings.present.workbooks import Workbook
from server.landings.query.estimate_tables import Figures, Question
from server.publishing.maps import KINDS
from server.publishing.models import Office
from server.publishing.overview import overview
from server.site.views import page, show
from server.stocks.overview import statuses
from server.stocks.verdicts import status_table

PUBLIC_TABLES = {
    "months": ("state", "month"),
    "groups": ("year", "group"),
    "gears": ("year", "gear"),
}


@page(Ability.SEE_FIGURES)
def managers(request: HttpRequest) -> HttpResponse:
    return show_overview(request, "Overview")


def show_overview(request: HttpRequest, title: str) -> HttpResponse:
    kind = request.GET.get("map") or KINDS[0]
    if kind not in KINDS:
        raise Refused(f"A map shows {' or '.join(KINDS)}.")
    context = overview(zone_ids(request.user, Ability.SEE_FIGURES), public=False, map_kind=kind)
    context |= {"office": Office.load(), "map_kind": kind}
    return show(request, "publishing/managers.html", title, context)


def _if_public(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    @require_safe
    @wraps(view)
    def guarded(request: HttpRequest, **parts: Any) -> HttpResponseBase:
        with snapshot():
            if not Office.load().is_public:
                raise Http404
            return view(request, **parts)

    return guarded


@_if_public
def public(request: HttpRequest) -> HttpResponse:
    context = overview(None, public=True, map_kind="landings")
    context |= {"office": Office.load(), "is_public": True}
    return render(request, "publishing/public.html", context)


@_if_public
def public_file(request: HttpRequest, name: str, form: str) -> HttpResponseBase:
    if name not in (*PUBLIC_TABLES, "stocks") or form not in ("csv", "xlsx"):
        raise Http404
    if name == "stocks":
        table = status_table(statuses(None))
    else:
        table = Layout(tonnes=True).table(Figures(Question(by=PUBLIC_TABLES[name], released=True)))
    if form == "csv":
        return csv_download(name, csv_chunks(table))
    book = Workbook()
    book.add_figures(name.title(), table)
    return book.download(name)
