"""Releasing a month, and reading what each release changed."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from assessment.survey import month_range
from server.access.roles import Ability, can, within_zones, zone_ids
from server.common.months import add_months, parse_month, show_month, this_month
from server.common.snapshot import snapshot
from server.fieldwork.models import CentreDay
from server.landings.compute.survey_from_records import Scope, surveyed_scope
from server.landings.compute.zone_month_estimates import refresh
from server.landings.jobs import pending_zone_months
from server.landings.models import Release
from server.landings.present.figures import Layout, numbered_remarks
from server.landings.present.names import names_of
from server.landings.query.estimate_tables import PROVISIONAL, Figures, Question
from server.landings.releases import (
    COMPARED,
    SIDES,
    Difference,
    closed_months,
    fingerprint,
    has_figures,
    release_month,
    withdraw_release,
)
from server.site.views import page, show, user_of

MONTHS_ON_PAGE = 12
MOST_CHANGES = 25
# Up to this many zones are recomputed while the statistician waits; more are left to the worker.
MOST_CAUGHT_UP = 10


@page(Ability.SEE_FIGURES)
def months(request: HttpRequest) -> HttpResponse:
    zones = zone_ids(request.user, Ability.SEE_FIGURES)
    surveyed = surveyed_scope()
    every = set(map(show_month, Release.objects.dates("month", "month")))
    if surveyed:
        every.update(month_range(*surveyed.period))
        for end, step in ((surveyed.first, -1), (surveyed.last, 1)):
            every.update(map(show_month, closed_months(add_months(end, step), step)))
    paged = Paginator(sorted(every, reverse=True), MONTHS_ON_PAGE).get_page(request.GET.get("page"))
    rows = []
    if shown := list(paged.object_list):
        scope = Scope(parse_month(shown[-1]), parse_month(shown[0]), zones)
        question = Question(by=("month",), first=scope.first, last=scope.last, zone_ids=zones)
        figures = {row["month"]: row for row in Layout().rows(Figures(question, scope))}
        releases = defaultdict(list)
        for release in Release.objects.filter(month__range=(scope.first, scope.last)):
            releases[show_month(release.month)].append(release)
        waiting = _waiting(scope)
        rows = [
            {
                **figures.get(m, {"status": PROVISIONAL}),
                "month": m,
                "releases": releases[m],
                "is_released": any(each.withdrawn_at is None for each in releases[m]),
                "waiting": waiting.get(m, 0),
            }
            for m in shown
        ]
    context = {"rows": rows, "page": paged, "remarks": numbered_remarks(rows)}
    return show(request, "landings/months.html", "Releases", context)


@page(Ability.SEE_FIGURES, writes_on_get=True)
def month(request: HttpRequest, month: str) -> HttpResponse:
    first = parse_month(month)
    zones = zone_ids(request.user, Ability.SEE_FIGURES)
    behind = {zone_id for zone_id, _ in pending_zone_months(Scope(first, first, zones))}
    if 0 < len(behind) <= MOST_CAUGHT_UP and can(request.user, Ability.RELEASE):
        refresh(Scope(first, first, behind))
        behind = set()
    with snapshot():
        context = _month(request, Scope(first, first, zones), behind)
        return show(request, "landings/month.html", f"Figures for {show_month(first)}", context)


def _month(request: HttpRequest, scope: Scope, behind: set[int]) -> dict[str, Any]:
    figures = Figures(Question(first=scope.first, last=scope.first, zone_ids=scope.zone_ids), scope)
    figures.behind = {(zone_id, scope.first) for zone_id in behind}
    releases = Release.objects.filter(month=scope.first)
    in_force = releases.standing().first()
    is_over = scope.first < this_month()
    has_changed = set(figures.zone_months["digest"]) != figures.basis.released_digests
    is_shown = in_force or has_figures(figures.zone_months.to_dict("records"))
    context = {
        "month": show_month(scope.first),
        "total": next(iter(Layout().rows(figures)), None) if is_shown else None,
        "releases": releases.select_related("released_by", "withdrawn_by"),
        "in_force": in_force,
        "can_release": not in_force or has_changed or (in_force.is_early and is_over),
        "is_over": is_over,
        "waiting": sum(_waiting(scope).values()),
        "behind": len(behind),
        "seen": fingerprint(figures.zone_months["digest"]),
    }
    if in_force and has_changed:
        context |= _difference(request, in_force, None, scope.zone_ids)
    return context


@page(Ability.RELEASE)
@require_POST
def release(request: HttpRequest, month: str) -> HttpResponse:
    made = release_month(
        parse_month(month),
        user_of(request),
        _reason(request),
        seen=request.POST.get("seen"),
        early="early" in request.POST,
    )
    messages.success(request, f"{made} is now frozen.")
    return redirect("landings:release_made", show_month(made.month), made.number)


@page(Ability.RELEASE)
@require_POST
def withdraw(request: HttpRequest, month: str, number: int) -> HttpResponse:
    made = get_object_or_404(Release, month=parse_month(month), number=number)
    withdraw_release(made, user_of(request), _reason(request))
    messages.success(request, f"{made} is withdrawn.")
    return redirect("landings:month", month)


@page(Ability.SEE_FIGURES)
def release_made(request: HttpRequest, month: str, number: int) -> HttpResponse:
    zones = zone_ids(request.user, Ability.SEE_FIGURES)
    of_month = Release.objects.filter(month=parse_month(month))
    made = get_object_or_404(of_month, number=number)
    totals = Layout().rows(Figures(Question(release=made, zone_ids=zones)))
    context = {
        "month": show_month(made.month),
        "release": made,
        "total": next(iter(totals), None),
        "later": made.superseded_by(),
        "earlier": of_month.standing().filter(number__lt=number).first(),
    }
    if before := of_month.filter(number__lt=number).first():
        context |= _difference(request, before, made, zones)
    return show(request, "landings/release.html", str(made), context)


def _reason(request: HttpRequest) -> str:
    return request.POST.get("reason", "").replace("\0", "")


def _waiting(scope: Scope) -> dict[str, int]:
    undecided = [CentreDay.State.WAITING, CentreDay.State.RETURNED]
    days = CentreDay.objects.filter(scope.condition(), state__in=undecided)
    counts: list[tuple[date, int]] = list(days.values_list("month").annotate(Count("pk")))
    return {show_month(month): count for month, count in counts}


def _difference(
    request: HttpRequest, before: Release, after: Release | None, zones: Collection[int] | None
) -> dict[str, Any]:
    difference = Difference(before, after, zones)
    tables = []
    for name in ("zone", "species"):
        table = difference.landings(name)
        rows = table.head(MOST_CHANGES).to_dict("records")
        names = names_of(name, [row["label"] for row in rows])
        for row in rows:
            row["label"] = names[row["label"]]
            row |= {side: {n: row[f"{side}_{n}"] for n in COMPARED} for side in SIDES}
        tables.append({"name": name, "rows": rows, "more": len(table) - len(rows)})
    moved = difference.centre_days()
    change = moved["landings_kg_after"].fillna(0) - moved["landings_kg_before"].fillna(0)
    rows = moved.loc[change.abs().sort_values(ascending=False).index[:MOST_CHANGES]].to_dict(
        "records"
    )
    readable = within_zones(CentreDay.objects.all(), request.user, Ability.SEE_RECORDS)
    days = readable.select_related("centre").in_bulk([row["id"] for row in rows])
    return {
        "before": before,
        "differences": tables,
        "difference_remarks": numbered_remarks(
            [row[side] for table in tables for row in table["rows"] for side in SIDES]
        ),
        "moved": [row | {"day": days[row["id"]]} for row in rows if row["id"] in days],
        "more_moved": len(moved) - len(rows),
    }
