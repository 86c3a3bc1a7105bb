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
    "Check that the samples are one species, from gears that keep large fish. If they mix unlike "
    "gears, assess the one that keeps the largest fish alone (--only), or add the landings by gear "
    "for three years or more (--landings)."
)
GIVE_GROWTH = (
    "Give the length that these fish grow to, L∞, and their ratio M/K of natural deaths to growth "
    "(--linf and --m-over-k), from a study of this species. No new samples are then needed."
)


def fit_remedy(settings: Settings) -> str:
    """What would get round a fit that failed."""
    return CHECK_GEARS if settings.linf else GIVE_GROWTH


# Findings go to terminals and JSON, where a plain space serves better.
percent = partial(wording.percent, space=" ")
