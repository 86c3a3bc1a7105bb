"""Files and flags of the VPAs and predictions that plain columns and numbers can't express."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd

from assessment import readers
from assessment.errors import InputError
from assessment.readers import ReadOptions


def read_index(path: Path, options: ReadOptions) -> pd.DataFrame:
    # The flags for sheets and columns describe the catches, not this file.
    return readers.read_survey_at_age(path)


def read_catch_at_age(path: Path, options: ReadOptions) -> dict[str, Any]:
    catch, is_plus = readers.read_catch_at_age(path, options)
    return {"catch": catch} | ({"plus_group": True} if is_plus else {})


def fleet_shares(text: str) -> dict[str, float]:
    try:
        pairs = (part.split("=") for part in text.split(","))
        return {name.strip(): float(share) for name, share in pairs}
    except ValueError:
        raise InputError(f"Write the fleets like trawl=0.7,gillnet=0.3, not {text!r}.") from None
