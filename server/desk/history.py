"""Every change, with who made it, when and why."""

from datetime import date
from typing import Any, NamedTuple

from django import forms
from django.apps import apps
from django.contrib.admin.models import LogEntry
from django.core.paginator import Paginator
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Coalesce
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from server.access.roles import Ability, can, within_zones
from server.site.forms import DayField, PlainForm
from server.site.views import page, show


class Log(NamedTuple):
    """A table of changes, and the columns that say what, when, who and why."""

    model: str
    what: tuple[str, ...]
    zone_lookup: str | None
    ability: Ability = Ability.SEE_RECORDS
    columns: tuple[str, ...] = ("history_date", "history_user__username", "history_change_reason")
    # The name of the enumerator who took a step that no account took.
    enumerator: str | None = None
    # The route of a row's own page, and the column with its id.
    link: tuple[str, str] | None = None


LOGS = {
    "Centre-days": Log(
        "fieldwork.Change",
        ("centre_day__centre__code", "centre_day__date", "action"),
        "centre_day__zone",
        columns=("at", "user__username", "reason"),
        enumerator="tablet__enumerator__name",
        link=("review:day", "centre_day"),
    ),
    "Programmes": Log("programme.HistoricalProgramme", ("zone__name", "month"), "zone"),
    "Visits": Log(
        "programme.HistoricalVisit", ("centre__code", "date", "enumerator__name"), "programme__zone"
    ),
    "Enumerators": Log("programme.HistoricalEnumerator", ("name",), None, Ability.EDIT_FRAME),
    "Enrolment codes": Log(
        "programme.HistoricalEnrolmentCode", ("enumerator__name",), "enumerator__zones"
    ),
    "Tablets": Log(
        "programme.HistoricalTablet",
        ("enumerator__name", "device"),
        "enumerator__zones",
        enumerator="enumerator__name",
    ),
    "Zones": Log("frame.HistoricalZone", ("name",), "id"),
    "Published totals": Log(
        "published.HistoricalPublishedTotal",
        ("area", "species__code", "first_month"),
        None,
        Ability.EDIT_FRAME,
    ),
    "Centres": Log("frame.HistoricalPlacement", ("centre__code", "zone__name", "stratum"), "zone"),
    "Positions": Log(
        "frame.HistoricalCentre", ("code", "latitude", "longitude"), None, Ability.EDIT_FRAME
    ),
    "Closed days": Log("frame.HistoricalClosure", ("zone__name", "first_day", "last_day"), "zone"),
    "Species": Log("frame.HistoricalSpecies", ("code", "name"), None),
    "Former names": Log(
        "frame.HistoricalFormerName",
        (
            *("name", "state__name", "district__name", "zone__name"),
            *("centre__code", "gear__code", "species__code"),
        ),
        None,
        Ability.EDIT_FRAME,
    ),
    "Gears": Log("frame.HistoricalGear", ("code", "name"), None),
    "Releases": Log(
        "landings.Release",
        ("month", "number"),
        None,
        Ability.RELEASE,
        ("released_at", "released_by__username", "reason"),
    ),
    "Withdrawn releases": Log(
        "landings.Release",
        ("month", "number"),
        None,
        Ability.RELEASE,
        ("withdrawn_at", "withdrawn_by__username", "withdrawal_reason"),
    ),
    "Stocks": Log("stocks.HistoricalStock", ("name",), None, Ability.ASSESS),
    "Sign-offs": Log(
        "stocks.Run",
        ("labels__name", "number"),
        None,
        Ability.ASSESS,
        ("signed_at", "signed_by__username", "comment"),
    ),
    "Withdrawn sign-offs": Log(
        "stocks.Run",
        ("labels__name", "number"),
        None,
        Ability.ASSESS,
        ("withdrawn_at", "withdrawn_by__username", "withdrawal_reason"),
    ),
    "Fisheries": Log("fisheries.HistoricalFishery", ("name",), None, Ability.ASSESS),
    "Fishery sign-offs": Log(
        "fisheries.FisheryRun",
        ("labels__name", "number"),
        None,
        Ability.ASSESS,
        ("signed_at", "signed_by__username", "comment"),
    ),
    "Withdrawn fishery sign-offs": Log(
        "fisheries.FisheryRun",
        ("labels__name", "number"),
        None,
        Ability.ASSESS,
        ("withdrawn_at", "withdrawn_by__username", "withdrawal_reason"),
    ),
    "Bulletins": Log(
        "publishing.Edition",
        ("year", "number"),
        None,
        Ability.RELEASE,
        ("issued_at", "issued_by__username", "reason"),
    ),
    "The office": Log("publishing.HistoricalOffice", ("name",), None, Ability.ADMINISTER),
    "API tokens": Log("landings.HistoricalApiToken", ("name",), None, Ability.RELEASE),
    "Accounts": Log(
        "admin.LogEntry",
        ("object_repr",),
        None,
        Ability.ADMINISTER,
        ("action_time", "user__username", "change_message"),
    ),
}
# Times that only some rows of their table have.
_LATER_STEPS = ("signed_at", "withdrawn_at")


class SearchForm(PlainForm):
    words = forms.CharField(label="Search", max_length=200, required=False)
    person = forms.CharField(max_length=150, required=False)
    since = DayField(label="From", required=False)
    until = DayField(label="To", required=False)


@page(Ability.SEE_RECORDS)
def history(request: HttpRequest) -> HttpResponse:
    names = [name for name, log in LOGS.items() if can(request.user, log.ability)]
    name = request.GET.get("of", names[0])
    if name not in names:
        raise Http404
    log = LOGS[name]
    rows: Any = apps.get_model(log.model)._default_manager.order_by("-pk")
    if rows.model is LogEntry:
        rows = rows.filter(content_type__model="user")
    elif (when := log.columns[0]) in _LATER_STEPS:
        rows = rows.exclude(**{when: None}).order_by(f"-{when}")
    if log.zone_lookup:
        rows = within_zones(rows, request.user, log.ability, log.zone_lookup)
    account = log.columns[1]
    rows = rows.annotate(who=Coalesce(account, log.enumerator) if log.enumerator else F(account))
    form = SearchForm(request.GET)
    rows = _found(rows, log, **form.cleaned_data) if form.is_valid() else rows.none()
    route, key = log.link or (None, "pk")
    columns = log.columns[0], "who", log.columns[2], key, *log.what
    shown = Paginator(rows.values_list(*columns), 100).get_page(request.GET.get("page"))
    changes = [
        {
            "when": when,
            "who": who,
            "why": why,
            "what": ", ".join(str(each) for each in what if each),
            "address": route and reverse(route, args=[pk]),
        }
        for when, who, why, pk, *what in shown
    ]
    context = {"names": names, "current": name, "page": shown, "changes": changes, "form": form}
    return show(request, "desk/history.html", "History", context)


def _found(
    rows: QuerySet[Any],
    log: Log,
    *,
    words: str,
    person: str,
    since: date | None,
    until: date | None,
) -> QuerySet[Any]:
    when, _, why = log.columns
    for word in words.split():
        anywhere = (Q(**{f"{column}__icontains": word}) for column in ("who", why, *log.what))
        rows = rows.filter(Q(*anywhere, _connector=Q.OR))
    limits = {"who__icontains": person, f"{when}__date__gte": since, f"{when}__date__lte": until}
    return rows.filter(**{lookup: value for lookup, value in limits.items() if value})
