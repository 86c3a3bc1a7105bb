"""Checks on the survey itself: against earlier years, and between enumerators."""

from collections.abc import Collection
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from django.core.paginator import Paginator
from django.db.models import Max
from django.http import HttpRequest, HttpResponse, QueryDict

from assessment.survey import compare_enumerators
from server.access.roles import Ability, zone_ids
from server.common.errors import Refused
from server.common.months import add_months, require_order, show_month
from server.fieldwork.models import CentreDay
from server.flags.presence.by_enumerator import presence_by_enumerator
from server.landings.compute.survey_from_records import Scope, latest_month, zone_names
from server.landings.present.figures import numbered_remarks
from server.landings.present.measures import MEASURE
from server.landings.present.names import names_of
from server.landings.query.changes import exceeds_error, labelled_as
from server.landings.query.desk_summaries import day_totals
from server.landings.query.estimate_tables import Figures, Question
from server.landings.query.query_string import check_labels, month_in
from server.landings.views.links import days_link
from server.programme.models import Enumerator
from server.site.views import page, show

EARLIER_YEARS = 3
ROWS_ON_PAGE = 50
COMPARED = ("zone", "district", "state", "gear", "species", "group")
# Stricter than the usual 5 %: a page holds many comparisons, and each is about a person.
DOUBTFUL_P = 0.01
_MEASURES = ("landings_kg", "boats_landed", "kg_per_boat")


@page(Ability.SEE_FIGURES)
def earlier_years(request: HttpRequest) -> HttpResponse:
    zones = zone_ids(request.user, Ability.SEE_FIGURES)
    month = month_in(request.GET, "month") or latest_month()
    name = request.GET.get("by") or "zone"
    zone = request.GET.get("zone")
    if name not in COMPARED:
        raise Refused(f"Compare by one of {', '.join(COMPARED)}.")
    only = {"zone": zone} if zone else {}
    check_labels(only, zones)
    earlier = [add_months(month, -12 * back) for back in range(EARLIER_YEARS + 1)]
    answers = [
        Figures(Question(by=(name,), first=then, last=then, only=only, zone_ids=zones))
        for then in earlier
    ]
    years = {}
    for back, figures in enumerate(answers):
        table = labelled_as(figures, answers[0])
        if back < 2 or table["centre_days"].any():
            years[show_month(earlier[back])] = table
    verdicts = _against_last_year(*list(years.values())[:2])
    paged = Paginator(verdicts.reset_index().to_dict("records"), ROWS_ON_PAGE).get_page(
        request.GET.get("page")
    )
    rows = list(paged.object_list)
    names = names_of(name, [row["label"] for row in rows])
    cells = {m: table[table.index.isin(list(names))].to_dict("index") for m, table in years.items()}
    for row in rows:
        row["name"] = names[row["label"]]
        row["years"] = [
            {
                **cells[m].get(row["label"], {}),
                "link": days_link(QueryDict(), {**only, name: row["label"], "month": m}),
            }
            for m in years
        ]
    context = {
        "month": show_month(month),
        "months": list(years),
        "by": name,
        "compared": COMPARED,
        "zones": sorted(zone_names(zones)["zone"]),
        "rows": rows,
        "page": paged,
        "remarks": numbered_remarks([year for row in rows for year in row["years"]]),
    }
    return show(request, "landings/earlier_years.html", "Beside earlier years", context)


def _against_last_year(now: pd.DataFrame, then: pd.DataFrame) -> pd.DataFrame:
    """The `change`, and a `verdict`. Those beyond sampling error come first."""
    labels = now.index.union(then.index).rename("label")
    now = now.reindex(labels)
    then = then.reindex(labels)
    tested = (now["se_kg"] > 0) & (then["se_kg"] > 0)
    partial = (now["missing"].astype(object) != "") | (then["missing"].astype(object) != "")
    partial |= now["is_merged"].eq(True) | then["is_merged"].eq(True)
    new, old = (table["landings_kg"].replace(0, np.nan) for table in (now, then))
    apart = exceeds_error(*map(MEASURE["landings"].parts, (now, then)))
    verdict = np.select([~tested, partial, apart], ["", "partial", "differs"], "similar")
    change = new / old - 1
    table = pd.DataFrame({"verdict": verdict, "change": change, "size": now["landings_kg"]}, labels)
    table["differs"] = table["verdict"] == "differs"
    return table.sort_values(["differs", "size"], ascending=False)


def _latest_month_of_visits(zones: Collection[int] | None) -> date:
    """Days that still wait count too, since their evidence is needed to review them."""
    waiting = CentreDay.objects.filter(state=CentreDay.State.WAITING)
    if zones is not None:
        waiting = waiting.filter(zone__in=zones)
    newest = waiting.filter(outcome=CentreDay.Outcome.OBSERVED).aggregate(month=Max("month"))
    return max(filter(None, [latest_month(), newest["month"]]))


@page(Ability.SEE_RECORDS)
def enumerators(request: HttpRequest) -> HttpResponse:
    zones = zone_ids(request.user, Ability.SEE_RECORDS)
    last = month_in(request.GET, "to") or _latest_month_of_visits(zones)
    first = month_in(request.GET, "from") or add_months(last, -5)
    require_order(first, last)
    scope = Scope(first, last, zones)
    presence = presence_by_enumerator(CentreDay.objects.filter(scope.condition()))
    days = day_totals(scope)
    days = days[days["enumerator_id"] > 0]
    table = compare_enumerators(days.assign(enumerator=days["enumerator_id"].astype(int)))
    names = dict(Enumerator.objects.values_list("pk", "name"))
    people: dict[tuple[str, int], dict[str, Any]] = {}
    for row in table.to_dict("records"):
        person = people.setdefault((row["zone"], row["enumerator"]), {**row, "measures": {}})
        person["name"] = names[row["enumerator"]]
        person["measures"][row["measure"]] = row | {"differs": row["p_value"] < DOUBTFUL_P}
    for person in people.values():
        person["tested"] = person["p_value"] >= 0
        person["differs"] = any(each["differs"] for each in person["measures"].values())
        person["cells"] = [person["measures"].get(name) for name in _MEASURES]
    ordered = sorted(people.values(), key=lambda person: not person["differs"])
    context = {
        "first": show_month(first),
        "last": show_month(last),
        "presence": presence[:ROWS_ON_PAGE],
        "more_presence": presence[ROWS_ON_PAGE:],
        "has_distances": any(row["with_distance"] for row in presence),
        "by_chance": round(DOUBTFUL_P * table["p_value"].count()),
        "page": Paginator(ordered, ROWS_ON_PAGE).get_page(request.GET.get("page")),
    }
    return show(request, "landings/enumerators.html", "Enumerators compared", context)
