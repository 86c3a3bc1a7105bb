"""Which of the frame's zones a published area stands for."""

from collections.abc import Collection, Mapping

from assessment.readers.names import label_key
from server.frame.models import FormerName, Zone

Zones = frozenset[int]


class Areas:
    def __init__(self) -> None:
        rows = list(
            Zone.objects.values_list("pk", "name", "district__name", "district__state__name")
        )
        self._zones: dict[str, Zones] = {"": frozenset(row[0] for row in rows)}
        self._zones |= _renamed()
        # Where a zone or district has the name of a wider place, the wider is meant.
        for level in (1, 2, 3):
            found: dict[str, set[int]] = {}
            for row in rows:
                found.setdefault(label_key(str(row[level])), set()).add(row[0])
            self._zones |= {key: frozenset(ids) for key, ids in found.items()}

    def zones_of(self, area: str) -> Zones:
        """None of them, if it is not a place of the frame."""
        return self._zones.get(label_key(area), frozenset())


def _renamed() -> dict[str, Zones]:
    """A merged zone is no longer the area that was published."""
    names = FormerName.objects.filter(moved={}, centre=None, gear=None, species=None)
    found: dict[str, Zones] = {}
    for name, *ids in names.values_list(
        "name", "zone", "district__zones", "state__districts__zones"
    ):
        found[label_key(name)] = found.get(label_key(name), frozenset()).union(filter(None, ids))
    return found


def covering(zone_ids: Collection[int], areas: Mapping[str, Zones]) -> list[str]:
    """Some of `areas` that make up just these zones, with none twice. Else nothing."""
    left = set(zone_ids)
    chosen = []
    for name in sorted(areas, key=lambda name: (-len(areas[name]), not name, name)):
        if areas[name] and areas[name] <= left:
            left -= areas[name]
            chosen.append(name)
    return [] if left else chosen
