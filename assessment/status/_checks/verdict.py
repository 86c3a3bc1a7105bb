"""What the checks of the samples and the checks of the fits have in common."""

from functools import partial
from typing import NamedTuple

from assessment import wording
from assessment.status.settings import Settings


class Verdict(NamedTuple):
    """`passed` is None if it doesn't apply. Flags stand in brackets, so pages can drop them."""

    passed: bool | None
    finding: str
    remedy: str = ""

    @property
    def failed(self) -> bool:
        return self.passed is not None and not self.passed


CHECK_GEARS = (
    "Check that the samples are of one species, and from gears (ways of fishing) that can catch "
    "large fish. If there are several gears, use only the one that catches the largest fish "
    "(--only). Or add each gear's total catch for three years or more (--landings)."
)
GIVE_GROWTH = (
    "Find a study of this species. Give the length that the fish grow to (L∞), and how fast they "
    "die compared with how fast they grow (M/K) (--linf and --m-over-k). No new samples are then "
    "needed."
)


def fit_remedy(settings: Settings) -> str:
    """What would get round a fit that failed."""
    return CHECK_GEARS if settings.linf else GIVE_GROWTH


# Findings go to terminals and JSON, where a plain space serves better.
percent = partial(wording.percent, space=" ")
