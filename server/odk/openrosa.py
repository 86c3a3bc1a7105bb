"""The routes that Collect calls, as OpenRosa 1.0 specifies them.

A submission gets one of these answers. After any but 201 or 202, the phone keeps the form as
unsent.

- 201: it was received, now or earlier, and is kept.
- 202: it was received and is kept, but it is rejected.
- 400: it is not Catchbook's form, or its XML is refused. It is kept, unless the upload was cut off.
- 401: the password is wrong. Nothing is kept.
- 403: the phone is revoked. Nothing is kept.
- 413: the upload is over 20 MB. Nothing is kept.
- 503: the server can't save just now. The form may have been kept.

XML is refused if it has a DOCTYPE, more than 32 levels or more than 500,000 elements.
"""

import hashlib
import logging
from collections.abc import Callable
from functools import wraps
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.http import http_date
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page

from server.common.errors import DATABASE_FAULTS, Busy, Refused
from server.fieldwork.models import Document
from server.fieldwork.sync.parsing import MOST_BYTES, TooLarge
from server.odk import submissions
from server.odk.authentication import NotSignedIn, phone_of
from server.odk.form.files import TITLE
from server.odk.form.questions import FORM_ID
from server.odk.models import Phone
from server.odk.phones import lists_of, offer_to
from server.odk.posted import phone_time, xml_in
from server.programme.models import Tablet

logger = logging.getLogger(__name__)

View = Callable[..., HttpResponse]
Outcome = Document.Outcome

_XML = "text/xml; charset=utf-8"
_REVOKED = "This phone was revoked. Keep your forms, and ask your supervisor for a new QR code."
_SAID: dict[str, str] = {
    Outcome.ACCEPTED: "Received.",
    Outcome.DUPLICATE: "This was received before, and it counts once.",
}


def route(*methods: str) -> Callable[[View], View]:
    """Let in only enrolled phones, and give every answer OpenRosa's headers."""

    def decorate(view: View) -> View:
        @csrf_exempt
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
            try:
                response = _for_phone(request, view, methods, arguments)
            except NotSignedIn as refusal:
                response = _message(401, "Scan the QR code from your supervisor.")
                response["WWW-Authenticate"] = refusal.challenge
            except (*DATABASE_FAULTS, IntegrityError, Busy) as error:
                logger.error("The database can't be used: %s", error)
                response = _message(503, "The server can't save just now. Try later.")
            except TooLarge as error:
                response = _message(413, str(error))
            except Refused as refusal:
                response = _message(400, str(refusal))
            response["X-OpenRosa-Version"] = "1.0"
            response["X-OpenRosa-Accept-Content-Length"] = MOST_BYTES
            response["Date"] = http_date()
            response["Content-Language"] = "en"
            response["Cache-Control"] = "no-store"
            if request.method == "HEAD":
                response.content = b""
            return response

        return guarded

    return decorate


def _for_phone(
    request: HttpRequest, view: View, methods: tuple[str, ...], arguments: dict[str, Any]
) -> HttpResponse:
    phone = phone_of(request)
    # On a 401 Collect would ask for a password. On a 403 it shows the message.
    if phone.tablet.revoked_at or not phone.tablet.enumerator.active:
        return _message(403, _REVOKED)
    if request.method not in (*methods, "HEAD"):
        response = _message(405, f"Use {' or '.join(methods)}.")
        response["Allow"] = ", ".join([*methods, "HEAD"])
        return response
    return view(request, phone, **arguments)


@route("GET")
def form_list(request: HttpRequest, phone: Phone) -> HttpResponse:
    offer = offer_to(phone)
    _note_contact(request, phone)
    form = {
        "formID": FORM_ID,
        "name": TITLE,
        "version": offer.version,
        "hash": _hash(offer.xform),
        "downloadUrl": request.build_absolute_uri(reverse("odk:form")),
        "manifestUrl": request.build_absolute_uri(reverse("odk:manifest")),
    }
    is_wanted = request.GET.get("formID", FORM_ID) == FORM_ID
    return _listing("xforms", "xformsList", "xform", [form] if is_wanted else [])


@gzip_page
@route("GET")
def form(request: HttpRequest, phone: Phone) -> HttpResponse:
    return HttpResponse(offer_to(phone).xform, _XML)


@route("GET")
def manifest(request: HttpRequest, phone: Phone) -> HttpResponse:
    files = [
        {
            "filename": name,
            "hash": _hash(content),
            "downloadUrl": request.build_absolute_uri(reverse("odk:list", args=[name])),
        }
        for name, content in lists_of(phone).items()
    ]
    return _listing("manifest", "xformsManifest", "mediaFile", files)


@gzip_page
@route("GET")
def one_list(request: HttpRequest, phone: Phone, name: str) -> HttpResponse:
    content = lists_of(phone).get(name)
    if content is None:
        return _message(404, "The form has no such list.")
    return HttpResponse(content, "text/csv; charset=utf-8")


@route("POST")
def submission(request: HttpRequest, phone: Phone) -> HttpResponse:
    """After a 201 or a 202 the phone may delete its copy. After any other answer it keeps it."""
    if request.method == "HEAD":
        return HttpResponse(status=204)
    xml = xml_in(request)
    clock = phone_time(request)
    result = submissions.receive(phone.tablet, xml, clock.isoformat() if clock else "")
    _note_contact(request, phone)
    if not result.readable:
        return _message(400, result.message)
    if result.outcome == Outcome.REJECTED:
        return _message(202, f"Kept, but not counted. Tell your supervisor. {result.message}")
    return _message(201, result.message or _SAID.get(result.outcome, ""))


def _note_contact(request: HttpRequest, phone: Phone) -> None:
    now = timezone.now()
    heard: dict[str, Any] = {"last_seen_at": now}
    if clock := phone_time(request):
        heard["clock_error_seconds"] = (clock - now).total_seconds()
    Tablet.objects.filter(pk=phone.tablet_id).update(**heard)


def _hash(content: bytes) -> str:
    return f"md5:{hashlib.md5(content, usedforsecurity=False).hexdigest()}"


def _listing(tag: str, namespace: str, item: str, items: list[dict[str, str]]) -> HttpResponse:
    root = Element(tag, xmlns=f"http://openrosa.org/xforms/{namespace}")
    for fields in items:
        element = SubElement(root, item)
        for name, text in fields.items():
            SubElement(element, name).text = text
    return _xml(root, 200)


def _message(status: int, text: str) -> HttpResponse:
    root = Element("OpenRosaResponse", xmlns="http://openrosa.org/http/response")
    SubElement(root, "message").text = "".join(c if c.isprintable() else "?" for c in text)
    return _xml(root, status)


def _xml(root: Element, status: int) -> HttpResponse:
    return HttpResponse(tostring(root, "utf-8", xml_declaration=True), _XML, status)
