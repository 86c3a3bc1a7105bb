"""Each life-history value comes from the stock, else the survey's fish, else the species list."""

from typing import Any

import pandas as pd

from assessment.biology import LengthWeight, MaturityOgive, length_weight, maturity_ogive
from assessment.errors import AssessmentError, InputError
from assessment.status import Settings
from server.frame.lookup import present_names
from server.frame.models import Gear
from server.stocks.models import Stock

FIRST_MATURE_STAGE = 3
FEWEST_WEIGHED, FEWEST_STAGED = 30, 50
USUAL_B = (2.5, 3.5)
SPECIES_LIST = "The species list"


def fit_single_fish(
    fish: dict[str, list[Any]],
) -> tuple[LengthWeight | None, MaturityOgive | None, dict[str, str]]:
    """The two fits, and the reason for each that could not be made."""
    table = pd.DataFrame(fish)
    reasons = {}
    weighed = table.dropna(subset="weight_g")
    staged = table.dropna(subset="maturity_stage")
    # Spawning potential is about eggs, so females are used where there are enough.
    females = staged[staged["sex"] == "female"]
    staged = females if len(females) >= FEWEST_STAGED else staged
    weight = maturity = None
    try:
        _require(len(weighed), FEWEST_WEIGHED, "weighed singly")
        weight = length_weight(weighed["length_cm"], weighed["weight_g"])
    except AssessmentError as lack:
        reasons["length_weight"] = str(lack)
    try:
        _require(len(staged), FEWEST_STAGED, "staged for maturity")
        stages = staged["maturity_stage"].astype(float)
        maturity = maturity_ogive(staged["length_cm"], stages, mature_from_stage=FIRST_MATURE_STAGE)
    except AssessmentError as lack:
        reasons["maturity"] = str(lack)
    return weight, maturity, reasons


def _require(count: int, fewest: int, what: str) -> None:
    if count < fewest:
        raise InputError(f"{count} fish were {what}; {fewest} are needed.")


def selection_changes(stock: Stock) -> dict[str, tuple[int, ...]]:
    """By each gear's present code."""
    codes = present_names(Gear) if stock.selection_change else {}
    changes: dict[str, set[int]] = {}
    for gear, years in stock.selection_change.items():
        changes.setdefault(codes.get(gear, gear), set()).update(years)
    return {gear: tuple(sorted(years)) for gear, years in changes.items()}


def settings_for(
    stock: Stock, weight: LengthWeight | None = None, maturity: MaturityOgive | None = None
) -> Settings:
    values: dict[str, Any] = {}
    sources: dict[str, str] = {}

    def offer(source: str, **given: float | None) -> None:
        """Take these values together, unless some are missing or an earlier offer was taken."""
        if None not in given.values() and not given.keys() & values.keys():
            values.update(given)
            sources.update(dict.fromkeys(given, source))

    is_growth_known = stock.growth == Stock.Growth.KNOWN
    if is_growth_known:
        offer(stock.growth_source, linf=stock.linf, k=stock.k)
    offer(stock.mortality_source, natural_mortality=stock.natural_mortality)
    offer(stock.mortality_source, temperature=stock.temperature)
    offer(stock.maturity_source, maturity_length=stock.maturity_length)
    offer(stock.weight_source, weight_a=stock.weight_a, weight_b=stock.weight_b)

    offer(stock.model_source, steepness=stock.steepness)
    offer(stock.model_source, start_depletion=stock.start_depletion)

    if weight and USUAL_B[0] <= weight.b <= USUAL_B[1]:
        mean_a = weight.a * weight.bias_factor
        offer(f"{weight.n:,} fish weighed in the survey", weight_a=mean_a, weight_b=weight.b)
    if maturity and not maturity.warnings:
        offer(
            f"{maturity.n:,} fish staged in the survey",
            maturity_length=maturity.l50,
            maturity_length_95=maturity.l95,
        )

    species = stock.species
    if stock.temperature is None:
        offer(SPECIES_LIST, natural_mortality=species.natural_mortality)
    if species.measure == stock.measure:
        offer(SPECIES_LIST, maturity_length=species.maturity_length_cm)
        offer(SPECIES_LIST, weight_a=species.weight_a, weight_b=species.weight_b)
        if is_growth_known:
            offer(SPECIES_LIST, linf=species.linf, k=species.k)
    if is_growth_known and "linf" not in values:
        raise InputError("Give L∞ and K, or let growth be fitted.")
    return Settings(
        growth="elefan" if stock.growth == Stock.Growth.ELEFAN else "likelihood",
        healthy_spr=stock.healthy_spr,
        overfished_spr=stock.overfished_spr,
        length_measure=stock.measure,
        life_history_measure=stock.measure,
        selection_change=selection_changes(stock),
        seed=stock.seed,
        sources=sources,
        **values,
    )
