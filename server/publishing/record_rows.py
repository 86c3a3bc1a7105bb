"""Records as flat rows. Catches, lengths and the lists are in the forms that `load` reads."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from field_app.rules.checks import boat_kg, boats_behind
from field_app.rules.protocol import PERIODS
from server.fieldwork.bodies import CATCH_FIELDS, PROCESSED_FIELDS, tallies_in
from server.fieldwork.models import CentreDay
from server.fieldwork.schema import Body

Row = dict[str, Any]
_AMOUNTS = ("baskets", "weight_kg", "processed_kg")


@dataclass(frozen=True)
class Table:
    """`rows` are those of one centre-day, and need not repeat its date and centre."""

    title: str
    columns: tuple[str, ...]
    rows: Callable[[CentreDay, Body], Iterator[Row]]


def narrowed(body: Body, gear: str, species: str) -> Body:
    """Other species go but their boats stay, so that what is left gives the same estimates."""
    for period in body["periods"]:
        period["tallies"] = [each for each in period["tallies"] if gear in ("", each["gear"])]
    for _, tally in tallies_in(body):
        for boat in tally["boats"]:
            boat["catches"] = [each for each in boat["catches"] if species in ("", each["species"])]
    body["length_samples"] = [
        each
        for each in body["length_samples"]
        if gear in ("", each["gear"]) and species in ("", each["species"])
    ]
    return body


def about_day(day: CentreDay) -> Row:
    return {
        "uuid": str(day.uuid),
        "zone": day.zone.name,
        "stratum": day.stratum,
        "review": day.state,
        "enumerator": day.enumerator.name if day.enumerator else "",
    }


def _day(day: CentreDay, body: Body) -> Iterator[Row]:
    tallies = [tally for _, tally in tallies_in(body)]
    yield (
        body
        | about_day(day)
        | {
            "periods": "; ".join(day.observed_periods),
            "boats_landed": sum(tally["boats_landed"] for tally in tallies)
            if day.observed_periods
            else None,
            "boats_sampled": sum(len(tally["boats"]) for tally in tallies),
        }
    )


def _boats(day: CentreDay, body: Body) -> Iterator[Row]:
    for period, tally in tallies_in(body):
        for boat in tally["boats"]:
            yield {
                "period": period,
                **tally,
                **boat,
                "catch_kg": boat_kg(boat),
                "as_total": "yes" if tally["as_total"] else "",
            }


def _catches(day: CentreDay, body: Body) -> Iterator[Row]:
    periods = {each["period"]: each["tallies"] for each in body["periods"]}
    if day.accepted_incomplete and day.is_incomplete:
        # A supervisor decided that nothing landed in these.
        periods = {name: [] for name in PERIODS if name != "night"} | periods
    for period, tallies in periods.items():
        landed = [tally for tally in tallies if tally["boats_landed"]]
        for tally in landed or [{"boats_landed": 0, "boats": []}]:
            for number, boat in enumerate(tally["boats"] or [{}], start=1):
                # It tells apart boats whose names differ only in case.
                trip = f"{tally['gear']} {number}" if boat else ""
                for line in _without_twins(boat.get("catches", [])) or [{}]:
                    yield {"period": period, **tally, **boat, "trip": trip, **_share(line, tally)}


def _share(line: Body, tally: Body) -> Body:
    """A file has no totals by enquiry. One boat with the mean catch gives the same estimates."""
    boats = boats_behind(tally)
    if boats == 1:
        return line
    return line | {name: line[name] / boats for name in _AMOUNTS if line.get(name)}


def _without_twins(lines: list[Body]) -> list[Body]:
    """Identical lots are added up, since `load` takes two identical rows for a slip."""
    names = ("species", *CATCH_FIELDS, *PROCESSED_FIELDS)
    counts = Counter(tuple(line.get(name) for name in names) for line in lines)
    if len(counts) == len(lines):
        return lines
    joined = []
    for values, count in counts.items():
        line: Body = dict(zip(names, values, strict=True))
        joined.append(line | {n: line[n] * count for n in _AMOUNTS if line[n]})
    return _without_twins(joined)


def _lengths(day: CentreDay, body: Body) -> Iterator[Row]:
    for sample in body["length_samples"]:
        for each in sample["classes"]:
            lower = each["lower_cm"]
            upper = each["lower_cm"] + sample["class_width_cm"]
            # Not 13-14, which a spreadsheet would take for a date.
            yield sample | {
                "length_class_cm": f"[{lower:.10g},{upper:.10g})",
                "count": each["count"],
            }


def _fish(day: CentreDay, body: Body) -> Iterator[Row]:
    return (sample | fish for sample in body["length_samples"] for fish in sample["fish"])


_TALLY = ("date", "centre", "period", "gear", "boats_landed")
_BOAT = ("boat", "craft", "crew", "departure", "arrival", "hours_fished", "depth_m", "distance_km")
_SAMPLE = ("date", "centre", "species", "period", "gear", "boat", "measure")
TABLES = {
    "centre-days": Table(
        "Centre-days",
        (
            *("date", "centre", "zone", "stratum", "kind", "outcome", "review", "enumerator"),
            *("periods", "boats_landed", "boats_sampled", "reason", "note", "uuid"),
        ),
        _day,
    ),
    "boats": Table(
        "Sampled boats", (*_TALLY, *_BOAT, "catch_kg", "name", "counted_at", "as_total"), _boats
    ),
    "catches": Table(
        "Catches",
        (
            *_TALLY,
            "boat",
            "trip",
            "crew",
            "hours_fished",
            "species",
            *CATCH_FIELDS,
            *PROCESSED_FIELDS,
        ),
        _catches,
    ),
    "lengths": Table("Lengths", (*_SAMPLE, "sample_kg", "length_class_cm", "count"), _lengths),
    "fish": Table(
        "Single fish", (*_SAMPLE, "length_cm", "weight_g", "sex", "maturity_stage"), _fish
    ),
}
