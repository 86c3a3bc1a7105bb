"""Each function returns sentences on what it did."""

from django.db import transaction
from django.db.models import Q

from server.common.history import save_with_reason
from server.desk.names.codes import copy_under, hold_to_merge, retire_into
from server.desk.names.former import (
    Author,
    note_merger,
    repoint,
    still_understood,
)
from server.fieldwork.models import Catch, CentreDay, LengthSample
from server.frame.models import Species
from server.jobs.kinds import FIND_STOCKS
from server.jobs.queue import queue
from server.published.models import PublishedTotal


@transaction.atomic
def rename(species: Species, code: str, by: Author) -> list[str]:
    return merge(species, copy_under(code, species, by), by)


@transaction.atomic
def merge(gone: Species, kept: Species, by: Author) -> list[str]:
    hold_to_merge(gone, kept)
    catches = Catch.objects.filter(species=gone)
    samples = LengthSample.objects.filter(species=gone)
    holding = Q(pk__in=catches.values("boat__tally__centre_day"))
    holding |= Q(pk__in=samples.values("centre_day"))
    note_merger(CentreDay.objects.filter(holding), f"{gone} into {kept}", by)
    moved = {"catches": repoint(catches, species=kept), "samples": repoint(samples, species=kept)}
    stocks = list(gone.stocks.all())
    for stock in stocks:
        stock.species = kept
        save_with_reason(stock, *by)
    totals_left = _move_totals(gone, kept, by)
    retire_into(gone, kept, moved, by)
    queue(FIND_STOCKS, f"Find the stocks of {kept}", species_ids=[kept.pk])
    return [
        f"{gone} becomes {kept}. Catch lines that move: {len(moved['catches']):,}. Length samples: "
        f"{len(moved['samples']):,}. Stocks: {len(stocks)}. This can't be undone.",
        f"Released figures keep {gone.code}, until their months are released again.",
        still_understood(gone.code),
        *[f"Published totals that both have stay apart: {totals_left:,}."] * bool(totals_left),
    ]


def _move_totals(gone: Species, kept: Species, by: Author) -> int:
    """Returns how many could not move: the two may be parts of one figure, or copies of it."""
    keys = ("area", "first_month", "months")
    taken = set(PublishedTotal.objects.filter(species=kept).values_list(*keys))
    for total in PublishedTotal.objects.filter(species=gone):
        if tuple(getattr(total, name) for name in keys) not in taken:
            total.species = kept
            save_with_reason(total, *by)
    return PublishedTotal.objects.filter(species=gone).count()
