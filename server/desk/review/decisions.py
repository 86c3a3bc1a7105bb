"""Approving, returning and excluding."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from assessment.wording import counted
from server.access.roles import Ability
from server.common.errors import Refused
from server.desk.review.day import show_day
from server.desk.review.selection import (
    address,
    as_seen,
    day_for,
    next_in_queue,
    ticked_days,
)
from server.desk.review.typed_values import typed_text
from server.fieldwork import services
from server.fieldwork.models import CentreDay
from server.site.views import page, user_of

DONE = {"approve": "Approved", "accept": "Approved", "return": "Returned", "exclude": "Excluded"}


@page(Ability.REVIEW)
@require_POST
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    day = day_for(request, pk, Ability.REVIEW)
    action = request.POST.get("action", "")
    reason = typed_text(request.POST, "reason")
    following = next_in_queue(request, day)
    try:
        _carry_out(request, as_seen(day, request.POST.get("version", "")), action, reason)
    except Refused as refusal:
        return show_day(request, day_for(request, pk, Ability.REVIEW), str(refusal), reason)
    messages.success(request, f"{DONE[action]}: {day}.")
    return redirect(address(request, "day", following) if following else address(request, "queue"))


def _carry_out(request: HttpRequest, day: CentreDay, action: str, reason: str) -> None:
    if action in ("approve", "accept"):
        services.approve([day], user_of(request), reason, accept_incomplete=action == "accept")
    elif action == "return":
        services.send_back(day, user_of(request), reason)
    elif action == "exclude":
        services.exclude(day, user_of(request), reason)
    else:
        raise Refused("Choose what to do with this centre-day.")


@page(Ability.REVIEW)
@require_POST
def approve_selected(request: HttpRequest) -> HttpResponse:
    days = ticked_days(request)
    try:
        count = services.approve(days, user_of(request))
    except Refused as refusal:
        messages.error(request, f"Nothing was approved. {refusal}")
    else:
        messages.success(request, f"Approved {counted(count, 'centre-day')}.")
        if incomplete := sum(day.is_incomplete and not day.accepted_incomplete for day in days):
            messages.warning(
                request,
                f"Incomplete: {incomplete}. Open each to decide whether it counts.",
            )
    return redirect(address(request, "queue"))
