"""A survey's frame and field records, as the linked tables that the estimators read."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from assessment.errors import InputError
from assessment.survey._months import as_days, month_range
from assessment.survey._tables import distinct, encode, joined, require_columns

_COLUMNS = {
    "strata": ["state", "district", "zone", "stratum", "month", "centres"],
    "centre_days": ["zone", "stratum", "date"],
    "tallies": ["centre_day", "gear", "boats_landed"],
    "boats": ["tally"],
    "catches": ["boat", "species", "weight_kg"],
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Survey:
    """Five tables. `centre_day`, `tally` and `boat` hold index values of the table above.

    Attributes:
        strata: The frame as it stood in each month to estimate: `state`, `district`, `zone`,
            `stratum`, `month` and the number of `centres`. Optionally `census` (true or false),
            and `days_retired`: the open centre-days lost by centres that left during the month.
        centre_days: Those visited: `zone`, `stratum`, `date`. Optionally `complete` (false leaves
            it out), `periods_unobserved`, `enumerator`, and `drawn` (true if it is known to have
            been drawn at random). One without tallies is a zero.
        tallies: One gear in one period: `centre_day`, `gear`, `boats_landed`, optionally `sector`.
        boats: Those sampled: `tally`, optionally `crew` and `hours_fished` (NaN where unknown).
        catches: `boat`, `species`, `weight_kg`, optionally `group` and `price_per_kg`. A survey
            of part of a state may add `state_price_per_kg`, the species' mean in that month.
        closed: Days without fishing: `date`, and optionally `zone` (blank for every zone).
    """

    strata: pd.DataFrame
    centre_days: pd.DataFrame
    tallies: pd.DataFrame
    boats: pd.DataFrame
    catches: pd.DataFrame
    closed: pd.DataFrame | None = None

    def __post_init__(self) -> None:
        for name, columns in _COLUMNS.items():
            require_columns(getattr(self, name), name.replace("_", "-"), columns)
        for amounts in (self.catches["weight_kg"], self.tallies["boats_landed"]):
            values = amounts.to_numpy(dtype=float)
            if not (np.isfinite(values) & (values >= 0)).all():
                raise InputError(f"Every `{amounts.name}` must be a number, zero or more.")

    def of_species(self, *species: str) -> Survey:
        """The same survey with every other species' catch removed, so that totals are theirs."""
        return replace(self, catches=self.catches[self.catches["species"].isin(species)])

    @classmethod
    def unvisited(cls, strata: pd.DataFrame, *, closed: pd.DataFrame | None = None) -> Survey:
        """A frame with no records at all, whose estimates say only what they lack."""
        tables = {name: pd.DataFrame(columns=columns) for name, columns in _COLUMNS.items()}
        return cls(**{**tables, "strata": strata}, closed=closed)

    @classmethod
    def from_records(
        cls,
        centres: pd.DataFrame,
        landings: pd.DataFrame,
        *,
        gears: pd.DataFrame | None = None,
        species: pd.DataFrame | None = None,
        closed: pd.DataFrame | None = None,
    ) -> Survey:
        """Build a survey from tables with the columns of the centres and landings files.

        It covers the first to the last month of `landings`, with one frame. A centre-day is
        incomplete without rows for `all day`, or for both the afternoon and the morning. `gears`
        (`code`, `sector`) and `species` (`code`, `group`) allow those groupings. A stratum is a
        census if its centres' column `census` is true, or says "census".
        """
        require_columns(centres, "centres", ["state", "district", "zone", "centre", "stratum"])
        needed = ["date", "centre", "period", "gear", "boats_landed", "boat", "species"]
        require_columns(landings, "landings", needed)
        if landings.empty:
            raise InputError("The table of landings has no rows.")
        centre_days, tallies, boats, catches = _linked_tables(centres, landings)
        if gears is not None:
            tallies["sector"] = tallies["gear"].map(gears.set_index("code")["sector"])
        if species is not None:
            catches["group"] = catches["species"].map(species.set_index("code")["group"])
        first, last = centre_days["date"].agg(["min", "max"]).dt.strftime("%Y-%m")
        declared = centres.reindex(columns=["census"])["census"].isin([True, "census"])
        strata = centres.assign(census=declared).groupby(
            ["state", "district", "zone", "stratum"], observed=True
        )
        sizes = strata.agg(centres=("centre", "size"), census=("census", "all")).reset_index()
        months = pd.DataFrame({"month": month_range(first, last)})
        return cls(
            strata=sizes.merge(months, how="cross"),
            centre_days=centre_days,
            tallies=tallies,
            boats=boats,
            catches=catches,
            closed=closed,
        )


def _linked_tables(centres: pd.DataFrame, landings: pd.DataFrame) -> tuple[pd.DataFrame, ...]:
    def numbers(name: str) -> np.ndarray:
        if name not in landings:
            return np.full(len(landings), np.nan)
        return landings[name].to_numpy(dtype=float, na_value=np.nan)

    def text(name: str) -> pd.Categorical:
        return pd.Categorical.from_codes(*encode(landings[name]))

    def within(*codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return distinct(joined(codes, len(landings)))

    centre, period, gear, boat, species = map(text, ["centre", "period", "gear", "boat", "species"])
    day_rows, day = within(centre.codes, encode(landings["date"])[0])
    tally_rows, tally = within(day, period.codes, gear.codes)
    boat_rows, boat_number = within(tally, boat.codes)

    names = np.asarray(centre[day_rows])
    place = centres.set_index(centres["centre"].astype(str)).reindex(names)
    if place["zone"].isna().any():
        raise InputError(f"Centre {place.index[place['zone'].isna()][0]!r} is not in the frame.")
    afternoon, night, morning = (
        np.bincount(day, period.isin([name, "all day"])) > 0
        for name in ("afternoon", "night", "morning")
    )
    centre_days = place[["zone", "stratum", "centre"]].reset_index(drop=True)
    centre_days["date"] = as_days(landings["date"].iloc[day_rows])
    centre_days["complete"] = afternoon & morning
    centre_days["periods_unobserved"] = (~night).astype(int)

    tallies = pd.DataFrame({"centre_day": day[tally_rows], "gear": gear[tally_rows]})
    tallies["boats_landed"] = numbers("boats_landed")[tally_rows]

    boats = pd.DataFrame({"tally": tally[boat_rows]})
    for name in ("crew", "hours_fished"):
        boats[name] = numbers(name)[boat_rows]

    weight_kg = numbers("weight_kg")
    weight_kg = np.where(np.isnan(weight_kg), numbers("baskets") * numbers("basket_kg"), weight_kg)
    catches = pd.DataFrame({"boat": boat_number, "species": species, "weight_kg": weight_kg})
    catches["price_per_kg"] = numbers("price_per_kg")
    if ((species != "") & (boat == "")).any():
        raise InputError("Every catch needs its boat.")
    return centre_days, tallies, boats[boat[boat_rows] != ""], catches[species != ""]
