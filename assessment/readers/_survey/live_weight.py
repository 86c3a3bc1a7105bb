"""Turning the weight of gutted, headed or dried fish into the weight that they had alive."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.spelling import label_key
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_columns import (
    CONVERSION_FACTOR,
    LIVE_WEIGHT,
    PROCESSED_WEIGHT,
)
from assessment.readers._survey.landings_rows import catch_kg
from assessment.readers._survey.presentations import (
    ANY,
    presentation_in_title,
    presentation_named,
    presentations_of,
)
from assessment.readers._survey.records import first_of_group, group_numbers, of_rows, report
from assessment.readers._tables.headers import CATCH_WEIGHTS, Column, is_weak
from assessment.readers._tables.rivals import ROUNDING
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import cells as _cells
from assessment.readers._values.majority import nearly_all

if TYPE_CHECKING:
    import pandas as pd

# By species, then by presentation: the live weight of one kg. `ANY` serves for any presentation.
Factors = Mapping[str, Mapping[str, float]]
_FIGURES = (CONVERSION_FACTOR.name, LIVE_WEIGHT.name, PROCESSED_WEIGHT.name)
# Cleaning takes less than this. A larger bare factor may turn baskets into kg, or raise a sample.
_MOST_FOR_CLEANING = 3
_GREATEST_FACTOR = 100


def _weight(sheet: Sheet) -> Column:
    return next(column for column in sheet.columns if column.name in CATCH_WEIGHTS)


def _weighed(sheet: Sheet, frame: pd.DataFrame) -> pd.Series:
    return catch_kg(frame) if "baskets" in frame else frame[_weight(sheet).name]


def choose_weight(sheet: Sheet) -> None:
    """A processed or a live weight serves as the weight, where the file has no better one."""
    weight = _weight(sheet)
    at = sheet.found.get(weight.name)
    is_chosen = weight.name in sheet.options.columns
    if at is None or (is_weak(weight, sheet.headers[at]) and not is_chosen):
        for name in ("processed_kg", "live_weight_kg"):
            if name in sheet.found and not sheet.is_empty(sheet.found[name]):
                sheet.found[weight.name] = sheet.found.pop(name)
                return


def find_processing(sheet: Sheet, frame: pd.DataFrame) -> None:
    """Give `frame` each row's `presentation`, `factor` and `processed_kg`, if the file has any.

    The factor turns the row's weight into live weight. It is NaN where the file gives none.
    """
    weight = _weight(sheet).name
    presentation, is_whole = presentations_of(sheet, frame, sheet.found.get(weight))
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

    is_weighed = _weighed(sheet, frame).notna().to_numpy()
    in_its_place = np.where(np.isnan(processed), live, processed)
    frame[weight] = frame[weight].where(is_weighed, in_its_place)
    kg = _weighed(sheet, frame).to_numpy()
    live = np.where(np.isnan(live) & (processed < kg), kg, live)
    if _says_live(sheet):
        live = np.where(np.isnan(live) & np.isnan(processed), kg, live)
    _compare_weights(sheet, frame, "live_weight_kg", live, kg, slack=ROUNDING)
    _compare_weights(sheet, frame, "processed_kg", kg, processed, slack=0)

    if "processed_kg" in sheet.found:
        of_column = presentation_named(sheet.headers[sheet.found["processed_kg"]].text) or ANY
        presentation[(presentation == "") & ~np.isnan(processed) & ~is_whole] = of_column
    with np.errstate(invalid="ignore", divide="ignore"):
        factor = np.where(np.isnan(live), factor, np.fmax(live / kg, 1))
    presentation[(presentation == "") & (factor > 1)] = ANY
    frame["presentation"] = presentation
    _refuse_odd_factors(sheet, frame, np.where(np.isnan(live), factor, np.nan))
    frame["factor"] = np.where(presentation == "", 1, factor)
    frame["processed_kg"] = np.where(presentation == "", np.nan, processed)


def _compare_weights(
    sheet: Sheet, frame: pd.DataFrame, name: str, live: Floats, processed: Floats, *, slack: float
) -> None:
    for faulty, fault in (
        (live < processed * (1 - slack), "less than"),
        ((live > processed * _GREATEST_FACTOR) & (processed > 0), f"over {_GREATEST_FACTOR} times"),
    ):
        message = f"The live weight is {fault} the processed weight. Check both, and their units."
        report(sheet, frame, name, faulty, message)


def _refuse_odd_factors(sheet: Sheet, frame: pd.DataFrame, factor: Floats) -> None:
    """One way of processing takes much the same share from every fish of a species."""
    kinds = group_numbers(frame, [name for name in ("species", "presentation") if name in frame])
    least = np.full(kinds.max() + 1, np.nan)
    np.fmin.at(least, kinds, np.where(factor > 1, factor, np.nan))
    is_odd = (factor > 2 * least[kinds]) & (frame["presentation"] != ANY)
    is_odd |= (factor > _MOST_FOR_CLEANING) & (frame["presentation"] == "gutted")
    message = "This factor is far too high for this species and presentation. Mend it."
    report(sheet, frame, "conversion_factor", is_odd, message)


def _says_live(sheet: Sheet) -> bool:
    at = sheet.found.get(_weight(sheet).name)
    return at is not None and bool({"live", "round", "whole"} & set(sheet.headers[at].all_words))


def _factors(sheet: Sheet, frame: pd.DataFrame) -> Floats:
    at = sheet.found.get("conversion_factor")
    if at is None:
        return np.full(len(frame), np.nan)
    factor = of_rows(frame, _cells.numbers(sheet, at, CONVERSION_FACTOR))
    factor[factor == 0] = np.nan
    given = factor[~np.isnan(factor)]
    is_sure = "presentation" in sheet.found or "conversion_factor" in sheet.options.columns
    # A share that is left after cleaning, such as 0.8, must not be passed over either.
    is_for_cleaning = (given >= 1 / _MOST_FOR_CLEANING) & (given <= _MOST_FOR_CLEANING)
    if not is_sure and not nearly_all(is_for_cleaning):
        del sheet.found["conversion_factor"]
        return np.full(len(frame), np.nan)
    report(
        sheet,
        frame,
        "conversion_factor",
        (factor < 1) | (factor > _GREATEST_FACTOR),
        f"This is the live weight of 1 kg as weighed, so it is from 1 to {_GREATEST_FACTOR}. "
        "If it is something else, give --column conversion_factor= with nothing after it.",
    )
    return factor


def _weights(sheet: Sheet, frame: pd.DataFrame, column: Column) -> Floats:
    if column.name not in sheet.found:
        return np.full(len(frame), np.nan)
    kg = of_rows(frame, _cells.numbers(sheet, sheet.found[column.name], column))
    return np.where(kg > 0, kg, np.nan)


def to_live_weight(sheet: Sheet, frame: pd.DataFrame, listed: Factors | None) -> None:
    """Make the weight a live weight, and put the weight as landed in `processed_kg`.

    A price becomes that of a live kg, so the catch keeps its value. With no list of factors, fish
    that the file gives none for stay as they were weighed.
    """
    if "factor" not in frame:
        return
    weight = _weight(sheet).name
    kg = _weighed(sheet, frame)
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
    converted = factor > 1
    frame[weight] = frame[weight].mask(converted, (kg * factor).round(6))
    if (price := frame.get("price_per_kg")) is not None:
        frame["price_per_kg"] = price.mask(converted, price / factor)
    if converted.any():
        sheet.note(
            f"Processed fish are converted to live weight: {kg[converted].sum():,.10g} kg as "
            f"weighed are {frame.loc[converted, weight].sum():,.10g} kg alive."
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
        if "presentation" in sheet.found or presentation_in_title(sheet):
            remedy += (
                " If the weights are live weights already, give --column presentation= with "
                "nothing after it."
            )
        report(
            sheet,
            rows,
            "presentation" if "presentation" in sheet.found else _weight(sheet).name,
            lacks,
            lambda at: (
                f"No factor turns {quoted(rows['species'].iloc[at] or 'all species')}, landed as "
                f"{quoted(rows['presentation'].iloc[at])}, into live weight. {remedy}"
            ),
        )
    return factor
