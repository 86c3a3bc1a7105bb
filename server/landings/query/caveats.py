"""What a row of figures must say of itself, beyond what the estimator knows.

Each caveat goes into the row's own `missing` or `notes`, so it reaches pages, files and programs.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date

import numpy as np
import pandas as pd

from assessment.survey.components import with_periods
from server.common.months import show_month, this_month
from server.landings.compute.survey_from_records import zone_names
from server.landings.models import Release

PLACES = ("state", "district", "zone")
_WHERE_AND_WHEN = (*PLACES, "year", "quarter", "month")
_PARENTS = {"species": "group", "gear": "sector"}


class Rows:
    """A table of figures, whose rows each rest on some of the `zone_months`."""

    def __init__(self, table: pd.DataFrame, zone_months: pd.DataFrame) -> None:
        self.table = table.copy(deep=False)
        self.zone_months = zone_months
        self.names = [name for name in _WHERE_AND_WHEN if name in table]
        places = with_periods(zone_months)
        if self.names:
            keys = pd.MultiIndex.from_frame(places[self.names])
            self._domain, domains = keys.factorize()
            self._of_row = domains.get_indexer(pd.MultiIndex.from_frame(table[self.names]))
        else:
            self._domain, self._of_row = np.zeros(len(places), int), np.zeros(len(table), int)

    def rest_on(self, marked: pd.Series) -> np.ndarray:
        """Whether each row takes in any of the `marked` zone-months."""
        return np.isin(self._of_row, self._domain[marked.to_numpy(bool)])

    def say(self, column: str, texts: Iterable[str]) -> None:
        """Put each zone-month's text, if it has one, before the `column` of the rows it is in."""
        said: dict[int, dict[str, None]] = defaultdict(dict)
        for domain, text in zip(self._domain.tolist(), texts, strict=True):
            if text:
                said[domain][text] = None
        self._put(column, said)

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
        if not said:
            return
        # A table may have half a million rows, but few distinct remarks.
        own, remarks = pd.factorize(self.table[column])
        row_pair, pairs = pd.factorize(self._of_row * len(remarks) + own)
        joined = [
            "; ".join(filter(None, [*said.get(domain, ()), remarks[remark]]))
            for domain, remark in (divmod(pair, len(remarks)) for pair in pairs.tolist())
        ]
        self.table[column] = pd.Categorical(joined).take(row_pair)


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


def withdrawn(release: Release) -> str:
    return f"this release was withdrawn: {release.withdrawal_reason}"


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
    """Where a row's place, or what was asked for, has zones that are left out."""
    labels = [name for name in PLACES if name in rows.names]
    if "zone" in labels or (zone_ids is None and not (labels and only.keys() & PLACES)):
        return [""] * len(rows.zone_months)
    zones = zone_names()
    is_asked = np.ones(len(zones), bool)
    for name in only.keys() & PLACES:
        is_asked &= (zones[name] == only[name]).to_numpy()
    zones["is_in"] = is_asked & (zone_ids is None or zones.index.isin(list(zone_ids)))
    if not labels:
        return [_share_of_zones(zones[is_asked], "")] * len(rows.zone_months)
    texts = {key: _share_of_zones(own, f" of {key[-1]}") for key, own in zones.groupby(labels)}
    return [texts.get(tuple(key), "") for key in rows.zone_months[labels].to_numpy().tolist()]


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
        for member, parent in _PARENTS.items()
        if member in only and parent in by and member not in by
    ]
    return f"a partial total: only {' and '.join(parts)}" if parts else ""
