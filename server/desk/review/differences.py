"""Two versions of a centre-day, line against line."""

from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from field_app.rules.protocol import periods_of
from server.fieldwork.schema import Body
from server.flags.wording import Names, amount

DAY_LABELS = {
    **{"centre": "Centre", "date": "Date", "kind": "Kind of visit"},
    **{"outcome": "Outcome", "reason": "Reason", "note": "Note"},
}
BOAT_PHRASES = {
    **{
        "name": "“{}”",
        "craft": "{}",
        "crew": "crew {}",
        "departure": "left {}",
        "arrival": "back {}",
    },
    **{"hours_fished": "fished {} h", "depth_m": "{} m deep", "distance_km": "{} km out"},
}
CATCH_PHRASES = {
    **{"baskets": "{} baskets", "basket_kg": "{} kg a basket"},
    **{"weight_kg": "{} kg weighed", "price_per_kg": "price {}", "typed_name": "typed as “{}”"},
    **{"presentation": "landed {}", "processed_kg": "{} kg as landed"},
}
TALLY_PHRASES = {"boats_landed": "{} landed", "boats_expected": "{} expected"}
SAMPLE_PHRASES = {
    **{"measure": "{} length", "class_width_cm": "{} cm classes", "sample_kg": "{} kg"},
}
FISH_PHRASES = {"length_cm": "{} cm", "weight_g": "{} g", "sex": "{}", "maturity_stage": "stage {}"}

# The phrases that a line reads as, and the same with a mark on those that the other side lacks.
Phrases = list[str]
Marked = list[tuple[str, bool]]


class Row(NamedTuple):
    """A side is None where that version has no such line."""

    label: str
    before: Marked | None
    after: Marked | None
    differs: bool


def describe_boat(boat: Body) -> str:
    return ", ".join(_phrases(boat, BOAT_PHRASES))


def describe_fish(fish: Body) -> str:
    return " ".join(_phrases(fish, FISH_PHRASES))


def compare(before: Body, after: Body, names: Names) -> list[Row]:
    old = _by_label(before, names)
    new = _by_label(after, names)
    # Merged so that a line which only one side has stays among its neighbours.
    first = list(old)
    second = list(new)
    blocks = SequenceMatcher(None, first, second, autojunk=False).get_opcodes()
    keys = dict.fromkeys(key for _, a, b, c, d in blocks for key in first[a:b] + second[c:d])
    return [
        Row(
            key[0],
            _marked(old.get(key), new.get(key)),
            _marked(new.get(key), old.get(key)),
            old.get(key) != new.get(key),
        )
        for key in keys
    ]


def _marked(own: Phrases | None, other: Phrases | None) -> Marked | None:
    return None if own is None else [(each, each not in (other or [])) for each in own]


def _by_label(body: Body, names: Names) -> dict[tuple[str, str, int], Phrases]:
    """A label may repeat: a boat can have two lines of one species, and species share names."""
    seen: Counter[tuple[str, str]] = Counter()
    lines = {}
    for label, code, phrases in _lines(body, names):
        seen[label, code] += 1
        lines[label, code, seen[label, code]] = phrases
    return lines


def _lines(body: Body, names: Names) -> Iterator[tuple[str, str, Phrases]]:
    yield from ((label, "", [body[name]]) for name, label in DAY_LABELS.items() if body[name])
    if body.get("withdrawn"):
        yield "Withdrawn by the enumerator", "", [body["withdrawn"]]
    observed = {each["period"]: each["tallies"] for each in body["periods"] if each["observed"]}
    for period in periods_of(body):
        yield period.title(), "", ["observed" if period in observed else "not observed"]
        for tally in observed.get(period, []):
            label = f"{period.title()}, {names.gear(tally['gear'])}"
            gear = tally["gear"]
            as_total = ["total by enquiry"] if tally.get("as_total") else []
            yield label, gear, _phrases(tally, TALLY_PHRASES) + as_total
            for boat in tally["boats"]:
                at_boat = f"{label}, boat {boat['boat']}"
                yield at_boat, gear, _phrases(boat, BOAT_PHRASES) or ["sampled"]
                for line in boat["catches"]:
                    at_line = f"{at_boat}, {names.species(line['species'])}"
                    yield at_line, line["species"], _phrases(line, CATCH_PHRASES)
    for sample in body["length_samples"]:
        place = names.place(sample["period"], sample["gear"], sample["boat"])
        label = f"Lengths of {names.species(sample['species'])}" + (place and f", {place}")
        classes = [
            f"{each['count']} at {amount(each['lower_cm'])} cm" for each in sample["classes"]
        ]
        yield label, sample["species"], _phrases(sample, SAMPLE_PHRASES) + classes
        if sample["fish"]:
            yield (
                f"{label}, single fish",
                sample["species"],
                list(map(describe_fish, sample["fish"])),
            )
    for override in body["overrides"]:
        yield "Warning on the tablet", override["message"], [override["message"], override["note"]]


def _phrases(values: Body, patterns: dict[str, str]) -> Phrases:
    return [
        pattern.format(value if isinstance(value, str) else amount(value))
        for name, pattern in patterns.items()
        if (value := values.get(name)) not in (None, "")
    ]
