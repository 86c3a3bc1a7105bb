"""The integrated model's files, any of which may be a `data.ss`, and its flags for selectivity."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from assessment import readers
from assessment._core.life_history import FAMILIES
from assessment.commands._accounts import show_synthesis
from assessment.commands._files import note
from assessment.errors import InputError
from assessment.synthesis import is_synthesis_file, read_synthesis


def read_lengths_by_gear(path: Path, options: readers.ReadOptions) -> dict[str, Any]:
    if not is_synthesis_file(path):
        return {"lengths": readers.read_lengths(path, options, by_group=True)}
    data = read_synthesis(path)
    for remark in data.remarks:
        note(path, options, remark)
    return {"lengths": data.lengths(partial(note, path, options))}


def read_landings(path: Path, options: readers.ReadOptions) -> pd.DataFrame | None:
    if not is_synthesis_file(path):
        return readers.read_stock_landings(path, options)
    landings = read_synthesis(path).landings(partial(note, path, options))
    if options.on_account:
        show_synthesis(path, landings=landings)
    return landings


def read_index(path: Path, options: readers.ReadOptions) -> pd.DataFrame | None:
    if not is_synthesis_file(path):
        return readers.read_index(path, options)
    index = read_synthesis(path).index(partial(note, path, options))
    if options.on_account:
        show_synthesis(path, index=index)
    return index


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
