"""A stock's catch and effort year by year, for its production model."""

from typing import Any

import pandas as pd

from assessment.errors import AssessmentError
from server.landings.present.measures import KG_A_TONNE
from server.landings.query.species_records import SpeciesRecords
from server.landings.query.trends import BOTH, PUBLISHED

Row = dict[str, Any]

STANDARDISED = (
    "The effort of the survey's {years} years is standardised for gear, zone and month, on the "
    "scale of {first}. A gear's own improvement is not allowed for."
)
AS_COUNTED = "Effort is as counted, with every gear alike, since it could not be standardised: {}"


def yearly_series(
    records: SpeciesRecords, history: Row | None, long_series: pd.DataFrame | None
) -> tuple[list[Row], str]:
    """Catch in tonnes and effort, and how the survey's effort was made.

    The survey's whole years join a history in the same unit. Published years that lead up to
    those give their catch, without effort.
    """
    years = {row["year"]: row for row in history["years"]} if history else {}
    unit = history["effort_unit"] if history else "trips"
    effort_note = ""
    if unit != "other":
        surveyed, effort_note = _surveyed_years(records, unit)
        years |= {row["year"]: row for row in surveyed}
    if years and long_series is not None:
        published = long_series[long_series["source"].isin([PUBLISHED, BOTH])]
        catches = dict(zip(published["year"], published["landings_kg"] / KG_A_TONNE, strict=True))
        for year in range(max(years), 0, -1):
            if year not in years and year not in catches:
                break
            years.setdefault(year, {"year": year, "catch": catches.get(year), "effort": None})
    return [years[year] for year in sorted(years)], effort_note


def _surveyed_years(records: SpeciesRecords, unit: str) -> tuple[list[Any], str]:
    table = records.yearly_catch_and_effort(unit)
    table = table[table["complete"] & (table["effort"] > 0)].set_index("year")
    effort = table["effort"]
    note = ""
    if len(table) > 1:
        try:
            effort = _standard_effort(records.catch_rates(unit), effort)
            note = STANDARDISED.format(years=len(table), first=table.index[0])
        except AssessmentError as lack:
            note = AS_COUNTED.format(lack)
    years = pd.DataFrame({"catch": table["landings_kg"] / KG_A_TONNE, "effort": effort})
    return years.reset_index().to_dict("records"), note


def _standard_effort(rates: pd.DataFrame, counted: pd.Series) -> pd.Series:
    from assessment.production import standardise_cpue

    fit = standardise_cpue(rates[rates["year"].isin(counted.index)])
    standard = fit.table.set_index("year")["effort"].reindex(counted.index)
    # An attached history ends with the fleet that the survey began with, so they meet there.
    first = standard.first_valid_index()
    # A year without any catch has no index, and keeps its count.
    return (standard * counted[first] / standard[first]).fillna(counted)
