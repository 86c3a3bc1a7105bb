"""Every change to a fishery, its reports and its saved measures."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from server.access.roles import Ability, can
from server.common.errors import Refused
from server.common.history import save_with_reason
from server.fisheries.models import Fishery, FisheryRun, SavedMeasure
from server.frame.locking import hold_frame, require_stored
from server.frame.models import Zone
from server.jobs.kinds import ADVISE
from server.jobs.queue import queue
from server.stocks import services as stocks
from server.stocks.models import DRAWS, Stock

# Each is tried again with every new report.
MOST_MEASURES = 30


@transaction.atomic
def save_fishery(fishery: Fishery, zones: Iterable[Zone], user: User | None, reason: str) -> None:
    hold_frame()
    zones = list(zones)
    require_stored(zones)
    save_with_reason(fishery, user, reason)
    fishery.zones.set(zones)
    if fishery.active:
        # A run of an earlier release stored no draws.
        for stock in Stock.objects.filter(active=True, zones__in=zones).exclude(
            runs__files__name=DRAWS
        ):
            stocks.queue_assessment(stock)
        queue_advice(fishery)


def queue_advice(fishery: Fishery) -> None:
    queue(ADVISE, f"Advise on {fishery}", fishery_id=fishery.pk)


@transaction.atomic
def sign_off(run: FisheryRun, user: User, comment: str = "") -> None:
    """The runs that it rests on are then kept for good."""
    run.rests_on.update(may_be_thinned=False)
    if withdrawn := run.rests_on.filter(withdrawn_at__isnull=False).first():
        raise Refused(f"It rests on {withdrawn}, whose sign-off was withdrawn.")
    stocks.sign_off(run, user, comment)


@transaction.atomic
def withdraw_sign_off(run: FisheryRun, user: User, reason: str) -> None:
    stocks.withdraw(run, user, reason)
    if run.fishery.active:
        queue_advice(run.fishery)


@transaction.atomic
def save_measure(
    run: FisheryRun, rules: list[dict[str, Any]], effects: dict[str, Any], user: User
) -> None:
    measures = Fishery.objects.select_for_update().get(pk=run.fishery_id).measures
    name = effects["name"]
    if measures.filter(name=name).exists():
        raise Refused(f"There is a measure named “{name}” already. Choose another name.")
    if measures.count() >= MOST_MEASURES:
        raise Refused(f"A fishery keeps {MOST_MEASURES} measures. Remove one first.")
    measures.create(name=name, rules=rules, effects=effects, run_number=run.number, saved_by=user)


def remove_measure(measure: SavedMeasure, user: User) -> None:
    if measure.saved_by_id != user.pk and not can(user, Ability.ASSESS):
        raise Refused("Only the person who saved a measure, or a scientist, can remove it.")
    measure.delete()
