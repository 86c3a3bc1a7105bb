"""The table of landings, brought to a few gears that each have one unit.

A total with no gear is shared among the gears as in the nearest years. Landings in numbers are
fitted as numbers.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.arguments.series import ALL_GEARS
from assessment.wording import first_few

MOST_GEARS = 6
OTHER_GEARS = "other gears"
_OTHER_COUNTED_GEARS = "other gears (in numbers)"
# A total of all gears is shared out as the landings of this many of the nearest years were.
_YEARS_FOR_SHARES = 3


def tidied(
    series: pd.DataFrame, kg_of_a_fish: float, notes: list[str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The landings, and the name of the pool for each gear that joined one.

    In place of `number` they have `catch` and `is_counted`. Their `kg` is only a rough weight
    where fish were counted, for ranking the gears.
    """
    landings = _in_one_unit(series.reset_index(drop=True), notes)
    landings["kg"] = landings["catch"] * np.where(landings["is_counted"], kg_of_a_fish, 1)
    totals = landings.groupby("gear")["kg"].transform("sum")
    return _with_minor_gears_pooled(_with_totals_shared(landings[totals > 0], notes), notes)


def _in_one_unit(series: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    rows = (series[["kg", "number"]] > 0).groupby(series["gear"]).transform("sum")
    is_counted = rows["number"] > rows["kg"]
    catch = series["number"].where(is_counted, series["kg"])
    other = series["kg"].where(is_counted, series["number"])
    if len(mixed := series["gear"][catch.isna() & (other > 0)].unique()):
        notes.append(
            f"The landings of {first_few(mixed)} are partly in weight and partly in numbers. The "
            "rows in the rarer unit are treated as gaps."
        )
    catch = catch.mask(catch.isna() & (other == 0), 0)
    return series.drop(columns="number").assign(catch=catch, is_counted=is_counted)


def _with_totals_shared(landings: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Old totals often name no gear. They stand for all the gears that later rows name."""
    year = landings["start"] // 12
    has_gear = (landings["gear"] != ALL_GEARS) & landings["catch"].notna()
    is_total = ~has_gear & (landings["months"] == 12) & (landings["kg"] >= 0)
    named_years = year[has_gear].unique()
    # Beside named gears in the same form, rows without a gear are simply one more gear.
    is_beside = is_total & year.isin(year[has_gear & (landings["months"] == 12)])
    if not (has_gear.any() and is_total.any()) or is_beside.any():
        return landings
    # A total that is unknown is a gap in every gear's landings, and no gear of its own.
    is_gap = (landings["gear"] == ALL_GEARS) & landings["catch"].isna()
    parts = landings[~is_total & ~is_gap]
    by_year = parts.pivot_table("kg", year[parts.index], "gear", "sum", fill_value=0)
    per_kg = parts.groupby("gear")[["catch", "kg"]].sum()
    per_kg = (per_kg["catch"] / per_kg["kg"])[by_year.columns]
    shared = []
    for total in landings[is_total & ~year.isin(named_years)].itertuples(index=False):
        nearest = np.argsort(np.abs(by_year.index - total.start // 12), kind="stable")
        shares = by_year.iloc[nearest[:_YEARS_FOR_SHARES]].sum()
        for gear, kg in (total.kg * shares / (shares.sum() or 1)).items():
            row = {
                "gear": gear,
                "kg": kg,
                "catch": kg * per_kg[gear],
                "is_counted": per_kg[gear] != 1,
            }
            # The gears' errors are one error, so each is raised to keep that of their sum.
            cv = total.cv * shares.sum() / np.linalg.norm(shares)
            share_of_equilibrium = total.equilibrium * row["catch"] / (total.catch or 1)
            more = {"cv": cv, "trips": np.nan, "equilibrium": share_of_equilibrium}
            shared.append(total._asdict() | row | more)
    if shared:
        notes.append(
            f"The totals of {year[is_total].min()} to {year[is_total].max()} name no gear. They "
            "are shared among the gears as the landings of the nearest years were."
        )
    if len(twice := year[is_total & year.isin(named_years)]):
        notes.append(f"For {first_few(twice)}, the months by gear are used, not the year's total.")
    return pd.concat([pd.DataFrame(shared), parts], ignore_index=True) if shared else parts


def _with_minor_gears_pooled(
    landings: pd.DataFrame, notes: list[str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    totals = landings.groupby("gear")["kg"].sum().sort_values(ascending=False)
    if len(totals) <= MOST_GEARS:
        return landings, {}
    minor = totals.index[MOST_GEARS - landings["is_counted"].nunique() :]
    notes.append(f"The gears that land least are pooled as {OTHER_GEARS}: {', '.join(minor)}.")
    is_minor = landings["gear"].isin(minor)
    parts = landings[is_minor].assign(variance=(landings["cv"] * landings["catch"]) ** 2)
    parts["pool"] = np.where(parts["is_counted"], _OTHER_COUNTED_GEARS, OTHER_GEARS)
    year = parts["start"] // 12
    # Where one of them has only a year's total, so has their sum.
    parts["months"] = parts.groupby(["pool", year])["months"].transform("max")
    parts["start"] = parts["start"].mask(parts["months"] == 12, 12 * year)
    by_period = parts.groupby(["pool", "is_counted", "start", "months"], as_index=False)
    pooled = by_period[["kg", "catch", "variance", "equilibrium"]].sum(min_count=1)
    pooled["cv"] = np.sqrt(pooled.pop("variance")) / pooled["catch"].where(pooled["catch"] > 0)
    # The trips of unlike gears can't be added.
    pooled = pooled.rename(columns={"pool": "gear"}).assign(trips=np.nan)
    pools = dict(zip(parts["gear"], parts["pool"], strict=True))
    return pd.concat([landings[~is_minor], pooled], ignore_index=True), pools
