"""The jobs, by name, so that an app can tell a later one of a change without importing it."""

from dataclasses import dataclass, replace
from typing import Any

from django.utils.module_loading import import_string

from server.common.months import ZoneMonth, parse_month


@dataclass(frozen=True)
class Kind:
    name: str
    handler: str
    # A job lets waiting jobs of earlier stages go first, since they may ask for it again.
    stage: int
    # Above zero, the handler takes a list of zone-months: up to this many, all of one year.
    together: int = 0
    one_zone: bool = False

    def run(self, **arguments: Any) -> Any:
        if self.together:
            return self.run_together([arguments])
        return import_string(self.handler)(**arguments)

    def run_together(self, jobs: list[dict[str, Any]]) -> None:
        asked = [ZoneMonth(each["zone_id"], parse_month(each["month"])) for each in jobs]
        import_string(self.handler)(asked)


# zone_ids, first_month. Run at once, inside the transaction that changed the frame.
FOLLOW_FRAME = Kind("follow frame", "server.fieldwork.jobs.follow_frame", 0)
# zone_id, month. A zone's months share the days that they are compared with.
FLAG = Kind("flag", "server.flags.jobs.flag_zone_months", 1, together=12, one_zone=True)
# zone_id, month. The classes of a zone-month lend each other catch rates and variances.
# This many hold SQLite's write lock for about a second.
ESTIMATE = Kind("estimate", "server.landings.jobs.estimate_zone_months", 1, together=240)
# species_ids or gear_ids, whose group or sector has changed
REGROUP = Kind("regroup", "server.landings.jobs.regroup", 1)
# species_ids, and zone_id unless the change holds for every zone
FIND_STOCKS = Kind("find stocks", "server.stocks.jobs.find_stocks", 2)
# stock_id
ASSESS = Kind("assess", "server.stocks.jobs.assess_stock", 3)
# Run at once by each worker, now and then.
QUEUE_DUE_STOCKS = Kind("queue due stocks", "server.stocks.pacing.queue_due", 2)
# run_id
REPEAT = Kind("repeat", "server.stocks.jobs.repeat_run", 3)
# zone_ids. Run at once, inside the transaction that changed a stock of these zones, or its runs.
FOLLOW_STOCK = Kind("follow stock", "server.fisheries.jobs.follow_stock", 3)
# fishery_id
ADVISE = Kind("advise", "server.fisheries.jobs.advise_fishery", 4)
# As FLAG, for days that were loaded as approved. Years of them must not hold up today's work.
FLAG_APPROVED = replace(FLAG, name="flag approved", stage=4)

KINDS = {
    kind.name: kind
    for kind in (FLAG, ESTIMATE, REGROUP, FIND_STOCKS, ASSESS, REPEAT, ADVISE, FLAG_APPROVED)
}
