"""The checks that samples and a fit must pass before a stock is given a status."""

from __future__ import annotations

from collections.abc import Mapping

from assessment._core.check import Check

_QUESTIONS = {
    "enough_months": "Were fish measured in enough months of the year?",
    "enough_fish": "Were enough fish measured?",
    "enough_classes": "Do the length classes show the whole range of sizes in enough detail?",
    "inputs_match": "Do the lengths and the given values belong together?",
    "maturity_known": "Is the length at maturity known?",
    "modes_move": "Do the sizes rise from month to month, as growing fish would make them?",
    "converged": "Did the fit converge to one answer?",
    "within_bounds": "Is every estimate inside its possible range?",
    "precise": "Are growth and mortality known well enough to use?",
    "residuals": "Does the model fit the samples?",
    "methods_agree": "Do different methods agree?",
}


def checklist(made: Mapping[str, Check]) -> tuple[Check, ...]:
    checks = []
    for name, question in _QUESTIONS.items():
        check = made.get(name, Check(name, None, "This route does not use this check."))
        passed = None if check.passed is None else bool(check.passed)
        remedy = check.remedy if check.failed else ""
        checks.append(Check(name, passed, check.finding, remedy, question=question))
    return tuple(checks)
