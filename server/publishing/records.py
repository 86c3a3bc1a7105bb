"""Which records are asked for, by the filters that the page and the API share."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import QueryDict

from field_app.rules.protocol import ALL_DAY
from server.common.bulk import in_batches
from server.common.months import month_of, require_order, show_month, this_month
from server.common.near_matches import Unknown, refuse_unknown
from server.fieldwork.bodies import bodies_of
from server.fieldwork.models import CentreDay
from server.fieldwork.schema import Body
from server.frame.lookup import former_names, present_names
from server.frame.models import (
    ALWAYS,
    Centre,
    Closure,
    District,
    Gear,
    Placement,
    PlacementQuerySet,
    Species,
    State,
    Zone,
)
from server.landings.compute.survey_from_records import Scope
from server.landings.query.query_string import check_labels, month_in
from server.publishing.record_rows import Row, narrowed

FILTERS = ("from", "to", "state", "district", "zone", "centre", "gear", "species", "review")
REVIEWS = ("approved", "waiting", "returned", "excluded", "any")
_PLACES = {"state": "district__state__name", "district": "district__name", "zone": "name"}
_RENAMED = {
    model._meta.model_name: model for model in (State, District, Zone, Centre, Gear, Species)
}
_DAYS_AT_ONCE = 200


@dataclass(frozen=True)
class Selection:
    """Use it inside one `snapshot`. A former name or code selects what it now stands for."""

    days: QuerySet[CentreDay]
    scope: Scope
    review: str
    gear: str
    species: str

    @classmethod
    def of(cls, parameters: QueryDict, zone_ids: Collection[int] | None) -> "Selection":
        given = {name: str(parameters[name]) for name in FILTERS if parameters.get(name)}
        for name in given.keys() & _RENAMED:
            given[name] = present_names(_RENAMED[name]).get(given[name], given[name])
        check_labels({n: given[n] for n in given.keys() & {*_PLACES, "gear", "species"}}, zone_ids)
        first = month_in(parameters, "from") or date.min
        last = month_in(parameters, "to") or date.max
        require_order(first, last)
        scope = Scope(first, last, _zones_asked(given, zone_ids))
        days = CentreDay.objects.filter(scope.condition())
        if "centre" in given:
            known = set(_placements(zone_ids).values_list("centre__code", flat=True))
            if given["centre"] not in known:
                raise Unknown("centre", given["centre"], known)
            days = days.filter(centre__code=given["centre"])
        review = given.get("review", REVIEWS[0])
        refuse_unknown([review], REVIEWS, "state of review")
        if review == "approved":
            # One outside the frame counts in no estimate, and `load` would refuse it.
            days = days.filter(in_frame=True)
        days = days if review == "any" else days.filter(state=review)
        codes = given.get("gear", ""), given.get("species", "")
        return cls(days.order_by("date", "pk"), scope, review, *codes)

    def read(self, ids: list[int]) -> list[tuple[CentreDay, Body]]:
        days = self.days.filter(pk__in=ids)
        bodies = bodies_of(days)
        found = days.select_related("zone", "enumerator")
        return [(day, narrowed(bodies[day.pk], self.gear, self.species)) for day in found]

    def batches(self) -> Iterator[list[tuple[CentreDay, Body]]]:
        ids = list(self.days.values_list("pk", flat=True))
        yield from map(self.read, in_batches(ids, _DAYS_AT_ONCE))


def _zones_asked(given: dict[str, str], allowed: Collection[int] | None) -> Collection[int] | None:
    places = {_PLACES[name]: given[name] for name in given.keys() & _PLACES}
    if not places:
        return allowed
    asked = Zone.objects.filter(**places).values_list("pk", flat=True)
    return [pk for pk in asked if allowed is None or pk in allowed]


def _placements(zone_ids: Collection[int] | None) -> PlacementQuerySet:
    placements = Placement.objects.all()
    return placements if zone_ids is None else placements.filter(zone__in=zone_ids)


def list_rows(name: str, zone_ids: Collection[int] | None, month: date | None = None) -> list[Row]:
    """`species`, `gears`, or the `centres` of the frame as it stood in `month`."""
    if name == "centres":
        placements = _placements(zone_ids).in_month(month or this_month())
        return [_centre(each) for each in _in_order(placements)]
    model: Any = Species if name == "species" else Gear
    return list(model.objects.exclude(code__in=former_names(model)).values(*code_columns(model)))


def code_columns(model: Any) -> list[str]:
    return [field.name for field in model._meta.concrete_fields if field.name != "id"]


def frame_rows(zone_ids: Collection[int] | None) -> list[Row]:
    """Every place that each centre has had, with its months."""
    return [
        _centre(each)
        | {
            "first_month": None if each.first_month == ALWAYS else show_month(each.first_month),
            "last_month": each.last_month and show_month(each.last_month),
            "last_day": each.last_day and each.last_day.isoformat(),
        }
        for each in _in_order(_placements(zone_ids))
    ]


def closure_rows(scope: Scope) -> list[Row]:
    """Those that touch these months. A zone without centres is in no file, so it is left out."""
    closures = Closure.objects.filter(
        zone__in=_placements(scope.zone_ids).values("zone"), last_day__gte=scope.first
    )
    return [
        {
            "zone": each.zone.name,
            "first_day": each.first_day.isoformat(),
            "last_day": each.last_day.isoformat(),
            "reason": each.reason,
        }
        for each in closures.select_related("zone").order_by("zone__name", "first_day")
        if month_of(each.first_day) <= scope.last
    ]


def _in_order(placements: QuerySet[Placement]) -> QuerySet[Placement]:
    related = placements.select_related("centre", "zone__district__state")
    return related.order_by("zone__name", "centre__code", "first_month")


def _centre(placement: Placement) -> Row:
    zone = placement.zone
    return {
        "state": zone.district.state.name,
        "district": zone.district.name,
        "zone": zone.name,
        "centre": placement.centre.code,
        "stratum": placement.stratum,
        "latitude": placement.centre.latitude,
        "longitude": placement.centre.longitude,
        "census": "census" if placement.census else "sample",
        "visit": ALL_DAY if zone.whole_day_visits else "three periods",
    }
