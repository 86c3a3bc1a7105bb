"""The tablet's checks of a paper day, and those that a tablet's screens make needless."""

from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone

from field_app.rules.checks import check_day
from server.common.months import add_months, month_of, show_month
from server.fieldwork.bodies import codes_in, tallies_in
from server.fieldwork.models import CentreDay, Change
from server.fieldwork.schema import Body
from server.fieldwork.sync.usual import habits, ranges_at, recent_days
from server.flags.checks.tablet_rules import SPECIES_FIGURES
from server.frame.lookup import placement_for
from server.frame.models import Centre, Species
from server.landings.models import Release
from server.programme.models import Programme

# A form may lie in a drawer for months. One that is nearly a year old may bear the wrong year.
USUAL_DELAY = timedelta(days=300)
LONGEST_DELAY = timedelta(days=5 * 365)
# An office that types in a pile of old forms is asked about the first one only.
SAME_PILE = timedelta(days=14)


class Doubt(NamedTuple):
    """No note can excuse an `impossible` one."""

    check: str
    message: str
    impossible: bool = False


def doubts_about(body: Body, centre: Centre) -> list[Doubt]:
    day = date.fromisoformat(body["date"])
    zone_id = placement_for(list(centre.placements.all()), month_of(day)).zone_id
    doubts = _as_on_a_tablet(body, centre, zone_id)
    if not any(tally["boats_landed"] for _, tally in tallies_in(body)):
        message = "The sheet has no boat, so it says that nothing landed on this day."
        doubts.append(Doubt("nothing_landed", message))
    if not body["visit"] and (why := _odd_for_its_age(day, zone_id)):
        doubts.append(Doubt("old_date", f"The date {day} is long ago, and {why}. Check the year."))
    return doubts


def _as_on_a_tablet(body: Body, centre: Centre, zone_id: int) -> list[Doubt]:
    species = Species.objects.filter(code__in=codes_in(body)[1]).values("code", *SPECIES_FIGURES)
    recent = recent_days({zone_id})
    by_centre, elsewhere = habits(recent)
    ranges = ranges_at(centre.pk, recent)
    basket_kg = by_centre.get(centre.pk, elsewhere)["usual_basket_kg"]
    findings = check_day(body, {row["code"]: row for row in species}, basket_kg, ranges)
    return [Doubt(each.check, each.message, each.impossible) for each in findings]


def _odd_for_its_age(day: date, zone_id: int) -> str:
    age = timezone.localdate() - day
    if age <= USUAL_DELAY:
        return ""
    month = month_of(day)
    if Release.objects.standing().filter(month=month).exists():
        return f"{show_month(month)} is released already"
    near = {"zone": zone_id, "month__range": (add_months(month, -1), add_months(month, 1))}
    records = CentreDay.objects.exclude(state=CentreDay.State.EXCLUDED)
    lately = timezone.now() - SAME_PILE
    typed = records.filter(changes__action=Change.Action.TYPED, received_at__gte=lately)
    if typed.filter(**near).exists():
        return ""
    if age > LONGEST_DELAY:
        return "no other sheet of that time was typed in lately"
    if records.filter(zone=zone_id, date__gt=day + USUAL_DELAY).exists():
        return "the zone has much newer records"
    sources = (records, Programme.objects.all())
    is_first = not any(rows.exists() for rows in sources)
    if is_first or any(rows.filter(**near).exists() for rows in sources):
        return ""
    return "the zone has no record or programme of that time"
