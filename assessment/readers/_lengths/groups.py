"""Columns that divide a length file's fish into groups, which must not be pooled unawares."""

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import label_key, spelling_key
from assessment.readers._formats.grid import as_text
from assessment.readers._lengths.layouts import Tally
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.numbers import MISSING

Names = NDArray[np.object_]

UNKNOWN = "unknown"
_HEADER_WORDS = {
    "sex": {"sex", "sexes", "gender", "sexe", "sexo"},
    "gear": {"gear", "gears", "fleet", "metier", "fishery", "arte", "engin"},
    "survey": {"survey", "surveys", "source", "cruise", "programme", "program", "campana"},
    "stock": {"stock", "stocks", "population"},
    "area": {"area", "subarea", "region", "zone", "division", "country"},
}
_SEXES = {"f", "m", "female", "male", "females", "males", "u", "unsexed", "unknown"}
_WHOLE = {"all", "both", "combined", "pooled", "all gears", "both sexes", "sexes combined"}


def group_columns(sheet: Sheet, tally: Tally) -> dict[str, Names]:
    """Each group's name for every count, shaped to broadcast against them."""
    found: dict[str, Names] = {}
    heads_samples = set() if tally.labels is None else set(tally.labels[0].tolist())
    taken = {at for name, at in sheet.found.items() if name != "gear"}
    # The column that was matched as the gear comes before any other that could be.
    for at in sorted(range(len(sheet.headers)), key=lambda at: at != sheet.found.get("gear")):
        header = sheet.headers[at]
        if at in taken or header.text in heads_samples or sheet.is_empty(at):
            continue
        kinds = (kind for kind, words in _HEADER_WORDS.items() if words & set(header.words))
        kind = "gear" if at == sheet.found.get("gear") else next(kinds, None)
        if kind is not None:
            found[header.text if kind in found else kind] = _names(sheet, at)[:, None]
            sheet.also_used.add(at)
    if len(heads_samples) > 1 and {spelling_key(name) for name in heads_samples} <= _SEXES:
        found["sex"] = np.asarray(tally.labels, dtype=object)
    return found


def wholes_beside_their_parts(
    sheet: Sheet, tally: Tally, groups: dict[str, Names]
) -> NDArray[np.bool_]:
    """The rows such as "both sexes" whose fish the other rows already hold."""
    repeats = np.zeros(len(sheet.rows), dtype=bool)
    fish = tally.counts.sum(axis=1)
    for kind, names in groups.items():
        if len(names) < len(fish):
            continue
        is_whole = np.isin(names[:, 0], [x for x in set(names[:, 0]) if spelling_key(x) in _WHOLE])
        if is_whole.any() and np.isclose(fish[is_whole].sum(), fish[~is_whole].sum(), rtol=0.01):
            name = names[is_whole, 0][0]
            sheet.note(f"Skipped as a total: the rows whose {kind} is '{name}'.")
            repeats |= is_whole
    return repeats


def _names(sheet: Sheet, at: int) -> Names:
    """Spellings that differ only in case or spacing are one name."""
    cells, positions = sheet.distinct(at)
    spelling: dict[str, str] = dict.fromkeys(map(label_key, MISSING), UNKNOWN)
    names = [spelling.setdefault(label_key(text), text) for text in map(as_text, cells)]
    return np.array(names, dtype=object)[positions]
