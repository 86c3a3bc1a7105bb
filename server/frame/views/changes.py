"""Pages that change what the estimates are raised to: closed days, and a centre's place."""

from datetime import date, timedelta
from functools import partial

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from server.access.roles import Ability, within_zones
from server.common.errors import Refused
from server.common.months import month_of, this_month
from server.frame import services
from server.frame.lookup import stratum_choices
from server.frame.models import ALWAYS, Centre, Closure, Placement, Zone
from server.frame.views.confirming import made
from server.frame.visibility import zones_for
from server.site.forms import (
    DayField,
    MonthField,
    PlainForm,
    ReasonField,
    ReasonOnlyForm,
    TicksField,
    posted,
)
from server.site.views import page, show, user_of


class ClosureForm(PlainForm):
    zones = TicksField(Zone.objects.none())
    first_day = DayField()
    last_day = DayField()
    reason = ReasonField()


@page(Ability.ORGANISE)
def closures(request: HttpRequest) -> HttpResponse:
    zones = zones_for(request, Ability.ORGANISE)
    form = ClosureForm(posted(request))
    form.offer("zones", zones)
    if form.is_valid():
        days = form.cleaned_data
        chosen = days.pop("zones")

        def close() -> None:
            for zone in chosen:
                services.declare_closure(zone, user=user_of(request), **days)

        try:
            zone_ids = [zone.pk for zone in chosen]
            if question := made(request, close, zone_ids, days["first_day"], days["last_day"]):
                return question
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, "The days are closed. Their months will be estimated again.")
            return redirect("frame:closures")
    declared = Closure.objects.filter(zone__in=zones).select_related("zone")
    context = {"form": form, "page": Paginator(declared, 50).get_page(request.GET.get("page"))}
    return show(request, "frame/closures.html", "Closed days", context)


@page(Ability.ORGANISE)
def reopen(request: HttpRequest, pk: int) -> HttpResponse:
    own = within_zones(Closure.objects.all(), request.user, Ability.ORGANISE)
    closure = get_object_or_404(own, pk=pk)
    form = ReasonOnlyForm(posted(request))
    if form.is_valid():
        reason = form.cleaned_data["reason"]
        change = partial(services.withdraw_closure, closure, reason, user_of(request))
        days = closure.first_day, closure.last_day
        if question := made(request, change, [closure.zone_id], *days):
            return question
        messages.success(request, "The days are open again.")
        return redirect("frame:closures")
    context = {"form": form, "button": "Open these days", "intro": f"{closure}: {closure.reason}"}
    return show(request, "site/form.html", "Open closed days again", context)


FURTHEST_AHEAD = timedelta(days=3660)
VISITS_LEFT = (
    "Planned visits to it that have no record: {}. Each one still to come gets another centre of "
    "its class, drawn at random. The others are marked missed."
)


class MoveForm(PlainForm):
    centre = forms.ModelChoiceField(Centre.objects.all())
    zone = forms.ModelChoiceField(Zone.objects.all(), required=False)
    stratum = forms.ChoiceField(label="Class")
    first_month = MonthField(label="From the month", initial=this_month)
    retire = forms.BooleanField(label="Or take it out of the frame", required=False)
    last_day = DayField(
        label="Its last day in the frame",
        initial=timezone.localdate,
        required=False,
        help_text="Its centre-days until then go on counting. If this is empty, it leaves at the "
        "start of the month above.",
    )
    reason = ReasonField()

    def clean_last_day(self) -> date | None:
        day = self.cleaned_data["last_day"] if self.cleaned_data["retire"] else None
        if day and not ALWAYS < day < timezone.localdate() + FURTHEST_AHEAD:
            raise forms.ValidationError("Check the year.")
        return day

    def clean(self) -> None:
        if bool(self.cleaned_data.get("zone")) == self.cleaned_data["retire"]:
            raise forms.ValidationError(
                "Either choose a zone, or take the centre out of the frame."
            )
        # The last day is filled in beforehand, so it must not overrule a month that was typed.
        is_untouched = self.cleaned_data.get("last_day") == timezone.localdate()
        if is_untouched and self.cleaned_data.get("first_month", this_month()) != this_month():
            self.add_error("last_day", "Give the right last day, or empty it to use the month.")


@page(Ability.EDIT_FRAME)
def move_centre(request: HttpRequest) -> HttpResponse:
    form = MoveForm(posted(request))
    form.offer("stratum", stratum_choices())
    if form.is_valid():
        given = form.cleaned_data
        move = services.Move(given["centre"], given["zone"], given["stratum"])
        last_day = given["last_day"]
        month = month_of(last_day) if last_day else given["first_month"]
        why = user_of(request), given["reason"]
        changed = []

        def place() -> list[str]:
            planned = move.centre.visits.exclude(departure="missed")
            before = planned.count()
            if last_day:
                changed.append(services.retire_centre(move.centre, last_day, *why))
            else:
                changed.append(services.place_centres([move], month, *why))
            left = before - planned.count()
            return [VISITS_LEFT.format(left)] if left else []

        if question := made(request, place, services.zones_touched([move]), month):
            return question
        messages.success(
            request, "The frame is changed." if any(changed) else "It was there already."
        )
        return redirect("admin:frame_placement_changelist")
    context = {
        "form": form,
        "button": "Change the frame",
        "intro": "Earlier months keep the frame they had.",
    }
    return show(request, "site/form.html", "Move or retire a centre", context)


class DesignForm(PlainForm):
    zone = forms.ModelChoiceField(Zone.objects.all())
    stratum = forms.ChoiceField(label="Class", required=False)
    census = forms.TypedChoiceField(
        label="Counted as",
        choices=[("", "As it is now"), ("sample", "A sample"), ("census", "A census")],
        coerce="census".__eq__,
        empty_value=None,
        required=False,
    )
    first_month = MonthField(label="From the month", initial=this_month)
    whole_day = forms.TypedChoiceField(
        label="The zone's visits, from the tablets' next sync",
        choices=[("", "As they are now"), ("periods", "Three periods"), ("whole", "Whole days")],
        coerce="whole".__eq__,
        empty_value=None,
        required=False,
    )
    reason = ReasonField()


@page(Ability.EDIT_FRAME)
def design(request: HttpRequest) -> HttpResponse:
    form = DesignForm(posted(request))
    strata = sorted(set(Placement.objects.values_list("stratum", flat=True)))
    form.offer("stratum", [("", "Every class"), *((name, name) for name in strata)])
    if form.is_valid():
        given = form.cleaned_data
        changed = 0
        if given["census"] is not None:
            where = given["zone"], given["stratum"], given["first_month"]
            changed += services.declare_census(
                *where, user_of(request), given["reason"], census=given["census"]
            )
        if given["whole_day"] is not None:
            changed += services.set_whole_day_visits(
                given["zone"], user_of(request), given["reason"], whole_day=given["whole_day"]
            )
        messages.success(request, "The design is changed." if changed else "It was so already.")
        return redirect("admin:frame_placement_changelist")
    context = {
        "form": form,
        "button": "Change the design",
        "intro": "A census records every centre-day and every boat, and so has no sampling error. "
        "Any days or boats that it misses are taken to be missed at random.",
    }
    return show(request, "site/form.html", "A zone's design", context)
