"""The fishery reports that may go in the bulletin and on the public page."""

from collections.abc import Collection

from server.fisheries.models import FisheryRun


def published(zone_ids: Collection[int] | None, year: int | None = None) -> list[FisheryRun]:
    """Each fishery's last signed-off report, unless a run that it rests on was withdrawn.

    With a `year`, the last of those whose twelve months of landings reach into it.
    """
    runs = FisheryRun.objects.signed().exclude(rests_on__withdrawn_at__isnull=False)
    if zone_ids is not None:
        runs = runs.filter(pk__in=FisheryRun.objects.filter(zones__in=zone_ids))
    last = {
        run.fishery_id: run
        for run in runs.order_by("pk")
        if year is None or year in run.summary["years"]
    }
    return sorted(last.values(), key=lambda run: run.labels["name"])
