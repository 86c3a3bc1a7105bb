"""For a manager: the year so far against the last, the trend, the map and the stocks."""

from collections import Counter
from collections.abc import Collection
from datetime import date
from typing import Any

from server.common.months import add_months, show_month, this_month
from server.landings.compute.survey_from_records import surveyed_scope
from server.landings.models import Release
from server.landings.present.figures import Layout
from server.landings.query.estimate_tables import Figures, Question
from server.publishing.maps import centre_map
from server.stocks.overview import statuses
from server.stocks.verdicts import rules_to_explain

TREND_MONTHS = 24
_IN_TONNES = Layout(tonnes=True, change=True)


def overview(zone_ids: Collection[int] | None, *, public: bool, map_kind: str) -> dict[str, Any]:
    """A `public` one holds nothing but released figures and signed-off stocks."""
    stocks = statuses(zone_ids, drafts=not public)
    found: dict[str, Any] = {
        "stocks": stocks,
        "stock_counts": Counter((row["status"], row["tone"]) for row in stocks).items(),
        "stock_rules": rules_to_explain(stocks),
    }
    last = _last_month(public)
    if last is None:
        return found

    def figures(first: date, *by: str) -> Figures:
        return Figures(Question(by=by, first=first, last=last, released=public, zone_ids=zone_ids))

    year = figures(last.replace(month=1))
    trend = figures(add_months(last, 1 - TREND_MONTHS), "month")
    landings = next(iter(_IN_TONNES.rows(year)), None)
    value = next(iter(_IN_TONNES.rows(year.asking(measure="value"))), None)
    return found | {
        "first": last.replace(month=1),
        "last": last,
        "period": f"from={last.year}-01&to={show_month(last)}",
        "landings": landings,
        "value": value if value and value["figure"] > 0 else None,
        "trend": _IN_TONNES.chart(trend).get("lines"),
        "map": centre_map(year, map_kind),
    }


def _last_month(public: bool) -> date | None:
    """The last with figures, and finished if any is."""
    if public:
        release = Release.objects.standing().first()
        return release.month if release else None
    scope = surveyed_scope(last=add_months(this_month(), -1)) or surveyed_scope()
    return scope.last if scope else None
