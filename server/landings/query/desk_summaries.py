"""What the home page, the review queue and the programme ask of the estimates."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date

import pandas as pd
from django.db.models import Max, Min, Q, QuerySet

from assessment.survey import centre_day_totals, estimate_landings, stratum_history
from server.common.months import add_months, show_month
from server.common.snapshot import snapshot
from server.fieldwork.models import CentreDay
from server.frame.effects import Total
from server.landings.compute.survey_from_records import Scope, read_survey, surveyed_scope
from server.landings.compute.zone_month_estimates import DAY_COLUMNS
from server.landings.jobs import pending_zone_months
from server.landings.models import Estimate, Release
from server.landings.query.estimate_tables import Figures, Question

HISTORY_MONTHS = 12


@snapshot()
def landings(
    by: Sequence[str], first: date, last: date, zone_ids: Collection[int] | None = None
) -> pd.DataFrame:
    """The stored figures, as `estimate_landings` gives them, with each row's `status`."""
    return Figures(Question(by=tuple(by), first=first, last=last, zone_ids=zone_ids)).table()


def totals_from_records(
    zone_ids: Collection[int], first: date, last: date
) -> dict[tuple[str, str], Total]:
    """By zone and month, as this transaction sees the records and the frame."""
    approved = CentreDay.objects.filter(
        Scope(first, last, zone_ids).condition(), state=CentreDay.State.APPROVED
    )
    ends = approved.aggregate(first=Min("month"), last=Max("month"))
    if ends["first"] is None:
        return {}
    survey = read_survey(Scope(ends["first"], ends["last"], zone_ids), effort=False)
    released = set(map(show_month, Release.objects.standing().dates("month", "month")))
    return {
        (row.zone, row.month): Total(
            None if pd.isna(row.landings_kg) else row.landings_kg,
            row.centre_days,
            row.month in released,
        )
        for row in estimate_landings(survey, ["zone", "month"]).itertuples()
    }


@snapshot()
def shifts(days: QuerySet[CentreDay]) -> pd.DataFrame:
    """How far each of `days` moves its zone's month, were every waiting day approved.

    Gives `landings_kg`, `shift_kg` and `shift_share`, indexed by the day's id. A day that can't
    count (missed, closed, returned, excluded or outside the frame) has no row.
    """
    columns = ["landings_kg", "shift_kg", "shift_share"]
    asked = list(days.order_by().values_list("pk", "zone", "month"))
    if not asked:
        return pd.DataFrame(columns=columns, dtype=float)
    zones = defaultdict(set)
    for _, zone_id, month in asked:
        zones[month].add(zone_id)
    together = CentreDay.objects.filter(
        Q(*(Q(month=month, zone__in=ids) for month, ids in zones.items()), _connector=Q.OR),
        state__in=[CentreDay.State.APPROVED, CentreDay.State.WAITING],
        outcome=CentreDay.Outcome.OBSERVED,
        in_frame=True,
    )
    scope = Scope(min(zones), max(zones), set().union(*zones.values()))
    survey = read_survey(scope, days=together, effort=False)
    # The supervisor who may accept an incomplete day needs to know what it would do.
    ids = [pk for pk, _, _ in asked]
    survey.centre_days["complete"] |= survey.centre_days.index.isin(ids)
    totals = centre_day_totals(survey)
    return totals.loc[totals.index.isin(ids), columns]


@snapshot()
def day_totals(scope: Scope) -> pd.DataFrame:
    """`zone`, `month` and `DAY_COLUMNS` of the approved days; stored, unless jobs are behind."""
    current = Estimate.objects.filter(scope.condition(), is_current=True)
    pending = pending_zone_months(scope)
    if not pending:
        return stored_days(current)
    # One approval must not make a page read the whole country's year.
    months = [month for _, month in pending]
    behind = Scope(min(months), max(months), {zone_id for zone_id, _ in pending})
    live = centre_day_totals(read_survey(behind, effort=False)).reset_index()
    parts = [
        live[["zone", "month", *DAY_COLUMNS]],
        stored_days(current.exclude(behind.condition())),
    ]
    return pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)


def stored_days(estimates: QuerySet[Estimate]) -> pd.DataFrame:
    columns: dict[str, list[object]] = {name: [] for name in ("zone", "month", *DAY_COLUMNS)}
    for zone, month, days in estimates.values_list("zone__name", "month", "days"):
        columns["zone"] += [zone] * len(days["id"])
        columns["month"] += [show_month(month)] * len(days["id"])
        for name in DAY_COLUMNS:
            columns[name] += days[name]
    return pd.DataFrame(columns)


def allocation_history(month: date, zone_ids: Collection[int] | None = None) -> pd.DataFrame:
    """`stratum_history` of the last twelve surveyed months before `month`."""
    scope = surveyed_scope(last=add_months(month, -1))
    last = scope.last if scope else add_months(month, -1)
    return stratum_history(day_totals(Scope(add_months(last, 1 - HISTORY_MONTHS), last, zone_ids)))


def changed_releases(zone_ids: Collection[int] | None) -> list[str]:
    """The released months whose stored estimates are no longer those of the release."""
    in_force = Release.objects.in_force()
    estimates = Estimate.objects.filter(Scope(date.min, date.max, zone_ids).condition())
    released = estimates.filter(releases__in=in_force)
    current = estimates.filter(is_current=True, month__in=in_force.values("month"))
    new = current.exclude(digest__in=released.values("digest"))
    gone = released.filter(is_current=False, coverage__centre_days__gt=0)
    gone = gone.exclude(digest__in=current.values("digest"))
    return sorted(
        {show_month(month) for each in (new, gone) for month in each.dates("month", "month")}
    )
