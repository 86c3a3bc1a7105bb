"""The first page: how this month stands, and what needs attention."""

import math
from collections import Counter
from datetime import date, timedelta
from typing import Any

from django.contrib import messages
from django.db.models import Count, Max, QuerySet
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from server.access.roles import Ability, Visitor, can, within_zones, zone_ids
from server.common.months import add_months, parse_month, show_month, this_month
from server.desk.progress import counts_by_zone
from server.desk.setup_steps import setup_steps
from server.fieldwork.models import CentreDay, Change
from server.frame.models import Zone
from server.frame.visibility import zones_for
from server.jobs.models import Job
from server.jobs.queue import retry
from server.landings.compute.survey_from_records import Scope
from server.landings.jobs import pending_zone_months
from server.landings.present.charts import bar_chart
from server.landings.present.figures import Layout, point
from server.landings.query import desk_summaries
from server.landings.query.estimate_tables import Figures, Question
from server.programme.models import Tablet
from server.publishing.views.overview import show_overview
from server.site.views import page, show
from server.stocks.models import Stock
from server.stocks.overview import standing, visible

SILENT_AFTER = timedelta(days=14)
WITHDRAWAL_SHOWN_FOR = timedelta(days=30)
MOST_LISTED = 10


@page(Ability.SEE_FIGURES)
def home(request: HttpRequest) -> HttpResponse:
    user = request.user
    failed = _failed_jobs(user)
    context: dict[str, Any] = {"failed_jobs": failed[:MOST_LISTED], "failures": failed.count()}
    if steps := setup_steps(user):
        return show(request, "desk/setup.html", "Set up the survey", context | {"steps": steps})

    asked = request.GET.get("month")
    if not (asked or can(user, Ability.SEE_RECORDS)):
        return show_overview(request, "Home")
    month = parse_month(asked) if asked else _month_in_hand(request)
    context |= {
        "month": show_month(month),
        "previous": show_month(add_months(month, -1)),
        "following": show_month(add_months(month, 1)),
        "landings": _landings_chart(user, month),
        "behind": len(
            pending_zone_months(Scope(month, month, zone_ids(user, Ability.SEE_FIGURES)))
        ),
        "changed_releases": desk_summaries.changed_releases(zone_ids(user, Ability.SEE_FIGURES)),
        "stocks": standing(visible(Stock.objects.filter(active=True), user), user),
    }
    if can(user, Ability.SEE_RECORDS):
        context |= _fieldwork(zones_for(request, Ability.SEE_RECORDS), month)
        context["silent"] = _silent_tablets(user)
    return show(request, "desk/home.html", "Home", context)


@page(Ability.ORGANISE)
@require_POST
def retry_job(request: HttpRequest, pk: int) -> HttpResponse:
    retry([get_object_or_404(_failed_jobs(request.user), pk=pk)])
    messages.success(request, "The job is queued again.")
    return redirect("admin:index")


@page(Ability.ORGANISE)
@require_POST
def retry_all_jobs(request: HttpRequest) -> HttpResponse:
    messages.success(request, f"Jobs queued again: {retry(_failed_jobs(request.user))}.")
    return redirect("admin:index")


def _month_in_hand(request: HttpRequest) -> date:
    """This month, unless it has neither a programme nor records: then the last that has records."""
    zones = zones_for(request, Ability.SEE_FIGURES)
    now = this_month()
    if zones.filter(programmes__month=now).exists():
        return now
    days = CentreDay.objects.filter(zone__in=zones, month__lte=now)
    return days.aggregate(last=Max("month"))["last"] or now


def _fieldwork(zones: QuerySet[Zone], month: date) -> dict[str, Any]:
    counts = counts_by_zone(zones, month)
    waiting = CentreDay.objects.filter(zone__in=zones, state=CentreDay.State.WAITING)
    flagged = waiting.filter(flags__isnull=False)
    for zone_id, count in (
        flagged.filter(month=month).values_list("zone").annotate(Count("pk", distinct=True))
    ):
        counts[zone_id]["flagged"] = count
    return {
        "zones": [(zone, counts[zone.pk]) for zone in zones],
        "total": sum(counts.values(), Counter[str]()),
        "waiting": waiting.count(),
        "flagged": flagged.distinct().count(),
        "conflicts": zones.filter(centre_days__documents__awaits_choice=True).count(),
        "withdrawn": _withdrawn_after_approval(zones),
    }


def _withdrawn_after_approval(zones: QuerySet[Zone]) -> QuerySet[CentreDay]:
    """They have left the estimates, and no review queue shows them."""
    days = CentreDay.objects.filter(
        zone__in=zones,
        state=CentreDay.State.EXCLUDED,
        exclusion=CentreDay.Exclusion.WITHDRAWN,
        changes__action=Change.Action.EXCLUDED,
        changes__at__gt=timezone.now() - WITHDRAWAL_SHOWN_FOR,
    )
    once_approved = days.filter(changes__action=Change.Action.APPROVED)
    return once_approved.distinct().select_related("centre").order_by("-date")


def _landings_chart(user: Visitor, month: date) -> dict[str, Any] | None:
    zones = zone_ids(user, Ability.SEE_FIGURES)
    rows = Layout().rows(Figures(Question(by=("zone",), first=month, last=month, zone_ids=zones)))
    if all(math.isnan(row["figure"]) for row in rows):
        return None
    return bar_chart([point(row["zone"], row) for row in rows])


def _silent_tablets(user: Visitor) -> QuerySet[Tablet]:
    in_use = Tablet.objects.filter(revoked_at=None, enumerator__active=True)
    own = within_zones(in_use, user, Ability.SEE_RECORDS, "enumerator__zones")
    heard = own.annotate(heard_at=Coalesce("last_seen_at", "enrolled_at"))
    silent = heard.filter(heard_at__lt=timezone.now() - SILENT_AFTER)
    return silent.select_related("enumerator").order_by("heard_at")


def _failed_jobs(user: Visitor) -> QuerySet[Job]:
    return within_zones(Job.objects.failed(), user, Ability.ORGANISE, "zone_id")
