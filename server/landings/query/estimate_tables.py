"""Any table of figures, added up from the stored estimates."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from assessment.errors import InputError
from assessment.survey import (
    EFFORTS,
    Components,
    Estimator,
    Survey,
    catch_rate_table,
    check_grouping,
    effort_table,
    landings_table,
    value_table,
)
from assessment.survey.components import RARE_COUNTS
from server.common.errors import Refused
from server.common.months import require_order, show_month
from server.common.snapshot import snapshot
from server.landings.compute import stored_cells
from server.landings.compute.survey_from_records import (
    Scope,
    read_frame,
    surveyed_scope,
    zone_names,
)
from server.landings.compute.zone_month_estimates import coverage_of, empty_digest
from server.landings.jobs import pending_zone_months
from server.landings.models import VALUED, Estimate, Release
from server.landings.query import caveats
from server.landings.query.caveats import PLACES

FILTERS = (*PLACES, *stored_cells.LABELS)
MEASURES = {
    "landings": "Landings",
    "value": "Value",
    "effort": "Effort",
    "catch_rate": "Catch per trip",
}
STATUSES = ("provisional", "released", "released early", "withdrawn")
PROVISIONAL, RELEASED, RELEASED_EARLY, WITHDRAWN = STATUSES
_OF_CATCH = ("landings", *stored_cells.VALUE_MEASURES)
_COVERAGE = [
    *("state", "district", "zone", "month", "centre_days", "frame_days", "frame_days_lacking"),
    *("lone_strata", "incomplete", "periods_unobserved", "strata_lacking"),
    *RARE_COUNTS,
    "departures",
]
_OF_AN_ESTIMATE = ("zone_id", "estimate", "digest", "gaps", "prices")


@dataclass(frozen=True, kw_only=True)
class Question:
    """Which figures are wanted.

    Attributes:
        only: One label for any of `FILTERS`.
        released: Use each month's release in force, and leave out the months that have none.
        prefers_released: Use it where there is one, and the latest figures for the other months.
        release: Use this release alone.
        zone_ids: The zones that the reader may see. None means all.
    """

    measure: str = "landings"
    by: tuple[str, ...] = ()
    first: date | None = None
    last: date | None = None
    only: Mapping[str, str] = field(default_factory=dict)
    released: bool = False
    prefers_released: bool = False
    release: Release | None = None
    zone_ids: Collection[int] | None = None

    def __post_init__(self) -> None:
        try:
            check_grouping(self.by)
            check_grouping(list({*self.by, *self.only}), effort=self.measure == "effort")
        except InputError as error:
            raise Refused(str(error)) from error
        require_order(self.first, self.last)

    @property
    def is_frozen(self) -> bool:
        return self.released or self.release is not None


class Figures:
    """The answer to a question. Intervals are worked out only for the rows that are asked for.

    Its parts are read as they are needed, so use it inside one `snapshot`.
    """

    def __init__(self, question: Question, scope: Scope | None = None) -> None:
        self.question = question
        self.scope = scope or _scope_of(question)

    def asking(self, **changes: Any) -> "Figures":
        """Another `measure` or grouping `by` of the same places and months, which are read once."""
        other = Figures(replace(self.question, **changes), self.scope)
        for name in ("zone_months", "_is_provisional", "_releases", "behind"):
            setattr(other, name, getattr(self, name))
        return other

    @cached_property
    def zone_months(self) -> pd.DataFrame:
        """What each rests on, and `_OF_AN_ESTIMATE`, where `estimate` is 0 if there is none."""
        rows = [] if self.scope is None else self._stored(self.scope)
        if self.scope is not None and not self.question.is_frozen:
            others = _without_records(self.scope, {(row["zone_id"], row["month"]) for row in rows})
            rows += [row for row in others if row["month"] not in self._frozen_months]
        for name in PLACES:
            if name in self.question.only:
                rows = [row for row in rows if row[name] == self.question.only[name]]
        rows.sort(key=lambda row: (row["zone"], row["month"]))
        return pd.DataFrame(rows, columns=[*_COVERAGE, *_OF_AN_ESTIMATE])

    @property
    def _frozen_months(self) -> Collection[str]:
        uses_releases = self.question.is_frozen or self.question.prefers_released
        return self._releases.keys() if uses_releases else ()

    def _stored(self, scope: Scope) -> list[dict[str, Any]]:
        question = self.question
        estimates = Estimate.objects.filter(scope.condition())
        releases = [self._releases[month] for month in self._frozen_months]
        parts = []
        if releases:
            parts.append(estimates.filter(releases__in=releases))
        if not question.is_frozen:
            frozen = [release.month for release in releases]
            parts.append(estimates.filter(is_current=True).exclude(month__in=frozen))
        return [
            coverage | dict(zip(_OF_AN_ESTIMATE, values, strict=True))
            for part in parts
            for coverage, *values in part.values_list(
                "coverage", "zone", "pk", "digest", "gaps", "prices"
            )
        ]

    @cached_property
    def released_digests(self) -> set[str]:
        if self.scope is None:
            return set()
        estimates = Estimate.objects.filter(
            self.scope.condition(), releases__in=Release.objects.in_force()
        )
        return set(estimates.values_list("digest", flat=True))

    @cached_property
    def _is_provisional(self) -> pd.Series:
        """Whether each zone-month differs from the release in force."""
        digests = self.zone_months["digest"]
        return ~digests.isin(digests if self.question.is_frozen else self.released_digests)

    def components(self, measure: str) -> Components:
        question, places = self.question, self.zone_months
        of_catch = measure in _OF_CATCH
        kept = stored_cells.LABELS if of_catch else ("gear", "sector")
        level = stored_cells.level_for(
            [name for name in (*question.by, *question.only) if name in kept]
        )
        gaps = [
            (place, *gap)
            for place, of_measure in enumerate(places["gaps"].tolist())
            for gap in of_measure.get("landings" if of_catch else measure, ())
        ]
        species = question.only.get("species") if of_catch else None
        return Components(
            measure="landings" if measure == stored_cells.WEIGHED_TRIPS else measure,
            zone_months=places,
            cells=self._cells(measure, level, species),
            gaps=pd.DataFrame(gaps, columns=["zone_month", "gear", "sector", "boats"]),
        ).only(**{name: label for name, label in question.only.items() if name in kept})

    def _cells(self, measure: str, level: tuple[str, ...], species: str | None) -> pd.DataFrame:
        ids = self.zone_months["estimate"]
        own = stored_cells.read(ids.tolist(), measure, level, species)
        if measure not in stored_cells.VALUE_MEASURES:
            return own
        # An estimate without prices stores no value: all its landings are unpriced.
        ids = ids.mask(self.zone_months["prices"].isin(VALUED), stored_cells.NO_ESTIMATE)
        unpriced = stored_cells.read(ids.tolist(), "landings", level, species)
        if measure == "value":
            unpriced = unpriced.assign(**dict.fromkeys(stored_cells.SUMS, 0.0))
        return pd.concat([own, unpriced], ignore_index=True)

    @cached_property
    def sums(self) -> pd.DataFrame:
        """The labels and `total` (kilograms, money or trips) of every row."""
        first = {"effort": "trips", "value": "value"}
        return self._added_up(first.get(self.question.measure, "landings"))

    @cached_property
    def _further_sums(self) -> list[pd.DataFrame]:
        further = {
            "effort": EFFORTS[1:],
            "catch_rate": [stored_cells.WEIGHED_TRIPS],
            "value": ["unpriced"],
        }
        return [self._added_up(measure) for measure in further.get(self.question.measure, ())]

    def _added_up(self, measure: str) -> pd.DataFrame:
        question = self.question
        period = None
        if self.scope is not None:
            first = question.first or self.scope.first
            last = question.last or self.scope.last
            period = (show_month(first), show_month(last))
        by = [n for n in question.by if measure in _OF_CATCH or n not in ("species", "group")]
        return self.components(measure).add_up(by, period=period)

    def __len__(self) -> int:
        return len(self.sums)

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """Each row's kilograms, trips or kilograms a trip, for putting rows in order."""
        total = self.sums["total"].to_numpy()
        if self.question.measure != "catch_rate":
            return total
        [trips] = self._further_sums
        shared = [name for name in self.question.by if name in trips]
        if shared:
            trips = self.sums[shared].merge(trips[[*shared, "total"]], how="left")
        return total / trips["total"].replace(0, np.nan).to_numpy()

    def largest(self, count: int) -> NDArray[np.intp]:
        """The positions of the `count` largest rows, largest first, and ties in their order."""
        falling = np.nan_to_num(-self.values, nan=np.inf)
        rows = np.arange(len(falling))
        if count < len(rows):  # a page needs no sort of half a million rows
            rows = np.flatnonzero(falling <= np.partition(falling, count)[count])
        return rows[np.argsort(falling[rows], kind="stable")][:count]

    @snapshot()
    def table(self, rows: ArrayLike | slice = slice(None)) -> pd.DataFrame:
        """These rows with the columns of the library's estimators, and each row's `status`."""
        sums = self.sums.iloc[rows]
        if self.question.measure == "effort":
            table = effort_table(sums, *(further.iloc[rows] for further in self._further_sums))
        elif self.question.measure == "catch_rate":
            table = catch_rate_table(sums, *self._further_sums)
        elif self.question.measure == "value":
            table = value_table(sums, *self._further_sums)
        else:
            table = landings_table(sums)
        return self._with_caveats(table)

    @cached_property
    def behind(self) -> set[tuple[int, date]]:
        """The zone-months whose records have changed since they were estimated."""
        if self.scope is None or self.question.is_frozen:
            return set()
        pending = pending_zone_months(self.scope)
        return {place for place in pending if show_month(place[1]) not in self._frozen_months}

    @cached_property
    def _releases(self) -> dict[str, Release]:
        """By month."""
        release = self.question.release
        releases = [release] if release else Release.objects.in_force()
        return {show_month(each.month): each for each in releases}

    def _with_caveats(self, table: pd.DataFrame) -> pd.DataFrame:
        question, places = self.question, self.zone_months
        rows = caveats.Rows(table, places)
        months = places["month"].tolist()
        frozen = self._frozen_months
        releases = (self._releases[month] if month in frozen else None for month in months)
        rows.say("missing", caveats.released_early(releases))
        rows.say("missing", caveats.unfinished("" if m in frozen else m for m in months))
        rows.count_departures(places["departures"])
        rows.say("notes", caveats.behind(places, self.behind))
        rows.say("notes", caveats.part_of_area(rows, question.zone_ids, question.only))
        rows.say("notes", [caveats.part_of_catch(question.by, question.only)] * len(places))

        early = [month for month, release in self._releases.items() if release.is_early]
        status = np.full(len(table), RELEASED, dtype=object)
        status[rows.rest_on(places["month"].isin(early))] = RELEASED_EARLY
        status[rows.rest_on(self._is_provisional)] = PROVISIONAL
        if question.release and question.release.withdrawn_at:
            status[:] = WITHDRAWN
            rows.say("notes", [caveats.withdrawn(question.release)] * len(places))
        return rows.table.assign(status=status)


def _scope_of(question: Question) -> Scope | None:
    if question.release:
        return Scope(question.release.month, question.release.month, question.zone_ids)
    if not question.released:
        return surveyed_scope(question.first, question.last, question.zone_ids)
    asked = (question.first or date.min, question.last or date.max)
    months = list(Release.objects.standing().filter(month__range=asked).dates("month", "month"))
    return Scope(months[0], months[-1], question.zone_ids) if months else None


def _without_records(scope: Scope, stored: set[tuple[int, str]]) -> list[dict[str, Any]]:
    """The other zone-months of the frame, so that the totals above them say what they lack."""
    strata, closed = read_frame(scope, zone_names(scope.zone_ids))
    places = zip(strata["zone_id"].tolist(), strata["month"].tolist(), strict=True)
    strata = strata.loc[[place not in stored for place in places]]
    if strata.empty:
        return []
    zone_ids = dict(strata[["zone", "zone_id"]].to_numpy().tolist())
    unvisited = Estimator(Survey.unvisited(strata, closed=closed)).totals("trips")
    return [
        {
            **row,
            "zone_id": zone_ids[row["zone"]],
            "estimate": stored_cells.NO_ESTIMATE,
            "digest": empty_digest(row),
            "gaps": {},
            "prices": Estimate.Prices.NONE,
        }
        for row in coverage_of(unvisited)
    ]
