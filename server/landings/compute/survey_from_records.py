"""From the database to the tables of a `Survey`, without building a model for any row."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Count, Q, QuerySet

from assessment.survey import Survey, month_range
from server.common.errors import Busy
from server.common.months import last_day_of, show_month, this_month
from server.common.snapshot import snapshot
from server.fieldwork.models import Boat, Catch, CentreDay, Tally
from server.frame.lookup import closed_days
from server.frame.models import Gear, Placement, Species, Zone
from server.landings.models import Release

_ATTEMPTS = 5
_FEW_DAYS = 500
_DAY_FIELDS = [
    *("id", "version", "zone_id", "stratum", "date", "centre_id", "enumerator_id", "visit_id"),
    *("afternoon_observed", "night_observed", "morning_observed", "accepted_incomplete"),
]


@dataclass(frozen=True)
class Scope:
    """A run of months, both ends included, in some zones. None means every zone."""

    first: date
    last: date
    zone_ids: Collection[int] | None = None

    @property
    def period(self) -> tuple[str, str]:
        return show_month(self.first), show_month(self.last)

    def condition(self) -> Q:
        """For rows that have a `month` and a `zone`."""
        months = Q(month__range=(self.first, self.last))
        return months if self.zone_ids is None else months & Q(zone__in=self.zone_ids)


def surveyed_scope(
    first: date | None = None, last: date | None = None, zone_ids: Collection[int] | None = None
) -> Scope | None:
    """Those of the months asked for that lie between the first and last approved or released."""
    ends = []
    for rows in (CentreDay.objects.observed(), Release.objects.all()):
        months = rows.order_by("month").values_list("month", flat=True)
        ends += [month for month in (months.first(), months.last()) if month]
    if not ends:
        return None
    start = min(ends)
    end = max(ends)
    scope = Scope(max(start, first or start), min(end, last or end), zone_ids)
    return scope if scope.first <= scope.last else None


def latest_month() -> date:
    """The last month that has figures, or this month if none has."""
    scope = surveyed_scope()
    return scope.last if scope else this_month()


@snapshot()
def read_survey(
    scope: Scope,
    *,
    days: QuerySet[CentreDay] | None = None,
    species_ids: Collection[int] | None = None,
    effort: bool = True,
    prices: bool = False,
) -> Survey:
    """The survey in `scope`, indexed by primary keys.

    Args:
        days: The centre-days to use in place of the approved ones.
        species_ids: Read only these species' catches.
        effort: Whether to read crews and hours.
        prices: Whether to read prices.
    """
    chosen = (CentreDay.objects.observed() if days is None else days).filter(scope.condition())
    zones = zone_names(scope.zone_ids)
    for _ in range(_ATTEMPTS):
        centre_days = _centre_days(chosen, zones)
        tallies, boats, catches = _records(chosen, len(centre_days), species_ids, effort, prices)
        # A writer has no snapshot, and a correction could pair its old tallies with new boats.
        now = fetch_numbers(chosen, ["id", "version"]).set_index("id")["version"]
        if (now.reindex(centre_days.index) == centre_days["version"]).all():
            strata, closed = read_frame(scope, zones)
            return Survey(
                strata=strata,
                centre_days=centre_days,
                tallies=tallies,
                boats=boats,
                catches=catches,
                closed=closed,
            )
    raise Busy("The records kept changing while they were being read. Try again.")


def zone_names(zone_ids: Collection[int] | None = None) -> pd.DataFrame:
    """`state`, `district` and `zone`, indexed by the zone's id."""
    zones = Zone.objects.all() if zone_ids is None else Zone.objects.filter(pk__in=zone_ids)
    rows = zones.values_list("pk", "district__state__name", "district__name", "name")
    return pd.DataFrame(list(rows), columns=["id", "state", "district", "zone"]).set_index("id")


def read_frame(scope: Scope, zones: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The strata as they stood in each month, and the closed days."""
    placements = Placement.objects.filter(zone__in=zones.index.tolist())
    runs = placements.values_list(
        "zone", "stratum", "census", "first_month", "last_month", "last_day"
    )
    shut = closed_days(scope.first, scope.last, scope.zone_ids)
    retired: Counter[tuple[int, str, str]] = Counter()
    months = month_range(*scope.period)
    centres: Counter[tuple[int, str, str]] = Counter()
    sampled = set()
    for zone_id, stratum, census, first, last, last_day, count in runs.annotate(Count("pk")):
        start = show_month(first)
        end = show_month(last or scope.last)
        for month in months:
            if start <= month <= end:
                centres[zone_id, stratum, month] += count
                if not census:
                    sampled.add((zone_id, stratum, month))
        if last_day:
            later = range(last_day.day + 1, last_day_of(last_day).day + 1)
            lost = sum((zone_id, last_day.replace(day=day)) not in shut for day in later)
            retired[zone_id, stratum, end] += count * lost
    strata = pd.DataFrame(
        [(*key, count, key not in sampled, retired[key]) for key, count in centres.items()],
        columns=["zone_id", "stratum", "month", "centres", "census", "days_retired"],
    )
    closed = pd.DataFrame(sorted(shut), columns=["zone_id", "date"])
    return strata.join(zones, on="zone_id"), closed.join(zones["zone"], on="zone_id")


def _centre_days(chosen: QuerySet[CentreDay], zones: pd.DataFrame) -> pd.DataFrame:
    days = pd.DataFrame(list(chosen.order_by("pk").values_list(*_DAY_FIELDS)), columns=_DAY_FIELDS)
    afternoon, night, morning, accepted = (days.pop(f).astype(bool) for f in _DAY_FIELDS[-4:])
    days["complete"] = (afternoon & morning) | accepted
    days["periods_unobserved"] = 3 - afternoon.astype(int) - night - morning
    days["drawn"] = days.pop("visit_id").notna()
    days["zone"] = days["zone_id"].map(zones["zone"])
    return days.set_index("id")


def _records(
    chosen: QuerySet[CentreDay],
    count: int,
    species_ids: Collection[int] | None,
    effort: bool,
    prices: bool,
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    tallies = Tally.objects.all()
    boats = Boat.objects.all()
    catches = Catch.objects.all()
    # For most of the database a plain scan beats the joins; the estimator ignores the extra rows.
    ids = CentreDay.objects.order_by("pk").values_list("pk", flat=True)
    if count <= _FEW_DAYS or ids[2 * count :].exists():
        tallies = tallies.filter(centre_day__in=chosen)
        boats = boats.filter(tally__centre_day__in=chosen)
        catches = catches.filter(boat__tally__centre_day__in=chosen)

    tally = fetch_numbers(tallies, ["id", "centre_day_id", "gear_id", "boats_landed"])
    totals = fetch_numbers(tallies.filter(as_total=True), ["id", "boats_landed"])
    boat = fetch_numbers(boats, ["id", "tally_id"], ["crew", "hours_fished"] * effort)
    if species_ids is not None:
        # The range spares a join for each of these species' catches in other years.
        ends = (boat["id"].min(), boat["id"].max()) if len(boat) else (0, 0)
        catches = catches.filter(species__in=species_ids, boat__id__range=ends)
    catch = fetch_numbers(catches, ["boat_id", "species_id"], ["kg", *["price_per_kg"] * prices])
    if len(totals):
        # A total by enquiry enters as one sampled boat with the mean catch.
        behind = boat["tally_id"].map(totals.set_index("id")["boats_landed"]).set_axis(boat["id"])
        catch["kg"] /= catch["boat_id"].map(behind).fillna(1)
    tally["gear"], tally["sector"] = _labels(tally.pop("gear_id"), Gear.objects.all(), "sector")
    catch["species"], catch["group"] = _labels(
        catch.pop("species_id"), Species.objects.all(), "group"
    )
    return (
        tally.rename(columns={"centre_day_id": "centre_day"}).set_index("id"),
        boat.rename(columns={"tally_id": "tally"}).set_index("id"),
        catch.rename(columns={"boat_id": "boat", "kg": "weight_kg"}),
    )


def fetch_numbers(
    rows: QuerySet[Any], whole: Sequence[str], real: Sequence[str] = ()
) -> pd.DataFrame:
    """Columns of whole and of real numbers. A null real is NaN."""
    dtype = np.dtype([*((name, "i8") for name in whole), *((name, "f8") for name in real)])
    # In one order, so that sums repeat exactly.
    values = rows.order_by("pk").values_list(*whole, *real)
    return pd.DataFrame(np.fromiter(values.iterator(), dtype))


def _labels(ids: pd.Series, codes: QuerySet[Any], parent: str) -> list[pd.Categorical]:
    position, used = pd.factorize(ids)
    rows = codes.filter(pk__in=used.tolist()).order_by().values_list("pk", "code", parent)
    table = pd.DataFrame(list(rows), columns=["id", "code", parent]).set_index("id").loc[used]
    return [pd.Categorical(table[column]).take(position) for column in table]
