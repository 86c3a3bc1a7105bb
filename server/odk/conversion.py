"""From a filled form to the body of a sync document. It reads no database.

A zero needs the enumerator's own word: that nothing landed, or that the boat was empty. Where that
word and the rest of the form disagree, the form is refused, and nothing is guessed.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from uuid import UUID, uuid5

from field_app.rules.day import TOTAL
from field_app.rules.measuring import class_below
from field_app.rules.protocol import CLASS_WIDTHS_CM, UNASSIGNED
from server.common.errors import Refused
from server.fieldwork.bodies import CATCH_FIELDS
from server.fieldwork.schema import Body
from server.odk.answers import REPEATS, Answers
from server.odk.form.lists import code_in
from server.odk.form.questions import CHOICES, LAYOUT

_INSTANCES = UUID("6f1d0c57-2f0b-4a53-9d0e-8a1b7c4e5d20")
_OF_THE_TRIP = ("crew", "hours_fished", "depth_m", "distance_km")
# Answers in a repeat that only a person gives. Calculations and defaults are there in any case.
_TYPED = {
    *("watched", "gear", "boats_landed", "boats_at_night", "landing"),
    *("species", *CATCH_FIELDS, "length_cm", "weight_g"),
}


def uuid_of(instance_id: str) -> UUID:
    """An instanceID may be any text. Kobo leaves out its `uuid:`."""
    return uuid5(_INSTANCES, instance_id.removeprefix("uuid:"))


def place_in(answers: Answers) -> Body:
    """The centre and the date, even of a form that can't be used."""
    return {
        "centre": code_in(answers.get("centre") or answers.get("visit_centre", "")),
        "date": answers.get("date") or answers.get("visit_date", ""),
    }


def body_from(answers: Answers) -> Body:
    """The body as a tablet would send it. The intake has still to check it."""
    if (_number(answers, "catchbook_form") or LAYOUT) > LAYOUT:
        raise Refused("This form is newer than this server. The server needs an upgrade.")
    kind = _chosen(answers, "kind")
    is_missed = kind == "missed"
    periods = []
    samples: list[Body] = []
    for period in _filled(answers, "periods"):
        with _within(period.get("period", "a period")):
            periods += _period(period, samples)
    if not (is_missed or answers.get("periods")):
        raise Refused("It has no periods. An export must include the form's repeats.")
    return place_in(answers) | {
        "kind": "scheduled" if is_missed else kind,
        "outcome": "missed" if is_missed else "observed",
        "visit": answers.get("visit"),
        "reason": answers.get("reason", ""),
        "note": answers.get("note", ""),
        "started_at": _time(answers, "started_at"),
        "finished_at": _time(answers, "finished_at"),
        "periods": periods,
        "length_samples": samples,
    }


def _period(answers: Answers, samples: list[Body]) -> list[Body]:
    """None if it was not observed. Its length samples are added to `samples`."""
    name = answers.get("period", "")
    watched = _chosen(answers, "watched")
    tallies = []
    for tally in _filled(answers, "tallies"):
        gear = code_in(tally.get("gear", ""))
        with _within(gear or "a gear"):
            tallies += _tally(tally, {"period": name, "gear": gear}, samples)
    if watched == "boats" and not tallies:
        raise Refused("It says that boats landed, but none are counted.")
    if watched != "boats" and tallies:
        raise Refused("Boats are counted, but it does not say that boats landed.")
    if watched == "unobserved":
        return []
    return [{"period": name, "observed": True, "tallies": tallies} | _position(answers)]


def _position(answers: Answers) -> Body:
    """A position that can't be read never costs the day."""
    with suppress(ValueError):
        parts = [float(part) for part in answers.get("position", "").split()]
        latitude, longitude, *more = parts
        if all(map(math.isfinite, parts)):
            # A point that was typed in or placed on a map has an accuracy of zero.
            accuracy = more[1] if len(more) > 1 and more[1] > 0 else None
            place = {"latitude": latitude, "longitude": longitude, "accuracy_m": accuracy}
            return {"position": place | {"at": _time(answers, "position_at")}}
    return {}


def _tally(answers: Answers, place: Body, samples: list[Body]) -> list[Body]:
    """None if the boats that were expected did not come."""
    at_night = _number(answers, "boats_at_night")
    landed = _number(answers, "boats_landed") if at_night is None else at_night
    if landed is None:
        raise Refused("The number of boats that landed is missing.")
    if _number(answers, "recorded") and not answers.get("boats"):
        raise Refused("Its sampled boats are missing. An export must include the form's repeats.")
    is_total = answers.get("enquiry") == "total"
    boats = []
    for boat in _filled(answers, "boats"):
        name = TOTAL if is_total else boat.get("boat", "")
        with _within(f"boat {name}"):
            boats += _boat(boat, place | {"boat": name}, samples)
    if not (landed or boats):
        return []
    expected = None if is_total else at_night or _number(answers, "boats_expected")
    counts = {"boats_landed": landed, "boats_expected": expected}
    return [{"gear": place["gear"], **counts, "as_total": is_total and bool(boats), "boats": boats}]


def _boat(answers: Answers, place: Body, samples: list[Body]) -> list[Body]:
    """None if its catch is not known. Such a boat is only counted."""
    landing = _chosen(answers, "landing")
    lines = _filled(answers, "catches")
    if landing == "catch" and not lines:
        raise Refused("It says that the boat has a catch, but none is entered.")
    if landing != "catch" and lines:
        raise Refused("A catch is entered, but it does not say that the boat has one.")
    if landing == "unrecorded":
        return []
    samples += _samples(lines, place)
    boat = {
        "boat": place["boat"],
        "name": answers.get("boat_name", ""),
        "craft": answers.get("craft", ""),
        "counted_at": _time(answers, "counted_at"),
        **{name: _number(answers, name) for name in _OF_THE_TRIP},
        "catches": [_catch(line) for line in lines],
    }
    return [boat]


def _catch(answers: Answers) -> Body:
    line: Body = {"species": code_in(answers.get("species", ""))}
    if line["species"] == UNASSIGNED:
        line["typed_name"] = answers.get("typed_name", "")
    return line | {name: _number(answers, name) for name in CATCH_FIELDS}


def _samples(lines: list[Answers], place: Body) -> Iterator[Body]:
    """One for each species, as on a tablet, even if its catch has several lines."""
    by_species: dict[str, list[Answers]] = {}
    for line in lines:
        if _filled(line, "fish"):
            by_species.setdefault(code_in(line.get("species", "")), []).append(line)
        elif line.get("measured", "no") != "no":
            raise Refused("It says that fish were measured, but no lengths are entered.")
    for species, own in by_species.items():
        fish = [each for line in own for each in _filled(line, "fish")]
        weights = [kg for line in own if (kg := _number(line, "sample_kg")) is not None]
        width = _number(own[0], "class_width_cm") or 0
        if width < CLASS_WIDTHS_CM[0]:
            raise Refused(f"The lengths of {species} have no class width.")
        yield place | {
            "species": species,
            "measure": own[0].get("measure", ""),
            "class_width_cm": width,
            "sample_kg": sum(weights) if len(weights) == len(own) else None,
            "classes": _classes(fish, width),
            "fish": [opened for each in fish for opened in _biology(each)],
        }


def _classes(fish: list[Answers], width_cm: float) -> list[Body]:
    counts = defaultdict[float, float](int)
    for each in fish:
        length, count = _number(each, "length_cm"), _number(each, "fish_count")
        if length is None:
            raise Refused("A fish has no length.")
        counts[class_below(length, width_cm)] += 1 if count is None else count
    return [{"lower_cm": cm, "count": count} for cm, count in sorted(counts.items())]


def _biology(fish: Answers) -> list[Body]:
    known = {name: _number(fish, name) for name in ("weight_g", "maturity_stage")}
    sex = fish.get("sex", "unknown")
    if sex == "unknown" and set(known.values()) == {None}:
        return []
    return [{"length_cm": _number(fish, "length_cm"), "sex": sex, **known}]


def _filled(answers: Answers, repeat: str) -> list[Answers]:
    """Some engines send a repeat that was skipped, with nothing answered in it."""
    return [each for each in answers.get(repeat, []) if _is_answered(each)]


def _is_answered(answers: Answers) -> bool:
    return bool(_TYPED & answers.keys()) or any(_filled(answers, repeat) for repeat in REPEATS)


def _chosen(answers: Answers, question: str) -> str:
    value = answers.get(question, "")
    if value not in CHOICES[question]:
        raise Refused(f"The answer to {question} is {value[:60]!r}, which the form does not offer.")
    return value


def _number(answers: Answers, question: str) -> float | None:
    if question not in answers:
        return None
    with suppress(ValueError):
        value = float(answers[question])
        if abs(value) < 1e15:
            return int(value) if value.is_integer() else value
    raise Refused(f"The answer to {question} is {answers[question][:60]!r}, which is not a number.")


def _time(answers: Answers, question: str) -> str:
    """The phone's clock with its time zone. Empty if an export has dropped the zone."""
    with suppress(ValueError):
        time = datetime.fromisoformat(answers.get(question, ""))
        if time.tzinfo:
            return time.isoformat(timespec="seconds")
    return ""


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        raise Refused(f"{place[:60]}: {refusal}") from None
