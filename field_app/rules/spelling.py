"""Names as a search compares them: in any case, in any script, and not quite rightly spelt."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from field_app.rules.quantities import plain_digits
from field_app.scripts import romanised

SHORTEST_FORGIVEN = 4  # Anything is close to a shorter word.
MOST_GUESSES = 5
LEAST_LIKENESS = 0.78
# Spellings of one sound, in English and in Indian names written in Latin letters.
_SAME_SOUND = {"ph": "f", "ee": "i", "oo": "u", "c": "k", "q": "k", "w": "v", "y": "i", "h": ""}
_SOUNDS = re.compile("|".join(_SAME_SOUND))
_DOUBLED = re.compile(r"(.)\1+")


def folded(text: str) -> str:
    """One case, one set of digits, and no joiners or Latin accents."""
    letters = unicodedata.normalize("NFKD", plain_digits(text).casefold())
    kept = (c for c in letters if not "\u0300" <= c <= "\u036f" and c not in "\u200c\u200d")
    return " ".join("".join(kept).replace("-", " ").replace("(", " ").split())


def searchable_words(row: Mapping[str, Any]) -> str:
    """A code's names between bars. A local name is there in Latin letters too."""
    local = row.get("local_names") or []
    names = [row["code"], row.get("name"), row.get("scientific_name"), *local]
    names += [romanised(name) for name in local if not name.isascii()]
    return "".join(f"| {folded(name)} " for name in names if name) + "|"


def _sound(word: str) -> str:
    plain = word[0] + _SOUNDS.sub(lambda found: _SAME_SOUND[found[0]], word[1:])
    return _DOUBLED.sub(r"\1", _initial(word) + plain[1:])


def _initial(word: str) -> str:
    return _SAME_SOUND.get(word[:2]) or _SAME_SOUND.get(word[0]) or word[0]


class Vocabulary:
    """The words of a code list. A guess keeps the first sound, which few people get wrong."""

    def __init__(self, words: Iterable[str]) -> None:
        self._by_initial = defaultdict(list)
        for word in words:
            self._by_initial[_initial(word)].append(word)
        self._sounds: dict[str, dict[str, list[str]]] = {}

    def guesses(self, typed: str) -> list[str]:
        """The words that `typed` may stand for, or be the start of. The likeliest come first."""
        if len(typed) < SHORTEST_FORGIVEN:
            return []
        sound = _sound(typed)
        known = self._sounds_from(_initial(typed))
        begun = sorted((each for each in known if each.startswith(sound)), key=len)
        as_long = [each for each in known if abs(len(each) - len(sound)) <= 2]
        close = difflib.get_close_matches(sound, as_long, MOST_GUESSES, LEAST_LIKENESS)
        likeliest = dict.fromkeys(close + begun[:MOST_GUESSES])
        return [word for each in likeliest for word in known[each][:MOST_GUESSES]]

    def _sounds_from(self, initial: str) -> dict[str, list[str]]:
        if initial not in self._sounds:
            self._sounds[initial] = {}
            for word in sorted(self._by_initial[initial]):
                self._sounds[initial].setdefault(_sound(word), []).append(word)
        return self._sounds[initial]
