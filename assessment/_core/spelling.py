"""When two spellings are one name. Each key here forgives more than the one before it."""

import re
import unicodedata

_SIGNS = str.maketrans("−–—‐‒٫٬", "-----.'")


def plain(text: str) -> str:
    """Lower-case text with ASCII digits and signs, whatever keyboard typed it."""
    if not text.isascii():
        text = "".join(
            # Folding ½ or ² into digits would change the number that they follow.
            letter
            if unicodedata.category(letter) == "No"
            else unicodedata.normalize("NFKC", str(unicodedata.decimal(letter, letter)))
            for letter in text.translate(_SIGNS)
        )
    return text.lower()


def spelling_key(name: str) -> str:
    """What two spellings of one code or name share: they may differ in case and a final stop."""
    return plain(name).casefold().removesuffix(".") or name


def label_key(name: str) -> str:
    """As `spelling_key`, and they may differ in spaces too, except between two digits."""
    return re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", spelling_key(name))


def name_key(name: str) -> str:
    """As `label_key`, and they may differ in hyphens, stops and underscores too.

    It matches names across files. A break between two digits stays, so gear 01.1 is not gear 011.
    """
    return label_key(re.sub(r"[\s_.-]+", " ", plain(name)))


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not "\u0300" <= c <= "\u036f")
