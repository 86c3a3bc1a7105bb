"""The desk's pages for ODK: a phone's QR code, the form's download, and a rejected submission."""

import io
import re
from zipfile import ZIP_DEFLATED, ZipFile

import segno
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from server.access.roles import Ability
from server.fieldwork.models import Document
from server.fieldwork.sync.visibility import documents_for
from server.frame.visibility import zones_for
from server.odk import submissions
from server.odk.form.files import office_files
from server.odk.models import Submission
from server.odk.phones import enrol_phone, settings_code
from server.programme.visibility import enumerators_wholly_under
from server.site.saving import shows_secret
from server.site.views import is_local, page, show, user_of

_POSITION = re.compile(rb"<position>[^<]+<")


@page(Ability.ORGANISE)
@require_POST
def issue_qr_code(request: HttpRequest, pk: int) -> HttpResponse:
    enumerator = get_object_or_404(enumerators_wholly_under(request.user, Ability.ORGANISE), pk=pk)
    phone, password = enrol_phone(enumerator, user_of(request))
    address = request.build_absolute_uri(reverse("odk:form_list")).rpartition("/")[0]
    code = segno.make(settings_code(phone, password, address), micro=False)
    context = {
        "picture": code.png_data_uri(scale=5),
        "phone": phone,
        "password": password,
        "address": address,
        "is_local": is_local(request),
    }
    shown = show(request, "odk/qr_code.html", f"QR code for {enumerator}", context)
    return shows_secret(shown, "desk:enumerators")


@page(Ability.ORGANISE)
def download_form(request: HttpRequest) -> HttpResponse:
    zone_ids = list(zones_for(request, Ability.ORGANISE).values_list("pk", flat=True))
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, file in office_files(zone_ids).items():
            archive.writestr(name, file)
    return _download(content.getvalue(), "application/zip", "catchbook-odk-form.zip")


@page(Ability.SEE_RECORDS)
def download_submission(request: HttpRequest, pk: int) -> HttpResponse:
    # No page gives an enumerator's coordinates.
    xml = _POSITION.sub(b"<position>not shown<", bytes(_visible(request, pk).xml))
    # It may hold anything, so no browser is to show it.
    return _download(xml, "application/octet-stream", f"submission-{pk}.xml")


@page(Ability.ORGANISE)
@require_POST
def try_again(request: HttpRequest, pk: int) -> HttpResponse:
    result = submissions.try_again(_visible(request, pk))
    if result.outcome == Document.Outcome.REJECTED:
        messages.error(request, f"It still can't be used. {result.message}")
    else:
        messages.success(request, f"It is taken in. {result.message or 'It waits for review.'}")
    return redirect("review:rejected")


def _visible(request: HttpRequest, pk: int) -> Submission:
    return get_object_or_404(Submission, pk=pk, document__in=documents_for(request.user))


def _download(content: bytes, content_type: str, name: str) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return HttpResponse(content, content_type, headers=headers)
