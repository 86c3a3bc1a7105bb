"""One planned visit: to mark it missed, to swap it, or to print its blank form."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from field_app.rules.protocol import ALL_DAY, PERIODS
from server.access.roles import Ability, within_zones
from server.common.errors import Refused
from server.frame.models import Centre, Gear, Placement
from server.programme import departures
from server.programme.models import Visit
from server.site.forms import DayField, PlainForm, ReasonField, posted
from server.site.views import page, show, user_of

FORM_LINES, FORM_SAMPLES = 18, 6


class DepartureForm(PlainForm):
    departure = forms.ChoiceField(
        label="The visit is",
        choices=[("swapped", "To be made at the centre and day below"), ("missed", "Missed")],
        widget=forms.RadioSelect,
    )
    centre = forms.ModelChoiceField(Centre.objects.none(), empty_label=None, required=False)
    date = DayField(label="Day")
    cause = forms.ChoiceField(
        choices=[("", ""), *Visit.Cause.choices], help_text="The estimate's notes count these."
    )
    reason = ReasonField("What happened")


@page(Ability.ORGANISE)
def change(request: HttpRequest, pk: int) -> HttpResponse:
    visit = _visit(request, pk, Ability.ORGANISE)
    programme = visit.programme
    form = DepartureForm(posted(request), initial={"centre": visit.centre, "date": visit.date})
    frame = Placement.objects.in_month(programme.month).filter(zone=programme.zone_id)
    form.offer("centre", Centre.objects.filter(placements__in=frame))
    if form.is_valid():
        given = form.cleaned_data
        why = given["cause"], user_of(request), given["reason"]
        try:
            if given["departure"] == Visit.Departure.MISSED:
                departures.mark_missed(visit, *why)
            else:
                departures.swap(visit, given["centre"] or visit.centre, given["date"], *why)
        except Refused as refusal:
            form.add_error(None, str(refusal))
            visit = _visit(request, pk, Ability.ORGANISE)
        else:
            messages.success(request, "Saved. The tablet gets it at its next sync.")
            return redirect("desk:programme", programme.pk)
    context = {
        "form": form,
        "button": "Change the visit",
        "intro": f"Its class is {visit.stratum}. Never swap a visit because of what is being "
        "landed: that biases the total.",
    }
    return show(request, "site/form.html", f"The visit to {visit}", context)


@page(Ability.SEE_RECORDS)
def blank_form(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    visit = None if pk is None else _visit(request, pk, Ability.SEE_RECORDS)
    is_whole_day = visit is not None and visit.programme.zone.whole_day_visits
    context = {
        "visit": visit,
        "periods": [ALL_DAY] if is_whole_day else PERIODS,
        "gears": Gear.objects.filter(retired=False)[:30],
        "lines": range(FORM_LINES),
        "samples": range(FORM_SAMPLES),
    }
    return show(request, "desk/blank_form.html", "Form for a centre-day", context)


def _visit(request: HttpRequest, pk: int, ability: Ability) -> Visit:
    visits = Visit.objects.select_related("programme__zone", "centre", "enumerator")
    return get_object_or_404(within_zones(visits, request.user, ability, "programme__zone"), pk=pk)
