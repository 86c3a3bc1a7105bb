"""What the checks rest on: the centre-days of some months of a zone, and its nearest others."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Count, QuerySet

from field_app.rules.checks import Ranges
from server.common.months import month_of
from server.common.snapshot import snapshot
from server.fieldwork.bodies import bodies_of
from server.fieldwork.models import Catch, CentreDay, LengthSample, Tally
from server.fieldwork.schema import Body
from server.fieldwork.sync.usual import ranges_at, recent_days
from server.flags.presence.distances import Distance, distances_of
from server.flags.presence.timeline import Timeline, timelines_of
from server.flags.wording import Names
from server.frame.models import Placement

# At nine a month these span every season, and the cost of a job stops growing with the years.
REFERENCE_DAYS = 150
REFERENCE_REACH = timedelta(days=2 * 365)


@dataclass(frozen=True)
class Evidence:
    """`days` are the ones to check. The tables hold them and the days they are compared with."""

    zone_id: int
    months: list[date]
    days: dict[int, CentreDay]
    bodies: dict[int, Body]
    names: Names
    # By id: centre, date, month, stratum, excluded.
    calendar: pd.DataFrame
    tallies: pd.DataFrame
    lines: pd.DataFrame
    samples: pd.DataFrame
    # The number of centres in each stratum.
    centres: dict[str, int]
    # By the id of a centre, as its tablets have them.
    ranges: dict[int, Ranges]
    # By the id of each day that has any. Distances are by period.
    timelines: dict[int, Timeline]
    distances: dict[int, dict[str, Distance]]

    def own(self, rows: pd.DataFrame) -> list[Any]:
        """Those of `rows` that belong to the days being checked."""
        if rows.empty:
            return []
        rows = rows[np.isin(rows["day"].to_numpy(), list(self.days))]
        return [SimpleNamespace(**row) for row in rows.to_dict("records")]

    def counting(self, rows: pd.DataFrame) -> pd.DataFrame:
        """`rows` without those of excluded days, which are no proof of anything."""
        return rows[~rows["day"].isin(self.calendar.index[self.calendar["excluded"]])]


@snapshot()
def gather(zone_id: int, months: Collection[date]) -> Evidence:
    in_zone = CentreDay.objects.filter(zone=zone_id)
    months = sorted(months)
    checked = in_zone.filter(month__in=months).order_by("pk")
    days = {day.pk: day for day in checked.select_related("centre")}
    bodies = bodies_of(checked)
    ids = [*days, *_nearest(in_zone, months)]
    calendar = _table(
        CentreDay.objects.filter(pk__in=ids),
        **{"day": "pk", "centre": "centre__code", "date": "date"},
        **{"stratum": "stratum", "state": "state"},
    ).set_index("day")
    calendar["month"] = calendar["date"].map(month_of)
    calendar["excluded"] = calendar.pop("state") == CentreDay.State.EXCLUDED
    tallies = _table(
        Tally.objects.filter(centre_day__in=ids),
        **{"tally": "pk", "day": "centre_day", "period": "period", "gear": "gear__code"},
        **{"landed": "boats_landed", "as_total": "as_total"},
    ).join(calendar[["centre", "stratum", "month"]], on="day")
    lines = _table(
        Catch.objects.filter(boat__tally__centre_day__in=ids),
        **{"tally": "boat__tally", "trip": "boat", "boat": "boat__boat"},
        **{"species": "species__code", "price": "price_per_kg"},
        **{name: name for name in ("baskets", "basket_kg", "weight_kg", "kg")},
    ).astype(dict.fromkeys(["baskets", "basket_kg", "weight_kg", "kg", "price"], float))
    lines = lines.merge(tallies.drop(columns=["centre", "stratum"]), on="tally")
    # A total by enquiry is judged as one boat's share of it.
    lines["shared_by"] = lines.pop("landed").where(lines.pop("as_total").astype(bool), 1)
    for amount in ("baskets", "weight_kg", "kg"):
        lines[amount] /= lines["shared_by"].astype(float)
    lines = lines.astype(dict.fromkeys(["period", "gear", "boat", "species", "month"], "category"))
    samples = _table(
        LengthSample.objects.filter(centre_day__in=ids),
        **{"day": "centre_day", "period": "period", "gear": "gear__code", "boat": "boat"},
        **{"species": "species__code", "measure": "measure", "width": "class_width_cm"},
        classes="classes",
    ).fillna({"gear": ""})
    names = Names.of_bodies(bodies.values())
    frame = Placement.objects.in_month(months[-1]).filter(zone=zone_id)
    centres = dict(frame.values_list("stratum").annotate(Count("pk")))
    recent = recent_days({zone_id})
    ranges = {pk: ranges_at(pk, recent) for pk in {day.centre_id for day in days.values()}}
    return Evidence(
        *(zone_id, months, days, bodies, names, calendar, tallies, lines, samples, centres),
        ranges=ranges,
        timelines=timelines_of(days.values(), bodies),
        distances=distances_of(days.values()),
    )


def _nearest(in_zone: QuerySet[CentreDay], months: list[date]) -> list[int]:
    first, last = months[0], months[-1]
    middle = first.replace(day=15) + (last - first) / 2
    others = (
        in_zone.filter(month__range=(first - REFERENCE_REACH, last + REFERENCE_REACH))
        .exclude(month__in=months)
        .exclude(state=CentreDay.State.EXCLUDED)
        .exclude(outcome=CentreDay.Outcome.MISSED)
    )
    by_distance = sorted((abs(day - middle), pk) for pk, day in others.values_list("pk", "date"))
    return [pk for _, pk in by_distance[:REFERENCE_DAYS]]


def _table(rows: QuerySet[Any], **columns: str) -> pd.DataFrame:
    found = list(rows.order_by("pk").values_list(*columns.values()))
    return pd.DataFrame(found, columns=list(columns))
