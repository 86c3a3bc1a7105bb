"""The first stage: which centre-days count, their weights, and what each zone-month lacks.

A centre that was retired during the month counts in the frame up to its last day.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment.survey._months import as_days, closed_days, days_of
from assessment.survey._randomness import look_chosen
from assessment.survey._tables import Codes, distinct, divide, encode, joined, sum_by
from assessment.survey.records import Survey

_LARGEST_FIRST = ("major", "minor", "very minor")


@dataclass(frozen=True, eq=False)
class Design:
    """A survey's centre-days placed in their strata.

    Attributes:
        strata: The frame in order, with `zone_month` (a position), `size` (N), `observed` (n),
            `census` and `pool`: the stratum itself, or those collapsed with it for the variance.
        days: The centre-days that count, in order of pool: `stratum` (a position), `zone_month`,
            `pool`, `census` and `weight` (N/n). The index is the survey's.
        zone_months: What each rests on; see `Components`.
    """

    strata: pd.DataFrame
    days: pd.DataFrame
    zone_months: pd.DataFrame


def design_of(survey: Survey) -> Design:
    closed = closed_days(survey.closed, survey.strata["zone"])
    strata = _sized_strata(survey.strata, closed)
    visits = survey.centre_days
    dates = as_days(visits["date"])
    stratum = _find(
        [strata["zone"], strata["stratum"], strata["month"]],
        [visits["zone"], visits["stratum"], dates.astype("datetime64[M]").astype(str)],
    )
    is_closed = np.zeros(len(visits), dtype=bool)
    if len(closed):
        is_closed = _find([closed["zone"], as_days(closed["date"])], [visits["zone"], dates]) >= 0
    in_frame = (stratum >= 0) & ~is_closed
    busy = survey.tallies.loc[survey.tallies["boats_landed"] > 0, "centre_day"]
    shut_out = (stratum >= 0) & is_closed
    if shut_out.any():
        shut_out &= visits.index.isin(busy)
    complete = visits["complete"].to_numpy(dtype=bool) if "complete" in visits else in_frame
    used = in_frame & complete
    unobserved = np.asarray(visits.get("periods_unobserved", np.zeros(len(visits))))

    strata["observed"] = np.bincount(stratum[used], minlength=len(strata))
    strata["incomplete"] = np.bincount(stratum[in_frame & ~complete], minlength=len(strata))
    strata["unobserved"] = sum_by(stratum[used], unobserved[used], len(strata))
    strata["on_closed_days"] = np.bincount(stratum[shut_out], minlength=len(strata))
    # A census lends no variance and borrows none: its days are not like a sample's.
    sampled = np.where(strata["census"], 0, strata["observed"])
    strata["pool"] = _pools(strata["zone_month"].to_numpy(), sampled)

    days = pd.DataFrame({"stratum": stratum[used]}, index=visits.index[used])
    for name in ("zone_month", "pool", "census"):
        days[name] = strata[name].to_numpy()[stratum[used]]
    days["weight"] = divide(strata["size"].to_numpy(), strata["observed"].to_numpy())[stratum[used]]
    zone_months = _zone_months(strata)
    is_drawn = np.asarray(visits.get("drawn", np.zeros(len(visits))), bool)[used]
    days_sampled = days.assign(date=dates[used], drawn=is_drawn)[~days["census"]]
    zone_months["not_at_random"] = _not_at_random(zone_months, days_sampled, closed)
    return Design(strata, days.sort_values("pool", kind="stable"), zone_months)


def _not_at_random(zone_months: pd.DataFrame, days: pd.DataFrame, closed: pd.DataFrame) -> Codes:
    """Days that a programme drew are random, whatever pattern they happen to make."""
    marks = np.zeros(len(zone_months), int)
    dates, is_drawn = days["date"].to_numpy("datetime64[D]"), days["drawn"].to_numpy()
    shut = {zone: as_days(own["date"]) for zone, own in closed.groupby("zone")}
    places = zone_months[["zone", "month"]].to_numpy().tolist()
    for place, rows in days.groupby("zone_month").indices.items():
        if is_drawn[rows].mean() < 0.5:
            zone, month = places[place]
            open_days = days_of(month)
            open_days = open_days[~np.isin(open_days, shut[zone])] if zone in shut else open_days
            marks[place] = look_chosen(dates[rows], open_days)
    return marks


def _find(table: list, wanted: list) -> Codes:
    """The row of `table` that matches each row of `wanted`, or -1. Both are lists of columns."""
    known, asked = (
        pd.MultiIndex.from_arrays([np.asarray(column, dtype=object) for column in columns])
        for columns in (table, wanted)
    )
    return known.get_indexer(asked)


def _sized_strata(frame: pd.DataFrame, closed: pd.DataFrame) -> pd.DataFrame:
    zone_month = distinct(joined([encode(frame[c])[0] for c in ("zone", "month")], len(frame)))[1]
    codes, names = encode(frame["stratum"])
    rank = pd.Index(_LARGEST_FIRST).get_indexer(names.str.lower().str.replace("_", " "))
    order = np.lexsort((codes, rank[codes], zone_month))
    strata = frame.assign(zone_month=zone_month).iloc[order].reset_index(drop=True)
    strata["census"] = np.asarray(strata.get("census", False), dtype=bool)

    first = strata["month"].to_numpy(dtype=object).astype("datetime64[M]")
    open_days = ((first + 1).astype("datetime64[D]") - first.astype("datetime64[D]")).astype(float)
    if len(closed):
        month = as_days(closed["date"]).astype("datetime64[M]").astype(str)
        shut = closed.assign(month=month).groupby(["zone", "month"]).size().reset_index(name="days")
        row = _find([shut["zone"], shut["month"]], [strata["zone"], strata["month"]])
        open_days -= np.where(row >= 0, shut["days"].to_numpy()[row], 0)
    strata["size"] = strata["centres"].to_numpy(dtype=float) * open_days
    strata["size"] -= np.asarray(strata.get("days_retired", 0), dtype=float)
    return strata


def _pools(zone_month: Codes, observed: Codes) -> Codes:
    """Collapse a zone-month's lone centre-days together, or just one with the nearest class.

    With z = N/n × y over the m collapsed days, v = m/(m − 1) × Σ(z − z̄)², which errs high.
    """
    pool = np.arange(len(observed))
    for place in np.unique(zone_month[observed == 1]):
        members = np.arange(*np.searchsorted(zone_month, [place, place + 1]))
        lone, others = members[observed[members] == 1], members[observed[members] > 1]
        if len(lone) == 1 and len(others):
            smaller = others[others > lone[0]]
            pool[lone] = smaller[0] if len(smaller) else others[-1]
        else:
            pool[lone] = lone[0]
    return pool


def _zone_months(strata: pd.DataFrame) -> pd.DataFrame:
    group, observed, size = (strata[c].to_numpy() for c in ("zone_month", "observed", "size"))
    rows = distinct(group)[0]
    table = strata.loc[rows, ["state", "district", "zone", "month"]].reset_index(drop=True)
    census = strata["census"].to_numpy()
    lacks = (observed == 0) & (size > 0)
    for name, values in {
        "centre_days": observed,
        "frame_days": size,
        "frame_days_lacking": size * lacks,
        "lone_strata": (observed == 1) & ~census,
        "incomplete": strata["incomplete"].to_numpy(),
        "periods_unobserved": strata["unobserved"].to_numpy(),
        "on_closed_days": strata["on_closed_days"].to_numpy(),
        "census_strata": census,
        "census_days_lacking": census * np.maximum(size - observed, 0),
    }.items():
        table[name] = sum_by(group, values, len(table)).astype(int)
    lacking = [""] * len(table)
    for place, name in zip(group[lacks], strata["stratum"][lacks], strict=True):
        lacking[place] += f", {name}" if lacking[place] else name
    return table.assign(strata_lacking=lacking)
