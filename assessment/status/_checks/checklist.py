"""The checks that samples and a fit must pass before a stock is given a status."""

from __future__ import annotations

from collections.abc import Mapping

from assessment.status._checks.verdict import Verdict
from assessment.status.outcome import Check

_QUESTIONS = {
    "enough_months": "Were fish measured in enough months of the year?",
    "enough_fish": "Were enough fish measured?",
    "enough_classes": "Do the length classes show the whole range of sizes in enough detail?",
    "inputs_match": "Do the lengths and the given values belong together?",
    "maturity_known": "Is the length at maturity known?",
    "modes_move": "Do the sizes rise from month to month, as growing fish would make them?",
    "converged": "Did the fit settle on one answer?",
    "within_bounds": "Is every estimate inside its possible range?",
    "precise": "Are growth and mortality known well enough to use?",
    "residuals": "Does the model fit the samples?",
    "methods_agree": "Do different methods agree?",
}


def checklist(verdicts: Mapping[str, Verdict]) -> tuple[Check, ...]:
    checks = []
    for name, question in _QUESTIONS.items():
        verdict = verdicts.get(name, Verdict(None, "It has no part in this route."))
        checks.append(
            Check(
                name=name,
                question=question,
                passed=None if verdict.passed is None else bool(verdict.passed),
                finding=verdict.finding,
                remedy=verdict.remedy if verdict.failed else "",
            )
        )
    return tuple(checks)
