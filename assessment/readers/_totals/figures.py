"""One table of totals as a row for each of its figures, whichever way the table runs."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import label_key, plain
from assessment.readers._formats.grid import BLANK, as_text
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_columns import OF_PROCESSING
from assessment.readers._survey.records import names_all_species, tidy_labels
from assessment.readers._tables.accounting import described, listed
from assessment.readers._tables.headers import Column
from assessment.readers._tables.rivals import refuse_other_weights
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame, with_plain_text
from assessment.readers._tables.unread import note_unread
from assessment.readers._totals.periods import (
    TIMES,
    Period,
    periods_across,
    periods_down,
    without_unit,
)
from assessment.readers._totals.processing import add_processing
from assessment.readers._values import cells as _cells
from assessment.readers._values.column_units import (
    bare_cells,
    has_unit,
    header_factor,
    unit_in_words,
)
from assessment.readers.names import is_placeholder

if TYPE_CHECKING:
    import pandas as pd

LABELS = ("area", "species", "gear")
WEIGHT = Column(
    "landings_kg",
    "kilograms",
    required=False,
    minimum=0,
    synonyms=("catch", "landed", "weight", "quantity", "production", "tonnes", "tons", "kg", "t"),
    fallbacks=("total landings", "total catch"),
    like=r"^(total|value|estimate)$",
)
_SERIAL = re.compile(r"id|index|row|(s|sl|sr|serial)?no|remarks?|notes?|source")
_OTHER_SUMMARY = re.compile(r"(?i)(mean|average|avg|promedio|m[eé]dia|moyenne)\b.*|.*(%|percent).*")
_YEARS_TOTAL = ("annual", "anual", "annuel")


@dataclass(frozen=True)
class _Layout:
    """`columns` hold figures, and `sums` their totals. Their headers name what is `across`."""

    columns: list[int]
    across: str = ""
    sums: tuple[int, ...] = ()
    periods: dict[int, Period] = field(default_factory=dict)


def is_a_total(text: str) -> bool:
    """ALL, SUM and TOT are species of FAO's list, so only their figures can tell."""
    is_spaced_out = label_key(text) == "total"
    return (is_spaced_out or names_all_species(text)) and not re.fullmatch("[A-Z]{3}", text)


def figures_of(sheet: Sheet, given: dict[str, str]) -> pd.DataFrame:
    """Each figure's labels, `year`, `month`, `months` and `landings_kg`, indexed by row.

    Also whether it `is_dash` or `is_blank`, whether `unit_assumed`, and what it sums over, as in
    `all_year`, `all_period` or `all_area`. `given` are the labels that the user named.
    """
    import pandas as pd

    sheet = sheet.skip(
        _rows_saying(sheet, list(sheet.found.values()), _is_another_summary), "a mean or a share"
    )
    if len(sheet.headers) > 2:
        is_alone = (sheet.codes != BLANK).sum(axis=1) == 1
        sheet = sheet.leave_out(is_alone & ~is_alone.all(), "a heading")
    if not len(sheet.rows):
        raise sheet.refusal("There are no rows of data under this header.")
    labels, sums = _labels(sheet)
    for name, text in given.items():
        if name in labels:
            raise sheet.refusal(f"The file has its own {name}, so --{name} can't be given.")
        labels[name] = text
    side = periods_down(sheet, sums.any(axis=1).to_numpy())
    sums["all_year"] = sums.any(axis=1) & (side[:, 0] == 0) & ("year" in sheet.found)
    sums["all_period"] &= ~sums["all_year"]
    layout = _layout(sheet, labels)
    years = {year for year, _, _ in layout.periods.values()}
    year_of_sums = min(years) if len(years) == 1 else 0
    parts = []
    for at in (*layout.columns, *layout.sums):
        periods = np.maximum(side, layout.periods.get(at, (year_of_sums, 0, 0)))
        part = labels.assign(**sums, **_amounts(sheet, at, layout), position=range(len(side)))
        part["year"], part["month"] = periods[:, 0], np.maximum(periods[:, 1], 1)
        part["months"] = np.where(periods[:, 2], periods[:, 2], 12)
        if layout.across in LABELS:
            part[layout.across] = without_unit(sheet.headers[at].text)
        if at in layout.sums:
            part["all_year" if len(years) > 1 else f"all_{layout.across}"] = True
        parts.append(part)
    sheet.also_used.update(layout.columns, layout.sums)
    figures = pd.concat(parts).sort_index(kind="stable")
    add_processing(sheet, figures, is_wide=bool(layout.across))
    presentations = [at for name, at in sheet.found.items() if name == "presentation"]
    is_total = _rows_saying(sheet, presentations, names_all_species)
    figures["all_presentations"] = is_total[figures.pop("position")]
    sheet.problems.check()
    _describe(sheet, layout)
    return figures


def _is_another_summary(text: str) -> bool:
    return bool(_OTHER_SUMMARY.fullmatch(text)) and not re.match(r"(?i)m[eé]dia \w", text)


def _rows_saying(
    sheet: Sheet, positions: list[int], says: Callable[[str], bool]
) -> NDArray[np.bool_]:
    rows = np.zeros(len(sheet.rows), bool)
    for at in positions:
        if at != sheet.found.get("landings_kg"):
            cells, of_row = sheet.distinct(at)
            rows |= np.array([says(as_text(cell)) for cell in cells], bool)[of_row]
    return rows


def _labels(sheet: Sheet) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each row's labels, and what it sums over. Only a total may leave a label empty."""
    columns = [replace(c, required=False) for c in sheet.columns if c.name in LABELS]
    labelled = replace(sheet, columns=columns)
    labels = typed_frame(labelled)
    tidy_labels(labelled, labels)
    labels = with_plain_text(labels)
    times = [sheet.found[name] for name in TIMES if name in sheet.found]
    sums = labels[[]].assign(all_period=_rows_saying(sheet, times, _is_a_total_of_periods))
    for name in LABELS:
        sums[f"all_{name}"] = labels[name].map(is_a_total) if name in labels else False
    is_sum = sums.any(axis=1).to_numpy() | _rows_saying(sheet, sheet.unread(), is_a_total)
    for name in labels:
        is_empty = (labels[name] == "").to_numpy()
        sums[f"all_{name}"] |= is_empty & is_sum
        # Without its label, a total would pass for the whole country's.
        message = f"The {name} is missing. If it is as above, name {name} in --fill-down."
        sheet.report(sheet.found[name], is_empty & ~is_sum, message)
    sheet.problems.check()
    return labels, sums.astype(bool)


def _is_a_total_of_periods(text: str) -> bool:
    return names_all_species(text) and plain(text) != "all"


def _layout(sheet: Sheet, labels: pd.DataFrame) -> _Layout:
    weight = sheet.found.get("landings_kg")
    named = [at for at, header in enumerate(sheet.headers) if header.cell != ""]
    others = [at for at in named if at not in sheet.found.values()]
    sums = tuple(at for at in (*others, weight) if at is not None and _heads_a_total(sheet, at))
    numeric = [
        at
        for at in others
        if at not in sums
        and _holds_totals(sheet, at)
        and not _SERIAL.fullmatch(sheet.headers[at].key)
        and not _is_another_summary(sheet.headers[at].text)
    ]
    lacking = [name for name in ("area", "species") if name not in labels]
    periods = periods_across(sheet, [at for at in others if at not in sums])
    # OCT and MAR are also species, and Mayo is a county.
    are_names = lacking and not any(year for year, _, _ in periods.values())
    if periods and not (are_names and len(periods) <= len(set(numeric) - periods.keys())):
        _refuse_strays(sheet, periods, numeric)
        return _Layout(list(periods), "period", sums, periods)
    if weight is not None and not (weight in sums and len(numeric) > 1 and lacking):
        refuse_other_weights(sheet, WEIGHT)
        return _Layout([weight])
    if not numeric or not lacking:
        raise sheet.refusal(
            "There is no column 'landings_kg', and none for each period, area or species. "
            "Add it, or name its header with --column landings_kg=HEADER."
        )
    if len(lacking) > 1:
        raise sheet.refusal(
            f"Are the columns {listed(sheet, numeric)} areas or species? If they are areas, name "
            "the species with --species CODE (or `all`). If they are species, name the area with "
            "--area NAME."
        )
    return _Layout(numeric, lacking[0], sums)


def _heads_a_total(sheet: Sheet, at: int) -> bool:
    header = sheet.headers[at]
    is_total = is_a_total(header.text) or header.key in _YEARS_TOTAL
    is_weight = not header.stated_for(WEIGHT).wrong and "value" not in header.words
    return is_total and is_weight and _holds_totals(sheet, at)


def _holds_totals(sheet: Sheet, at: int) -> bool:
    """Even if none of them is known."""
    cells = sheet.distinct(at)[0]
    return _cells.holds_numbers(sheet, at) or all(is_placeholder(as_text(c)) for c in cells)


def _refuse_strays(sheet: Sheet, periods: dict[int, Period], numeric: list[int]) -> None:
    """A misspelt month must not be passed over."""
    is_monthly = all(months == 1 for _, _, months in periods.values())
    inner = [at for at in numeric if at not in periods and min(periods) < at < max(periods)]
    if inner and is_monthly and len(periods) % 12 and len(inner) < len(periods) - 1:
        raise sheet.refusal("This stands among the months, but is none. Mend its name.", inner[0])


def _amounts(sheet: Sheet, at: int, layout: _Layout) -> dict[str, object]:
    if at in layout.sums:
        # A total only checks the other figures, so a fault in it stops nothing.
        kg = _cells.numbers_if_any(sheet, at, WEIGHT)
        kg = np.full(len(sheet.rows), np.nan) if kg is None else kg
    else:
        kg = _cells.numbers(sheet, at, WEIGHT)
    is_stated = has_unit(sheet, at, WEIGHT)
    is_bare = bare_cells(sheet, at) & (not is_stated)
    # A total that names no unit has that of its parts.
    first = layout.columns[0]
    is_like_parts = at in layout.sums and has_unit(sheet, first, WEIGHT)
    factor = header_factor(sheet, first, WEIGHT) if is_like_parts else 1000
    cells, positions = sheet.distinct(at)
    return {
        "landings_kg": np.where(is_bare, factor * kg, kg),
        "is_dash": np.array([plain(as_text(cell)) in ("-", "--") for cell in cells])[positions],
        "is_blank": sheet.codes[:, at] == BLANK,
        "unit_assumed": not is_stated and at not in layout.sums,
    }


def _describe(sheet: Sheet, layout: _Layout) -> None:
    first = layout.columns[0]
    unit = unit_in_words(sheet, first, WEIGHT).replace("kg (assumed)", "t (assumed)")
    source = quoted(sheet.headers[first].cell)
    if layout.across:
        source = f"a column for each {layout.across}: {listed(sheet, layout.columns)}"
    fields = {
        c.name: described(sheet, sheet.found[c.name], c)
        for c in sheet.columns
        if c.name in sheet.found
    }
    for name, text in (fields | {"landings_kg": f"{source}, {unit}"}).items():
        known = sheet.account.fields.get(name, text)
        sheet.account.fields[name] = known if text in known or "; " in known else f"{known}; {text}"
    note_unread(sheet, OF_PROCESSING)
