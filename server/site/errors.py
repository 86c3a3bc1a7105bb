"""Errors that no view caught. Programs get theirs as JSON."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLResolver, get_resolver
from django.views import defaults

from server.common.near_matches import Unknown

_API = "/api/"


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not f"{request.path}/".startswith(_API):
        return defaults.page_not_found(request, exception)
    routes = [path for path in _paths(get_resolver().url_patterns, "/") if path.startswith(_API)]
    # By their last part, since they all begin alike.
    by_name = {path.rpartition("/")[2]: path for path in routes}
    near = Unknown("route", request.path.rstrip("/").rpartition("/")[2], by_name).near_matches
    detail = f"There is no route {request.path!r}." + "".join(f" Try {path}." for path in near[:1])
    return JsonResponse({"detail": detail, "near_matches": near, "routes": routes}, status=404)


def server_error(request: HttpRequest) -> HttpResponse:
    if not request.path.startswith(_API):
        return defaults.server_error(request)
    return JsonResponse({"detail": "The server failed. Its log says why."}, status=500)


def _paths(patterns: Iterable[Any], prefix: str) -> Iterator[str]:
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from _paths(each.url_patterns, f"{prefix}{each.pattern}")
        else:
            yield f"{prefix}{each.pattern}"
