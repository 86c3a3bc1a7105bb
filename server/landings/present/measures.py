"""How each measure is headed and shown, and which columns hold it."""

import math
from typing import NamedTuple

import pandas as pd

from server.common.office import currency

KG_A_TONNE = 1000
NO_CURRENCY = "unstated currency"
PARTS = ("figure", "se", "low", "high", "cv", "imputed")


class Measure(NamedTuple):
    """`columns` hold its `PARTS`. Rows of an `additive` one have a share of the total."""

    heading: str
    unit: str
    columns: tuple[str, ...]
    additive: bool = True

    def parts(self, table: pd.DataFrame) -> pd.DataFrame:
        """`table` with the `PARTS` added under the same names for every measure."""
        named = zip(PARTS, self.columns, strict=True)
        return table.assign(**{part: table[column] for part, column in named})


def _errors(suffix: str) -> tuple[str, ...]:
    return tuple(f"{name}_{suffix}" for name in ("se", "low", "high"))


_SHARES = ("cv", "imputed_share")
MEASURE = {
    "landings": Measure("Landings (kg)", "kg", ("landings_kg", *_errors("kg"), *_SHARES)),
    "tonnes": Measure("Landings (t)", "tonnes", ("landings_t", *_errors("t"), *_SHARES)),
    "value": Measure("Value", NO_CURRENCY, ("value", *_errors("value"), *_SHARES)),
    "catch_rate": Measure(
        "Kg a trip", "kg a trip", ("catch_rate_kg", *_errors("kg"), *_SHARES), additive=False
    ),
    "effort": Measure(
        "Trips", "trips", ("trips", *_errors("trips"), "cv_trips", "imputed_share_hours")
    ),
}


def in_tonnes(landings: pd.DataFrame) -> pd.DataFrame:
    names = dict(zip(MEASURE["landings"].columns[:4], MEASURE["tonnes"].columns, strict=False))
    tonnes = landings.assign(**{name: landings[name] / KG_A_TONNE for name in names})
    return tonnes.rename(columns=names)


def value_measure() -> Measure:
    unit = currency() or NO_CURRENCY
    return MEASURE["value"]._replace(heading=f"Value ({unit})", unit=unit)


def with_currency(table: pd.DataFrame) -> pd.DataFrame:
    """A table of value gains the column `currency`. Any other stays as it is."""
    return table.assign(currency=currency()) if "value" in table else table


def rounded_to_error(amount: float, figure: float, se: float) -> float:
    """`amount` to the second digit of a figure's standard error; with none, to the figure's third.

    An amount that this would wipe out keeps two digits. A census has no error, and is not rounded.
    """
    if not (math.isfinite(amount) and amount > 0 and figure > 0) or se == 0:
        return amount
    reference = se if se > 0 else figure / 10
    return round(amount, 1 - math.floor(math.log10(min(reference, amount))))
