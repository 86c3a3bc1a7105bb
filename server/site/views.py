"""What every task page shares: its access rule and its place in the admin."""

import logging
from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any, cast

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.functional import SimpleLazyObject
from django.utils.http import url_has_allowed_host_and_scheme

from server.access.roles import Ability, can, partial_view
from server.common.errors import DATABASE_FAULTS, Refused
from server.common.snapshot import snapshot

logger = logging.getLogger(__name__)

View = Callable[..., HttpResponseBase]


def page(ability: Ability, *, writes_on_get: bool = False) -> Callable[[View], View]:
    """Let in only signed-in users with `ability`. The view must still keep to their zones.

    A page that is only read shows the database as it was at one instant.
    If a service refuses, its reason is shown and the user stays on the page they came from.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not can(request.user, ability):
                raise PermissionDenied
            try:
                only_reads = request.method in ("GET", "HEAD") and not writes_on_get
                with snapshot() if only_reads else nullcontext():
                    return view(request, *args, **kwargs)
            except Refused as refusal:
                if request.method != "POST":
                    context = {"reason": str(refusal)}
                    return show(request, "site/refused.html", "Can't show this", context, 400)
                messages.error(request, str(refusal))
                return go_back(request)
            except DATABASE_FAULTS as error:
                if request.method != "POST":
                    raise
                logger.error("The database can't be used: %s", error)
                messages.error(request, "The server can't save just now. Try again later.")
                return go_back(request)

        protected = admin.site.admin_view(guarded)
        vars(protected)["ability"] = ability
        return protected

    return decorate


def show(
    request: HttpRequest,
    template: str,
    title: str,
    context: dict[str, Any] | None = None,
    status: int = 200,
) -> HttpResponse:
    abilities = {ability.name: can(request.user, ability) for ability in Ability}
    # Asked only by the pages that total figures.
    own_zones = SimpleLazyObject(lambda: partial_view(request.user))
    frame = admin.site.each_context(request)
    frame.update(title=title, content_title=title, can=abilities, own_zones=own_zones)
    return render(request, template, {**frame, **(context or {})}, status=status)


def go_back(request: HttpRequest) -> HttpResponse:
    came_from = request.headers.get("Referer", "")
    is_ours = url_has_allowed_host_and_scheme(came_from, {request.get_host()})
    return redirect(came_from if is_ours else "admin:index")


def is_local(request: HttpRequest) -> bool:
    """Whether the page was opened by an address that no other device can use."""
    return request.get_host().startswith(("localhost", "127.", "[::1]"))


def user_of(request: HttpRequest) -> User:
    """The user of a request that `page` or the admin has let in."""
    return cast(User, request.user)
