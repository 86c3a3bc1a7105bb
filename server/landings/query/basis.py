"""What an answer rests on: its zone-months, their releases, and the names that they bear."""

from collections.abc import Hashable, Iterator, Mapping
from datetime import date
from functools import cached_property
from typing import Any

import pandas as pd

from assessment.survey import Estimator, Survey, month_range
from assessment.survey.components import RARE_COUNTS
from server.common.months import show_month
from server.landings.compute import stored_cells
from server.landings.compute.survey_from_records import (
    Scope,
    read_frame,
    surveyed_scope,
    zone_names,
)
from server.landings.compute.zone_month_estimates import coverage_of, empty_digest
from server.landings.jobs import pending_zone_months
from server.landings.models import Estimate, Release
from server.landings.query import caveats
from server.landings.query.caveats import PLACES, PROVISIONAL, RELEASED, RELEASED_EARLY
from server.landings.query.identity import Family, Naming, StoredLabels, Use, present_place
from server.landings.query.question import Question

_COVERAGE = [
    *("state", "district", "zone", "month", "centre_days", "frame_days", "frame_days_lacking"),
    *("lone_strata", "incomplete", "periods_unobserved", "strata_lacking"),
    *RARE_COUNTS,
    "departures",
]
# Each column, and the field that it comes from.
_OF_AN_ESTIMATE = {
    **{"zone_id": "zone", "estimate": "pk", "digest": "digest", "gaps": "gaps", "prices": "prices"},
    **{f"present_{name}": f"{name}__name" for name in PLACES},
}
Row = dict[str, Any]


class Basis:
    """It is the same for every measure and grouping, so they share one."""

    def __init__(self, question: Question, scope: Scope | None = None) -> None:
        self._question = question
        self.scope = scope or _scope_of(question)
        self._namings: dict[str, Naming] = {}
        self._families: dict[str, Family] = {}
        # The cells that were read last, and what they are of.
        self._read: tuple[str, pd.DataFrame] | None = None

    @cached_property
    def zone_months(self) -> pd.DataFrame:
        """What each rests on, and `_OF_AN_ESTIMATE`, where `estimate` is 0 if there is none."""
        rows = self._everywhere
        for name, present in self.present_places.items():
            picked = self.picked(name)
            rows = [r for r in rows if r[f"present_{name}"] == present and r[name] in picked]
        rows = sorted(rows, key=lambda row: (row["zone"], row["month"]))
        return pd.DataFrame(rows, columns=[*_COVERAGE, *_OF_AN_ESTIMATE])

    @cached_property
    def _everywhere(self) -> list[Row]:
        if self.scope is None:
            return []
        rows = self._stored(self.scope)
        if not self._question.is_frozen:
            others = _without_records(self.scope, {(row["zone_id"], row["month"]) for row in rows})
            rows += [row for row in others if row["month"] not in self.frozen_releases]
        for row in rows:
            row |= {f"present_{name}": row.get(f"present_{name}") or row[name] for name in PLACES}
        return rows

    def _stored(self, scope: Scope) -> list[Row]:
        estimates = Estimate.objects.filter(scope.condition())
        releases = self.frozen_releases.values()
        parts = []
        if releases:
            parts.append(estimates.filter(releases__in=releases))
        if not self._question.is_frozen:
            frozen = [release.month for release in releases]
            parts.append(estimates.filter(is_current=True).exclude(month__in=frozen))
        return [
            coverage | dict(zip(_OF_AN_ESTIMATE, values, strict=True))
            for part in parts
            for coverage, *values in part.values_list("coverage", *_OF_AN_ESTIMATE.values())
        ]

    @cached_property
    def releases(self) -> dict[str, Release]:
        """By month."""
        release = self._question.release
        releases = [release] if release else Release.objects.in_force()
        return {show_month(each.month): each for each in releases}

    @cached_property
    def frozen_releases(self) -> dict[str, Release]:
        """Those whose figures are used in place of the latest."""
        question = self._question
        return self.releases if question.is_frozen or question.prefers_released else {}

    @cached_property
    def out_of_force(self) -> tuple[str, str] | None:
        """The status of a release that was asked for and no longer holds, and why."""
        release = self._question.release
        return caveats.out_of_force(release) if release else None

    @cached_property
    def released_digests(self) -> set[str]:
        if self.scope is None:
            return set()
        estimates = Estimate.objects.filter(
            self.scope.condition(), releases__in=Release.objects.in_force()
        )
        return set(estimates.values_list("digest", flat=True))

    def statuses(self, zone_months: pd.DataFrame) -> list[str]:
        """Of each. It is provisional if it differs from the release in force."""
        if self.out_of_force:
            return [self.out_of_force[0]] * len(zone_months)
        of_month = {m: RELEASED_EARLY if r.is_early else RELEASED for m, r in self.releases.items()}
        is_frozen = self._question.is_frozen
        places = zip(zone_months["month"].tolist(), zone_months["digest"].tolist(), strict=True)
        return [
            of_month[month]
            if month in of_month and (is_frozen or digest in self.released_digests)
            else PROVISIONAL
            for month, digest in places
        ]

    @cached_property
    def behind(self) -> set[tuple[int, date]]:
        """The zone-months whose records have changed since they were estimated."""
        if self.scope is None or self._question.is_frozen:
            return set()
        pending = pending_zone_months(self.scope)
        return {place for place in pending if show_month(place[1]) not in self.frozen_releases}

    @cached_property
    def labels(self) -> StoredLabels:
        return StoredLabels()

    def cells(
        self, ids: list[int], measure: str, level: tuple[str, ...], only: Mapping[str, list[int]]
    ) -> pd.DataFrame:
        """As `stored_cells.read`. A table and its total often need the same ones."""
        key = repr([ids, measure, level, only])
        if self._read is None or self._read[0] != key:
            self._read = key, stored_cells.read(ids, measure, level, only)
        return self._read[1].copy(deep=False)

    def naming(self, name: str) -> Naming:
        if name not in self._namings:
            uses = self._uses_of_places if name in PLACES else self._uses_of_codes
            self._namings[name] = Naming.of(uses(name))
        return self._namings[name]

    def _uses_of_places(self, name: str) -> Iterator[Use]:
        present = f"present_{name}"
        changed = {row[present] for row in self._everywhere if row[name] != row[present]}
        for row in self._everywhere:
            if row[present] in changed:
                yield self._use(row, row[name], row[present])

    def _uses_of_codes(self, name: str) -> Iterator[Use]:
        if name not in stored_cells.CODED or (changed := self.labels.changed(name)).empty:
            return
        cells = self._cells_with(name, changed.index.tolist())
        places = self.zone_months.to_dict("records")
        found = changed.loc[cells[name]]
        for place, *names in zip(
            cells["zone_month"], found["label"], found["present"], strict=True
        ):
            yield self._use(places[place], *names)

    def _cells_with(self, name: str, label_ids: list[int]) -> pd.DataFrame:
        measure = "trips" if name in ("gear", "sector") else "landings"
        ids = self.zone_months["estimate"].tolist()
        return stored_cells.read(ids, measure, stored_cells.level_for([name]), {name: label_ids})

    def _use(self, row: Row, label: str, present: str) -> Use:
        is_frozen = row["month"] in self.frozen_releases
        # The latest figures take up a new name zone by zone, as their jobs run.
        occasion: Hashable = row["month"] if is_frozen else (row["month"], row["zone_id"])
        return Use(row["month"], label, present, occasion, is_frozen)

    def family(self, name: str) -> Family:
        """Of the place, gear or species that the question keeps to."""
        if name not in self._families:
            asked = self._question.only[name]
            if name in stored_cells.CODED:
                present = self.labels.present(name, asked)
            elif any(row[f"present_{name}"] == asked for row in self._everywhere):
                present = asked
            else:
                present = present_place(name, asked, self._question.zone_ids) or asked
            self._families[name] = self.naming(name).family(present)
        return self._families[name]

    def picked(self, name: str) -> list[str]:
        """The stored labels that the question keeps to."""
        asked = self._question.only[name]
        return [asked] if name in ("sector", "group") else self.family(name).picked_by(asked)

    @cached_property
    def present_places(self) -> dict[str, str]:
        """The places that the question keeps to, by their present names."""
        return {name: self.family(name).present for name in PLACES if name in self._question.only}

    def zones_moved_in(self, name: str) -> list[str]:
        """Those now in the state or district asked for, whose releases have them elsewhere."""
        present = self.present_places[name]
        zones = zone_names(self._question.zone_ids)
        inside = set(zones.index[zones[name] == present])
        frozen = (row for row in self._everywhere if row["month"] in self.frozen_releases)
        moved = (r for r in frozen if r["zone_id"] in inside and r[f"present_{name}"] != present)
        return sorted({row["zone"] for row in moved})

    def memberships(self, member: str) -> pd.DataFrame:
        """Each `month`, present code of a species or gear, and its group or sector then."""
        parent = caveats.PARENTS[member]
        measure = "trips" if member == "gear" else "landings"
        ids = self.zone_months["estimate"].tolist()
        cells = stored_cells.read(ids, measure, stored_cells.level_for([member]))
        which, months = pd.factorize(self.zone_months["month"])
        cells = cells[[member, parent]].assign(month=which[cells["zone_month"]]).drop_duplicates()
        return pd.DataFrame(
            {
                "month": months[cells["month"]],
                "member": self.labels.table(member).loc[cells[member], "present"].to_numpy(),
                "parent": self.labels.table(parent).loc[cells[parent], "label"].to_numpy(),
            }
        )

    def holds(self, name: str) -> bool:
        """Whether any figure has a label that the question keeps to."""
        return not self._cells_with(name, self.labels.ids(name, self.picked(name))).empty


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
    zones = zone_names(scope.zone_ids)
    if len(stored) == len(zones) * len(month_range(*scope.period)):
        return []
    strata, closed = read_frame(scope, zones)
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
