"""The weight, sex and maturity of fish that a length file lists one by one."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.spelling import spelling_key
from assessment.readers._lengths.layouts import Tally
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Column
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame
from assessment.readers._values.numbers import MISSING

if TYPE_CHECKING:
    import pandas as pd

FISH_COLUMNS = (
    Column("weight_g", "grams", required=False),
    Column("sex", "text", required=False),
    Column("maturity_stage", "text", required=False, synonyms=("maturity", "stage", "gonad stage")),
)
_SEXES = {
    spelling: spellings.split()[0]
    for spellings in (
        "female f ♀",
        "male m ♂",
        "unknown u ? i j indet indeterminate undetermined unsexed juvenile immature",
    )
    for spelling in spellings.split()
}
_FEWEST_TO_SHOW_A_SLIP = 5
_STAGES = {
    spelling: stage
    for stage, roman in enumerate(("i", "ii", "iii", "iv", "v", "vi", "vii"), 1)
    for spelling in (roman, str(stage), f"{stage}.0")
}


def fish_details(sheet: Sheet, tally: Tally) -> list[dict[str, Any] | None]:
    """For each row, its fish's length, weight, sex and stage; None if it has only a length."""
    present = [column for column in FISH_COLUMNS if column.name in sheet.found]
    details: list[dict[str, Any] | None] = [None] * len(sheet.rows)
    if present and tally.counted:
        for column in present:
            _skip(sheet, column.name, "the rows are classes, not single fish")
    if not present or tally.counted:
        return details

    frame = typed_frame(replace(sheet, columns=present))
    lengths = np.where(
        np.isnan(tally.spans.end), tally.spans.start, (tally.spans.start + tally.spans.end) / 2
    )
    for row, (length, weight, sex, stage) in enumerate(
        zip(
            lengths.tolist(),
            _weights(sheet, frame, lengths),
            _coded(sheet, frame, "sex", _SEXES, "female, male or unknown"),
            _coded(sheet, frame, "maturity_stage", _STAGES, "a stage from 1 to 7"),
            strict=True,
        )
    ):
        if weight or sex or stage:
            details[row] = {
                "length_cm": length,
                "weight_g": weight,
                "sex": sex or "",
                "maturity_stage": stage,
            }
    return details


def _weights(sheet: Sheet, frame: pd.DataFrame, lengths: Floats) -> list[float | None]:
    if "weight_g" not in frame:
        return [None] * len(frame)
    # Of neighbouring fish of different lengths, whether they weigh the same.
    alike = (np.diff(frame["weight_g"]) == 0)[np.diff(lengths) != 0]
    if not sheet.headers[sheet.found["weight_g"]].unit:
        _skip(sheet, "weight_g", "it names no unit. For the weights of single fish write weight_g")
    elif alike.sum() > max(len(alike) / 2, 2):
        _skip(sheet, "weight_g", "it repeats like a sample's weight. If it is, name it sample_kg")
    else:
        return [grams if grams > 0 else None for grams in frame["weight_g"].tolist()]
    return [None] * len(frame)


def _coded(
    sheet: Sheet, frame: pd.DataFrame, name: str, codes: dict[str, Any], expected: str
) -> list[Any]:
    """A column in another scale is left out whole, since even its familiar codes may differ."""
    if name in frame:
        keys = {text: spelling_key(text) for text in frame[name].cat.categories}
        strange = [text for text, key in keys.items() if key not in codes and key not in MISSING]
        is_strange = frame[name].isin(strange).to_numpy()
        # A second unknown code, or a frequent one, shows another scale. One alone is a slip.
        is_slip = (
            is_strange.sum() == 1
            and frame[name].isin(keys.keys() - {""}).sum() >= _FEWEST_TO_SHOW_A_SLIP
        )
        if is_slip:
            sheet.note(
                f"{quoted(strange[0])} in row {frame.index[is_strange][0]} is not {expected}, so "
                "it is left empty."
            )
        if is_slip or not strange:
            return [codes.get(keys[text]) for text in frame[name]]
        _skip(sheet, name, f"{quoted(strange[0])} is not {expected}")
    return [None] * len(frame)


def _skip(sheet: Sheet, name: str, cause: str) -> None:
    sheet.account.fields[name] = f"not loaded: {cause}"
    sheet.note(f"Column {quoted(sheet.headers[sheet.found[name]].cell)} is not loaded: {cause}.")
