"""Pages for enumerators, their enrolment codes and their tablets."""

from collections import Counter
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from server.access.roles import Ability, within_zones
from server.common.errors import Refused
from server.fieldwork.sync.intake import receive_file
from server.fieldwork.sync.parsing import MOST_BYTES, TooLarge
from server.frame.models import Zone
from server.frame.visibility import zones_for
from server.programme import enrolment
from server.programme.handover import Handover
from server.programme.models import Enumerator, Tablet
from server.programme.visibility import enumerators_wholly_under
from server.site.forms import PlainForm, ReasonField, ReasonOnlyForm, TicksField, posted
from server.site.saving import shows_secret
from server.site.views import is_local, page, show, user_of


class EnumeratorForm(PlainForm):
    name = forms.CharField(max_length=200)
    zones = TicksField(Zone.objects.none())
    active = forms.BooleanField(
        required=False, label="Active", help_text="Taking the tick away is the same as Leave."
    )
    reason = ReasonField("Reason for the change")

    def __init__(self, request: HttpRequest, enumerator: Enumerator) -> None:
        initial: dict[str, Any] = {}
        if enumerator.pk:
            initial = vars(enumerator) | {"zones": enumerator.zones.all()}
        super().__init__(posted(request), initial=initial)
        self.offer("zones", zones_for(request, Ability.ORGANISE))
        if not enumerator.pk:
            del self.fields["active"], self.fields["reason"]


@page(Ability.SEE_RECORDS)
def enumerators(request: HttpRequest) -> HttpResponse:
    people = within_zones(Enumerator.objects.all(), request.user, Ability.SEE_RECORDS, "zones")
    search = request.GET.get("q", "").replace("\0", "")
    people = people.filter(name__icontains=search).prefetch_related(
        Prefetch("zones", zones_for(request, Ability.SEE_RECORDS)),
        Prefetch("tablets", Tablet.objects.order_by("-pk")),
    )
    managed = enumerators_wholly_under(request.user, Ability.ORGANISE)
    context = {
        "page": Paginator(people, 50).get_page(request.GET.get("page")),
        "managed": set(managed.values_list("pk", flat=True)),
        "search": search,
    }
    return show(request, "desk/enumerators.html", "Enumerators and tablets", context)


@page(Ability.ORGANISE)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    enumerator = Enumerator() if pk is None else _managed(request, pk)
    form = EnumeratorForm(request, enumerator)
    if form.is_valid():
        given = form.cleaned_data
        enumerator.name, enumerator.active = given["name"], given.get("active", True)
        reason = given.get("reason", "Added")
        handover = enrolment.save_enumerator(enumerator, given["zones"], user_of(request), reason)
        messages.success(request, f"Saved {enumerator}.")
        _tell_of(request, handover)
        return redirect("desk:enumerators")
    title = "Add an enumerator" if pk is None else f"Change {enumerator}"
    return show(request, "site/form.html", title, {"form": form, "button": "Save"})


class LeavingForm(PlainForm):
    successor = forms.ModelChoiceField(
        Enumerator.objects.none(),
        label="Their coming visits go to",
        empty_label="Whoever is least busy",
        required=False,
        help_text="A visit that this person can't make goes to another enumerator of its zone.",
    )
    reason = ReasonField()


@page(Ability.ORGANISE)
def leave(request: HttpRequest, pk: int) -> HttpResponse:
    enumerator = _managed(request, pk)
    colleagues = Enumerator.objects.filter(zones__in=enumerator.zones.all(), active=True)
    form = LeavingForm(posted(request))
    form.offer("successor", colleagues.exclude(pk=pk).distinct())
    if form.is_valid():
        handover = enrolment.leave(enumerator, user=user_of(request), **form.cleaned_data)
        messages.success(request, f"{enumerator} has left. Their tablets and codes no longer work.")
        _tell_of(request, handover)
        return redirect("desk:enumerators")
    context = {
        "form": form,
        "button": "They have left",
        "intro": "Have their tablet sync first, because it will be revoked. What they have sent "
        "stays. If the tablet still holds unsent days, enrol it with a colleague's code, and it "
        "will send them.",
    }
    return show(request, "site/form.html", f"{enumerator} leaves", context)


def _tell_of(request: HttpRequest, handover: Handover) -> None:
    if handover.handed_on:
        messages.success(request, f"Visits handed on to colleagues: {handover.handed_on}.")
    if handover.unstaffed:
        messages.warning(
            request,
            f"No enumerator is free for {handover.unstaffed} of their visits. Give those to "
            "someone in the calendar, or mark them missed.",
        )


@page(Ability.ORGANISE)
@require_POST
def issue_code(request: HttpRequest, pk: int) -> HttpResponse:
    enumerator = _managed(request, pk)
    context = {
        "code": enrolment.issue_code(enumerator, user_of(request)),
        "days": enrolment.CODE_LIFE.days,
        "address": request.build_absolute_uri("/").rstrip("/"),
        "is_local": is_local(request),
        "enumerator": enumerator,
    }
    shown = show(request, "desk/code.html", f"Enrolment code for {enumerator}", context)
    return shows_secret(shown, "desk:enumerators")


@page(Ability.ORGANISE)
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    tablets = within_zones(
        Tablet.objects.all(), request.user, Ability.ORGANISE, "enumerator__zones"
    )
    tablet = get_object_or_404(tablets, pk=pk)
    form = ReasonOnlyForm(posted(request))
    if form.is_valid():
        enrolment.revoke(tablet, form.cleaned_data["reason"], user_of(request))
        messages.success(request, f"{tablet} is revoked.")
        return redirect("desk:enumerators")
    context = {
        "form": form,
        "button": "Revoke",
        "intro": "The tablet can then neither send nor fetch, and its enumerator's unused codes "
        "stop working. What it has sent stays. If it turns "
        "up, enrol it with a new code and it will send the records that it still holds.",
    }
    return show(request, "site/form.html", f"Revoke {tablet} of {tablet.enumerator}", context)


class ExportFileForm(PlainForm):
    file = forms.FileField(label="The tablet's file")


@page(Ability.ORGANISE)
def import_file(request: HttpRequest) -> HttpResponse:
    form = ExportFileForm(posted(request), request.FILES or None)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            if file.size > MOST_BYTES:
                raise Refused(str(TooLarge.default_detail))
            results = receive_file(file.read(), user_of(request))
        except Refused as refusal:
            form.add_error("file", f"{file.name}: {refusal}")
        else:
            counts = Counter(result["outcome"] for result in results)
            context |= {"results": results, "counts": sorted(counts.items()), "imported": True}
    return show(request, "desk/import.html", "Import a tablet's file", context)


def _managed(request: HttpRequest, pk: int) -> Enumerator:
    return get_object_or_404(enumerators_wholly_under(request.user, Ability.ORGANISE), pk=pk)
