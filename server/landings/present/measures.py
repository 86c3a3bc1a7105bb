"""How each measure is headed and shown, and which columns hold it."""

from typing import NamedTuple

import pandas as pd

KG_A_TONNE = 1000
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
    "value": Measure("Value", "currency", ("value", *_errors("value"), *_SHARES)),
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
