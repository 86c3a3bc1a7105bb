"""Views that need no stock: a species from its catches alone, and the community's sizes."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from django.http import Http404, HttpRequest, HttpResponse

from assessment.errors import AssessmentError
from assessment.wording import percent_range
from server.access.roles import Ability, zone_ids
from server.fieldwork.models import LengthSample
from server.frame.lookup import present_names
from server.frame.models import Species, Zone
from server.landings.present.charts import Point, line_chart
from server.landings.query.estimate_tables import Figures, Question
from server.landings.query.trends import published_series
from server.published.models import PublishedTotal
from server.site.views import page, show
from server.stocks import community
from server.stocks.catch_only import catch_only_inputs, catch_only_view

ALL_ZONES = "All zones"


@page(Ability.SEE_FIGURES)
def catch_only(request: HttpRequest) -> HttpResponse:
    published = published_series(zone_ids(request.user, Ability.SEE_FIGURES))
    context, zones = _area(request, {each.area: each.zone_ids for each in published if each.area})
    offered = {each.code: each for each in _without_lengths(zones)}
    code = request.GET.get("species", "")
    code = present_names(Species).get(code, code)
    context |= {"offered": offered.values(), "species": offered.get(code)}
    if code in offered:
        context |= _from_catches(catch_only_inputs(offered[code], zones, area=context["area"]))
    elif code:
        context["lack"] = "That species has no landings in this area, or it has lengths."
    return show(request, "stocks/catch_only.html", "Catch-only views", context)


def _without_lengths(zones: Collection[int]) -> list[Species]:
    landed = Figures(Question(by=("species",), zone_ids=zones)).sums
    codes = set(landed.loc[landed["total"] > 0, "species"])
    codes |= set(PublishedTotal.objects.values_list("species__code", flat=True).distinct())
    measured = LengthSample.objects.approved_in(zones)
    unmeasured = Species.objects.exclude(pk__in=measured.values("species"))
    return [each for each in unmeasured if each.code in codes]


def _from_catches(inputs: dict[str, Any]) -> dict[str, Any]:
    try:
        fit = catch_only_view(inputs)
    except AssessmentError as lack:
        return {"lack": str(lack)}
    years = list(map(str, inputs["years"]))
    catches = zip(years, inputs["catch"], strict=True)
    lines = {"Landings": [Point(year, tonnes, np.nan, np.nan) for year, tonnes in catches]}
    beliefs = fit.if_believed.dropna().to_dict("records")
    for row in beliefs:
        label = f"Sustainable, if {percent_range(row['from'], row['to'])} is left"
        lines[label] = [Point(years[-1], row["msy"], row["msy_low"], row["msy_high"])]
    last = {"year": years[-1], "catch": inputs["catch"][-1]}
    chart = line_chart(years, lines, "tonnes")
    return {"beliefs": beliefs, "cautions": fit.warnings, "last": last, "chart": chart}


@page(Ability.SEE_FIGURES)
def size_spectrum(request: HttpRequest) -> HttpResponse:
    context, zones = _area(request, {})
    found = community.community(zones)
    context |= {"found": found, "left_out": sorted(found.left_out.items()), "rules": community}
    points = [_steepness(row) for row in found.years if row["b"] < 0]
    if points:
        years = range(found.years[0]["year"], found.years[-1]["year"] + 1)
        context["chart"] = line_chart(list(map(str, years)), {"Steepness": points}, "−b")
    return show(request, "stocks/size_spectrum.html", "Size spectrum", context)


def _steepness(row: dict[str, Any]) -> Point:
    """The chart's axis rises from zero, so it shows −b."""
    value, low, high = -np.array([row["b"], row["b_high"], row["b_low"]], float)
    return Point(str(row["year"]), value, low, high, partial=bool(row["missing"]))


def _area(
    request: HttpRequest, further: Mapping[str, Collection[int]]
) -> tuple[dict[str, Any], list[int]]:
    """The areas that the reader may choose from, and the zones of the chosen one."""
    allowed = zone_ids(request.user, Ability.SEE_FIGURES)
    zones = Zone.objects.all() if allowed is None else Zone.objects.filter(pk__in=allowed)
    areas: dict[str, list[int]] = {ALL_ZONES: []}
    for pk, state in zones.order_by("district__state__name").values_list(
        "pk", "district__state__name"
    ):
        for name in dict.fromkeys([ALL_ZONES, state]):
            areas.setdefault(name, []).append(pk)
    # States may lie on different seas, so pooling them is left for the reader to ask.
    states = list(areas)[1:]
    chosen = request.GET.get("area", states[0] if len(states) > 1 else ALL_ZONES)
    areas |= {name: list(ids) for name, ids in further.items()}
    if chosen not in areas:
        raise Http404
    return {"areas": list(areas), "area": chosen}, areas[chosen]
