"""Numbers and times as enumerators type them, and the values that each can take."""

import math
import re
import unicodedata

from field_app.errors import EntryError
from field_app.language import _

# Wide on purpose: these stop the impossible, and the finish checks question the odd.
LIMITS = {
    "boats_landed": (0, 5000),
    "boats_expected": (1, 5000),
    "crew": (1, 500),
    "hours_fished": (0, 2400),
    "depth_m": (0, 11_000),
    "distance_km": (0, 10_000),
    "baskets": (0.001, 100_000),
    "basket_kg": (0.001, 5000),
    "weight_kg": (0.001, 1_000_000),
    "price_per_kg": (0, 1_000_000),
    "sample_kg": (0.001, 100_000),
    "length_cm": (0, 2000),
    "weight_g": (0.001, 5_000_000),
    "maturity_stage": (1, 7),
}
MAX_NOTE = 500
WHOLE = {"boats_landed", "boats_expected", "crew", "maturity_stage"}


def plain_digits(text: str) -> str:
    """`text` with the digits of any script as 0 to 9."""
    return "".join(str(unicodedata.decimal(letter, letter)) for letter in text)


def parse_number(text: str) -> float | None:
    """A number with a decimal point or comma, in any digits. None if nothing was typed."""
    plain = plain_digits(text).strip().replace(",", ".")
    if not plain:
        return None
    if not re.fullmatch(r"\d+\.?\d*|\.\d+", plain):
        raise EntryError(_("“{text}” is not a number.").format(text=text))
    return float(plain)


def parse_time(text: str) -> str:
    """`4`, `430`, `4.30` or `04:30` as HH:MM. Empty if nothing was typed."""
    plain = plain_digits(text).strip()
    if not plain:
        return ""
    match = re.fullmatch(r"(\d{1,2}?)[:.,]?(\d\d)?", plain)
    if not match or int(match[1]) > 23 or int(match[2] or 0) > 59:
        raise EntryError(
            _("“{text}” is not a time. For half past four, type 430.").format(text=text)
        )
    return f"{int(match[1]):02}:{match[2] or '00'}"


def hours_away(departure: str, arrival: str) -> float | None:
    """The hours between two HH:MM times, for a trip of under a day."""
    if not (departure and arrival):
        return None
    left, came = (int(time[:2]) + int(time[3:]) / 60 for time in (departure, arrival))
    return round((came - left) % 24, 2) or None


def checked(name: str, value: float | None) -> float | None:
    """`value` as it is stored, if the quantity `name` can have it."""
    if value is None:
        return None
    low, high = LIMITS[name]
    if not (math.isfinite(value) and low <= value <= high):
        raise EntryError(
            _("{value} is not possible here. It must be from {low} to {high}.").format(
                value=show(value), low=show(low), high=show(high)
            )
        )
    if name in WHOLE and value != int(value):
        raise EntryError(_("{value} must be a whole number.").format(value=show(value)))
    return int(value) if value == int(value) else float(value)


def show(value: float | None) -> str:
    """A number to three decimals at most, with no trailing zeros."""
    return "" if value is None else f"{value:.3f}".rstrip("0").rstrip(".")
