"""Keeping the number of runs in bounds: new data waits for a while, and old drafts are thinned."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from server.stocks.models import NewData, Run, Stock
from server.stocks.services import queue_assessment

# A run from further ahead than this was made under a wrong clock.
_CLOCK_SLACK = timedelta(minutes=5)


def note_new_data(stock: Stock) -> None:
    """Assess it now, unless it was assessed a short while ago."""
    if _recent_runs().filter(stock=stock).exists():
        NewData.objects.get_or_create(stock=stock)
    else:
        queue_assessment(stock)


def queue_due() -> None:
    """Assess the stocks whose new data has waited long enough. Workers call this now and then."""
    due = NewData.objects.filter(stock__active=True)
    for waiting in due.exclude(stock__in=_recent_runs().values("stock")).select_related("stock"):
        with transaction.atomic():
            waiting.delete()
            queue_assessment(waiting.stock)


def _recent_runs() -> QuerySet[Run]:
    """A run without lengths doesn't count, so that a stock's first samples are assessed at once."""
    now = timezone.now()
    since = now - timedelta(seconds=settings.RUN_PAUSE_SECONDS)
    return Run.objects.filter(made_at__range=(since, now + _CLOCK_SLACK), summary__fish__gt=0)


@transaction.atomic
def thin_runs(stock: Stock) -> None:
    """Of the drafts older than `THIN_RUNS_AFTER_DAYS`, keep each calendar month's last."""
    if settings.THIN_RUNS_AFTER_DAYS is None:
        return
    made = stock.runs.order_by("pk").values_list("pk", "made_at")
    last_of_month = {f"{timezone.localdate(made_at):%Y-%m}": pk for pk, made_at in made}
    old = timezone.now() - timedelta(days=settings.THIN_RUNS_AFTER_DAYS)
    drafts = stock.runs.filter(made_at__lt=old, signed_at=None, may_be_thinned=True)
    # Locked, so that one which is being signed off just now stays.
    spare = drafts.exclude(pk__in=last_of_month.values()).select_for_update()
    Run.objects.filter(pk__in=list(spare.values_list("pk", flat=True))).delete()
