from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.management import BaseCommand
from django.db import transaction

from assessment.spreadsheets import csv_lines
from server.common.errors import Refused
from server.common.months import parse_month
from server.frame.models import Zone
from server.programme import services
from server.programme.models import Programme, Visit


class Command(BaseCommand):
    requires_system_checks = []
    help = (
        "Print a month's centre-days as CSV. Without --seed, a zone that has a programme keeps it. "
        "New draws are stored as drafts, and replace earlier drafts."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--month", required=True, help="the month to draw, as in 2027-02")
        parser.add_argument(
            "--seed",
            type=int,
            help="the seed of the draw (default: the month's digits, as in 202702)",
        )
        parser.add_argument(
            "--publish", action="store_true", help="assign enumerators and send it to tablets"
        )

    def handle(self, *, month: str, seed: int | None, publish: bool, **options: Any) -> None:
        first_day = parse_month(month)
        with transaction.atomic():
            self._draw(first_day, seed)
            if publish:
                for programme in Programme.objects.filter(month=first_day, published_at=None):
                    services.assign_evenly(programme, None)
                    services.publish(programme, None)
        visits = Visit.objects.filter(programme__month=first_day)
        columns = "programme__zone__name", "stratum", "centre__code", "date"
        rows = visits.order_by(columns[0], "date").values_list(*columns)
        self.stdout.write(csv_lines([("zone", "stratum", "centre", "date"), *rows]))

    def _draw(self, month: date, seed: int | None) -> None:
        kept = Programme.objects.filter(month=month)
        if seed is not None:
            kept = kept.filter(seed=seed, published_at__isnull=False)
        zones = list(Zone.objects.exclude(programmes__in=kept))
        if services.frame_table(month, zones).empty:
            if kept.exists():
                return
            raise Refused("The frame has no centres in that month. Run `catchbook load centres`.")
        seed = services.default_seed(month) if seed is None else seed
        services.draw(month, zones, None, seed=seed)
        self.stderr.write(f"Drawn with seed {seed}.", style_func=str)
