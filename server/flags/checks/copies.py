"""Boats and length samples that repeat another record, figure for figure."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from server.flags.checks.places import flag_at
from server.flags.evidence import Evidence
from server.flags.models import Flag

# A boat's gear, then its species and weights.
Landing = tuple[str, tuple[tuple[str, float], ...]]

# Small days match by chance, so a copy must share this many different weights.
FEWEST_WEIGHTS, FEWEST_IF_IDENTICAL = 6, 3
COPIED_SHARE = 0.6
FEWEST_TWIN_BOATS = 3
FEWEST_FISH, FEWEST_CLASSES = 20, 5


def check_landings(evidence: Evidence) -> Iterator[Flag]:
    landings = _landings(evidence)
    for day in evidence.days.keys() & landings.keys():
        boats = landings[day]
        for other, theirs in landings.items():
            if _is_copy(boats, theirs) and _may_be_source(evidence, other, day):
                message = (
                    f"{(boats & theirs).total()} of the {boats.total()} boats with a catch have "
                    f"exactly the same species and weights as at {_describe(evidence, other)}."
                )
                yield Flag(
                    centre_day_id=day, kind=Flag.Kind.COPIED, message=message, other_id=other
                )
                break
        for (gear, lines), count in boats.items():
            if count >= FEWEST_TWIN_BOATS and len({kg for _, kg in lines}) >= FEWEST_IF_IDENTICAL:
                message = (
                    f"{count} {evidence.names.gear(gear)} boats have exactly the same "
                    f"{len(lines)} species and weights."
                )
                yield Flag(centre_day_id=day, kind=Flag.Kind.COPIED, message=message)


def _landings(evidence: Evidence) -> dict[int, Counter[Landing]]:
    lines = evidence.lines
    columns = (lines[name].tolist() for name in ("day", "trip", "gear", "species"))
    boats = defaultdict(list)
    for day, trip, gear, species, kg in zip(*columns, lines["kg"].round(3).tolist(), strict=True):
        boats[day, trip, gear].append((species, kg))
    days: dict[int, Counter[Landing]] = defaultdict(Counter)
    for (day, _, gear), caught in boats.items():
        days[day][gear, tuple(sorted(caught))] += 1
    return days


def _is_copy(boats: Counter[Landing], theirs: Counter[Landing]) -> bool:
    shared = boats.keys() & theirs.keys()
    weights = len({kg for _, lines in shared for _, kg in lines})
    if weights < FEWEST_WEIGHTS:
        return weights >= FEWEST_IF_IDENTICAL and boats == theirs
    lines_shared = sum(len(lines) for _, lines in shared)
    # Among many boats with one rounded weight each, most find a twin on any other day.
    is_simple = lines_shared < 2 * len(shared)
    if is_simple:
        return (boats & theirs).total() >= 0.9 * max(boats.total(), theirs.total())
    return lines_shared >= COPIED_SHARE * sum(len(lines) for _, lines in boats)


def check_samples(evidence: Evidence) -> Iterator[Flag]:
    alike: defaultdict[Any, list[Any]] = defaultdict(list)
    for row in evidence.samples.itertuples():
        classes = frozenset((c["lower_cm"], c["count"]) for c in row.classes if c["count"])
        if len(classes) >= FEWEST_CLASSES and sum(count for _, count in classes) >= FEWEST_FISH:
            alike[row.species, classes].append(row)
    for rows in (rows for rows in alike.values() if len(rows) > 1):
        for row in (row for row in rows if row.day in evidence.days):
            for source in rows:
                is_twin = source.day == row.day and source.Index < row.Index
                if is_twin or _may_be_source(evidence, source.day, row.day):
                    message = (
                        f"These lengths of {evidence.names.species(row.species)} are the same, "
                        f"fish for fish, as a sample at {_describe(evidence, source.day)}."
                    )
                    flag = flag_at(row, Flag.Kind.COPIED, message, Flag.Part.LENGTHS)
                    flag.other_id = None if is_twin else source.day
                    yield flag
                    break


def _may_be_source(evidence: Evidence, other: int, day: int) -> bool:
    """A record that is both dated later and arrived later is the copy, not the original."""
    calendar = evidence.calendar
    came_first = other < day or calendar.at[other, "date"] < calendar.at[day, "date"]
    return came_first and not calendar.at[other, "excluded"]


def _describe(evidence: Evidence, day: int) -> str:
    return f"{evidence.calendar.at[day, 'centre']} on {evidence.calendar.at[day, 'date']}"
