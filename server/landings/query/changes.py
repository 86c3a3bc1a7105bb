"""The change on the year before, and whether it exceeds the sampling error."""

from dataclasses import replace

import numpy as np
import pandas as pd

from server.common.months import add_months
from server.landings.present.measures import MEASURE
from server.landings.query.caveats import Rows
from server.landings.query.estimate_tables import Figures

TIMES = ("year", "quarter", "month")
BEYOND, WITHIN = "beyond sampling error", "within sampling error"
UNTESTED, UNLIKE = "not tested", "coverage differs"
# Totals whose shares of unvisited centre-days differ by more are not set side by side.
_LIKE_COVERAGE = 0.02


def exceeds_error(now: pd.DataFrame, then: pd.DataFrame) -> np.ndarray:
    """For rows with a `figure` and its `high` limit, from independent samples."""
    new, old = (table["figure"].replace(0, np.nan).to_numpy(float) for table in (now, then))
    # On the log scale their margins add as squares.
    margin = np.hypot(np.log(now["high"].to_numpy() / new), np.log(then["high"].to_numpy() / old))
    return np.abs(np.log(new / old)) > margin


def on_last_year(figures: Figures, table: pd.DataFrame) -> pd.DataFrame:
    """For rows of its `table`: `last_year`'s figure for the same months, `change` and `verdict`."""
    question, scope = figures.question, figures.scope
    measure = MEASURE[question.measure]
    by = list(question.by)
    now = measure.parts(table)
    unknown = pd.DataFrame({"last_year": np.nan, "change": np.nan, "verdict": ""}, now.index)
    if scope is None or question.release or now.empty:
        return unknown
    # A row of over twelve months would share some with the year before.
    if not set(by) & set(TIMES) and add_months(scope.first, 12) <= scope.last:
        return unknown
    first = add_months(scope.first, -12)
    last = add_months(scope.last, -12)
    earlier = Figures(replace(question, first=first, last=last))
    if earlier.zone_months.empty:
        return unknown

    wanted = _moved(now[by], -1)
    position = np.zeros(len(now), int)
    if by:
        index = pd.MultiIndex.from_frame(earlier.sums[by].astype(str))
        position = index.get_indexer(pd.MultiIndex.from_frame(wanted))
    is_found = position >= 0
    then = measure.parts(earlier.table(position[is_found]))
    then["is_unlike"] = _rests_on_others(then, earlier, figures, 1)
    then = then.set_axis(now.index[is_found]).reindex(now.index)

    is_unlike = _rests_on_others(now, figures, earlier, -1) | then["is_unlike"].eq(True)
    is_unlike |= (now["missing_share"] - then["missing_share"]).abs() > _LIKE_COVERAGE
    if "unpriced_kg" in now:
        is_unlike |= (now["unpriced_kg"] > 0) != (then["unpriced_kg"] > 0)
    change = now["figure"] / then["figure"].replace(0, np.nan) - 1
    verdict = np.select(
        [change.isna(), is_unlike, ~((now["se"] > 0) & (then["se"] > 0)), exceeds_error(now, then)],
        ["", UNLIKE, UNTESTED, BEYOND],
        WITHIN,
    )
    return unknown.assign(last_year=then["figure"], change=change.mask(is_unlike), verdict=verdict)


def _moved(labels: pd.DataFrame, years: int) -> pd.DataFrame:
    labels = labels.astype(str)
    for name in labels.columns.intersection(TIMES):
        labels[name] = [f"{int(text[:4]) + years}{text[4:]}" for text in labels[name]]
    return labels


def _rests_on_others(table: pd.DataFrame, own: Figures, other: Figures, years: int) -> np.ndarray:
    """Whether each row takes in a zone-month that the other year, `years` away, doesn't have."""
    keys = ["zone_id", "month"]
    moved = pd.MultiIndex.from_frame(_moved(own.zone_months[keys], years))
    is_shared = moved.isin(pd.MultiIndex.from_frame(other.zone_months[keys].astype(str)))
    return Rows(table, own.zone_months).rest_on(pd.Series(~is_shared))
