"""Showing what a change would do before it is made."""

from collections.abc import Callable, Collection
from datetime import date

from django.db import transaction
from django.http import HttpRequest, HttpResponse

from field_app.rules.protocol import content_hash
from server.common.months import month_of
from server.frame.effects import watching
from server.site.views import show


def made(
    request: HttpRequest,
    change: Callable[[], list[str] | None],
    zone_ids: Collection[int],
    first: date,
    last: date = date.max,
) -> HttpResponse | None:
    """Make `change`. But if it does what the user hasn't seen, take it back and ask first.

    It may return sentences on what else it does, besides moving the landings of these zones.
    """
    with transaction.atomic():
        with watching(zone_ids, month_of(first), last) as effects:
            consequences = change() or []
        seen = content_hash([*consequences, *map(str, effects)])
        if not (effects or consequences) or request.POST.get("seen") == seen:
            return None
        transaction.set_rollback(True)
    context = {
        "consequences": consequences,
        "effects": effects,
        "days_lost": sum(each.before.centre_days - each.after.centre_days for each in effects),
        "any_released": any(each.before.is_released for each in effects),
        "seen": seen,
        "fields": [
            (name, value)
            for name, values in request.POST.lists()
            for value in values
            if name not in ("seen", "csrfmiddlewaretoken")
        ],
    }
    title = "This would change the landings" if effects else "What this would do"
    return show(request, "frame/effects.html", title, context)
