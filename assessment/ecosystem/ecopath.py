"""Ecopath's mass balance of a food web."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.spelling import name_key
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_PRODUCER, _DETRITUS, _FLEET = 1, 2, 3
_IMPORT = "import"
_NUMBERS = ("type", "biomass", "pb", "qb", "ee", "prodcons", "bioacc", "unassim", "catch")
_USUAL_UNASSIMILATED = 0.2


@dataclass(frozen=True, kw_only=True, eq=False)
class MassBalance(Result):
    """The table has the living groups. Rates are per year, and flows are in the biomass' unit.

    Attributes:
        balanced: Whether no group is eaten and fished faster than it produces, and none needs more
            energy than it assimilates.
        catch_trophic_level: The mean trophic level of what is caught.
    """

    title: ClassVar[str] = "Ecopath mass balance"

    balanced: bool
    groups: int
    total_biomass: float
    primary_production: float
    total_catch: float
    catch_trophic_level: float | None

    def _draw(self, axes: Axes) -> None:
        table = self.table.sort_values("trophic_level")
        axes.barh(table["group"], table["ee"], color=np.where(table["ee"] > 1, "C3", "C0"))
        axes.axvline(1, color="0.3", lw=0.8)
        axes.tick_params(axis="y", labelsize="x-small")
        axes.set(xlabel="Ecotrophic efficiency", ylabel="Groups, by trophic level")


def ecopath(groups: pd.DataFrame, diet: pd.DataFrame) -> MassBalance:
    """Solve B × P/B × EE = catch + accumulation + Σ predator's B × Q/B × share of its diet.

    Each living group may lack its biomass or its ecotrophic efficiency EE. It assumes one average
    year without migration. Detritus has trophic level 1, and is not itself balanced.

    Args:
        groups: A row for each `group`: `biomass`, `pb`, `qb` (or `prodcons`, which is P/Q) and
            `ee`. Optionally `type` (0 consumer, 1 producer, 2 detritus, 3 fleet), `catch`,
            `bioacc` and `unassim`. A fleet's landings are in a column of its name, and its
            discards in NAME.disc.
        diet: A row for each prey, named under `group`, and a column of shares for each consumer. A
            row `Import` is food from outside.

    Reference: Polovina 1984; Christensen and Pauly 1992.
    """
    web, warnings = _groups(groups, diet)
    living = web[web["type"] <= _PRODUCER].copy()
    shares = _diet(diet, web, warnings)
    eaten = shares.loc[living.index, living.index].to_numpy() * living["qb"].to_numpy()
    unknown_biomass = living["biomass"].isna().to_numpy()
    known = living["biomass"].fillna(0).to_numpy()
    demand = (living["catch"] + living["bioacc"]).to_numpy() + eaten @ known
    supply = living["pb"] * living["ee"].where(unknown_biomass, living["biomass"])
    try:
        found = np.linalg.solve(np.diag(supply) - eaten * unknown_biomass, demand)
        # Food from outside has no trophic level, so the rest of the diet stands for it.
        inside = (shares / shares.sum().replace(0, 1)).to_numpy()
        levels = np.linalg.solve(np.eye(len(web)) - inside.T, np.ones(len(web)))
    except np.linalg.LinAlgError:
        raise UnsuitableDataError("Some groups feed only on each other. Check the diets.") from None
    if (impossible := unknown_biomass & (found <= 0)).any():
        raise UnsuitableDataError(
            f"No biomass balances {living['group'].iloc[impossible.argmax()]}: nothing takes it, "
            "or it eats more of itself than it produces. Give its biomass."
        )
    living["estimated"] = np.where(unknown_biomass, "biomass", "ee")
    living["biomass"] = np.where(unknown_biomass, found, known)
    living["ee"] = np.where(unknown_biomass, living["ee"], found)
    living["trophic_level"] = pd.Series(levels, web.index)
    living["f"] = living["catch"] / living["biomass"]
    living["predation_m"] = eaten @ living["biomass"].to_numpy() / living["biomass"]
    faults = list(_imbalances(living))
    produced = living["biomass"] * living["pb"]
    total_catch = living["catch"].sum()
    shown = ["group", "trophic_level", "biomass", "pb", "qb", "ee", "catch", "f", "predation_m"]
    return MassBalance(
        balanced=not faults,
        groups=len(living),
        total_biomass=living["biomass"].sum(),
        primary_production=produced[living["type"] == _PRODUCER].sum(),
        total_catch=total_catch,
        catch_trophic_level=living["trophic_level"] @ living["catch"] / total_catch
        if total_catch
        else None,
        table=living[[*shown, "estimated"]].reset_index(drop=True),
        warnings=(*faults, *warnings),
    )


def _by_name(table: pd.DataFrame, what: str) -> pd.DataFrame:
    """With names and headers in one spelling."""
    keyed = table.rename(columns=lambda header: name_key(str(header)))
    if "group" not in keyed:
        raise InputError(f"The table of {what} needs a column `group`.")
    keyed.index = pd.Index([name_key(str(name)) for name in keyed["group"]])
    if keyed.index.has_duplicates or keyed.columns.has_duplicates:
        raise InputError(f"The table of {what} names a group or a column twice.")
    return keyed


def _groups(groups: pd.DataFrame, diet: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The groups other than fleets, with every rate known."""
    given = _by_name(groups, "groups")
    web = given.reindex(columns=_NUMBERS).astype(float).assign(group=given["group"])
    feeds = _by_name(diet, "diets").reindex(columns=web.index).sum() > 0
    is_consumer = feeds | (web["qb"] > 0) | (web["prodcons"] > 0)
    guessed = np.select([is_consumer, web["pb"] > 0], [0, _PRODUCER], _DETRITUS)
    web["type"] = web["type"].fillna(pd.Series(guessed, web.index))
    if not web["type"].isin(range(_FLEET + 1)).all() or (web[list(_NUMBERS[:6])] < 0).any(
        axis=None
    ):
        raise InputError("A `type` is 0, 1, 2 or 3, and no biomass or rate is below zero.")
    fleets = [fleet + part for fleet in web.index[web["type"] == _FLEET] for part in ("", "disc")]
    fished = given.columns.intersection([*fleets, "catch", "discard"])
    web["catch"] = given[fished].astype(float).sum(axis=1)
    web["qb"] = web["qb"].fillna(web["pb"] / web["prodcons"]).where(web["type"] == 0, 0)
    web["pb"] = web["pb"].fillna(web["qb"] * web["prodcons"])
    web = web[web["type"] != _FLEET].fillna({"bioacc": 0, "unassim": _USUAL_UNASSIMILATED})
    living = web[web["type"] <= _PRODUCER]
    lacks = {
        "its P/B": ~(living["pb"] > 0),
        "its Q/B or P/Q": (living["type"] == 0) & ~(living["qb"] > 0),
        "its biomass or its EE": ~(living["biomass"].fillna(living["ee"]) > 0),
    }
    for what, is_lacking in lacks.items():
        if is_lacking.any():
            raise InputError(
                f"{living['group'][is_lacking].iloc[0]} needs {what}, above zero. If it is not "
                "alive, check that the diets have the prey down and the predators across."
            )
    both = living["group"][living["biomass"].notna() & living["ee"].notna()]
    warnings = [f"{name} has a biomass, so its EE is worked out, not taken." for name in both]
    if fished.empty:
        unread = given.columns.difference(["group", *_NUMBERS])
        named = f" These are not read: {', '.join(unread)}." if len(unread) else ""
        warnings.append(f"There is no column `catch`, so nothing is fished.{named}")
    return web, warnings


def _diet(diet: pd.DataFrame, web: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    """Shares, with every group down as prey and across as predator."""
    given = _by_name(diet, "diets").drop(columns="group").astype(float).fillna(0)
    named = {*given.index[given.any(axis=1)], *given.columns[given.any()]}
    if strangers := named - {*web.index, _IMPORT}:
        raise InputError(f"The diets name {', '.join(sorted(strangers))}, which is no group.")
    given = given.reindex(columns=web.index, fill_value=0.0)
    totals = given.sum()
    is_consumer = web["type"] == 0
    whole = 100 if totals[is_consumer].median() > 50 else 1
    gap = (totals / whole - is_consumer).abs()
    if gap.max() > 0.05 or (given < 0).any(axis=None):
        raise InputError(
            f"The diet of {web['group'][gap.idxmax()]} adds up to {totals[gap.idxmax()]:.4g}. A "
            f"consumer's shares must add up to {whole}, with none below zero; others have none."
        )
    if gap.max() > 0.001:
        warnings.append(
            f"Diets that are up to {plain_percent(gap.max(), decimals=1)} off their whole are "
            "taken as given."
        )
    return given.reindex(web.index, fill_value=0.0) / whole


def _imbalances(living: pd.DataFrame) -> Iterator[str]:
    for row in living.itertuples():
        if not 0 <= row.ee <= 1 + 1e-9:
            yield (
                f"{row.group} has an EE of {row.ee:.3g}, which is impossible. Check its biomass, "
                "its P/B and its predators' diets."
            )
        if row.type == 0 and row.pb > row.qb * (1 - row.unassim):
            yield f"{row.group} produces more than it assimilates. Check its P/B and Q/B."
