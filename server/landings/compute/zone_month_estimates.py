"""Working out and saving the estimates of some zone-months."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from assessment.survey import EFFORTS, Components, Estimator, Survey, centre_day_totals
from assessment.survey.components import RARE_COUNTS
from server.common.months import ZoneMonth, parse_month
from server.fieldwork.models import CentreDay, LengthSample
from server.frame.locking import hold_frame
from server.frame.lookup import former_names
from server.frame.models import Species, Zone
from server.jobs.kinds import FIND_STOCKS
from server.jobs.queue import queue
from server.landings.compute import stored_cells
from server.landings.compute.state_prices import queue_borrowers, with_state_prices
from server.landings.compute.survey_from_records import Scope, read_survey
from server.landings.models import VALUED, Breakdown, Estimate, Label
from server.landings.query.departures import Departures, departures

DAY_COLUMNS = [
    *("id", "version", "stratum", "enumerator_id"),
    *("weight", "landings_kg", "boats_landed", "boats_unknown"),
]


@dataclass
class Draft:
    """An estimate that is not saved yet, with its breakdowns by name. Those of value are apart."""

    estimate: Estimate
    breakdowns: dict[str, bytes] = field(default_factory=dict)
    values: dict[str, bytes] = field(default_factory=dict)
    digest_without_values: str = ""

    @property
    def has_records(self) -> bool:
        coverage = self.estimate.coverage
        return bool(coverage["centre_days"] or coverage["incomplete"])

    def seal(self) -> None:
        estimate = self.estimate
        if not self.has_records:
            estimate.digest = empty_digest(estimate.coverage)
            return
        # A day's version also rises with a comment, which moves no figure.
        days = {name: estimate.days[name] for name in ("id", "landings_kg")}
        text = json.dumps([estimate.coverage, estimate.gaps, days], sort_keys=True)
        digest = hashlib.sha256(text.encode())
        for packed in self.breakdowns.values():
            digest.update(packed)
        self.digest_without_values = digest.hexdigest()
        for packed in self.values.values():
            digest.update(packed)
        estimate.digest = digest.hexdigest()


def coverage_of(components: Components) -> list[dict[str, Any]]:
    """Without the rare counts that are zero, so that figures keep the digests they were given."""
    return [
        {name: value for name, value in row.items() if value or name not in RARE_COUNTS}
        for row in components.zone_months.to_dict("records")
    ]


def empty_digest(coverage: dict[str, Any]) -> str:
    """The digest of a zone-month without records."""
    return hashlib.sha256(json.dumps(coverage, sort_keys=True).encode()).hexdigest()


@transaction.atomic
def refresh(scope: Scope, *, lengths_changed: bool = False) -> list[Draft]:
    """Bring the estimates in `scope` up to date, and ask for the assessments that this affects.

    Returns one draft for each zone-month of the frame. Those without records are left unsaved: what
    they lack follows from the frame alone, and pages work that out afresh.
    """
    hold_frame()
    zones = Zone.objects.order_by("pk")
    if scope.zone_ids is not None:
        zones = zones.filter(pk__in=scope.zone_ids)
    # Held from before the read, so that an older reading can't be saved over a newer one.
    names = dict(zones.select_for_update(no_key=True).values_list("pk", "name"))

    drafts = _drafts(with_state_prices(read_survey(scope, prices=True), scope), departures(scope))
    current = Estimate.objects.filter(scope.condition(), is_current=True)
    changed_prices = _add_values(current, drafts)
    outdated = dict(current.values_list("digest", "pk"))
    new: list[Draft] = []
    for draft in drafts:
        if draft.has_records:
            draft.estimate.is_current = True
            draft.estimate.pk = outdated.pop(draft.estimate.digest, None)
            if draft.estimate.pk is None:
                new.append(draft)
    replaced = Estimate.objects.filter(pk__in=outdated.values())
    replaced.update(is_current=False)
    save(new)
    valued = Estimate.objects.filter(
        pk__in=[*outdated.values(), *(draft.estimate.pk for draft in new)], prices__in=VALUED
    )
    changed_prices += [ZoneMonth(*place) for place in valued.values_list("zone", "month")]
    queue_borrowers(changed_prices, scope)
    # Species whose landings have just vanished are affected too.
    affected = _species_by_zone([*outdated.values(), *(draft.estimate.pk for draft in new)])
    replaced.filter(releases=None).delete()
    if lengths_changed:
        samples = LengthSample.objects.filter(
            centre_day__in=CentreDay.objects.filter(scope.condition())
        )
        for zone_id, species_id in samples.values_list("centre_day__zone", "species").distinct():
            affected[zone_id].add(species_id)
    for zone_id, species_ids in affected.items():
        if species_ids:
            label = f"Find the stocks of {names[zone_id]}"
            queue(FIND_STOCKS, label, zone_id=zone_id, species_ids=sorted(species_ids))
    return drafts


def _add_values(current: QuerySet[Estimate], drafts: list[Draft]) -> list[ZoneMonth]:
    """Complete the estimates from before values were kept, so that their releases still match."""
    older = dict(current.filter(prices=Estimate.Prices.NOT_READ).values_list("digest", "pk"))
    valued = []
    for draft in drafts:
        if pk := older.get(draft.digest_without_values):
            estimate = draft.estimate
            Estimate.objects.filter(pk=pk).update(digest=estimate.digest, prices=estimate.prices)
            Breakdown.objects.bulk_create(_breakdowns(pk, draft.values))
            if draft.values:
                valued.append(ZoneMonth(estimate.zone_id, estimate.month))
    return valued


def _breakdowns(estimate_id: int, packed: dict[str, bytes]) -> list[Breakdown]:
    return [
        Breakdown(estimate_id=estimate_id, name=name, cells=own)
        for name, own in packed.items()
        if own
    ]


def _species_by_zone(estimate_ids: list[int]) -> defaultdict[int, set[int]]:
    zone_of = dict(Estimate.objects.filter(pk__in=estimate_ids).values_list("pk", "zone"))
    table = stored_cells.read(estimate_ids, "landings", stored_cells.level_for(["species"]))
    labels = Label.objects.filter(pk__in=table["species"].unique().tolist())
    merged = former_names(Species)
    ids = {each.pk: merged.get(each.text, each.species_id) for each in labels}
    zones = np.array([zone_of[pk] for pk in estimate_ids], dtype=int)
    landed = table[["species"]].assign(zone=zones[table["zone_month"]]).drop_duplicates()
    found = defaultdict(set)
    for zone_id, label in zip(landed["zone"].tolist(), landed["species"].tolist(), strict=True):
        if ids[label]:
            found[zone_id].add(ids[label])
    return found


def save(drafts: list[Draft]) -> None:
    zones = Zone.objects.filter(pk__in={draft.estimate.zone_id for draft in drafts})
    places = {pk: place for pk, *place in zones.values_list("pk", "district", "district__state")}
    for draft in drafts:
        draft.estimate.district_id, draft.estimate.state_id = places[draft.estimate.zone_id]
    Estimate.objects.bulk_create([draft.estimate for draft in drafts])
    rows = [
        row
        for draft in drafts
        for row in _breakdowns(draft.estimate.pk, draft.breakdowns | draft.values)
    ]
    Breakdown.objects.bulk_create(rows, batch_size=200)


def _drafts(survey: Survey, departed: Departures) -> list[Draft]:
    estimator = Estimator(survey)
    parts = list(_components(estimator))
    places = coverage_of(parts[0][2])
    zone_ids = dict(survey.strata[["zone", "zone_id"]].to_numpy().tolist())
    days = _days(survey)
    drafts = [
        Draft(
            Estimate(
                zone_id=zone_ids[place["zone"]],
                month=parse_month(place["month"]),
                is_current=False,
                coverage=place,
                gaps={},
                prices=Estimate.Prices.NONE,
                days=days.get((place["zone"], place["month"]), {name: [] for name in DAY_COLUMNS}),
            )
        )
        for place in places
    ]
    finest = max(parts, key=lambda part: len(part[1]))[2].cells
    ids = stored_cells.label_ids(
        {name: finest[name].cat.categories.tolist() for name in stored_cells.LABELS}
    )
    for measure, level, components in parts:
        name = stored_cells.breakdown_name(measure, level)
        for draft, packed in zip(
            drafts, stored_cells.pack(components.cells, ids, len(drafts)), strict=False
        ):
            draft.breakdowns[name] = packed
        if not level and len(components.gaps):
            columns = ["zone_month", "gear", "sector", "boats"]
            for place, *gap in components.gaps[columns].to_numpy().tolist():
                drafts[place].estimate.gaps.setdefault(measure, []).append(gap)
    if (survey.catches.filter(like="price_per_kg") > 0).any(axis=None):
        _value(drafts, estimator, ids)
    for draft in drafts:
        estimate = draft.estimate
        counts = departed.get((estimate.zone_id, estimate.coverage["month"]))
        if counts and draft.has_records:
            estimate.coverage["departures"] = counts
        draft.seal()
    return drafts


def _value(drafts: list[Draft], estimator: Estimator, ids: stored_cells.LabelIds) -> None:
    """Give the drafts that have any price their breakdowns of value."""
    whole = estimator.totals("value").cells
    borrows = estimator.borrows_prices()
    valued = whole.loc[whole["total"] > 0, "zone_month"].tolist()
    for place in valued:
        prices = Estimate.Prices.BORROWED if borrows[place] else Estimate.Prices.OWN
        drafts[place].estimate.prices = prices
    for measure, level in product(stored_cells.VALUE_MEASURES, stored_cells.CATCH_LEVELS):
        table = estimator.totals(measure, level).cells
        if measure == "unpriced":
            table = table[table["total"] > 0]
        packed = stored_cells.pack(table, ids, len(drafts))
        for place in valued:
            drafts[place].values[stored_cells.breakdown_name(measure, level)] = packed[place]


def _components(estimator: Estimator) -> Iterator[tuple[str, tuple[str, ...], Components]]:
    for level in stored_cells.CATCH_LEVELS:
        # Every boat counted is a trip, so this catch is the landings, with its covariance added.
        landings, trips = estimator.rate("trips", level)
        yield "landings", level, landings
        if level in stored_cells.GEAR_LEVELS:
            yield stored_cells.WEIGHED_TRIPS, level, trips
            for measure in EFFORTS:
                yield measure, level, estimator.totals(measure, level)


def _days(survey: Survey) -> dict[tuple[str, str], dict[str, list[Any]]]:
    totals = centre_day_totals(survey).reset_index()
    totals["enumerator_id"] = totals["enumerator_id"].astype(float).fillna(0).astype(int)
    columns = {name: totals[name].to_numpy() for name in DAY_COLUMNS}
    return {
        key: {name: values[rows].tolist() for name, values in columns.items()}
        for key, rows in totals.groupby(["zone", "month"]).indices.items()
    }
