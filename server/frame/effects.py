"""How a change of the frame, or of its closed days, moves the landings already estimated."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import partial

from server.frame.locking import hold_frame
from server.jobs.kinds import Kind

# zone_ids, first, last. Run at once, and by name, since it needs the estimator of a later app.
_TOTALS = Kind("totals", "server.landings.query.desk_summaries.totals_from_records", 0)


@dataclass(frozen=True)
class Total:
    """One zone in one month. `kg` is None if it is unknown."""

    kg: float | None = None
    centre_days: int = 0
    is_released: bool = False

    def __str__(self) -> str:
        return "unknown" if self.kg is None else f"{self.kg:,.0f} kg"


@dataclass(frozen=True)
class Effect:
    zone: str
    month: str
    before: Total
    after: Total

    def __str__(self) -> str:
        return f"{self.zone} {self.month} from {self.before} to {self.after}"

    @property
    def days_lost(self) -> int:
        return max(self.before.centre_days - self.after.centre_days, 0)

    @property
    def matters(self) -> bool:
        before = self.before.kg
        after = self.after.kg
        if not (self.before.centre_days or self.after.centre_days):
            return False
        if before is None or after is None:
            return before != after
        return bool(self.days_lost) or not math.isclose(before, after)


@contextmanager
def watching(
    zone_ids: Collection[int], first: date, last: date = date.max
) -> Iterator[list[Effect]]:
    """A list that is filled, once the block has made its change. Use it inside a transaction."""
    hold_frame(to_change=True)
    totals = partial(_TOTALS.run, zone_ids=zone_ids, first=first, last=last)
    effects: list[Effect] = []
    before = totals()
    yield effects
    after = totals()
    for place in sorted(before.keys() | after.keys()):
        zone, month = place
        effect = Effect(zone, month, before.get(place, Total()), after.get(place, Total()))
        if effect.matters:
            effects.append(effect)
