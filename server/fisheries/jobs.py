"""The jobs that keep fisheries' reports up to date."""

from server.fisheries.models import Fishery
from server.fisheries.services import queue_advice


def follow_stock(zone_ids: list[int]) -> None:
    for fishery in Fishery.objects.filter(active=True, zones__in=zone_ids).distinct():
        queue_advice(fishery)


def advise_fishery(fishery_id: int) -> None:
    # Late, so that only a worker with a report to make pays for the projecting and plotting code.
    from server.fisheries.advising import advise

    advise(Fishery.objects.get(pk=fishery_id))
