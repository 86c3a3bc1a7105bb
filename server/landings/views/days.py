"""The centre-days behind a figure, the zone-months that give the most first."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse

from assessment.survey import centre_day_totals
from server.access.roles import Ability, zone_ids
from server.common.months import parse_month, show_month
from server.fieldwork.models import CentreDay
from server.landings.compute.survey_from_records import Scope, read_survey
from server.landings.models import Estimate
from server.landings.present.names import names_of
from server.landings.query.estimate_tables import Figures, Question
from server.landings.query.query_string import question_from
from server.site.views import page, show

ZONE_MONTHS_ON_PAGE = 6


@page(Ability.SEE_RECORDS)
def days(request: HttpRequest) -> HttpResponse:
    asked = question_from(request.GET, zone_ids(request.user, Ability.SEE_RECORDS))
    is_effort = asked.measure == "effort"
    question = replace(asked, by=("zone", "month"), measure="effort" if is_effort else "landings")
    figures = Figures(question)
    # With no gear or species in the grouping, both have a row for each zone-month, in one order.
    places = figures.zone_months.assign(
        total=figures.values, missing=figures.sums["missing"], notes=figures.sums["notes"]
    )
    total = places["total"].sum(min_count=1)
    order = figures.largest(len(figures))
    paged = Paginator(range(len(order)), ZONE_MONTHS_ON_PAGE).get_page(request.GET.get("page"))
    shown = places.iloc[order[list(paged.object_list)]].to_dict("records")
    if shown:
        _add_days(shown, question, total)
    context = {
        "question": question,
        "only": [names_of(name, [label])[label] for name, label in question.only.items()],
        "period": figures.scope and sorted(set(figures.scope.period)),
        "unit": "trips" if is_effort else "kg",
        "total": float(total),
        "centre_days": int(places["centre_days"].sum()),
        "places": shown,
        "page": paged,
    }
    return show(request, "landings/days.html", "Centre-days behind a figure", context)


def _add_days(places: list[dict[str, Any]], question: Question, total: float) -> None:
    keys = [(place["zone_id"], parse_month(place["month"])) for place in places]
    months = [month for _, month in keys]
    within = Q(*(Q(zone=zone_id, month=month) for zone_id, month in keys), _connector=Q.OR)
    scope = Scope(min(months), max(months), {zone_id for zone_id, _ in keys})
    counted = _counted(scope, within, question).to_dict("index")
    current = set(Estimate.objects.filter(within, is_current=True).values_list("digest", flat=True))
    by_key = {(place["zone_id"], place["month"]): place for place in places}
    for place in places:
        is_same = place["digest"] in current or not place["centre_days"]
        place.update(counted=[], left_out=[], is_revised=question.is_frozen and not is_same)
    records = CentreDay.objects.filter(within).exclude(outcome=CentreDay.Outcome.LENGTHS_ONLY)
    for day in records.select_related("centre").order_by("date"):
        place = by_key[day.zone_id, show_month(day.month)]
        if row := counted.get(day.pk):
            share = row["adds"] / total if total > 0 else np.nan
            place["counted"].append({**row, "day": day, "share": share})
        else:
            place["left_out"].append({"day": day, "why": _why_left_out(day)})
    for place in places:
        place["counted"].sort(key=lambda row: -row["adds"])


def _counted(scope: Scope, within: Q, question: Question) -> pd.DataFrame:
    survey = read_survey(scope, days=CentreDay.objects.observed().filter(within), effort=False)
    tallies, catches = survey.tallies, survey.catches
    for name, label in question.only.items():
        if name in tallies:
            tallies = tallies[tallies[name] == label]
        elif name in catches:
            catches = catches[catches[name] == label]
    totals = centre_day_totals(replace(survey, tallies=tallies, catches=catches))
    on_day = totals["boats_landed" if question.measure == "effort" else "landings_kg"]
    return totals.assign(adds=on_day * totals["weight"])


def _why_left_out(day: CentreDay) -> str:
    if day.outcome == CentreDay.Outcome.MISSED:
        return "missed"
    if day.state != CentreDay.State.APPROVED:
        return day.state
    if not day.in_frame:
        return "outside the frame"
    return "incomplete" if day.is_incomplete and not day.accepted_incomplete else "a closed day"
