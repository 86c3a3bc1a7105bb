"""The few figures of an outcome that are stored, to set measures side by side."""

from typing import Any

from assessment.errors import AssessmentError
from assessment.fishery import Fishery, FisheryMeasure, Outcome
from assessment.report.fishery import words


def compared(outcome: Outcome) -> dict[str, Any]:
    """The changes are table cells. Pairs keep their order in every database, as keys do not."""
    return {
        "name": outcome.name,
        "rules": words.rules_in_words(outcome.rules),
        "first_year": words.change_cell(outcome.first_year.value_change),
        "fifth_year": words.change_cell(outcome.value_change),
        "gears": [[x, words.change_cell(y.value_change)] for x, y in outcome.by_gear.items()],
        "at_risk": outcome.at_risk,
    }


def tried_again(fishery: Fishery, name: str, rules: list[dict[str, Any]]) -> dict[str, Any]:
    """A saved measure may name a gear or a stock that the fishery no longer has."""
    try:
        return compared(fishery.outcome(FisheryMeasure.from_dict({"name": name, "rules": rules})))
    except AssessmentError as error:
        return {"name": name, "error": str(error)}
