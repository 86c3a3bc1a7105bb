"""The bulletin's words, tables and figures."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from assessment.report import blocks, canvas
from assessment.report.blocks import Block, Cell
from server.landings.present.figures import IMPRECISE_CV
from server.landings.present.measures import KG_A_TONNE, NO_CURRENCY
from server.landings.query.caveats import PROVISIONAL, RELEASED, RELEASED_EARLY, least_final
from server.landings.query.changes import BEYOND, UNLIKE, WITHIN
from server.landings.query.desk_summaries import changed_releases
from server.landings.templatetags.figures import UNKNOWN, amount, interval, percent
from server.publishing.bulletin.fisheries import fishery_blocks
from server.publishing.bulletin.stocks import stock_blocks
from server.publishing.bulletin.tables import Year, month_names
from server.publishing.maps import centre_map
from server.publishing.models import Office

LEADING_SPECIES = 20
Row = dict[str, Any]
_STATUS_MARKS = {PROVISIONAL: "(p)", RELEASED_EARLY: "(e)"}
_KEY = (
    "SE is the standard error. A change in bold with * exceeds its sampling error; n/c is not "
    "comparable, since the two years' coverage differs. † lacks some data: see Coverage. "
    "‡ is too imprecise to quote alone: its SE is over half of it. (p) is provisional, and (e) "
    "was released before its month was over. On a change, these two marks are for either year. "
    "A dash is unknown."
)
_METHOD = (
    "Landings are estimated, not counted. In each zone and month, landing centres and days are "
    "drawn within classes of centre, after the design of India's Central Marine Fisheries Research "
    "Institute. An enumerator counts the boats that land, and records the catches of a sample.",
    "Catches are raised to all boats counted, and then to all the centres and open days of their "
    "class. Standard errors come from the differences between centre-days. They don't cover "
    "mistakes in recording, or landings outside the frame of centres.",
    "Value is weight times the first-sale price, not adjusted for inflation. A catch without "
    "a price takes its species' mean on that centre-day, else in that zone or state and month.",
    "A change exceeds its sampling error if it lies beyond both years' 95 % margins, added as "
    "squares. Where nothing has changed, one comparison in twenty will still do so.",
)


def content(year: Year, office: Office, only_zones: Sequence[str]) -> dict[str, Any]:
    table = partial(_landings_table, year, office)
    parts = [
        blocks.section(
            "States and quarters", *table("state"), *table("quarter"), blocks.note(_KEY)
        ),
        blocks.section("Sectors and gears", *table("sector"), *table("gear")),
        blocks.section("Groups of species", *table("group")),
        blocks.section("The leading species", *table("species", LEADING_SPECIES)),
        blocks.section(
            "Effort and catch rates", _effort_table(year, "sector"), _effort_table(year, "gear")
        ),
        blocks.section("Where the fish was landed", _map(year)),
        blocks.section("The state of the stocks", *stock_blocks(year)),
        blocks.section(
            "Advice for the fisheries",
            *(part for run in year.fisheries for part in fishery_blocks(run)),
        ),
        blocks.section("Coverage", *_coverage(year)),
        blocks.section("Method", *map(blocks.paragraph, _METHOD)),
    ]
    title = f"Fish landings in {year.year}"
    subtitle = "Estimated from a sample survey of landing centres"
    return {
        "office": office.name,
        "logo": office.logo,
        "title": title,
        "subtitle": f"{subtitle}. Every total is partial: only {', '.join(only_zones)}"
        if only_zones
        else subtitle,
        "provisional": year.why_provisional,
        "summary": blocks.present(_summary(year, office)),
        "sections": blocks.present(parts),
    }


def _whole(value: float) -> str:
    if not np.isfinite(value):
        return UNKNOWN
    return "< 1" if 0 < value < 0.5 else f"{value:,.0f}"


def _marked(row: Row, figure: str, scale: float = 1, cv: str = "cv") -> str:
    return _with_marks(_whole(row[figure] / scale), row, cv)


def _with_marks(shown: str, row: Row, cv: str = "cv") -> str:
    marks = "†" * bool(row["missing"]) + "‡" * bool(row[cv] > IMPRECISE_CV)
    marks += _STATUS_MARKS.get(row["status"], "")
    return f"{shown}\u202f{marks}" if marks and shown != UNKNOWN else shown


def _change(row: Row) -> Cell:
    if row["verdict"] == UNLIKE:
        return "n/c"
    is_beyond = row["verdict"] == BEYOND
    shown = percent(row["change"], "+") + "*" * is_beyond
    mark = _STATUS_MARKS.get(least_final([row["status"], row["last_year_status"] or RELEASED]))
    return blocks.cell(
        f"{shown}\u202f{mark}" if mark and row["verdict"] else shown, strong=is_beyond
    )


def _rows(year: Year, measure: str, by: str) -> dict[str | None, Row]:
    """By label, and the total under None."""
    rows: dict[str | None, Row] = {
        row[by]: row for row in year.table(measure, by).to_dict("records")
    }
    return rows | {None: year.table(measure).iloc[0].to_dict() | {"name": "Total"}}


def _money_scale(year: Year, office: Office) -> tuple[float, str]:
    total = year.table("value")["value"][0]
    scale, word = (
        (1e6, "million") if total >= 1e9 else (1e3, "thousand") if total >= 1e7 else (1, "")
    )
    return scale, " ".join(filter(None, [word, office.currency or f"({NO_CURRENCY})"]))


def _landings_table(
    year: Year, office: Office, by: str, most: int | None = None
) -> list[Block | None]:
    landings = _rows(year, "landings", by)
    labels = list(landings)[:-1]
    if by != "quarter":
        labels.sort(key=lambda label: -np.nan_to_num(landings[label]["landings_t"]))
    columns = [by.title(), "Tonnes", "SE", "Share", f"On {year.year - 1}"]
    groups = [("", 1), ("Landings", 4)]
    values = {}
    scale = 1.0
    if year.has_prices:
        values, (scale, unit) = _rows(year, "value", by), _money_scale(year, office)
        columns += [unit[:1].upper() + unit[1:] or "Amount", "SE", f"On {year.year - 1}"]
        groups.append(("Value", 3))
    rows = []
    for label in [*labels[:most], None]:
        row = landings[label]
        value = values.get(label)
        name = "All species" if most and label is None else row["name"]
        cells: list[Cell] = [blocks.cell(name, strong=label is None)]
        cells += [
            _marked(row, "landings_t"),
            _whole(row["se_t"]),
            percent(row["share"]),
            _change(row),
        ]
        if value:
            cells += [
                _marked(value, "value", scale),
                _whole(value["se_value"] / scale),
                _change(value),
            ]
        rows.append(cells)
    return [
        blocks.table(columns, rows, align="t" + "r" * (len(columns) - 1), groups=groups),
        blocks.note(*year.notes_on_names(by, labels[:most])),
    ]


def _effort_table(year: Year, by: str) -> Block | None:
    rates = _rows(year, "catch_rate", by)
    rows = []
    for label, row in _rows(year, "effort", by).items():
        rate = rates[label]
        cells: list[Cell] = [blocks.cell(row["name"], strong=label is None)]
        cells += [_marked(row, "trips", cv="cv_trips"), _whole(row["se_trips"]), _change(row)]
        cells += [_marked(row, "hours", cv="cv_hours"), _whole(row["se_hours"])]
        cells.append(_with_marks(amount(rate["catch_rate_kg"]), rate))
        rows.append([*cells, amount(rate["se_kg"]), _change(rate)])
    before = f"On {year.year - 1}"
    columns = [by.title(), "Number", "SE", before, "Hours", "SE", "Kg", "SE", before]
    groups = [("", 1), ("Trips", 3), ("Time fished", 2), ("Catch per trip", 3)]
    return blocks.table(columns, rows, align="t" + "r" * 8, groups=groups)


def _summary(year: Year, office: Office) -> list[Block | None]:
    total, trips = (year.table(measure).iloc[0] for measure in ("landings", "effort"))
    species = year.table("landings", "species").nlargest(3, "landings_t")
    points = [
        f"Landings were {_whole(total['landings_t'])} tonnes "
        f"(95 % interval {interval(total['low_t'], total['high_t'])}).{_on_last_year(total, year)}"
    ]
    if year.has_prices:
        value, (scale, unit) = year.table("value").iloc[0], _money_scale(year, office)
        points.append(
            f"Their first-sale value was {_whole(value['value'] / scale)} {unit} (95 % interval "
            f"{interval(value['low_value'] / scale, value['high_value'] / scale)})."
            f"{_on_last_year(value, year)}"
        )
    else:
        points.append("Their value is unknown, since these figures rest on no prices.")
    points.append(f"Boats made {_whole(trips['trips'])} trips.{_on_last_year(trips, year)}")
    if len(species):
        leading = (f"{row.name}, {percent(row.share)}" for row in species.itertuples())
        points.append(f"The leading species: {'; '.join(leading)}.")
        points += year.notes_on_names("species", species["species"])
    if total["missing"]:
        points.append("The totals lack some data. See Coverage.")
    if year.last_years_caveat:
        points.append(f"Comparisons with {year.year - 1} may change. {year.last_years_caveat}")
    months = year.table("landings", "month")
    caption = "Lines are 95 % intervals, cut off at the top. A yellow bar lacks some data."
    caption = " ".join(filter(None, [caption, *year.why_provisional, year.last_years_caveat]))
    chart = canvas.figure(
        "Landings by month", caption, partial(_draw_months, months, year.year), wide=True
    )
    return [blocks.heading("In brief"), blocks.bullets(points), blocks.figures(chart)]


def _on_last_year(row: pd.Series, year: Year) -> str:
    if row["verdict"] == UNLIKE:
        return f" The coverage of {year.year - 1} differs, so the two are not compared."
    if not row["verdict"]:
        return ""
    tested = {
        BEYOND: "which exceeds the sampling error",
        WITHIN: "which is within the sampling error",
    }
    verdict = tested.get(row["verdict"], "which could not be tested")
    way = "less" if row["change"] < 0 else "more"
    then = str(year.year - 1)
    if row["last_year_status"] != RELEASED:
        then += f" (whose figure is {row['last_year_status']})"
    return f" That is {percent(abs(row['change']))} {way} than in {then}, {verdict}."


def _draw_months(months: pd.DataFrame, year: int, axes: Axes) -> None:
    place = months["month"].str[5:].astype(int)
    tonnes = months["landings_t"]
    colours = np.where(months["missing"].astype(str) != "", canvas.WARNING, canvas.SKY)
    axes.bar(place, tonnes, color=colours, label=str(year))
    axes.vlines(place, months["low_t"], months["high_t"], color=canvas.INK, linewidth=0.8)
    if months["last_year"].notna().any():
        axes.plot(place + 0.2, months["last_year"], "o", color=canvas.ORANGE, label=str(year - 1))
        axes.legend(ncols=2, loc="upper right")
    top = 1.6 * np.nanmax([*tonnes, *months["last_year"], 1e-3])
    names = [month_names([f"{year}-{number}"])[:3] for number in range(1, 13)]
    axes.set(
        xlim=(0.4, 12.6), ylim=(0, top), ylabel="Tonnes", xticks=range(1, 13), xticklabels=names
    )


def _map(year: Year) -> Block | None:
    drawn = centre_map(year.figures, "landings", shape=0.62)
    if drawn is None:
        return blocks.paragraph("There is no map, since the centres have no positions.")
    return blocks.figures(
        blocks.figure(str(drawn["svg"]), "Landing centres", drawn["caption"], wide=True)
    )


def _coverage(year: Year) -> list[Block | None]:
    rows = [
        [
            row["name"],
            f"{row['centre_days']:,}",
            percent(row["missing_share"]),
            percent(row["imputed_share"]),
        ]
        for row in _rows(year, "landings", "state").values()
    ]
    total, value = (year.table(measure).iloc[0] for measure in ("landings", "value"))
    changed = [m for m in changed_releases(year.zone_ids) if m.startswith(str(year.year))]
    remarks = [
        total["missing"] and f"What the totals lack: {total['missing']}.",
        total["notes"] and f"Notes: {total['notes']}.",
        year.has_prices
        and f"The share of the value that is imputed is {percent(value['imputed_share'])}.",
        year.has_prices
        and value["unpriced_kg"]
        and f"Tonnes that have no price: {_whole(value['unpriced_kg'] / KG_A_TONNE)}.",
        changed and f"Used as released, though their records have changed: {month_names(changed)}.",
    ]
    columns = ["State", "Centre-days observed", "Frame not covered", "Landings imputed"]
    return [
        blocks.table(columns, rows, align="trrr"),
        blocks.bullets(str(each) for each in remarks if each),
    ]
