"""The planned visits that were missed or swapped, counted by their cause."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from django.db.models import Exists, OuterRef

from server.common.months import show_month
from server.landings.compute.survey_from_records import Scope
from server.programme.models import Visit
from server.programme.visit_states import records

# By zone id and month, then by words such as "missed (weather)".
Departures = Mapping[tuple[int, str], dict[str, int]]


def departures(scope: Scope) -> Departures:
    visits = Visit.objects.filter(programme__month__range=(scope.first, scope.last))
    if scope.zone_ids is not None:
        visits = visits.filter(programme__zone__in=scope.zone_ids)
    # Only a record of the same zone and month makes this estimate run again.
    made = records().filter(
        state="approved", zone=OuterRef("programme__zone"), month=OuterRef("programme__month")
    )
    visits = visits.exclude(departure="").exclude(Exists(made), departure=Visit.Departure.MISSED)
    counts: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for zone_id, month, departure, cause in visits.values_list(
        "programme__zone", "programme__month", "departure", "cause"
    ):
        counts[zone_id, show_month(month)][f"{departure} ({cause})"] += 1
    return {place: dict(own) for place, own in counts.items()}
