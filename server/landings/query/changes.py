"""The change on the year before, and whether it exceeds the sampling error."""

from dataclasses import replace

import numpy as np
import pandas as pd

from server.common.months import add_months
from server.landings.compute.stored_cells import CODED
from server.landings.present.measures import MEASURE
from server.landings.query.caveats import PARENTS, PLACES, RELEASED, Rows, prefixed
from server.landings.query.estimate_tables import Figures

TIMES = ("year", "quarter", "month")
BEYOND, WITHIN = "beyond sampling error", "within sampling error"
UNTESTED, UNLIKE = "not tested", "coverage differs"
REGROUPED = "some of its species or gears were counted in another group or sector in other months"
# Totals whose shares of unvisited centre-days differ by more are not set side by side.
_LIKE_COVERAGE = 0.02


def exceeds_error(now: pd.DataFrame, then: pd.DataFrame) -> np.ndarray:
    """For rows with a `figure` and its `high` limit, from independent samples."""
    new, old = (table["figure"].replace(0, np.nan).to_numpy(float) for table in (now, then))
    # On the log scale their margins add as squares.
    margin = np.hypot(np.log(now["high"].to_numpy() / new), np.log(then["high"].to_numpy() / old))
    return np.abs(np.log(new / old)) > margin


def labelled_as(figures: Figures, other: Figures) -> pd.DataFrame:
    """The table of one grouping, indexed by the labels that its rows have in `other`.

    `is_merged` marks the rows that a merger has made unlike those of the same label there.
    """
    [name] = figures.question.by
    labels = figures.basis.naming(name).into(other.basis.naming(name))
    table = figures.table()
    own = table.pop(name).astype(str).tolist()
    index = pd.Index([labels.get(label) or label for label in own], dtype=object, name=name)
    return table.set_axis(index).assign(is_merged=[labels.get(each, "") is None for each in own])


def on_last_year(figures: Figures, table: pd.DataFrame) -> pd.DataFrame:
    """For rows of its `table`: `last_year`'s figure for the same months, `change` and `verdict`.

    `last_year_status` is that figure's own. `notes` are the row's, and what that figure must say.
    """
    question, scope = figures.question, figures.scope
    measure = MEASURE[question.measure]
    by = list(question.by)
    now = measure.parts(table)
    blank = {"last_year": np.nan, "change": np.nan, "verdict": "", "last_year_status": ""}
    unknown = pd.DataFrame(blank, now.index).assign(notes=now["notes"])
    if scope is None or question.release or now.empty:
        return unknown
    # A row of over twelve months would share some with the year before.
    if not set(by) & set(TIMES) and add_months(scope.first, 12) <= scope.last:
        return unknown
    first = add_months(scope.first, -12)
    last = add_months(scope.last, -12)
    earlier = Figures(replace(question, first=first, last=last, joins_labels=True))
    if earlier.zone_months.empty:
        return unknown

    wanted = _moved(now[by], -1)
    is_merged = np.zeros(len(now), bool)
    for name in {*by, *question.only} & {*PLACES, *CODED}:
        labels = figures.basis.naming(name).into(earlier.basis.naming(name))
        merged = [label for label, then in labels.items() if then is None]
        if name in question.only:
            is_merged |= bool(set(merged) & set(figures.basis.picked(name)))
        if name in by:
            is_merged |= wanted[name].isin(merged).to_numpy()
            wanted[name] = [labels.get(label) or label for label in wanted[name]]
    is_regrouped = _is_regrouped(now, figures, earlier)
    is_merged |= is_regrouped
    now = now.assign(notes=prefixed(now["notes"], is_regrouped.astype(int), ["", REGROUPED]))
    position = np.zeros(len(now), int)
    if by:
        index = pd.MultiIndex.from_frame(earlier.sums[by].astype(str))
        position = index.get_indexer(pd.MultiIndex.from_frame(wanted))
    is_found = position >= 0
    then = measure.parts(earlier.table(position[is_found]))
    then["is_unlike"] = _rests_on_others(then, earlier, figures, 1)
    then = then.set_axis(now.index[is_found]).reindex(now.index)

    is_unlike = _rests_on_others(now, figures, earlier, -1) | then["is_unlike"].eq(True) | is_merged
    is_unlike |= (now["missing_share"] - then["missing_share"]).abs() > _LIKE_COVERAGE
    if "unpriced_kg" in now:
        is_unlike |= (now["unpriced_kg"] > 0) != (then["unpriced_kg"] > 0)
    change = now["figure"] / then["figure"].replace(0, np.nan) - 1
    is_untested = ~((now["se"] > 0) & (then["se"] > 0))
    verdict = np.select(
        [is_merged, change.isna(), is_unlike, is_untested, exceeds_error(now, then)],
        [UNLIKE, "", UNLIKE, UNTESTED, BEYOND],
        WITHIN,
    )
    compared = unknown.assign(last_year=then["figure"], change=change.mask(is_unlike))
    remarks = then[["status", "missing"]].astype(object).where(then["figure"].notna(), "")
    return compared.assign(
        verdict=verdict, last_year_status=remarks["status"], notes=_with_last_years(now, remarks)
    )


def _is_regrouped(now: pd.DataFrame, figures: Figures, earlier: Figures) -> np.ndarray:
    """Whether each row's group or sector gained or lost a member during the two periods."""
    question = figures.question
    found = np.zeros(len(now), bool)
    # Only a release keeps the groups of its day.
    if not (figures.basis.frozen_releases or earlier.basis.frozen_releases):
        return found
    asked = {*question.by, *question.only}
    for member, parent in PARENTS.items():
        if parent not in asked:
            continue
        both = pd.concat([each.basis.memberships(member) for each in (figures, earlier)])
        months = both.groupby("member")["month"].transform("nunique")
        months_there = both.groupby(["member", "parent"])["month"].transform("nunique")
        moved = both.loc[months_there < months, "member"]
        changed = set(both.loc[both["member"].isin(moved), "parent"])
        if parent in question.by:
            found |= now[parent].isin(changed).to_numpy()
        else:
            found |= question.only[parent] in changed
    return found


def _with_last_years(now: pd.DataFrame, then: pd.DataFrame) -> pd.Categorical:
    """The rows' notes, after those caveats of the year before that their own don't imply."""
    status = then["status"].mask(
        (then["status"] == now["status"]) | (then["status"] == RELEASED), ""
    )
    which, pairs = pd.MultiIndex.from_arrays([status, then["missing"]]).factorize()
    texts = []
    for own_status, missing in pairs:
        parts = [f"is {own_status}"] * bool(own_status) + [f"lacks data: {missing}"] * bool(missing)
        texts.append(f"the figure of the year before {' and '.join(parts)}" * bool(parts))
    return prefixed(now["notes"], which, texts)


def _moved(labels: pd.DataFrame, years: int) -> pd.DataFrame:
    labels = labels.astype(str)
    for name in labels.columns.intersection(TIMES):
        labels[name] = [f"{int(text[:4]) + years}{text[4:]}" for text in labels[name]]
    return labels


def _rests_on_others(table: pd.DataFrame, own: Figures, other: Figures, years: int) -> np.ndarray:
    """Whether each row takes in a zone-month that the other year, `years` away, doesn't have."""
    # A zone that has moved is in another district's row.
    keys = ["zone_id", "month", *(f"present_{name}" for name in PLACES if name in own.question.by)]
    moved = pd.MultiIndex.from_frame(_moved(own.zone_months[keys], years))
    is_shared = moved.isin(pd.MultiIndex.from_frame(other.zone_months[keys].astype(str)))
    return Rows(table, own.zone_months).rest_on(pd.Series(~is_shared))
