from argparse import ArgumentParser
from dataclasses import replace
from typing import Any

from django.core.management import BaseCommand

from assessment.readers import Account, FileError, add_read_arguments, read_options
from server.common.errors import Refused
from server.common.months import parse_month
from server.loading.kinds import KINDS
from server.loading.progress import shown_progress
from server.loading.request import Outcome, Request
from server.loading.services import load

_FLAGS = {
    "approve": "approve the centre-days, also those of the file that are already waiting",
    "add_missing": "create unknown species and gear codes",
    "replace": "correct stored records that differ from the file; their history keeps the old",
    "replace_corrections": "with --replace: also replace what was corrected by hand",
    "dash_is_nil": "in totals: a dash means that nothing was landed",
    "absent_is_nil": "in totals: a species with no figure in a reported period had no landings",
    "dry_run": "check the file and say what would change, but change nothing",
}


class Command(BaseCommand):
    help = "Load a CSV or Excel file, all or nothing. Loading a file twice changes nothing."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=KINDS, help="what the file holds")
        parser.add_argument(
            "file", metavar="FILE", help="a .csv, .xlsx or .xls file, or a .zip of CSV files"
        )
        for flag, meaning in _FLAGS.items():
            parser.add_argument(f"--{flag.replace('_', '-')}", action="store_true", help=meaning)
        parser.add_argument(
            "--from-month",
            metavar="MONTH",
            help="when a change of centres takes effect, as in 2024-01 (default: this month)",
        )
        parser.add_argument(
            "--species",
            default="",
            metavar="CODE",
            help="the species of totals that name none, or `all`",
        )
        parser.add_argument(
            "--area", default="", metavar="NAME", help="the area of totals that name none"
        )
        parser.add_argument("--year", type=int, help="the year of totals that name none")
        add_read_arguments(parser)

    def handle(self, *, kind: str, file: str, from_month: str | None, **options: Any) -> None:
        accounts: list[Account] = []
        with shown_progress() as progress:
            request = Request(
                kind=kind,
                source=file,
                options=replace(read_options(options), on_account=accounts.append),
                from_month=parse_month(from_month) if from_month else None,
                progress=progress,
                **{flag: options[flag] for flag in (*_FLAGS, "species", "area", "year")},
            )
            try:
                outcome = load(request)
            except FileError as error:
                # A misread column is a common cause of faults in the others.
                for account in accounts:
                    self.stderr.write(str(account), style_func=str)
                raise Refused(f"nothing was loaded.\n{error}") from error
        self._report(request, outcome)

    def _report(self, request: Request, outcome: Outcome) -> None:
        if outcome.account:
            self.stdout.write(str(outcome.account))
            self.stdout.flush()
        for note in outcome.notes:
            self.stderr.write(note, style_func=str)
        self.stdout.write(f"{request.file}: {outcome.rows:,} rows")
        if request.dry_run and outcome.span:
            self.stdout.write(outcome.span)
        for phrase in outcome.phrases:
            number, _, what = phrase.partition(" ")
            self.stdout.write(f"{number:>11} {what}")
        if request.dry_run:
            self.stdout.write("This was a dry run: nothing was changed.")
        elif not outcome.changed:
            self.stdout.write("Nothing was changed.")
        if request.kind == "totals" and not request.dry_run:
            self.stdout.write("`catchbook trend` prints them year by year.")
        if "centre-days waiting for review" in outcome.counts and not request.approve:
            self.stdout.write("They count once approved: in the admin, or load with --approve.")
