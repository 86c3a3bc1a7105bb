"""What a row of figures must say of itself, beyond what the estimator knows.

Each caveat goes into the row's own `missing` or `notes`, so it reaches pages, files and programs.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment.survey.components import with_periods
from assessment.wording import first_few
from server.common.months import show_month, this_month
from server.landings.compute.survey_from_records import zone_names
from server.landings.models import Release

PLACES = ("state", "district", "zone")
CAVEATS = ("status", "missing", "notes")
# From the least final to the most.
STATUSES = ("withdrawn", "superseded", "provisional", "released early", "released")
WITHDRAWN, SUPERSEDED, PROVISIONAL, RELEASED_EARLY, RELEASED = STATUSES
_WHERE_AND_WHEN = (*PLACES, "year", "quarter", "month")
PARENTS = {"species": "group", "gear": "sector"}


class Rows:
    """A table of figures, whose rows each rest on some of the `zone_months`."""

    def __init__(self, table: pd.DataFrame, zone_months: pd.DataFrame) -> None:
        self.table = table.copy(deep=False)
        self.zone_months = zone_months
        self.names = [name for name in _WHERE_AND_WHEN if name in table]
        if not self.names:
            self._domain, self._of_row = np.zeros(len(zone_months), int), np.zeros(len(table), int)
            return
        places = zone_months if set(self.names) <= set(zone_months) else with_periods(zone_months)
        of_place = np.zeros(len(places), int)
        of_row = np.zeros(len(table), int)
        for name in self.names:
            codes, labels = pd.factorize(places[name])
            of_place = of_place * len(labels) + codes
            of_row = of_row * len(labels) + labels.get_indexer(table[name])
        self._domain, domains = pd.factorize(of_place)
        self._of_row = pd.Index(domains).get_indexer(of_row)

    def rest_on(self, marked: ArrayLike) -> np.ndarray:
        """Whether each row takes in any of the `marked` zone-months."""
        return np.isin(self._of_row, self._domain[np.asarray(marked, bool)])

    def with_status(self, of_each: Sequence[str]) -> pd.DataFrame:
        """The table, in which a row's `status` is the least final of its zone-months'."""
        status = np.full(len(self.table), RELEASED, dtype=object)
        for each in sorted(set(of_each) - {RELEASED}, key=STATUSES.index, reverse=True):
            status[self.rest_on([own == each for own in of_each])] = each
        return self.table.assign(status=status)

    def say(self, column: str, texts: Iterable[str]) -> None:
        """Put each zone-month's text, if it has one, before the `column` of the rows it is in."""
        said: dict[int, dict[str, None]] = defaultdict(dict)
        for domain, text in zip(self._domain.tolist(), texts, strict=True):
            if text:
                said[domain][text] = None
        self._put(column, said)

    def say_of_all(self, column: str, text: str) -> None:
        if text:
            self.table[column] = prefixed(
                self.table[column], np.zeros(len(self.table), int), [text]
            )

    def say_of_labels(self, column: str, name: str, texts: Mapping[str, str]) -> None:
        """Put each text before the `column` of the rows that have its label."""
        if texts:
            which, labels = pd.factorize(self.table[name])
            said = [texts.get(label, "") for label in labels]
            self.table[column] = prefixed(self.table[column], which, said)

    def count_departures(self, of_each: Iterable[object]) -> None:
        """Note the sums of each zone-month's counts of changed visits, where it has any."""
        sums: dict[int, Counter[str]] = defaultdict(Counter)
        for domain, counts in zip(self._domain.tolist(), of_each, strict=True):
            if isinstance(counts, dict):
                sums[domain].update(counts)
        listed = {
            domain: ", ".join(f"{count} {what}" for what, count in sorted(counts.items()))
            for domain, counts in sums.items()
        }
        self._put("notes", {domain: [f"planned visits: {text}"] for domain, text in listed.items()})

    def _put(self, column: str, said: Mapping[int, Iterable[str]]) -> None:
        if said:
            texts = ["; ".join(said.get(domain, ())) for domain in range(self._domain.max() + 1)]
            self.table[column] = prefixed(self.table[column], self._of_row, texts)


def prefixed(remarks: pd.Series, which: np.ndarray, texts: Sequence[str]) -> pd.Categorical:
    """Each of the `remarks` after its row's text, whose position in `texts` is in `which`."""
    # A table may have half a million rows, but few distinct remarks.
    own, distinct = pd.factorize(remarks)
    row_pair, pairs = pd.factorize(which * len(distinct) + own)
    joined = [
        "; ".join(filter(None, [texts[text], distinct[remark]]))
        for text, remark in (divmod(pair, len(distinct)) for pair in pairs.tolist())
    ]
    return pd.Categorical(joined).take(row_pair)


def least_final(statuses: Iterable[str]) -> str:
    return min(statuses, key=STATUSES.index, default=PROVISIONAL)


def in_words(row: Mapping[str, Any]) -> str:
    """All the caveats of a row of figures as sentences, for a place that has no columns."""
    status = f"this figure is {row['status']}" * (row["status"] != RELEASED)
    lacks = f"it lacks data: {row['missing']}" * bool(row["missing"])
    parts = filter(None, [status, lacks, row["notes"]])
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts)


def unfinished(months: Iterable[str]) -> list[str]:
    now = show_month(this_month())
    return [
        f"{month} is not over: the days seen so far are raised to the whole month" * (month >= now)
        for month in months
    ]


def released_early(releases: Iterable[Release | None]) -> list[str]:
    return [
        f"{show_month(each.month)} was not over when it was released on {each.released_on}: "
        "the days seen by then are raised to the whole month"
        if each and each.is_early
        else ""
        for each in releases
    ]


def out_of_force(release: Release) -> tuple[str, str] | None:
    """Its status and the reason, if it was withdrawn or superseded."""
    if release.withdrawn_at:
        return WITHDRAWN, f"this release was withdrawn: {release.withdrawal_reason}"
    if later := release.superseded_by():
        return SUPERSEDED, f"this release was superseded by release {later.number}: {later.reason}"
    return None


def not_released(name: str, label: str) -> str:
    return (
        f"nothing was released under the {name} {label or 'with no name'}: "
        f"a release keeps the {name}s of its day"
    )


def moved_since(zones: Collection[str], place: str) -> str:
    return f"released when it was not yet in {place}, and left out: {first_few(zones)}" * bool(
        zones
    )


def behind(zone_months: pd.DataFrame, pending: Collection[tuple[int, date]]) -> list[str]:
    places = {(zone_id, show_month(month)) for zone_id, month in pending}
    return [
        "behind the latest changes to the records, which are yet to be estimated"
        * (place in places)
        for place in zip(zone_months["zone_id"], zone_months["month"], strict=True)
    ]


def part_of_area(
    rows: Rows, zone_ids: Collection[int] | None, only: Mapping[str, str]
) -> list[str]:
    """Where a row's place, or what was asked for, has zones that are left out.

    `only` holds present names.
    """
    labels = [name for name in PLACES if name in rows.names]
    if "zone" in labels or (zone_ids is None and not (labels and only.keys() & PLACES)):
        return [""] * len(rows.zone_months)
    zones = zone_names()
    # A release has each zone where it then lay.
    held = rows.zone_months.drop_duplicates("zone_id").set_index("zone_id")
    zones.loc[held.index, list(PLACES)] = held[[f"present_{name}" for name in PLACES]].to_numpy()
    is_asked = np.ones(len(zones), bool)
    for name in only.keys() & PLACES:
        is_asked &= (zones[name] == only[name]).to_numpy()
    zones["is_in"] = is_asked & (zone_ids is None or zones.index.isin(list(zone_ids)))
    if not labels:
        return [_share_of_zones(zones[is_asked], "")] * len(rows.zone_months)
    texts = {key: _share_of_zones(own, f" of {key[-1]}") for key, own in zones.groupby(labels)}
    places = rows.zone_months[[f"present_{name}" for name in labels]]
    return [texts.get(tuple(key), "") for key in places.to_numpy().tolist()]


def _share_of_zones(zones: pd.DataFrame, whose: str) -> str:
    if zones["is_in"].all():
        return ""
    names = sorted(zones.loc[zones["is_in"], "zone"])
    listed = f" ({', '.join(names)})" if len(names) <= 5 else ""
    return f"a partial total: only {len(names)} of the {len(zones)} zones{whose}{listed}"


def part_of_catch(by: Sequence[str], only: Mapping[str, str]) -> str:
    """Where a row bears the name of a group or sector, and holds one of its members."""
    parts = [
        f"the {member} {only[member]}"
        for member, parent in PARENTS.items()
        if member in only and parent in by and member not in by
    ]
    return f"a partial total: only {' and '.join(parts)}" if parts else ""
