"""The years that can be published, and their files."""

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from server.access.roles import Ability, partial_view, zone_ids
from server.landings.compute.survey_from_records import surveyed_scope
from server.landings.models import Release
from server.landings.present.workbooks import EXCEL
from server.publishing.bulletin.tables import Year
from server.publishing.models import Office
from server.site.views import page, show
from server.stocks.views.runs import REPORT_POLICY

_TYPES = {"html": "text/html; charset=utf-8", "pdf": "application/pdf", "xlsx": EXCEL}


@page(Ability.SEE_FIGURES)
def bulletins(request: HttpRequest) -> HttpResponse:
    scope = surveyed_scope()
    released = [month.year for month in Release.objects.standing().dates("month", "month")]
    years = range(scope.last.year, scope.first.year - 1, -1) if scope else []
    context = {"years": [(year, released.count(year)) for year in years], "office": Office.load()}
    return show(request, "publishing/bulletins.html", "The yearly bulletin", context)


@page(Ability.SEE_FIGURES)
def bulletin(request: HttpRequest, year: int, form: str) -> HttpResponse:
    from server.publishing.bulletin.files import Bulletin  # It brings matplotlib with it.

    if form not in _TYPES:
        raise Http404
    figures = Year(year, zone_ids(request.user, Ability.SEE_FIGURES))
    answer = HttpResponse(Bulletin(figures, partial_view(request.user)).file(form), _TYPES[form])
    name = f"bulletin-{year}.{form}"
    answer["Content-Disposition"] = content_disposition_header(form == "xlsx", name) or ""
    if form == "html":
        answer["Content-Security-Policy"] = REPORT_POLICY
    return answer
