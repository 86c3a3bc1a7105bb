from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from server.common.near_matches import refuse_unknown
from server.common.snapshot import snapshot
from server.landings.jobs import catch_up
from server.landings.present.exports import csv_chunks
from server.landings.query.trends import published_series, trends


class Command(BaseCommand):
    help = "Print yearly landings as CSV: published totals, then the survey's estimates."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--area", metavar="NAME", help="only this area of the published totals")
        parser.add_argument("--species", metavar="CODE", help="only this species")

    def handle(self, *, area: str | None, species: str | None, **options: Any) -> None:
        series = published_series()
        if area:
            refuse_unknown([area], {each.area for each in series}, "published area")
            series = [each for each in series if each.area == area]
        if species:
            codes = {each.species.code for each in series if each.species}
            refuse_unknown([species], codes, "published species")
            series = [each for each in series if each.species and each.species.code == species]
        catch_up({zone_id for each in series for zone_id in each.zone_ids})
        with snapshot():
            table = trends(series)
        for chunk in csv_chunks(table):
            self.stdout.write(chunk, ending="")
        if not series:
            self.stderr.write("No totals are loaded yet. See `catchbook load totals --help`.")
