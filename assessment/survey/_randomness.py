"""Whether the days that were visited could have been drawn at random."""

from math import comb

import numpy as np
from numpy.typing import NDArray

# Of each pattern, by chance. A country has hundreds of zone-months, so these must be small.
_WEEKENDS = 0.01
_OTHER_PATTERNS = 0.001
_FEWEST_DAYS = 4
_FEWEST_TO_BUNCH = 7
_SATURDAY = 5


def look_chosen(visited: NDArray[np.datetime64], open_days: NDArray[np.datetime64]) -> bool:
    """Whether these dates of a month favour weekends, weekdays, one day of the week or one spell.

    Landings follow the week and the moon, so such days give a biased estimate.
    """
    is_visited = np.isin(open_days, visited)
    days, visits = len(open_days), int(is_visited.sum())
    if visits < _FEWEST_DAYS:
        return False

    def chance(of_a_kind: NDArray[np.bool_]) -> float:
        """That at least so many of the visits fall on these days: the hypergeometric tail."""
        kind, hits = int(of_a_kind.sum()), int((of_a_kind & is_visited).sum())
        ways = (comb(kind, n) * comb(days - kind, visits - n) for n in range(hits, visits + 1))
        return sum(ways) / comb(days, visits)

    weekday = (open_days.astype(int) + 3) % 7
    is_weekend = weekday >= _SATURDAY
    if min(chance(is_weekend), chance(~is_weekend)) < _WEEKENDS:
        return True
    if min(chance(weekday == each) for each in range(7)) * 7 < _OTHER_PATTERNS:
        return True
    spell = int(np.ptp(np.flatnonzero(is_visited))) + 1
    bunched = (days - spell + 1) * comb(spell, visits) / comb(days, visits)
    return visits >= _FEWEST_TO_BUNCH and bunched < _OTHER_PATTERNS
