"""Biomass from a bottom-trawl survey."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.stats.regression import estimate
from assessment._core.stats.sample_estimate import lone_unit_warnings, pooled_df, summarise_groups
from assessment.errors import InputError
from assessment.result import Result, show_table
from assessment.trawl.distance import distance_from_positions, distance_from_speed
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POSITIONS = ["start_lat", "start_lon", "end_lat", "end_lon"]
_CURRENT = ["course", "current_knots", "current_direction"]
_LONGEST_LIKELY_KM = 50


@dataclass(frozen=True, kw_only=True, eq=False)
class SweptArea(Result):
    """The table has a row for each stratum. The interval takes the net's retention as known.

    Attributes:
        hauls: Each haul's distance, swept area and the density in its path.
    """

    title: ClassVar[str] = "Swept-area biomass"

    biomass_t: float
    biomass_t_se: float | None
    biomass_t_low: float | None
    biomass_t_high: float | None
    density_t_km2: float
    area_km2: float
    hauls: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        title, rest = super().__str__().split("\n\n", 1)
        return "\n\n".join([title, show_table(self.hauls), rest])

    def _draw(self, axes: Axes) -> None:
        strata = pd.Index(self.table["stratum"])
        x = np.arange(len(strata))
        axes.bar(x, self.table["density_t_km2"], color="0.8", label="Mean")
        at = strata.get_indexer(self.hauls["stratum"])
        axes.plot(at, self.hauls["density_t_km2"], "o", ms=4, alpha=0.7, label="Hauls")
        axes.set_xticks(x, strata.astype(str), parse_math=False)
        axes.set(xlabel="Stratum", ylabel="Density (t/km²)")
        axes.legend()


def swept_area(
    hauls: pd.DataFrame,
    *,
    retention: float,
    area_km2: float | None = None,
    width_m: float | None = None,
    headrope_m: float | None = None,
    wing_spread: float = 0.5,
) -> SweptArea:
    """Raise the mean catch for each km² swept to the area of each stratum.

    It assumes that hauls lie at random within strata, that empty hauls are included, and that the
    net keeps the same share of the fish in its path everywhere. It misses fish above the net and on
    rough ground.

    Args:
        hauls: A row for each haul, with `catch_kg` and the first of these that the table has:
            `swept_km2`; `distance_km`; `start_lat`, `start_lon`, `end_lat` and `end_lon`; or
            `speed_knots` and `hours`, with any `course`, `current_knots` and `current_direction`.
            A stratified survey also has `stratum`, and that stratum's `area_km2`.
        retention: The share of the fish in its path that the net keeps; often taken as 0.5 to 1.
        area_km2: The area surveyed in km², if there are no strata.
        width_m: The width of the path in m.
        headrope_m: The length of the head-rope in m, in place of `width_m`.
        wing_spread: The path's width as a share of the head-rope. The default is Pauly's 1980.

    Reference: Sparre and Venema 1992, chapter 13.
    """
    if "catch_kg" not in hauls:
        raise InputError("The hauls need a column `catch_kg`.")
    kept = check.between("retention", check.positive("retention", retention), 0, 1)
    if ("area_km2" in hauls) == (area_km2 is not None) or ("stratum" in hauls and area_km2):
        raise InputError(
            "Give the area once: as `area_km2` for a survey without strata, or else in a column "
            "area_km2 that holds the area of each haul's stratum."
        )
    each = pd.DataFrame({"catch_kg": check.non_negative_numbers("catch_kg", hauls["catch_kg"])})
    each.insert(0, "stratum", hauls["stratum"].to_numpy() if "stratum" in hauls else "all")
    warnings = []
    if "swept_km2" in hauls:
        each["swept_km2"] = check.positive_numbers("swept_km2", hauls["swept_km2"])
    else:
        each["distance_km"] = check.positive_numbers("distance_km", _distance(hauls))
        each["swept_km2"] = each["distance_km"] * _width(width_m, headrope_m, wing_spread) / 1000
        if (longest := each["distance_km"].max()) > _LONGEST_LIKELY_KM:
            warnings.append(
                f"Haul {each['distance_km'].argmax() + 1} is {longest:.0f} km long. Check that "
                "positions are in decimal degrees, and times in hours."
            )
    each["density_t_km2"] = each["catch_kg"] / 1000 / each["swept_km2"] / kept
    areas = hauls["area_km2"] if area_km2 is None else np.full(len(each), area_km2)
    strata = summarise_groups(
        "stratum",
        each["density_t_km2"].to_numpy(),
        each["stratum"],
        check.positive_numbers("area_km2", areas),
        finite=False,
    )
    biomass = strata["total"].sum()
    se = np.sqrt(strata["variance"].sum(skipna=False))
    warnings += lone_unit_warnings(strata, "haul")
    raised = (
        each["density_t_km2"]
        * np.asarray(areas)
        / each.groupby("stratum")["stratum"].transform("size")
    )
    if not biomass:
        warnings.append("No haul caught any, which does not show that there are none.")
        se = None
    elif len(each) >= 5 and raised.max() > biomass / 2:
        warnings.append(
            f"Haul {raised.argmax() + 1} alone gives {plain_percent(raised.max() / biomass)} of "
            "the biomass, so the interval is unreliable. Add hauls in its stratum."
        )
    names = {"size": "area_km2", "sampled": "hauls", "mean": "density_t_km2", "total": "biomass_t"}
    return SweptArea(
        **estimate("biomass_t", biomass, se, pooled_df(strata), floor=0),
        density_t_km2=float(biomass / strata["size"].sum()),
        area_km2=float(strata["size"].sum()),
        hauls=each,
        table=strata.assign(biomass_t_se=np.sqrt(strata["variance"]))
        .drop(columns="variance")
        .rename(columns=names),
        warnings=tuple(warnings),
    )


def _distance(hauls: pd.DataFrame) -> Floats:
    if "distance_km" in hauls:
        return hauls["distance_km"].to_numpy()
    if set(_POSITIONS) <= set(hauls):
        return distance_from_positions(*(hauls[name] for name in _POSITIONS))
    if not {"speed_knots", "hours"} <= set(hauls):
        raise InputError(
            f"The hauls need swept_km2, or distance_km, or {', '.join(_POSITIONS)}, or "
            "speed_knots and hours."
        )
    if "current_knots" in hauls and not set(_CURRENT) <= set(hauls):
        raise InputError(f"To allow for a current, give all of {', '.join(_CURRENT)}.")
    current = {name: hauls[name] for name in _CURRENT if name in hauls}
    return distance_from_speed(hauls["speed_knots"], hauls["hours"], **current)


def _width(width_m: float | None, headrope_m: float | None, wing_spread: float) -> float:
    if (width_m is None) == (headrope_m is None):
        raise InputError("Give the path's `width_m`, or the net's `headrope_m`, but not both.")
    if width_m is not None:
        return check.positive("width_m", width_m)
    share = check.between("wing_spread", check.positive("wing_spread", wing_spread), 0, 1)
    return share * check.positive("headrope_m", headrope_m)
