"""Loading species and gears. A file adds and updates; it never removes or empties anything."""

import math
from typing import Any

import pandas as pd
from simple_history.utils import bulk_create_with_history

from assessment.readers import spelling_key
from assessment.readers.names import label_key
from assessment.wording import first_few
from field_app.rules.protocol import CLASS_WIDTHS_CM
from server.common.history import save_with_reason
from server.frame.lookup import present_names
from server.frame.models import Gear, Species
from server.frame.services import queue_regrouping
from server.jobs.kinds import FIND_STOCKS
from server.jobs.queue import queue
from server.loading.checks import check_quantity, check_text
from server.loading.request import Outcome, Request

_PARENTS = {"group", "sector"}


def load_gears(request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
    _load(Gear, request, frame, outcome)


def load_species(request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
    _load(Species, request, frame, outcome)


def _is_given(cell: object) -> bool:
    return not math.isnan(cell) if isinstance(cell, float) else bool(cell)


def _load(
    model: type[Gear] | type[Species], request: Request, frame: pd.DataFrame, outcome: Outcome
) -> None:
    problems = request.problems()
    for column in frame:
        check_text(problems, frame, column, model, column)
    if "class_width_cm" in frame:
        check_quantity(problems, frame["class_width_cm"], CLASS_WIDTHS_CM)
    problems.check()

    stored: dict[str, Gear | Species] = {each.code: each for each in model.objects.all()}
    loosely = {spelling_key(code): each for code, each in stored.items()}
    replaced = present_names(model)
    outdated = []
    new = []
    updated = []
    regrouped = []
    for number, row in enumerate(frame.to_dict("records")):
        code = row.pop("code")
        given = {name: value for name, value in row.items() if _is_given(value)}
        entry = stored.get(code) or loosely.get(spelling_key(code))
        if entry is None:
            new.append(model(code=code, **{"name": given.get("scientific_name", code)} | given))
        elif entry.code in replaced:
            outdated.append(f"{entry.code} (now {replaced[entry.code]})")
        elif any(getattr(entry, name) != value for name, value in given.items()):
            if any(given[name] != getattr(entry, name) for name in given.keys() & _PARENTS):
                regrouped.append(entry)
            vars(entry).update(given)
            save_with_reason(entry, request.user, request.reason)
            updated.append(entry)
        if number % 500 == 0:
            request.progress("Comparing", 0.3 + 0.3 * number / len(frame))
    request.progress("Saving", 0.6)
    bulk_create_with_history(
        new, model, 1000, default_user=request.user, default_change_reason=request.reason
    )

    plural = model._meta.verbose_name_plural
    outcome.count(f"{plural} added", len(new))
    outcome.count(f"{plural} updated", len(updated))
    outcome.count(f"{plural} already stored", len(frame) - len(new) - len(updated), is_change=False)
    if outdated:
        outcome.notes.append(
            f"Left as they are, since these codes are former ones: {first_few(outdated)}."
        )
    queue_regrouping(regrouped)
    if model is Species:
        _note_shared_names([*new, *updated], frame["code"], outcome)
    if updated:
        if model is Species:
            ids = [entry.pk for entry in updated]
            queue(FIND_STOCKS, "Find the stocks of the updated species", species_ids=ids)
        codes = first_few([entry.code for entry in updated])
        outcome.notes.append(f"Updated, with the earlier values in their history: {codes}.")


def _note_shared_names(changed: list[Any], listed: pd.Series, outcome: Outcome) -> None:
    """Between the file and the stored list. The reader has noted those within the file."""
    in_file = set(map(spelling_key, listed))
    stored = Species.objects.exclude(scientific_name="").values_list("scientific_name", "code")
    others = {label_key(name): code for name, code in stored if spelling_key(code) not in in_file}
    twins = [
        f"{each.code} and {others[label_key(each.scientific_name)]} ({each.scientific_name})"
        for each in changed
        if label_key(each.scientific_name) in others
    ]
    if twins:
        outcome.notes.append(f"These species share a scientific name: {first_few(twins)}.")
