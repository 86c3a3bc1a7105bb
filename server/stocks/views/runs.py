"""A run's report and files, and what a scientist can do with it."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from assessment.errors import AssessmentError
from server.access.roles import Ability, can
from server.common.errors import Refused
from server.landings.present.workbooks import EXCEL
from server.site.forms import ReasonOnlyForm, posted
from server.site.views import page, show, user_of
from server.stocks import services
from server.stocks.forms import SignOffForm
from server.stocks.models import Run, SignedOff
from server.stocks.overview import openable
from server.stocks.wording import all_in_stock_words, in_stock_words

REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"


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


def as_file(response: HttpResponse, run: SignedOff, name: str) -> HttpResponse:
    saved_as = f"{slugify(str(run))}{'-withdrawn' * bool(run.withdrawn_at)}-{name}"
    disposition = content_disposition_header(not name.startswith("report"), saved_as)
    response["Content-Disposition"] = disposition or ""
    return response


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


def titled(run: SignedOff) -> str:
    state = "signed off" if run.is_signed else _withdrawal(run) or "a draft"
    return f"{run} ({state})"


def _withdrawal(run: SignedOff) -> str:
    if not run.withdrawn_at:
        return ""
    day = timezone.localdate(run.withdrawn_at)
    return f"Its sign-off was withdrawn on {day}: {run.withdrawal_reason}"


def report_response(run: SignedOff, *, as_pdf: bool, notice: str = "") -> HttpResponse:
    from assessment.report import Report

    stored = run.read("report")
    if withdrawal := _withdrawal(run):
        stored["subtitle"] = f"{withdrawal} · {stored['subtitle']}"
        stored["footer"] = f"Sign-off withdrawn · {stored['footer']}"
    elif notice:
        stored["subtitle"] = f"{notice} · {stored['subtitle']}"
    report = Report.from_dict(stored)
    if run.is_signed:
        signed_on = timezone.localdate(run.signed_at)
        report = report.signed_off(run.signed_as, signed_on, comment=run.comment)
    if as_pdf:
        return HttpResponse(report.to_pdf(), content_type="application/pdf")
    return HttpResponse(report.to_html(), headers={"Content-Security-Policy": REPORT_POLICY})


@page(Ability.ASSESS)
@require_POST
def sign_off(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    services.sign_off(run, user_of(request), comment_in(request))
    messages.success(request, f"Run {run.number} is signed off.")
    return redirect("stocks:stock", run.stock_id)


@page(Ability.ASSESS)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    form = ReasonOnlyForm(posted(request))
    if form.is_valid():
        services.withdraw_sign_off(run, user_of(request), form.cleaned_data["reason"])
        messages.success(request, f"The sign-off of run {run.number} is withdrawn.")
        return redirect("stocks:stock", run.stock_id)
    intro = (
        "The run stays on record, and is no longer published. An earlier run that is signed off "
        "takes its place. Bulletins that are issued already keep their figures, and say so."
    )
    context = {"form": form, "button": "Withdraw the sign-off", "intro": intro}
    return show(request, "site/form.html", f"Withdraw the sign-off of {run}", context)


@page(Ability.ASSESS)
@require_POST
def repeat(request: HttpRequest, pk: int) -> HttpResponse:
    run = _run(request, pk)
    services.queue_repeat(run)
    messages.success(request, f"Queued. The outcome will be noted beside run {run.number}.")
    return redirect("stocks:stock", run.stock_id)


def comment_in(request: HttpRequest) -> str:
    form = SignOffForm(request.POST)
    if not form.is_valid():
        raise Refused("The comment must be plain text of at most 200 letters.")
    return str(form.cleaned_data["comment"])


def _run(request: HttpRequest, pk: int) -> Run:
    return get_object_or_404(openable(Run.objects.all(), request.user), pk=pk)
