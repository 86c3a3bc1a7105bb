"""Loading closed days. A file adds closures; it never opens a day again."""

from datetime import date
from typing import Any

import pandas as pd

from assessment.readers import Problems, spelling_key
from assessment.wording import first_few
from server.access.roles import Ability, zone_ids
from server.common.errors import Refused
from server.common.months import month_of
from server.frame.effects import watching
from server.frame.models import Closure, Zone
from server.frame.services import declare_closure
from server.loading.centres import by_any_name
from server.loading.checks import check_text
from server.loading.request import Outcome, Request


def load_closed_days(request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
    problems = request.problems()
    check_text(problems, frame, "reason", Closure, "reason")
    zones = _zones(request, frame, problems)
    problems.check()

    stored = set(Closure.objects.values_list("zone", "first_day", "last_day"))
    new: dict[tuple[int, date, date], Any] = {}
    for row in frame.itertuples():
        key = (zones[row.zone].pk, row.first_day.date(), row.last_day.date())
        if key not in stored:
            new.setdefault(key, row)
    outcome.count("closures added", len(new))
    outcome.count("closures already stored", len(frame) - len(new), is_change=False)
    if not new:
        return
    touched, firsts, lasts = zip(*new, strict=True)
    outcome.zone_ids = set(touched)
    with watching(outcome.zone_ids, month_of(min(firsts)), max(lasts)) as effects:
        for (_, first, last), row in new.items():
            try:
                declare_closure(zones[row.zone], first, last, row.reason, request.user)
            except Refused as refusal:
                problems.add(row.Index, None, str(refusal))
        problems.check()
    if effects:
        outcome.notes.append(f"This moves estimated landings: {first_few(effects)}.")


def _zones(request: Request, frame: pd.DataFrame, problems: Problems) -> dict[str, Zone]:
    stored = by_any_name(Zone)
    allowed = zone_ids(request.user, Ability.ORGANISE) if request.user else None
    where = "a zone of the frame" if allowed is None else "one of your zones"
    zones = {}
    for row in frame.drop_duplicates("zone").itertuples():
        zone = stored.get(spelling_key(row.zone))
        if zone and (allowed is None or zone.pk in allowed):
            zones[row.zone] = zone
        else:
            message = f"{row.zone[:80]!r} is not {where}. Mend it, or load the centres first."
            problems.add(row.Index, "zone", message)
    return zones
