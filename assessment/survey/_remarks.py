"""The words beside a figure: what it lacks, and what else its reader should know."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pandas as pd

from assessment.survey._tables import Codes, sum_by
from assessment.wording import counted, first_few

# Counts of a zone-month that are usually zero, and may then be absent.
RARE_COUNTS = ("on_closed_days", "census_strata", "census_days_lacking", "not_at_random")
_MOST_NAMED = 12
_UNKNOWN = dict.fromkeys(("landings", "value", "unpriced"), "none sampled")
_UNKNOWN |= {"hours": "no hours", "man_hours": "no man-hours"}


def _listed(names: list[str]) -> str:
    return first_few(names, _MOST_NAMED)


def sentences(parts: Iterable[str]) -> str:
    return "; ".join(filter(None, parts))


def strata_lacking(zone_months: pd.DataFrame, domain: Codes, count: int) -> list[str]:
    """For each domain, its strata that have no centre-day."""
    lacks = zone_months["frame_days_lacking"].to_numpy() > 0
    columns = ["zone", "month", "strata_lacking", "centre_days"]
    names = defaultdict(list)
    for place, (zone, month, strata, observed) in zip(
        domain[lacks].tolist(), zone_months.loc[lacks, columns].to_numpy().tolist(), strict=True
    ):
        names[place].append(f"{zone} {month} ({strata if observed else 'whole zone'})")
    return [f"no centre-day in {_listed(names[i])}" if i in names else "" for i in range(count)]


def months_lacking(covered: int, wanted: int) -> str:
    return f"covers only {covered} of {wanted} months" if covered < wanted else ""


def boats_lacking(measure: str, gaps: list[tuple[str, str, str, float]]) -> str:
    """Boats that were counted, given as (zone, month, gear, boats), whose `measure` is unknown."""
    names = [f"{boats:.0f} {gear} in {zone} {month}" for zone, month, gear, boats in gaps]
    return f"boats counted with {_UNKNOWN[measure]}: {_listed(names)}" if names else ""


def notes(zone_months: pd.DataFrame, domain: Codes, count: int) -> list[str]:
    """For each domain, how its sample departs from the design."""
    observed = zone_months["centre_days"].to_numpy()
    columns = [
        observed,
        observed == 1,
        zone_months["lone_strata"].to_numpy() * (observed > 1),
        zone_months["incomplete"].to_numpy(),
        zone_months["periods_unobserved"].to_numpy(),
        zone_months["frame_days"].to_numpy(),
    ]
    counts = np.column_stack([sum_by(domain, values, count) for values in columns])
    rare = zone_months.reindex(columns=RARE_COUNTS).to_numpy(float, na_value=0)
    rare = np.column_stack([sum_by(domain, values, count) for values in rare.T])
    return [
        sentences([_note(*usual), _rare_note(*others)])
        for usual, others in zip(
            counts.astype(int).tolist(), rare.astype(int).tolist(), strict=True
        )
    ]


def _rare_note(
    on_closed_days: int, census_strata: int, census_days_lacking: int, not_at_random: int
) -> str:
    parts = []
    if not_at_random:
        parts.append(
            f"in {counted(not_at_random, 'zone-month')} the days don't look like a random draw "
            "(they favour a part of the week or of the month), so the estimate and its interval "
            "may be wrong"
        )
    if on_closed_days:
        days = counted(on_closed_days, "centre-day")
        parts.append(f"{days} with landings left out, for being declared closed")
    if census_strata:
        parts.append(f"{counted(census_strata, 'stratum', 'strata')} declared a census")
    if census_days_lacking:
        days = counted(census_days_lacking, "centre-day")
        parts[-1] += f", of which {days} had to be estimated"
    return sentences(parts)


def _note(
    observed: int, alone: int, collapsed: int, incomplete: int, unobserved: int, frame_days: int
) -> str:
    parts = []
    if not frame_days:
        parts.append("closed on every day")
    if collapsed:
        strata = counted(collapsed, "stratum", "strata")
        parts.append(f"{strata} with one centre-day collapsed for the variance")
    if alone:
        effect = "no standard error" if alone == observed else "the standard error errs high"
        places = counted(alone, "zone-month")
        parts.append(f"{places} with one centre-day, which can't be collapsed: {effect}")
    if incomplete:
        parts.append(f"{counted(incomplete, 'incomplete centre-day')} left out")
    if unobserved:
        parts.append(f"{counted(unobserved, 'period')} not observed, taken as empty")
    return sentences(parts)
