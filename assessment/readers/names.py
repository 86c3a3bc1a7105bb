"""Names that are none, and names so alike that one may be a slip. Not a public module."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from assessment._core.spelling import label_key, plain, unaccented
from assessment.readers._problems import quoted
from assessment.readers._values.numbers import MISSING

__all__ = ["describe_twins", "is_placeholder", "label_key", "near_twins"]

# In a shorter word, one letter makes another name.
_SHORTEST_TO_MISSPELL = 5
_MOST_NAMED = 8


def is_placeholder(text: str) -> bool:
    """Whether it stands for an empty cell. In capitals, NAN is a species of FAO's list."""
    return text != "NAN" and plain(text).strip() in MISSING


def near_twins(names: Iterable[str]) -> list[tuple[str, str]]:
    """Pairs that differ only in spaces, signs or leading zeros, or by one slip in a long word."""
    alike = defaultdict(list)
    for name in sorted(set(names)):
        for key in set(_keys(name)):
            alike[key].append(name)
    return sorted({pair for own in alike.values() for pair in combinations(own, 2)})


def _keys(name: str) -> Iterator[str]:
    """The name without signs, then with each letter of its long words left out in turn."""
    words = re.findall(r"\d+|[^\s\d!-/:-@\[-`{-~]+", unaccented(plain(name)))
    words = [f"#{int(word)}#" if word.isdecimal() else word for word in words]
    yield "".join(words)
    for number, word in enumerate(words):
        if len(word) >= _SHORTEST_TO_MISSPELL and not word.startswith("#"):
            for at in range(len(word)):
                yield "".join([*words[:number], word[:at], word[at + 1 :], *words[number + 1 :]])


def describe_twins(kind: str, twins: Sequence[tuple[str, str]]) -> str:
    pairs = [f"{quoted(one)} and {quoted(other)}" for one, other in twins[:_MOST_NAMED]]
    more = f"; and {len(twins) - _MOST_NAMED} more pairs" * (len(twins) > _MOST_NAMED)
    listed = "; ".join(pairs) + more
    return f"Each of these counts as a {kind} of its own. Check that they differ: {listed}."
