"""One page for a whole centre-day."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse

from server.access.roles import Ability
from server.desk.review.day_layout import Content
from server.desk.review.differences import compare
from server.desk.review.selection import day_for, filters_of, next_in_queue
from server.desk.review.visit_layout import visit_layout
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay, Change
from server.fieldwork.schema import Body
from server.flags.wording import Names
from server.site.views import page, show

FLAGS_SHOWN_AT_ONCE = 8


@page(Ability.SEE_RECORDS)
def day(request: HttpRequest, pk: int) -> HttpResponse:
    shown = day_for(request, pk, Ability.SEE_RECORDS)
    if "step" in request.GET:
        return _show_version(request, shown, request.GET["step"])
    return show_day(request, shown)


def show_day(
    request: HttpRequest, day: CentreDay, refusal: str = "", reason: str = ""
) -> HttpResponse:
    """The page, with a `refusal` and the `reason` that was typed if a decision was not taken."""
    body = body_of(day)
    changes = list(day.changes.select_related("user", "tablet__enumerator"))
    names = Names.of_bodies([body, *(change.body for change in changes if change.body)])
    flags = sorted(day.flags.all(), key=lambda flag: -flag.severity)
    listed = [(flag, names.place(flag.period, flag.gear, flag.boat)) for flag in flags]
    context = {
        "day": day,
        "content": Content(body, names, flags),
        "visit": visit_layout(day, body),
        "flags": listed[:FLAGS_SHOWN_AT_ONCE],
        "more_flags": listed[FLAGS_SHOWN_AT_ONCE:],
        "is_checked": _is_checked(day, changes),
        "has_conflict": day.documents.filter(awaits_choice=True).exists(),
        "is_undecided": day.is_incomplete and not day.accepted_incomplete,
        "steps": _steps(changes, names),
        "following": next_in_queue(request, day),
        "filters": filters_of(request),
        "refusal": refusal,
        "reason": reason,
    }
    return show(request, "review/day.html", str(day), context, 400 if refusal else 200)


def _show_version(request: HttpRequest, day: CentreDay, step: str) -> HttpResponse:
    versions = day.changes.filter(body__isnull=False)
    change = next((each for each in versions if str(each.pk) == step), None)
    if change is None or change.body is None:
        raise Http404
    context = {
        "day": day,
        "change": change,
        "content": Content(change.body, Names.of_bodies([change.body]), []),
        "filters": filters_of(request),
    }
    return show(request, "review/version.html", f"An earlier version of {day}", context)


def _is_checked(day: CentreDay, changes: list[Change]) -> bool:
    """Whether the flags are those of the present content."""
    if not hasattr(day, "screening"):
        return False
    return all(change.at <= day.screening.checked_at for change in changes if change.body)


def _steps(changes: list[Change], names: Names) -> list[dict[str, Any]]:
    steps = []
    before: Body | None = None
    for change in changes:
        rows = compare(before, change.body, names) if before and change.body else []
        changed = [row for row in rows if row.differs]
        steps.append({"change": change, "rows": changed, "is_original": before is None})
        before = change.body or before
    return steps
