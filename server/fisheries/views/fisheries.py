"""Pages for the list of fisheries, for one of them, and for defining one."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from server.access.roles import Ability
from server.fisheries import services
from server.fisheries.forms import FisheryForm
from server.fisheries.models import Fishery, FisheryRun
from server.jobs.kinds import ADVISE
from server.jobs.models import Job
from server.site.forms import posted
from server.site.views import page, show, user_of
from server.stocks.forms import SignOffForm
from server.stocks.overview import openable, visible


@page(Ability.SEE_FIGURES)
def fisheries(request: HttpRequest) -> HttpResponse:
    listed = visible(Fishery.objects.all(), request.user).annotate(last=Max("runs"))
    runs = visible(FisheryRun.objects.all(), request.user).in_bulk([x.last for x in listed])
    rows = [
        (each, runs.get(each.last)) for each in listed.order_by("name").prefetch_related("zones")
    ]
    return show(request, "fisheries/fisheries.html", "Fisheries", {"rows": rows})


@page(Ability.SEE_FIGURES)
def fishery(request: HttpRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(visible(Fishery.objects.all(), request.user), pk=pk)
    runs = openable(shown.runs.all(), request.user)
    latest = shown.runs.first()
    jobs = Job.objects.filter(kind=ADVISE.name, arguments__fishery_id=pk)
    context: dict[str, Any] = {
        "fishery": shown,
        "job": jobs.exclude(state=Job.State.DONE).order_by("pk").last(),
        "page": Paginator(runs, 20).get_page(request.GET.get("page")),
        "form": SignOffForm(),
    }
    if latest and runs.filter(pk=latest.pk).exists():
        context |= {"run": latest, "stock_runs": latest.rests_on.order_by("stock__name")}
    elif latest:
        context["is_closed"] = True
    return show(request, "fisheries/fishery.html", str(shown), context)


@page(Ability.ASSESS)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    edited = Fishery() if pk is None else get_object_or_404(Fishery, pk=pk)
    title = "Define a fishery" if pk is None else f"Change {edited}"
    form = FisheryForm(posted(request), edited)
    if form.is_valid():
        reason = form.cleaned_data.get("reason", "Defined")
        services.save_fishery(edited, form.cleaned_data["zones"], user_of(request), reason)
        messages.success(request, "Saved.")
        return redirect("fisheries:fishery", edited.pk)
    intro = (
        "A fishery is the fishing of some zones. It takes in every stock that reaches into them."
    )
    return show(request, "site/form.html", title, {"form": form, "button": "Save", "intro": intro})
