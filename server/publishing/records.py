"""Which records are asked for, by the filters that the page and the API share."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import QueryDict

from field_app.rules.protocol import ALL_DAY
from server.common.months import require_order, this_month
from server.common.near_matches import Unknown, refuse_unknown
from server.common.snapshot import snapshot
from server.fieldwork.bodies import bodies_of
from server.fieldwork.models import CentreDay
from server.fieldwork.schema import Body
from server.frame.lookup import former_names
from server.frame.models import Gear, Placement, PlacementQuerySet, Species
from server.landings.compute.survey_from_records import Scope
from server.landings.query.query_string import check_labels, month_in
from server.loading.bulk import in_batches
from server.publishing.record_rows import Row, narrowed

FILTERS = ("from", "to", "state", "district", "zone", "centre", "gear", "species", "review")
REVIEWS = ("approved", "waiting", "returned", "excluded", "any")
_PLACES = {
    "state": "zone__district__state__name",
    "district": "zone__district__name",
    "zone": "zone__name",
}
_DAYS_AT_ONCE = 200


@dataclass(frozen=True)
class Selection:
    days: QuerySet[CentreDay]
    gear: str
    species: str

    @classmethod
    def of(cls, parameters: QueryDict, zone_ids: Collection[int] | None) -> "Selection":
        given = {name: str(parameters[name]) for name in FILTERS if parameters.get(name)}
        check_labels({n: given[n] for n in given.keys() & {*_PLACES, "gear", "species"}}, zone_ids)
        first = month_in(parameters, "from") or date.min
        last = month_in(parameters, "to") or date.max
        require_order(first, last)
        days = CentreDay.objects.filter(Scope(first, last, zone_ids).condition())
        days = days.filter(**{_PLACES[name]: given[name] for name in given.keys() & _PLACES})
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
        return cls(days.order_by("date", "pk"), given.get("gear", ""), given.get("species", ""))

    def read(self, ids: list[int]) -> list[tuple[CentreDay, Body]]:
        with snapshot():
            days = self.days.filter(pk__in=ids)
            bodies = bodies_of(days)
            found = days.select_related("zone", "enumerator")
            return [(day, narrowed(bodies[day.pk], self.gear, self.species)) for day in found]

    def batches(self) -> Iterator[list[tuple[CentreDay, Body]]]:
        """Each centre-day is as it stood at one instant, and no transaction outlasts a batch."""
        ids = list(self.days.values_list("pk", flat=True))
        yield from map(self.read, in_batches(ids, _DAYS_AT_ONCE))


def _placements(zone_ids: Collection[int] | None) -> PlacementQuerySet:
    placements = Placement.objects.all()
    return placements if zone_ids is None else placements.filter(zone__in=zone_ids)


def list_rows(name: str, zone_ids: Collection[int] | None, month: date | None = None) -> list[Row]:
    """`species`, `gears`, or the `centres` of the frame as it stood in `month`."""
    if name == "centres":
        return _centres(_placements(zone_ids).in_month(month or this_month()))
    model: Any = Species if name == "species" else Gear
    fields = [field.name for field in model._meta.concrete_fields if field.name != "id"]
    return list(model.objects.exclude(code__in=former_names(model)).values(*fields))


def _centres(placements: QuerySet[Placement]) -> list[Row]:
    rows = placements.select_related("centre", "zone__district__state")
    return [
        {
            "state": each.zone.district.state.name,
            "district": each.zone.district.name,
            "zone": each.zone.name,
            "centre": each.centre.code,
            "stratum": each.stratum,
            "latitude": each.centre.latitude,
            "longitude": each.centre.longitude,
            "census": "census" if each.census else "sample",
            "visit": ALL_DAY if each.zone.whole_day_visits else "three periods",
        }
        for each in rows.order_by("zone__name", "centre__code")
    ]
