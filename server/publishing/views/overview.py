"""The manager's page, and its public twin."""

from django.http import Http404, HttpRequest, HttpResponse
from django.template.loader import render_to_string

from server.access.roles import Ability, zone_ids
from server.common.errors import Refused
from server.landings.present.exports import csv_chunks, csv_download
from server.landings.present.workbooks import Workbook
from server.publishing.confidentiality import FEWEST_BOATS
from server.publishing.maps import KINDS
from server.publishing.models import Office
from server.publishing.overview import PUBLIC_TABLES, overview, public_table
from server.publishing.public_access import public_page
from server.site.views import page, show
from server.stocks.overview import statuses
from server.stocks.verdicts import status_table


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


@public_page
def public(request: HttpRequest, office: Office) -> HttpResponse:
    context = overview(None, public=True, map_kind="landings")
    context |= {"office": office, "is_public": True, "fewest_boats": FEWEST_BOATS}
    # Without the request, so that nothing of one visitor's can be kept for the next.
    return HttpResponse(render_to_string("publishing/public.html", context))


@public_page
def public_file(request: HttpRequest, office: Office, name: str, form: str) -> HttpResponse:
    if name not in (*PUBLIC_TABLES, "stocks") or form not in ("csv", "xlsx"):
        raise Http404
    table = status_table(statuses(None)) if name == "stocks" else public_table(name)
    if form == "csv":
        streamed = csv_download(name, csv_chunks(table))
        return HttpResponse(streamed.getvalue(), headers=dict(streamed.headers))
    book = Workbook()
    book.add_figures(name.title(), table)
    return book.download(name)
