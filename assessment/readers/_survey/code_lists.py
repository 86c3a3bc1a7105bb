"""The lists of centres, species and gears, ours and FAO's (ASFIS and ISSCFG)."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.lengths.measures import MEASURES
from assessment._core.spelling import label_key, plain, spelling_key
from assessment.readers._formats.source import Source
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._survey.records import (
    ALL_DAY,
    PERIODS,
    agree,
    first_of_group,
    group_numbers,
    keywords,
    report,
    respell,
    unify_spellings,
)
from assessment.readers._tables.accounting import give_account
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame, with_plain_text
from assessment.readers._tables.unread import note_unread
from assessment.readers.names import describe_twins, is_placeholder, near_twins
from assessment.wording import counted

if TYPE_CHECKING:
    import pandas as pd


def _optional(name: str, kind: str, synonyms: str, fallbacks: str = "") -> Column:
    return Column(
        name, kind, required=False, synonyms=synonyms.split(", "), fallbacks=fallbacks.split(", ")
    )


CENTRE_COLUMNS = (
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
    _optional("latitude", "text", "lat, latitude dd, latitud, gps latitude, lat dd", "y"),
    _optional("longitude", "text", "lon, long, lng, longitude dd, longitud, gps longitude", "x"),
    _optional("census", "text", "is census, design, survey design, enumeration"),
    _optional("visit", "text", "visits, kind of visit, visit kind, visit type"),
    Column("first_month", "date", required=False),
    Column("last_month", "date", required=False),
    Column("last_day", "date", required=False),
)
_PLACES = ("state", "district", "zone", "centre")
_CENSUS = {
    "census": ("yes", "y", "true", "1", "complete", "complete enumeration", "full"),
    "sample": ("no", "n", "false", "0", "sampled", "sampling"),
}
_VISITS = {ALL_DAY: PERIODS[ALL_DAY], "three periods": ("periods", "3 periods", "cmfri")}
_DEGREES = re.compile(
    r"([nsew]?) ?([+-]?\d+(?:[.,]\d+)?)"
    r"(?:[°ºo d:]+(\d+(?:[.,]\d+)?)(?:['′’ m:]+(\d+(?:[.,]\d+)?))?)?"
    r"[°ºo'′’\"″” ]*([nsew]?)"
)
_NAME = _optional("name", "text", "english name, name en, label en, common name", "label")
_LOCAL_NAMES = _optional("local_names", "text", "local name, vernacular name, vernacular names")
GEAR_COLUMNS = (
    Column("code", "text", synonyms=("gear code", "isscfg", "isscfg code"), fallbacks=("gear",)),
    replace(_NAME, synonyms=(*_NAME.synonyms, "gear name"), fallbacks=("label", "description")),
    _optional("sector", "text", "fishing sector, fleet"),
    _LOCAL_NAMES,
)
SPECIES_COLUMNS = (
    Column(
        "code",
        "text",
        synonyms=("species code", "sp code", "alpha3 code", "3a code", "asfis code", "fao code"),
        fallbacks=("species",),
    ),
    replace(_NAME, fallbacks=("label", "species name")),
    replace(
        _optional(
            "scientific_name", "text", "taxon scientific name, latin name, scientific, taxon"
        ),
        like=r"^(?!.*\b(author\w*|family|order|id|code|genus)\b).*"
        r"(scientifi|cientific|ilmiah|\bsci ?name|\bsci\b|\blatin\b|binomi|\btax(on|a) ?name)",
    ),
    _optional("group", "text", "species group", "isscaap group code, isscaap group, isscaap"),
    _LOCAL_NAMES,
    _optional("measure", "text", "length measure, length type"),
    _optional("class_width_cm", "length", "class interval"),
    _optional("max_length_cm", "length", "maximum length, greatest length, lmax"),
    _optional("weight_a", "number", "length weight a, lw a", "a"),
    _optional("weight_b", "number", "length weight b, lw b", "b"),
    _optional("linf", "length", "l∞, loo, l infinity, asymptotic length"),
    _optional("k", "number", "growth rate"),
    _optional("natural_mortality", "number", "m"),
    _optional("maturity_length_cm", "length", "length at maturity, lm, lm50, lmat"),
    _optional(
        "gutted_factor",
        "number",
        "factor gutted, gutted conversion factor, conversion factor gutted, gutted to live, "
        "gut factor, cf gut, cf gutted",
    ),
    _optional(
        "headed_factor",
        "number",
        "factor headed, headed conversion factor, conversion factor headed, headed to live, "
        "dressed factor, cf headed",
    ),
    _optional(
        "conversion_factor", "number", "conversion, live weight factor, processed factor, cf"
    ),
)


def read_centres(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """The frame: `state, district, zone, centre, stratum`, a row for each centre.

    If the file has them, also `latitude` and `longitude` in degrees, `census` ("census" or
    "sample", for a stratum) and `visit` ("all day" or "three periods", for a zone). With
    `first_month` or `last_month`, a centre may have a row for each place that it has had.
    A `last_day` ends such a row within its last month.
    """
    sheet = open_sheet(source, CENTRE_COLUMNS, options)
    frame = typed_frame(sheet)
    _clear_placeholders(sheet, frame)
    unify_spellings(frame, *_PLACES, "stratum")
    if "last_day" in frame:
        _end_in_last_month(sheet, frame)
    is_dated = "first_month" in frame or "last_month" in frame
    if is_dated:
        _refuse_overlaps(sheet, frame)
    else:
        _refuse_repeats(sheet, frame, "centre", "Give each centre a name of its own.")
    zones = group_numbers(frame, ["zone"])
    for name in ("state", "district"):
        agree(sheet, frame, name, zones, "zone")
    for name, words, within in (("census", _CENSUS, "stratum"), ("visit", _VISITS, "zone")):
        if name in frame:
            keywords(sheet, frame, name, words)
            frame[name] = frame[name].astype(object).replace("", None)
            # A stratum may be a census in some months only.
            if not (is_dated and name == "census"):
                agree(sheet, frame, name, group_numbers(frame, list({"zone", within})), within)
            frame[name] = frame[name].fillna("")
    for name, limit in (("latitude", 90), ("longitude", 180)):
        if name in frame:
            _to_degrees(sheet, frame, name, limit)
    sheet.problems.check()
    for name in _PLACES:
        if twins := near_twins(frame[name].cat.categories):
            sheet.note(describe_twins(name, twins))
    note_unread(sheet, {r"\b(active|closed|status|in use)\b": "every centre is taken to be in use"})
    give_account(sheet, total=counted(frame["centre"].nunique(), "centre"))
    return with_plain_text(frame)


def _end_in_last_month(sheet: Sheet, frame: pd.DataFrame) -> None:
    ends = frame.reindex(columns=["last_month", "last_day"]).astype("datetime64[s]")
    frame["last_month"] = ends["last_month"].fillna(ends["last_day"])
    month, day = (ends[name].dt.to_period("M") for name in ends)
    differs = ends.notna().all(axis=1) & (month != day)
    report(sheet, frame, "last_day", differs, "The last day is not in the last month.")


def _refuse_overlaps(sheet: Sheet, frame: pd.DataFrame) -> None:
    """A centre is in one place in any month."""
    days = frame.reindex(columns=["first_month", "last_month"]).astype("datetime64[s]")
    first, last = (days[name].dt.year * 12 + days[name].dt.month for name in days)
    spans = frame.assign(first=first.fillna(-np.inf), last=last.fillna(np.inf))
    report(sheet, frame, "last_month", last < first, "The last month is before the first.")
    in_order = spans.sort_values("first", kind="stable")
    until = in_order.groupby("centre", observed=True)["last"].shift().reindex(frame.index)
    report(
        sheet,
        frame,
        "centre",
        spans["first"] <= until,
        "Another row places this centre in the same months. Give each centre a name of its own, "
        "or end the earlier row with a last_month.",
    )


def _clear_placeholders(sheet: Sheet, frame: pd.DataFrame) -> None:
    """`NA` is no name, though it may be a code."""
    for column in sheet.columns:
        if column.kind == "text" and column.name != "code" and column.name in frame:
            respell(frame, column.name, lambda text: "" if is_placeholder(text) else text)
            if column.required:
                missing = frame[column.name] == ""
                report(sheet, frame, column.name, missing, f"The {column.name} has no name.")


def _to_degrees(sheet: Sheet, frame: pd.DataFrame, name: str, limit: int) -> None:
    texts = frame[name].astype(str)
    degrees = texts.map(_degrees).astype(float)
    report(
        sheet,
        frame,
        name,
        (texts != "") & ~(degrees.abs() <= limit),
        lambda at: f"{quoted(texts.iloc[at])} is not a {name}. Write it like 13.08 or 13°05'N.",
    )
    frame[name] = degrees


def _degrees(text: str) -> float:
    found = _DEGREES.fullmatch(plain(text.replace("″", '"')))
    if not found:
        return np.nan
    before, *parts, after = found.groups("0")
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts)
    if max(minutes, seconds) >= 60:
        return np.nan
    sign = -1 if parts[0].startswith("-") or (before or after) in ("s", "w") else 1
    return sign * (abs(degrees) + minutes / 60 + seconds / 3600)


def read_gears(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """A row for each gear: `code`, and `name`, `sector` and `local_names` (lists) if given."""
    sheet = open_sheet(source, GEAR_COLUMNS, options)
    frame = typed_frame(sheet)
    _clear_placeholders(sheet, frame)
    if "sector" in frame:
        unify_spellings(frame, "sector")
    return _with_name_lists(_code_list(sheet, frame, "gears"))


def read_species(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """A row for each species: `code`, and the names and life-history values that the file has.

    `local_names` holds lists. Lengths are in cm.
    """
    sheet = open_sheet(source, SPECIES_COLUMNS, options)
    frame = typed_frame(sheet)
    _clear_placeholders(sheet, frame)
    if "group" in frame:
        unify_spellings(frame, "group")
    if "measure" in frame:
        keywords(sheet, frame, "measure", MEASURES)
    for name in frame.select_dtypes("number"):
        report(sheet, frame, name, frame[name] <= 0, "Must be above zero, or empty if unknown.")
    for name in frame.filter(like="_factor"):
        message = "This is the live weight of 1 kg of processed fish, so it is 1 or more."
        report(sheet, frame, name, (frame[name] > 0) & (frame[name] < 1), message)
    a, b = frame.reindex(columns=["weight_a", "weight_b"]).isna().to_numpy().T
    report(sheet, frame, "weight_a", a != b, "Give both weight_a and weight_b, or neither.")
    return _with_name_lists(_code_list(sheet, frame, "species"))


def _with_name_lists(frame: pd.DataFrame) -> pd.DataFrame:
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
    sheet.account.left_out["a second copy"] += int(frame.duplicated().sum())
    frame = frame[~frame.duplicated()]
    _refuse_repeats(sheet, frame, "code", "Keep one of the two.")
    sheet.problems.check()
    if "scientific_name" in frame:
        _note_shared_names(sheet, frame)
    elif what == "species":
        note_unread(sheet, {})
    give_account(sheet, total=counted(len(frame), "code"))
    return with_plain_text(frame)


def _note_shared_names(sheet: Sheet, frame: pd.DataFrame) -> None:
    named = frame[frame["scientific_name"] != ""].astype({"code": str, "scientific_name": str})
    keys = named["scientific_name"].map(label_key)
    shared = named[keys.duplicated(keep=False)].groupby(keys, sort=False)
    twins = [
        f"{' and '.join(rows['code'])} ({rows['scientific_name'].iloc[0]})" for _, rows in shared
    ]
    if twins:
        more = f", and {len(twins) - 5} more" * (len(twins) > 5)
        sheet.note(
            f"Species that share a scientific name, and so would split one catch: "
            f"{', '.join(twins[:5])}{more}."
        )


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
