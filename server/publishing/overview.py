"""For a manager: the year so far against the last, the trend, the map and the stocks."""

from collections import Counter
from collections.abc import Collection
from datetime import date
from typing import Any

import pandas as pd

from assessment.status import OVERFISHING
from assessment.survey import month_range
from server.common.months import add_months, show_month, this_month
from server.common.office import currency
from server.fisheries.published import published
from server.landings.compute.survey_from_records import surveyed_scope
from server.landings.models import Release
from server.landings.present.charts import line_chart
from server.landings.present.figures import Layout, point
from server.landings.present.measures import NO_CURRENCY
from server.landings.query.estimate_tables import Figures, Question
from server.publishing.confidentiality import WITHHELD, Boats, withheld_rows, without
from server.publishing.maps import centre_map
from server.stocks.overview import statuses
from server.stocks.verdicts import rules_to_explain

TREND_MONTHS = 24
PUBLIC_TABLES = {
    "months": ("state", "month"),
    "groups": ("year", "group"),
    "gears": ("year", "gear"),
}
_IN_TONNES = Layout(tonnes=True, change=True)


def overview(zone_ids: Collection[int] | None, *, public: bool, map_kind: str) -> dict[str, Any]:
    """A `public` one holds nothing but released figures and signed-off stocks."""
    stocks = statuses(zone_ids, drafts=not public)
    found: dict[str, Any] = {
        "stocks": stocks,
        "stock_counts": Counter((row["status"], row["tone"]) for row in stocks).items(),
        "overfishing": sum(row["fishing"] == OVERFISHING for row in stocks),
        "fisheries": published(zone_ids),
        "stock_rules": rules_to_explain(stocks),
    }
    last = _last_month(public)
    if last is None:
        return found

    def figures(first: date, *by: str) -> Figures:
        return Figures(Question(by=by, first=first, last=last, released=public, zone_ids=zone_ids))

    first = last.replace(month=1)
    year = figures(first)
    landings = next(iter(_IN_TONNES.rows(year)), None)
    value = next(iter(_IN_TONNES.rows(year.asking(measure="value"))), None)
    found |= {
        "first": first,
        "last": last,
        "period": f"from={last.year}-01&to={show_month(last)}",
        "landings": landings,
        "value": value if value and value["figure"] > 0 else None,
        "currency": currency() or f"({NO_CURRENCY})",
    }
    trend = figures(add_months(last, 1 - TREND_MONTHS), "month")
    if not public:
        return found | {"trend": _trend(trend, ()), "map": centre_map(year, map_kind)}

    # Whole years, so that the same months are withheld here as in the download.
    months = figures(add_months(first, -TREND_MONTHS), *PUBLIC_TABLES["months"])
    boats = Boats(months)
    if boats.are_too_few(show_month(first), show_month(last)):
        found |= {"landings": None, "value": None, "is_withheld": True}
    elif boats.are_too_few(*(show_month(add_months(end, -12)) for end in (first, last))):
        found["is_last_year_withheld"] = True
    table = _table(months, boats)
    tonnes = table.groupby("month", observed=True)["landings_t"].sum()
    partly_withheld = set(table.loc[table["notes"].astype(str).str.contains(WITHHELD), "month"])
    withheld = sorted(month for month in partly_withheld if not tonnes[month])
    strata = boats.too_few_by_place("year", "zone_id", "stratum")
    own = {(zone_id, stratum) for of_year, zone_id, stratum in strata if of_year == str(last.year)}
    return found | {
        "trend": _trend(trend, withheld),
        "withheld_months": withheld,
        "map": centre_map(year, map_kind, withheld=own),
    }


def public_table(name: str) -> pd.DataFrame:
    """One of `PUBLIC_TABLES`, from released figures."""
    figures = Figures(Question(by=PUBLIC_TABLES[name], released=True))
    return _table(figures, Boats(figures))


def _table(figures: Figures, boats: Boats) -> pd.DataFrame:
    table = Layout(tonnes=True).table(figures)
    if table.empty:
        return table
    by = figures.question.by
    too_few = boats.too_few_by_place(*by) if "month" in by else boats.too_few_by_year(by[-1])
    return without(table, withheld_rows(table, by, too_few))


def _trend(months: Figures, withheld: Collection[str]) -> dict[str, Any] | None:
    rows = [row for row in Layout(tonnes=True).rows(months) if row["month"] not in withheld]
    if len(rows) < 2 or months.scope is None:
        return None
    points = [point(row["month"], row) for row in rows]
    return line_chart(month_range(*months.scope.period), {"": points}, "tonnes")


def _last_month(public: bool) -> date | None:
    """The last with figures, and finished if any is."""
    if public:
        release = Release.objects.standing().first()
        return release.month if release else None
    scope = surveyed_scope(last=add_months(this_month(), -1)) or surveyed_scope()
    return scope.last if scope else None
