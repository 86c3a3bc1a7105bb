"""The record of one check, of the samples or of a fit."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Check:
    """One line of a checklist.

    Attributes:
        name: A stable key, such as "modes_move".
        question: What must hold, in plain words.
        passed: The answer, or None where the check doesn't apply or could not be made.
        finding: What was found, with its figures.
        remedy: What to collect or correct. In a result it is empty unless the check failed.
    """

    name: str
    question: str = field(default="", kw_only=True)
    passed: bool | None
    finding: str
    remedy: str = ""

    @property
    def failed(self) -> bool:
        return self.passed is not None and not self.passed


def by_name(*checks: Check) -> dict[str, Check]:
    return {check.name: check for check in checks}
