"""Published totals by year, quarter or month, area and species, from all the tables of a file."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.spelling import label_key
from assessment.errors import InputError
from assessment.readers._formats.source import Source, source_name
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._survey.live_weight import Factors, choose_weight
from assessment.readers._survey.records import first_of_group, group_numbers
from assessment.readers._tables import joining
from assessment.readers._tables.accounting import give_account, weight_in_words
from assessment.readers._tables.headers import Column, match_columns
from assessment.readers._tables.locate import open_tables, with_units_row
from assessment.readers._tables.rivals import settle_rivals
from assessment.readers._tables.rows import data_rows
from assessment.readers._tables.search import Search
from assessment.readers._tables.selection import drop_rows, selected
from assessment.readers._tables.sheet import Sheet
from assessment.readers._totals import nil, processing
from assessment.readers._totals.figures import LABELS, WEIGHT, figures_of
from assessment.readers._totals.periods import years_in
from assessment.readers._totals.sizes import check_sizes
from assessment.readers._totals.stacking import tables_on
from assessment.readers._totals.sums import PERIOD, without_sums
from assessment.readers._totals.titles import name_by_titles, of_weights
from assessment.readers._values.cells import holds_numbers
from assessment.readers._values.unit_columns import with_unit_columns
from assessment.wording import counted

if TYPE_CHECKING:
    import pandas as pd


def _label(name: str, synonyms: str, fallbacks: str = "") -> Column:
    return Column(
        name, "text", required=False, synonyms=synonyms.split(", "), fallbacks=fallbacks.split(", ")
    )


TOTALS_COLUMNS = (
    _label("year", "years"),
    _label("quarter", "qtr, q, quarters, trimestre"),
    _label("month", "months, mes, mois, bulan", "period, date, time, year month"),
    _label(
        "area",
        "zone, site, centre, place",
        "district, state, region, province, country, location, locality, county, port, zona, "
        "regiao, estado, provincia, puerto, porto",
    ),
    _label("species", "resource, especies, especes, recurso", "group, species group, fish, name"),
    _label("gear", "sector, fleet"),
    WEIGHT,
    *processing.COLUMNS,
)
_KEYS = ["area", "species", *PERIOD]
_WEIGHTS = ("landings_kg", "processed_kg")


def read_totals(
    source: Source,
    options: ReadOptions | None = None,
    *,
    species: str | None = None,
    area: str | None = None,
    year: int | None = None,
    dash_is_nil: bool = False,
    absent_is_nil: bool = False,
    conversion_factors: Factors | None = None,
) -> pd.DataFrame:
    """Published landings: `area, species, year, month, months, landings_kg`, indexed by row.

    A total covers `months` months from `month`. One that the file leaves empty has no row. An empty
    `area` is the whole country, and an empty `species` all of them. Periods, areas or species may
    run across the columns. `attrs["unit_assumed"]` says that the file names no unit.
    Processed fish are converted to live weight. A further column `processed_kg` then has those
    totals as they were published.

    Args:
        species: That of a file which names none, or "all". Unknown columns are then areas.
        area: That of a file which names none. Unknown columns are then species.
        year: That of a file which has none in its table, whatever its title says.
        dash_is_nil: Whether a dash is zero, even where the file's totals don't show it.
        absent_is_nil: Whether a species is zero in a period for which its area lists only others.
            With either of the two, a further column marks the totals that are `declared_nil`.
        conversion_factors: As for `read_landings`. Processed fish without a factor are refused.
    """
    if year is not None and not 1800 <= year <= 2199:
        raise InputError("--year is a year such as 2020.")
    search = Search(source_name(source), TOTALS_COLUMNS, options or ReadOptions(), wide=False)
    tables = of_weights(_tables(source, search))
    sheet = tables[0]
    given = {name: text for name, text in (("species", species), ("area", area)) if text}
    figures = without_sums(sheet, _figures(tables, given, year))
    if not figures["year"].all():
        raise sheet.refusal(
            "There is no year in the table, and no single year in its title. Give --year 2020, or "
            "name its header with --column year=HEADER."
        )
    _refuse_repeats(tables, figures)
    is_assumed = bool(figures["unit_assumed"].any())
    figures = nil.with_dashes_nil(figures) if dash_is_nil else figures
    figures = nil.with_blanks_nil(figures) if absent_is_nil else figures
    figures = processing.in_live_weight(sheet, figures, conversion_factors or {})
    totals = _added_up(sheet, figures)[[*_KEYS, *_WEIGHTS, "declared_nil", "holds_others"]]
    check_sizes(sheet, totals)
    totals = nil.with_absent_nil(totals) if absent_is_nil else totals
    _note_gaps(sheet, totals, figures)
    totals = totals[totals["landings_kg"].notna()]
    if totals.empty:
        raise sheet.refusal("The file holds no total.")
    if is_assumed:
        sheet.note("The file names no unit, so tonnes are assumed. To confirm that, give --unit t.")
    published = totals.pop("processed_kg")
    if (is_converted := published < totals["landings_kg"]).any():
        totals["processed_kg"] = published.where(is_converted)
    parts = totals[~totals.pop("holds_others").eq(True)]
    give_account(sheet, dates=totals["year"], total=_in_words(parts))
    totals = totals if dash_is_nil or absent_is_nil else totals.drop(columns="declared_nil")
    totals.attrs["unit_assumed"] = is_assumed
    return totals


def _tables(source: Source, search: Search) -> list[Sheet]:
    opened = open_tables(source, search, several=True)
    tables = []
    for sheet, _, widths in opened:
        for table in tables_on(with_units_row(sheet), search):
            # A table needs its labels, which is how a last row of bare sums is known.
            columns = [replace(each, required=each.name in LABELS) for each in table.columns]
            table = replace(table, columns=columns, found=dict(table.found), also_used=set())
            widths = widths if table.header_row == sheet.header_row else None
            table = selected(data_rows(table, widths, with_totals=True), drop_rows)
            offered = match_columns(table.headers, TOTALS_COLUMNS, table.options.columns)
            settle_rivals(table, offered, None)
            choose_weight(table)
            _find_unheaded_labels(table)
            # The unit may stand only in the title of the whole sheet.
            tables.append(replace(with_unit_columns(table), page_title=sheet.title))
    if len(opened) > 1:
        tables = [joining.with_origins(table, number) for number, table in enumerate(tables)]
    return tables


def _find_unheaded_labels(sheet: Sheet) -> None:
    """The corner above the names is often left empty."""
    if sheet.headers[0].cell == "" and not sheet.is_empty(0) and not holds_numbers(sheet, 0):
        lacking = [name for name in ("species", "area") if name not in sheet.found]
        sheet.found.update(dict.fromkeys(lacking[:1], 0))


def _figures(tables: list[Sheet], given: dict[str, str], year: int | None) -> pd.DataFrame:
    import pandas as pd

    parts = []
    in_title: set[int] = set()
    for number, table in enumerate(tables):
        if table.found.get("species") == 0 and table.headers[0].cell == "" and "species" in given:
            table.found["area"] = table.found.pop("species")
        part = figures_of(table, given).assign(table=number, declared_nil=False)
        in_title = years_in(table.title) or years_in(table.name) or in_title
        if year and part["year"].any():
            raise table.refusal("The file has its own years, so --year can't be given.")
        if not part["year"].any() and (year or len(in_title) == 1):
            part["year"] = year or min(in_title)
            table.account.fields["year"] = "as you said" if year else "from the title"
        parts.append(part)
    figures = pd.concat(parts)
    name_by_titles(tables, figures)
    for name, whole in (("area", "the whole country"), ("species", "all species together")):
        if name not in figures or figures[name].isna().any():
            tables[0].note(f"No {name} is named, so the totals are of {whole}. Else give --{name}.")
    figures = figures.reindex(columns=[*figures.columns.union([*LABELS, "presentation"])])
    for name in (*LABELS, "presentation"):
        texts = figures[name].astype(object).fillna("").astype(str)
        spelt = {label_key(text): text for text in texts.unique()[::-1]}
        figures[name] = texts.map({text: spelt[label_key(text)] for text in texts.unique()})
    return figures


def _refuse_repeats(tables: list[Sheet], figures: pd.DataFrame) -> None:
    first = first_of_group(group_numbers(figures, [*_KEYS, "gear", "presentation"]))
    sheet = tables[0]
    remedy = ""
    if unread := [at for at in sheet.unread() if at not in sheet.also_used]:
        remedy = (
            f" If a column such as {quoted(sheet.headers[unread[0]].cell)} tells them apart, give "
            "--column area=HEADER. To add them up, give --column gear=HEADER."
        )
    names = [f" (sheet {table.name})" if table.origins else "" for table in tables]
    of_table = figures["table"].to_numpy()
    sheet.problems.add_where(
        first != np.arange(len(figures)),
        figures.index,
        None,
        lambda at: (
            f"Row {figures.index[first[at]]}{names[of_table[first[at]]]} is for the same period, "
            f"area and species as this one{names[of_table[at]]}.{remedy}"
        ),
    )
    sheet.problems.check()


def _added_up(sheet: Sheet, figures: pd.DataFrame) -> pd.DataFrame:
    """One figure for each period, area and species, from its gears and its presentations."""
    if (figures["gear"] != "").any():
        sheet.note("The gears of one period, area and species are added up.")
    elif figures.duplicated(_KEYS).any():
        sheet.note("The presentations of one period, area and species are added up.")
    else:
        return figures
    groups = group_numbers(figures, _KEYS)
    # Where a row for all gears is there, it stands for the others.
    is_all = figures["gear"].isin(["", "ALL"]).to_numpy()
    is_counted = is_all | (np.bincount(groups, is_all)[groups] == 0)
    return figures.iloc[np.unique(groups, return_index=True)[1]].assign(
        **{name: np.bincount(groups, np.where(is_counted, figures[name], 0)) for name in _WEIGHTS},
        declared_nil=np.bincount(groups, is_counted & figures["declared_nil"]) > 0,
    )


def _note_gaps(sheet: Sheet, totals: pd.DataFrame, figures: pd.DataFrame) -> None:
    if declared := totals["declared_nil"].sum():
        sheet.note(f"As you said, totals without a figure are read as zero: {declared:,}.")
    if unknown := totals["landings_kg"].isna().sum():
        has_dashes = (figures["is_dash"] & figures["landings_kg"].isna()).any()
        remedy = " If a dash means no landings, give --dash-is-nil." * bool(has_dashes)
        sheet.note(
            f"Totals that are left empty stay unknown, and so do their years: {unknown:,}.{remedy}"
        )
    known = totals[totals["landings_kg"].notna() & (totals["species"] != "")]
    covered = known.groupby(["area", "year", "species"])["months"].sum()
    partial = covered < covered.groupby(["area", "year"]).transform("max").clip(upper=12)
    if partial.any() and not declared:
        sheet.note(
            f"Years in which a species lacks months that others have: {partial.sum():,}. They stay "
            "unknown. If a species without a figure had no landings, give --absent-is-nil."
        )


def _in_words(totals: pd.DataFrame) -> str:
    """Each species' year counts once, even if it is there both as a whole and by months."""
    named = totals[totals["species"] != ""] if totals["species"].any() else totals
    named = named[named["area"] != ""] if named["area"].any() else named
    by_length = named.groupby(["area", "species", "year", "months"])["landings_kg"].sum()
    kg = by_length.groupby(["area", "species", "year"]).max().sum()
    of_what = " of live weight" * ("processed_kg" in totals)
    return (
        f"{weight_in_words(kg, tonnes_from_kg=1000)}{of_what} in {counted(len(totals), 'figure')}"
    )
