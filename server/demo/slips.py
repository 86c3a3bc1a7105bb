"""Slips of the finger, planted in the newest centre-days for the review to find."""

from field_app.rules.checks import catch_kg
from field_app.rules.day import Day, Record


def heaviest_line(body: Record) -> Record:
    """The catch line in baskets that weighs most. It can be changed in place."""
    lines = (
        line
        for period in body["periods"]
        for tally in period["tallies"]
        for boat in tally["boats"]
        for line in boat["catches"]
        if line["baskets"]
    )
    return max(lines, key=catch_kg)


def has_baskets(day: Day) -> bool:
    return any(line["baskets"] for _, boat in day.boats() for line in boat["catches"])


def add_a_zero(day: Day, field: str) -> None:
    heaviest_line(day.draft)[field] *= 10
