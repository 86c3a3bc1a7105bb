"""Marks the standard analyses against the truth of a simulated fishery."""

import numpy as np
import pandas as pd

from assessment.growth import GrowthCurve

PARTS = ("elefan", "catch_curve", "vpa", "sliced_vpa", "yield_per_recruit", "thompson_bell")


def true_f(fishery, survey, lengths, weights):
    """By year: F of all gears, as a weighted mean over some lengths."""
    kept = [np.average(gear.keeps(np.asarray(lengths)), weights=weights) for gear in fishery.gears]
    return survey.gear_f @ kept


def errors(outcome, fishery, survey):
    """Relative errors, except for φ′ and SPR. A part that is missing has none."""
    parts, found = outcome.parts, {}
    recent = survey.truth.iloc[-3:].mean()
    if searched := parts.get("elefan"):
        found["elefan L∞"] = searched.linf / fishery.linf - 1
        found["elefan K"] = searched.k / fishery.k - 1
        found["elefan φ′"] = searched.phi_prime - GrowthCurve(fishery.linf, fishery.k).phi_prime
    if line := parts.get("catch_curve"):
        used = line.table[line.table["used"]]
        f = true_f(fishery, survey, (used["lower"] + used["upper"]) / 2, used["count"])
        found["catch_curve Z"] = line.z / (fishery.m + f.iloc[-3:].mean()) - 1
    if vpa := parts.get("vpa"):
        used = vpa.table[vpa.table["length"].between(vpa.from_length, vpa.to_length)]
        f = true_f(fishery, survey, used["length"], used["mean_numbers"])
        found["vpa F"] = vpa.selected_f / f.iloc[-3:].mean() - 1
    if sliced := parts.get("sliced_vpa"):
        years = sliced.by_year.set_index("year").query("assumed_share < 0.5")
        found["sliced_vpa F"] = (years["f"] / f).median() - 1
        spawners = years["spawning_biomass"] / survey.truth["spawning_t"]
        found["sliced_vpa spawners"] = spawners.median() - 1
    if per_recruit := parts.get("yield_per_recruit"):
        found["yield_per_recruit SPR"] = per_recruit.spr - recent["spr"]
    if predicted := parts.get("thompson_bell"):
        found["thompson_bell SPR"] = predicted.spr - recent["spr"]
        found["thompson_bell spawners"] = predicted.spawning_biomass / recent["spawning_t"] - 1
        if predicted.msy:
            found["thompson_bell MSY"] = predicted.msy / survey.msy()[0] - 1
    return found


def summarise(rows):
    table = pd.DataFrame(rows)
    sizes = table.abs()
    summary = {"fisheries": table.count(), "median error": sizes.median()}
    return pd.DataFrame(summary | {"nine in ten": sizes.quantile(0.9), "bias": table.median()})
