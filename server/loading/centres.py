"""Loading the frame. Months that were already surveyed keep the frame they had."""

from datetime import date
from itertools import chain
from typing import Any

import pandas as pd

from assessment.readers import Problems, spelling_key
from assessment.readers.names import describe_twins, near_twins
from assessment.wording import first_few
from field_app.rules.protocol import ALL_DAY
from server.common.errors import Refused
from server.common.history import save_with_reason
from server.common.months import month_of, show_month, this_month
from server.fieldwork.models import CentreDay
from server.frame.effects import watching
from server.frame.lookup import former_names, present_names
from server.frame.models import ALWAYS, Centre, District, Placement, State, Zone
from server.frame.places import found_or_made
from server.frame.services import Move, place_centres, zones_touched
from server.loading.checks import check_text
from server.loading.frame_history import dated_moves
from server.loading.request import Outcome, Request

_POSITION = ["latitude", "longitude"]


def load_centres(request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
    problems = request.problems()
    check_text(problems, frame, "state", State, "name")
    check_text(problems, frame, "district", District, "name")
    check_text(problems, frame, "zone", Zone, "name")
    check_text(problems, frame, "centre", Centre, "code")
    check_text(problems, frame, "stratum", Placement, "stratum")
    problems.check()
    frame = _without_merged_twins(frame, outcome)
    surveyed = set(
        CentreDay.objects.exclude(exclusion=CentreDay.Exclusion.UNDONE)
        .values_list("zone", flat=True)
        .distinct()
    )
    zones = _zones(request, frame, surveyed, problems, outcome)
    problems.check()

    known = set(Centre.objects.values_list("code", flat=True))
    moves, added = _moves(frame, zones)
    _note_twins(known, {move.centre.code for move in moves}, outcome)
    _set_positions(frame, moves, outcome)
    _set_visits(request, frame, zones, outcome)
    latest = {each.centre_id: each for each in Placement.objects.order_by("first_month")}
    by_month: dict[date, list[Move]] = {}
    dated = dated_moves(frame, moves)
    if dated and request.from_month:
        raise Refused("This file names its own months, so --from-month can't be given with it.")
    for first_month, move in chain.from_iterable(dated.values()):
        by_month.setdefault(first_month, []).append(move)
    undated = [move for move in moves if move.centre.pk not in dated]
    for move in undated:
        if start := request.from_month or _first_month(move, latest.get(move.centre.pk), surveyed):
            by_month.setdefault(start, []).append(move)
    request.progress("Saving", 0.5)
    touched = zones_touched([move for own in by_month.values() for move in own]) & surveyed
    left_on = [move.last_day for own in by_month.values() for move in own if move.last_day]
    since = min([*by_month, *map(month_of, left_on)], default=date.max)
    with watching(touched, since) as effects:
        changed = sum(
            place_centres(by_month[month], month, request.user, request.reason)
            for month in sorted(by_month)
        )
    if effects:
        outcome.notes.append(f"This moves estimated landings: {first_few(effects)}.")
    outcome.count("centres added", added)
    outcome.count(
        "centres moved or counted otherwise" if "census" in frame else "centres moved",
        changed - added,
    )
    outcome.count("centres already stored", max(len(moves) - changed, 0), is_change=False)

    later = [move for move in by_month.get(this_month(), ()) if move.centre.pk not in dated]
    if later and not request.from_month:
        outcome.notes.append(
            f"In force from {show_month(this_month())}, so that earlier months keep their frame "
            f"(--from-month sets another start): {first_few([move.centre.code for move in later])}."
        )
    _note_leftovers(moves, set(dated), outcome)


def _without_merged_twins(frame: pd.DataFrame, outcome: Outcome) -> pd.DataFrame:
    """A file from before a merger lists one centre twice. The row with its present name holds."""
    listed = {spelling_key(name) for name in frame["centre"]}
    merged = {
        spelling_key(former)
        for former, now in present_names(Centre).items()
        if spelling_key(now) in listed and spelling_key(now) != spelling_key(former)
    }
    is_twin = [spelling_key(name) in merged for name in frame["centre"]]
    if twins := frame.loc[is_twin, "centre"].tolist():
        outcome.notes.append(
            f"Left out, as former names of centres that the file also lists: {first_few(twins)}."
        )
    return frame.loc[[not each for each in is_twin]]


def _first_month(move: Move, latest: Placement | None, surveyed: set[int]) -> date | None:
    """When a row of the file takes effect, or None if it says nothing new."""
    zone_ids = {move.zone.pk if move.zone else None}
    if latest:
        is_same = latest.stratum == move.stratum and move.census in (None, latest.census)
        if latest.zone_id in zone_ids and is_same:
            return None
        zone_ids |= set(move.centre.placements.values_list("zone", flat=True))
    # Until a zone has records there is no past to protect, and a reload simply mends its frame.
    return this_month() if zone_ids & surveyed else ALWAYS


def by_any_name(model: Any) -> dict[str, Any]:
    rows = model.objects.in_bulk()
    former = {spelling_key(name): rows[pk] for name, pk in former_names(model).items()}
    return former | {spelling_key(str(each)): each for each in rows.values()}


def _zones(
    request: Request, frame: pd.DataFrame, surveyed: set[int], problems: Problems, outcome: Outcome
) -> dict[str, Zone]:
    """The zone of each name in the file, created along with its district and state if new."""
    stored = by_any_name(Zone)
    zones = {}
    for row in frame.drop_duplicates("zone").itertuples():
        state, _ = found_or_made(State, row.state)
        district, _ = found_or_made(District, row.district, state=state)
        zone = stored.get(spelling_key(row.zone))
        if zone is None:
            zone = Zone(name=row.zone, district=district)
            save_with_reason(zone, request.user, request.reason)
            outcome.count("zones added", 1)
        elif zone.district_id != district.pk and zone.pk in surveyed:
            problems.add(
                row.Index,
                "district",
                f"The zone {zone} has records under {zone.district}, {zone.district.state}. "
                "Moving it would change past totals: keep it there, or give the zone a new name.",
            )
        elif zone.district_id != district.pk:
            zone.district = district
            save_with_reason(zone, request.user, request.reason)
            outcome.count("zones moved", 1)
        zones[row.zone] = zone
    return zones


def _moves(frame: pd.DataFrame, zones: dict[str, Zone]) -> tuple[list[Move], int]:
    """Where the file puts each centre, and how many of the centres are new."""
    centres = by_any_name(Centre)
    codes = frame["centre"].unique()
    new = [Centre(code=code) for code in codes if spelling_key(code) not in centres]
    centres |= {spelling_key(each.code): each for each in Centre.objects.bulk_create(new, 1000)}
    names = Placement.objects.values_list("stratum", flat=True).distinct()
    strata = {spelling_key(name): name for name in names}
    moves = [
        Move(
            centres[spelling_key(row.centre)],
            zones[row.zone],
            strata.get(spelling_key(row.stratum), row.stratum),
            {"census": True, "sample": False}.get(getattr(row, "census", "")),
        )
        for row in frame.itertuples()
    ]
    placed = set(Placement.objects.values_list("centre", flat=True))
    return moves, len({move.centre.pk for move in moves} - placed)


def _note_twins(stored: set[str], listed: set[str], outcome: Outcome) -> None:
    """Between the file and the frame. The reader has noted those within the file."""
    new = listed - stored
    left = stored - listed
    pairs = near_twins(new | left) if new and left else []
    if twins := [pair for pair in pairs if len(new.intersection(pair)) == 1]:
        outcome.notes.append(describe_twins("centre", twins))


def _set_positions(frame: pd.DataFrame, moves: list[Move], outcome: Outcome) -> None:
    """An empty cell erases nothing."""
    changed = {}
    for name in frame.columns.intersection(_POSITION):
        for move, degrees in zip(moves, frame[name].tolist(), strict=True):
            if pd.notna(degrees) and degrees != getattr(move.centre, name):
                setattr(move.centre, name, degrees)
                changed[move.centre.pk] = move.centre
    Centre.objects.bulk_update(changed.values(), _POSITION, batch_size=200)
    outcome.count("positions set", len(changed))


def _set_visits(
    request: Request, frame: pd.DataFrame, zones: dict[str, Zone], outcome: Outcome
) -> None:
    for row in frame.drop_duplicates("zone").itertuples():
        zone = zones[row.zone]
        visit = getattr(row, "visit", "")
        if visit and zone.whole_day_visits != (visit == ALL_DAY):
            zone.whole_day_visits = visit == ALL_DAY
            save_with_reason(zone, request.user, request.reason)
            outcome.count("zones given another kind of visit", 1)


def _note_leftovers(moves: list[Move], dated: set[int], outcome: Outcome) -> None:
    listed = {move.centre.pk: move.centre.code for move in moves}
    zones = {move.zone for move in moves}
    current = list(Placement.objects.filter(last_month=None).select_related("centre", "zone"))
    if absent := [p.centre.code for p in current if p.zone in zones and p.centre_id not in listed]:
        outcome.notes.append(
            f"Not in the file, and still counted in their zones: {first_few(sorted(absent))}. "
            "If one is now spelt otherwise, merge the two; else take it out of the frame."
        )
    if closed := set(listed) - dated - {placement.centre_id for placement in current}:
        named = first_few(listed[pk] for pk in closed)
        outcome.notes.append(
            f"Taken out of the frame earlier, and left out: {named}. --from-month brings them back."
        )
