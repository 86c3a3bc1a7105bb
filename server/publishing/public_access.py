"""The guard of the pages that need no sign-in: whether they are on, a limit, and a cache.

The limit and the cache are in each server process's memory, so a visitor causes no writes.
"""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.cache import cache
from django.db.models import Count, Max
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe

from field_app.rules.protocol import content_hash
from server.access.rate_limit import client_address
from server.common.snapshot import snapshot
from server.landings.models import Release
from server.publishing.models import Office
from server.stocks.models import Run

View = Callable[..., HttpResponse]

MOST_A_MINUTE = 120
# A change of a name or a position shows after this long. One of what is published shows at once.
KEPT_SECONDS = 900
_MINUTE = 60
_making = threading.Lock()


def public_page(view: View) -> View:
    @require_safe
    @wraps(view)
    def guarded(request: HttpRequest, **parts: Any) -> HttpResponse:
        if _requests_this_minute(request) > MOST_A_MINUTE:
            text = "Too many requests. Wait a minute and try again."
            headers = {"Retry-After": str(_MINUTE)}
            return HttpResponse(text, "text/plain; charset=utf-8", 429, headers=headers)
        with snapshot():
            office = Office.load()
            if not office.is_public:
                raise Http404
            key = f"public-page-{content_hash([request.path, _what_is_published(office)])}"
            response = _kept(key, lambda: view(request, office, **parts))
        patch_cache_control(response, public=True, max_age=_MINUTE)
        return response

    return guarded


def _kept(key: str, make: Callable[[], HttpResponse]) -> HttpResponse:
    if response := cache.get(key):
        return response
    # One at a time, so that a crowd of first visitors makes a page once.
    with _making:
        made: Any = cache.get_or_set(key, make, KEPT_SECONDS)
        return made


def _what_is_published(office: Office) -> str:
    """It differs after any release, sign-off or withdrawal, and any change of the office."""
    counts = Count("pk"), Count("withdrawn_at")
    releases = Release.objects.aggregate(*counts, Max("released_at"))
    runs = Run.objects.filter(signed_by__isnull=False).aggregate(*counts, Max("signed_at"))
    return repr([office.name, office.currency, office.logo, releases, runs])


def _requests_this_minute(request: HttpRequest) -> int:
    key = f"public-visitor-{content_hash(client_address(request))}"
    cache.add(key, 0, _MINUTE)
    try:
        return cache.incr(key)
    except ValueError:  # The minute ended just now.
        return 1
