"""FAO's frame design: the boats in the frame, how often they fish, and what a day lands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.greatest_catches import COUNTRY_YEAR_KG
from assessment._core.stats.intervals import degrees_of_freedom, log_interval
from assessment.errors import UnsuitableDataError
from assessment.result import Result
from assessment.sampling._frame_tables import CELL, VISIT, FrameTables, name_cells

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SUMS = ["landings_kg", "variance", "spread"]
_MOST_BARS = 15


@dataclass(frozen=True, kw_only=True, eq=False)
class FrameSurvey(Result):
    """Landings in kg. `table` has a row for each month, stratum, boat type and species.

    Errors add over months, strata and boat types, but not over species, which share trips.

    Attributes:
        missing_share: The share of the frame's boats whose landings are unknown, and left out.
        cells: Each month, stratum and boat type, for all species, with the factors of its estimate.
    """

    title: ClassVar[str] = "Landings by the frame design"

    landings_kg: float
    landings_kg_se: float | None
    landings_kg_low: float | None
    landings_kg_high: float | None
    boat_days: float
    missing_share: float
    cells: pd.DataFrame = field(repr=False)
    by_stratum: pd.DataFrame = field(repr=False)
    by_boat_type: pd.DataFrame = field(repr=False)
    by_species: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        rows = self.by_species.nlargest(_MOST_BARS, "landings_kg")[::-1]
        names = [name.replace("$", r"\$") for name in rows["species"]]
        axes.barh(names, rows["landings_kg"] / 1000, color="0.82")
        axes.hlines(names, rows["low_kg"] / 1000, rows["high_kg"] / 1000, label="95 % interval")
        axes.set(xlabel="Landings (t)", xlim=(0, 2 * rows["landings_kg"].max() / 1000 or 1))
        axes.legend(fontsize="small")


def frame_survey(
    landings: pd.DataFrame,
    *,
    boats: pd.DataFrame,
    activity: pd.DataFrame,
    days: pd.DataFrame | None = None,
) -> FrameSurvey:
    """Landings = boats × activity coefficient × fishable days × catch per boat-day.

    It is worked out for each month, stratum and type of boat. The coefficient (days fished over
    days asked about) and the catch rate are ratios from independent samples, whose variances come
    from the differences between visits: a site on a day. It assumes that the frame and the fishable
    days are exact, and that boats are met at random. A boat that is asked as it lands has just been
    fishing. Leave that day out of the question, or its activity will be too high.

    Args:
        landings: `month`, `stratum`, `boat_type`, `trip`, `species` and `weight_kg`. Optionally
            `days_fished`, `site` and `day`.
        boats: `stratum`, `boat_type` and `boats`. Optionally `month` and `site`.
        activity: `month`, `stratum`, `boat_type`, `days_fished` and `days_asked`. Optionally `site`
            and `day`.
        days: `fishable_days`, by any of `month`, `stratum`, `boat_type` and `site`. By default,
            every day of the month.

    Reference: Stamatopoulos 2002; Cochran 1977, chapter 6.
    """
    tables = FrameTables.of(landings, boats, activity, days)
    active = _ratios(tables.activity, tables.activity, "days_fished", "days_asked", [])
    cells = tables.frame.merge(active.add_prefix("activity_").reset_index(), how="left")
    cells["boat_days"] = cells["boats"] * cells["fishable_days"] * cells["activity_ratio"]
    # A fleet that is known to have stayed in landed nothing, though no trip was sampled.
    cells.loc[cells["boats"] * cells["fishable_days"] == 0, "boat_days"] = 0

    totals = _raised(cells, tables, [])
    is_known = totals["landings_kg"].notna()
    if not is_known.any():
        raise UnsuitableDataError(
            "No month, stratum and boat type is in all three tables. Check their names."
        )
    known = totals[is_known]
    of_year = known["landings_kg"].groupby(known["month"].astype(str).str[:4]).sum()
    if of_year.max() > COUNTRY_YEAR_KG:
        raise UnsuitableDataError(
            f"These files give {of_year.max() / 1000:,.0f} t in {of_year.idxmax()}, which is more "
            "than any country lands. Check the weights, their unit and the numbers of boats."
        )
    species = _raised(cells, tables, ["species"]).dropna(subset=["species", "landings_kg"])
    whole = _added(known.assign(whole=""), ["whole"]).iloc[0]
    se, low, high = (
        None if np.isnan(whole[n]) else whole[n] for n in ("se_kg", "low_kg", "high_kg")
    )
    factors = totals[[*CELL, "boats", "activity_ratio", "fishable_days", "boat_days", "ratio"]]
    factors = factors.rename(columns={"activity_ratio": "activity", "ratio": "kg_per_boat_day"})
    return FrameSurvey(
        landings_kg=whole["landings_kg"],
        landings_kg_se=se,
        landings_kg_low=low,
        landings_kg_high=high,
        boat_days=float(known["boat_days"].sum()),
        missing_share=float(totals.loc[~is_known, "boats"].sum() / max(totals["boats"].sum(), 1)),
        cells=factors.merge(_added(totals, CELL)),
        by_stratum=_added(known, ["stratum"]),
        by_boat_type=_added(known, ["boat_type"]),
        by_species=_added(species, ["species"]),
        table=_added(species, [*CELL, "species"]),
        warnings=(*tables.warnings, *_warnings(totals)),
    )


def _ratios(
    rows: pd.DataFrame, units: pd.DataFrame, above: str, below: str, by: Sequence[str]
) -> pd.DataFrame:
    """R = Σy/Σx in each cell, with its `variance` n/(n−1) Σ(y − Rx)²/(Σx)² and its `freedom`.

    The sums are over visits. y is `above` in `rows`, by the labels `by`; x is `below` in `units`.
    """
    x = units.groupby([*CELL, VISIT])[below].sum().rename("x").reset_index()
    of_cell = (
        x.assign(xx=x["x"] ** 2)
        .groupby(CELL)
        .agg(n=("x", "size"), x=("x", "sum"), xx=("xx", "sum"))
    )
    y = rows.groupby([*CELL, *by, VISIT])[above].sum().rename("y").reset_index().merge(x)
    products = y.assign(yy=y["y"] ** 2, xy=y["x"] * y["y"])
    sums = products.groupby([*CELL, *by])[["y", "yy", "xy"]].sum().join(of_cell, on=CELL)
    ratio = sums["y"] / sums["x"].where(sums["x"] > 0)
    squares = (sums["yy"] - 2 * ratio * sums["xy"] + ratio**2 * sums["xx"]).clip(lower=0)
    freedom = (sums["n"] - 1).where(sums["n"] > 1)
    variance = sums["n"] / freedom * squares / sums["x"] ** 2
    return pd.DataFrame({"ratio": ratio, "variance": variance, "freedom": freedom})


def _raised(cells: pd.DataFrame, tables: FrameTables, by: Sequence[str]) -> pd.DataFrame:
    lines = tables.landings[tables.landings["species"] != ""] if by else tables.landings
    rates = _ratios(lines, tables.trips, "weight_kg", "days_fished", by)
    table = cells.merge(rates.reset_index(), how="left")
    possible_days = table["boats"] * table["fishable_days"]
    of_rate = table["boat_days"] ** 2 * table["variance"]
    of_activity = (possible_days * table["ratio"]) ** 2 * table["activity_variance"]
    table["landings_kg"] = table["boat_days"] * table["ratio"]
    table["variance"] = of_rate + of_activity
    table["spread"] = of_rate**2 / table["freedom"] + of_activity**2 / table["activity_freedom"]
    table.loc[(table["boat_days"] == 0) & table["ratio"].isna(), _SUMS] = 0.0
    return table


def _added(table: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    sums = table.groupby(list(by))[_SUMS].sum(skipna=False)
    kg, variance, spread = sums.to_numpy(float).T
    se = np.sqrt(variance)
    low, high = log_interval(kg, se, degrees_of_freedom(variance, spread))
    return sums[["landings_kg"]].assign(se_kg=se, low_kg=low, high_kg=high).reset_index()


def _warnings(totals: pd.DataFrame) -> list[str]:
    is_known = totals["landings_kg"].notna()
    found = (
        (
            totals["boat_days"].isna(),
            "The total leaves out the boats whose activity is unknown",
        ),
        (
            totals["boat_days"].notna() & ~is_known,
            "The total leaves out the boats of which no landing was sampled",
        ),
        (
            is_known & totals["variance"].isna(),
            "There is no standard error, since a single trip or answer stands for",
        ),
        (
            (totals["activity_ratio"] == 0) & (totals["ratio"] > 0),
            "No boat said that it fished, so the landings that were sampled count for nothing in",
        ),
    )
    return [f"{text}: {name_cells(totals[rows])}." for rows, text in found if rows.any()]
