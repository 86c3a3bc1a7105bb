"""First-sale prices, averaged over the landings."""

import pandas as pd

from assessment.survey._expansion import Expansion
from assessment.survey._tables import require_columns
from assessment.survey.records import Survey


def catch_prices(survey: Survey) -> pd.Series:
    """The price at which `estimate_value` counts each of the catches. NaN where it finds none."""
    return pd.Series(Expansion(survey).prices[0], survey.catches.index)


def mean_prices(survey: Survey) -> pd.DataFrame:
    """The price of each `species` and `gear`, weighted by the landings that each quote stands for.

    Gives `price_per_kg`, the number of `quotes` and those `landings_kg`. Catches without a price
    are left out.
    """
    require_columns(survey.catches, "catches", ["price_per_kg"])
    expansion = Expansion(survey)
    raised = expansion.landings
    price = survey.catches["price_per_kg"].to_numpy(dtype=float)[raised.source]
    kg = raised.amount * expansion.of_day("weight")[raised.tally]
    quotes = pd.DataFrame(
        {
            "species": survey.catches["species"].to_numpy()[raised.source],
            "gear": expansion.tallies["gear"].to_numpy()[raised.tally],
            "price_per_kg": price * kg,
            "quotes": 1,
            "landings_kg": kg,
        }
    )
    table = quotes[~raised.imputed & (price > 0)].groupby(["species", "gear"]).sum()
    table["price_per_kg"] /= table["landings_kg"]
    return table.reset_index()
