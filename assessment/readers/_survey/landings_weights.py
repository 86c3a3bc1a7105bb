"""Finding each species' weight: in one column, beside the trip's total, or in a column each."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_columns import ASSUMED, WEIGHT
from assessment.readers._survey.records import names_all_species
from assessment.readers._tables.headers import Header, fit, is_own_name
from assessment.readers._tables.rivals import (
    OF_THE_TRIP,
    ROUNDING,
    refuse_other_weights,
    refuse_rivals,
    weigh_the_same,
    weights_in,
)
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import only_describes
from assessment.readers._values import cells as _cells
from assessment.readers._values.column_units import has_unit
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.units import CONTAINERS, COUNTS, UNIT_SPELLINGS

if TYPE_CHECKING:
    import pandas as pd

_OF_WEIGHT = {"weight", "wt", "wgt", "kg", "kgs", "catch", "quantity", "qty", "landings", "landed"}
_NO_SPECIES = re.compile(
    r"\b(hauls?|sets?|nets?|hooks?|traps?|pots?|fuel|diesel|ice|cost|days?|hours?|time|effort|size|"
    r"length|loa|code|id|no|number|crew|men|age|capacity|tonnage|grt)\b"
)
_FEWEST_TO_SHOW_A_TOTAL = 4
_MOSTLY = 0.8
_AROUND_A_NAME = {*UNIT_SPELLINGS, "weight", "wt", "catch", "of", "no", "nos"}


def note_shortfall(sheet: Sheet, total: Floats, parts: Floats, rows: NDArray[np.intp]) -> None:
    """Where boats' totals differ from the sums of their species, which are what is read."""
    differs = np.abs(total - parts) > ROUNDING * np.fmax(total, parts)
    if differs.any():
        sheet.note(
            f"Boats whose total differs from the sum of their species: {differs.sum():,}, the "
            f"first in row {rows[differs][0]}. The species' weights are used: "
            f"{parts[differs].sum():,.0f} kg, against totals of {total[differs].sum():,.0f} kg."
        )


def species_weights(sheet: Sheet, frame: pd.DataFrame, boats: NDArray[np.intp]) -> list[int]:
    """Put each row's own weight in `frame`. Returns the other columns that this explained."""
    at = sheet.found.get("weight_kg")
    if at is None:
        return []
    is_line = (frame["species"] != "").to_numpy()
    if sheet.options.columns.get("weight_kg"):
        _refuse_a_total_alone(sheet, frame, boats, is_line)
        return []
    others = {
        each: kg
        for each, kg in _other_weights(sheet).items()
        if not weigh_the_same(sheet, at, each)
    }
    weights = {at: frame["weight_kg"].to_numpy(), **others}
    totals = {
        each: _of_each_boat(kg, boats, is_line) for each, kg in weights.items() if len(weights) > 1
    }
    for total_at, total in ((each, kg) for each, kg in totals.items() if kg is not None):
        # The column that was found must be one of the two.
        for part_at in [each for each in weights if each != total_at and at in (each, total_at)]:
            parts = np.bincount(boats, np.nan_to_num(weights[part_at])).astype(float)
            if _are_its_parts(parts, total, sheet.headers[total_at], totals[part_at] is None):
                frame["weight_kg"] = weights[part_at]
                sheet.found["weight_kg"] = part_at
                sheet.note(
                    f"{quoted(sheet.headers[total_at].cell)} is read as the boat's total, and "
                    f"{quoted(sheet.headers[part_at].cell)} as each species' weight."
                )
                first_rows = sheet.rows[np.unique(boats, return_index=True)[1]]
                note_shortfall(sheet, total, parts, first_rows)
                return [total_at]
    rank = fit(WEIGHT, sheet.headers[at])
    rivals = [each for each in sheet.unread() if fit(WEIGHT, sheet.headers[each]) == rank]
    refuse_rivals(sheet, "weight_kg", rivals)
    refuse_other_weights(sheet, WEIGHT)
    _refuse_a_total_alone(sheet, frame, boats, is_line)
    return rivals


def _other_weights(sheet: Sheet) -> dict[int, Floats]:
    found: dict[int, Floats] = {}
    for at in sheet.unread():
        header = sheet.headers[at]
        is_weight = _OF_WEIGHT & set(header.all_words) or header.stated_for(WEIGHT).unit
        if (is_weight or header.key == "total") and not _is_explained(header):
            kg = weights_in(sheet, at)
            found |= {} if kg is None else {at: kg}
    return found


def _is_explained(header: Header) -> bool:
    return any(re.search(pattern, " ".join(header.all_words)) for pattern in ASSUMED)


def repeats_within(
    kg: Floats, groups: NDArray[np.intp], among: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """For each group with several of these weights, whether they are all the same."""
    most, least = _extremes(kg, groups, among)
    has_several = np.bincount(groups, among & (kg > 0), len(most)) > 1
    return (most == least)[has_several]


def _extremes(
    kg: Floats, groups: NDArray[np.intp], among: NDArray[np.bool_]
) -> tuple[Floats, Floats]:
    most, least = np.zeros(groups.max() + 1), np.full(groups.max() + 1, np.inf)
    among = among & (kg > 0)
    np.maximum.at(most, groups[among], kg[among])
    np.minimum.at(least, groups[among], kg[among])
    return most, least


def _of_each_boat(kg: Floats, boats: NDArray[np.intp], is_line: NDArray[np.bool_]) -> Floats | None:
    """Each boat's one value, if hardly any has two. It may be on the boat's first row alone."""
    is_repeated = repeats_within(kg, boats, is_line)
    if len(is_repeated) and not nearly_all(is_repeated):
        return None
    return _extremes(kg, boats, is_line)[0]


def _are_its_parts(parts: Floats, total: Floats, header: Header, parts_vary: bool) -> bool:
    caught = total > 0
    if not caught.any():
        return False
    if np.isclose(parts, total, rtol=ROUNDING)[caught].mean() >= _MOSTLY:
        return True
    # Often only the main species are weighed.
    is_named_so = bool(OF_THE_TRIP & set(header.words))
    return is_named_so and parts_vary and (parts <= total * (1 + ROUNDING)).mean() >= _MOSTLY


def _refuse_a_total_alone(
    sheet: Sheet, frame: pd.DataFrame, boats: NDArray[np.intp], is_line: NDArray[np.bool_]
) -> None:
    at = sheet.found["weight_kg"]
    header = sheet.headers[at]
    # Lots of one species, or single fish, may well weigh the same.
    species = frame["species"].cat.codes.to_numpy() + 1.0
    most, least = _extremes(species, boats, is_line)
    is_line = is_line & (most > least)[boats]
    is_repeated = repeats_within(frame["weight_kg"].to_numpy(), boats, is_line)
    is_of_the_trip = bool(OF_THE_TRIP & set(header.words))
    if sheet.origins:
        is_of_the_trip |= not sheet.origins.sheets(at) & sheet.origins.sheets(
            sheet.found["species"]
        )
    is_half = is_repeated.any() and is_repeated.mean() >= 0.5
    if not (nearly_all(is_repeated) or (is_of_the_trip and is_half)):
        return
    is_beyond_chance = len(is_repeated) >= _FEWEST_TO_SHOW_A_TOTAL
    is_chosen = "weight_kg" in sheet.options.columns
    if not is_chosen and (is_of_the_trip or (is_beyond_chance and not is_own_name(WEIGHT, header))):
        raise sheet.refusal(
            "Every species of a boat has the same weight here, so it looks like the boat's total. "
            "Name the column of each species' own weight with --column weight_kg=HEADER, even if "
            "it is this one.",
            at,
            sheet.rows[is_line][0],
        )
    if len(is_repeated) > 1:
        sheet.note(
            f"Every species of a boat has the same weight in {quoted(header.cell)}. It is read as "
            "each species' own. If it is the boat's total, the landings will be too high."
        )


def species_across(sheet: Sheet, frame: pd.DataFrame) -> tuple[pd.DataFrame, list[int], list[int]]:
    """A row for each boat and species, where each species has a column.

    Also returns those columns, and all that it explained.
    """
    import pandas as pd

    # A column whose header names a weight is never passed over, whatever its cells hold.
    numeric = [
        at
        for at in sheet.unread()
        if _cells.holds_numbers(sheet, at) or sheet.headers[at].stated_for(WEIGHT).unit
    ]
    totals = [at for at in numeric if names_all_species(_species_name(sheet.headers[at]))]
    total = frame["weight_kg"].to_numpy() if "weight_kg" in sheet.found else None
    if totals and total is None:
        total = weights_in(sheet, totals[0])
    weights = _species_columns(sheet, [at for at in numeric if at not in totals], total)
    names = np.array([_species_name(sheet.headers[at]) for at in weights], object)
    kg = np.column_stack(list(weights.values()))
    sheet.note(f"Read as a species each: {', '.join(map(quoted, names[:20]))}.")
    others = [at for at in numeric if at not in (*weights, *totals)]
    if listed := [
        quoted(sheet.headers[at].cell) for at in others if sheet.headers[at].text[0] != "_"
    ]:
        sheet.note(f"Not read, since they don't seem to be species: {', '.join(listed[:20])}.")
    if total is not None:
        parts = np.nansum(kg, axis=1)
        note_shortfall(sheet, np.where(np.isnan(total), parts, total), parts, sheet.rows)

    # A boat that caught nothing keeps one row, without a species.
    is_kept = np.column_stack([kg > 0, ~(kg > 0).any(axis=1)])
    row, column = np.nonzero(is_kept)
    lines = frame.iloc[row].assign(
        species=pd.Categorical(np.append(names, "")[column]),
        weight_kg=np.column_stack([kg, np.full(len(kg), np.nan)])[row, column],
        baskets=np.nan,
        basket_kg=np.nan,
        price_per_kg=np.nan,
    )
    return lines, list(weights), numeric


def _species_columns(
    sheet: Sheet, numeric: Sequence[int], total: Floats | None
) -> dict[int, Floats]:
    headers = sheet.headers
    likely = [at for at in numeric if not _is_explained(headers[at])]
    weighed = [at for at in likely if headers[at].stated_for(WEIGHT).unit]
    likely = [
        at for at in likely if headers[at].key.endswith("fish") or not only_describes(headers[at])
    ]
    weighed = [at for at in weighed if headers[at].words[:1] not in (("ice",), ("fuel",))]
    rest = [at for at in likely if not _NO_SPECIES.search(" ".join(headers[at].words))]
    # "Crab (no.)" beside "Crab (kg)" adds nothing. Alone, it is a catch that must not be lost.
    names = {_species_name(headers[at]) for at in weighed}
    rest = [at for at in rest if at not in weighed and _species_name(headers[at]) not in names]
    bare = [at for at in rest if not headers[at].stated_for(WEIGHT).wrong]
    for at in rest:
        if headers[at].stated_for(WEIGHT).wrong in COUNTS | CONTAINERS:
            _cells.numbers(sheet, at, WEIGHT)
    # One column of bare numbers could be anything.
    if not weighed and len(bare) < 2:
        raise sheet.refusal(
            "There is no column 'species', and none for each species. Add it, or name its header "
            "with --column species=HEADER."
        )
    weights = {at: _cells.numbers(sheet, at, WEIGHT) for at in sorted(weighed or bare)}
    if weighed and bare and total is not None:
        # Columns without a unit are species too if the totals need them.
        more = {at: _cells.numbers(sheet, at, WEIGHT) for at in bare}
        if _misses(weights | more, total) < _misses(weights, total):
            weights = dict(sorted((weights | more).items()))
    sheet.problems.check()
    if not all(has_unit(sheet, at, WEIGHT) for at in weights):
        sheet.note("Weights whose header names no unit are read as kg. Otherwise give --unit.")
    return weights


def _misses(weights: dict[int, Floats], total: Floats) -> float:
    return float(np.nansum(np.abs(np.nansum(list(weights.values()), axis=0) - total)))


def _species_name(header: Header) -> str:
    """The header without its unit, its form's group, or a word for weight."""
    text = re.sub(r"[(\[].*?[)\]]", " ", unicodedata.normalize("NFKC", header.text))
    if len(header.all_words) < len(_parts(text)):
        text = text.rpartition("/")[2]
    parts = _parts(text)
    kept = [part for part in parts if part.lower().strip(".:") not in _AROUND_A_NAME]
    return " ".join(kept or parts)


def _parts(text: str) -> list[str]:
    return [part for part in re.split(r"[\s_/]+", text) if part]
