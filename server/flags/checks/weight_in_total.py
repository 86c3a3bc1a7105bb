"""Roughly how much of its zone's month each catch line makes up."""

import numpy as np
import pandas as pd

from server.flags.evidence import Evidence


def share_of_month(evidence: Evidence) -> pd.Series:
    """By the index of `evidence.lines`, as it will be once the month has its usual days."""
    lines, days = evidence.lines, evidence.calendar
    tallies = evidence.tallies.set_index("tally")
    sampled = lines.groupby("tally")["trip"].transform("nunique")
    raised = lines["kg"] * lines["tally"].map(tallies["landed"]) / sampled
    days = days.loc[days.index.isin(tallies["day"]) & ~days["excluded"], ["month", "stratum"]]
    days = days.assign(
        kg=raised.groupby(lines["day"]).sum().reindex(days.index, fill_value=0),
        centres=days["stratum"].map(evidence.centres).fillna(1),
    )
    strata = days.groupby(["month", "stratum"], as_index=False).agg(
        kg=("kg", "mean"), centres=("centres", "first"), days=("kg", "size")
    )
    usual_days = strata.groupby("stratum")["days"].transform("median")
    month_kg = (strata["centres"] * strata["kg"]).groupby(strata["month"]).transform("sum")
    strata["weight"] = strata["centres"] / np.maximum(strata["days"], usual_days) / month_kg
    weight = days.reset_index().merge(strata, on=["month", "stratum"]).set_index("day")["weight"]
    return raised * lines["day"].map(weight)
