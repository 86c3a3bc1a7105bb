"""What landings alone suggest of a species that has no lengths. It is never a status."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from assessment.errors import UnsuitableDataError
from assessment.wording import percent_range
from server.common.months import this_month
from server.frame.models import Species
from server.landings.present.measures import KG_A_TONNE
from server.landings.query.trends import ESTIMATED, trend

if TYPE_CHECKING:
    from assessment.production import CatchMsy

# Musick's (1999) classes of resilience, by the least growth rate K of each.
_RESILIENCE_BY_K = {"high": 0.3, "medium": 0.15, "low": 0.05, "very-low": 0}
_NOT_ALL_ESTIMATED = (
    "The catches of {} years are not the survey's own. A step where the source changes may lie in "
    "the method or the area, and would be read as the fishery's."
)


def catch_only_inputs(
    species: Species,
    zone_ids: Collection[int],
    k: float | None = None,
    attached: Sequence[dict[str, Any]] = (),
    area: str | None = None,
) -> dict[str, Any]:
    """The latest run of whole years that is long enough, in tonnes. Use it inside a `snapshot`.

    `attached` years fill those that neither the survey nor a published total has.
    """
    from assessment.production.cmsy import FEWEST_YEARS

    table = trend(area, species, zone_ids).dropna(subset="landings_kg").set_index("year")
    catches = {row["year"]: row["catch"] for row in attached}
    catches |= (table["landings_kg"] / KG_A_TONNE).to_dict()
    finished = np.array(sorted(year for year in catches if year < this_month().year), int)
    runs = [run.tolist() for run in np.split(finished, np.flatnonzero(np.diff(finished) > 1) + 1)]
    years = max(runs[::-1], key=lambda run: min(len(run), FEWEST_YEARS))
    estimated = table.index[table["source"] == ESTIMATED]
    return {
        "years": years,
        "catch": [catches[year] for year in years],
        "other_years": len(set(years) - set(estimated)),
        "k": k or species.k,
    }


def catch_only_view(inputs: dict[str, Any], seed: int = 1) -> "CatchMsy":
    """Show its `if_believed`, never its own MSY, which rests on a guess from the last catch."""
    from assessment.production.cmsy import FEWEST_YEARS, cmsy

    years, k = inputs["years"], inputs["k"]
    if len(years) < FEWEST_YEARS:
        raise UnsuitableDataError(
            f"A view from catches alone needs {FEWEST_YEARS} whole years in a row; "
            f"there are {len(years)}. Published totals of earlier years count."
        )
    resilience: Any = k and next(name for name, least in _RESILIENCE_BY_K.items() if k > least)
    fit = cmsy(pd.Series(inputs["catch"]), years=years, resilience=resilience, seed=seed)
    least, most = fit.priors["start_depletion"]
    cautions = [
        f"The catches are those of {years[0]} to {years[-1]}.",
        "Catches can't show how much of the stock is left, and the yield depends on that.",
        f"The stock is assumed at {percent_range(least, most)} of its unfished size in {years[0]}.",
        f"Resilience is taken as {resilience.replace('-', ' ')}, from a K of {k:g}."
        if k
        else "Resilience is assumed medium, as the species' K is unknown.",
        "Landings that follow markets, rules or the climate mislead this method.",
    ]
    if inputs["other_years"]:
        cautions.append(_NOT_ALL_ESTIMATED.format(inputs["other_years"]))
    # More figures than two would look like knowledge.
    beliefs = fit.if_believed.map(lambda x: float(f"{x:.2g}") if isinstance(x, float) else x)
    return replace(fit, if_believed=beliefs, warnings=tuple(cautions))
