"""Catches, basket weights, prices and boat counts that lie far from the zone's others.

The limit allows for a good day and for the number of lines, so a harbour is flagged no more often
than a beach.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from assessment.survey.outliers import FEWEST_DAYS, outliers, score, weighty_outliers
from field_app.rules.checks import BASKET_FACTOR
from server.flags.checks.places import flag_at
from server.flags.checks.weight_in_total import share_of_month
from server.flags.evidence import Evidence
from server.flags.models import Flag
from server.flags.wording import about, amount, times

Kind = Flag.Kind

# The share of faultless days that each test may flag. Most goes to the lines that could move a
# month's total, since a tenfold slip in a small one matters little.
WEIGHTY, LINE_HIGH, LINE_LOW, OTHER = 0.022, 0.008, 0.005, 0.003
# A zero too many that adds 5 % to a total is 5.3 % of it. The share is rough, so this is lower.
WEIGHTY_SHARE = 0.047
CATCH_FACTOR = 3
PRICE_FACTOR = 1.5
COUNT_FACTOR = 4
GRAMS_FROM = 150


def check_catches(evidence: Evidence) -> Iterator[Flag]:
    """From a basket up to a gear's day. What a smaller part explains is not flagged again."""
    lines = score(
        evidence.lines,
        "kg",
        [["gear"], ["gear", "species"]],
        neighbours=[["day", "gear", "species"], ["day", "gear"], ["trip"], ["month", "species"]],
        least_spread=0.3,
    )
    flags = list(_baskets(evidence))
    for check in (_lines, _weighings, _boats, _gears):
        explained = {
            (flag.centre_day_id, flag.gear, flag.period, flag.boat, flag.species)[:depth]
            for flag in flags
            for depth in (2, 4, 5)
        }
        for flag in check(evidence, lines):
            where = (flag.centre_day_id, flag.gear, flag.period, flag.boat, flag.species)
            if tuple(filter(None, where)) not in explained:
                flags.append(flag)
    yield from flags


def _baskets(evidence: Evidence) -> Iterator[Flag]:
    lines = evidence.lines[evidence.lines["weight_kg"].isna()]
    scored = score(lines, "basket_kg", [[], ["gear"], ["gear", "species"]])
    # A weight that keeps coming back is a real basket of another size.
    days_used = scored.groupby("basket_kg")["day"].transform("nunique")
    is_regular = days_used > np.maximum(FEWEST_DAYS, 0.05 * lines["day"].nunique())
    odd = outliers(scored[~is_regular], "basket_kg", factor=BASKET_FACTOR, high=OTHER, low=OTHER)
    for row in evidence.own(odd):
        yield flag_at(
            row,
            Kind.BASKET,
            f"A basket of {evidence.names.species(row.species)} at {amount(row.basket_kg)} kg is "
            f"{times(row.ratio)} the usual {about(row.expected)} kg.{_hint(row.ratio)}",
        )


def _lines(evidence: Evidence, lines: pd.DataFrame) -> Iterator[Flag]:
    if lines.empty:
        return
    share = share_of_month(evidence)
    odd = pd.concat(
        [
            weighty_outliers(
                lines, "kg", share, least=WEIGHTY_SHARE, factor=CATCH_FACTOR, high=WEIGHTY
            ),
            outliers(lines, "kg", factor=CATCH_FACTOR, high=LINE_HIGH, low=LINE_LOW),
        ]
    )
    for row in evidence.own(odd):
        yield flag_at(
            row,
            Kind.CATCH,
            f"{amount(row.kg)} kg of {evidence.names.species(row.species)} is {times(row.ratio)} "
            f"what such a boat would be expected to land that day (about {about(row.expected)} kg)."
            f"{_hint(row.ratio)}",
        )


def _weighings(evidence: Evidence, lines: pd.DataFrame) -> Iterator[Flag]:
    """Where large catches go by the basket, a large weighed one stands out sooner."""
    scored = score(evidence.lines, "weight_kg", [["gear"]], least_spread=0.3)
    for row in evidence.own(outliers(scored, "weight_kg", factor=CATCH_FACTOR, high=OTHER, low=0)):
        yield flag_at(
            row,
            Kind.CATCH,
            f"{amount(row.kg)} kg of {evidence.names.species(row.species)} is {times(row.ratio)} "
            f"the usual weighed catch of this gear (about {about(row.expected)} kg)."
            f"{_hint(row.ratio)}",
        )


def _boats(evidence: Evidence, lines: pd.DataFrame) -> Iterator[Flag]:
    boats = lines.groupby(["day", "period", "gear", "boat"], as_index=False)["kg"].sum()
    scored = score(boats, "kg", [["gear"]], neighbours=[["day", "gear"]], least_spread=0.3)
    for row in evidence.own(outliers(scored, "kg", factor=CATCH_FACTOR, high=OTHER, low=0)):
        yield flag_at(
            row,
            Kind.CATCH,
            f"This boat's {amount(row.kg)} kg is {times(row.ratio)} what such a boat would be "
            f"expected to land that day (about {about(row.expected)} kg).{_hint(row.ratio)}",
        )


def _gears(evidence: Evidence, lines: pd.DataFrame) -> Iterator[Flag]:
    """A slip in every line of a gear, which the lines would excuse in each other."""
    levels = lines.assign(level=lines["kg"] / lines["usual"]).groupby(["day", "gear"])["level"]
    days = levels.median()[levels.size() >= 5].reset_index()
    scored = score(days, "level", [[], ["gear"]], least_spread=0.3)
    for row in evidence.own(outliers(scored, "level", factor=COUNT_FACTOR, high=OTHER, low=OTHER)):
        yield flag_at(
            row,
            Kind.CATCH,
            f"All through the day, the catches of {evidence.names.gear(row.gear)} boats are about "
            f"{times(row.ratio)} the usual.{_hint(row.ratio)}",
        )


def check_prices(evidence: Evidence) -> Iterator[Flag]:
    scored = score(
        evidence.lines,
        "price",
        [["species"], ["gear", "species"]],
        neighbours=[["day", "species"], ["day"], ["month", "species"]],
    )
    for row in evidence.own(outliers(scored, "price", factor=PRICE_FACTOR, high=OTHER, low=OTHER)):
        yield flag_at(
            row,
            Kind.PRICE,
            f"A price of {amount(row.price)} a kg for {evidence.names.species(row.species)} is "
            f"{times(row.ratio)} the going price (about {about(row.expected)}). "
            "Check the price, and the species.",
        )


def check_boats_landed(evidence: Evidence) -> Iterator[Flag]:
    levels = [["stratum", "gear"], ["stratum", "gear", "period"], ["centre", "gear", "period"]]
    scored = score(evidence.tallies, "landed", levels, neighbours=[["day"]], least_spread=0.4)
    for row in evidence.own(outliers(scored, "landed", factor=COUNT_FACTOR, high=OTHER, low=0)):
        yield flag_at(
            row,
            Kind.BOAT_COUNT,
            f"{row.landed} {evidence.names.gear(row.gear)} boats is {times(row.ratio)} the usual "
            f"count at such a centre (about {about(round(row.expected) or 1)}).",
        )


def _hint(ratio: float) -> str:
    return " Were grams entered as kilograms?" if ratio >= GRAMS_FROM else ""
