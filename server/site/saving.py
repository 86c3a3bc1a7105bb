"""A form that is sent twice is saved once, after a double click or an answer that was lost."""

import hashlib
import json
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db import connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from filelock import FileLock

from server.access.models import Receipt
from server.common.errors import DATABASE_FAULTS

logger = logging.getLogger(__name__)

KEPT_FOR = timedelta(days=30)
SAVED_ALREADY = "This was saved already, so it was not saved again."
SECRET_GONE = "Its password, code or token was shown once and is not kept. Issue another if needed."
# These three are set by site/drafts.js.
DRAFT_ID, RESTORE, FROM_SCRIPT = "draft_id", "restore_draft", "X-Catchbook-Draft"
_TOKEN = "csrfmiddlewaretoken"


class SaveOnceMiddleware:
    """A form counts as saved if its view redirects with no error, or says so by `shows_secret`."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.method != "POST" or not request.path.startswith(reverse("admin:index")):
            return self.get_response(request)
        if request.user.is_authenticated and (key := _key(request)):
            with _alone(request, key):
                response = self._once(request, key)
        else:
            response = self.get_response(request)
        if FROM_SCRIPT in request.headers and response.status_code == 302:
            return _for_script(request, response["Location"])
        return response

    def _once(self, request: HttpRequest, key: str) -> HttpResponseBase:
        if receipt := Receipt.objects.filter(key=key).first():
            messages.info(request, f"{SAVED_ALREADY} {SECRET_GONE * receipt.had_secret}".strip())
            return redirect(receipt.next_page)
        response = self.get_response(request)
        if next_page := getattr(response, "page_after_secret", ""):
            _keep(Receipt(key=key, next_page=next_page, had_secret=True))
        elif response.status_code == 302 and not _problem(request, response["Location"]):
            _keep(Receipt(key=key, next_page=response["Location"]))
        return response


def shows_secret(response: HttpResponse, next_page: str) -> HttpResponse:
    """Mark the answer to a save that can't redirect. A repeat goes to the route `next_page`."""
    vars(response)["page_after_secret"] = reverse(next_page)
    return response


def is_restoring(request: HttpRequest) -> bool:
    """Whether the form is a draft that is only to be shown again."""
    return RESTORE in request.POST


def _key(request: HttpRequest) -> str:
    """The same for the same content from one opening of a form. Empty if that can't be told."""
    # Django masks the token afresh for each page. A draft outlasts its page and its session.
    opening = request.POST.get(DRAFT_ID) or request.POST.get(_TOKEN)
    if opening in (None, "", request.COOKIES.get(settings.CSRF_COOKIE_NAME)):
        return ""
    fields = sorted(each for each in request.POST.lists() if each[0] not in (_TOKEN, RESTORE))
    files = [(name, list(map(_digest, own))) for name, own in request.FILES.lists()]
    content = json.dumps([request.user.pk, request.path, opening, fields, files])
    # Keyed, since a form may hold a password.
    return salted_hmac("receipt", content, algorithm="sha256").hexdigest()


def _digest(file: Any) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()


@contextmanager
def _alone(request: HttpRequest, key: str) -> Iterator[None]:
    """A repeat waits for the first sending. The lock goes with its process, if that is killed."""
    if connection.vendor != "postgresql":
        with FileLock(settings.CATCHBOOK_HOME / f"saving-{request.user.pk}.lock"):
            yield
        return
    number = int(key[:15], 16)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [number])
    try:
        yield
    finally:
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [number])
        except DATABASE_FAULTS:
            connection.close()


def _keep(receipt: Receipt) -> None:
    try:
        receipt.save()
        Receipt.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
    except DATABASE_FAULTS as error:
        # The work itself is saved, and the user must be told so.
        logger.error("The database can't be used: %s", error)


def _problem(request: HttpRequest, location: str) -> str:
    """Why a form that was answered with a redirect is not saved, or nothing if it is."""
    if location.startswith(reverse("admin:login")):
        return "You are signed out."
    storage: Any = messages.get_messages(request)
    errors = [str(each) for each in storage if each.level >= messages.ERROR]
    storage.used = False
    return " ".join(errors)


def _for_script(request: HttpRequest, location: str) -> JsonResponse:
    """A script can't see where a redirect leads, and must not leave a form that is not saved."""
    if problem := _problem(request, location):
        storage: Any = messages.get_messages(request)
        storage.used = True
        may_sign_in = location.startswith(reverse("admin:login"))
        return JsonResponse({"problem": problem, "sign_in": may_sign_in}, status=409)
    return JsonResponse({"next": location})
