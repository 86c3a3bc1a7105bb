"""Each function returns sentences on what it did."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q

from server.common.errors import Refused
from server.desk.names.codes import copy_under, hold_to_merge, retire_into
from server.desk.names.former import Author, note_merger, repoint, still_understood
from server.fieldwork.models import CentreDay, LengthSample, Tally
from server.frame.models import Gear


@transaction.atomic
def rename(gear: Gear, code: str, by: Author) -> list[str]:
    return merge(gear, copy_under(code, gear, by), by)


@transaction.atomic
def merge(gone: Gear, kept: Gear, by: Author) -> list[str]:
    hold_to_merge(gone, kept)
    tallies = Tally.objects.filter(gear=gone)
    beside = kept.tallies.filter(centre_day=OuterRef("centre_day"), period=OuterRef("period"))
    # Each was sampled at its own rate, so adding the two would raise their catches wrongly.
    if tally := tallies.filter(Exists(beside)).first():
        raise Refused(
            f"{tally.centre_day} counts boats of both gears in one period ({tally.period}). "
            "Correct that day first."
        )
    samples = LengthSample.objects.filter(gear=gone)
    holding = Q(pk__in=tallies.values("centre_day")) | Q(pk__in=samples.values("centre_day"))
    days = note_merger(CentreDay.objects.filter(holding), f"{gone} into {kept}", by)
    moved = {"tallies": repoint(tallies, gear=kept), "samples": repoint(samples, gear=kept)}
    retire_into(gone, kept, moved, by)
    return [
        f"{gone} becomes {kept}. Centre-days that hold it: {days:,}. This can't be undone.",
        f"Released figures keep {gone.code}, until their months are released again.",
        still_understood(gone.code),
    ]
