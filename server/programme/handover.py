"""Passing on the coming visits of an enumerator who can no longer make them."""

from collections import Counter
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db.models import QuerySet

from server.common.history import save_with_reason
from server.programme.models import Enumerator, Visit
from server.programme.visit_states import to_come


@dataclass
class Handover:
    """How many visits went to a colleague, and how many have nobody."""

    handed_on: int = 0
    unstaffed: int = 0


def hand_on(
    visits: QuerySet[Visit], successor: Enumerator | None, user: User | None, reason: str
) -> Handover:
    """To the `successor` where they can go, else to the least busy of the zone who is free."""
    handover = Handover()
    for visit in to_come(visits).select_related("programme__zone"):
        people = list(visit.programme.zone.enumerators.filter(active=True).order_by("pk"))
        booked = Visit.objects.filter(enumerator__in=people, programme__month=visit.programme.month)
        busy = set(booked.values_list("enumerator", "date"))
        load = Counter(person for person, _ in busy)
        free = [person for person in people if (person.pk, visit.date) not in busy]
        visit.enumerator = min(
            free, key=lambda person: (person != successor, load[person.pk]), default=None
        )
        save_with_reason(visit, user, f"Handed on: {reason}")
        handover.handed_on += bool(free)
        handover.unstaffed += not free
    return handover
