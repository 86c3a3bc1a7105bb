"""The jobs, by name, so that an app can tell a later one of a change without importing it."""

from dataclasses import dataclass
from typing import Any

from django.utils.module_loading import import_string


@dataclass(frozen=True)
class Kind:
    name: str
    handler: str
    # A job lets waiting jobs of earlier stages go first, since they may ask for it again.
    stage: int

    def run(self, **arguments: Any) -> None:
        import_string(self.handler)(**arguments)


# zone_ids, first_month. Run at once, inside the transaction that changed the frame.
FOLLOW_FRAME = Kind("follow frame", "server.fieldwork.jobs.follow_frame", 0)
# zone_id, month
FLAG = Kind("flag", "server.flags.jobs.flag_zone_month", 1)
# zone_id, month. The classes of a zone-month lend each other catch rates and variances.
ESTIMATE = Kind("estimate", "server.landings.jobs.estimate_zone_month", 1)
# No arguments. For when a species' group, a gear's sector or a zone's district changes.
REGROUP = Kind("regroup", "server.landings.jobs.regroup", 1)
# species_ids, and zone_id unless the change holds for every zone
FIND_STOCKS = Kind("find stocks", "server.stocks.jobs.find_stocks", 2)
# stock_id
ASSESS = Kind("assess", "server.stocks.jobs.assess_stock", 3)
# run_id
REPEAT = Kind("repeat", "server.stocks.jobs.repeat_run", 3)
# As FLAG, for days that were loaded as approved. Years of them must not hold up today's work.
FLAG_APPROVED = Kind("flag approved", FLAG.handler, 4)

KINDS = {
    kind.name: kind
    for kind in (FLAG, ESTIMATE, REGROUP, FIND_STOCKS, ASSESS, REPEAT, FLAG_APPROVED)
}
