"""The page "What if?", on which a manager tries, saves and compares measures."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from server.access.roles import Ability, Visitor
from server.common.errors import Refused
from server.fisheries import WHAT_IF_DRAWS, services
from server.fisheries.forms import MeasureForm, as_query
from server.fisheries.models import FisheryRun, SavedMeasure
from server.site.forms import posted
from server.site.views import page, show, user_of
from server.stocks.overview import openable


@page(Ability.SEE_FIGURES)
def what_if(request: HttpRequest, pk: int) -> HttpResponse:
    from server.fisheries.what_if import Occupied, try_measure

    run = _latest(pk, request.user)
    form = MeasureForm(posted(request) or request.GET or None, run.summary)
    context: dict[str, Any] = {"run": run, "form": form, "draws": WHAT_IF_DRAWS}
    status = 200
    if run.summary["stocks"] and form.is_valid():
        rules, name = form.rules(), form.cleaned_data["name"]
        try:
            context |= try_measure(run, name or "This measure", rules)
            if "save" in request.POST:
                if not (name and rules):
                    raise Refused("To save a measure, change something and give it a name.")
                services.save_measure(run, rules, context["effects"], user_of(request))
                messages.success(request, f"Saved “{name}”.")
                return redirect(f"{reverse('fisheries:what_if', args=[pk])}#compare")
        except Refused as refusal:
            form.add_error(None, str(refusal))
            status = 429 if isinstance(refusal, Occupied) else 200
    context["compared"] = [
        *run.summary["compared"],
        *(
            each.effects | {"saved": each, "query": as_query(each.rules)}
            for each in run.fishery.measures.all()
        ),
    ]
    return show(request, "fisheries/what_if.html", f"What if? {run.fishery}", context, status)


@page(Ability.SEE_FIGURES)
@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    measure = get_object_or_404(SavedMeasure, pk=pk)
    _latest(measure.fishery_id, request.user)
    services.remove_measure(measure, user_of(request))
    messages.success(request, f"Removed “{measure}”.")
    return redirect("fisheries:what_if", measure.fishery_id)


def _latest(fishery_id: int, user: Visitor) -> FisheryRun:
    """The fishery's last report, if this user may open it."""
    latest = FisheryRun.objects.filter(fishery=fishery_id).first()
    if latest is None:
        raise Http404
    return get_object_or_404(openable(FisheryRun.objects.all(), user), pk=latest.pk)
