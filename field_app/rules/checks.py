"""Checks of a centre-day's document body, shared by the tablet and the server's review."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from field_app.language import N_, PERIOD_NAMES, _
from field_app.rules.protocol import periods_of
from field_app.rules.quantities import show

Record = Mapping[str, Any]
# The lowest and highest usual value, by quantity and by gear or species. "" stands for any other.
Ranges = Mapping[tuple[str, str], Sequence[float]]

BASKET_RANGE_KG = (1, 100)  # Where the centre has no usual weight yet.
# For a survey too young to know what is usual. This project's choice: few boats go beyond.
WIDEST_RANGES = {("crew", ""): (1, 60), ("hours_fished", ""): (0, 720)}
BASKET_FACTOR = 3  # How far a basket may be from the centre's usual weight, either way.
SAMPLE_FACTOR = 1.5  # How far a sample's weight may be from what its lengths imply.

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
    "unusual_price": N_("{period}, {gear}, boat {boat}: {value} a kg is unusual for {species}."),
    "length_beyond_maximum": N_(
        "{period}, {gear}, boat {boat}: {species} of {length} cm is beyond the species' "
        "maximum of {maximum} cm."
    ),
    "sample_weight": N_(
        "{period}, {gear}, boat {boat}: the {species} sample weighs {kg} kg, but its lengths "
        "suggest {expected} kg."
    ),
    "sample_heavier_than_catch": N_(
        "{period}, {gear}, boat {boat}: the {species} sample ({kg} kg) is heavier than the "
        "catch ({catch} kg)."
    ),
}
_IMPOSSIBLE = {"nothing_observed", "future_date", "day_not_over", "sample_heavier_than_catch"}
RANGE_CHECKS = ("unusual_catch", "unusual_total", "unusual_crew", "unusual_hours", "unusual_price")
RANGED = ("boat_kg", "crew", "hours_fished", "price_per_kg")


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
    for sample in body.get("length_samples") or []:
        findings += _check_sample(sample, species.get(sample["species"], {}), caught)
    return sorted(findings, key=lambda finding: not finding.impossible)


def check_boat(
    period: str, tally: Record, boat: Record, usual_basket_kg: float | None, ranges: Ranges
) -> list[Finding]:
    gear = tally["gear"]
    where = (period, gear, boat["boat"])
    catch_check = "unusual_total" if tally.get("as_total") else "unusual_catch"
    of_the_boat = [
        (catch_check, "boat_kg", round(boat_kg(boat) / boats_behind(tally), 1)),
        ("unusual_crew", "crew", boat.get("crew")),
        ("unusual_hours", "hours_fished", boat.get("hours_fished")),
    ]
    findings = [
        Finding(check, *where, values={"value": show(value)})
        for check, quantity, value in of_the_boat
        if _is_unusual(value, ranges, quantity, gear)
    ]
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


def _check_sample(
    sample: Record, species: Record, caught: Mapping[tuple[str, ...], float]
) -> Iterator[Finding]:
    period, gear, boat = (sample.get(name) or "" for name in ("period", "gear", "boat"))
    where = (period, gear, boat, sample["species"])
    classes = [row for row in sample.get("classes") or [] if row["count"]]
    kg = sample.get("sample_kg")
    if kg and where in caught and kg > caught[where] * (1 + 1e-9):
        weights = {"kg": show(kg), "catch": show(caught[where])}
        yield Finding("sample_heavier_than_catch", *where, weights)
    # The species' figures hold for its own measure only.
    if not classes or sample.get("measure") != species.get("measure", sample.get("measure")):
        return
    longest = max(
        [row["lower_cm"] for row in classes] + [f["length_cm"] for f in sample.get("fish") or []]
    )
    if (maximum := species.get("max_length_cm")) and longest > maximum:
        lengths = {"length": show(longest), "maximum": show(maximum)}
        yield Finding("length_beyond_maximum", *where, lengths)
    a = species.get("weight_a")
    b = species.get("weight_b")
    if kg and a and b:
        half = sample["class_width_cm"] / 2
        expected = sum(row["count"] * a * (row["lower_cm"] + half) ** b for row in classes) / 1000
        if not expected / SAMPLE_FACTOR <= kg <= expected * SAMPLE_FACTOR:
            weights = {"kg": show(kg), "expected": show(float(f"{expected:.2g}"))}
            yield Finding("sample_weight", *where, weights)
