"""A year's figures, from each month's release where it has one."""

from collections.abc import Collection, Iterable
from datetime import date
from functools import cached_property

import pandas as pd

from assessment.survey import month_range
from server.common.errors import Refused
from server.common.months import parse_month, this_month
from server.fisheries.models import FisheryRun
from server.fisheries.published import published
from server.landings.present.figures import Layout
from server.landings.present.names import names_of
from server.landings.query.changes import REGROUPED
from server.landings.query.estimate_tables import PROVISIONAL, RELEASED_EARLY, Figures, Question
from server.landings.query.question import FILTERS
from server.stocks.overview import statuses_in

GROUPINGS = ("state", "quarter", "month", "sector", "gear", "group", "species")
_LAYOUT = Layout(tonnes=True, totals=True, change=True)


class Year:
    """Use it inside one `snapshot`. The `estimated` zone-months are up to date, job or no job."""

    def __init__(
        self,
        year: int,
        zone_ids: Collection[int] | None = None,
        *,
        estimated: Collection[tuple[int, date]] = (),
    ) -> None:
        if not 1900 < year < 2100:
            raise Refused(f"{year} is not a year that a survey can have.")
        self.year, self.zone_ids = year, zone_ids
        first = date(year, 1, 1)
        last = date(year, 12, 1)
        self.figures = Figures(
            Question(first=first, last=last, prefers_released=True, zone_ids=zone_ids)
        )
        if not self.figures.zone_months["centre_days"].any():
            raise Refused(f"{year} has no approved centre-day, so there is nothing to publish.")
        self.figures.behind -= set(estimated)
        self._tables: dict[tuple[str, str], pd.DataFrame] = {}

    def table(self, measure: str, by: str = "") -> pd.DataFrame:
        """Landings are in tonnes. Each row has a `name`. No `by` gives the total."""
        if (measure, by) not in self._tables:
            table = _LAYOUT.table(self.figures.asking(measure=measure, by=(by,) if by else ()))
            if by:
                table[by] = table[by].astype(str)
                table.insert(1, "name", table[by].map(names_of(by, table[by])))
            self._tables[measure, by] = table
        return self._tables[measure, by]

    def notes_on_names(self, by: str, labels: Iterable[object]) -> list[str]:
        """Where these rows of a table don't hold the same things in every month."""
        if by not in FILTERS:
            return []
        table = self.table("landings", by).set_index(by)
        shown = table.loc[list(labels)]
        notes = [
            f"{' and '.join(family.labels)} are counted apart in some months, and together as "
            f"{family.present} in others."
            for family in self.figures.basis.naming(by).families.values()
            if family.is_apart and not family.is_steady and shown.index.isin(family.labels).any()
        ]
        regrouped = shown[shown["notes"].astype(str).str.contains(REGROUPED)]
        return notes + [f"{name} is not compared: {REGROUPED}." for name in regrouped["name"]]

    @cached_property
    def has_prices(self) -> bool:
        return bool(self.table("value")["value"][0] > 0)

    @cached_property
    def stocks(self) -> tuple[list[dict], list[str]]:
        """Their status in this year, and the names of those that have none for it."""
        return statuses_in(self.year, self.zone_ids)

    @cached_property
    def fisheries(self) -> list[FisheryRun]:
        return published(self.zone_ids, self.year)

    @cached_property
    def last_years_caveat(self) -> str:
        """Which of the months that it is compared with are not final."""
        statuses = self.table("landings", "month").set_index("month")["last_year_status"]
        found = {
            "are not released": statuses.index[statuses == PROVISIONAL].tolist(),
            "were released early": statuses.index[statuses == RELEASED_EARLY].tolist(),
        }
        return " ".join(
            f"Months of {self.year - 1} that {what}: {month_names(months)}."
            for what, months in found.items()
            if months
        )

    @cached_property
    def why_provisional(self) -> list[str]:
        months = self.table("landings", "month").set_index("month")
        known = months[months["landings_t"].notna()]
        every = month_range(f"{self.year}-01", f"{self.year}-12")
        # A month that was closed throughout has nothing to release.
        is_unreleased = (known["status"] == PROVISIONAL) & (known["centre_days"] > 0)
        unreleased = known.index[is_unreleased].tolist()
        found = {
            "Months with no figures, which the totals leave out": sorted(
                set(every) - set(known.index)
            ),
            "Months that are not released, whose latest approved data is used": unreleased,
            "Months that are not over": [m for m in unreleased if parse_month(m) >= this_month()],
            "Months that were released before they were over": known.index[
                known["status"] == RELEASED_EARLY
            ].tolist(),
        }
        reasons = [f"{what}: {month_names(own)}." for what, own in found.items() if own]
        if self.figures.behind:
            reasons.append("The latest changes to some records are yet to be estimated.")
        return reasons


def month_names(months: list[str]) -> str:
    return "all twelve" if len(months) == 12 else ", ".join(f"{parse_month(m):%B}" for m in months)
