"""Reading the frame as it stood in a month."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.db.models import Model

from server.common.months import last_day_of
from server.frame.models import Closure, District, FormerName, Placement

_NAMED_BY = {
    **dict.fromkeys(("state", "district", "zone"), "name"),
    **dict.fromkeys(("centre", "gear", "species"), "code"),
}


def placement_for(placements: Sequence[Placement], month: date) -> Placement:
    """Of one centre's `placements`, the one in force in `month`, or else the nearest in time.

    A record from a centre outside the frame is still kept, and some zone must look after it.
    """
    started = [each for each in placements if each.first_month <= month]
    if started:
        return max(started, key=lambda each: each.first_month)
    return min(placements, key=lambda each: each.first_month)


def closed_days(
    first_month: date, last_month: date, zone_ids: Iterable[int] | None = None
) -> set[tuple[int, date]]:
    """Each closed day of these months, with its zone's id."""
    last_day = last_day_of(last_month)
    closures = Closure.objects.filter(first_day__lte=last_day, last_day__gte=first_month)
    if zone_ids is not None:
        closures = closures.filter(zone__in=list(zone_ids))
    return {
        (closure.zone_id, date.fromordinal(day))
        for closure in closures
        for day in range(
            max(closure.first_day, first_month).toordinal(),
            min(closure.last_day, last_day).toordinal() + 1,
        )
    }


def former_names(model: type[Model]) -> dict[str, int]:
    """The id that each former name of a place, gear or species now stands for."""
    kind = str(model._meta.model_name)
    return dict(FormerName.objects.exclude(**{kind: None}).values_list("name", kind))


def present_names(model: type[Model]) -> dict[str, str]:
    """The name or code that each former name of a place, gear or species now goes by.

    A former name is never given to another, so a stored label stands for one thing for ever.
    """
    kind = str(model._meta.model_name)
    former = FormerName.objects.exclude(**{kind: None})
    if model is District:  # Another state may have a district of that name.
        former = former.exclude(name__in=District.objects.values("name"))
    return dict(former.values_list("name", f"{kind}__{_NAMED_BY[kind]}"))


def ids_by_any_name(model: Any) -> dict[str, int]:
    """The lasting id behind every name or code, present or former."""
    return dict(model.objects.values_list(name_field(model), "pk")) | former_names(model)


def name_field(model: type[Model]) -> str:
    return _NAMED_BY[str(model._meta.model_name)]


def stratum_choices() -> list[tuple[str, str]]:
    strata = {"major", "minor", "very minor", *Placement.objects.values_list("stratum", flat=True)}
    return [(name, name) for name in sorted(strata)]
