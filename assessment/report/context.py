"""What a report can tell besides the assessment itself."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from assessment.production import CatchMsy
    from assessment.result import Result
    from assessment.status.advice import Price


@dataclass(frozen=True, kw_only=True, eq=False)
class ReportContext:
    """Facts about a stock and a run. All are optional; the report says which it lacks.

    Attributes:
        name: The stock's name.
        scientific_name: The species' scientific name.
        area: Where the stock lives or is landed.
        source: Where the length samples came from.
        landings: `month` (as 2024-01) or `year`, and `landings_kg`. If known, also `gear`, and
            `se_kg` or the 95 % limits `low_kg` and `high_kg`.
        trend: A longer series by `year`: `landings_kg`, its `source` ("estimated", "published"
            or a mixture) and `notes`.
        price: The price of a kg: one number, or a function of an array of lengths in cm.
        price_source: Where the prices came from.
        gear_shares: Each gear's catch in numbers, on any scale. F is split in proportion.
        length_weight: A fitted length-weight relation.
        maturity: A fitted maturity ogive.
        production: A fitted surplus production model.
        catch_only: A result of `cmsy`, for a stock that has no lengths.
        age_vpa: A VPA of catch at age.
        left_out: Why any of the above is missing, by its name.
        changes: What changed since the last run, a sentence each; None if there was no last run.
        warnings: Cautions about the inputs, shown with the assessment's own.
        run_id: What identifies this run.
        made_on: The date of the run.
        draft: Whether the report is marked as a draft until it is signed off.
        names_flags: Whether its readers use the command line, so that a remedy may name a flag.
    """

    name: str = "Unnamed stock"
    scientific_name: str = ""
    area: str = ""
    source: str = ""
    landings: pd.DataFrame | None = None
    trend: pd.DataFrame | None = None
    price: Price | None = None
    price_source: str = ""
    gear_shares: Mapping[str, float] = field(default_factory=dict)
    length_weight: Result | None = None
    maturity: Result | None = None
    production: Result | None = None
    catch_only: CatchMsy | None = None
    age_vpa: Result | None = None
    left_out: Mapping[str, str] = field(default_factory=dict)
    changes: Sequence[str] | None = None
    warnings: Sequence[str] = ()
    run_id: str = ""
    made_on: dt.date | None = None
    draft: bool = True
    names_flags: bool = False
