"""Which public figures to withhold, so that none tells what one boat caught.

A figure needs `FEWEST_BOATS` sampled boats with a catch, and that many different boats among those
that landed. Boats have no lasting identity, so the different ones are those of each centre's
busiest day. Most figures pass on their stored estimates alone, and only the rest need the records.
"""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from assessment.survey.components import with_periods
from server.common.bulk import in_batches
from server.fieldwork.models import Catch
from server.frame.lookup import ids_by_any_name
from server.frame.models import Gear, Species
from server.landings.models import Estimate
from server.landings.present.measures import MEASURE
from server.landings.query.caveats import prefixed
from server.landings.query.estimate_tables import Figures

Key = tuple[Hashable, ...]

FEWEST_BOATS = 3
WITHHELD = f"withheld, so that no figure tells the catch of fewer than {FEWEST_BOATS} boats"
_OF_A_CATCH = {
    "day": "boat__tally__centre_day",
    "centre": "boat__tally__centre_day__centre",
    "tally": "boat__tally",
    "gear": "boat__tally__gear",
    "landed": "boat__tally__boats_landed",
    "as_total": "boat__tally__as_total",
    "boat": "boat",
    "species": "species",
}


class Boats:
    """Those behind some released figures. Use it inside one `snapshot`."""

    def __init__(self, figures: Figures) -> None:
        self._figures = figures
        self._places = with_periods(figures.zone_months)

    @cached_property
    def _days(self) -> pd.DataFrame:
        """The centre-days with landings, and the labels of their place and time."""
        stored = Estimate.objects.filter(pk__in=self._places["estimate"].tolist())
        names = ["id", "stratum", "landings_kg", "boats_landed"]
        rows = [
            (pk, *row)
            for pk, days in stored.values_list("pk", "days")
            for row in zip(*(days[name] for name in names), strict=True)
        ]
        days = pd.DataFrame(rows, columns=["estimate", *names]).astype({"landings_kg": float})
        places = self._places[["estimate", "state", "zone_id", "year", "month"]]
        return days[days["landings_kg"] > 0].merge(places.astype({"year": str}))

    def too_few_by_place(self, *by: str) -> set[Key]:
        """`by` any of `state`, `zone_id`, `stratum`, `year` and `month`."""
        return self._too_few(self._days, list(by))

    def are_too_few(self, first: str, last: str) -> bool:
        """In these months together."""
        days = self._days[self._days["month"].between(first, last)]
        return bool(self._too_few(days.assign(period=""), ["period"]))

    def _too_few(self, days: pd.DataFrame, by: list[str]) -> set[Key]:
        boats = days.groupby(by, observed=True)["boats_landed"]
        least = np.minimum(boats.transform("size"), boats.transform("max"))
        doubtful = days[least < FEWEST_BOATS]
        if doubtful.empty:
            return set()
        batches = in_batches(doubtful["id"].tolist())
        catches = pd.concat(
            _read(Catch.objects.filter(boat__tally__centre_day__in=x)) for x in batches
        )
        cells = doubtful.groupby(by, observed=True)
        return {key for key, own in cells if _are_few(catches[catches["day"].isin(own["id"])])}

    def too_few_by_year(self, name: str) -> set[Key]:
        """Each year and `gear`, or each year and `group`."""
        coded, model = ("gear", Gear) if name == "gear" else ("species", Species)
        cells = self._figures.asking(by=tuple({name, coded})).components("landings").cells
        cells = cells[cells["total"] > 0].join(self._places[["year", "zone_id"]], on="zone_month")
        cells = cells.astype(dict.fromkeys(("year", name, coded), str))
        zones = cells.groupby(["year", name])["zone_id"].transform("nunique")
        doubtful = cells[zones < FEWEST_BOATS]
        ids = ids_by_any_name(model)
        found: set[Key] = set()
        for (year, label), own in doubtful.groupby(["year", name]):
            codes = {f"{_OF_A_CATCH[coded]}__in": [ids.get(code) for code in set(own[coded])]}
            catches = _read(Catch.objects.filter(boat__tally__centre_day__date__year=year, **codes))
            if _are_few(catches[catches["day"].isin(self._days["id"])]):
                found.add((year, label))
        return found


def _read(catches: QuerySet[Catch]) -> pd.DataFrame:
    rows = catches.filter(kg__gt=0).values_list(*_OF_A_CATCH.values())
    return pd.DataFrame(list(rows), columns=list(_OF_A_CATCH))


def _are_few(catches: pd.DataFrame) -> bool:
    tallies = catches.groupby(["centre", "day", "tally"]).agg(
        landed=("landed", "first"), as_total=("as_total", "first"), sampled=("boat", "nunique")
    )
    # A total by enquiry is stored as one boat, and is the catch of all that landed.
    sampled = tallies["sampled"].mask(tallies["as_total"].astype(bool), tallies["landed"]).sum()
    different = tallies.groupby(["centre", "day"])["landed"].sum().groupby("centre").max().sum()
    return bool(min(sampled, different) < FEWEST_BOATS)


def withheld_rows(table: pd.DataFrame, by: Sequence[str], too_few: set[Key]) -> pd.Series:
    """Those of `too_few`. Where a total would give one away, the next smallest goes too."""
    labels: Any = table[list(by)].astype(str)
    withheld = pd.Series(
        [key in too_few for key in map(tuple, labels.to_numpy())], table.index, bool
    )
    periods = labels["month" if "month" in by else "year"]
    tonnes = table["landings_t"].where(table["landings_t"] > 0).dropna()
    for total in (periods, periods.str[:4]):
        for _, own in tonnes.groupby(total):
            shown = own[~withheld[own.index]]
            if len(own) - len(shown) == 1 and len(shown):
                withheld[shown.idxmin()] = True
    return withheld


def without(table: pd.DataFrame, withheld: pd.Series) -> pd.DataFrame:
    """The table of tonnes, in which these rows are blank and say why."""
    if not withheld.any():
        return table
    blanked = {name: table[name].mask(withheld) for name in MEASURE["tonnes"].columns}
    notes = prefixed(table["notes"], withheld.to_numpy(int), ["", WITHHELD])
    return table.assign(**blanked, notes=notes)
