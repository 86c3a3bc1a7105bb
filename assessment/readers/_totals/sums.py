"""A yearbook's own totals: they check its figures, and show what a dash in it means."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.spelling import label_key
from assessment.readers._formats.grid import words_of
from assessment.readers._problems import quoted
from assessment.readers._survey.records import group_numbers, names_all_species
from assessment.readers._tables.sheet import Sheet
from assessment.readers._totals.figures import LABELS
from assessment.readers._values.majority import nearly_all
from assessment.wording import counted, first_few

if TYPE_CHECKING:
    import pandas as pd

PERIOD = ["year", "month", "months"]
_SUMS = [f"all_{name}" for name in (*LABELS, "period", "year")]
_MOST_ROUNDING = 0.02
_OF_EVERY_AREA = re.compile(r"^(all|tod[oa]s?|tou(s|tes)) |\b(na[tc]ional|country|pais|pays)\b")
_EVERY = {
    "species": ("all", "allspecies", "allfish"),
    "gear": ("all", "allgears", "allsectors"),
}


def without_sums(sheet: Sheet, figures: pd.DataFrame) -> pd.DataFrame:
    """The figures that are no totals of others. A dash is zero where the totals show that."""
    figures = figures.assign(holds_others=False)
    for name in ("species", "area"):
        figures = _with_unnamed_totals(sheet, figures, name)
    # Where rows were left out, those that remain can't add up to a total of rows.
    is_whole = not (sheet.options.only or sheet.options.without)
    is_shown, is_denied = np.zeros((2, len(figures)), bool)
    # A sum of years shows nothing: a year adds as little to it if it was never surveyed.
    for name in (*LABELS * is_whole, "period"):
        if figures[f"all_{name}"].any():
            adds_up, falls_short = _compared(sheet, figures, name)
            is_shown |= adds_up
            is_denied |= falls_short
    is_dash = figures["is_dash"].to_numpy() & ~figures[_SUMS].any(axis=1).to_numpy()
    is_nil = is_dash & is_shown & ~is_denied
    if nearly_all(is_nil[is_dash & (is_shown | is_denied)]):
        is_nil = figures["is_dash"].to_numpy() & ~is_denied
    if is_nil.any():
        dashes = counted((is_nil & is_dash).sum(), "dash", "dashes")
        sheet.note(f"The file's totals show that a dash means no landings. Read as zero: {dashes}.")
    figures = figures.assign(landings_kg=figures["landings_kg"].mask(is_nil, 0.0))
    return _parts(sheet, figures)


def _with_unnamed_totals(sheet: Sheet, figures: pd.DataFrame, name: str) -> pd.DataFrame:
    """A label whose figures are the sums of all the others' may be a total by another name."""
    is_part = ~figures[f"all_{name}"].to_numpy()
    kg = figures["landings_kg"].fillna(0).to_numpy() * is_part
    others = [each for each in LABELS if each != name]
    groups = group_numbers(figures, [*others, *PERIOD, "all_period", "all_year"])
    rest, count = np.bincount(groups, kg)[groups] - kg, np.bincount(groups, kg > 0)[groups]
    in_totals = np.bincount(groups, figures["landings_kg"].fillna(0) * ~is_part)[groups]
    is_sum = np.isclose(kg, rest, rtol=_MOST_ROUNDING / 10) & (kg > 0)
    for label in figures.loc[is_sum & (count > 2), name].unique():
        is_own = (figures[name] == label).to_numpy()
        if not nearly_all(is_sum[is_own & (kg > 0)]):
            continue
        is_proved = nearly_all(np.isclose(kg, in_totals, rtol=_MOST_ROUNDING)[is_own & (kg > 0)])
        if is_proved or names_all_species(label) or _OF_EVERY_AREA.search(words_of(label)):
            figures = figures.assign(**{f"all_{name}": ~is_part | is_own})
        elif (is_sum & is_own).sum() > 2:
            figures = figures.assign(holds_others=figures["holds_others"] | is_own)
            sheet.note(
                f"The figures of {quoted(label)} are the sums of all the others. They are kept "
                f"as a {name} of their own. To leave them out, give --only {name}!=VALUE."
            )
    return figures


def _compared(sheet: Sheet, figures: pd.DataFrame, name: str) -> tuple[np.ndarray, np.ndarray]:
    """Which figures add up to their total over `name`, and which fall short of it."""
    is_total = figures[f"all_{name}"].to_numpy()
    others = [each for each in _SUMS if each != f"all_{name}"]
    keys = ["table", *others, *(each for each in LABELS if each != name)]
    groups = group_numbers(figures, keys + (["year"] if name == "period" else PERIOD))
    is_part = ~is_total & ~(figures["holds_others"].to_numpy() & (name != "period"))
    if name == "period":  # Months may stand beside their quarters.
        is_part &= (
            figures["months"] == figures["months"].groupby(groups).transform("min")
        ).to_numpy()
    kg = figures["landings_kg"].to_numpy()
    parts = np.bincount(groups, np.nan_to_num(kg) * is_part)[groups]
    count = np.bincount(groups, is_part)[groups]
    # Each part is rounded to the table's last digit.
    digit = next(kg_each for kg_each in (1000, 100, 10, 1, 0) if _are_multiples(kg, kg_each))
    slack = np.minimum(digit * np.sqrt(count) / 2, _MOST_ROUNDING * kg) + 1e-9 * kg
    is_checked = is_total & (count > 0) & ~np.isnan(kg)
    adds_up = np.bincount(groups, is_checked & (np.abs(kg - parts) <= slack))[groups] > 0
    # Among several totals, some are of groups that we can't tell.
    is_off = is_checked & ~adds_up & (np.bincount(groups, is_total)[groups] == 1)
    if (is_named := is_off & ~figures[others].any(axis=1).to_numpy()).any():
        rows = first_few(dict.fromkeys(figures.index[is_named]))
        sheet.note(
            f"The file's own total differs from the sum of its parts in row {rows}. The parts "
            "are used."
        )
    falls_short = np.bincount(groups, is_off & (kg > parts))[groups] > 0
    return adds_up & is_part, falls_short & is_part


def _are_multiples(kg: np.ndarray, step: int) -> bool:
    return not step or not (np.nan_to_num(kg).round(6) % step).any()


def _parts(sheet: Sheet, figures: pd.DataFrame) -> pd.DataFrame:
    """A total stays if it is for every species or gear, or if its table has none of its parts."""
    is_sum = (figures["all_period"] | figures["all_year"]).to_numpy(copy=True)
    figures = figures.copy()
    for name in LABELS:
        is_total = figures[f"all_{name}"]
        keys = figures[name].map(label_key)
        # A table that is all totals sums the other tables, if they list the same things.
        others = [figures[each] for each in LABELS if each != name]
        is_alone = is_total.groupby(figures["table"]).transform("all")
        is_alone &= is_total.groupby(others).transform("all")
        is_every = is_total & (keys.isin(_EVERY.get(name, ())) & (figures[name] != "ALL"))
        is_every |= is_alone & keys.isin(["total", "grandtotal"])
        figures.loc[is_every.to_numpy(), name] = ""
        is_sum |= (is_total & ~is_alone & ~is_every).to_numpy()
    rows = group_numbers(figures[["table"]].reset_index(), ["table", "row"])
    is_whole_row = np.bincount(rows, ~is_sum)[rows] == 0
    if is_whole_row.any():
        sheet.note(
            f"Skipped as a total: row {first_few(dict.fromkeys(figures.index[is_whole_row]))}."
        )
        sheet.account.left_out["a total"] += len(set(rows[is_whole_row]))
    return figures[~is_sum]
