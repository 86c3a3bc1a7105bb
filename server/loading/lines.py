"""A centre-day's landings as flat lines, the form in which file and database are compared.

There is a line for each catch, each boat without a catch, and each tally without a sampled boat.
`day` numbers the centre-day, and a period is its position in `EVERY_PERIOD`.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from field_app.rules.protocol import EVERY_PERIOD
from server.common.bulk import in_batches, new_ids
from server.fieldwork.bodies import CATCH_FIELDS, PROCESSED_FIELDS
from server.fieldwork.models import Boat, Catch, Tally
from server.fieldwork.schema import Body
from server.loading.bulk import insert
from server.loading.codes import NO_ID

# Each column, and how a query on tallies reaches it.
_PATHS = {
    "day": "centre_day",
    "period": "period",
    "gear_id": "gear",
    "boats_landed": "boats_landed",
    **{name: f"boats__{name}" for name in ("boat", "crew", "hours_fished")},
    "species_id": "boats__catches__species",
    **{name: f"boats__catches__{name}" for name in CATCH_FIELDS},
}
COLUMNS = list(_PATHS)
_TALLY = ["day", "period", "gear_id"]


def of_processed(lines: pd.DataFrame) -> list[str]:
    """The further columns of a file with processed fish. Days are compared without them."""
    return [name for name in PROCESSED_FIELDS if name in lines]


def period_numbers(periods: pd.Series) -> Any:
    return pd.Index(EVERY_PERIOD).get_indexer(periods)


def fingerprints(lines: pd.DataFrame) -> dict[int, int]:
    """A hash of each day's lines that doesn't depend on their order."""
    numbers = lines[COLUMNS].drop(columns=["day", "boat"]).astype(float).round(9).fillna(-1.0) + 0.0
    hashes = pd.util.hash_pandas_object(numbers.assign(boat=lines["boat"]), index=False)
    sums = hashes.groupby(lines["day"].to_numpy()).sum()  # Wraps around, as hashes may.
    return dict(zip(sums.index.tolist(), sums.tolist(), strict=True))


def stored_fingerprints(day_ids: list[int], advance: Callable[[int], object]) -> dict[int, int]:
    found: dict[int, int] = {}
    for batch in in_batches(day_ids):
        tallies = Tally.objects.filter(centre_day__in=batch, boats_landed__gt=0)
        found |= fingerprints(_frame(list(tallies.values_list(*_PATHS.values()))))
        advance(len(batch))
    return found


def body_fingerprint(body: Body, gears: dict[str, int], species: dict[str, int]) -> int:
    return fingerprints(_frame(list(_body_lines(body, gears, species)))).get(0, 0)


def _body_lines(body: Body, gears: dict[str, int], species: dict[str, int]) -> Iterator[list[Any]]:
    for period in body["periods"]:
        for tally in period["tallies"]:
            for boat in (tally["boats"] or [{}]) if tally["boats_landed"] else []:
                for catch in boat.get("catches") or [{}]:
                    ids = {
                        "gear_id": gears.get(tally["gear"]),
                        "species_id": species.get(catch.get("species", "")),
                    }
                    line = {"day": 0, **period, **tally, **boat, **catch, **ids}
                    yield [line.get(name) for name in COLUMNS]


def _frame(rows: list[Any]) -> pd.DataFrame:
    lines = pd.DataFrame(rows, columns=COLUMNS)
    return lines.assign(
        period=period_numbers(lines["period"]),
        boat=lines["boat"].astype(str).fillna(""),
        species_id=lines["species_id"].astype(float).fillna(NO_ID),
    )


def as_periods(
    lines: pd.DataFrame, observed: list[str], gears: dict[int, str], species: dict[int, str]
) -> list[Body]:
    """One day's lines as the `periods` of its body."""
    tallies: dict[str, dict[int, Body]] = {period: {} for period in observed}
    for line in lines.astype(object).where(lines.notna(), None).to_dict("records"):
        new = {"gear": gears[line["gear_id"]], "boats_landed": line["boats_landed"], "boats": {}}
        tally = tallies[EVERY_PERIOD[line["period"]]].setdefault(line["gear_id"], new)
        if line["boat"]:
            new = {name: line[name] for name in ("boat", "crew", "hours_fished")} | {"catches": []}
            boat = tally["boats"].setdefault(line["boat"], new)
            if line["species_id"] != NO_ID:
                catch = {name: line[name] for name in (*CATCH_FIELDS, *of_processed(lines))}
                boat["catches"].append({"species": species[line["species_id"]], **catch})
    return [
        {
            "period": period,
            "tallies": [each | {"boats": list(each["boats"].values())} for each in found.values()],
        }
        for period, found in tallies.items()
    ]


def write_lines(lines: pd.DataFrame, progress: Callable[[float], object]) -> dict[str, int]:
    """Store lines whose `day` is a centre-day's id. Returns the numbers of rows by their kind."""
    lines, tallies = _numbered(lines, _TALLY, Tally, "tally_id")
    lines, boats = _numbered(lines[lines["boat"] != ""], ["tally_id", "boat"], Boat, "boat_id")
    stored = ["boat_id", "species_id", *CATCH_FIELDS, *of_processed(lines)]
    catches = lines.loc[lines["species_id"] != NO_ID, stored]
    tallies = tallies[["id", "gear_id"]].assign(
        centre_day_id=tallies["day"],
        period=np.array(EVERY_PERIOD)[tallies["period"]],
        boats_landed=tallies["boats_landed"].astype(int),
    )
    boats = boats[["id", "tally_id", "boat", "hours_fished"]].assign(
        crew=boats["crew"].astype("Int64")
    )
    written = 0
    total = len(tallies) + len(boats) + len(catches)

    def advance(rows: int) -> None:
        nonlocal written
        written += rows
        progress(written / total)

    insert(Tally, tallies, advance)
    insert(Boat, boats, advance)
    insert(Catch, catches, advance)
    return {"sampled boats": len(boats), "catches": len(catches)}


def _numbered(
    lines: pd.DataFrame, keys: list[str], model: type[Tally] | type[Boat], column: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The lines with a new id in `column` for each set of `keys`, and the first line of each."""
    groups = lines.groupby(keys, sort=False).ngroup().to_numpy()
    firsts = np.unique(groups, return_index=True)[1]
    ids = np.asarray(new_ids(model, len(firsts)), np.int64)
    return lines.assign(**{column: ids[groups]}), lines.iloc[firsts].assign(id=ids)
