"""The background jobs that keep stored estimates in step with the records."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date

from server.common.months import ZoneMonth, parse_month
from server.fieldwork.jobs import queue_estimates
from server.fieldwork.models import Catch, Tally
from server.jobs.kinds import ESTIMATE
from server.jobs.models import Job
from server.landings.compute.survey_from_records import Scope
from server.landings.compute.zone_month_estimates import refresh
from server.landings.models import Estimate

_NOT_DONE = (Job.State.WAITING, Job.State.RUNNING, Job.State.FAILED)


def estimate_zone_months(asked: Iterable[ZoneMonth]) -> None:
    """Recompute these, then ask for the assessments that rest on them.

    A zone's classes of centre go together, since they lend each other catches and variances.
    """
    for scope in _scopes(asked):
        refresh(scope, lengths_changed=True)


def catch_up(zone_ids: Collection[int]) -> set[tuple[int, date]]:
    """Bring these zones' estimates up to date without waiting for their jobs. Returns which."""
    pending = pending_zone_months(Scope(date.min, date.max, zone_ids))
    for scope in _scopes(pending):
        refresh(scope)
    return pending


def _scopes(asked: Iterable[tuple[int, date]]) -> list[Scope]:
    """Most of a small refresh is its fixed cost, so zones that need the same months share one."""
    months = defaultdict(list)
    for zone_id, month in asked:
        months[zone_id, month.year].append(month)
    zones = defaultdict(list)
    for (zone_id, _), own in months.items():
        zones[min(own), max(own)].append(zone_id)
    return [Scope(first, last, zone_ids) for (first, last), zone_ids in sorted(zones.items())]


def pending_zone_months(scope: Scope) -> set[tuple[int, date]]:
    """Where the stored estimate may be behind the records: its job is unfinished, or failed."""
    jobs = Job.objects.filter(kind=ESTIMATE.name, state__in=_NOT_DONE)
    if scope.zone_ids is not None:
        jobs = jobs.filter(zone_id__in=scope.zone_ids)
    asked = jobs.values_list("arguments", flat=True)
    places = {(each["zone_id"], parse_month(each["month"])) for each in asked}
    return {(zone_id, month) for zone_id, month in places if scope.first <= month <= scope.last}


def regroup(species_ids: Collection[int] = (), gear_ids: Collection[int] = ()) -> None:
    """Ask again for the estimates that hold these species or gears. With neither, for them all."""
    if not (species_ids or gear_ids):
        places = set(Estimate.objects.filter(is_current=True).values_list("zone", "month"))
    else:
        days = "boat__tally__centre_day"
        catches = Catch.objects.filter(species__in=species_ids, **{f"{days}__state": "approved"})
        tallies = Tally.objects.filter(gear__in=gear_ids, centre_day__state="approved")
        places = {
            *catches.values_list(f"{days}__zone", f"{days}__month").distinct(),
            *tallies.values_list("centre_day__zone", "centre_day__month").distinct(),
        }
    queue_estimates(ZoneMonth(*place) for place in places)
