"""The lists of centres, species and gears, ours and FAO's (ASFIS and ISSCFG)."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.measures import MEASURES
from assessment.readers._headers import Column
from assessment.readers._locate import open_sheet
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._records import (
    agree,
    first_of_group,
    group_numbers,
    keywords,
    report,
    spelling_key,
    unify_spellings,
)
from assessment.readers._sheet import Sheet
from assessment.readers._source import Source
from assessment.readers._table import typed_frame, with_plain_text

if TYPE_CHECKING:
    import pandas as pd


def _optional(name: str, kind: str, synonyms: str, fallbacks: str = "") -> Column:
    return Column(
        name, kind, required=False, synonyms=synonyms.split(", "), fallbacks=fallbacks.split(", ")
    )


_CENTRES = (
    Column("state", "text", synonyms=("state name", "province", "state ut"), fallbacks=("region",)),
    Column("district", "text", synonyms=("district name", "dist")),
    Column("zone", "text", synonyms=("zone code", "zone name", "zone no", "fishing zone")),
    Column("centre", "text", fallbacks=("code", "name")),
    Column(
        "stratum",
        "text",
        synonyms=("strata", "centre class", "centre type"),
        fallbacks=("class", "category", "type"),
    ),
)
_NAME = _optional("name", "text", "english name, name en, label en, common name", "label")
_GEARS = (
    Column("code", "text", synonyms=("gear code", "isscfg", "isscfg code"), fallbacks=("gear",)),
    replace(_NAME, synonyms=(*_NAME.synonyms, "gear name"), fallbacks=("label", "description")),
    _optional("sector", "text", "fishing sector, fleet"),
)
_SPECIES = (
    Column(
        "code",
        "text",
        synonyms=("species code", "sp code", "alpha3 code", "3a code", "asfis code", "fao code"),
        fallbacks=("species",),
    ),
    replace(_NAME, fallbacks=("label", "species name")),
    _optional("scientific_name", "text", "taxon scientific name, latin name, scientific, taxon"),
    _optional("group", "text", "species group", "isscaap group code, isscaap group, isscaap"),
    _optional("local_names", "text", "local name, vernacular name, vernacular names"),
    _optional("measure", "text", "length measure, length type"),
    _optional("class_width_cm", "length", "class interval"),
    _optional("max_length_cm", "length", "maximum length, greatest length, lmax"),
    _optional("weight_a", "number", "length weight a, lw a", "a"),
    _optional("weight_b", "number", "length weight b, lw b", "b"),
    _optional("linf", "length", "l∞, loo, l infinity, asymptotic length"),
    _optional("k", "number", "growth rate"),
    _optional("natural_mortality", "number", "m"),
    _optional("maturity_length_cm", "length", "length at maturity, lm, lm50, lmat"),
)


def read_centres(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """The frame: `state, district, zone, centre, stratum`, a row for each centre."""
    sheet = open_sheet(source, _CENTRES, options)
    frame = typed_frame(sheet)
    unify_spellings(frame, *frame.columns)
    _refuse_repeats(sheet, frame, "centre", "Give each centre a name of its own.")
    zones = group_numbers(frame, ["zone"])
    for name in ("state", "district"):
        agree(sheet, frame, name, zones, "zone")
    sheet.problems.check()
    return with_plain_text(frame)


def read_gears(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """A row for each gear: `code`, and `name` and `sector` if the file has them."""
    sheet = open_sheet(source, _GEARS, options)
    frame = typed_frame(sheet)
    if "sector" in frame:
        unify_spellings(frame, "sector")
    return _code_list(sheet, frame, "gears")


def read_species(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """A row for each species: `code`, and the names and life-history values that the file has.

    `local_names` holds lists. Lengths are in cm.
    """
    sheet = open_sheet(source, _SPECIES, options)
    frame = typed_frame(sheet)
    if "group" in frame:
        unify_spellings(frame, "group")
    if "measure" in frame:
        keywords(sheet, frame, "measure", MEASURES)
    for name in frame.select_dtypes("number"):
        report(sheet, frame, name, frame[name] <= 0, "Must be above zero, or empty if unknown.")
    a, b = frame.reindex(columns=["weight_a", "weight_b"]).isna().to_numpy().T
    report(sheet, frame, "weight_a", a != b, "Give both weight_a and weight_b, or neither.")
    frame = _code_list(sheet, frame, "species")
    if "local_names" in frame:
        frame["local_names"] = [
            [name.strip() for name in re.split(r"[;,|]", names) if name.strip()]
            for names in frame["local_names"]
        ]
    return frame


def _code_list(sheet: Sheet, frame: pd.DataFrame, what: str) -> pd.DataFrame:
    # Both lists need only a code, so another kind of file could pass for either.
    other = {"species": ("sector", "stdabb"), "gears": ("scientificname", "taxonscientificname")}
    foreign = {*other[what], "boatslanded", "stratum", "date"}
    if stray := [header for header in sheet.headers if header.key in foreign]:
        message = f"With a column {quoted(stray[0].cell)}, this doesn't look like a list of {what}."
        raise sheet.refusal(message)
    if not {"name", "scientific_name"} & set(frame):
        raise sheet.refusal("There is no column 'name'. Add it, or give --column name=HEADER.")
    frame = frame[~frame.duplicated()]
    _refuse_repeats(sheet, frame, "code", "Keep one of the two.")
    sheet.problems.check()
    return with_plain_text(frame)


def _refuse_repeats(sheet: Sheet, frame: pd.DataFrame, name: str, remedy: str) -> None:
    keys = np.array([spelling_key(word) for word in frame[name]], object)
    first = first_of_group(np.unique(keys, return_inverse=True)[1])
    report(
        sheet,
        frame,
        name,
        first != np.arange(len(frame)),
        lambda at: (
            f"{quoted(frame[name].iloc[at])} is also in row {frame.index[first[at]]}. {remedy}"
        ),
    )
