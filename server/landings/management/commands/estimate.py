from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd
from django.core.management.base import BaseCommand, CommandError

from assessment.errors import InputError
from assessment.survey import (
    GROUPINGS,
    Survey,
    check_grouping,
    estimate_effort,
    estimate_landings,
    estimate_value,
)
from server.common.errors import Refused
from server.common.months import parse_month, show_month, this_month
from server.common.snapshot import snapshot
from server.fieldwork.models import CentreDay
from server.landings.compute.survey_from_records import Scope, read_survey, surveyed_scope
from server.landings.present.exports import csv_chunks
from server.landings.present.measures import in_tonnes, with_currency
from server.landings.query import caveats
from server.landings.query.basis import Basis
from server.landings.query.departures import departures
from server.landings.query.question import Question
from server.landings.query.totals import with_totals

_OPTIONS = ("by", "effort", "value", "tonnes", "totals")


class Command(BaseCommand):
    help = "Print landings, value or effort with sampling errors as CSV, from approved records."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--by",
            default="zone,month",
            help=f"Any of {', '.join(GROUPINGS)}, joined by commas (default: %(default)s)",
        )
        measure = parser.add_mutually_exclusive_group()
        measure.add_argument(
            "--effort", action="store_true", help="Trips, hours and man-hours in place of landings"
        )
        measure.add_argument(
            "--value", action="store_true", help="The first-sale value in place of landings"
        )
        measure.add_argument("--tonnes", action="store_true", help="Landings in tonnes, not kg")
        parser.add_argument(
            "--totals", action="store_true", help="Add total rows, each with its own error"
        )
        parser.add_argument(
            "--from", dest="first", metavar="MONTH", help="The first month, as in 2024-01"
        )
        parser.add_argument("--to", dest="last", metavar="MONTH", help="The last month included")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self._estimate(options["first"], options["last"], **{n: options[n] for n in _OPTIONS})
        except (InputError, Refused) as error:
            raise CommandError(error) from error

    @snapshot()
    def _estimate(
        self,
        start: str | None,
        end: str | None,
        *,
        by: str,
        effort: bool,
        value: bool,
        tonnes: bool,
        totals: bool,
    ) -> None:
        names = check_grouping(by.lower().replace(",", " ").split(), effort=effort)
        first, last = (parse_month(month) if month else None for month in (start, end))
        if first and last and first > last:
            raise Refused(f"--from {start} comes after --to {end}.")
        scope = surveyed_scope(first, last)
        if scope is None:
            # No zone, so that the table has its header and no row.
            asked = scope = Scope(this_month(), this_month(), [])
        else:
            asked = Scope(first or scope.first, last or scope.last)
        survey = read_survey(scope, effort=effort, prices=value, species_ids=[] if effort else None)
        estimate = estimate_effort if effort else estimate_value if value else estimate_landings
        places = survey.strata.drop_duplicates(["zone", "month"])
        departed = departures(scope)
        keys = list(zip(places["zone_id"], places["month"], strict=True))
        statuses = _statuses(scope, keys)

        def table_by(grouping: Sequence[str]) -> pd.DataFrame:
            rows = caveats.Rows(estimate(survey, grouping, period=asked.period), places)
            rows.say("missing", caveats.unfinished(places["month"]))
            rows.count_departures(map(departed.get, keys))
            return rows.with_status(statuses)

        table = with_totals(table_by, names) if totals else table_by(names)
        # Writing floats in full is a third of the time, and a CV follows from the other columns.
        table = table.round({name: 4 for name in table if name.startswith("cv")})
        unseen = (table["centre_days"] == 0) & (table["missing_share"] > 0)
        table = table[~unseen] if unseen.any() else table
        for chunk in csv_chunks(in_tonnes(table) if tonnes else with_currency(table)):
            self.stdout.write(chunk, ending="")
        self._warn(survey, first, last)

    def _warn(self, survey: Survey, first: date | None, last: date | None) -> None:
        if survey.centre_days.empty:
            self.stderr.write("Warning: there is no approved centre-day to estimate from.")
        elif lacking := _strata_lacking(survey):
            self.stderr.write(f"Warning: {lacking}. Totals leave these out; see `missing`.")
        waiting = CentreDay.objects.filter(state=CentreDay.State.WAITING)
        if count := waiting.filter(month__range=(first or date.min, last or date.max)).count():
            self.stderr.write(
                f"Warning: centre-days that await review are not counted: {count}. "
                "Approve them in the admin, or load them with --approve."
            )


def _statuses(scope: Scope, places: list[tuple[int, str]]) -> list[str]:
    """Of these zone-months: that of the stored estimate, unless the records have moved on."""
    basis = Basis(Question(), scope)
    known = {}
    if basis.releases:
        stored = basis.zone_months
        keys = zip(stored["zone_id"], stored["month"], strict=True)
        known = dict(zip(keys, basis.statuses(stored), strict=True))
        known |= {(zone, show_month(month)): caveats.PROVISIONAL for zone, month in basis.behind}
    return [known.get(place, caveats.PROVISIONAL) for place in places]


def _strata_lacking(survey: Survey) -> str:
    """That depends on the visits alone, so the records need not be raised again."""
    visits = replace(
        survey, tallies=survey.tallies[:0], boats=survey.boats[:0], catches=survey.catches[:0]
    )
    return estimate_landings(visits)["missing"][0]
