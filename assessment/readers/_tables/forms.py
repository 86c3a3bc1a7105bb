"""What KoboToolbox and ODK Central add to a form's data: ids, reviews and earlier copies.

Boat counts may be in a repeat of their own, beside the sampled boats.
"""

import re
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import label_key
from assessment.readers._formats.grid import BLANK, as_text
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Header, names_a_length
from assessment.readers._tables.reviews import Review, review_in
from assessment.readers._tables.selection import chosen_columns
from assessment.readers._tables.sheet import Sheet
from assessment.wording import first_few

_SUBMISSION_IDS = ("uuid", "metainstanceid", "instanceid", "key")
_SIGNS_OF_A_FORM = {"metainstanceid", "instanceid", "submissiondate", "parentkey"}
_REVIEW = re.compile(r"(submission)?(validationstatus(uid|label)?|reviewstate)")
# Set by the phone or the server, so two copies of one submission may differ in them.
_ADDED = re.compile(
    r"(parent)?key|(meta)?(instance(id|name)|deprecatedid|rootuuid)|formhubuuid|setof.*|edits"
    r"|submi(ssiondate|tterid|ttername)|attachments\w+|status|deviceid|formversion"
    r"|start|end|starttime|endtime|today"
)
# Fewer catches than this may be the same by chance.
_FEWEST_TO_SHOW_A_COPY = 3


def form_key(header: Header) -> str:
    """The header in any letter case, and as R or a database would rewrite it."""
    return re.sub(r"^x(?=_)|[\W_]", "", header.text.casefold())


def field_at(sheet: Sheet, *keys: str) -> int | None:
    """The position of the first of these fields that the sheet has."""
    positions = {form_key(header): at for at, header in reversed(list(enumerate(sheet.headers)))}
    return next((positions[key] for key in keys if key in positions), None)


def is_added(header: Header) -> bool:
    """Whether the phone or the server filled the column, and not the enumerator."""
    is_hidden = header.text.startswith(("_", "X_"))
    return is_hidden or is_a_review(header) or bool(_ADDED.fullmatch(form_key(header)))


def is_a_review(header: Header) -> bool:
    return bool(_REVIEW.fullmatch(form_key(header)))


def _is_an_export(sheet: Sheet) -> bool:
    return any(
        header.text.startswith(("_", "X_")) or form_key(header) in _SIGNS_OF_A_FORM
        for header in sheet.headers
    )


def without_void_rows(sheet: Sheet, *, are_fish: bool) -> Sheet:
    """Without what a reviewer rejected, what an edit replaced, and rows that are there twice.

    `are_fish` says that rows may be single fish that share their submission's ids.
    """
    for at, header in enumerate(sheet.headers):
        if is_a_review(header):
            sheet = _without_rejected(sheet, at)
    if not _is_an_export(sheet):
        return sheet
    sheet = sheet.skip(_replaced(sheet), "replaced by a later edit")
    return sheet if are_fish else sheet.skip(_twins(sheet), "a second copy")


def may_list_fish(sheet: Sheet) -> bool:
    return any(map(names_a_length, sheet.headers))


def _without_rejected(sheet: Sheet, at: int) -> Sheet:
    if at in chosen_columns(sheet):
        return sheet
    cells, positions = sheet.distinct(at)
    reviews = np.array([review_in(cell) for cell in cells], object)[positions]
    header = sheet.headers[at].text
    if (unknown := reviews == Review.UNKNOWN).any() and _is_an_export(sheet):
        raise sheet.refusal(
            f"Is a submission marked {quoted(sheet.cell(unknown.argmax(), at))} to be used? "
            f"Give --only {header}=VALUE for each value that is.",
            at,
            sheet.rows[unknown][0],
        )
    if (on_hold := reviews == Review.ON_HOLD).any():
        sheet.note(
            f"Submissions that are on hold or have issues are kept: row "
            f"{first_few(sheet.rows[on_hold])}. To leave them out, give "
            f"--only {header}!=VALUE."
        )
    return sheet.skip(reviews == Review.REJECTED, "a rejected submission")


def _ids(sheet: Sheet, at: int) -> NDArray[np.object_]:
    cells, positions = sheet.distinct(at)
    ids = [label_key(as_text(cell)).removeprefix("uuid:") for cell in cells]
    return np.array(ids, object)[positions]


def _replaced(sheet: Sheet) -> NDArray[np.bool_]:
    own = field_at(sheet, *_SUBMISSION_IDS)
    earlier = field_at(sheet, "metadeprecatedid", "deprecatedid")
    if own is None or earlier is None:
        return np.zeros(len(sheet.rows), bool)
    ids, replaced = _ids(sheet, own), _ids(sheet, earlier)
    gone = set(replaced[replaced != ids]) - {""}
    return np.array([each in gone for each in ids], bool)


def _content(sheet: Sheet) -> list[int]:
    found = set(sheet.found.values())
    return [at for at, header in enumerate(sheet.headers) if at in found or not is_added(header)]


def _numbered(sheet: Sheet, positions: list[int]) -> NDArray[np.intp]:
    """A number for each row, shared by those that are alike in these columns."""
    return np.unique(sheet.codes[:, positions], axis=0, return_inverse=True)[1].ravel()


def _twins(sheet: Sheet) -> NDArray[np.bool_]:
    """Rows with the ids and the answers of an earlier one, as when two exports are put together."""
    is_twin = np.zeros(len(sheet.rows), bool)
    own = field_at(sheet, "index", *_SUBMISSION_IDS)
    if own is None or not len(sheet.rows):
        return is_twin
    parent = field_at(sheet, "parentindex", "parentkey")
    alike = _numbered(sheet, [own, own if parent is None else parent, *_content(sheet)])
    is_twin[np.setdiff1d(np.arange(len(alike)), np.unique(alike, return_index=True)[1])] = True
    return is_twin & (sheet.codes[:, own] != BLANK)


def without_second_submissions(sheet: Sheet) -> Sheet:
    """A submission that reached the server twice counts once, with all of its repeats."""
    at = field_at(sheet, *_SUBMISSION_IDS)
    if at is None or not _is_an_export(sheet):
        return sheet
    at, submissions = _submissions(sheet, at)
    answers = _numbered(sheet, _content(sheet))
    named = [sheet.found[name] for name in ("date", "centre", "boat") if name in sheet.found]
    boats = _numbered(sheet, named or [at])
    ids, starts = _ids(sheet, at), _start_times(sheet)
    is_copy, is_changed, is_alike = np.zeros((3, len(sheet.rows)), bool)
    by_id = defaultdict[str, list[int]](list)
    by_content = defaultdict[tuple[int, ...], list[int]](list)
    for rows in submissions:
        content = tuple(sorted(answers[rows].tolist()))
        first = rows[0]
        is_copy[rows] = any(
            (ids[first] and ids[first] == ids[each])
            or (starts[first] and starts[first] == starts[each])
            for each in by_content[content]
        )
        if not is_copy[first]:
            is_alike[first] = bool(by_content[content]) and len(rows) >= _FEWEST_TO_SHOW_A_COPY
            is_changed[first] = bool(ids[first]) and boats[first] in by_id[ids[first]]
            by_content[content].append(first)
            by_id[ids[first]] += boats[rows].tolist()
    if not sheet.options.keep_repeats:
        remedy = (
            "Delete or reject one of the two, and export again. If both are real, give "
            "--keep-repeats."
        )
        sheet.report(
            at, is_changed, f"An earlier submission has this id and other answers. {remedy}"
        )
        sheet.report(at, is_alike, f"An earlier submission has all the same answers. {remedy}")
        sheet.problems.check()
    return sheet.skip(is_copy, "a submission that was sent twice", at)


def _submissions(sheet: Sheet, at: int) -> tuple[int, list[NDArray[np.intp]]]:
    """The column of the submissions' ids, and the positions of each submission's rows."""
    if sheet.origins:
        # A repeat has a KEY too. The form's own columns are joined last.
        key = form_key(sheet.headers[at])
        at = max(each for each, header in enumerate(sheet.headers) if form_key(header) == key)
        numbers = np.unique(sheet.origins.places[:, at], return_inverse=True)[1]
    else:
        received = field_at(sheet, "id", "submissiontime", "submissiondate", "index")
        is_of_the_server = received is not None and is_added(sheet.headers[received])
        numbers = _numbered(sheet, [at, received] if received and is_of_the_server else [at])
    order = np.argsort(numbers, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1)
    return at, sorted(groups, key=lambda rows: rows[0])


def _start_times(sheet: Sheet) -> NDArray[np.object_]:
    """When each form was opened, if that is known to the second. A day tells nothing."""
    at = field_at(sheet, "start", "starttime")
    if at is None:
        return np.full(len(sheet.rows), "", object)
    cells, positions = sheet.distinct(at)
    texts = [as_text(cell) if as_text(cell).count(":") > 1 else "" for cell in cells]
    return np.array(texts, object)[positions]
