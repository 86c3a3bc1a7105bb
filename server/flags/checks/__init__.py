"""The checks. Each takes the evidence of a zone-month and yields unsaved flags.

Besides those in docs/flags.md, they flag a closed day, a future date, a centre outside the frame, a
change from the programme, a species to assign, and a warning that the enumerator accepted.
"""

from server.flags.checks import (
    amounts,
    copies,
    heaping,
    lengths,
    novelty,
    presence,
    schedule,
    tablet_rules,
)
from server.flags.evidence import Evidence
from server.flags.models import Flag

# Where two checks say the same of one line, the earlier is kept.
CHECKS = (
    schedule.check_calendar,
    schedule.check_programme,
    presence.check_times,
    presence.check_distances,
    copies.check_landings,
    copies.check_samples,
    lengths.check_lengths,
    tablet_rules.check_rules,
    tablet_rules.check_boat_counts,
    amounts.check_catches,
    amounts.check_prices,
    amounts.check_boats_landed,
    lengths.check_samples_have_catches,
    novelty.check_species,
    novelty.check_typed_names,
    heaping.check_amounts,
    heaping.check_lengths,
)


def find_flags(evidence: Evidence) -> list[Flag]:
    flags: dict[tuple[object, ...], Flag] = {}
    for check in CHECKS:
        for flag in check(evidence):
            subject: object = flag.message if flag.part == Flag.Part.DAY else flag.place
            if flag.kind == Flag.Kind.TRIP:  # Each is about another detail of the boat.
                subject = (flag.place, flag.message)
            kept = flags.setdefault((flag.centre_day_id, flag.kind, subject), flag)
            kept.note = kept.note or flag.note
    for (day, kind, place), flag in list(flags.items()):
        # The tablet's warning of a basket adds only its note, where the zone's records agree.
        if kind == Flag.Kind.OVERRIDDEN and (basket := flags.get((day, Flag.Kind.BASKET, place))):
            basket.note = flag.note
            del flags[day, kind, place]
    return list(flags.values())
