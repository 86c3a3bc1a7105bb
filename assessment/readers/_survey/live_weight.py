"""Turning the weight of gutted, headed or dried fish into the weight that they had alive."""

from __future__ import annotations

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.spelling import label_key
from assessment.readers._formats.grid import words_of
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_columns import (
    CONVERSION_FACTOR,
    LIVE_WEIGHT,
    PROCESSED_WEIGHT,
    WEIGHT,
)
from assessment.readers._survey.landings_rows import NO, YES, catch_kg
from assessment.readers._survey.records import first_of_group, group_numbers, of_rows, report
from assessment.readers._tables.headers import Column, is_weak
from assessment.readers._tables.rivals import ROUNDING
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.unread import only_describes
from assessment.readers._values import cells as _cells
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.numbers import MISSING
from assessment.wording import first_few

if TYPE_CHECKING:
    import pandas as pd

# By species, then by presentation: the live weight of one kg. `ANY` serves for any presentation.
Factors = Mapping[str, Mapping[str, float]]
ANY = "processed"

# The first that fits is taken. The short codes are those of the EU and of the tuna commissions.
_PRESENTATIONS = {
    "": r"\b(not|non|un) ?(gutted|processed)\b",
    "dried": r"\b(dry|dried|sun ?dried|sec[oa]?|seche|kering)\b|^dri$",
    "smoked": r"\b(smoked|ahumad[oa]|fume)\b",
    "salted": r"\b(salted|salad[oa]|salgad[oa])\b|^sal$",
    "filleted": r"\b(fill?et\w*|loins?|loined)\b|^(fil|fis|fl)$",
    "headed": r"\b((be|de)?headed|headless|head off|dressed|descabez\w+|etete\w*|tails?|tailed)\b"
    r"|^(hea|guh|ght|h ?g|h and g|hgt|hd|dr|dwt|tal)$",
    "gutted": r"\b(gutted|eviscer\w+|gilled|vide|head on)\b|^(gut|gug|gul|g ?g|ggt|g and g)$",
    ANY: r"^processed\b|\b(peeled|shucked|meat)\b",
}
_WHOLE = re.compile(
    r"\b(whole|round|live|alive|fresh|frozen|iced|chilled|wet|raw|enter[oa]|inteir[oa]|entier"
    r"|utuh|segar|fresc[oa]|frais)\b|^(whl|wh|ww|rd|rnd|lw|w|no|none|0|false)$"
)
_FIGURES = (CONVERSION_FACTOR.name, LIVE_WEIGHT.name, PROCESSED_WEIGHT.name)
_MOST_PRESENTATIONS = 40
# Cleaning takes less than this. A larger bare factor may turn baskets into kg, or raise a sample.
_MOST_FOR_CLEANING = 3
_GREATEST_FACTOR = 100


def choose_weight(sheet: Sheet) -> None:
    """A processed or a live weight serves as the weight, where the file has no better one."""
    at = sheet.found.get("weight_kg")
    is_chosen = "weight_kg" in sheet.options.columns
    if at is None or (is_weak(WEIGHT, sheet.headers[at]) and not is_chosen):
        for name in ("processed_kg", "live_weight_kg"):
            if name in sheet.found and not sheet.is_empty(sheet.found[name]):
                sheet.found["weight_kg"] = sheet.found.pop(name)
                return


def find_processing(sheet: Sheet, frame: pd.DataFrame) -> None:
    """Give `frame` each row's `presentation`, `factor` and `processed_kg`, if the file has any.

    The factor turns the row's weight into live weight. It is NaN where the file gives none.
    """
    presentation, is_whole = _presentations(sheet, frame)
    if presentation is None and sheet.found.keys().isdisjoint(_FIGURES):
        return
    factor = _factors(sheet, frame)
    live, processed = (_weights(sheet, frame, each) for each in (LIVE_WEIGHT, PROCESSED_WEIGHT))
    if presentation is None and np.isnan([factor, live, processed]).all():
        return
    if presentation is None:
        presentation = np.full(len(frame), "", object)
    if (ignored := is_whole & (factor > 1)).any():
        sheet.note(
            f"Whole fish are not converted, whatever their factor: row {frame.index[ignored][0]}."
        )
    factor[is_whole] = np.nan

    is_weighed = catch_kg(frame).notna().to_numpy()
    in_its_place = np.where(np.isnan(processed), live, processed)
    frame["weight_kg"] = frame["weight_kg"].where(is_weighed, in_its_place)
    kg = catch_kg(frame).to_numpy()
    live = np.where(np.isnan(live) & (processed < kg), kg, live)
    if _says_live(sheet):
        live = np.where(np.isnan(live) & np.isnan(processed), kg, live)
    for name, faulty in (
        ("live_weight_kg", live < kg * (1 - ROUNDING)),
        ("processed_kg", processed > kg),
    ):
        report(sheet, frame, name, faulty, "The live weight is less than the processed weight.")

    if "processed_kg" in sheet.found:
        of_column = _named(sheet.headers[sheet.found["processed_kg"]].text) or ANY
        presentation[(presentation == "") & ~np.isnan(processed) & ~is_whole] = of_column
    with np.errstate(invalid="ignore", divide="ignore"):
        factor = np.where(np.isnan(live), factor, np.fmax(live / kg, 1))
    presentation[(presentation == "") & (factor > 1)] = ANY
    frame["presentation"] = presentation
    _refuse_odd_factors(sheet, frame, np.where(np.isnan(live), factor, np.nan))
    frame["factor"] = np.where(presentation == "", 1, factor)
    frame["processed_kg"] = np.where(presentation == "", np.nan, processed)


def _refuse_odd_factors(sheet: Sheet, frame: pd.DataFrame, factor: Floats) -> None:
    """One way of processing takes much the same share from every fish of a species."""
    kinds = group_numbers(frame, ["species", "presentation"])
    least = np.full(kinds.max() + 1, np.nan)
    np.fmin.at(least, kinds, np.where(factor > 1, factor, np.nan))
    is_odd = (factor > 2 * least[kinds]) & (frame["presentation"] != ANY)
    is_odd |= (factor > _MOST_FOR_CLEANING) & (frame["presentation"] == "gutted")
    message = "This factor is far too high for this species and presentation. Mend it."
    report(sheet, frame, "conversion_factor", is_odd, message)


def _says_live(sheet: Sheet) -> bool:
    at = sheet.found.get("weight_kg")
    return at is not None and bool({"live", "round", "whole"} & set(sheet.headers[at].all_words))


def _named(text: str) -> str | None:
    """The presentation that these words name, "" for whole fish, or None."""
    words = words_of(text)
    found = (name for name, pattern in _PRESENTATIONS.items() if re.search(pattern, words))
    return next(found, "" if _WHOLE.search(words) else None)


def _presentations(sheet: Sheet, frame: pd.DataFrame) -> tuple[np.ndarray | None, np.ndarray]:
    """Each row's presentation, and whether the file says that its fish were whole."""
    at = sheet.found.get("presentation")
    if at is None and "presentation" not in sheet.options.columns:
        at = next((each for each in sheet.unread() if _tells_of_processing(sheet, each)), None)
    weight = sheet.found.get("weight_kg")
    usual = (weight is not None and _named(sheet.headers[weight].text)) or ""
    if at is None:
        return np.full(len(frame), usual, object) if usual else None, np.zeros(len(frame), bool)
    texts, positions = sheet.words(at)
    of_header = _named(sheet.headers[at].text)
    names = [(of_header if text in YES else "" if text in NO else _named(text)) for text in texts]
    is_blank = [text.replace(" ", "/") in MISSING for text in texts]
    unknown = [
        text
        for text, name, blank in zip(texts, names, is_blank, strict=True)
        if name is None and not blank
    ]
    # Under a header that says so, a code that we don't know is some way of processing.
    spelt = [text for text, name in zip(texts, names, strict=True) if name]
    codes = [
        text
        for text in unknown
        if "presentation" in sheet.found or get_close_matches(text, spelt, 1, 0.8)
    ]
    if unknown := [text for text in unknown if text not in codes]:
        sheet.note(
            f"In {quoted(sheet.headers[at].cell)}, these are taken as whole fish: "
            f"{first_few(map(quoted, unknown))}."
        )
    labels = [
        usual if blank else (text[:40] * (text in codes) if name is None else name)
        for text, name, blank in zip(texts, names, is_blank, strict=True)
    ]
    is_whole = np.array([name == "" for name in names]) & ~np.array(is_blank)
    sheet.found["presentation"] = at
    return of_rows(frame, np.array(labels, object)[positions]), of_rows(frame, is_whole[positions])


def _tells_of_processing(sheet: Sheet, at: int) -> bool:
    """Whatever its header, as with "Condition". Short codes alone prove nothing."""
    header = sheet.headers[at]
    cells = sheet.distinct(at)[0]
    if len(cells) > _MOST_PRESENTATIONS or (only_describes(header) and "state" not in header.words):
        return False
    texts = [words_of(cell) for cell in cells if cell != ""]
    if len(header.key) > 3 and _named(header.text):
        return nearly_all([text in YES | NO for text in texts])
    known = [text for text in texts if _named(text) is not None]
    has_both = any(map(_named, known)) and "" in map(_named, known)
    is_spelt_out = any(len(text) > 3 and _named(text) for text in texts)
    is_about_it = {"condition", "state", "form", "product", "process", "status"} & set(header.words)
    return (is_spelt_out or has_both) and (
        bool(is_about_it) or nearly_all([t in known for t in texts])
    )


def _factors(sheet: Sheet, frame: pd.DataFrame) -> Floats:
    at = sheet.found.get("conversion_factor")
    if at is None:
        return np.full(len(frame), np.nan)
    factor = of_rows(frame, _cells.numbers(sheet, at, CONVERSION_FACTOR))
    factor[factor == 0] = np.nan
    given = factor[~np.isnan(factor)]
    is_sure = "presentation" in sheet.found or "conversion_factor" in sheet.options.columns
    if not is_sure and not nearly_all((given >= 1) & (given <= _MOST_FOR_CLEANING)):
        del sheet.found["conversion_factor"]
        return np.full(len(frame), np.nan)
    report(
        sheet,
        frame,
        "conversion_factor",
        (factor < 1) | (factor > _GREATEST_FACTOR),
        f"This is the live weight of 1 kg as weighed, so it is from 1 to {_GREATEST_FACTOR}.",
    )
    return factor


def _weights(sheet: Sheet, frame: pd.DataFrame, column: Column) -> Floats:
    if column.name not in sheet.found:
        return np.full(len(frame), np.nan)
    kg = of_rows(frame, _cells.numbers(sheet, sheet.found[column.name], column))
    return np.where(kg > 0, kg, np.nan)


def to_live_weight(sheet: Sheet, frame: pd.DataFrame, listed: Factors | None) -> None:
    """Put the live weight in `weight_kg`, and the weight as landed in `processed_kg`.

    A price becomes that of a live kg, so the catch keeps its value. With no list of factors, fish
    that the file gives none for stay as they were weighed.
    """
    if "factor" not in frame:
        return
    kg = catch_kg(frame)
    frame["presentation"] = frame["presentation"].where(kg > 0, "")
    is_processed = frame["presentation"] != ""
    factor = frame.pop("factor").where(is_processed, 1.0)
    if (is_unknown := factor.isna().to_numpy()).any():
        factor[is_unknown] = _from_the_list(sheet, frame[is_unknown], listed)
    processed = frame["processed_kg"].fillna(kg)
    frame["processed_kg"] = processed.where(processed < kg * factor)
    # Fish that lost no weight need no second one.
    is_same = frame["processed_kg"].isna() & factor.notna()
    frame["presentation"] = frame["presentation"].mask(is_same, "")
    frame["weight_kg"] = frame["weight_kg"].mask(factor > 1, (kg * factor).round(6))
    frame["price_per_kg"] = frame["price_per_kg"].mask(factor > 1, frame["price_per_kg"] / factor)
    if (converted := factor > 1).any():
        sheet.note(
            f"Processed fish are converted to live weight: {kg[converted].sum():,.10g} kg as "
            f"weighed are {frame.loc[converted, 'weight_kg'].sum():,.10g} kg alive."
        )


def _from_the_list(sheet: Sheet, rows: pd.DataFrame, listed: Factors | None) -> Floats:
    by_key = {label_key(name): factors for name, factors in (listed or {}).items()}
    kinds = rows[["species", "presentation"]].astype(str).drop_duplicates()
    factors = []
    for species, presentation in kinds.itertuples(index=False):
        own = by_key.get(label_key(species), {})
        others = set(kinds.loc[kinds["species"] == species, "presentation"]) - own.keys()
        # One factor can't be right for both gutted and dried fish.
        general = own.get(ANY, np.nan) if len(others) == 1 else np.nan
        factors.append(own.get(presentation, general))
    groups = group_numbers(rows, ["species", "presentation"])
    factor = np.array(factors)[groups]
    lacks = np.isnan(factor) & (first_of_group(groups) == np.arange(len(rows)))
    if listed is None:
        sheet.note(
            f"The file gives no conversion factor for processed fish, as in row {rows.index[0]}. "
            "Their weight is taken to be of whole, fresh fish."
        )
    else:
        remedy = "Give it in a column conversion_factor, or in the species list of the server."
        if "presentation" in sheet.found:
            remedy += (
                " If the weights are live weights already, give --column presentation= with "
                "nothing after it."
            )
        report(
            sheet,
            rows,
            "presentation" if "presentation" in sheet.found else "weight_kg",
            lacks,
            lambda at: (
                f"No factor turns {quoted(rows['species'].iloc[at])}, landed as "
                f"{quoted(rows['presentation'].iloc[at])}, into live weight. {remedy}"
            ),
        )
    return factor
