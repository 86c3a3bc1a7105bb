"""What the survey knows of one species in some zones: the input of a stock assessment."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Sum

from assessment.errors import UnsuitableDataError
from assessment.survey import Components, RaisedLengths, landings_table, mean_prices
from assessment.survey.raising import raise_to_landings
from server.common.months import add_months, month_of, parse_month, show_month, this_month
from server.fieldwork.models import Catch, CentreDay, LengthSample
from server.frame.models import Species
from server.landings.compute.survey_from_records import Scope, read_survey
from server.landings.query.estimate_tables import Figures, Question

# By centre, date and name: each boat's id, period, gear and kilograms of the species.
Boats = dict[tuple[str, date, str], list[tuple[int, str, str, float]]]

_BY_GEAR = ["month", "gear"]
_PRICE_MONTHS = 12


class SpeciesRecords:
    """Landings and effort come from the stored estimates. Use it inside one `snapshot`."""

    def __init__(self, species: Species, zone_ids: Collection[int]) -> None:
        self.species, self.zone_ids = species, zone_ids
        only = {"species": species.code}
        self._figures = Figures(Question(by=tuple(_BY_GEAR), only=only, zone_ids=zone_ids))

    @cached_property
    def _landed(self) -> Components:
        return self._figures.components("landings")

    @cached_property
    def _trips(self) -> Components:
        return self._figures.components("trips")

    @cached_property
    def _by_gear(self) -> pd.DataFrame:
        return self._landed.add_up(_BY_GEAR)

    @cached_property
    def _gears(self) -> list[str]:
        """Those that ever landed the species."""
        return sorted(set(self._by_gear.loc[self._by_gear["total"] > 0, "gear"]))

    def monthly_landings(self) -> pd.DataFrame:
        """As `estimate_landings`. A month that was surveyed without the species is a zero."""
        return landings_table(self._landed.add_up(["month"]))

    def landings_by_gear(self) -> pd.DataFrame:
        """`landings_kg`, `se_kg` and `trips` for each finished `month` and each of the `gear`s.

        A month that lacks part of the area is unknown: it would look like a fall in landings.
        """

        def indexed(sums: pd.DataFrame, by: list[str]) -> pd.DataFrame:
            return sums.astype(dict.fromkeys(by, str)).set_index(by)

        months = indexed(self._trips.add_up(["month"]), ["month"])
        months = months[months.index < show_month(this_month())]
        rows = pd.MultiIndex.from_product([months.index, self._gears], names=_BY_GEAR)
        landed = indexed(landings_table(self._by_gear), _BY_GEAR)
        # In a month that was surveyed, a gear with no row landed nothing.
        found = landed[["landings_kg", "se_kg"]].reindex(rows, fill_value=0.0)
        trips = indexed(self._trips.add_up(_BY_GEAR), _BY_GEAR)["total"]
        found["trips"] = trips.reindex(rows, fill_value=0.0)
        is_partial = rows.get_level_values("month").isin(months.index[months["missing"] != ""])
        found.loc[is_partial] = np.nan
        # Boats that were counted and never sampled may have landed it, whether or not it has a row.
        gaps = self._landed.gaps
        gap_months = self._landed.zone_months["month"].to_numpy()[gaps["zone_month"].to_numpy(int)]
        is_unweighed = rows.isin(set(zip(gap_months, gaps["gear"], strict=True)))
        found.loc[is_unweighed, ["landings_kg", "se_kg"]] = np.nan
        return found.reset_index()

    def yearly_catch_and_effort(self, unit: str) -> pd.DataFrame:
        """Each `year`'s `landings_kg`, and the `effort` in `unit` of the gears that land it.

        A year is `complete` if it is over, and all its months and strata have data.
        """
        landed, effort = (parts.add_up(["year"]) for parts in self._of_the_fleet(unit))
        years = landed["year"].astype(int)
        is_whole = (landed["missing"] == "") & (effort["missing"] == "")
        return pd.DataFrame(
            {
                "year": years,
                "landings_kg": landed["total"],
                "effort": effort["total"],
                "complete": is_whole & (years < this_month().year),
            }
        )

    def catch_rates(self, unit: str) -> pd.DataFrame:
        """As `standardise_cpue` reads them: kg and effort by year, zone, month and gear."""
        by = ["zone", *_BY_GEAR]
        landed, effort = (
            parts.add_up(by).astype(dict.fromkeys(by, str)).set_index(by)["total"]
            for parts in self._of_the_fleet(unit)
        )
        # A gear that fished and has no row of landings caught none of the species.
        catch = landed.reindex(effort.index, fill_value=0.0)
        rates = pd.DataFrame({"catch": catch, "effort": effort}).dropna().reset_index()
        months = rates["month"].astype(str).str
        return rates.assign(year=months[:4].astype(int), month=months[5:])

    def _of_the_fleet(self, unit: str) -> list[Components]:
        """The landings and the effort of the gears that land the species."""
        effort = self._trips if unit == "trips" else self._figures.components(unit)
        # Totals add over gears. Their variances don't, and are not used.
        return [
            replace(
                parts,
                cells=parts.cells[parts.cells["gear"].isin(self._gears)],
                gaps=parts.gaps[parts.gaps["gear"].isin(self._gears)],
            )
            for parts in (self._landed, effort)
        ]

    def prices(self) -> pd.DataFrame:
        """As `mean_prices`, for the area's last twelve months: a row for each gear with a price."""
        places = self._figures.zone_months
        surveyed = places.loc[places["centre_days"] > 0, "month"]
        last = parse_month(surveyed.max()) if len(surveyed) else this_month()
        scope = Scope(add_months(last, 1 - _PRICE_MONTHS), last, self.zone_ids)
        survey = read_survey(scope, species_ids=[self.species.pk], effort=False, prices=True)
        return mean_prices(survey)

    def lengths(
        self,
        *,
        first: date | None = None,
        measure: str | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
    ) -> RaisedLengths:
        """The raised length samples of one measure, from `first` on. The defaults are the species'.

        Raises:
            UnsuitableDataError: No approved sample has that measure.
        """
        measure = measure or self.species.measure
        if weight_a is None and measure == self.species.measure:
            weight_a, weight_b = self.species.weight_a, self.species.weight_b
        asked = Scope(first or date.min, date.max, self.zone_ids)
        days = CentreDay.objects.filter(asked.condition(), state=CentreDay.State.APPROVED)
        found = LengthSample.objects.filter(centre_day__in=days, species=self.species)
        others = found.exclude(measure=measure).count()
        left_out = f"Samples in another measure than {measure} length are left out: {others}."
        rows = list(
            found.filter(measure=measure)
            .order_by("pk")
            .values(
                *("pk", "centre_day__centre__code", "centre_day__date", "period", "gear__code"),
                *("boat", "sample_kg", "class_width_cm", "classes"),
            )
        )
        if not rows:
            raise UnsuitableDataError(
                left_out if others else f"No approved length sample of {self.species} exists."
            )
        classes = pd.DataFrame(
            [
                (row["pk"], each["lower_cm"], row["class_width_cm"], each["count"])
                for row in rows
                for each in row["classes"]
            ],
            columns=["sample", "lower_cm", "width_cm", "count"],
        )
        boats = self._boats(rows)
        catch_kg = pd.Series(
            {pk: kg for own in boats.values() for pk, _, _, kg in own}, dtype=float
        )
        samples = _samples(rows, boats)
        result = raise_to_landings(self._by_gear, catch_kg, samples, classes, weight_a, weight_b)
        return replace(result, notes=(*result.notes, left_out)) if others else result

    def _boats(self, samples: list[Any]) -> Boats:
        """Those that landed the species where and when it was measured."""
        # By centre and date, since lengths from a file may be in a record of their own.
        measured = {(row["centre_day__centre__code"], row["centre_day__date"]) for row in samples}
        dates = [day for _, day in measured]
        nearby = CentreDay.objects.observed().filter(
            Scope(month_of(min(dates)), max(dates), self.zone_ids).condition()
        )
        places = nearby.values_list("pk", "centre__code", "date")
        days = {pk: (centre, day) for pk, centre, day in places if (centre, day) in measured}
        if not days:
            return {}
        landed = Catch.objects.filter(species=self.species, boat__tally__centre_day__in=days)
        rows = landed.values_list(
            "boat__tally__centre_day",
            "boat__boat",
            "boat",
            "boat__tally__period",
            "boat__tally__gear__code",
        ).annotate(Sum("kg"))
        boats: Boats = defaultdict(list)
        for day_id, name, pk, period, gear, kg in rows:
            boats[*days[day_id], name].append((pk, period, gear, kg))
        return boats


def _samples(rows: list[Any], boats: Boats) -> pd.DataFrame:
    """A sample belongs to a boat if just one that landed the species fits what it names."""
    samples = []
    for row in rows:
        centre, day = row["centre_day__centre__code"], row["centre_day__date"]
        fitting = [
            (pk, gear)
            for pk, period, gear, _ in boats.get((centre, day, row["boat"]), ())
            if row["period"] in ("", period) and row["gear__code"] in (None, gear)
        ]
        boat, gear = fitting[0] if len(fitting) == 1 else (None, row["gear__code"])
        label = " ".join(filter(None, [centre, row["period"], gear, row["boat"]]))
        samples.append((row["pk"], day, gear, boat, row["sample_kg"], label))
    columns = ["sample", "date", "gear", "boat", "sample_kg", "label"]
    return pd.DataFrame(samples, columns=columns).set_index("sample")
