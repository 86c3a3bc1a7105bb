"""The centre-days in an export: the last version of each, unless its reviewer rejected it."""

from collections import defaultdict
from dataclasses import dataclass, field
from uuid import UUID, uuid5

from assessment.readers import Problems
from assessment.readers.raw import Review, review_in
from server.common.errors import Refused
from server.fieldwork.schema import Body, clean_body
from server.odk.answers import Answers
from server.odk.conversion import body_from, place_in, uuid_of

_IN_ENGLISH = "In Kobo, export XML values and headers, or export in English."


@dataclass(frozen=True)
class Record:
    row: int
    uuid: UUID
    body: Body


@dataclass
class Records:
    """The other attributes name the submissions that a load has to speak of."""

    kept: list[Record] = field(default_factory=list)
    rejected: dict[UUID, str] = field(default_factory=dict)
    questioned: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    repeated: list[str] = field(default_factory=list)


def records_in(forms: dict[int, Answers], problems: Problems) -> Records:
    by_day = defaultdict[str, dict[int, Answers]](dict)
    for row, answers in forms.items():
        if first := _first_instance(answers):
            by_day[first][row] = answers
        else:
            problems.add(row, "first_instance", "It is empty, so a repeat could not be known.")
    records = Records()
    for first, versions in by_day.items():
        _add_day(uuid_of(first), versions, records, problems)
    problems.check()
    return records


def name_of(body: Body) -> str:
    return f"{body['centre'][:80]} on {body['date'][:20]}"


def _add_day(
    uuid: UUID, versions: dict[int, Answers], records: Records, problems: Problems
) -> None:
    """Versions that differ, with nothing to say which is the later, are all kept."""
    bodies: list[Body] = []
    for row, answers in versions.items():
        name = name_of(place_in(answers))
        mark = answers.get("ReviewState") or answers.get("_validation_status", "")
        review = review_in(mark)
        own = uuid5(uuid, str(len(bodies))) if bodies else uuid
        if any(_is_edit_of(other, answers) for other in versions.values()):
            records.replaced.append(name)
            continue
        if review is Review.REJECTED:
            records.rejected[own] = name
            continue
        if review is Review.UNKNOWN:
            problems.add(row, None, f"{name}: Does {mark[:60]!r} mean rejected? {_IN_ENGLISH}")
            continue
        try:
            body = clean_body(body_from(answers))
        except Refused as refusal:
            problems.add(row, None, f"{name}: {refusal} Mend or reject it, and export again.")
            continue
        if body in bodies:
            records.repeated.append(name)
            continue
        if review is Review.ON_HOLD:
            records.questioned.append(name)
        bodies.append(body)
        records.kept.append(Record(row, own, body))


def _first_instance(answers: Answers) -> str:
    """The server's own word comes first, since a copy made in Kobo keeps the form's."""
    return _id(answers, "rootUuid", "KEY", "first_instance", "_uuid")


def _instance(answers: Answers) -> str:
    return _id(answers, "instanceID", "_uuid")


def _id(answers: Answers, *columns: str) -> str:
    return next((answers[name] for name in columns if name in answers), "").removeprefix("uuid:")


def _is_edit_of(later: Answers, earlier: Answers) -> bool:
    if _instance(later) == _instance(earlier):
        return False
    if "deprecatedID" in later:
        return _id(later, "deprecatedID") == _instance(earlier)
    # At another place it may be a copy that was made into another day.
    is_original = _instance(earlier) == _first_instance(earlier)
    return is_original and ("rootUuid" in later or place_in(later) == place_in(earlier))
