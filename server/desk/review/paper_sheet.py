"""A paper form as it is typed: a line for each catch, with empty cells meaning "as above"."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from field_app.errors import EntryError
from field_app.rules.protocol import EVERY_PERIOD
from field_app.rules.quantities import plain_digits
from server.desk.review.correction_body import CodeList
from server.desk.review.typed_values import typed_number, typed_text
from server.fieldwork.bodies import CATCH_FIELDS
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
_LENGTH = re.compile(r"(\d{1,4}(?:\.\d+)?)(?:[x×*:](\d{1,6}))?")


@dataclass
class Line:
    text: dict[str, str]
    error: str = ""

    def number(self, name: str) -> float | None:
        return typed_number(self.text[name])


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
        period = observed[0] if len(observed) == 1 else ""
        tally: Body | None = None
        boat: Body | None = None
        for line in lines:
            with _at(line):
                text = line.text
                if text["period"] and _period(text["period"]) != period:
                    period = _period(text["period"])
                    tally = None
                    boat = None
                if period not in tallies:
                    raise EntryError(
                        f"The {period} is not ticked as observed." if period else "Give the period."
                    )
                if text["gear"]:
                    tally = self._tally(line, tallies[period])
                    boat = None
                if tally is None:
                    raise EntryError("Give the gear.")
                _agree(line, tally, "boats_landed")
                if text["boat"]:
                    boat = _boat(line, tally)
                self._add_to_boat(line, boat)
                _check(
                    TallySerializer,
                    tally | {"boats": [{"boat": b["boat"]} for b in tally["boats"]]},
                )
        return [{"period": name, "tallies": list(own.values())} for name, own in tallies.items()]

    def _tally(self, line: Line, tallies: dict[str, Body]) -> Body:
        gear = self.codes["gear"].code_of(line.text["gear"])
        if gear not in tallies and not line.text["boats_landed"]:
            raise EntryError("Give the number of boats landed.")
        return tallies.setdefault(gear, {"gear": gear, "boats": []})

    def _add_to_boat(self, line: Line, boat: Body | None) -> None:
        text = line.text
        has_catch = any(text[name] for name in ("species", *CATCH_FIELDS))
        if boat is None:
            if has_catch or text["crew"] or text["hours_fished"]:
                raise EntryError("Give the boat.")
            return
        for name in ("crew", "hours_fished"):
            _agree(line, boat, name)
        _check(BoatSerializer, boat | {"catches": []})
        if has_catch:
            if not text["species"]:
                raise EntryError("Give the species.")
            catch = {name: line.number(name) for name in CATCH_FIELDS}
            species = self.codes["species"].code_of(text["species"])
            boat["catches"].append(_check(CatchSerializer, {"species": species, **catch}))

    def samples(self, lines: list[Line]) -> list[Body]:
        samples = []
        for line in lines:
            with _at(line):
                text = line.text
                species = Species.objects.get(code=self.codes["species"].code_of(text["species"]))
                sample = {
                    "species": species.code,
                    "period": text["period"] and _period(text["period"]),
                    "gear": text["gear"] and self.codes["gear"].code_of(text["gear"]),
                    "boat": text["boat"],
                    "measure": species.measure,
                    "class_width_cm": species.class_width_cm,
                    "sample_kg": line.number("sample_kg"),
                    "classes": _classes(text["lengths"], species.class_width_cm),
                }
                samples.append(_check(LengthSampleSerializer, sample))
        return samples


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


def _boat(line: Line, tally: Body) -> Body:
    for boat in tally["boats"]:
        if boat["boat"] == line.text["boat"]:
            return boat
    tally["boats"].append({"boat": line.text["boat"], "catches": []})
    return tally["boats"][-1]


def _agree(line: Line, part: Body, name: str) -> None:
    value = line.number(name)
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
