"""Each function returns sentences on what it did."""

from datetime import date, timedelta

from django.db import transaction

from server.common.errors import Refused
from server.common.history import delete_with_reason, save_with_reason
from server.common.months import add_months, last_day_of, show_month
from server.desk.names.former import (
    Author,
    give_name,
    hold_two,
    note_merger,
    remember,
    repoint,
    require_free,
    still_understood,
)
from server.fieldwork.jobs import follow_frame
from server.frame.locking import hold_as_stored
from server.frame.models import ALWAYS, Centre, Zone
from server.frame.services import Move, place_centres


@transaction.atomic
def add(
    centre: Centre, zone: Zone, stratum: str, first_month: date | None, by: Author
) -> list[str]:
    hold_as_stored(zone, to_change=True)
    # An undone upload may have left it behind, in no zone.
    unplaced = Centre.objects.filter(code=centre.code, placements=None).first()
    require_free(Centre, centre.code, unplaced)
    centre.pk = unplaced.pk if unplaced else None
    save_with_reason(centre, *by)
    place_centres([Move(centre, zone, stratum)], first_month or ALWAYS, *by)
    since = f"from {show_month(first_month)}" if first_month else "in every month, past ones too"
    return [f"{centre} counts as a {stratum} centre of {zone} {since}."]


@transaction.atomic
def rename(centre: Centre, name: str, by: Author) -> list[str]:
    hold_as_stored(centre, to_change=True)
    require_free(Centre, name, centre)
    old = give_name(centre, name, by)
    return [
        f"{old} becomes {name}, with its records and visits. No figure changes.",
        still_understood(old),
    ]


@transaction.atomic
def set_position(centre: Centre, latitude: float, longitude: float, by: Author) -> list[str]:
    hold_as_stored(centre, to_change=True)
    was = "no position" if centre.latitude is None else f"{centre.latitude}, {centre.longitude}"
    centre.latitude, centre.longitude = latitude, longitude
    save_with_reason(centre, *by)
    return [f"On the map, {centre} goes from {was} to {latitude}, {longitude}. No figure changes."]


@transaction.atomic
def merge(gone: Centre, kept: Centre, by: Author) -> list[str]:
    """They were always one centre. `kept` stays where it is in the months that it has."""
    hold_two(gone, kept)
    counted = {"state": "approved", "outcome": "observed"}
    twice = gone.centre_days.filter(date__in=kept.centre_days.filter(**counted).values("date"))
    if day := twice.filter(**counted).first():
        raise Refused(f"Both have an approved record of {day.date}. Exclude one of the two first.")
    if not kept.placements.exists():
        raise Refused(f"{kept} is in no zone. Merge the two the other way round.")
    zone_ids = {each.zone_id for centre in (gone, kept) for each in centre.placements.all()}
    zone_ids |= set(gone.centre_days.values_list("zone", flat=True))
    _hand_over_placements(gone, kept, by)
    name = gone.code
    days = note_merger(gone.centre_days.all(), f"{gone} into {kept}", by)
    moved = {
        "centre_days": repoint(gone.centre_days.all(), centre=kept),
        "visits": repoint(gone.visits.all(), centre=kept),
    }
    gone.former_names.update(centre=kept)
    if kept.latitude is None:
        kept.latitude, kept.longitude = gone.latitude, gone.longitude
        save_with_reason(kept, *by)
    delete_with_reason(gone, *by)
    remember(name, kept, by, moved)
    follow_frame(sorted(zone_ids), ALWAYS)
    return [
        f"{name} becomes part of {kept}, and the frame counts one centre where it counted both. "
        f"Centre-days that move: {days:,}. Visits: {len(moved['visits']):,}. This can't be undone.",
        still_understood(name),
    ]


def _hand_over_placements(gone: Centre, kept: Centre, by: Author) -> None:
    own = list(kept.placements.order_by("first_month"))
    before = own[0].first_month - timedelta(days=1)
    latest = own[-1]
    end = latest.last_month
    for placement in gone.placements.all():
        first, until = placement.first_month, placement.until
        spans: list[tuple[date, date | None]] = []
        if first <= before:
            spans.append((first, min(until or before, before)))
        if end and (until is None or until > last_day_of(end)):
            spans.append((max(first, add_months(end, 1)), until))
        if end and latest.last_day and placement.covers_day(latest.last_day):
            latest.end_on(min(until or date.max, last_day_of(end)))
            save_with_reason(latest, *by)
        delete_with_reason(placement, *by)
        for first_month, last_day in spans:
            placement.pk = None
            placement.centre = kept
            placement.first_month = first_month
            placement.end_on(last_day)
            save_with_reason(placement, *by)
