"""Any table of figures, added up from the stored estimates."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from assessment.survey import (
    EFFORTS,
    Components,
    catch_rate_table,
    effort_table,
    landings_table,
    value_table,
)
from server.common.months import show_month
from server.common.snapshot import snapshot
from server.landings.compute import stored_cells
from server.landings.compute.survey_from_records import Scope
from server.landings.models import VALUED
from server.landings.query import caveats
from server.landings.query.basis import Basis
from server.landings.query.caveats import PLACES, PROVISIONAL, RELEASED, RELEASED_EARLY
from server.landings.query.question import FILTERS, Question

__all__ = ["PROVISIONAL", "RELEASED", "RELEASED_EARLY", "Figures", "Question"]
_OF_CATCH = ("landings", *stored_cells.VALUE_MEASURES)


class Figures:
    """The answer to a question. Intervals are worked out only for the rows that are asked for.

    Every row has its caveats: `status`, `missing` and `notes`. Its parts are read as they are
    needed, so use it inside one `snapshot`.
    """

    def __init__(
        self, question: Question, scope: Scope | None = None, basis: Basis | None = None
    ) -> None:
        self.question = question
        self.basis = basis or Basis(question, scope)
        self.scope = self.basis.scope

    def asking(self, **changes: Any) -> "Figures":
        """Another `measure` or grouping `by` of the same places and months, which are read once."""
        return Figures(replace(self.question, **changes), basis=self.basis)

    @property
    def behind(self) -> set[tuple[int, date]]:
        return self.basis.behind

    @behind.setter
    def behind(self, places: set[tuple[int, date]]) -> None:
        self.basis.behind = places

    @cached_property
    def zone_months(self) -> pd.DataFrame:
        """Those of its `basis`, with each place under the label of its rows."""
        places = self.basis.zone_months
        joined = {name: self._joined(name) for name in PLACES}
        if not any(joined.values()):
            return places
        return places.replace(joined).sort_values(["zone", "month"], ignore_index=True)

    def _joined(self, name: str) -> dict[str, str]:
        return {} if self.question.keeps_labels else self.basis.naming(name).joined()

    @property
    def has_former_labels(self) -> bool:
        return any(self.basis.naming(name).joined() for name in self.question.by if name in FILTERS)

    def components(self, measure: str) -> Components:
        question, places = self.question, self.zone_months
        of_catch = measure in _OF_CATCH
        kept = stored_cells.LABELS if of_catch else ("gear", "sector")
        only = {name: self.basis.picked(name) for name in question.only if name in kept}
        by = [name for name in question.by if name in kept]
        cells = self._cells(measure, stored_cells.level_for([*by, *only]), only)
        for name in only.keys() & stored_cells.CODED:
            if name not in by and len(only[name]) > 1 and self.basis.family(name).is_apart:
                cells = cells.assign(variance=np.nan)
        for name in cells.columns.intersection(stored_cells.LABELS):
            texts = self.basis.labels.table(name)["label"]
            if name in by and (joined := self._joined(name)):
                texts = texts.replace(joined)
            cells[name] = stored_cells.as_texts(cells[name], texts)
        return Components(
            measure="landings" if measure == stored_cells.WEIGHED_TRIPS else measure,
            zone_months=places,
            cells=cells,
            gaps=self._gaps("landings" if of_catch else measure, only),
        )

    def _gaps(self, measure: str, only: Mapping[str, list[str]]) -> pd.DataFrame:
        rows = [
            (place, *gap)
            for place, of_measure in enumerate(self.zone_months["gaps"].tolist())
            for gap in of_measure.get(measure, ())
        ]
        gaps = pd.DataFrame(rows, columns=["zone_month", "gear", "sector", "boats"])
        for name in only.keys() & set(gaps):
            gaps = gaps[gaps[name].isin(only[name])]
        if "gear" in self.question.by and (joined := self._joined("gear")):
            gaps = gaps.replace({"gear": joined})
        return gaps

    def _cells(
        self, measure: str, level: tuple[str, ...], only: Mapping[str, list[str]]
    ) -> pd.DataFrame:
        ids = self.zone_months["estimate"]
        labels = {name: self.basis.labels.ids(name, picked) for name, picked in only.items()}
        own = self.basis.cells(ids.tolist(), measure, level, labels)
        if measure not in stored_cells.VALUE_MEASURES:
            return own
        # An estimate without prices stores no value: all its landings are unpriced.
        ids = ids.mask(self.zone_months["prices"].isin(VALUED), stored_cells.NO_ESTIMATE)
        unpriced = stored_cells.read(ids.tolist(), "landings", level, labels)
        if measure == "value":
            unpriced = unpriced.assign(**dict.fromkeys(stored_cells.SUMS, 0.0))
        return pd.concat([own, unpriced], ignore_index=True)

    @cached_property
    def sums(self) -> pd.DataFrame:
        """The labels and `total` (kilograms, money or trips) of every row."""
        first = {"effort": "trips", "value": "value"}
        return self._added_up(first.get(self.question.measure, "landings"))

    @cached_property
    def _further_sums(self) -> list[pd.DataFrame]:
        further = {
            "effort": EFFORTS[1:],
            "catch_rate": [stored_cells.WEIGHED_TRIPS],
            "value": ["unpriced"],
        }
        return [self._added_up(measure) for measure in further.get(self.question.measure, ())]

    def _added_up(self, measure: str) -> pd.DataFrame:
        question = self.question
        period = None
        if self.scope is not None:
            first = question.first or self.scope.first
            last = question.last or self.scope.last
            period = (show_month(first), show_month(last))
        by = [n for n in question.by if measure in _OF_CATCH or n not in ("species", "group")]
        return self.components(measure).add_up(by, period=period)

    def __len__(self) -> int:
        return len(self.sums)

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """Each row's kilograms, trips or kilograms a trip, for putting rows in order."""
        total = self.sums["total"].to_numpy()
        if self.question.measure != "catch_rate":
            return total
        [trips] = self._further_sums
        shared = [name for name in self.question.by if name in trips]
        if shared:
            trips = self.sums[shared].merge(trips[[*shared, "total"]], how="left")
        return total / trips["total"].replace(0, np.nan).to_numpy()

    def largest(self, count: int) -> NDArray[np.intp]:
        """The positions of the `count` largest rows, largest first, and ties in their order."""
        falling = np.nan_to_num(-self.values, nan=np.inf)
        rows = np.arange(len(falling))
        if count < len(rows):  # a page needs no sort of half a million rows
            rows = np.flatnonzero(falling <= np.partition(falling, count)[count])
        return rows[np.argsort(falling[rows], kind="stable")][:count]

    @snapshot()
    def table(self, rows: ArrayLike | slice = slice(None)) -> pd.DataFrame:
        """These rows with the columns of the library's estimators, and each row's `status`."""
        sums = self.sums.iloc[rows]
        if self.question.measure == "effort":
            table = effort_table(sums, *(further.iloc[rows] for further in self._further_sums))
        elif self.question.measure == "catch_rate":
            table = catch_rate_table(sums, *self._further_sums)
        elif self.question.measure == "value":
            table = value_table(sums, *self._further_sums)
        else:
            table = landings_table(sums)
        return self._with_caveats(table)

    def _with_caveats(self, table: pd.DataFrame) -> pd.DataFrame:
        question, basis, places = self.question, self.basis, self.zone_months
        rows = caveats.Rows(table, places)
        months = places["month"].tolist()
        frozen = basis.frozen_releases
        rows.say("missing", caveats.released_early(map(frozen.get, months)))
        rows.say("missing", caveats.unfinished("" if m in frozen else m for m in months))
        rows.count_departures(places["departures"])
        rows.say("notes", caveats.behind(places, self.behind))
        rows.say("notes", caveats.part_of_area(rows, question.zone_ids, basis.present_places))
        rows.say_of_all("notes", caveats.part_of_catch(question.by, question.only))
        self._note_names(rows)

        if basis.out_of_force:
            rows.say_of_all("notes", basis.out_of_force[1])
        return rows.with_status(basis.statuses(places))

    def _note_names(self, rows: caveats.Rows) -> None:
        question, basis = self.question, self.basis
        for name in (*PLACES, *stored_cells.CODED):
            if name in question.only:
                rows.say_of_all("notes", basis.family(name).note(question.only[name]))
            elif name in question.by and not question.keeps_labels:
                rows.say_of_labels("notes", name, basis.naming(name).notes())
        for name in ("state", "district"):
            if name in question.only and basis.frozen_releases:
                moved = basis.zones_moved_in(name)
                rows.say_of_all("notes", caveats.moved_since(moved, question.only[name]))
        for name in ("sector", "group"):
            if name in question.only and basis.frozen_releases and not basis.holds(name):
                rows.say_of_all("notes", caveats.not_released(name, question.only[name]))
