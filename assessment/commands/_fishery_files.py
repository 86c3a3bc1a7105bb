"""The integrated model's file of lengths, and its flag for selection."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from assessment import readers
from assessment.errors import InputError


def read_lengths_by_gear(path: Path, options: readers.ReadOptions) -> dict[str, Any]:
    return {"lengths": readers.read_lengths(path, options, by_group=True)}


def selection(text: str) -> dict[str, str]:
    """From `GEAR=FAMILY`, several being parted by commas."""
    pairs = [
        each.rpartition("=") for each in re.split(r"(?<==logistic),|(?<==bell),|(?<==dome),", text)
    ]
    if not all(gear.strip() and family.strip() for gear, _, family in pairs):
        raise InputError(
            f"Write --selection as GEAR=logistic, GEAR=bell or GEAR=dome, not {text!r}."
        )
    return {gear.strip(): family.strip().lower() for gear, _, family in pairs}
