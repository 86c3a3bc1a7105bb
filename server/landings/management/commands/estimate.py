from argparse import ArgumentParser
from dataclasses import replace
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from assessment.errors import InputError
from assessment.survey import GROUPINGS, Survey, check_grouping, estimate_effort, estimate_landings
from server.common.errors import Refused
from server.common.months import parse_month, this_month
from server.common.snapshot import snapshot
from server.fieldwork.models import CentreDay
from server.landings import caveats
from server.landings.exports import csv_chunks
from server.landings.reading import Scope, read_survey, surveyed_scope


class Command(BaseCommand):
    help = "Print landings or effort with sampling errors as CSV, from the approved centre-days."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--by",
            default="zone,month",
            help=f"Any of {', '.join(GROUPINGS)}, joined by commas (default: %(default)s)",
        )
        parser.add_argument(
            "--effort", action="store_true", help="Trips, hours and man-hours in place of landings"
        )
        parser.add_argument("--from", dest="first", metavar="MONTH", help="As in 2024-01")
        parser.add_argument("--to", dest="last", metavar="MONTH", help="The last month included")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self._estimate(options["by"], options["effort"], options["first"], options["last"])
        except (InputError, Refused) as error:
            raise CommandError(error) from error

    @snapshot()
    def _estimate(self, names: str, effort: bool, start: str | None, end: str | None) -> None:
        by = check_grouping(names.lower().replace(",", " ").split(), effort=effort)
        first, last = (parse_month(month) if month else None for month in (start, end))
        if first and last and first > last:
            raise Refused(f"--from {start} comes after --to {end}.")
        scope = surveyed_scope(first, last)
        if scope is None:
            # No zone, so that the table has its header and no row.
            asked = scope = Scope(this_month(), this_month(), [])
        else:
            asked = Scope(first or scope.first, last or scope.last)
        survey = read_survey(scope, effort=effort, species_ids=[] if effort else None)
        table = (estimate_effort if effort else estimate_landings)(survey, by, period=asked.period)

        # Writing floats in full is a third of the time, and a CV follows from the other columns.
        table = table.round({name: 4 for name in table if name.startswith("cv")})
        rows = caveats.Rows(table, survey.strata)
        rows.say("missing", caveats.unfinished(survey.strata["month"]))
        table = rows.table
        unseen = (table["centre_days"] == 0) & (table["missing_share"] > 0)
        for chunk in csv_chunks(table[~unseen] if unseen.any() else table):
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


def _strata_lacking(survey: Survey) -> str:
    """That depends on the visits alone, so the records need not be raised again."""
    visits = replace(
        survey, tallies=survey.tallies[:0], boats=survey.boats[:0], catches=survey.catches[:0]
    )
    return estimate_landings(visits)["missing"][0]
