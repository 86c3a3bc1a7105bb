"""Loading a file, all or nothing. The command and the admin's upload page both come here."""

from dataclasses import replace
from typing import Any

import pandas as pd
from django.db import IntegrityError, transaction

from assessment.readers import Account
from assessment.readers import Upload as File
from assessment.readers.raw import read_bytes
from server.access.roles import Ability, can
from server.common.bulk import new_ids
from server.common.errors import Refused
from server.frame.locking import hold_frame
from server.loading.bulk import wait_for_other_loads
from server.loading.kinds import FRAME_KINDS, KINDS, Kind, own_form_kind
from server.loading.matchings import remember
from server.loading.models import Upload
from server.loading.request import Outcome, Request
from server.loading.spans import span_of
from server.loading.undo_rows import read_tables
from server.loading.uploads import record_upload

SAMPLE_ROWS = 10
_OF_THE_FILE = ("species", "area", "year", "dash_is_nil", "absent_is_nil")
# What each flag asks of the user, and how a refusal puts it.
FLAG_NEEDS = {
    "approve": (Ability.REVIEW, "approve centre-days"),
    "replace": (Ability.REVIEW, "correct centre-days"),
    "replace_corrections": (Ability.REVIEW, "correct centre-days"),
    "add_missing": (Ability.EDIT_FRAME, "add species or gears"),
}


def load(request: Request) -> Outcome:
    """Load a file. A dry run does all the same work, then takes it back.

    Raises:
        FileError: The file has faults; its `problems` list them row by row.
        Refused: The user may not do this.
    """
    kind = _permitted_kind(request)
    # It is looked at more than once, and a pipe can be read only once.
    request = replace(request, source=File(request.file, read_bytes(request.source)))
    if own := own_form_kind(request.kind, request.source):
        kind, request = own, replace(request, kind="landings")
    outcome = Outcome()
    request.progress("Reading", 0)

    def keep_account(account: Account) -> None:
        outcome.account = account
        if request.options.on_account:
            request.options.on_account(account)

    options = replace(
        request.options,
        on_account=keep_account,
        on_note=outcome.notes.append,
        on_progress=lambda share: request.progress("Reading", 0.2 * share),
    )
    said = {name: getattr(request, name) for name in _OF_THE_FILE if name in kind.flags}
    frame = kind.read(request.source, options, **said)
    outcome.rows = frame.attrs.get("rows_read", len(frame))  # Single fish come back as classes.
    outcome.span = span_of(request.kind, frame)
    head = frame.head(SAMPLE_ROWS).reset_index()
    outcome.columns = list(head.columns)
    outcome.sample = [[_shown(cell) for cell in row] for row in head.itertuples(index=False)]

    request.progress("Checking", 0.25)
    try:
        with transaction.atomic():
            wait_for_other_loads()
            hold_frame(to_change=request.kind in FRAME_KINDS)
            request = replace(request, upload_id=new_ids(Upload, 1)[0])
            before = read_tables(request.kind)
            kind.store(request, frame, outcome)
            outcome.is_saved = not request.dry_run and request.previewed in (None, outcome.digest)
            if outcome.changed and outcome.is_saved:
                record_upload(request, outcome, before)
            if not own:
                remember(request, outcome)
            request.progress("Finishing", 0.95)
            transaction.set_rollback(not outcome.is_saved)
    except IntegrityError as error:
        message = "Someone changed the same records meanwhile, so nothing was loaded. Try again."
        raise Refused(message) from error
    request.progress("Done", 1)
    return outcome


def _permitted_kind(request: Request) -> Kind:
    if request.kind not in KINDS:
        raise Refused(f"A file holds one of: {', '.join(KINDS)}.")
    kind = KINDS[request.kind]
    if request.from_month and "from_month" not in kind.flags:
        raise Refused("--from-month is for centres only.")
    if request.replace_corrections and not request.replace:
        raise Refused("--replace-corrections works only together with --replace.")
    for flag in _OF_THE_FILE:
        if getattr(request, flag) and flag not in kind.flags:
            raise Refused(f"--{flag.replace('_', '-')} is for totals only.")
    needs = [
        FLAG_NEEDS[flag] for flag in kind.flags if flag in FLAG_NEEDS and getattr(request, flag)
    ]
    for ability, deed in [(kind.ability, f"load {request.kind}"), *needs]:
        if request.user and not can(request.user, ability):
            raise Refused(f"Your role can't {deed}.")
    return kind


def _shown(cell: Any) -> str:
    if isinstance(cell, list):
        return "; ".join(cell)
    if isinstance(cell, pd.Timestamp):
        return str(cell.date())
    if isinstance(cell, float):
        return "" if pd.isna(cell) else f"{cell:.12g}"
    return str(cell)
