"""The centre-days behind a figure, the zone-months that give the most first."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse

from assessment.survey import catch_prices, centre_day_totals
from server.access.roles import Ability, zone_ids
from server.common.months import parse_month
from server.fieldwork.models import CentreDay
from server.landings.compute.state_prices import with_state_prices
from server.landings.compute.stored_cells import CODED
from server.landings.compute.survey_from_records import Scope, read_survey
from server.landings.models import Estimate
from server.landings.present.figures import Layout, records_of
from server.landings.present.names import names_of
from server.landings.query.estimate_tables import Figures
from server.landings.query.query_string import question_from
from server.site.views import page, show

ZONE_MONTHS_ON_PAGE = 6


@page(Ability.SEE_RECORDS)
def days(request: HttpRequest) -> HttpResponse:
    question = question_from(request.GET, zone_ids(request.user, Ability.SEE_RECORDS))
    figures = Figures(question)
    layout = Layout()
    clicked = layout.rows(figures if len(figures) == 1 else figures.asking(by=()))
    # Catch rates don't add up, so their parts are the landings.
    measure = "landings" if question.measure == "catch_rate" else question.measure
    parts = figures.asking(by=("zone", "month"), measure=measure)
    order = parts.largest(len(parts))
    paged = Paginator(range(len(order)), ZONE_MONTHS_ON_PAGE).get_page(request.GET.get("page"))
    positions = order[list(paged.object_list)]
    # With no gear or species in the grouping, both have a row for each zone-month, in one order.
    stored = parts.zone_months[["zone_id", "digest"]].iloc[positions].to_dict("records")
    shown = [row | own for row, own in zip(layout.rows(parts, positions), stored, strict=True)]
    if shown:
        _add_days(shown, parts)
    context = {
        "question": question,
        "only": [names_of(name, [label])[label] for name, label in question.only.items()],
        "period": figures.scope and sorted(set(figures.scope.period)),
        "unit": layout.measure(figures).unit,
        "adds_unit": layout.measure(parts).unit,
        "merged": _merged(figures),
        "total": next(iter(clicked), None),
        "places": shown,
        "page": paged,
    }
    return show(request, "landings/days.html", "Centre-days behind a figure", context)


def _merged(figures: Figures) -> list[str]:
    """The present codes of which the figure has one former part, while the records have all."""
    basis = figures.basis
    asked = figures.question.only.keys() & CODED
    families = {name: basis.family(name) for name in sorted(asked)}
    return [each.present for name, each in families.items() if basis.picked(name) != each.labels]


def _add_days(places: list[dict[str, Any]], figures: Figures) -> None:
    keys = [(place["zone_id"], parse_month(place["month"])) for place in places]
    months = [month for _, month in keys]
    within = Q(*(Q(zone=zone_id, month=month) for zone_id, month in keys), _connector=Q.OR)
    scope = Scope(min(months), max(months), {zone_id for zone_id, _ in keys})
    totals = _counted(scope, within, figures)
    counted = dict(zip(totals.index, records_of(totals), strict=True))
    current = Estimate.objects.filter(within, is_current=True).values_list("digest", flat=True)
    total = np.nan if _merged(figures) else np.nansum(figures.values)
    records = CentreDay.objects.filter(within).exclude(outcome=CentreDay.Outcome.LENGTHS_ONLY)
    days_of = defaultdict(list)
    for day in records.select_related("centre").order_by("date"):
        days_of[day.zone_id, day.month].append(day)
    for key, place in zip(keys, places, strict=True):
        may_differ = figures.question.is_frozen and place["centre_days"]
        place.update(
            counted=[], left_out=[], is_revised=may_differ and place["digest"] not in current
        )
        for day in days_of[key]:
            if row := counted.get(day.pk):
                share = row["adds"] / total if total > 0 else np.nan
                place["counted"].append({**row, "day": day, "share": share})
            else:
                place["left_out"].append({"day": day, "why": _why_left_out(day)})
        place["counted"].sort(key=lambda row: -np.nan_to_num(row["adds"]))


def _counted(scope: Scope, within: Q, figures: Figures) -> pd.DataFrame:
    """The totals of the days that count, and what each `adds` to the figure."""
    question = figures.question
    is_value = question.measure == "value"
    days = CentreDay.objects.observed().filter(within)
    survey = read_survey(scope, days=days, effort=False, prices=is_value)
    tallies, catches = survey.tallies, survey.catches
    if is_value:
        catches = catches.assign(price_per_kg=catch_prices(with_state_prices(survey, scope)))
    for name, asked in question.only.items():
        label = figures.basis.family(name).present if name in CODED else asked
        if name in tallies:
            tallies = tallies[tallies[name] == label]
        elif name in catches:
            catches = catches[catches[name] == label]
    totals = centre_day_totals(replace(survey, tallies=tallies, catches=catches))
    on_day = totals["boats_landed" if question.measure == "effort" else "landings_kg"]
    if is_value:
        # Money is raised from the sampled boats just as kilograms are.
        sales = catches.assign(weight_kg=catches["weight_kg"] * catches["price_per_kg"].fillna(0))
        on_day = centre_day_totals(replace(survey, tallies=tallies, catches=sales))["landings_kg"]
        on_day = on_day.mask((on_day == 0) & (totals["landings_kg"] > 0))  # It has no price.
    return totals.assign(adds=on_day * totals["weight"])


def _why_left_out(day: CentreDay) -> str:
    if day.outcome == CentreDay.Outcome.MISSED:
        return "missed"
    if day.state != CentreDay.State.APPROVED:
        return day.state
    if not day.in_frame:
        return "outside the frame"
    return "incomplete" if day.is_incomplete and not day.accepted_incomplete else "a closed day"
