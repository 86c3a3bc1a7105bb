"""Typing in a centre-day from paper, by keyboard alone and under the tablet's checks."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html

from field_app.rules.protocol import ALL_DAY, EVERY_PERIOD, PERIODS, content_hash
from server.access.roles import Ability, within_zones
from server.common.errors import Refused
from server.desk.review.paper_checks import Doubt, doubts_about
from server.desk.review.paper_sheet import COLUMNS, Line, Sheet, typed_lines
from server.desk.review.selection import whole_number
from server.fieldwork.schema import Body, clean_body
from server.fieldwork.services import type_in
from server.frame.models import Centre
from server.programme.models import Enumerator, Visit
from server.site.forms import PlainForm, posted
from server.site.saving import is_restoring
from server.site.views import page, show, user_of


class HeadForm(PlainForm):
    centre = forms.ModelChoiceField(Centre.objects.none())
    date = forms.DateField(
        label="Date of the afternoon",
        input_formats=["%Y-%m-%d"],
        widget=forms.DateInput({"placeholder": "2024-01-15", "size": 11}, "%Y-%m-%d"),
    )
    enumerator = forms.ModelChoiceField(Enumerator.objects.none())
    observed = forms.MultipleChoiceField(
        choices=[(name, name) for name in EVERY_PERIOD], widget=forms.CheckboxSelectMultiple
    )
    note = forms.CharField(label="Note", max_length=2000, required=False)


@page(Ability.ORGANISE)
def paper(request: HttpRequest) -> HttpResponse:
    head = HeadForm(posted(request), initial=_opening(request))
    sheet = Sheet()
    head.offer("centre", _own(request, Centre.objects.exclude(placements=None), "placements__zone"))
    head.offer("enumerator", _own(request, Enumerator.objects.all(), "zones"))
    tables = {name: typed_lines(request.POST, name) for name in COLUMNS}
    context: dict[str, Any] = {"head": head, "codes": sheet.codes}
    if head.is_valid() and not is_restoring(request):
        try:
            body = _body(head.cleaned_data, sheet, tables)
            context["findings"] = findings = doubts_about(body, head.cleaned_data["centre"])
            context["seen"] = content_hash([each.message for each in findings])
            _require_answers(findings, body, request.POST.get("seen") == context["seen"])
            day = type_in(body, head.cleaned_data["enumerator"], user_of(request))
        except Refused as refusal:
            context["refusal"] = str(refusal)
        else:
            link = format_html('<a href="{}">{}</a>', reverse("review:day", args=[day.pk]), day)
            messages.success(request, format_html("{} is saved, and waits for review.", link))
            return redirect("review:paper")
    context["tables"] = [
        {"name": name, "columns": COLUMNS[name], "lines": [*lines, _blank(name)]}
        for name, lines in tables.items()
    ]
    status = 400 if request.method == "POST" and not is_restoring(request) else 200
    return show(request, "review/paper.html", "Type in a paper centre-day", context, status)


def _blank(table: str) -> Line:
    return Line(dict.fromkeys(COLUMNS[table], ""))


def _own(request: HttpRequest, rows: QuerySet[Any], zone_lookup: str) -> QuerySet[Any]:
    return within_zones(rows, request.user, Ability.ORGANISE, zone_lookup)


def _opening(request: HttpRequest) -> dict[str, Any]:
    visits = _own(request, Visit.objects.all(), "programme__zone")
    visit = visits.filter(pk=whole_number(request.GET.get("visit", "0"))).first()
    if visit is None:
        return {"observed": list(PERIODS)}
    observed = [ALL_DAY] if visit.programme.zone.whole_day_visits else list(PERIODS)
    known = {"centre": visit.centre_id, "date": visit.date, "enumerator": visit.enumerator_id}
    return known | {"observed": observed}


def _body(head: dict[str, Any], sheet: Sheet, tables: dict[str, list[Line]]) -> Body:
    periods = sheet.periods(tables["line"], head["observed"])
    samples = sheet.samples(tables["sample"], periods)
    if faults := sum(bool(line.error) for lines in tables.values() for line in lines):
        raise Refused(f"Lines to mend: {faults}.")
    planned = Visit.objects.filter(centre=head["centre"], date=head["date"])
    visit = planned.filter(programme__published_at__isnull=False).first()
    return clean_body(
        {
            "centre": head["centre"].code,
            "date": head["date"].isoformat(),
            "visit": visit and str(visit.uuid),
            "note": head["note"],
            "periods": periods,
            "length_samples": samples,
        }
    )


def _require_answers(findings: list[Doubt], body: Body, are_seen: bool) -> None:
    """As on the tablet, a warning needs a note, which goes with it to the review."""
    if any(each.impossible for each in findings):
        raise Refused("Correct what is marked in red.")
    if findings and not (are_seen and body["note"]):
        raise Refused("Correct these, or say in the note that the paper has it so, and save again.")
    body["overrides"] = [
        {"check": each.check, "message": each.message, "note": body["note"]} for each in findings
    ]
