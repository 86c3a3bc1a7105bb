"""A fishery report's files, and its sign-off."""

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from server.access.roles import Ability
from server.fisheries import services
from server.fisheries.models import FisheryRun
from server.landings.present.workbooks import EXCEL
from server.site.views import page
from server.stocks.overview import openable
from server.stocks.views.signed import (
    as_file,
    report_response,
    sign_off_posted,
    titled,
    withdrawal_page,
)
from server.stocks.wording import all_in_stock_words


@page(Ability.SEE_FIGURES)
def run_file(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    from assessment.report import fishery_workbook

    run = _run(request, pk)
    if name in ("report.html", "report.pdf"):
        withdrawn = run.rests_on.filter(withdrawn_at__isnull=False).first()
        notice = f"It rests on {withdrawn}, whose sign-off was withdrawn" if withdrawn else ""
        response = report_response(run, as_pdf=name == "report.pdf", notice=notice)
    elif name == "tables.xlsx":
        result = all_in_stock_words(run.read("result"))
        response = HttpResponse(fishery_workbook(result, name=titled(run)), EXCEL)
    elif name == "result.json":
        response = JsonResponse(run.read("result"))
    else:
        raise Http404
    return as_file(response, run, name)


@page(Ability.ASSESS)
@require_POST
def sign_off(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    back = redirect("fisheries:fishery", run.fishery_id)
    return sign_off_posted(request, run, services.sign_off, "report", back)


@page(Ability.ASSESS)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    intro = "The report stays on record, and an earlier one that is signed off takes its place."
    back = redirect("fisheries:fishery", run.fishery_id)
    return withdrawal_page(request, run, services.withdraw_sign_off, "report", back, intro)


def _run(request: HttpRequest, pk: int) -> FisheryRun:
    return get_object_or_404(openable(FisheryRun.objects.all(), request.user), pk=pk)
