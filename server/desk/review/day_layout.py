"""A centre-day's body laid out for its page, with each flag at the line that it concerns."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from field_app.rules.checks import boat_kg, boats_behind, catch_kg
from field_app.rules.protocol import periods_of
from server.desk.review.differences import describe_boat, describe_fish
from server.desk.review.histogram import histogram
from server.fieldwork.schema import Body
from server.flags.models import Flag
from server.flags.wording import Names, amount

Part = Flag.Part


class Content:
    def __init__(self, body: Body, names: Names, flags: Iterable[Flag]) -> None:
        self._names = names
        self._at_place: defaultdict[tuple[str, ...], list[Flag]] = defaultdict(list)
        for flag in flags:
            self._at_place[flag.place].append(flag)
        observed = {each["period"]: each for each in body["periods"] if each["observed"]}
        self.periods = [
            {
                "name": name,
                "observed": name in observed,
                "tallies": [
                    self._tally(name, t) for t in observed.get(name, {}).get("tallies", [])
                ],
            }
            for name in periods_of(body)
        ]
        self.samples = [self._sample(sample) for sample in body["length_samples"]]

    def _flags(
        self, part: str, period: str = "", gear: str = "", boat: str = "", species: str = ""
    ) -> list[Flag]:
        return self._at_place.get((part, period, gear, boat, species), [])

    def _tally(self, period: str, tally: Body) -> Body:
        landed = tally["boats_landed"]
        sampled = len(tally["boats"])
        gear = tally["gear"]
        factor = landed / (sampled * boats_behind(tally)) if sampled else 0
        kg = sum(map(boat_kg, tally["boats"]))
        return tally | {
            "name": self._names.gear(gear),
            "factor": factor,
            "kg": kg,
            "raised_kg": kg * factor,
            "flags": self._flags(Part.LANDINGS, period, gear)
            + self._flags(Part.LANDINGS, "", gear),
            "boats": [self._boat((period, gear, b["boat"]), b, factor) for b in tally["boats"]],
        }

    def _boat(self, place: tuple[str, str, str], boat: Body, factor: float) -> Body:
        lines = [
            {
                "species": self._names.species(line["species"]),
                "typed_name": line["typed_name"],
                "entered": _as_entered(line),
                "kg": amount(catch_kg(line)),
                "raised_kg": f"{catch_kg(line) * factor:,.1f}",
                "price": "" if line["price_per_kg"] is None else amount(line["price_per_kg"]),
                "flags": self._flags(Part.LANDINGS, *place, line["species"]),
            }
            for line in boat["catches"]
        ]
        flags = self._flags(Part.LANDINGS, *place)
        return {"boat": boat["boat"], "about": describe_boat(boat), "lines": lines, "flags": flags}

    def _sample(self, sample: Body) -> dict[str, Any]:
        place = (sample[name] for name in ("period", "gear", "boat", "species"))
        return sample | {
            "name": self._names.species(sample["species"]),
            "place": self._names.place(sample["period"], sample["gear"], sample["boat"]),
            "count": sum(each["count"] for each in sample["classes"]),
            "histogram": histogram(sample["classes"], sample["class_width_cm"]),
            "fish": [describe_fish(fish) for fish in sample["fish"]],
            "flags": self._flags(Part.LENGTHS, *place),
        }


def _as_entered(line: Body) -> str:
    if line.get("processed_kg"):
        return f"{amount(line['processed_kg'])} kg {line['presentation']}"
    if line["weight_kg"]:
        return "weighed"
    return f"{amount(line['baskets'])} × {amount(line['basket_kg'])} kg"
