"""The form's lists of centres, gears, species and visits, as CSV files."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from urllib.parse import quote, unquote

from django.db.models import QuerySet
from django.utils import timezone

from assessment.spreadsheets import csv_lines
from field_app.rules.protocol import UNASSIGNED
from server.common.months import add_months, this_month
from server.common.snapshot import snapshot
from server.fieldwork.models import CentreDay
from server.frame.lookup import placement_for
from server.frame.models import Gear, Placement, Species
from server.programme.models import Enumerator, Visit
from server.programme.visit_states import AWAITED, for_tablets, with_states

Line = tuple[object, ...]

# A visit that is overdue by more than this goes to the end of the list.
RECENT = timedelta(days=7)
# What XPath, a form's engine or a spreadsheet would not keep as it is in a choice's value.
_UNSAFE = re.compile(r"""[\s%'"\x00-\x1f]|^[-=+@]""")
_MARKDOWN = str.maketrans({"<": "‹", ">": "›"} | {mark: f"\\{mark}" for mark in "\\*_#"})


def value_for(code: str) -> str:
    """A code as the form holds it. `Old Port` becomes `Old%20Port`."""
    return _UNSAFE.sub(lambda found: "%2D" if found[0] == "-" else quote(found[0]), code)


def code_in(value: str) -> str:
    return unquote(value)


@snapshot()
def lists_for(zone_ids: Collection[int], enumerator: Enumerator | None = None) -> dict[str, bytes]:
    """Each file by its name. Without an `enumerator`, they hold everyone's visits."""
    visits = Visit.objects.filter(programme__zone__in=zone_ids)
    returned = CentreDay.objects.none()
    if enumerator:
        visits = visits.filter(enumerator=enumerator)
        returned = enumerator.centre_days.filter(
            zone__in=zone_ids, state=CentreDay.State.RETURNED, tablet__phone__isnull=False
        )
    return {
        "centres.csv": _csv("name,label,whole_day", _centres(zone_ids)),
        "gears.csv": _csv("name,label", _gears()),
        "species.csv": _csv("name,label,measure,class_width_cm,max_length_cm", _species()),
        "visits.csv": _csv(
            "name,label,returned,centre,date,whole_day",
            [*_visits(visits, with_names=enumerator is None), *_returned(returned)],
        ),
    }


def _csv(header: str, lines: Iterable[Line]) -> bytes:
    return csv_lines([header.split(","), *lines]).encode()


def _label(words: str) -> str:
    """Collect reads a label as Markdown and HTML."""
    return " ".join(words.split()).translate(_MARKDOWN).replace("](", "] (")


def _yes_or_no(is_so: bool) -> str:
    return "yes" if is_so else "no"


def _centres(zone_ids: Collection[int]) -> Iterator[Line]:
    """Also those of last month and the next, since a phone may be long without a network."""
    month = this_month()
    placements = Placement.objects.filter(zone__in=zone_ids, first_month__lte=add_months(month, 1))
    near = placements.exclude(last_month__lt=add_months(month, -1))
    by_centre = defaultdict(list)
    for placement in near.select_related("centre", "zone"):
        by_centre[placement.centre.code].append(placement)
    for code, own in sorted(by_centre.items()):
        zone = placement_for(own, month).zone
        yield value_for(code), _label(code), _yes_or_no(zone.whole_day_visits)


def _gears() -> Iterator[Line]:
    for each in Gear.objects.filter(retired=False).order_by("name", "code"):
        yield value_for(each.code), _label(", ".join([str(each), *each.local_names]))


def _species() -> Iterator[Line]:
    yield UNASSIGNED, "? Unknown or mixed", "", "", ""
    offered = Species.objects.filter(retired=False).exclude(code=UNASSIGNED)
    for each in offered.order_by("name", "code"):
        # The search looks only at the label.
        others = [*each.local_names, each.scientific_name]
        names = [str(each), *(name for name in others if name not in ("", each.name))]
        sizes = f"{each.class_width_cm:g}", f"{each.max_length_cm:g}" if each.max_length_cm else ""
        yield value_for(each.code), _label(", ".join(names)), each.measure, *sizes


def _visits(visits: QuerySet[Visit], *, with_names: bool) -> Iterator[Line]:
    awaited = with_states(for_tablets(visits)).filter(state__in=AWAITED)
    listed = awaited.select_related("centre", "enumerator", "programme__zone")
    since = timezone.localdate() - RECENT
    for visit in sorted(listed, key=lambda each: each.date < since):
        label = f"{visit.date} {visit.centre}"
        if with_names and visit.enumerator:
            label += f", {visit.enumerator}"
        place = value_for(visit.centre.code), visit.date
        whole_day = _yes_or_no(visit.programme.zone.whole_day_visits)
        yield visit.uuid, _label(label), "no", *place, whole_day


def _returned(days: QuerySet[CentreDay]) -> Iterator[Line]:
    """The form shows these on its first screen. They can't be chosen."""
    for day in days.select_related("centre").order_by("date", "pk"):
        yield day.uuid, _label(f"{day.date} {day.centre}: {day.comment}"), "yes", "", "", ""
