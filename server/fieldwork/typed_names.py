"""Catch lines that have only the name that the enumerator typed, and giving them a species."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from field_app.rules.protocol import UNASSIGNED
from field_app.rules.spelling import folded
from server.common.errors import Refused
from server.fieldwork.bodies import body_of, tallies_in
from server.fieldwork.models import Catch, CentreDay
from server.fieldwork.services import correct


@dataclass
class TypedName:
    """One name in one zone. Along the coast it may mean another fish."""

    zone_id: int
    name: str
    kg: float = 0
    days: list[CentreDay] = field(default_factory=list)


def typed_names(days: QuerySet[CentreDay]) -> list[TypedName]:
    """Those of `days` that await a species, the heaviest first."""
    # A returned day is with its enumerator, and a change here would conflict with theirs.
    in_hand = days.filter(state__in=(CentreDay.State.WAITING, CentreDay.State.APPROVED))
    lines = Catch.objects.filter(species__code=UNASSIGNED, boat__tally__centre_day__in=in_hand)
    by_day = defaultdict(list)
    for day_id, name, kg in lines.values_list("boat__tally__centre_day", "typed_name", "kg"):
        by_day[day_id].append((name, kg))
    found: dict[tuple[int, str], TypedName] = {}
    holding = CentreDay.objects.filter(pk__in=lines.values("boat__tally__centre_day"))
    for day in holding.select_related("centre", "zone").order_by("date", "pk"):
        for name, kg in by_day[day.pk]:
            typed = found.setdefault((day.zone_id, folded(name)), TypedName(day.zone_id, name))
            typed.kg += kg
            if day not in typed.days:
                typed.days.append(day)
    return sorted(found.values(), key=lambda typed: -typed.kg)


@transaction.atomic
def assign(days: list[CentreDay], typed_name: str, species: str, user: User | None) -> None:
    """Correct each of `days`. The typed name stays on its lines, as a record of what was seen."""
    if species == UNASSIGNED:
        raise Refused("Pick the species from the list.")
    for day in sorted(days, key=lambda each: each.pk):
        body = body_of(day)
        boats = [boat for _, tally in tallies_in(body) for boat in tally["boats"]]
        for line in (line for boat in boats for line in boat["catches"]):
            if line["species"] == UNASSIGNED and folded(line["typed_name"]) == folded(typed_name):
                line["species"] = species
        correct(day, body, user, f"“{typed_name}” is {species}")
