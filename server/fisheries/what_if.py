"""Trying a measure on a report's stored draws. Nothing is fitted."""

from typing import Any

from django.conf import settings
from filelock import FileLock, Timeout

from assessment.errors import InputError
from assessment.fishery import FisheryMeasure
from assessment.fishery.storage import fishery_from_bytes
from assessment.integrated.projection.measures import NO_CHANGE
from assessment.report.blocks import present
from assessment.report.fishery import tables
from server.common.errors import Refused
from server.fisheries.comparing import compared
from server.fisheries.models import FisheryRun
from server.stocks.models import DRAWS

_PATIENCE_SECONDS = 0.5


class Occupied(Refused):
    """Another measure is being tried just now."""


def turn() -> FileLock:
    """A host tries one measure at a time, so that its other threads stay free for the tablets."""
    return FileLock(settings.CATCHBOOK_HOME / "what-if.lock", timeout=_PATIENCE_SECONDS)


def try_measure(run: FisheryRun, name: str, rules: list[dict[str, Any]]) -> dict[str, Any]:
    """The `effects` to store, and the `tables` by gear and by stock."""
    try:
        with turn():
            file = run.files.filter(name=DRAWS).first()
            if file is None:
                raise Refused("A new report was made just now. Try the measure again.")
            fishery = fishery_from_bytes(bytes(file.packed))
            outcome = fishery.outcome(FisheryMeasure.from_dict({"name": name, "rules": rules}))
            unchanged = fishery.outcome(FisheryMeasure(NO_CHANGE))
    except Timeout:
        raise Occupied("Another measure is being tried. Try again in a moment.") from None
    except InputError as error:
        raise Refused(str(error)) from error
    weaker = [species for species, stock in fishery.stocks.items() if stock.is_weaker]
    by_stock = tables.by_stock(outcome, unchanged, weaker)
    by_gear = tables.by_gear(outcome, has_prices=fishery.has_prices)
    return {"effects": compared(outcome), "tables": present([by_stock, by_gear])}
