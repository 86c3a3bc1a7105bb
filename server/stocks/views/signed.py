"""What a stock's run and a fishery's report share: their files, and their sign-off."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from server.common.errors import Refused
from server.site.forms import ReasonOnlyForm, posted
from server.site.views import show, user_of
from server.stocks.forms import SignOffForm
from server.stocks.models import SignedOff

REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"
# A service that takes the run, the user, and their comment or reason.
Service = Callable[[Any, Any, str], None]


def as_file(response: HttpResponse, run: SignedOff, name: str) -> HttpResponse:
    saved_as = f"{slugify(str(run))}{'-withdrawn' * bool(run.withdrawn_at)}-{name}"
    disposition = content_disposition_header(not name.startswith("report"), saved_as)
    response["Content-Disposition"] = disposition or ""
    return response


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


def sign_off_posted(
    request: HttpRequest, run: Any, service: Service, noun: str, back: HttpResponse
) -> HttpResponse:
    form = SignOffForm(request.POST)
    if not form.is_valid():
        raise Refused("The comment must be plain text of at most 200 letters.")
    service(run, user_of(request), form.cleaned_data["comment"])
    messages.success(request, f"{noun.capitalize()} {run.number} is signed off.")
    return back


def withdrawal_page(
    request: HttpRequest, run: Any, service: Service, noun: str, back: HttpResponse, intro: str
) -> HttpResponse:
    form = ReasonOnlyForm(posted(request))
    if form.is_valid():
        service(run, user_of(request), form.cleaned_data["reason"])
        messages.success(request, f"The sign-off of {noun} {run.number} is withdrawn.")
        return back
    context = {"form": form, "button": "Withdraw the sign-off", "intro": intro}
    return show(request, "site/form.html", f"Withdraw the sign-off of {run}", context)
