"""What changed between two runs, in sentences."""

from typing import Any

from assessment.status import StockAssessment
from server.stocks.inputs import Inputs

Summary = dict[str, Any]

FIGURES = {"spr": "SPR", "linf": "L∞", "k": "K", "z": "Z", "m": "M", "f": "F"}
DATA = {"fish": "Fish measured", "samples": "Samples", "last_sample": "The latest sample"}
SETTINGS = {
    "growth": "The growth method",
    "linf": "The given L∞",
    "k": "The given K",
    "natural_mortality": "The given M",
    "temperature": "The temperature",
    "maturity_length": "The length at maturity",
    "weight_b": "The length-weight b",
    "healthy_spr": "The limit for healthy",
    "overfished_spr": "The limit for overfished",
    "length_measure": "The length measure",
    "seed": "The seed",
}


def summarise(inputs: Inputs, assessment: StockAssessment, result: dict[str, Any]) -> Summary:
    lengths = inputs["lengths"]
    kept = ("status", "probabilities", "estimates", "to_collect", "settings", "version")
    since_format_2 = ("method", "year", "direction", "in_doubt_with")
    return {name: result[name] for name in (*kept, *since_format_2)} | {
        "by_year": [
            {name: year[name] for name in ("year", "status", "spr")} for year in result["by_year"]
        ],
        "zones": ", ".join(inputs["zones"]),
        "fish": round(assessment.lengths.fish_measured.sum()),
        "samples": len(lengths["dates"]) if lengths else 0,
        "last_sample": max(lengths["dates"]) if lengths else None,
    }


def changes_between(before: Summary, after: Summary) -> list[str]:
    if before["zones"] != after["zones"]:
        return ["The stock's zones changed, so this run can't be compared with the last."]
    pairs = [("The status", before["status"], after["status"])]
    pairs += [
        (label, before[name], after[name])
        for name, label in (("method", "The route"), ("year", "The year assessed"))
        if name in before
    ]
    pairs += [
        (label, before["estimates"][name]["value"], after["estimates"][name]["value"])
        for name, label in FIGURES.items()
    ]
    pairs += [(label, before[name], after[name]) for name, label in DATA.items()]
    pairs += [
        (label, before["settings"].get(name), after["settings"].get(name))
        for name, label in SETTINGS.items()
    ]
    pairs.append(("Catchbook's version", before["version"], after["version"]))
    found = [
        f"{label} went from {_shown(old)} to {_shown(new)}."
        for label, old, new in pairs
        if _shown(old) != _shown(new)
    ]
    return found or ["No headline figure moved."]


def _shown(value: Any) -> str:
    if value is None:
        return "none"
    return f"{value:.3g}" if isinstance(value, float) else str(value)
