"""Finding the centres, gears and species that a file names."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from simple_history.utils import bulk_create_with_history

from assessment.readers import Problems, spelling_key
from assessment.readers.names import is_placeholder, label_key
from assessment.wording import did_you_mean, first_few, near_matches
from server.access.roles import Ability, within_zones
from server.frame.lookup import former_names, ids_by_any_name
from server.frame.models import Centre, Gear, Species
from server.loading.checks import check_text
from server.loading.request import Outcome, Request

NO_ID = 0
# Searching a list as long as FAO's takes a moment for each code.
_MOST_SUGGESTIONS = 20


def centre_ids(request: Request, names: pd.Series, problems: Problems) -> NDArray[np.int64]:
    """Each row's centre. A user's search for it covers only the zones that they work in."""
    centres = Centre.objects.filter(placements__isnull=False).distinct()
    where = "the frame"
    if request.user:
        centres = within_zones(centres, request.user, Ability.ORGANISE, "placements__zone")
        where = "the frame of your zones"
    known = dict(centres.values_list("code", "pk"))
    own = set(known.values())
    former = {name: pk for name, pk in former_names(Centre).items() if pk in own}
    ids, unknown = _look_up(names, known, former)
    remedy = "Mend it, or load the centres first."
    _report(names, unknown, {code: code for code in known}, where, remedy, problems)
    return ids


def code_ids(
    request: Request,
    model: type[Gear] | type[Species],
    codes: pd.Series,
    problems: Problems,
    outcome: Outcome,
) -> NDArray[np.int64]:
    """Each row's gear or species, or `NO_ID` where it names none."""
    ids, unknown = _look_up(
        codes, dict(model.objects.values_list("code", "pk")), former_names(model)
    )
    if not unknown:
        return ids
    plural = model._meta.verbose_name_plural
    aliases = _aliases(model)
    if named := _by_name(model, unknown):
        listed = first_few([f"{name} as {code}" for name, code in named.items()], 12)
        outcome.notes.append(f"Names of {plural} are read as their codes: {listed}.")
        return code_ids(request, model, codes.astype(str).replace(named), problems, outcome)
    if placeholders := list(filter(is_placeholder, unknown)):
        message = f"This is no name. Give the {model._meta.verbose_name}, or a code for unknown."
        problems.add_where(codes.isin(placeholders), codes.index, codes.name, message)
        return ids
    if not request.add_missing:
        remedy = f"Mend it, load the {plural} first, or give --add-missing."
        _report(codes, unknown, aliases, f"the list of {plural}", remedy, problems)
        return ids

    check_text(problems, codes[codes.isin(unknown)].to_frame(), codes.name, model, "code")
    problems.check()
    new = [model(code=code, name=code) for code in unknown]
    bulk_create_with_history(
        new, model, 1000, default_user=request.user, default_change_reason=request.reason
    )
    outcome.count(f"{plural} added", len(new))
    outcome.notes.append(f"New {plural}, known by their codes alone: {first_few(unknown, 12)}.")
    same = {spelling_key(alias).lstrip("0"): code for alias, code in aliases.items()}
    keys = {code: spelling_key(code).lstrip("0") for code in unknown}
    if twins := [f"{code} beside {same[key]}" for code, key in keys.items() if key in same]:
        outcome.notes.append(f"Check that these {plural} really differ: {first_few(twins)}.")
    return _look_up(codes, dict(model.objects.values_list("code", "pk")), former_names(model))[0]


def conversion_factors() -> dict[str, dict[str, float]]:
    """The species list's factors to live weight, under each name that a file may give a species."""
    fields = {
        "gutted": "gutted_factor",
        "headed": "headed_factor",
        "processed": "conversion_factor",
    }
    listed = Species.objects.exclude(**dict.fromkeys(fields.values()))
    by_id = {
        pk: {name: factor for name, factor in zip(fields, factors, strict=True) if factor}
        for pk, *factors in listed.values_list("pk", *fields.values())
    }
    if not by_id:
        return {}
    ids = ids_by_any_name(Species)
    # A code goes before another species' name, as it does when the file is loaded.
    by_key = {label_key(name): ids[code] for name, code in _names(Species)}
    by_key |= {label_key(code): pk for code, pk in ids.items()}
    return {key: by_id[pk] for key, pk in by_key.items() if pk in by_id}


def _look_up(
    codes: pd.Series, known: dict[str, int], former: dict[str, int]
) -> tuple[NDArray[np.int64], list[str]]:
    """Each row's id, and the unknown codes. Letter case counts only between stored look-alikes."""
    known = known | former
    uses = Counter(key for key, _ in {(spelling_key(code), pk) for code, pk in known.items()})
    loose = {spelling_key(code): pk for code, pk in known.items() if uses[spelling_key(code)] == 1}
    positions, distinct = pd.factorize(codes)
    ids = [known.get(code) or loose.get(spelling_key(code), NO_ID) for code in distinct]
    unknown = [code for code, pk in zip(distinct, ids, strict=True) if code and pk == NO_ID]
    return np.array(ids, np.int64)[positions], unknown


def _names(model: Any) -> list[tuple[str, str]]:
    """Each thing that someone might write in place of a code, with that code."""
    columns = ["name", "local_names"] + ["scientific_name"] * (model is Species)
    return [
        (name, code)
        for code, *values in model.objects.exclude(code__in=former_names(model)).values_list(
            "code", *columns
        )
        for value in [*values, code]
        for name in (value if isinstance(value, list) else [value])
        if name
    ]


def _aliases(model: Any) -> dict[str, str]:
    names = _names(model)
    return dict(names) | {code: code for _, code in names}


def _by_name(model: Any, unknown: list[str]) -> dict[str, str]:
    """The code for each of these that is the name of just one."""
    codes = defaultdict(set)
    for name, code in _names(model):
        codes[label_key(name)].add(code)
    found = {name: codes[label_key(name)] for name in unknown}
    return {name: min(own) for name, own in found.items() if len(own) == 1}


def _report(
    codes: pd.Series,
    unknown: list[str],
    aliases: dict[str, str],
    where: str,
    remedy: str,
    problems: Problems,
) -> None:
    """One problem for each unknown code, at the first row that has it."""
    if not unknown:
        return
    uses = codes.value_counts()
    firsts = codes[codes.isin(unknown)].drop_duplicates()
    for number, (row, code) in enumerate(firsts.items()):
        message = f"{code[:80]!r} is not in {where}"
        message += f" ({uses[code]:,} rows have it)." if uses[code] > 1 else "."
        if number < _MOST_SUGGESTIONS:
            near = near_matches(code, aliases)
            shown = {aliases[a]: a if aliases[a] == a else f"{aliases[a]} ({a})" for a in near}
            message += did_you_mean(shown.values())
        problems.add(row, codes.name, f"{message} {remedy}")
