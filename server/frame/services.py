"""Changing the frame. Earlier months keep the frame they had."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db import transaction

from server.access.roles import Ability, require_zones
from server.common.errors import Refused
from server.common.history import delete_with_reason, save_with_reason
from server.common.months import add_months, month_of
from server.frame.locking import hold_as_stored, hold_frame, require_stored
from server.frame.models import ALWAYS, Centre, Closure, Gear, Placement, Species, Zone
from server.jobs.kinds import FOLLOW_FRAME, REGROUP
from server.jobs.queue import queue

LONGEST_CLOSURE_DAYS = 366


@dataclass(frozen=True)
class Move:
    """Where a centre belongs from some month on. No zone takes it out of the frame.

    Unless `census` says otherwise, it is counted as the stratum's other centres are. A `last_day`,
    in the month before, is when it left the place that it had.
    """

    centre: Centre
    zone: Zone | None
    stratum: str = ""
    census: bool | None = None
    last_day: date | None = None


@transaction.atomic
def place_centres(moves: Iterable[Move], first_month: date, user: User | None, reason: str) -> int:
    """Apply `moves` from `first_month` on. Returns how many centres changed."""
    hold_frame(to_change=True)
    moves = list(moves)
    require_stored(move.centre for move in moves)
    require_stored(move.zone for move in moves if move.zone)
    changed_zones: set[int] = set()
    changed = 0
    for move in moves:
        zones = _place(move, first_month, user, reason)
        if move.last_day:
            zones |= _end_early(move.centre, move.last_day, user, reason)
        if zones:
            changed_zones |= zones
            changed += 1
    if changed_zones:
        since = min([first_month, *(month_of(move.last_day) for move in moves if move.last_day)])
        FOLLOW_FRAME.run(zone_ids=sorted(changed_zones), first_month=since)
    return changed


def retire_centre(centre: Centre, last_day: date, user: User | None, reason: str) -> int:
    """Take it out of the frame after `last_day`. Its days until then go on counting."""
    following = add_months(month_of(last_day), 1)
    return place_centres([Move(centre, None, last_day=last_day)], following, user, reason)


@transaction.atomic
def set_whole_day_visits(zone: Zone, user: User | None, reason: str, *, whole_day: bool) -> bool:
    """Returns whether that is a change."""
    hold_as_stored(zone, to_change=True)
    if zone.whole_day_visits == whole_day:
        return False
    zone.whole_day_visits = whole_day
    save_with_reason(zone, user, reason)
    return True


@transaction.atomic
def declare_census(
    zone: Zone, stratum: str, first_month: date, user: User | None, reason: str, *, census: bool
) -> int:
    """Count a stratum, or with none the whole zone, as a census or a sample from `first_month` on.

    Returns how many centres changed. One that has moved away since stays where it is.
    """
    hold_as_stored(zone, to_change=True)
    placements = Placement.objects.filter(zone=zone, census=not census)
    placements = placements.filter(stratum=stratum) if stratum else placements
    changed = list(placements.exclude(last_month__lt=first_month))
    for placement in changed:
        if placement.first_month < first_month:
            before = Placement.objects.get(pk=placement.pk)
            before.end_on(first_month - timedelta(days=1))
            save_with_reason(before, user, reason)
            placement.pk = None
            placement.first_month = first_month
        placement.census = census
        save_with_reason(placement, user, reason)
    if changed:
        FOLLOW_FRAME.run(zone_ids=[zone.pk], first_month=first_month)
    return len({placement.centre_id for placement in changed})


def zones_touched(moves: Collection[Move]) -> set[int]:
    """Every zone that these centres go to, or have been in."""
    centres = {move.centre.pk for move in moves}
    placed = Placement.objects.values_list("centre", "zone")
    before = {zone_id for centre_id, zone_id in placed if centre_id in centres}
    return before | {move.zone.pk for move in moves if move.zone}


def _place(move: Move, first_month: date, user: User | None, reason: str) -> set[int]:
    placements = list(Placement.objects.filter(centre=move.centre))
    affected = [each for each in placements if (each.last_month or date.max) >= first_month]
    if move.zone and not move.last_day and len(affected) == 1:
        (only,) = affected
        is_same = (only.zone_id, only.stratum) == (move.zone.pk, move.stratum)
        is_same &= move.census in (None, only.census)
        if is_same and only.covers(first_month) and only.last_month is None:
            return set()
    for placement in affected:
        if placement.first_month < first_month:
            placement.end_on(first_month - timedelta(days=1))
            save_with_reason(placement, user, reason)
        elif move.zone or move.centre.placements.count() > 1:
            delete_with_reason(placement, user, reason)
        else:
            raise Refused(f"{move.centre} can leave the frame only after its first month in it.")
    zones = {placement.zone_id for placement in affected}
    if move.zone:
        # Records made while the centre was out of the frame stayed with a zone that it had left.
        if not any(placement.covers(first_month) for placement in placements):
            zones |= {placement.zone_id for placement in placements}
        if not placements:
            zones |= set(move.centre.centre_days.values_list("zone", flat=True).distinct())
        place = {"zone": move.zone, "stratum": move.stratum}
        census = move.census
        if census is None:
            census = Placement.objects.in_month(first_month).filter(census=True, **place).exists()
        new = Placement(centre=move.centre, census=census, first_month=first_month, **place)
        save_with_reason(new, user, reason)
        zones.add(move.zone.pk)
    return zones


def _end_early(centre: Centre, last_day: date, user: User | None, reason: str) -> set[int]:
    placement = Placement.objects.in_month(month_of(last_day)).filter(centre=centre).first()
    if placement is None or placement.until == last_day:
        return set()
    placement.end_on(last_day)
    save_with_reason(placement, user, reason)
    return {placement.zone_id}


@transaction.atomic
def declare_closure(
    zone: Zone, first_day: date, last_day: date, reason: str, user: User | None
) -> Closure:
    if not reason.strip():
        raise Refused("Say why the days are closed.")
    if first_day < ALWAYS or not 0 <= (last_day - first_day).days < LONGEST_CLOSURE_DAYS:
        raise Refused("The last closed day must come after the first, and within a year of it.")
    hold_as_stored(zone, to_change=True)
    require_zones(user, Ability.ORGANISE, [zone.pk])
    closure = Closure(zone=zone, first_day=first_day, last_day=last_day, reason=reason)
    save_with_reason(closure, user, reason)
    _follow_closure(closure)
    return closure


@transaction.atomic
def withdraw_closure(closure: Closure, reason: str, user: User | None) -> None:
    if not reason.strip():
        raise Refused("Say why the days are open after all.")
    hold_as_stored(closure, to_change=True)
    require_zones(user, Ability.ORGANISE, [closure.zone_id])
    delete_with_reason(closure, user, reason)
    _follow_closure(closure)


def _follow_closure(closure: Closure) -> None:
    FOLLOW_FRAME.run(
        zone_ids=[closure.zone_id],
        first_month=month_of(closure.first_day),
        last_month=month_of(closure.last_day),
    )


def queue_regrouping(codes: Sequence[Gear | Species]) -> None:
    """For after a change of these gears' sectors, or these species' groups."""
    for name, model in (("gear_ids", Gear), ("species_ids", Species)):
        if ids := sorted(code.pk for code in codes if isinstance(code, model)):
            queue(REGROUP, "Regroup the estimates", **{name: ids})
