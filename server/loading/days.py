"""The centre-days that a file of landings or lengths speaks of, and those already stored."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from django.db.models.fields.json import KT
from django.utils import timezone
from numpy.typing import NDArray

from assessment.readers import Problems
from assessment.wording import first_few
from server.access.roles import Ability, zone_ids
from server.common.bulk import in_batches
from server.common.months import show_month
from server.fieldwork.bodies import place
from server.fieldwork.day_states import Event, decide, record_step, update_days
from server.fieldwork.jobs import queue_estimates, queue_flags, zone_month_of
from server.fieldwork.models import CentreDay, Change, LengthSample
from server.frame.lookup import ids_by_any_name
from server.frame.models import Centre, Placement
from server.loading.request import Outcome, Request

State = CentreDay.State
Action = Change.Action


@dataclass
class FileDay:
    """A centre and date in the file. `draft` is the record that would be added for it.

    The `moved` records were once for it, and have since been given another centre or date.
    """

    draft: CentreDay
    row: int
    name: str
    stored: list[CentreDay] = field(default_factory=list)
    moved: list[CentreDay] = field(default_factory=list)


def file_days(
    request: Request,
    frame: pd.DataFrame,
    centres: NDArray[np.int64],
    problems: Problems,
    outcome: Outcome,
) -> tuple[list[FileDay], NDArray[np.intp]]:
    """The file's centre-days with their stored records locked, and each row's place among them."""
    keys = pd.DataFrame({"centre": centres, "date": frame["date"].to_numpy()})
    numbers = keys.groupby(["centre", "date"], sort=False).ngroup().to_numpy()
    firsts = np.unique(numbers, return_index=True)[1]
    placements = defaultdict(list)
    for placement in Placement.objects.all():
        placements[placement.centre_id].append(placement)

    now = timezone.now()
    days = []
    state = State.APPROVED if request.approve else State.WAITING
    heads = frame.iloc[firsts]
    for row, centre, name, day in zip(
        heads.index, centres[firsts].tolist(), heads["centre"], heads["date"].dt.date, strict=True
    ):
        draft = CentreDay(centre_id=centre, date=day, received_at=now, state=state)
        place(draft, placements[centre])
        days.append(FileDay(draft, row, f"{name} on {day}"))
    _check_names(frame["centre"], numbers, days, problems)
    _check_days(request, days, problems)
    problems.check()
    _find_stored(days)
    _find_moved(days)
    _note_as_they_are(days, outcome)
    return days, numbers


def _note_as_they_are(days: list[FileDay], outcome: Outcome) -> None:
    stored = [each for day in days for each in day.stored]
    samples = Counter[int]()
    for batch in in_batches([each.pk for each in stored]):
        measured = LengthSample.objects.filter(centre_day__in=batch)
        samples.update(measured.values_list("centre_day", flat=True))
    outcome.days = [*(day.draft for day in days), *stored]
    outcome.before = {
        each.pk: {name: getattr(each, name) for name in ("version", "state", "outcome")}
        | {"samples": samples[each.pk]}
        for each in stored
    }


def _check_names(
    names: pd.Series, numbers: NDArray[np.intp], days: list[FileDay], problems: Problems
) -> None:
    """Under two names of a centre, one date holds two visits, whose boats must not be mixed."""
    positions, distinct = pd.factorize(names)
    pairs = pd.DataFrame({"day": numbers, "name": positions}, names.index).drop_duplicates()
    for row, day, name in pairs[pairs["day"].duplicated()].itertuples():
        message = (
            f"{distinct[name]} is the same centre as in {days[day].name}. Keep one of the two."
        )
        problems.add(row, "centre", message)


def _check_days(request: Request, days: list[FileDay], problems: Problems) -> None:
    needs = Ability.REVIEW if request.approve or request.replace else Ability.ORGANISE
    allowed = zone_ids(request.user, needs) if request.user else None
    today = timezone.localdate()
    for day in days:
        if allowed is not None and day.draft.zone_id not in allowed:
            problems.add(day.row, "centre", f"{day.name} is not in a zone where you may do this.")
        elif day.draft.date > today:
            problems.add(
                day.row,
                "date",
                f"The date {day.draft.date} is in the future. Check its year, and the order of "
                "its day and month.",
            )
        elif not day.draft.in_frame:
            month = show_month(day.draft.month)
            problems.add(
                day.row,
                "centre",
                f"{day.name} would not count: the centre was not in the frame then. "
                f"If it should be, load it in a file of centres with --from-month {month}.",
            )


def _find_stored(days: list[FileDay]) -> None:
    by_key = {(day.draft.centre_id, day.draft.date): day for day in days}
    dates = [day for _, day in by_key]
    nearby = CentreDay.objects.filter(date__range=(min(dates), max(dates)))
    # A day that an undone upload added is as if it had never been.
    nearby = nearby.exclude(exclusion=CentreDay.Exclusion.UNDONE)
    ids = [pk for pk, *key in nearby.values_list("pk", "centre", "date") if tuple(key) in by_key]
    for batch in in_batches(sorted(ids)):
        for stored in CentreDay.objects.filter(pk__in=batch).order_by("pk").select_for_update():
            # It may have been corrected to another day while we waited for the lock.
            if day := by_key.get((stored.centre_id, stored.date)):
                day.stored.append(stored)


def _find_moved(days: list[FileDay]) -> None:
    by_key = {(day.draft.centre_id, day.draft.date): day for day in days}
    corrected = CentreDay.objects.filter(edited=True, tablet=None)
    corrected = corrected.exclude(exclusion=CentreDay.Exclusion.UNDONE)
    contents = Change.objects.filter(centre_day__in=corrected, body__isnull=False)
    places = set(contents.values_list("centre_day", KT("body__centre"), KT("body__date")))
    if not places:
        return
    centres = ids_by_any_name(Centre)
    for pk, centre, on in places:
        day = by_key.get((centres.get(centre, 0), date.fromisoformat(on)))
        if day and pk not in (each.pk for each in day.stored):
            day.moved.append(CentreDay.objects.get(pk=pk))


def note_corrections(request: Request, by_hand: Iterable[CentreDay], outcome: Outcome) -> None:
    """Say what becomes of the hand corrections of these days, which the file differs from."""
    names = first_few([str(day) for day in dict.fromkeys(by_hand)], 12)
    if names and request.replace_corrections:
        outcome.notes.append(
            f"Corrected by hand, and this file replaces those corrections: {names}. "
            "Undoing the upload brings them back."
        )
    elif names:
        outcome.notes.append(
            f"Corrected by hand, and kept although this file differs: {names}. "
            "To take the file's figures instead, also give --replace-corrections."
        )


def add_days(request: Request, drafts: list[CentreDay]) -> None:
    CentreDay.objects.bulk_create(drafts, 1000)
    record_step(drafts, request.step(Action.LOADED))
    record_step(
        [day for day in drafts if day.state == State.APPROVED], request.step(Action.APPROVED)
    )


def extend_days(request: Request, days: list[CentreDay], **values: Any) -> None:
    """Note on stored days that the file added to them, and set these `values`."""
    update_days(days, values)
    record_step(days, request.step(Action.LOADED))


def approve_days(request: Request, days: list[CentreDay]) -> None:
    """Approve locked days that came from files, in a few queries however many they are."""
    decide(days, Event.FILE_APPROVES, request.step(Action.APPROVED))


def queue_work(days: list[CentreDay]) -> None:
    approved = {zone_month_of(day) for day in days if day.state == State.APPROVED}
    queue_estimates(approved)
    queue_flags(zone_month_of(day) for day in days if day.state != State.APPROVED)
    queue_flags(approved, urgent=False)
