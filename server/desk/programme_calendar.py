"""One zone's programme as a calendar: to assign, print and publish."""

import calendar
from collections import defaultdict

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from server.access.roles import Ability, within_zones
from server.common.errors import Refused
from server.common.months import show_month
from server.frame.locking import hold_frame
from server.frame.lookup import closed_days
from server.programme import services
from server.programme.models import Programme
from server.programme.visit_states import RECORDED, with_states
from server.site.views import page, show, user_of


@page(Ability.SEE_RECORDS)
def programme(request: HttpRequest, pk: int) -> HttpResponse:
    shown = _programme(request, pk, Ability.SEE_RECORDS)
    visits = list(with_states(shown.visits.select_related("centre", "enumerator")))
    rows = [
        {"visit": visit, "state": visit.state, "is_recorded": visit.state in RECORDED}
        for visit in visits
    ]
    on_day = defaultdict(list)
    for visit, row in zip(visits, rows, strict=True):
        on_day[visit.date].append(row)
    closed = {day for _, day in closed_days(shown.month, shown.month, [shown.zone_id])}
    weeks = [
        [
            {"date": day, "rows": on_day[day], "closed": day in closed}
            if day.month == shown.month.month
            else None
            for day in week
        ]
        for week in calendar.Calendar().monthdatescalendar(shown.month.year, shown.month.month)
    ]
    context = {
        "programme": shown,
        "month": show_month(shown.month),
        "weeks": weeks,
        "weekdays": list(calendar.day_abbr),
        "rows": rows,
        "has_subsamples": any(visit.subsample > 1 for visit in visits),
        "people": list(shown.zone.enumerators.filter(active=True)),
    }
    return show(request, "desk/calendar.html", f"Programme of {shown}", context)


@page(Ability.ORGANISE)
@require_POST
@transaction.atomic
def assign(request: HttpRequest, pk: int) -> HttpResponse:
    hold_frame()
    changed = _programme(request, pk, Ability.ORGANISE)
    user = user_of(request)
    people = {str(person.pk): person for person in changed.zone.enumerators.all()}
    reason = request.POST.get("reason", "").replace("\0", "")
    for visit in changed.visits.all():
        choice = request.POST.get(f"visit-{visit.pk}")
        if choice is None:
            raise Refused("The programme was drawn again after you opened it. Look at it again.")
        if choice != str(visit.enumerator_id or ""):
            services.assign(visit, people.get(choice), user, reason)
    if "share" in request.POST and (left := services.assign_evenly(changed, user)):
        messages.warning(request, f"No enumerator is free for {left} of the visits.")
    elif "publish" in request.POST:
        services.publish(changed, user)
        messages.success(request, "Published. Tablets get it when they next sync.")
    else:
        messages.success(request, "Saved.")
    return redirect("desk:programme", pk)


def _programme(request: HttpRequest, pk: int, ability: Ability) -> Programme:
    own = within_zones(Programme.objects.select_related("zone"), request.user, ability)
    return get_object_or_404(own, pk=pk)
