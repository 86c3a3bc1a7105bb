"""What a reviewer's mark in KoboToolbox or ODK Central says of a submission."""

import re
from enum import Enum, auto

from assessment.readers._formats.grid import Cell, words_of


class Review(Enum):
    REJECTED = auto()
    ON_HOLD = auto()
    SOUND = auto()
    UNKNOWN = auto()


# Kobo writes the review in the language of whoever exports. The first that fits holds.
_WORDS = {
    Review.REJECTED: re.compile(
        r"\b(not approved|notapproved|rejected|non approuvee?s?|no aprobad[oa]|nao aprovad[oa]"
        r"|tidak disetujui|rejetee?|rechazad[oa]|rejeitad[oa])\b"
    ),
    Review.ON_HOLD: re.compile(
        r"\b(on ?hold|has ?issues|flagged|en attente|en espera|em espera)\b"
    ),
    Review.SOUND: re.compile(
        r"\b(approved|edited|received|approuvee?s?|aprobad[oa]|aprovad[oa]|disetujui)\b"
        r"|^(|na|n a|null|none|no status)$"
    ),
}


def review_in(cell: Cell) -> Review:
    """A submission that nobody has reviewed is sound."""
    words = words_of(cell)
    return next((each for each, known in _WORDS.items() if known.search(words)), Review.UNKNOWN)
