"""What a zone needs of its state's prices, for the catches that it has no price for."""

from dataclasses import replace

import pandas as pd
from django.db.models import F, Q, Sum

from assessment.survey import Survey
from server.common.months import ZoneMonth
from server.fieldwork.jobs import queue_estimates
from server.fieldwork.models import Catch, CentreDay, per_boat
from server.frame.models import Zone
from server.landings.compute.survey_from_records import Scope
from server.landings.models import VALUED, Estimate

_DAY = "boat__tally__centre_day"
_KEYS = ["state", "month", "species"]


def with_state_prices(survey: Survey, scope: Scope) -> Survey:
    """A survey of some zones, whose lines are valued as in a survey of them all."""
    catches = survey.catches
    months = Q(month__range=(scope.first, scope.last))
    is_quoted = catches["price_per_kg"] > 0
    if scope.zone_ids is None or is_quoted.all():
        return survey
    # A zone that gains its first prices asks for its neighbours again, so none is missed here.
    valued = Estimate.objects.filter(months, is_current=True, prices__in=VALUED)
    if not (is_quoted.any() or valued.exists()):
        return survey
    state_of = dict(Zone.objects.filter(pk__in=scope.zone_ids).values_list("pk", "district__state"))
    days = CentreDay.objects.observed().filter(months, zone__district__state__in=state_of.values())
    quoted = Catch.objects.filter(**{f"{_DAY}__in": days}, price_per_kg__gt=0)
    means = quoted.values_list(f"{_DAY}__zone__district__state", f"{_DAY}__month", "species__code")
    kg = per_boat("kg")
    means = means.annotate(price=Sum(F("price_per_kg") * kg) / Sum(kg))
    table = pd.DataFrame(list(means), columns=[*_KEYS, "price"])

    own = survey.centre_days
    places = pd.DataFrame(
        {"state": own["zone_id"].map(state_of), "month": [d.replace(day=1) for d in own["date"]]}
    )
    tally = survey.boats["tally"].reindex(catches["boat"])
    lines = places.reindex(survey.tallies["centre_day"].reindex(tally))
    lines["species"] = catches["species"].to_numpy()
    prices = lines.merge(table, how="left")["price"].to_numpy(float) if len(table) else float("nan")
    return replace(survey, catches=catches.assign(state_price_per_kg=prices))


def queue_borrowers(changed: list[ZoneMonth], done: Scope) -> None:
    """Ask again for the estimates that may rest on the prices of these zone-months."""
    if not changed:
        return
    state_of = dict(Zone.objects.values_list("pk", "district__state"))
    state_months = {(state_of[zone_id], month) for zone_id, month in changed}
    others = Estimate.objects.filter(
        month__in={month for _, month in changed},
        is_current=True,
        prices__in=[Estimate.Prices.NONE, Estimate.Prices.BORROWED],
    ).exclude(done.condition())
    queue_estimates(
        ZoneMonth(zone_id, month)
        for zone_id, month in others.values_list("zone", "month")
        if (state_of[zone_id], month) in state_months
    )
