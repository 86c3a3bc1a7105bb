"""The remedies that several checks share. Flags stand in brackets, so pages can drop them."""

from assessment.status.settings import Settings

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
    """What to do about a fit that failed."""
    return CHECK_GEARS if settings.linf else GIVE_GROWTH
