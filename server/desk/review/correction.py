"""Correcting a whole centre-day in one form."""

import logging

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from server.access.roles import Ability, within_zones
from server.common.errors import Refused
from server.desk.review.correction_body import Editor, add_row, millimetres_to_centimetres
from server.desk.review.correction_html import Inputs
from server.desk.review.correction_rows import Row
from server.desk.review.selection import address, as_seen, day_for, days_for, filters_of
from server.desk.review.typed_values import typed_text
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.jobs import zone_month_of
from server.fieldwork.models import CentreDay
from server.flags.jobs import flag_zone_months
from server.frame.models import Centre
from server.site.saving import is_restoring
from server.site.views import page, show, user_of

logger = logging.getLogger(__name__)


@page(Ability.REVIEW)
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    day = day_for(request, pk, Ability.REVIEW)
    editor = Editor()
    posted = request.POST
    present_version = str(day.version)
    refusal = ""
    draft = Row.from_post(posted) if request.method == "POST" else editor.draft_of(body_of(day))
    if "add" in posted:
        add_row(draft, posted.get("add", ""))
    elif "shrink" in posted:
        millimetres_to_centimetres(draft, posted.get("shrink", ""))
    elif request.method == "POST" and not is_restoring(request):
        try:
            _save(request, as_seen(day, posted.get("version", "")), editor, draft)
        except Refused as error:
            refusal = str(error)
        else:
            messages.success(request, "Corrected. The earlier version stays in the history.")
            return back_to_day(request, pk)
    editor.place_flags(draft, list(day.flags.all()))
    placed = Centre.objects.exclude(placements=None)
    centres = within_zones(placed, request.user, Ability.REVIEW, "placements__zone")
    # The version that the form was opened on, however often it has been round since.
    version = posted.get("version", present_version)
    context = {
        "day": day,
        "draft": Inputs(draft),
        "open_part": _part_to_open(draft),
        "jumps": [flag for row in draft.walk() for flag in row.flags],
        "version": version,
        "is_stale": version != present_version,
        "changed_by_reader": version != present_version and _is_last_to_change(request, day),
        "centres": centres.values_list("code", flat=True),
        "codes": editor.codes,
        "filters": filters_of(request),
        "refusal": refusal,
        "reason": typed_text(posted, "reason"),
    }
    return show(request, "review/correct.html", f"Correct {day}", context, 400 if refusal else 200)


def _is_last_to_change(request: HttpRequest, day: CentreDay) -> bool:
    return day.changes.order_by("-pk").values_list("user", flat=True).first() == request.user.pk


def _part_to_open(draft: Row) -> Row | None:
    """The gear or sample in hand, or else the first with a flag, or else the first."""

    def urgency(part: Row) -> tuple[bool, bool]:
        return any(row.has_focus for row in part.walk()), any(row.flags for row in part.walk())

    parts = [row for row in draft.walk() if row.kind in ("tallies", "length_samples")]
    return max(parts, key=urgency, default=None)


def _save(request: HttpRequest, day: CentreDay, editor: Editor, draft: Row) -> None:
    body = editor.body_of(draft, body_of(day))
    if body is None:
        first, *others = (row for row in draft.walk() if row.errors)
        first.has_focus = True
        more = f" Other lines to mend: {len(others)}." if others else ""
        raise Refused(Inputs(first).errors()[0] + more)
    services.correct(day, body, user_of(request), typed_text(request.POST, "reason"))


def back_to_day(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a day whose content was just replaced, with flags that already speak of the new one."""
    day = days_for(request, Ability.SEE_RECORDS).filter(pk=pk).first()
    if day is None:
        return redirect(address(request, "queue"))
    try:
        flag_zone_months([zone_month_of(day)])
    except Exception:
        # The change is saved and its job is queued: the worker will report the failure.
        logger.exception("Could not check %s at once", day)
    return redirect(address(request, "day", pk))
