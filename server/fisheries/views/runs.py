"""A fishery report's files, and its sign-off."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from server.access.roles import Ability
from server.fisheries import services
from server.fisheries.models import FisheryRun
from server.landings.present.workbooks import EXCEL
from server.site.forms import ReasonOnlyForm, posted
from server.site.views import page, show, user_of
from server.stocks.overview import openable
from server.stocks.views.runs import as_file, comment_in, report_response, titled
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
    services.sign_off(run, user_of(request), comment_in(request))
    messages.success(request, f"Report {run.number} is signed off.")
    return redirect("fisheries:fishery", run.fishery_id)


@page(Ability.ASSESS)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    form = ReasonOnlyForm(posted(request))
    if form.is_valid():
        services.withdraw_sign_off(run, user_of(request), form.cleaned_data["reason"])
        messages.success(request, f"The sign-off of report {run.number} is withdrawn.")
        return redirect("fisheries:fishery", run.fishery_id)
    intro = "The report stays on record, and an earlier one that is signed off takes its place."
    context = {"form": form, "button": "Withdraw the sign-off", "intro": intro}
    return show(request, "site/form.html", f"Withdraw the sign-off of {run}", context)


def _run(request: HttpRequest, pk: int) -> FisheryRun:
    return get_object_or_404(openable(FisheryRun.objects.all(), request.user), pk=pk)
