"""Lengths that don't fit their species or their sample, even where no maximum is listed."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from assessment.survey.outliers import outliers, score
from server.fieldwork.bodies import tallies_in
from server.flags.checks.amounts import OTHER
from server.flags.checks.places import flag_at
from server.flags.evidence import Evidence
from server.flags.models import Flag
from server.flags.wording import about, amount, times

SAMPLE_FACTOR = 2
# A fish this many times its sample's middle length, or this small a part of it, stands apart.
FISH_FACTOR = 5


def check_lengths(evidence: Evidence) -> Iterator[Flag]:
    samples = evidence.samples
    middles = map(_middle, samples["classes"], samples["width"])
    samples = samples.assign(middle=np.fromiter(middles, float))
    scored = score(samples, "middle", [["species", "measure"], ["species", "measure", "gear"]])
    for row in evidence.own(
        outliers(scored, "middle", factor=SAMPLE_FACTOR, high=OTHER, low=OTHER)
    ):
        hint = (
            "Were millimetres entered as centimetres?" if row.ratio > 5 else "Is the species right?"
        )
        message = (
            f"These {evidence.names.species(row.species)} are around {about(row.middle)} cm long, "
            f"{times(row.ratio)} the usual {about(row.expected)} cm. {hint}"
        )
        yield flag_at(row, Flag.Kind.LENGTH, message, Flag.Part.LENGTHS)
    for row in evidence.own(samples):
        for lower in (each["lower_cm"] for each in row.classes if each["count"]):
            if lower > row.middle * FISH_FACTOR or lower + row.width < row.middle / FISH_FACTOR:
                message = (
                    f"A length of {amount(lower)} cm is far from the other "
                    f"{evidence.names.species(row.species)} here (around {about(row.middle)} cm)."
                )
                yield flag_at(row, Flag.Kind.LENGTH, message, Flag.Part.LENGTHS)


def _middle(classes: list[dict[str, Any]], width: float) -> float:
    """The mid-point of the class that holds the median fish."""
    left = sum(each["count"] for each in classes) / 2
    for lower, count in sorted((each["lower_cm"], each["count"]) for each in classes):
        left -= count
        if count and left <= 0:
            return lower + width / 2
    return np.nan


def check_samples_have_catches(evidence: Evidence) -> Iterator[Flag]:
    caught = {
        (day, period, tally["gear"], boat["boat"], line["species"])
        for day, body in evidence.bodies.items()
        for period, tally in tallies_in(body)
        for boat in tally["boats"]
        for line in boat["catches"]
    }
    for row in evidence.own(evidence.samples):
        where = (row.day, row.period, row.gear, row.boat, row.species)
        if all(where) and where not in caught and evidence.days[row.day].outcome == "observed":
            message = (
                f"{evidence.names.species(row.species)} was measured from boat {row.boat}, but is "
                "not among that boat's catches."
            )
            yield flag_at(row, Flag.Kind.SAMPLE, message, Flag.Part.LENGTHS)
