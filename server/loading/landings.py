"""Loading landings. The unit is the centre-day: it is new, stored already, or in conflict."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
import pandas as pd

from assessment.readers import Problems
from assessment.wording import first_few
from field_app.rules.protocol import EVERY_PERIOD
from server.fieldwork.bodies import CATCH_FIELDS, body_of
from server.fieldwork.day_states import Event, allows
from server.fieldwork.models import Boat, CentreDay
from server.fieldwork.schema import Body
from server.fieldwork.services import correct
from server.frame.lookup import ids_by_any_name
from server.frame.models import Gear, Species
from server.loading import codes, days, lines
from server.loading.checks import check_quantity, check_text
from server.loading.day_history import histories, is_corrected_by_hand, superseded
from server.loading.days import FileDay, State
from server.loading.request import Outcome, Request

# Which periods were observed, and the hash of the lines.
Content = tuple[tuple[str, ...], int]


@dataclass
class _Plan:
    """What becomes of the file's centre-days. Numbers are positions among them."""

    new: list[int] = field(default_factory=list)
    same: dict[int, CentreDay] = field(default_factory=dict)
    different: dict[int, CentreDay] = field(default_factory=dict)
    corrected_since: list[str] = field(default_factory=list)


def load_landings(request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
    problems = request.problems()
    found, file_lines = _checked_lines(request, frame, problems, outcome)
    plan = _plan(request, found, lines.fingerprints(file_lines), problems)
    problems.check()

    kept = _keep_corrections(request, plan, outcome)
    _replace(request, found, plan, file_lines, outcome)
    added = _add(request, found, plan.new, file_lines, outcome)
    matched = plan.same | plan.different | kept
    waiting = [day for at, day in matched.items() if _awaits_approval(day, found[at])]
    approved = waiting if request.approve else []
    days.approve_days(request, approved)
    request.progress("Queueing the estimates", 0.9)
    days.queue_work(added + approved)

    outcome.count("centre-days replaced", len(plan.different))
    outcome.count("centre-days kept as corrected", len(kept), is_change=False)
    outcome.count("centre-days already stored", len(plan.same), is_change=False)
    outcome.count("centre-days approved", len(added + approved) * request.approve)
    if not request.approve:
        outcome.count("centre-days waiting for review", len(added + waiting), is_change=False)
    _explain(found, plan, outcome)


def _checked_lines(
    request: Request, frame: pd.DataFrame, problems: Problems, outcome: Outcome
) -> tuple[list[FileDay], pd.DataFrame]:
    centres = codes.centre_ids(request, frame["centre"], problems)
    landed = (frame["boats_landed"] > 0).to_numpy()
    table = frame[landed]
    table = table.assign(
        gear_id=codes.code_ids(request, Gear, table["gear"], problems, outcome),
        species_id=codes.code_ids(request, Species, table["species"], problems, outcome),
    )
    table.loc[table["boat"] == "", ["crew", "hours_fished"]] = np.nan
    table.loc[table["species"] == "", list(CATCH_FIELDS)] = np.nan
    # Spreadsheets have zeros for unknowns, and none of these can really be zero beside a catch.
    for name in ("crew", "baskets", "basket_kg"):
        table[name] = table[name].replace(0, np.nan)
    for name in ("boats_landed", "crew", "hours_fished", *CATCH_FIELDS):
        check_quantity(problems, table[name])
    check_text(problems, table, "boat", Boat, "boat")
    problems.check()

    request.progress("Finding the centre-days", 0.3)
    found, numbers = days.file_days(request, frame, centres, problems, outcome)
    periods = lines.period_numbers(frame["period"])
    observed = np.zeros((len(found), len(EVERY_PERIOD)), bool)
    observed[numbers, periods] = True
    for day, flags in zip(found, observed.tolist(), strict=True):
        vars(day.draft).update(CentreDay.having_observed(list(compress(EVERY_PERIOD, flags))))
    table = table.assign(day=numbers[landed], period=periods[landed])
    _check_gears(table, problems)
    return found, _without_spare_lines(table[lines.COLUMNS + lines.of_processed(table)])


def _check_gears(table: pd.DataFrame, problems: Problems) -> None:
    """Under two codes of a gear, one period has two counts of boats, and one would be lost."""
    if table["gear"].nunique() > table["gear_id"].nunique():
        tally = ["day", "period", "gear_id"]
        counts = table.drop_duplicates([*tally, "gear"])
        message = (
            "This gear is counted under another of its codes in the same period. Use one code."
        )
        problems.add_where(counts.duplicated(tally), counts.index, "gear", message)
        problems.check()


def _without_spare_lines(table: pd.DataFrame) -> pd.DataFrame:
    """Drop the lines that only repeat a tally or a boat, as the database would not keep them."""
    tally = ["day", "period", "gear_id"]
    for keys, name, nothing in ((tally, "boat", ""), ([*tally, "boat"], "species_id", codes.NO_ID)):
        empty = (table[name] == nothing).to_numpy()
        if empty.any():
            groups = table.groupby(keys, sort=False).ngroup()
            table = table[~(empty & (groups.isin(groups[~empty]) | groups.duplicated()).to_numpy())]
    return table


def _content(day: CentreDay, fingerprint: int) -> Content:
    return day.observed_periods, fingerprint


def _plan(
    request: Request, found: list[FileDay], in_file: dict[int, int], problems: Problems
) -> _Plan:
    rivals = {
        at: observed
        for at, day in enumerate(found)
        if (observed := [each for each in day.stored if each.outcome == CentreDay.Outcome.OBSERVED])
    }
    moved = {at: day.moved for at, day in enumerate(found) if day.moved}
    ids = [each.pk for stored in rivals.values() for each in stored]
    compared = 0

    def advance(count: int) -> None:
        nonlocal compared
        compared += count
        request.progress("Comparing with stored records", 0.35 + 0.5 * compared / len(found))

    current = lines.stored_fingerprints(ids, advance)
    plan = _Plan(new=[at for at in range(len(found)) if at not in rivals and at not in moved])
    unmatched = {}
    for at in sorted(rivals.keys() | moved.keys()):
        stored = rivals.setdefault(at, [])
        content = _content(found[at].draft, in_file.get(at, 0))
        same = [each for each in stored if _content(each, current.get(each.pk, 0)) == content]
        if same:
            plan.same[at] = min(same, key=lambda each: each.state == State.EXCLUDED)
        else:
            unmatched[at] = content

    earlier = _earlier_contents(
        [each.pk for at in unmatched for each in (*rivals[at], *found[at].moved)]
    )
    for at, content in unmatched.items():
        day = found[at]
        standing = [each for each in rivals[at] if each.state != State.EXCLUDED]
        if same := [each for each in rivals[at] if content in earlier[each.pk]]:
            plan.same[at] = same[0]
            plan.corrected_since.append(day.name)
        elif any(content in earlier[each.pk] for each in day.moved):
            plan.corrected_since.append(day.name)
        elif not standing:
            plan.new.append(at)
        elif len(standing) > 1 or standing[0].tablet_id:
            message = f"{day.name} came from a tablet with other landings. Take it out of the "
            problems.add(day.row, None, message + "file, or exclude the stored record first.")
        elif request.replace:
            plan.different[at] = standing[0]
        else:
            message = f"{day.name} is stored already, with other landings. Take it out of the "
            problems.add(day.row, None, message + "file, or give --replace to correct it.")
    return plan


def _content_reader() -> Callable[[Body], Content]:
    """It gives a body the same content under any former codes."""
    gears = ids_by_any_name(Gear)
    species = ids_by_any_name(Species)

    def content_of(body: Body) -> Content:
        seen = {period["period"] for period in body["periods"] if period["observed"]}
        periods = tuple(period for period in EVERY_PERIOD if period in seen)
        return periods, lines.body_fingerprint(body, gears, species)

    return content_of


def _earlier_contents(day_ids: list[int]) -> dict[int, set[Content]]:
    contents: dict[int, set[Content]] = defaultdict(set)
    if day_ids:
        content_of = _content_reader()
        for pk, history in histories(day_ids).items():
            contents[pk].update(map(content_of, superseded(history)))
    return contents


def _keep_corrections(request: Request, plan: _Plan, outcome: Outcome) -> dict[int, CentreDay]:
    """Take the days whose landings were corrected by hand out of those to replace."""
    edited = {at: day for at, day in plan.different.items() if day.edited}
    if not edited:
        return {}
    content_of = _content_reader()
    past = histories(day.pk for day in edited.values())
    by_hand = {at: d for at, d in edited.items() if is_corrected_by_hand(past[d.pk], content_of)}
    days.note_corrections(request, by_hand.values(), outcome)
    return {} if request.replace_corrections else {at: plan.different.pop(at) for at in by_hand}


def _replace(
    request: Request, found: list[FileDay], plan: _Plan, table: pd.DataFrame, outcome: Outcome
) -> None:
    if not plan.different:
        return
    gears = dict(Gear.objects.values_list("pk", "code"))
    species = dict(Species.objects.values_list("pk", "code"))
    rows = table.groupby("day").indices
    for done, (at, stored) in enumerate(plan.different.items()):
        request.progress("Correcting", 0.4 + 0.5 * done / len(plan.different))
        observed = list(found[at].draft.observed_periods)
        periods = lines.as_periods(table.iloc[rows.get(at, [])], observed, gears, species)
        body = outcome.before[stored.pk]["body"] = body_of(stored)
        correct(
            stored, body | {"periods": periods}, request.user, request.reason, request.upload_id
        )


def _add(
    request: Request, found: list[FileDay], new: list[int], table: pd.DataFrame, outcome: Outcome
) -> list[CentreDay]:
    """Store the new centre-days, each in the record that holds its lengths if there is one."""
    request.progress("Saving", 0.4)
    records = {at: _holder_of_lengths(found[at]) or found[at].draft for at in new}
    joined = defaultdict(list)
    for at, record in records.items():
        if record.pk:
            joined[found[at].draft.observed_periods].append(record)
    for periods, holders in joined.items():
        values = CentreDay.having_observed(periods)
        days.extend_days(request, holders, outcome=CentreDay.Outcome.OBSERVED, **values)
    days.add_days(request, [record for record in records.values() if not record.pk])

    ids = np.zeros(len(found), np.int64)
    ids[list(records)] = [record.pk for record in records.values()]
    table = table.assign(day=ids[table["day"]])
    written = lines.write_lines(
        table[table["day"] > 0], lambda share: request.progress("Saving", 0.5 + 0.4 * share)
    )
    outcome.count("centre-days added", len(records))
    for what, number in written.items():
        outcome.count(f"{what} added", number)
    return list(records.values())


def _holder_of_lengths(day: FileDay) -> CentreDay | None:
    """Lengths in another state of review stay in their own record, so neither decision changes."""
    for stored in day.stored:
        is_lengths = stored.outcome == CentreDay.Outcome.LENGTHS_ONLY and not stored.tablet_id
        if is_lengths and stored.state == day.draft.state:
            return stored
    return None


def _awaits_approval(stored: CentreDay, day: FileDay) -> bool:
    counted = any(
        each.state == State.APPROVED and each.outcome == stored.outcome for each in day.stored
    )
    return allows(stored, Event.FILE_APPROVES) and not stored.tablet_id and not counted


def _explain(found: list[FileDay], plan: _Plan, outcome: Outcome) -> None:
    for names, note in (
        (plan.corrected_since, "Corrected since they were loaded, and left as corrected"),
        (
            [found[at].name for at, day in plan.same.items() if day.state == State.EXCLUDED],
            "Excluded earlier, and left excluded",
        ),
        (
            [
                found[at].name
                for at in (*plan.new, *plan.different)
                if found[at].draft.is_incomplete
            ],
            "Left out of the estimates until a supervisor decides, as they lack an afternoon or a "
            "morning (a period without landings needs a row with boats_landed 0; a morning has the "
            "date of the afternoon before it; a visit of a whole day has the period `all day`)",
        ),
    ):
        if names:
            outcome.notes.append(f"{note}: {first_few(names, 3)}.")
