"""A stock's landings, their errors and its trips, by gear, from the stored estimates."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from server.common.months import add_months, this_month
from server.frame.models import Species
from server.landings.figures import Figures, Question

COLUMNS = ["month", "gear", "landings_kg", "se_kg", "trips"]


def landings_by_gear(species: Species, zone_ids: Collection[int]) -> pd.DataFrame:
    """A row for each finished month and each gear that ever landed the species.

    A month that lacks part of the area is unknown: it would look like a fall in landings.
    """

    def table(measure: str, by: tuple[str, ...], **only: str) -> pd.DataFrame:
        last = add_months(this_month(), -1)
        question = Question(measure=measure, by=by, last=last, only=only, zone_ids=zone_ids)
        return Figures(question).table().astype(dict.fromkeys(by, str)).set_index(list(by))

    landed = table("landings", ("month", "gear"), species=species.code)
    gears = landed.index[landed["landings_kg"] > 0].unique("gear")
    if gears.empty:
        return pd.DataFrame(columns=COLUMNS)
    months, effort = table("effort", ("month",)), table("effort", ("month", "gear"))
    rows = pd.MultiIndex.from_product([months.index, gears], names=["month", "gear"])
    # In a month that was surveyed, a gear with no row landed nothing.
    found = landed[["landings_kg", "se_kg"]].reindex(rows, fill_value=0.0)
    found["trips"] = effort["trips"].reindex(rows, fill_value=0.0)
    is_partial = (months["missing"] != "").reindex(rows, level="month")
    found.loc[is_partial] = np.nan
    is_unweighed = (landed["missing"] != "").reindex(rows, fill_value=False)
    found.loc[is_unweighed, ["landings_kg", "se_kg"]] = np.nan
    return found.reset_index()[COLUMNS]
