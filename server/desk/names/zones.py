"""Each function returns sentences on what it did."""

from typing import Any

from django.db import transaction

from server.common.history import delete_with_reason, save_with_reason
from server.desk.names.former import (
    Author,
    estimate_again,
    give_name,
    hold_two,
    note_merger,
    remember,
    repoint,
    require_free,
)
from server.fieldwork.jobs import follow_frame
from server.frame.locking import hold_as_stored, hold_frame
from server.frame.models import ALWAYS, District, State, Zone
from server.frame.places import found_or_made
from server.jobs.models import Job

_LINKS = "supervisors enumerators stocks runs fisheries fishery_runs api_tokens uploads"
_RELEASED = (
    "Released figures keep the name {}. Their months will show as changed since their release, "
    "until they are released again."
)


@transaction.atomic
def add(name: str, district: str, state: str, by: Author) -> list[str]:
    hold_frame(to_change=True)
    require_free(Zone, name)
    in_state, is_new_state = found_or_made(State, state)
    in_district, is_new_district = found_or_made(District, district, state=in_state)
    save_with_reason(Zone(name=name, district=in_district), *by)
    return [
        f"{name} is added to the {'new ' * is_new_district}district {in_district} of the "
        f"{'new ' * is_new_state}state {in_state}. It counts once it has a centre."
    ]


@transaction.atomic
def rename(zone: Zone, name: str, by: Author) -> list[str]:
    hold_as_stored(zone, to_change=True)
    require_free(Zone, name, zone)
    old = give_name(zone, name, by)
    estimate_again([zone])
    return [
        f"{old} becomes {name}, with its centres, records, programmes, people and stocks.",
        *_released(zone, old),
    ]


@transaction.atomic
def merge(gone: Zone, kept: Zone, by: Author) -> list[str]:
    """They are one zone in every month, past ones too."""
    hold_two(gone, kept)
    name = gone.name
    said = _released(gone, gone.name)
    rows: list[Any] = [*gone.placements.all(), *gone.closures.all()]
    for row in rows:
        row.zone = kept
        save_with_reason(row, *by)
    _merge_programmes(gone, kept, by)
    days = note_merger(gone.centre_days.all(), f"{gone} into {kept}", by)
    moved = {"centre_days": repoint(gone.centre_days.all(), zone=kept)}
    # A released estimate holds its own names. Its zone only says who may see it.
    gone.estimates.filter(releases=None).delete()
    gone.estimates.update(zone=kept, is_current=False)
    for links in _LINKS.split():
        getattr(kept, links).add(*getattr(gone, links).all())
    gone.former_names.update(zone=kept, moved=moved)
    Job.objects.filter(zone_id=gone.pk).exclude(state=Job.State.RUNNING).delete()
    delete_with_reason(gone, *by)
    states = {gone.district.state_id, kept.district.state_id}
    if len(states) > 1:  # The zones of a state lend each other prices.
        estimate_again(Zone.objects.filter(district__state__in=states))
    remember(name, kept, by, moved)
    follow_frame([kept.pk], ALWAYS)
    return [
        f"{name} becomes part of {kept}, in past months too. Centre-days that move: {days:,}. "
        "This can't be undone.",
        "The supervisors, enumerators, stocks, API tokens and closed days of either zone will be "
        "those of both.",
        *said,
    ]


def _merge_programmes(gone: Zone, kept: Zone, by: Author) -> None:
    """Where both have one for a month, a draft gives way, and two published ones are joined."""
    others = {each.month: each for each in kept.programmes.all()}
    for programme in gone.programmes.all():
        other = others.get(programme.month)
        if other is None:
            programme.zone = kept
            save_with_reason(programme, *by)
            continue
        if bool(programme.published_at) != bool(other.published_at):
            draft = other if programme.published_at else programme
            draft.visits.filter(centre_days=None).delete()
            other.published_at = other.published_at or programme.published_at
            save_with_reason(other, *by)
        programme.visits.update(programme=other)
        delete_with_reason(programme, *by)


def _released(zone: Zone, name: str) -> list[str]:
    return [_RELEASED.format(name)] * zone.estimates.exclude(releases=None).exists()
