"""The ways in which a length is measured, and their spellings."""

import re

MEASURES = {
    "total": ("tl", "total length"),
    "fork": ("fl", "fork length"),
    "standard": ("sl", "standard length"),
    "carapace": ("cl", "cw", "carapace length", "carapace width"),
    "mantle": ("dml", "mantle length", "dorsal mantle length"),
    "disc": ("dw", "disc width", "disk", "disk width"),
}


def measure_named(text: str) -> str | None:
    """The measure that a header or a setting names, such as "fork" for `FL_cm`."""
    words = set(re.findall(r"[a-z]+", text.lower()))
    return next((name for name, others in MEASURES.items() if words & {name, *others}), None)
