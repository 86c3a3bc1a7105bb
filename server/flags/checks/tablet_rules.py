"""The tablet's own rules, run again on what is stored, and the warnings that were overridden."""

from collections.abc import Iterator
from dataclasses import replace

from assessment.survey.outliers import FEWEST_DAYS
from field_app.rules.checks import RANGE_CHECKS, RANGED, TRIP_RANGES, Finding, check_day
from field_app.rules.selection import boats_to_sample, is_selected
from server.fieldwork.bodies import tallies_in
from server.fieldwork.models import CentreDay
from server.fieldwork.schema import Body
from server.flags.evidence import Evidence
from server.flags.models import Flag

Kind, Part = Flag.Kind, Flag.Part

FLAG_FOR = {
    "period_not_observed": (Kind.INCOMPLETE, Part.DAY),
    "gear_not_sampled": (Kind.FEW_BOATS, Part.LANDINGS),
    "basket_weight": (Kind.BASKET, Part.LANDINGS),
    "length_beyond_maximum": (Kind.LENGTH, Part.LENGTHS),
    "sample_weight": (Kind.SAMPLE, Part.LENGTHS),
    "sample_heavier_than_catch": (Kind.SAMPLE, Part.LENGTHS),
    "fish_outweigh_source": (Kind.SAMPLE, Part.LENGTHS),
    "fish_weight": (Kind.FISH_WEIGHT, Part.LENGTHS),
    **dict.fromkeys(
        (*TRIP_RANGES, "arrival_time", "departure_after_arrival", "hours_beyond_trip"),
        (Kind.TRIP, Part.LANDINGS),
    ),
    **dict.fromkeys(("no_hours", "no_crew"), (Kind.NO_EFFORT, Part.DAY)),
}
SPECIES_FIGURES = ("measure", "max_length_cm", "weight_a", "weight_b")
EXPECTED_FACTOR, FEWEST_UNEXPECTED = 4, 9
LATEST_START = 1 - 1e-9


def check_rules(evidence: Evidence) -> Iterator[Flag]:
    species = {
        code: {name: getattr(row, name) for name in SPECIES_FIGURES}
        for code, row in evidence.names.species_rows.items()
    }
    # The tablet's fixed range is for a zone whose own baskets are not known yet.
    knows_baskets = evidence.lines.dropna(subset="basket_kg")["day"].nunique() > FEWEST_DAYS
    for day in evidence.days.values():
        overrides = {each["message"]: each["note"] for each in day.overrides}
        body = dict(evidence.bodies[day.pk])
        if day.outcome == day.Outcome.LENGTHS_ONLY:
            body["periods"] = [{"period": "night"}]
        findings = check_day(body, species, ranges=evidence.ranges[day.centre_id])
        for finding in findings:
            is_moot = finding.check == "basket_weight" and knows_baskets
            if finding.check == "period_not_observed":
                is_moot = finding.period == "night" or not day.is_incomplete
            elif finding.check in ("no_hours", "no_crew"):
                is_moot = day.enumerator_id is None  # An office's file may have no such column.
            if finding.check in FLAG_FOR and not is_moot:
                yield _flag(evidence, day, finding, overrides.pop(finding.message, ""))
            elif finding.check == "basket_weight" and finding.message in overrides:
                flag = _flag(evidence, day, finding, overrides.pop(finding.message))
                flag.kind, flag.message = Kind.OVERRIDDEN, f"The tablet warned: {flag.message}"
                yield flag
        standing = {finding.message for finding in findings}
        for message, note in overrides.items():
            if message in standing or not (day.edited and _is_mended(day, message, body)):
                message = f"The tablet warned: {message}"
                yield Flag(centre_day=day, kind=Kind.OVERRIDDEN, message=message, note=note)


def _is_mended(day: CentreDay, message: str, body: Body) -> bool:
    """Of a warning that the rules no longer give. The tablet's limits may have been narrower."""
    check = next(each["check"] for each in day.overrides if each["message"] == message)
    if check not in ("basket_weight", *RANGE_CHECKS):
        return check in FLAG_FOR
    nothing_usual = {(quantity, ""): (0, 0) for quantity in RANGED}
    every_value = check_day(body, {}, usual_basket_kg=1e-9, ranges=nothing_usual)
    return message not in {finding.message for finding in every_value}


def _flag(evidence: Evidence, day: CentreDay, finding: Finding, note: str) -> Flag:
    kind, part = FLAG_FOR[finding.check]
    if kind == Kind.INCOMPLETE:
        message = (
            f"The {finding.period} was not observed. Such a day counts only if a supervisor "
            "decides that nothing landed then."
        )
        return Flag(centre_day=day, kind=kind, message=message, note=note)
    if part == Part.DAY:
        return Flag(centre_day=day, kind=kind, message=finding.message, note=note)
    # The tablet's words without their opening, which names the line that the flag is shown at.
    unplaced = replace(finding, gear="", boat="", species=evidence.names.species(finding.species))
    message = unplaced.message.partition(": ")[2]
    place = {name: getattr(finding, name) for name in ("period", "gear", "boat", "species")}
    message = message[:1].upper() + message[1:]
    return Flag(centre_day=day, kind=kind, message=message, note=note, part=part, **place)


def check_boat_counts(evidence: Evidence) -> Iterator[Flag]:
    for day in evidence.days.values():
        for period, tally in tallies_in(evidence.bodies[day.pk]):
            landed, expected = tally["boats_landed"], tally["boats_expected"]
            sampled = len(tally["boats"])
            gear = evidence.names.gear(tally["gear"])
            found = {}
            if sampled < (needed := _boats_needed(landed, expected)) and not tally["as_total"]:
                found[Kind.FEW_BOATS] = (
                    f"Of {landed} {gear} boats, {sampled} sampled. The rule asks for at "
                    f"least {needed}."
                )
            if expected and landed >= max(EXPECTED_FACTOR * expected, expected + FEWEST_UNEXPECTED):
                found[Kind.BOAT_COUNT] = (
                    f"{landed} {gear} boats were counted, where the enumerator expected {expected}."
                )
            place = {"part": Part.LANDINGS, "period": period, "gear": tally["gear"]}
            for kind, message in found.items():
                yield Flag(centre_day=day, kind=kind, message=message, **place)


def _boats_needed(landed: int, expected: int | None) -> int:
    """The tablet picks by the number expected, so following it is never a fault."""
    arrivals = range(1, landed + 1)
    needed = boats_to_sample(landed)
    if expected is None:
        return needed
    return min(needed, sum(is_selected(arrival, expected, LATEST_START) for arrival in arrivals))
