"""Too many figures that end in 0 or 5, the mark of guessing instead of measuring."""

from collections import Counter
from collections.abc import Iterator

from scipy.special import bdtrc

from server.flags.checks.places import flag_at
from server.flags.evidence import Evidence
from server.flags.models import Flag

STEP = 5
CHANCE = 1e-4
FEWEST_VALUES = 10
LEAST_EXCESS = 0.3
# A class holds a third of the fish in itself and its two neighbours, or a little more at a mode.
SMOOTH_SHARE = 0.4


def check_amounts(evidence: Evidence) -> Iterator[Flag]:
    """Against the zone's own habit: where everyone rounds, no single day stands out."""
    for column, what in (("weight_kg", "weights"), ("baskets", "basket counts")):
        lines = evidence.lines[evidence.lines[column] >= STEP]
        days = (lines[column] % STEP == 0).groupby(lines["day"]).agg(heaped="sum", n="size")
        days = days[days["n"] >= FEWEST_VALUES].reset_index()
        shares = days["heaped"] / days["n"]
        # No habit is taken to be rarer than chance, so only these can stand out.
        for row in evidence.own(days[shares >= 1 / STEP + LEAST_EXCESS]):
            others = shares[days["day"] != row.day]
            usual = max(others.median(), 1 / STEP) if len(others) else 1 / STEP
            if _is_heaped(row.heaped, row.n, usual):
                message = (
                    f"{row.heaped} of {row.n} {what} of {STEP} or more end in 0 or 5, where about "
                    f"{usual * row.n:.0f} would be usual. Were they guessed?"
                )
                yield flag_at(row, Flag.Kind.HEAPING, message, Flag.Part.DAY)


def check_lengths(evidence: Evidence) -> Iterator[Flag]:
    for row in evidence.own(evidence.samples[evidence.samples["width"] <= 1]):
        fish: Counter[float] = Counter()
        for each in row.classes:
            fish[round(each["lower_cm"], 3)] += each["count"]
        marks = {STEP * round(lower / STEP) for lower in fish}
        heaped = sum(fish[mark] for mark in marks)
        beside = sum(fish[round(mark + side * row.width, 3)] for mark in marks for side in (-1, 1))
        # One heap may be a sharp mode.
        heaps = sum(fish[mark] > 1 for mark in marks)
        if heaps > 1 and _is_heaped(heaped, heaped + beside, SMOOTH_SHARE):
            message = (
                f"{heaped} {evidence.names.species(row.species)} have lengths that end in 0 or 5 "
                f"cm, against {beside} in the classes on both sides. Were they rounded?"
            )
            yield flag_at(row, Flag.Kind.HEAPING, message, Flag.Part.LENGTHS)


def _is_heaped(heaped: int, n: int, usual: float) -> bool:
    return heaped / n >= usual + LEAST_EXCESS and bdtrc(heaped - 1, n, usual) < CHANCE
