"""Rows of a file of centres that name their own months, as a download of the frame does."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import pandas as pd

from server.common.months import add_months, last_day_of, month_of
from server.frame.models import ALWAYS, Placement
from server.frame.services import Move

# The first month, the last day if there is one, and where the centre is.
Span = tuple[date, date | None, Move]


def dated_moves(frame: pd.DataFrame, moves: Sequence[Move]) -> dict[int, list[tuple[date, Move]]]:
    """For each centre with a month in any of its rows, the moves that the stored frame lacks."""
    months = frame.reindex(columns=["first_month", "last_month", "last_day"])
    spans: dict[int, list[Span]] = defaultdict(list)
    for move, (first, *ends) in zip(moves, months.itertuples(index=False), strict=True):
        spans[move.centre.pk].append((_month(first) or ALWAYS, _until(*ends), move))
    dated = {
        centre_id: sorted(own, key=lambda span: span[0])
        for centre_id, own in spans.items()
        if any(first != ALWAYS or last for first, last, _ in own)
    }
    stored = defaultdict(list)
    for placement in Placement.objects.all() if dated else ():
        stored[placement.centre_id].append(placement)
    return {
        centre_id: [] if all(_is_stored(span, stored[centre_id]) for span in own) else _moves(own)
        for centre_id, own in dated.items()
    }


def _month(cell: pd.Timestamp) -> date | None:
    return None if pd.isna(cell) else month_of(cell.date())


def _until(last_month: pd.Timestamp, last_day: pd.Timestamp) -> date | None:
    if pd.notna(last_day):
        return last_day.date()
    return None if pd.isna(last_month) else last_day_of(last_month.date())


def _is_stored(span: Span, placements: list[Placement]) -> bool:
    first, last, move = span
    return any(
        (each.first_month, each.until) == (first, last)
        and (each.zone_id, each.stratum) == (move.zone and move.zone.pk, move.stratum)
        and move.census in (None, each.census)
        for each in placements
    )


def _moves(spans: list[Span]) -> list[tuple[date, Move]]:
    """A centre leaves the frame after a last month, unless another of its rows begins there."""
    moves = {first: move for first, _, move in spans}
    for _, last_day, move in spans:
        if last_day:
            following = add_months(last_day, 1)
            onward = moves.get(following, Move(move.centre, None))
            moves[following] = replace(onward, last_day=last_day)
    return list(moves.items())
