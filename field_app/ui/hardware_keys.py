"""What a key of a hardware keyboard means to the number pad.

SDL sends typed text only while a text box has the focus, so the pad reads the keys themselves.

The pad takes digits in any script, a point or comma, Backspace, Tab and Enter.
"""

import sys

from field_app.rules.quantities import plain_digits

BACKSPACE = 8
TAB = 9
ENTER = (13, 271)
# Kivy's codes for the numeric keypad.
_KEYPAD = dict(enumerate("0123456789.", start=256))
_MARKS = ".,:;"  # A colon, as in 4:30, is on the semicolon's key.


def pad_keys(text: str) -> str:
    """The digits of `text`, from any script, and its decimal marks as points."""
    keys = ("." if letter in _MARKS else letter for letter in plain_digits(text))
    return "".join(key for key in keys if key in "0123456789.")


def pad_key(code: int) -> str:
    """The pad's key for a key code, or nothing."""
    if code in _KEYPAD:
        return _KEYPAD[code]
    return pad_keys(chr(code)) if 0 < code <= sys.maxunicode else ""
