"""Checks of a centre-day's document body, shared by the tablet and the server's review."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from field_app.language import N_, PERIOD_NAMES, _
from field_app.rules import fish_weights
from field_app.rules.protocol import periods_of
from field_app.rules.quantities import show
from field_app.rules.trips import Doubt, doubt_about_times

Record = Mapping[str, Any]
# The lowest and highest usual value, by quantity and by gear or species. "" stands for any other.
Ranges = Mapping[tuple[str, str], Sequence[float]]

BASKET_RANGE_KG = (1, 100)  # Where the centre has no usual weight yet.
# For a survey too young to know what is usual. This project's choice: few boats go beyond.
WIDEST_RANGES: dict[tuple[str, str], Sequence[float]] = {
    ("crew", ""): (1, 60),
    ("hours_fished", ""): (0, 720),
    ("depth_m", ""): (0, 1000),
    ("distance_km", ""): (0, 500),
}
BASKET_FACTOR = 3  # How far a basket may be from the centre's usual weight, either way.
SAMPLE_FACTOR = 1.5  # How far a sample's weight may be from what its lengths imply.
# How much more than their whole sample the fish weighed singly may add up to, on other scales.
SCALES_FACTOR, SCALES_STEP_KG = 1.2, 0.05

_MESSAGES = {
    "nothing_observed": N_("No period is entered. Count boats, or say that nothing landed."),
    "future_date": N_("This day is dated {date}, which has not come yet. Is it the wrong visit?"),
    "day_not_over": N_("{period}: not over yet. The day can't be finished now."),
    "finished_early": N_("{period}: not over yet. More boats may still land."),
    "period_not_observed": N_("{period}: not observed. If no boat came, say that nothing landed."),
    "gear_not_sampled": N_("{period}, {gear}: boats were counted ({landed}), but none sampled."),
    "boat_not_recorded": N_("{period}, {gear}: picked but not recorded: boat {boats}."),
    "basket_weight": N_("{period}, {gear}, boat {boat}: {kg} kg is odd for a basket of {species}."),
    "unusual_catch": N_("{period}, {gear}, boat {boat}: {value} kg is unusual for one such boat."),
    "unusual_total": N_("{period}, {gear}: the total is {value} kg a boat, which is unusual."),
    "unusual_crew": N_("{period}, {gear}, boat {boat}: a crew of {value} is unusual."),
    "unusual_hours": N_("{period}, {gear}, boat {boat}: {value} hours of fishing is unusual."),
    "unusual_depth": N_("{period}, {gear}, boat {boat}: a depth of {value} m is unusual."),
    "unusual_distance": N_("{period}, {gear}, boat {boat}: a distance of {value} km is unusual."),
    "arrival_time": N_(
        "{period}, {gear}, boat {boat}: an arrival at {arrival} is not in this period. Use the "
        "24-hour clock."
    ),
    "departure_after_arrival": N_(
        "{period}, {gear}, boat {boat}: it left at {departure} and arrived at {arrival}, which "
        "counts as {hours} hours. If it left on an earlier day, give the hours fished."
    ),
    "hours_beyond_trip": N_(
        "{period}, {gear}, boat {boat}: {hours} hours of fishing do not fit between {departure} "
        "and {arrival}."
    ),
    "no_hours": N_("No boat has its hours fished."),
    "no_crew": N_("No boat has its number of crew."),
    "unusual_price": N_("{period}, {gear}, boat {boat}: {value} a kg is unusual for {species}."),
    "length_beyond_maximum": N_(
        "{period}, {gear}, boat {boat}: {species} of {length} cm is beyond the species' "
        "maximum of {maximum} cm."
    ),
    "sample_weight": N_(
        "{period}, {gear}, boat {boat}: the {species} sample weighs {kg} kg, but its lengths "
        "suggest {expected} kg."
    ),
    "fish_weight": N_(
        "{period}, {gear}, boat {boat}: {grams} g is odd for one {species} of {length} cm."
    ),
    "fish_outweigh_source": N_(
        "{period}, {gear}, boat {boat}: the measured {species} weigh about {fish} kg, but they "
        "come from only {kg} kg."
    ),
    "sample_heavier_than_catch": N_(
        "{period}, {gear}, boat {boat}: the {species} sample ({kg} kg) is heavier than the "
        "catch ({catch} kg)."
    ),
}
_IMPOSSIBLE = {"nothing_observed", "future_date", "day_not_over", "sample_heavier_than_catch"}
# The details of a trip that have a usual range, by the check of each.
TRIP_RANGES = {
    "unusual_crew": "crew",
    "unusual_hours": "hours_fished",
    "unusual_depth": "depth_m",
    "unusual_distance": "distance_km",
}
RANGE_CHECKS = ("unusual_catch", "unusual_total", "unusual_price", *TRIP_RANGES)
RANGED = ("boat_kg", "price_per_kg", *TRIP_RANGES.values())


@dataclass(frozen=True)
class Finding:
    """One doubt. `period`, `gear`, `boat` and `species` are codes that say where, or empty.

    `line` is the place of the catch line in its boat, from 0.
    """

    check: str
    period: str = ""
    gear: str = ""
    boat: str = ""
    species: str = ""
    values: Mapping[str, str] = field(default_factory=dict)
    line: int | None = field(default=None, compare=False)

    @property
    def impossible(self) -> bool:
        """True if no note can excuse it."""
        return self.check in _IMPOSSIBLE

    @property
    def message(self) -> str:
        """In English and with codes, so that it is the same on every tablet and on the server."""
        words = {"period": PERIOD_NAMES.get(self.period), "gear": self.gear, "boat": self.boat}
        return _MESSAGES[self.check].format(**words, species=self.species, **self.values)

    def translated(self, gear: str, species: str) -> str:
        """In the enumerator's language, with these names for the gear and the species."""
        words = {"period": _(PERIOD_NAMES.get(self.period, "")), "gear": gear, "boat": _(self.boat)}
        return _(_MESSAGES[self.check]).format(**words, species=species, **self.values)


def finding_in(message: str) -> Finding | None:
    """The reverse of `Finding.message`, which is all that a day keeps of an accepted warning."""
    periods = {name: period for period, name in PERIOD_NAMES.items()}
    for check, template in _MESSAGES.items():
        pattern = re.sub(r"\\{(\w+)\\}", r"(?P<\1>.*?)", re.escape(template))
        if match := re.fullmatch(pattern, message):
            values = match.groupdict()
            period = periods.get(values.pop("period", ""), "")
            gear, boat, species = (values.pop(name, "") for name in ("gear", "boat", "species"))
            return Finding(check, period, gear, boat, species, values)
    return None


def catch_kg(line: Record) -> float:
    return line.get("weight_kg") or line["baskets"] * line["basket_kg"]


def boat_kg(boat: Record) -> float:
    return sum(map(catch_kg, boat.get("catches") or []))


def boats_behind(tally: Record) -> int:
    """How many boats' catch each of the tally's records holds."""
    return tally["boats_landed"] if tally.get("as_total") else 1


def check_day(
    body: Record,
    species: Mapping[str, Record],
    usual_basket_kg: float | None = None,
    ranges: Ranges | None = None,
) -> list[Finding]:
    """Everything odd in `body`, the impossible first.

    `species` maps codes to rows with `measure`, `max_length_cm`, `weight_a` and `weight_b`.
    A check that lacks its figure is skipped.
    """
    if body.get("outcome") == "missed":
        return []
    observed = [period for period in body.get("periods") or [] if period.get("observed", True)]
    if not observed:
        return [Finding("nothing_observed")]
    names = {period["period"] for period in observed}
    findings = [
        Finding("period_not_observed", name) for name in periods_of(body) if name not in names
    ]
    caught: dict[tuple[str, ...], float] = {}
    for period in observed:
        for tally in period.get("tallies") or []:
            place = (period["period"], tally["gear"])
            if tally["boats_landed"] and not tally.get("boats"):
                landed = {"landed": str(tally["boats_landed"])}
                findings.append(Finding("gear_not_sampled", *place, values=landed))
            for boat in tally.get("boats") or []:
                findings += check_boat(period["period"], tally, boat, usual_basket_kg, ranges or {})
                for line in boat.get("catches") or []:
                    where = (*place, boat["boat"], line["species"])
                    caught[where] = caught.get(where, 0) + catch_kg(line)
    findings += _check_effort(observed, ranges or {})
    for sample in body.get("length_samples") or []:
        catch = caught.get(_place_of(sample))
        findings += _check_sample(sample, species.get(sample["species"], {}), catch)
    return sorted(findings, key=lambda finding: not finding.impossible)


def _check_effort(periods: list[Record], ranges: Ranges) -> Iterator[Finding]:
    """One boat can stand in for the others, so only a day without any is asked about."""
    sampled = [
        ((period["period"], tally["gear"], boat["boat"]), boat)
        for period in periods
        for tally in period.get("tallies") or []
        for boat in tally.get("boats") or []
    ]
    if not sampled:
        return
    first_boat = sampled[0][0]
    if not any(boat.get("hours_fished") for _where, boat in sampled):
        yield Finding("no_hours", *first_boat)
    # A gear has a range of its own only in a survey that does ask for the crew.
    is_asked = any(("crew", gear) in ranges for (_period, gear, _name), _boat in sampled)
    if is_asked and not any(boat.get("crew") for _where, boat in sampled):
        yield Finding("no_crew", *first_boat)


def check_boat(
    period: str, tally: Record, boat: Record, usual_basket_kg: float | None, ranges: Ranges
) -> list[Finding]:
    gear = tally["gear"]
    where = (period, gear, boat["boat"])
    catch_check = "unusual_total" if tally.get("as_total") else "unusual_catch"
    of_the_boat = [
        (catch_check, "boat_kg", round(boat_kg(boat) / boats_behind(tally), 1)),
        *((check, name, boat.get(name)) for check, name in TRIP_RANGES.items()),
    ]
    findings = [
        Finding(check, *where, values={"value": show(value)})
        for check, quantity, value in of_the_boat
        if _is_unusual(value, ranges, quantity, gear)
    ]
    if boat.get("hours_fished") == 0 and boat.get("catches"):
        findings.append(Finding("unusual_hours", *where, values={"value": "0"}))
    if doubt := doubt_about_times(period, boat):
        findings.append(Finding(doubt[0], *where, values=doubt[1]))
    for number, line in enumerate(boat.get("catches") or []):
        species = line["species"]
        price = line.get("price_per_kg")
        odd = {}
        if not line.get("weight_kg") and is_odd_basket(line["basket_kg"], usual_basket_kg):
            odd["basket_weight"] = {"kg": show(line["basket_kg"])}
        if _is_unusual(price, ranges, "price_per_kg", species):
            odd["unusual_price"] = {"value": show(price)}
        for check, values in odd.items():
            finding = Finding(check, *where, species, values, number)
            if finding not in findings:
                findings.append(finding)
    return findings


def check_samples_of_boat(
    boat: Record, samples: Sequence[Record], species: Mapping[str, Record]
) -> Iterator[Finding]:
    for sample in samples:
        lines = [line for line in boat["catches"] if line["species"] == sample["species"]]
        catch = sum(map(catch_kg, lines)) or None
        yield from _check_sample(sample, species.get(sample["species"], {}), catch)


def _is_unusual(value: float | None, ranges: Ranges, quantity: str, code: str) -> bool:
    usual = ranges.get((quantity, code)) or ranges.get((quantity, ""))
    if not value or not usual:
        return False
    low, high = usual
    return not low <= value <= high


def is_odd_basket(kg: float, usual_kg: float | None) -> bool:
    low, high = (
        (usual_kg / BASKET_FACTOR, usual_kg * BASKET_FACTOR) if usual_kg else BASKET_RANGE_KG
    )
    return not low <= kg <= high


def _place_of(sample: Record) -> tuple[str, str, str, str]:
    period, gear, boat = (sample.get(name) or "" for name in ("period", "gear", "boat"))
    return period, gear, boat, sample["species"]


def _check_sample(sample: Record, species: Record, catch: float | None) -> Iterator[Finding]:
    """`catch` is the kg of the species on the sample's boat, if that is known."""
    where = _place_of(sample)
    classes = [row for row in sample.get("classes") or [] if row["count"]]
    kg = sample.get("sample_kg")
    if kg and catch and kg > catch * (1 + 1e-9):
        weights = {"kg": show(kg), "catch": show(catch)}
        yield Finding("sample_heavier_than_catch", *where, weights)
    if not classes:
        return
    longest = max(
        [row["lower_cm"] for row in classes] + [f["length_cm"] for f in sample.get("fish") or []]
    )
    maximum = species.get("max_length_cm")
    if maximum and longest > maximum and fish_weights.has_listed_measure(sample, species):
        lengths = {"length": show(longest), "maximum": show(maximum)}
        yield Finding("length_beyond_maximum", *where, lengths)
    for check, values in _doubts_about_weights(sample, species, catch):
        yield Finding(check, *where, values)


def _doubts_about_weights(sample: Record, species: Record, catch: float | None) -> Iterator[Doubt]:
    curve = fish_weights.curve_for(sample, species)
    expected = fish_weights.expected_kg(sample, curve) if curve else 0
    kg = sample.get("sample_kg")
    if kg and expected and not expected / SAMPLE_FACTOR <= kg <= expected * SAMPLE_FACTOR:
        yield "sample_weight", {"kg": show(kg), "expected": _roughly(expected)}
    elif source := kg or catch:
        weighed = sum(fish["weight_g"] for fish in fish_weights.weighed_fish(sample)) / 1000
        # A catch is often only counted in baskets, so it is allowed more than a weighed sample.
        most = source * (SCALES_FACTOR if kg else fish_weights.FISH_FACTOR) + SCALES_STEP_KG
        fish_kg = weighed if kg else max(weighed, expected)
        if fish_kg > most:
            yield "fish_outweigh_source", {"fish": _roughly(fish_kg), "kg": show(source)}
    if fish := fish_weights.oddest_fish(sample, curve):
        yield "fish_weight", {"grams": show(fish["weight_g"]), "length": show(fish["length_cm"])}


def _roughly(kg: float) -> str:
    return show(float(f"{kg:.2g}"))
