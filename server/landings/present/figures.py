"""Figures as pages and downloads lay them out: with names, tonnes, shares, totals and change."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment.survey import month_range
from assessment.survey.components import with_periods
from server.landings.present.charts import COLOURS, Point, bar_chart, line_chart
from server.landings.present.measures import (
    KG_A_TONNE,
    MEASURE,
    PARTS,
    Measure,
    in_tonnes,
    rounded_to_error,
    value_measure,
    with_currency,
)
from server.landings.present.names import names_of
from server.landings.query.caveats import in_words
from server.landings.query.changes import TIMES, on_last_year
from server.landings.query.estimate_tables import Figures
from server.landings.query.totals import with_totals

MOST_BARS = 12
IMPRECISE_CV = 0.5
Row = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """`tonnes` applies to landings alone. `totals` adds total rows, and each row's share."""

    tonnes: bool = False
    totals: bool = False
    change: bool = False

    def measure(self, figures: Figures) -> Measure:
        """With the office's currency, if it is the value."""
        return value_measure() if figures.question.measure == "value" else self._columns(figures)

    def _columns(self, figures: Figures) -> Measure:
        return MEASURE["tonnes" if self._in_tonnes(figures) else figures.question.measure]

    def _in_tonnes(self, figures: Figures) -> bool:
        return self.tonnes and figures.question.measure == "landings"

    def table(self, figures: Figures, rows: ArrayLike | slice = slice(None)) -> pd.DataFrame:
        table = with_currency(figures.table(rows)).reset_index(drop=True)
        further = on_last_year(figures, table) if self.change else pd.DataFrame()
        if self.change:
            table["notes"] = further.pop("notes")
        if self._in_tonnes(figures):
            table = in_tonnes(table)
            if self.change:
                further["last_year"] /= KG_A_TONNE
        if self.totals and self._columns(figures).additive:
            whole = np.nansum(figures.values) or np.nan
            share = pd.Series(figures.values).iloc[rows] / whole
            further.insert(0, "share", np.where(self._figure(figures, table).isna(), np.nan, share))
        if further.columns.empty:
            return table
        place = table.columns.get_loc("missing_share")
        return pd.concat([table.iloc[:, :place], further, table.iloc[:, place:]], axis=1)

    def _figure(self, figures: Figures, table: pd.DataFrame) -> pd.Series:
        return table[self._columns(figures).columns[0]]

    def whole_table(self, figures: Figures) -> pd.DataFrame:
        if not self.totals:
            return self.table(figures)
        return with_totals(lambda by: self.table(figures.asking(by=by)), figures.question.by)

    def rows(self, figures: Figures, positions: ArrayLike | slice = slice(None)) -> list[Row]:
        """With the same keys for every measure, and their labels' `names`."""
        by = figures.question.by
        table = self.table(figures, positions)
        names = {name: names_of(name, table[name].tolist()) for name in by}
        rows = records_of(table)
        parts = list(zip(PARTS, self._columns(figures).columns, strict=True))
        for row in rows:
            row |= {part: row[column] for part, column in parts}
            row["names"] = [names[name][row[name]] for name in by]
            row["imprecise"] = row["cv"] > IMPRECISE_CV
            if figures.question.measure == "value":
                amounts = row.keys() & {"figure", "se", "low", "high", "last_year"}
                row |= {n: rounded_to_error(row[n], row["figure"], row["se"]) for n in amounts}
        return rows

    def chart(self, figures: Figures) -> Row:
        """Lines through time for a few series. Otherwise bars of the largest rows."""
        if figures.question.keeps_labels and figures.has_former_labels:
            figures = figures.asking(joins_labels=True)
        by = figures.question.by
        sums = figures.sums
        plain = Layout(tonnes=self.tonnes)
        unit = self.measure(figures).unit
        if not by or len(sums) < 2 or figures.scope is None:
            return {}
        time = next((name for name in reversed(TIMES) if name in by), None)
        others = [name for name in by if name not in TIMES]
        months = with_periods(pd.DataFrame({"month": month_range(*figures.scope.period)}))
        steps = months[time].unique().tolist() if time else []
        if len(others) > 1 or len(steps) < 2:
            rows = plain.rows(figures, figures.largest(MOST_BARS))
            if time:
                rows.sort(key=lambda row: row[time])
            points = [point(", ".join(row["names"]), row) for row in rows]
            return {"bars": bar_chart(points, unit), "chart_of": len(sums), "charted": len(points)}
        key = sums[others[0]] if others else pd.Series("", sums.index)
        totals = sums["total"].groupby(key, observed=True).sum()
        charted = np.flatnonzero(key.isin(totals.nlargest(len(COLOURS)).index))
        series: dict[str, list[Point]] = {}
        for row in plain.rows(figures, charted):
            name = row["names"][by.index(others[0])] if others else ""
            series.setdefault(name, []).append(point(row[str(time)], row))
        chart = line_chart(steps, series, unit)
        return {"lines": chart, "chart_of": len(totals), "charted": len(series)}


def records_of(table: pd.DataFrame) -> list[Row]:
    """Several times as fast as `to_dict` for the few rows of a page."""
    names = table.columns.tolist()
    return [dict(zip(names, row, strict=True)) for row in table.to_numpy(object).tolist()]


def point(label: str, row: Row) -> Point:
    """Of one of a `Layout`'s rows, with its caveats."""
    limits = (row["low"], row["high"])
    return Point(label, row["figure"], *limits, bool(row["missing"]), row["status"], in_words(row))


def numbered_remarks(rows: list[Row]) -> dict[str, int]:
    """Each distinct remark and its number, which rows get as `missing_mark` or `notes_mark`."""
    remarks: dict[str, int] = {}
    for row in rows:
        for kind in ("missing", "notes"):
            if row.get(kind):
                row[f"{kind}_mark"] = remarks.setdefault(row[kind], len(remarks) + 1)
    return remarks
