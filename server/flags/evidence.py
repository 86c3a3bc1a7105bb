"""What the checks of a zone-month rest on: its centre-days, and the zone's nearest others."""

from dataclasses import dataclass
from datetime import date, timedelta
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from server.common.months import month_of
from server.fieldwork.bodies import with_content
from server.fieldwork.models import Catch, CentreDay, LengthSample, Tally
from server.flags.wording import Names

# At nine a month these span every season, and the cost of a job stops growing with the years.
REFERENCE_DAYS = 150
REFERENCE_REACH = timedelta(days=2 * 365)


@dataclass(frozen=True)
class Evidence:
    """`days` are the ones to check. The tables hold them and the days they are compared with."""

    zone_id: int
    month: date
    days: dict[int, CentreDay]
    names: Names
    # By id: centre, date, month, stratum, excluded.
    calendar: pd.DataFrame
    tallies: pd.DataFrame
    lines: pd.DataFrame
    samples: pd.DataFrame

    def own(self, rows: pd.DataFrame) -> list[Any]:
        """Those of `rows` that belong to the days being checked."""
        if rows.empty:
            return []
        rows = rows[np.isin(rows["day"].to_numpy(), list(self.days))]
        return [SimpleNamespace(**row) for row in rows.to_dict("records")]

    def counting(self, rows: pd.DataFrame) -> pd.DataFrame:
        """`rows` without those of excluded days, which are no proof of anything."""
        return rows[~rows["day"].isin(self.calendar.index[self.calendar["excluded"]])]


def gather(zone_id: int, month: date) -> Evidence:
    in_zone = CentreDay.objects.filter(zone=zone_id)
    days = {day.pk: day for day in with_content(in_zone.filter(month=month).order_by("pk"))}
    ids = [*days, *_nearest(in_zone, month)]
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
        landed="boats_landed",
    ).join(calendar[["centre", "stratum", "month"]], on="day")
    lines = _table(
        Catch.objects.filter(boat__tally__centre_day__in=ids),
        **{"tally": "boat__tally", "trip": "boat", "boat": "boat__boat"},
        **{"species": "species__code", "price": "price_per_kg"},
        **{name: name for name in ("baskets", "basket_kg", "weight_kg", "kg")},
    ).astype(dict.fromkeys(["baskets", "basket_kg", "weight_kg", "kg", "price"], float))
    # An inner join, in case a day was corrected between the two queries.
    lines = lines.merge(tallies.drop(columns=["landed", "centre", "stratum"]), on="tally")
    lines = lines.astype(dict.fromkeys(["period", "gear", "boat", "species", "month"], "category"))
    samples = _table(
        LengthSample.objects.filter(centre_day__in=ids),
        **{"day": "centre_day", "period": "period", "gear": "gear__code", "boat": "boat"},
        **{"species": "species__code", "measure": "measure", "width": "class_width_cm"},
        classes="classes",
    ).fillna({"gear": ""})
    names = Names.of_days(days.values())
    return Evidence(zone_id, month, days, names, calendar, tallies, lines, samples)


def _nearest(in_zone: QuerySet[CentreDay], month: date) -> list[int]:
    middle = month.replace(day=15)
    others = (
        in_zone.filter(month__range=(month - REFERENCE_REACH, month + REFERENCE_REACH))
        .exclude(month=month)
        .exclude(state=CentreDay.State.EXCLUDED)
        .exclude(outcome=CentreDay.Outcome.MISSED)
    )
    by_distance = sorted((abs(day - middle), pk) for pk, day in others.values_list("pk", "date"))
    return [pk for _, pk in by_distance[:REFERENCE_DAYS]]


def _table(rows: QuerySet[Any], **columns: str) -> pd.DataFrame:
    found = list(rows.order_by("pk").values_list(*columns.values()))
    return pd.DataFrame(found, columns=list(columns))
