"""Loading length samples, before their landings, after them or without them.

Samples join their centre-day's record when both are in the same state of review. Otherwise they go
in a record of lengths only, which is never taken for a day when nothing landed.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any

import pandas as pd

from assessment.readers import Problems
from field_app.rules.protocol import CLASS_WIDTHS_CM
from field_app.rules.quantities import LIMITS
from server.common.bulk import in_batches
from server.fieldwork.bodies import SAMPLE_FIELDS, body_of
from server.fieldwork.day_states import Event, allows
from server.fieldwork.models import CentreDay, LengthSample
from server.fieldwork.schema import Body
from server.fieldwork.services import correct
from server.frame.lookup import present_names
from server.frame.models import Gear, Species
from server.loading import codes, days
from server.loading.checks import check_quantity, check_text
from server.loading.day_history import histories, is_corrected_by_hand, superseded
from server.loading.days import FileDay, State
from server.loading.request import Outcome, Request

_FISH_IN_A_CLASS = (1, 1_000_000)
# A typical fish this many times the species' greatest length was not measured in cm.
_WRONG_UNIT = 1.5
_NAMING = ("species", "period", "gear", "boat", "measure")
_OF_A_FISH = ("length_cm", "weight_g", "sex", "maturity_stage")


@dataclass
class _Sample:
    """A sample in the file; `body` is as in a centre-day's body."""

    day: int
    row: int
    body: Body


@dataclass
class _Plan:
    new: list[_Sample] = field(default_factory=list)
    same: list[CentreDay] = field(default_factory=list)
    different: list[tuple[CentreDay, _Sample]] = field(default_factory=list)
    # Those that differ from a sample that was corrected by hand.
    corrected: list[tuple[CentreDay, _Sample]] = field(default_factory=list)
    # Stored already, in a record that has since been given another centre or date.
    moved: int = 0


def load_lengths(request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
    problems = request.problems()
    found, samples = _checked_samples(request, frame, problems, outcome)
    request.progress("Comparing with stored records", 0.5)
    plan = _plan(request, found, samples, problems)
    problems.check()

    request.progress("Saving", 0.7)
    days.note_corrections(request, (day for day, _ in plan.corrected), outcome)
    differing = plan.different + plan.corrected
    replaced = differing if request.replace_corrections else plan.different
    _replace(request, replaced, outcome)
    matched = dict.fromkeys([*plan.same, *(day for day, _ in differing)])
    waiting = [day for day in matched if allows(day, Event.FILE_APPROVES) and not day.tablet_id]
    approved = [day for day in waiting if request.approve and _holds_lengths_only(day)]
    days.approve_days(request, approved)
    holders = _add(request, found, plan.new)
    request.progress("Queueing the estimates", 0.9)
    days.queue_work(holders + approved)

    outcome.count("length samples added", len(plan.new))
    outcome.count("fish added", sum(c["count"] for s in plan.new for c in s.body["classes"]))
    outcome.count("length samples replaced", len(replaced))
    kept = len(differing) - len(replaced)
    outcome.count("length samples kept as corrected", kept, is_change=False)
    outcome.count("length samples already stored", len(plan.same) + plan.moved, is_change=False)
    outcome.count("centre-days approved", len({*holders, *approved}) * request.approve)
    left = {day for day in (*holders, *waiting) if day.state == State.WAITING}
    outcome.count("centre-days waiting for review", len(left), is_change=False)
    if request.approve and left:
        outcome.notes.append(
            "Some of these lengths wait together with their landings. Approve those centre-days "
            "in the admin, or load the landings again with --approve."
        )


def _holds_lengths_only(day: CentreDay) -> bool:
    return day.outcome == CentreDay.Outcome.LENGTHS_ONLY


def _checked_samples(
    request: Request, frame: pd.DataFrame, problems: Problems, outcome: Outcome
) -> tuple[list[FileDay], list[_Sample]]:
    centres = codes.centre_ids(request, frame["centre"], problems)
    gear_ids = codes.code_ids(request, Gear, frame["gear"], problems, outcome)
    species_ids = codes.code_ids(request, Species, frame["species"], problems, outcome)
    check_text(problems, frame, "boat", LengthSample, "boat")
    check_quantity(problems, frame["sample_kg"])
    check_quantity(problems, frame["lower_cm"].rename("length"), LIMITS["length_cm"])
    check_quantity(problems, frame["class_width_cm"].rename("class width"), CLASS_WIDTHS_CM)
    check_quantity(problems, frame["count"], _FISH_IN_A_CLASS)
    fish = frame["fish"].explode().dropna()
    check_quantity(problems, fish.map(itemgetter("weight_g")).astype(float).rename("weight_g"))
    problems.check()

    species = Species.objects.in_bulk(set(species_ids.tolist()))
    gears = {codes.NO_ID: ""} | dict(Gear.objects.values_list("pk", "code"))
    _check_unit(request, frame["lower_cm"], species_ids, species, problems)
    found, numbers = days.file_days(request, frame, centres, problems, outcome)
    usual = pd.Series(species_ids).map({pk: each.measure for pk, each in species.items()})
    frame = frame.reset_index().assign(
        day=numbers,
        species=[species[pk].code for pk in species_ids.tolist()],
        gear=[gears[pk] for pk in gear_ids.tolist()],
    )
    frame["measure"] = frame["measure"].astype(str).replace("", None).fillna(usual)
    rows = frame.sort_values(["day", *_NAMING, "lower_cm"]).rename(columns={"count": "number"})
    grouped = groupby(rows.itertuples(index=False), attrgetter("day", *_NAMING))
    return found, [_sample(list(classes)) for _, classes in grouped]


def _sample(rows: list[Any]) -> _Sample:
    first = rows[0]
    body = {name: getattr(first, name) for name in (*_NAMING, "class_width_cm")} | {
        "sample_kg": None if pd.isna(first.sample_kg) else first.sample_kg,
        "classes": [{"lower_cm": row.lower_cm, "count": int(row.number)} for row in rows],
        "fish": [fish for row in rows for fish in row.fish],
    }
    return _Sample(first.day, min(row.row for row in rows), body)


def _check_unit(
    request: Request, lengths: pd.Series, ids: Any, species: dict[int, Species], problems: Problems
) -> None:
    if request.options.length_unit:
        return
    for pk, own in lengths.groupby(ids):
        greatest = species[pk].max_length_cm
        if greatest and own.median() > _WRONG_UNIT * greatest:
            problems.add(
                own.index[own.argmax()],
                "length",
                f"{species[pk]} grows to {greatest:g} cm, but its lengths here are around "
                f"{own.median():g}. Give --length-unit mm or --length-unit cm.",
            )


def _name(sample: Body) -> tuple[str, ...]:
    return tuple(sample[key] or "" for key in _NAMING)


def _content(sample: Body) -> tuple[Any, ...]:
    classes = [(round(c["lower_cm"], 6), c["count"]) for c in sample["classes"] if c["count"]]
    fish = Counter(tuple(each.get(key) or None for key in _OF_A_FISH) for each in sample["fish"])
    sizes = sample["class_width_cm"], sample["sample_kg"]
    return _name(sample), sizes, tuple(sorted(classes)), frozenset(fish.items())


def _contents(body: Body, present: dict[str, dict[str, str]]) -> set[tuple[Any, ...]]:
    """Of its samples, under the `present` codes of their species and gears."""
    return {
        _content(each | {key: known.get(each[key], each[key]) for key, known in present.items()})
        for each in body["length_samples"]
    }


def _contents_named(
    name: tuple[str, ...], present: dict[str, dict[str, str]], body: Body
) -> set[tuple[Any, ...]]:
    return {content for content in _contents(body, present) if content[0] == name}


def _plan(
    request: Request, found: list[FileDay], samples: list[_Sample], problems: Problems
) -> _Plan:
    ids = [stored.pk for day in found for stored in day.stored]
    names = defaultdict(list)
    contents = defaultdict(set)
    for batch in in_batches(ids):
        for stored in LengthSample.objects.filter(centre_day__in=batch).values(
            "centre_day", "species__code", "gear__code", *SAMPLE_FIELDS
        ):
            body = {**stored, "species": stored["species__code"], "gear": stored["gear__code"]}
            names[stored["centre_day"]].append(_name(body))
            contents[stored["centre_day"]].add(_content(body))
    # A sample that a supervisor has corrected or removed since must not come back.
    present = {"species": present_names(Species), "gear": present_names(Gear)}
    moved = [each.pk for day in found for each in day.moved]
    past = histories(ids + moved)
    for pk, history in past.items():
        for body in superseded(history):
            contents[pk] |= _contents(body, present)

    plan = _Plan()
    for sample in samples:
        day = found[sample.day]
        name = _name(sample.body)
        content = _content(sample.body)
        standing = [each for each in day.stored if each.state != State.EXCLUDED]
        rivals = [each for each in standing for other in names[each.pk] if other == name]
        if same := [each for each in (*standing, *day.stored) if content in contents[each.pk]]:
            plan.same.append(same[0])
        elif any(content in contents[each.pk] for each in day.moved):
            plan.moved += 1
        elif not rivals:
            plan.new.append(sample)
        elif request.replace and len(rivals) == 1 and not rivals[0].tablet_id:
            part = partial(_contents_named, name, present)
            by_hand = is_corrected_by_hand(past[rivals[0].pk], part)
            (plan.corrected if by_hand else plan.different).append((rivals[0], sample))
        else:
            by_tablet = any(each.tablet_id for each in rivals) or len(rivals) > 1
            problems.add(
                sample.row,
                None,
                f"{day.name} already has other lengths of {sample.body['species']} for the same "
                "period, gear and boat. If this is a further sample, give it its own boat"
                + ("." if by_tablet else "; if it is a correction, give --replace."),
            )
    return plan


def _replace(
    request: Request, different: list[tuple[CentreDay, _Sample]], outcome: Outcome
) -> None:
    by_day: dict[CentreDay, dict[tuple[str, ...], Body]] = defaultdict(dict)
    for stored, sample in different:
        by_day[stored][_name(sample.body)] = sample.body
    for stored, replacements in by_day.items():
        body = outcome.before[stored.pk]["body"] = body_of(stored)
        samples = [replacements.get(_name(each), each) for each in body["length_samples"]]
        correct(
            stored,
            body | {"length_samples": samples},
            request.user,
            request.reason,
            request.upload_id,
        )


def _add(request: Request, found: list[FileDay], samples: list[_Sample]) -> list[CentreDay]:
    """Store the samples, and return the centre-days that hold them."""
    holders = {at: _holder(found[at]) for at in dict.fromkeys(sample.day for sample in samples)}
    days.extend_days(request, [day for day in holders.values() if day.pk])
    days.add_days(request, [day for day in holders.values() if not day.pk])
    gears = dict(Gear.objects.values_list("code", "pk"))
    species = dict(Species.objects.values_list("code", "pk"))
    LengthSample.objects.bulk_create(
        (
            LengthSample(
                centre_day_id=holders[sample.day].pk,
                species_id=species[sample.body["species"]],
                gear_id=gears.get(sample.body["gear"]),
                **{name: sample.body[name] for name in SAMPLE_FIELDS},
            )
            for sample in samples
        ),
        1000,
    )
    return list(holders.values())


def _holder(day: FileDay) -> CentreDay:
    # Never a tablet's record, since its next revision would replace these samples.
    for stored in sorted(day.stored, key=_holds_lengths_only):
        is_open = not stored.tablet_id and stored.outcome != CentreDay.Outcome.MISSED
        if is_open and stored.state == day.draft.state:
            return stored
    day.draft.outcome = CentreDay.Outcome.LENGTHS_ONLY
    return day.draft
