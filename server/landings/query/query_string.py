"""The query string that the pages, the exports and the API share."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from django.http import QueryDict

from assessment.survey import GROUPINGS
from server.common.errors import Refused
from server.common.months import parse_month
from server.common.near_matches import Unknown, refuse_unknown
from server.frame.models import Gear, Species
from server.landings.compute import stored_cells
from server.landings.compute.survey_from_records import zone_names
from server.landings.models import Estimate, Release
from server.landings.present.names import NO_LABEL
from server.landings.query.caveats import PLACES
from server.landings.query.identity import StoredLabels, present_place
from server.landings.query.question import FILTERS, MEASURES, Question

SOURCES = {"latest": "Latest approved data", "released": "Released figures"}
PARAMETERS = ("by", "measure", "source", "from", "to", "release", *FILTERS)
# Where each label is listed, and the other columns by which a user may know it.
_CODE_LISTS: dict[str, tuple[Any, ...]] = {
    "gear": (Gear, "code", "name"),
    "sector": (Gear, "sector"),
    "species": (Species, "code", "name", "scientific_name"),
    "group": (Species, "group"),
}


def question_from(
    parameters: QueryDict, zone_ids: Collection[int] | None, default_source: str = "latest"
) -> Question:
    measure = _choice(parameters, "measure", MEASURES, "landings")
    source = _choice(parameters, "source", SOURCES, default_source)
    first = month_in(parameters, "from")
    last = month_in(parameters, "to")
    names = " ".join(parameters.getlist("by")).replace(",", " ").split()
    refuse_unknown(names, GROUPINGS, "grouping")
    for name in set(PARAMETERS) - {"by"}:
        if len(set(parameters.getlist(name))) > 1:
            raise Refused(f"Give `{name}` once.")
    given = {name: str(parameters[name]) for name in FILTERS if parameters.get(name)}
    only = {name: "" if label == NO_LABEL else label for name, label in given.items()}
    check_labels(only, zone_ids)
    return Question(
        measure=measure,
        by=tuple(names),
        first=first,
        last=last,
        only=only,
        released=source == "released",
        release=_release(parameters.get("release", ""), first, last),
        zone_ids=zone_ids,
    )


def check_labels(only: Mapping[str, str], zone_ids: Collection[int] | None) -> None:
    """A misspelt name would give no rows, or a catch of nothing."""
    for name, label in only.items():
        if "\0" in label:
            raise Refused("A name can't hold a null character.")
        if name in PLACES:
            _check_place(name, label, zone_ids)
        elif label:
            _check_code(name, label)


def _check_place(name: str, label: str, zone_ids: Collection[int] | None) -> None:
    if present_place(name, label, zone_ids) is None:
        known = set(zone_names(zone_ids)[name])
        raise Unknown(name if zone_ids is None else f"{name} of yours named", label, known)


def _check_code(name: str, label: str) -> None:
    model, column, *other_names = _CODE_LISTS[name]
    codes = model.objects.all()
    if codes.filter(**{column: label}).exists():
        return
    labels = StoredLabels()
    if column == "code" and labels.present(name, label) != label:
        return
    if _is_released(name, labels.ids(name, [label])):
        return
    rows = codes.values_list(column, *other_names).distinct()
    raise Unknown(name, label, {way: row[0] for row in rows for way in row})


def _is_released(name: str, label_ids: list[int]) -> bool:
    """Released figures keep a label that is no longer in any list."""
    if not label_ids:
        return False
    ids = list(Estimate.objects.exclude(releases=None).values_list("pk", flat=True))
    level = stored_cells.level_for([name])
    return not stored_cells.read(ids, "landings", level, {name: label_ids}).empty


def month_in(parameters: QueryDict, name: str) -> date | None:
    text = parameters.get(name, "").strip()
    return parse_month(text) if text else None


def _choice(parameters: QueryDict, name: str, allowed: Collection[str], default: str) -> str:
    value = parameters.get(name) or default
    if value not in allowed:
        raise Refused(f"`{name}` must be one of {', '.join(allowed)}.")
    return value


def _release(number: str, first: date | None, last: date | None) -> Release | None:
    if not number:
        return None
    if first is None or first != last:
        raise Refused("A release is of one month: give that month as both `from` and `to`.")
    for release in Release.objects.filter(month=first):
        if str(release.number) == number:
            return release
    raise Refused(f"That month has no release {number!r}.")
