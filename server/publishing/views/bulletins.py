"""The years that can be published, their editions, and their files."""

from collections import defaultdict

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST

from server.access.roles import Ability, partial_view, zone_ids
from server.common.errors import Refused
from server.landings.compute.survey_from_records import surveyed_scope
from server.landings.models import Release
from server.landings.present.workbooks import EXCEL
from server.publishing.bulletin import editions, files
from server.publishing.bulletin.tables import Year
from server.publishing.models import Edition, Office
from server.site.forms import PlainForm, ReasonField
from server.site.views import page, show, user_of
from server.stocks.views.signed import REPORT_POLICY

_TYPES = {"html": "text/html; charset=utf-8", "pdf": "application/pdf", "xlsx": EXCEL}


class IssueForm(PlainForm):
    reason = ReasonField(required=False)


@page(Ability.SEE_FIGURES)
def bulletins(request: HttpRequest) -> HttpResponse:
    scope = surveyed_scope()
    released = [month.year for month in Release.objects.standing().dates("month", "month")]
    issued = defaultdict(list)
    listed = list(_open_to(request).select_related("issued_by"))
    notices = editions.notices(listed)
    for each in listed:
        issued[each.year].append((each, notices[each.pk]))
    years = {*issued, *(range(scope.first.year, scope.last.year + 1) if scope else ())}
    rows = [(year, released.count(year), issued[year]) for year in sorted(years, reverse=True)]
    context = {"years": rows, "office": Office.load()}
    return show(request, "publishing/bulletins.html", "The yearly bulletin", context)


@page(Ability.SEE_FIGURES)
def bulletin(request: HttpRequest, year: int, form: str) -> HttpResponse:
    """The newest edition, or the draft if there is none."""
    newest = _open_to(request).filter(year=year).first()
    return _issued(newest, form) if newest else _draft(request, year, form)


@page(Ability.SEE_FIGURES)
def draft(request: HttpRequest, year: int, form: str) -> HttpResponse:
    return _draft(request, year, form)


@page(Ability.SEE_FIGURES)
def edition(request: HttpRequest, year: int, number: int, form: str) -> HttpResponse:
    if partial_view(request.user):
        raise PermissionDenied
    return _issued(get_object_or_404(Edition, year=year, number=number), form)


@page(Ability.RELEASE)
@require_POST
def issue(request: HttpRequest, year: int) -> HttpResponse:
    form = IssueForm(request.POST)
    if not form.is_valid():
        raise Refused("The reason must be plain text of at most 200 letters.")
    issued = editions.issue(year, user_of(request), form.cleaned_data["reason"])
    messages.success(request, f"Edition {issued.number} of the {year} bulletin is issued.")
    return redirect("publishing:bulletins")


def _open_to(request: HttpRequest) -> QuerySet[Edition]:
    """An edition holds every zone's figures, so a reader of some zones has none."""
    return Edition.objects.none() if partial_view(request.user) else Edition.objects.all()


def _issued(edition: Edition, form: str) -> HttpResponse:
    _require_known(form)
    name = f"bulletin-{edition.year}-edition-{edition.number}"
    return _file(editions.as_issued(edition), name, form)


def _draft(request: HttpRequest, year: int, form: str) -> HttpResponse:
    _require_known(form)
    figures = Year(year, zone_ids(request.user, Ability.SEE_FIGURES))
    made = files.draft(figures, partial_view(request.user) or (), with_workbook=form == "xlsx")
    return _file(made, f"bulletin-{year}-draft", form)


def _require_known(form: str) -> None:
    if form not in _TYPES:
        raise Http404


def _file(bulletin: files.Bulletin, name: str, form: str) -> HttpResponse:
    answer = HttpResponse(bulletin.file(form), _TYPES[form])
    disposition = content_disposition_header(form == "xlsx", f"{name}.{form}")
    answer["Content-Disposition"] = disposition or ""
    if form == "html":
        answer["Content-Security-Policy"] = REPORT_POLICY
    return answer
