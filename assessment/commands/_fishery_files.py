"""The integrated model's file of lengths, and its flags for selectivity."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from assessment import readers
from assessment._core.life_history import FAMILIES
from assessment.errors import InputError


def read_lengths_by_gear(path: Path, options: readers.ReadOptions) -> dict[str, Any]:
    return {"lengths": readers.read_lengths(path, options, by_group=True)}


def selection(text: str) -> dict[str, str]:
    """From `GEAR=FAMILY`, several being parted by commas."""
    # A gear's name may hold a comma, so only one that follows a family parts two pairs.
    after_a_family = "|".join(f"(?<=={family})," for family in FAMILIES)
    pairs = [each.rpartition("=") for each in re.split(after_a_family, text)]
    if not all(gear.strip() and family.strip() for gear, _, family in pairs):
        forms = " or ".join(f"GEAR={family}" for family in FAMILIES)
        raise InputError(f"Write --selection as {forms}, not {text!r}.")
    return {gear.strip(): family.strip().lower() for gear, _, family in pairs}


def selection_change(text: str) -> dict[str, tuple[int, ...]]:
    """From `GEAR=YEAR`, several being parted by commas. A gear may be named more than once."""
    changes: dict[str, tuple[int, ...]] = {}
    for pair in re.split(r"(?<==\d{4}),", text):
        gear, _, year = (part.strip() for part in pair.rpartition("="))
        if not (gear and re.fullmatch(r"\d{4}", year)):
            raise InputError(f"Write --selection-change as GEAR=YEAR, not {pair!r}.")
        changes[gear] = (*changes.get(gear, ()), int(year))
    return changes
