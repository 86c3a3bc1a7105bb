"""What changed between two runs, in sentences."""

from typing import TYPE_CHECKING, Any

from assessment.status.outcome import MEDIAN_DEPLETION
from server.stocks.catch_history import NO_HISTORY
from server.stocks.inputs import Inputs
from server.stocks.wording import changes_in_words

if TYPE_CHECKING:
    from server.stocks.assessing import Findings

Summary = dict[str, Any]

REDEFINED = "The stock's species or zones changed, so this run can't be compared with the last."
NEW_RULE = "The status is now the class of the stock's size. The last run's was that of its SPR."
HEADLINES = {"fishing": "The fishing", "method": "The route", "year": "The year assessed"}
FIGURES = {
    "depletion": "Depletion",
    "spr": "SPR",
    "linf": "L∞",
    "k": "K",
    "z": "Z",
    "m": "M",
    "f": "F",
}
DATA = {"fish": "Fish measured", "samples": "Samples", "last_sample": "The latest sample"}
DATA |= {"earlier_years": "Years of catch from outside the survey"}
SETTINGS = {
    "growth": "The growth method",
    "linf": "The given L∞",
    "k": "The given K",
    "natural_mortality": "The given M",
    "temperature": "The temperature",
    "maturity_length": "The length at maturity",
    "weight_b": "The length-weight b",
    "steepness": "The given steepness",
    "start_depletion": "The given start depletion",
    "selection_change": "The changes of selectivity",
    "healthy_spr": "The limit for healthy",
    "overfished_spr": "The limit for overfished",
    "length_measure": "The length measure",
    "seed": "The seed",
}


_KEPT = (
    *("status", "status_rule", "probabilities", "in_doubt_with", "fishing"),
    *("fishing_probabilities", "method", "year", "direction", "estimates"),
    *("to_collect", "settings", "version"),
)
_KEPT_BY_YEAR = ("year", "status", "fishing", "spr", "depletion")


def summarise(inputs: Inputs, found: "Findings") -> Summary:
    """What the pages need of a run. Older runs lack some of these keys."""
    result, lengths = found.result, inputs["lengths"]
    history = inputs.get("catch_history", NO_HISTORY)
    is_fitted = result["method"] == "integrated"
    earlier = [row for row in history["years"] if row["landings_kg"] is not None]
    return {name: result[name] for name in _KEPT} | {
        "by_year": [{name: year.get(name) for name in _KEPT_BY_YEAR} for year in result["by_year"]],
        "target": (result["advice"] or {}).get("target"),
        "earlier_years": len(earlier) * is_fitted,
        "catch_history": history["used"] * is_fitted + history["cautions"],
        "fish": round(found.assessment.lengths.fish_measured.sum()),
        "samples": len(lengths["dates"]) if lengths else 0,
        "last_sample": max(lengths["dates"]) if lengths else None,
    }


def changes_between(before: Summary, after: Summary) -> list[str]:
    pairs = [("The status", before["status"], after["status"])]
    pairs += [
        (label, before[name], after[name]) for name, label in HEADLINES.items() if name in before
    ]
    pairs += [
        (label, before["estimates"][name]["value"], after["estimates"][name]["value"])
        for name, label in FIGURES.items()
        if name in before["estimates"] and name in after["estimates"]
    ]
    pairs += [(label, before.get(name, 0), after[name]) for name, label in DATA.items()]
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
    if "status_rule" not in before and after["status_rule"] == MEDIAN_DEPLETION:
        found.append(NEW_RULE)
    return found or ["No headline figure moved."]


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        value = changes_in_words(value) or None
    if value is None:
        return "none"
    return f"{value:.3g}" if isinstance(value, float) else str(value)
