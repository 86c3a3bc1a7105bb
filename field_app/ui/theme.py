"""Colours for bright sun. A test holds every pair to WCAG's strictest contrast, 7 to 1."""

from typing import NamedTuple

Colour = tuple[float, float, float, float]


def _rgb(code: str) -> Colour:
    red, green, blue = (value / 255 for value in bytes.fromhex(code))
    return red, green, blue, 1


PAPER = _rgb("eef2f4")
PRACTICE_PAPER = _rgb("f6d9f3")
WHITE = _rgb("ffffff")
INK = _rgb("0b1b26")
NAVY = _rgb("0a3049")
SEA = _rgb("075a8c")
EDGE = _rgb("7d909c")
HINT = _rgb("4a5a64")
BAR = _rgb("8fd0f0")


class Tone(NamedTuple):
    fill: Colour | None
    ink: Colour
    edge: Colour | None = None


TONES = {
    "bare": Tone(None, INK),
    "plain": Tone(WHITE, INK, EDGE),
    "card": Tone(WHITE, INK),
    "quiet": Tone(_rgb("d7e1e7"), INK),
    "header": Tone(NAVY, WHITE),
    "title": Tone(None, WHITE),
    "on header": Tone(_rgb("27536f"), WHITE),
    "main": Tone(SEA, WHITE),
    "focus": Tone(_rgb("dff1fb"), INK, SEA),
    "good": Tone(_rgb("0d6033"), WHITE),
    "done": Tone(_rgb("d8f0df"), _rgb("0a4424")),
    "alert": Tone(_rgb("ffc933"), INK),
    "bad": Tone(_rgb("a3161a"), WHITE),
    "destructive": Tone(_rgb("fff0ee"), _rgb("8f1216"), _rgb("a3161a")),
    "practice": Tone(_rgb("8a1580"), WHITE),
}
