"""Between a centre-day's rows in the database and its body, as docs/sync.md describes it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import chain
from operator import itemgetter
from typing import Any

from django.db.models import QuerySet

from field_app.rules.protocol import UNASSIGNED
from server.common.bulk import insert_rows, new_ids
from server.common.errors import Refused
from server.common.months import month_of
from server.common.snapshot import snapshot
from server.fieldwork.models import Boat, Catch, CentreDay, LengthSample, Tally
from server.fieldwork.schema import Body
from server.frame.lookup import former_names, placement_for
from server.frame.models import Gear, Placement, Species
from server.programme.models import Visit

DAY_FIELDS = ("kind", "outcome", "reason", "note", "started_at", "finished_at", "overrides")
TALLY_FIELDS = ("boats_landed", "boats_expected", "as_total")
BOAT_FIELDS = (
    *("boat", "craft", "crew", "departure", "arrival"),
    *("hours_fished", "depth_m", "distance_km", "name", "counted_at"),
)
CATCH_FIELDS = ("baskets", "basket_kg", "weight_kg", "price_per_kg")
# A body has these only for processed fish, so that other lines stay as older tablets know them.
PROCESSED_FIELDS = ("presentation", "processed_kg")
_LINE_FIELDS = (*CATCH_FIELDS, "typed_name")
SAMPLE_FIELDS = ("period", "boat", "measure", "class_width_cm", "sample_kg", "classes", "fish")
_CODES_A_QUERY = 900


def body_of(day: CentreDay) -> Body:
    """The day's content as it stands."""
    return bodies_of(CentreDay.objects.filter(pk=day.pk))[day.pk]


@snapshot()
def bodies_of(days: QuerySet[CentreDay]) -> dict[int, Body]:
    """The content of each of `days` by its id, in a fixed number of queries."""
    ids = days.values("pk")
    lines = Catch.objects.filter(boat__tally__centre_day__in=ids)
    catches = _grouped(lines, "boat", (*_LINE_FIELDS, *PROCESSED_FIELDS), species="species__code")
    for line in chain.from_iterable(catches.values()):
        if not (line["presentation"] or line["processed_kg"]):
            del line["presentation"], line["processed_kg"]
    boats = _grouped(Boat.objects.filter(tally__centre_day__in=ids), "tally", ("pk", *BOAT_FIELDS))
    for boat in chain.from_iterable(boats.values()):
        boat["catches"] = catches[boat.pop("pk")]
    counted = Tally.objects.filter(centre_day__in=ids)
    tallies = _grouped(counted, "centre_day", ("pk", "period", *TALLY_FIELDS), gear="gear__code")
    measured = LengthSample.objects.filter(centre_day__in=ids)
    samples = _grouped(
        measured, "centre_day", SAMPLE_FIELDS, species="species__code", gear="gear__code"
    )

    bodies = {}
    for day in days.select_related("centre", "visit"):
        by_period = defaultdict(list)
        for tally in tallies[day.pk]:
            tally["boats"] = boats[tally.pop("pk")]
            by_period[tally.pop("period")].append(tally)
        bodies[day.pk] = {
            "centre": day.centre.code,
            "date": day.date.isoformat(),
            "visit": str(day.visit.uuid) if day.visit else None,
            **{name: getattr(day, name) for name in DAY_FIELDS},
            "periods": [
                {"period": period, "observed": True, "tallies": by_period[period]}
                for period in day.observed_periods
            ],
            "length_samples": [each | {"gear": each["gear"] or ""} for each in samples[day.pk]],
        }
    return bodies


def _grouped(
    rows: QuerySet[Any], parent: str, fields: Iterable[str], **codes: str
) -> defaultdict[int, list[Body]]:
    """The `codes` and `fields` of each row, in order, by the id of its `parent`."""
    names = [*codes, *fields]
    found = defaultdict(list)
    for owner, *values in rows.order_by("pk").values_list(parent, *codes.values(), *fields):
        found[owner].append(dict(zip(names, values, strict=True)))
    return found


def tallies_in(body: Body) -> Iterator[tuple[str, Body]]:
    """Each tally, with the name of its period."""
    return ((each["period"], tally) for each in body["periods"] for tally in each["tallies"])


def codes_in(body: Body) -> tuple[set[str], set[str]]:
    """The gears and the species that a clean `body` names."""
    tallies = [tally for _, tally in tallies_in(body)]
    lines = [line for tally in tallies for boat in tally["boats"] for line in boat["catches"]]
    samples = body["length_samples"]
    gears = {each["gear"] for each in tallies + samples} - {""}
    return gears, {each["species"] for each in lines + samples}


def place(day: CentreDay, placements: list[Placement]) -> None:
    """Set what `day` copies from the frame, given its centre's `placements`."""
    day.month = month_of(day.date)
    if not placements:  # The upload that brought its centre was undone.
        day.in_frame = False
        return
    placement = placement_for(placements, day.month)
    day.zone_id, day.stratum = placement.zone_id, placement.stratum
    day.in_frame = placement.covers_day(day.date)


def locate(day: CentreDay, body: Body) -> None:
    """Give `day` the centre and date of a clean `body`, and the zone that follows from them.

    Call it while the frame is held, or a change of frame could miss this day.
    """
    of_centre = Placement.objects.filter(centre__code=body["centre"])
    formerly = Placement.objects.filter(centre__former_names__name=body["centre"])
    placements = list(of_centre.select_related("centre")) or list(formerly)
    if not placements:
        raise Refused(f"The centre {body['centre']} is not in the frame.")
    day.centre, day.date = placements[0].centre, date.fromisoformat(body["date"])
    place(day, placements)


def write_body(day: CentreDay, body: Body) -> None:
    """Save a `day` that is located for a clean `body`, with that in place of its content."""
    gear_codes, species_codes = codes_in(body)
    if UNASSIGNED in species_codes:
        # Retired, so that no list offers it as a species.
        Species.objects.get_or_create(
            code=UNASSIGNED, defaults={"name": "Species not yet assigned", "retired": True}
        )
    gears = _ids(Gear, gear_codes)
    _refuse_gear_twice(body, gears)
    species = _ids(Species, species_codes)
    # After a restore the visit may be unknown here; the day is worth keeping all the same.
    day.visit = None
    if body["visit"]:
        day.visit = Visit.objects.filter(programme__zone=day.zone_id, uuid=body["visit"]).first()
    for name in DAY_FIELDS:
        setattr(day, name, body[name])
    observed = {period["period"] for period in body["periods"] if period["observed"]}
    if observed != set(day.observed_periods):
        day.accepted_incomplete = False
    vars(day).update(CentreDay.having_observed(observed))
    is_new = day.pk is None
    day.save()
    if not is_new:
        day.tallies.all().delete()
        day.length_samples.all().delete()
    _write_landings(day, body, gears, species)
    LengthSample.objects.bulk_create(
        LengthSample(
            centre_day=day,
            species_id=species[sample["species"]],
            gear_id=gears.get(sample["gear"]),
            **{name: sample[name] for name in SAMPLE_FIELDS},
        )
        for sample in body["length_samples"]
    )


def _refuse_gear_twice(body: Body, gears: dict[str, int]) -> None:
    seen: dict[tuple[str, int], str] = {}
    for period, tally in tallies_in(body):
        code = tally["gear"]
        other = seen.setdefault((period, gears[code]), code)
        if other != code:
            raise Refused(f"{other} and {code} are one gear now. Count them together ({period}).")


def _write_landings(
    day: CentreDay, body: Body, gears: dict[str, int], species: dict[str, int]
) -> None:
    counted = list(tallies_in(body))
    tally_ids = new_ids(Tally, len(counted))
    boat_ids = iter(new_ids(Boat, sum(len(tally["boats"]) for _, tally in counted)))
    of_tally, of_boat, of_catch = (
        itemgetter(*names) for names in (TALLY_FIELDS, BOAT_FIELDS, _LINE_FIELDS)
    )
    tallies = []
    boats = []
    catches = []
    for tally_id, (period, tally) in zip(tally_ids, counted, strict=True):
        tallies.append((tally_id, day.pk, period, gears[tally["gear"]], *of_tally(tally)))
        for boat in tally["boats"]:
            boat_id = next(boat_ids)
            boats.append((boat_id, tally_id, *of_boat(boat)))
            for line in boat["catches"]:
                processed = line.get("presentation", ""), line.get("processed_kg")
                catches.append((boat_id, species[line["species"]], *of_catch(line), *processed))
    insert_rows(Tally, ["id", "centre_day_id", "period", "gear_id", *TALLY_FIELDS], tallies)
    insert_rows(Boat, ["id", "tally_id", *BOAT_FIELDS], boats)
    insert_rows(Catch, ["boat_id", "species_id", *_LINE_FIELDS, *PROCESSED_FIELDS], catches)


def _ids(model: Any, codes: set[str]) -> dict[str, int]:
    wanted = list(codes)
    rows = model.objects.order_by().values_list("code", "pk", "retired")
    listed = [
        row
        for start in range(0, len(wanted), _CODES_A_QUERY)
        for row in rows.filter(code__in=wanted[start : start + _CODES_A_QUERY])
    ]
    # A merged gear or species stays in the list, retired, so that released figures keep its name.
    merged = former_names(model) if any(retired for *_, retired in listed) else {}
    found = {code: merged.get(code, pk) for code, pk, _ in listed}
    if unknown := sorted(codes - set(found)):
        raise Refused(f"Not in the {model._meta.verbose_name} list: {', '.join(unknown[:10])}.")
    return found
