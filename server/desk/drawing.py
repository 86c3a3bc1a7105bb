"""The month's programmes: what each allocation promises, and the draw."""

from datetime import date
from typing import Any

import pandas as pd
from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from assessment.survey import ALLOCATIONS, expected_precision
from server.access.roles import Ability, can
from server.common.errors import Refused
from server.common.months import add_months, parse_month, show_month, this_month
from server.frame.locking import hold_frame
from server.frame.models import Zone
from server.frame.visibility import zones_for
from server.landings.query.desk_summaries import allocation_history
from server.programme import services
from server.programme.models import Programme, Visit
from server.site.forms import PlainForm, posted
from server.site.views import go_back, page, show, user_of


class DrawForm(PlainForm):
    zone = forms.ModelChoiceField(
        Zone.objects.none(), required=False, empty_label="Every zone not yet published"
    )
    allocation = forms.ChoiceField(choices=[(name, name.title()) for name in ALLOCATIONS])
    centre_days = forms.IntegerField(label="Centre-days", min_value=1, max_value=31, initial=9)
    single_centre_days = forms.IntegerField(
        label="In a one-centre zone", min_value=1, max_value=31, required=False
    )
    subsamples = forms.IntegerField(label="Sub-samples", min_value=1, max_value=4, initial=1)
    seed = forms.IntegerField(min_value=0, max_value=10**12)


class PrecisionForm(PlainForm):
    days = forms.IntegerField(label="Centre-days", min_value=1, max_value=31, initial=9)
    target = forms.IntegerField(label="Target CV (%)", min_value=1, max_value=100, initial=20)


@page(Ability.SEE_RECORDS)
def programmes(request: HttpRequest) -> HttpResponse:
    asked = request.GET.get("month")
    month = parse_month(asked) if asked else add_months(this_month(), 1)
    form = DrawForm(posted(request), initial={"seed": services.default_seed(month)})
    form.offer("zone", zones_for(request, Ability.ORGANISE))
    if request.method == "POST" and not can(request.user, Ability.ORGANISE):
        raise PermissionDenied
    if form.is_valid():
        _draw(request, month, **form.cleaned_data)
        return redirect(request.get_full_path())

    zones = list(zones_for(request, Ability.SEE_RECORDS))
    drawn = Programme.objects.filter(month=month, zone__in=zones).annotate(
        visit_count=Count("visits"), unassigned=Count("visits", Q(visits__enumerator=None))
    )
    by_zone = {programme.zone_id: programme for programme in drawn}
    wanted = PrecisionForm(request.GET if "target" in request.GET else {"days": 9, "target": 20})
    context = {
        "month": show_month(month),
        "form": form,
        "zones": [(zone, by_zone.get(zone.pk)) for zone in zones],
        "has_drafts": any(programme.published_at is None for programme in drawn),
        "wanted": wanted,
        "precision": _precision(month, zones, **wanted.cleaned_data) if wanted.is_valid() else [],
    }
    return show(request, "desk/programmes.html", f"Programme for {show_month(month)}", context)


@transaction.atomic
def _draw(request: HttpRequest, month: date, zone: Zone | None, **options: Any) -> None:
    hold_frame()
    published = Programme.objects.filter(month=month, published_at__isnull=False)
    open_zones = zones_for(request, Ability.ORGANISE).exclude(programmes__in=published)
    zones = [zone] if zone else list(open_zones)
    if not zones:
        raise Refused("No zone is left to draw: upload the centres, or choose another month.")
    if options["allocation"] == "neyman":
        history = allocation_history(month, [each.pk for each in zones]).dropna()
        options["history"] = history.to_dict("records")
        if without := {each.name for each in zones} - set(history["zone"]):
            names = ", ".join(sorted(without))
            messages.warning(request, f"Allocated proportionally, for lack of past months: {names}")
    drawn = services.draw(month, zones, user_of(request), **options)
    unassigned = sum(services.assign_evenly(each, user_of(request)) for each in drawn)
    messages.success(request, "Drawn. Look at the calendars, then publish.")
    past = Visit.objects.filter(programme__in=drawn, date__lt=timezone.localdate()).count()
    if past:
        messages.warning(
            request,
            f"This month has begun, and the dates of {past} of its visits are past. "
            "After publishing, swap them for later days or mark them missed.",
        )
    if unassigned:
        messages.warning(request, f"No enumerator is free for {unassigned} of the visits.")


def _precision(month: date, zones: list[Zone], days: int, target: int) -> list[tuple[str, Any]]:
    frame = services.frame_table(month, zones)
    history = allocation_history(month, [zone.pk for zone in zones])
    if frame.empty or history.empty:
        return []
    table: pd.DataFrame = expected_precision(
        frame, history, centre_days=days, target_cv=target / 100
    )
    rows = table.to_dict("records")
    size = len(ALLOCATIONS)
    return [(rows[i]["zone"], rows[i : i + size]) for i in range(0, len(rows), size)]


@page(Ability.ORGANISE)
@require_POST
@transaction.atomic
def publish_month(request: HttpRequest, month: str) -> HttpResponse:
    drafts = Programme.objects.filter(
        month=parse_month(month), zone__in=zones_for(request, Ability.ORGANISE), published_at=None
    )
    for programme in drafts:
        services.publish(programme, user_of(request))
    messages.success(request, "Published. Tablets get it when they next sync.")
    return go_back(request)
