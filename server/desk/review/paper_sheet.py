"""A paper form as it is typed: a line for each catch, with empty cells meaning "as above"."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from field_app.errors import EntryError
from field_app.rules.protocol import EVERY_PERIOD
from field_app.rules.quantities import plain_digits
from server.desk.review.correction_body import UNLISTED, CodeList
from server.desk.review.typed_values import typed_number, typed_text
from server.fieldwork.bodies import CATCH_FIELDS, tallies_in
from server.fieldwork.schema import (
    MOST_ITEMS,
    BoatSerializer,
    Body,
    CatchSerializer,
    LengthSampleSerializer,
    TallySerializer,
    describe_errors,
)
from server.frame.models import Gear, Species

COLUMNS = {
    "line": {
        **{"period": "Period", "gear": "Gear", "boats_landed": "Boats landed", "boat": "Boat"},
        **{"crew": "Crew", "hours_fished": "Hours fished", "species": "Species"},
        **{"baskets": "Baskets", "basket_kg": "Kg a basket", "weight_kg": "Weighed kg"},
        "price_per_kg": "Price a kg",
    },
    "sample": {
        **{"species": "Species measured", "period": "From period", "gear": "From gear"},
        **{"boat": "From boat", "sample_kg": "Sample kg", "lengths": "Lengths (cm)"},
    },
}
_OF_A_BOAT = ("boat", "crew", "hours_fished", "species", *CATCH_FIELDS)
_DITTOS = ('"', "''", "”", "〃", "ditto", "as above")
_NONE = "-"
Cells = dict[str, str]
_LENGTH = re.compile(r"(\d{1,4}(?:\.\d+)?)(?:[x×*:](\d{1,6}))?")


@dataclass
class Line:
    text: dict[str, str]
    error: str = ""


def typed_lines(posted: Mapping[str, Any], table: str) -> list[Line]:
    """Those that hold anything."""
    columns = COLUMNS[table]
    lines: list[Line] = []
    while f"{table}.{len(lines)}.species" in posted and len(lines) < MOST_ITEMS:
        lines.append(Line({n: typed_text(posted, f"{table}.{len(lines)}.{n}") for n in columns}))
    return [line for line in lines if any(line.text.values())]


class Sheet:
    """Reads lines into the parts of a body, and leaves each fault at its line."""

    def __init__(self) -> None:
        self.codes = {"gear": CodeList(Gear), "species": CodeList(Species)}

    def periods(self, lines: list[Line], observed: list[str]) -> list[Body]:
        tallies: dict[str, dict[str, Body]] = {period: {} for period in observed}
        above = {"period": observed[0]} if len(observed) == 1 else {}
        for line in lines:
            with _at(line):
                text = _with_dittos_filled(line, above, "line")
                is_of_a_boat = any(text[name] for name in _OF_A_BOAT)
                for name in ("period", "gear", *["boat"] * is_of_a_boat):
                    if not (text[name] or above.get(name)):
                        raise EntryError(f"Give the {name}.")
                    text[name] = text[name] or above[name]
                period = _period(text["period"])
                if period not in tallies:
                    raise EntryError(f"The {period} is not ticked as observed.")
                tally = self._tally(text, tallies[period])
                _agree(text, tally, "boats_landed")
                if is_of_a_boat:
                    self._add_to_boat(text, above, _boat(text["boat"], tally))
                boats = [{"boat": boat["boat"]} for boat in tally["boats"]]
                _check(TallySerializer, tally | {"boats": boats})
        return [{"period": name, "tallies": list(own.values())} for name, own in tallies.items()]

    def _tally(self, text: Cells, tallies: dict[str, Body]) -> Body:
        gear = self.codes["gear"].code_of(text["gear"])
        if gear not in tallies and not text["boats_landed"]:
            raise EntryError("Give the number of boats landed.")
        return tallies.setdefault(gear, {"gear": gear, "boats": []})

    def _add_to_boat(self, text: Cells, above: Cells, boat: Body) -> None:
        for name in ("crew", "hours_fished"):
            _agree(text, boat, name)
        _check(BoatSerializer, boat | {"catches": []})
        if not any(text[name] for name in ("species", *CATCH_FIELDS)):
            return
        # A species is as above only on another boat. On the same one, it was surely forgotten.
        if not text["species"] and (boat["catches"] or "species" not in above):
            raise EntryError("Give the species.")
        if text["baskets"] and not text["weight_kg"]:
            text["basket_kg"] = above.get("basket_kg", "")
        catch = {name: typed_number(text[name]) for name in CATCH_FIELDS}
        species = self.codes["species"].species_of_catch(above["species"])
        boat["catches"].append(_check(CatchSerializer, species | catch))

    def samples(self, lines: list[Line], periods: list[Body]) -> list[Body]:
        samples = []
        above: Cells = {}
        for line in lines:
            with _at(line):
                text = _with_dittos_filled(line, above, "sample")
                if "species" not in above:
                    raise EntryError("Give the species.")
                if above["species"].startswith(UNLISTED):
                    raise EntryError("Lengths need a species from the list.")
                species = Species.objects.get(code=self.codes["species"].code_of(above["species"]))
                source = self._source(text, above, species.code, periods)
                above |= {name: value or _NONE for name, value in source.items()}
                sample = {
                    "species": species.code,
                    **source,
                    "measure": species.measure,
                    "class_width_cm": species.class_width_cm,
                    "sample_kg": typed_number(text["sample_kg"]),
                    "classes": _classes(text["lengths"], species.class_width_cm),
                }
                samples.append(_check(LengthSampleSerializer, sample))
        return samples

    def _source(self, text: Cells, above: Cells, species: str, periods: list[Body]) -> Cells:
        """A sample's period, gear and boat. What is not typed must fit one boat of the sheet."""
        read: dict[str, Callable[[str], str]]
        read = {"period": _period, "gear": self.codes["gear"].code_of, "boat": str}
        known = {n: "" if above[n] == _NONE else read[n](above[n]) for n in read if n in above}
        if known.get("boat") == "" or all(text[name] for name in read):
            return {name: known.get(name, "") for name in read}
        landed = [
            {"period": period, "gear": tally["gear"], "boat": boat["boat"]}
            for period, tally in tallies_in({"periods": periods})
            for boat in tally["boats"]
            if any(catch["species"] == species for catch in boat["catches"])
        ]
        fitting = [each for each in landed if all(known[n] in ("", each[n]) for n in known)]
        if len(fitting) != 1:
            found = "Several boats" if fitting else "No boat"
            which = f" that fit{'s' * (not fitting)} {' '.join(known.values())}" * bool(known)
            raise EntryError(
                f"{found}{which} landed {species}. Give the sample's period, gear and boat, or "
                f"type {_NONE} for the boat if the fish came from no one boat."
            )
        return fitting[0]


def _with_dittos_filled(line: Line, above: Cells, table: str) -> Cells:
    """The line's cells. `above` holds each column's last entry, and takes this line's in."""
    text = dict(line.text)
    for name, typed in line.text.items():
        if typed.casefold() in _DITTOS:
            if name not in above:
                raise EntryError(f"{COLUMNS[table][name]} has nothing above it.")
            text[name] = above[name]
        elif typed:
            above[name] = typed
    return text


@contextmanager
def _at(line: Line) -> Iterator[None]:
    try:
        yield
    except EntryError as error:
        line.error = str(error)


def _check(serializer: Any, values: Body) -> Body:
    checked = serializer(data=values)
    if not checked.is_valid():
        raise EntryError(describe_errors(checked.errors).replace("_", " "))
    return values


def _period(text: str) -> str:
    """Its first letters will do: `a` is the afternoon, and `al` all day."""
    for name in EVERY_PERIOD:
        if name.startswith(text.lower()):
            return name
    raise EntryError(f"“{text}” is no period. Type a, n or m.")


def _boat(name: str, tally: Body) -> Body:
    for boat in tally["boats"]:
        if boat["boat"] == name:
            return boat
    tally["boats"].append({"boat": name, "catches": []})
    return tally["boats"][-1]


def _agree(text: Cells, part: Body, name: str) -> None:
    value = typed_number(text[name])
    if value is not None and part.setdefault(name, value) != value:
        raise EntryError(f"{COLUMNS['line'][name]} was {part[name]:g} on a line above.")


def _classes(text: str, width: float) -> list[Body]:
    counts: Counter[float] = Counter()
    for word in plain_digits(text).lower().replace(";", " ").replace(", ", " ").split() or [""]:
        found = _LENGTH.fullmatch(word)
        if not found:
            raise EntryError("Write lengths like 13 14x3 15.5, where 14x3 is three fish of 14 cm.")
        lower = math.floor(float(found[1]) / width + 1e-9) * width
        counts[round(lower, 6)] += int(found[2] or 1)
    return [{"lower_cm": lower, "count": count} for lower, count in sorted(counts.items())]
