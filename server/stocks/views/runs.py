"""A run's report and files, and what a scientist can do with it."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from assessment.errors import AssessmentError
from server.access.roles import Ability, can
from server.common.errors import Refused
from server.landings.present.workbooks import EXCEL
from server.site.views import page
from server.stocks import services
from server.stocks.models import Run
from server.stocks.overview import openable
from server.stocks.views.signed import (
    as_file,
    report_response,
    sign_off_posted,
    titled,
    withdrawal_page,
)
from server.stocks.wording import all_in_stock_words, in_stock_words


@page(Ability.SEE_FIGURES)
def run_file(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    run = _run(request, pk)
    if name in ("report.html", "report.pdf"):
        response = report_response(run, as_pdf=name == "report.pdf")
    elif name == "data.ss":
        response = _synthesis_file(run)
    elif name == "tables.xlsx":
        response = _workbook(run)
    # The inputs hold single boats' samples.
    elif name == "result.json" or (
        name == "inputs.json" and can(request.user, Ability.SEE_RECORDS)
    ):
        response = JsonResponse(run.read(name.removesuffix(".json")))
    else:
        raise Http404
    return as_file(response, run, name)


def _synthesis_file(run: Run) -> HttpResponse:
    from server.stocks.assessing import synthesis_file

    try:
        text = synthesis_file(run.read("inputs"))
    except AssessmentError as lack:
        raise Refused(in_stock_words(str(lack))) from lack
    return HttpResponse(text, content_type="text/plain; charset=utf-8")


def _workbook(run: Run) -> HttpResponse:
    from assessment.report import result_workbook

    result = all_in_stock_words(run.read("result"))
    return HttpResponse(result_workbook(result, name=titled(run)), EXCEL)


@page(Ability.ASSESS)
@require_POST
def sign_off(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    back = redirect("stocks:stock", run.stock_id)
    return sign_off_posted(request, run, services.sign_off, "run", back)


@page(Ability.ASSESS)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    intro = (
        "The run stays on record, and is no longer published. An earlier run that is signed off "
        "takes its place. Bulletins that are issued already keep their figures, and say so."
    )
    back = redirect("stocks:stock", run.stock_id)
    return withdrawal_page(request, run, services.withdraw_sign_off, "run", back, intro)


@page(Ability.ASSESS)
@require_POST
def repeat(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    services.queue_repeat(run)
    messages.success(request, f"Queued. The outcome will be noted beside run {run.number}.")
    return redirect("stocks:stock", run.stock_id)


def _run(request: HttpRequest, pk: int) -> Run:
    return get_object_or_404(openable(Run.objects.all(), request.user), pk=pk)
