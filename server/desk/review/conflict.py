"""A resend beside the version here, and the choice between them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from server.access.roles import Ability
from server.common.errors import Refused
from server.desk.review import differences
from server.desk.review.correction import back_to_day
from server.desk.review.selection import address, as_seen, day_for, filters_of, whole_number
from server.desk.review.typed_values import typed_text
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay, Change
from server.fieldwork.sync.revisions import settle_conflict, tablet_version
from server.flags.wording import Names
from server.site.views import page, show, user_of


@page(Ability.SEE_RECORDS)
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    return _show(request, day_for(request, pk, Ability.SEE_RECORDS))


@page(Ability.REVIEW)
@require_POST
def settle(request: HttpRequest, pk: int) -> HttpResponse:
    day = day_for(request, pk, Ability.REVIEW)
    choice = request.POST.get("choice")
    reason = typed_text(request.POST, "reason")
    try:
        document = day.documents.filter(pk=whole_number(request.POST.get("document", ""))).first()
        if document is None or choice not in ("tablet", "server"):
            raise Refused("Choose one of the two versions.")
        seen = as_seen(day, request.POST.get("version", ""))
        settle_conflict(seen, document, user_of(request), reason, take_tablet=choice == "tablet")
    except Refused as refusal:
        messages.error(request, str(refusal))
        return _show(request, day_for(request, pk, Ability.REVIEW), reason, status=400)
    whose = "The tablet's version" if choice == "tablet" else "The version here"
    messages.success(request, f"{whose} is in force. Both stay on record.")
    return back_to_day(request, pk)


def _show(
    request: HttpRequest, day: CentreDay, reason: str = "", status: int = 200
) -> HttpResponse:
    waiting = day.documents.filter(awaits_choice=True).select_related("tablet__enumerator")
    document = waiting.order_by("pk").first()
    if document is None:
        return redirect(address(request, "day", day.pk))
    here = body_of(day)
    resent = tablet_version(day, document)
    rows = differences.compare(here, resent, Names.of_bodies([here, resent]))
    context = {
        "day": day,
        "document": document,
        "correction": day.changes.filter(action=Change.Action.CORRECTED).last()
        if day.edited
        else None,
        "is_withdrawal": "withdrawn" in resent,
        "rows": rows,
        "differing": [row for row in rows if row.differs],
        "filters": filters_of(request),
        "reason": reason,
    }
    return show(request, "review/conflict.html", f"Two versions of {day}", context, status)
