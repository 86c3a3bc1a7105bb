"""Loading an export of the form as an upload of landings, which can be previewed and undone.

A day is known by its first submission's id. So a later export adds the new days, and brings the
edits that were made on the office's own server.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from uuid import UUID, uuid5

import pandas as pd
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from assessment.readers import Account, Problems, ReadOptions, Source
from assessment.wording import counted, first_few
from field_app.rules.protocol import UNASSIGNED
from server.access.roles import Ability, can
from server.common.errors import Refused
from server.fieldwork.bodies import CATCH_FIELDS, body_of, codes_in, locate, tallies_in
from server.fieldwork.day_states import DayState, Event, allows, state_of
from server.fieldwork.models import CentreDay, Change
from server.fieldwork.positions import without_positions
from server.fieldwork.schema import Body
from server.fieldwork.services import correct, refuse_future, require_own_zone, set_content
from server.frame.models import Gear, Species
from server.loading import codes, days
from server.loading.day_history import histories, is_corrected_by_hand
from server.loading.kinds import KINDS, Kind
from server.loading.request import Outcome, Request
from server.odk.export_records import Record, Records, name_of, records_in
from server.odk.export_sheets import Export, is_export, read_export

State = CentreDay.State

_LINE = ("date", "centre", "period", "gear", "boats_landed", "boat", "species", *CATCH_FIELDS)
_NEEDS_REPLACE = "Edited since they were loaded. To take these edits, give --replace"
_OUT_OF_DATE = "Changed since this version was loaded, and left as they are"
_FROM_A_PHONE = "Sent here by a phone with other content, and left as they are"
_EXCLUDED = "Excluded earlier, and left excluded"
_SECOND = "Another record has the same centre and date, so a supervisor must choose between them"
_INCOMPLETE = "Left out of the estimates until a supervisor decides, as a period was not observed"
_STILL_COUNTED = "Rejected in the export, but loaded before. Exclude them in the review"


def kind_of(source: Source) -> Kind | None:
    """How to load this file, if it is an export of the form."""
    if not is_export(source):
        return None
    loader = _Loader()
    return replace(KINDS["landings"], read=loader.read, store=loader.store)


def _account(export: Export, records: Records, lines: pd.DataFrame) -> Account:
    """Its rows are submissions, since each one's repeats are kept or left out with it."""
    kg = lines["weight_kg"].fillna(lines["baskets"] * lines["basket_kg"]).sum()
    dates = sorted(each.body["date"] for each in records.kept)
    left_out = len(export.forms) - len(records.kept)
    return Account(
        export.file,
        sheets_used=export.sheets_used,
        sheets_unused=export.sheets_unused,
        fields={"Columns": "those of Catchbook's own form, with weights in kg and lengths in cm"},
        rows_read=len(export.forms),
        left_out=Counter({"rejected, edited later, or there twice": left_out}),
        dates=f"{dates[0]} to {dates[-1]}" if dates else "",
        total=f"{kg:,.10g} kg on {counted(len(records.kept), 'centre-day')}",
    )


class _Loader:
    def __init__(self) -> None:
        self.records = Records()
        # The days to speak of, by what is to be said of them.
        self.remarks = defaultdict[str, list[str]](list)

    def read(self, source: Source, options: ReadOptions) -> pd.DataFrame:
        """Returns the catch lines, for the preview."""
        if options.only or options.without or options.columns or options.units:
            raise Refused("This is an export of Catchbook's own form. Load it with no options.")
        export = read_export(source, options)
        self.records = records = records_in(export.forms, Problems(export.file))
        say = options.on_note or (lambda note: None)
        for names, remark in (
            (list(records.rejected.values()), "Rejected in the export, and left out"),
            (records.replaced, "Left out, since the export also holds their edits"),
            (records.repeated, "In the export twice, and counted once"),
            (records.questioned, "On hold or with issues in the export, and kept"),
        ):
            if names:
                say(f"{remark}: {first_few(names)}.")
        if export.orphans:
            say(f"Rows of repeats whose own form is not in the file: {export.orphans:,}.")
        lines = [(each.row, *line) for each in records.kept for line in _lines(each.body)]
        frame = pd.DataFrame(lines, columns=["row", *_LINE]).set_index("row")
        frame = frame.astype({"date": "datetime64[s]"} | dict.fromkeys(CATCH_FIELDS, float))
        frame.attrs["rows_read"] = len(export.forms)
        if options.on_account:
            options.on_account(_account(export, records, frame))
        return frame

    def store(self, request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
        problems = request.problems()
        if request.add_missing:
            _add_missing(request, self.records.kept, problems, outcome)
        for done, record in enumerate(self.records.kept):
            request.progress("Saving", 0.3 + 0.6 * done / len(self.records.kept))
            try:
                with transaction.atomic():
                    outcome.days.append(self._take(request, record, outcome))
            except Refused as refusal:
                problems.add(record.row, None, f"{name_of(record.body)}: {refusal}")
        problems.check()
        outcome.days = list(dict.fromkeys(outcome.days))
        self._approve(request, outcome)
        for uuid, name in self.records.rejected.items():
            day = _stored(uuid)[1]
            if day and day.state != State.EXCLUDED and day not in outcome.days:
                self.remarks[_STILL_COUNTED].append(name)
        outcome.notes += [f"{said}: {first_few(names)}." for said, names in self.remarks.items()]

    def _take(self, request: Request, record: Record, outcome: Outcome) -> CentreDay:
        """The stored day that the record is, or has become."""
        body = record.body
        uuid, day = _stored(record.uuid)
        new = CentreDay(uuid=uuid, received_at=timezone.now())
        locate(new, body)
        needs = Ability.REVIEW if request.approve or request.replace else Ability.ORGANISE
        require_own_zone(new, request.user, needs)
        if body["outcome"] != CentreDay.Outcome.MISSED:
            refuse_future(body, timezone.localdate())
        day = day or _with_same_content(new, body)
        if day is None:
            set_content(new, body, request.step(Change.Action.LOADED))
            outcome.count("centre-days added", 1)
            for what, number in _amounts(body).items():
                outcome.count(f"{what} added", number)
            return new
        require_own_zone(day, request.user, needs)
        was = {name: getattr(day, name) for name in ("version", "state", "outcome")}
        outcome.before.setdefault(day.pk, was | {"samples": day.length_samples.count()})
        if not self._takes_edit(request, day, body, outcome):
            outcome.count("centre-days already stored", 1, is_change=False)
            return day
        outcome.before[day.pk]["body"] = body_of(day)
        correct(day, body, request.user, request.reason, request.upload_id)
        day.refresh_from_db()
        outcome.count("centre-days replaced", 1)
        return day

    def _takes_edit(self, request: Request, day: CentreDay, body: Body, outcome: Outcome) -> bool:
        """Whether `body` is a later version that may take the place of the day's content."""
        history = histories([day.pk])[day.pk]
        held = [entry.body for entry in history if entry.body]
        may_correct = request.user is None or can(request.user, Ability.REVIEW)
        # At another place it may be no edit, but a copy that was made into another day.
        is_in_place = name_of(body) == name_of(held[-1])
        is_expected = is_in_place and (request.approve or day.state == State.WAITING)
        if day.state == State.EXCLUDED:
            remark = _EXCLUDED
        elif _findings(body) == _findings(held[-1]):
            return False
        elif day.tablet_id:
            remark = _FROM_A_PHONE
        elif is_corrected_by_hand(history, _findings):
            days.note_corrections(request, [day], outcome)
            return request.replace_corrections
        elif without_positions(body) in held or _is_older(body, held[-1]):
            remark = _OUT_OF_DATE
        elif may_correct and (request.replace or is_expected):
            return True
        else:
            remark = _NEEDS_REPLACE
        self.remarks[remark].append(name_of(body))
        return False

    def _approve(self, request: Request, outcome: Outcome) -> None:
        waiting = [day for day in outcome.days if allows(day, Event.FILE_APPROVES)]
        approved = []
        for day in waiting:
            name = f"{day.centre} on {day.date}"
            rivals = _at_the_same_place(day).filter(outcome=CentreDay.Outcome.OBSERVED)
            if day.is_incomplete:
                self.remarks[_INCOMPLETE].append(name)
            if day.outcome == day.Outcome.OBSERVED and rivals.exclude(state=State.EXCLUDED):
                self.remarks[_SECOND].append(name)
            elif request.approve and not day.tablet_id:
                approved.append(day)
        days.approve_days(request, approved)
        outcome.count("centre-days approved", len(approved))
        left = len(waiting) - len(approved)
        outcome.count("centre-days waiting for review", left, is_change=False)


def _stored(uuid: UUID) -> tuple[UUID, CentreDay | None]:
    """A day that an undone upload added is as if it had never been, but it keeps its UUID."""
    held = CentreDay.objects.select_for_update()
    while (day := held.filter(uuid=uuid).first()) and state_of(day) == DayState.UNDONE:
        uuid = uuid5(uuid, "again")
    return uuid, day


def _at_the_same_place(day: CentreDay) -> QuerySet[CentreDay]:
    others = CentreDay.objects.filter(centre=day.centre_id, date=day.date).exclude(pk=day.pk)
    return others.exclude(exclusion=CentreDay.Exclusion.UNDONE)


def _with_same_content(new: CentreDay, body: Body) -> CentreDay | None:
    """The same form under another id, as after a move from one server to another."""
    for day in _at_the_same_place(new).order_by("pk").select_for_update():
        held = (entry.body for entry in histories([day.pk])[day.pk] if entry.body)
        if body["started_at"] and _findings(body) in map(_findings, held):
            return day
    return None


def _findings(body: Body) -> Body:
    """Without what changes whenever a form is opened, or what one server's export leaves out."""
    return without_positions(body) | {"finished_at": ""}


def _is_older(body: Body, than: Body) -> bool:
    times = [each["finished_at"] for each in (body, than)]
    return all(times) and datetime.fromisoformat(times[0]) < datetime.fromisoformat(times[1])


def _add_missing(
    request: Request, records: list[Record], problems: Problems, outcome: Outcome
) -> None:
    named = [(record.row, codes_in(record.body)) for record in records]
    models: list[type[Gear] | type[Species]] = [Gear, Species]
    for at, model in enumerate(models):
        rows = {code: row for row, own in named for code in sorted(own[at] - {UNASSIGNED})}
        listed = pd.Series(list(rows), list(rows.values()), name=model._meta.model_name, dtype=str)
        codes.code_ids(request, model, listed, problems, outcome)


def _lines(body: Body) -> Iterator[tuple[object, ...]]:
    """As in a file of landings. A missed visit has no line."""
    place = body["date"], body["centre"]
    no_boat = {"boat": "", "catches": []}
    no_catch = dict.fromkeys(CATCH_FIELDS) | {"species": ""}
    for period in body["periods"]:
        for tally in period["tallies"] or [{"gear": "", "boats_landed": 0, "boats": []}]:
            count = period["period"], tally["gear"], tally["boats_landed"]
            for boat in tally["boats"] or [no_boat]:
                for line in boat["catches"] or [no_catch]:
                    amounts = (line[name] for name in CATCH_FIELDS)
                    yield *place, *count, boat["boat"], line["species"], *amounts


def _amounts(body: Body) -> dict[str, int]:
    boats = [boat for _, tally in tallies_in(body) for boat in tally["boats"]]
    return {
        "sampled boats": len(boats),
        "catches": sum(len(boat["catches"]) for boat in boats),
        "length samples": len(body["length_samples"]),
        "fish": sum(each["count"] for own in body["length_samples"] for each in own["classes"]),
    }
