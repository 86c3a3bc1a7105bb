"""Every change to a stock or a run."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from assessment.errors import InputError
from server.common.errors import Refused
from server.common.history import save_with_reason
from server.frame.locking import hold_frame, require_stored
from server.frame.lookup import former_names
from server.frame.models import Species, Zone
from server.jobs.kinds import ASSESS, FOLLOW_STOCK, REPEAT
from server.jobs.queue import queue
from server.stocks.life_history import settings_for
from server.stocks.models import Run, SignedOff, Stock
from server.stocks.wording import in_stock_words


@transaction.atomic
def save_stock(stock: Stock, zones: Iterable[Zone], user: User | None, reason: str) -> None:
    hold_frame()
    zones = list(zones)
    require_stored(zones)
    # Its species may have been merged, or given another code, since the form chose it.
    stock.species_id = former_names(Species).get(stock.species.code, stock.species_id)
    try:
        settings_for(stock)
    except InputError as error:
        raise Refused(in_stock_words(str(error))) from error
    save_with_reason(stock, user, reason)
    FOLLOW_STOCK.run(zone_ids=[zone.pk for zone in (*stock.zones.all(), *zones)])
    stock.zones.set(zones)
    if stock.active:
        queue_assessment(stock)


def queue_assessment(stock: Stock) -> None:
    queue(ASSESS, f"Assess {stock}", stock_id=stock.pk)


def queue_repeat(run: Run) -> None:
    queue(REPEAT, f"Repeat {run}", run_id=run.pk)


def sign_off(run: SignedOff, user: User, comment: str = "") -> None:
    name = user.get_full_name() or user.username
    stored = type(run).objects.filter(pk=run.pk)
    draft = stored.filter(signed_at=None)
    if draft.update(signed_by=user, signed_as=name, signed_at=timezone.now(), comment=comment):
        return
    if stored.signed().exists():
        raise Refused(f"{run} is signed off already.")
    remedy = "Assess the stock again for a new run." if isinstance(run, Run) else "Use a newer one."
    raise Refused(f"{run} can no longer be signed off. {remedy}")


@transaction.atomic
def withdraw_sign_off(run: Run, user: User | None, reason: str) -> None:
    withdraw(run, user, reason)
    FOLLOW_STOCK.run(zone_ids=[zone.pk for zone in run.zones.all()])


def withdraw(run: SignedOff, user: User | None, reason: str) -> None:
    """Take it out of publication. It stays on record, and an earlier sign-off stands again."""
    if not reason.strip():
        raise Refused("Say why the sign-off is withdrawn.")
    signed = type(run).objects.signed().filter(pk=run.pk)
    if not signed.update(
        withdrawn_by=user, withdrawn_at=timezone.now(), withdrawal_reason=reason.strip()
    ):
        raise Refused(f"{run} has no sign-off to withdraw.")
