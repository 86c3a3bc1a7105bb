"""Freezing a month's figures, and what changed between two states of them."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from field_app.rules.protocol import content_hash
from server.common.errors import Refused
from server.common.months import add_months, show_month, this_month
from server.frame.lookup import closed_days
from server.frame.models import Placement
from server.landings.compute.survey_from_records import Scope
from server.landings.compute.zone_month_estimates import refresh, save
from server.landings.models import Estimate, Release
from server.landings.query.caveats import CAVEATS, PLACES
from server.landings.query.changes import labelled_as
from server.landings.query.desk_summaries import stored_days
from server.landings.query.estimate_tables import Figures, Question

SIDES = ("before", "after")
_AMOUNTS = ["landings_kg", "se_kg"]
# What a `Difference` gives of each side.
COMPARED = (*_AMOUNTS, *CAVEATS)


def fingerprint(digests: Iterable[str]) -> str:
    """Stands for the figures of a whole month."""
    return content_hash(sorted(digests))


def release_month(
    month: date,
    user: User | None,
    reason: str = "",
    *,
    seen: str | None = None,
    early: bool = False,
) -> Release:
    """Freeze the month as the approved records give it now.

    Args:
        seen: The `fingerprint` of the figures that the user looked at; others are not released.
        early: Whether the user means to release a month that is not over.
    """
    is_over = month < this_month()
    if not (is_over or early):
        raise Refused(f"{show_month(month)} is not over. To release it all the same, tick the box.")
    with transaction.atomic():
        drafts = refresh(Scope(month, month))
        now = fingerprint(draft.estimate.digest for draft in drafts)
        if seen in (None, now):
            of_month = Release.objects.filter(month=month)
            previous = of_month.standing().first()
            newest = of_month.first()
            if previous is None and not has_figures([d.estimate.coverage for d in drafts]):
                raise Refused(f"{show_month(month)} has no approved centre-day to release.")
            if previous and not (previous.is_early and is_over):
                _require_a_change(previous, now)
            if previous and not reason.strip():
                raise Refused("Say why the released figures are being revised.")
            save([draft for draft in drafts if draft.estimate.pk is None])
            release = Release.objects.create(
                month=month,
                number=newest.number + 1 if newest else 1,
                released_by=user,
                reason=reason.strip(),
            )
            release.estimates.add(*(draft.estimate.pk for draft in drafts))
            return release
    # Raised outside the transaction, so that the page then shows the new figures.
    raise Refused("The figures changed after this page was opened. Check them, then release.")


def has_figures(zone_months: Sequence[Mapping[str, Any]]) -> bool:
    """Whether a centre-day counts, or every zone was closed throughout, so that nothing landed."""
    is_closed = bool(zone_months) and not any(each["frame_days"] for each in zone_months)
    return is_closed or any(each["centre_days"] for each in zone_months)


def closed_months(start: date, step: int) -> list[date]:
    """The months from `start` on, forwards or backwards, for as long as they are wholly closed."""
    found: list[date] = []
    while (month := add_months(start, step * len(found))) <= this_month():
        closed = Counter(zone_id for zone_id, _ in closed_days(month, month))
        if not closed:
            break
        days = (add_months(month, 1) - month).days
        zones = set(Placement.objects.in_month(month).values_list("zone", flat=True))
        if not zones or any(closed[zone_id] < days for zone_id in zones):
            break
        found.append(month)
    return found


def _require_a_change(previous: Release, now: str) -> None:
    if now == fingerprint(previous.estimates.values_list("digest", flat=True)):
        raise Refused(f"Nothing has changed since {previous}.")


def withdraw_release(release: Release, user: User | None, reason: str) -> None:
    """Take it out of force. Its figures stay on record, and an earlier release stands again."""
    if not reason.strip():
        raise Refused("Say why the release is withdrawn.")
    standing = Release.objects.standing().filter(pk=release.pk)
    if not standing.update(
        withdrawn_at=timezone.now(), withdrawn_by=user, withdrawal_reason=reason.strip()
    ):
        raise Refused(f"{release} is withdrawn already.")


class Difference:
    """From one release to a later one, or to the latest data if `after` is None."""

    def __init__(
        self, before: Release, after: Release | None, zone_ids: Collection[int] | None
    ) -> None:
        month = before.month
        self._before = Question(release=before, zone_ids=zone_ids)
        self._after = Question(release=after, first=month, last=month, zone_ids=zone_ids)

    def landings(self, name: str) -> pd.DataFrame:
        """The `label`s of one grouping whose landings or error moved, largest `change_kg` first."""
        old, new = (Figures(replace(each, by=(name,))) for each in (self._before, self._after))
        before = labelled_as(old, new)
        after = labelled_as(new, new)
        labels = before.index.union(after.index)
        # A species without a row was not landed. A zone without one was not surveyed.
        absent = np.nan if name in PLACES else 0
        before, after = (
            table[_AMOUNTS]
            .reindex(labels, fill_value=absent)
            .join(table[list(CAVEATS)].astype(object).reindex(labels, fill_value=""))
            for table in (before, after)
        )
        then, now = (table[_AMOUNTS].to_numpy(float) for table in (before, after))
        same = np.isclose(then, now, rtol=1e-9, equal_nan=True)
        table = before.add_prefix("before_").join(after.add_prefix("after_"))[~same.all(axis=1)]
        table["change_kg"] = table["after_landings_kg"] - table["before_landings_kg"]
        table["change"] = table["change_kg"] / table["before_landings_kg"].replace(0, np.nan)
        table = table.sort_values("change_kg", key=abs, ascending=False, na_position="first")
        return table.rename_axis("label").reset_index()

    def centre_days(self) -> pd.DataFrame:
        """The `id` of each day that was `added`, `removed` or `changed`, with its landings."""
        before, after = (
            set(Figures(question).zone_months["estimate"].tolist())
            for question in (self._before, self._after)
        )
        old, new = (
            stored_days(Estimate.objects.filter(pk__in=ids))[["id", "version", "landings_kg"]]
            for ids in (before - after, after - before)
        )
        table = old.merge(new, on="id", how="outer", suffixes=("_before", "_after"), indicator=True)
        names = {"left_only": "removed", "right_only": "added", "both": "changed"}
        table["what"] = table.pop("_merge").astype(str).map(names)
        return table[table["version_before"] != table["version_after"]]
