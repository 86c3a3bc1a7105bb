from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from server.common.errors import Refused
from server.common.snapshot import snapshot
from server.frame.models import Zone
from server.landings.jobs import catch_up
from server.publishing.bulletin.files import Bulletin
from server.publishing.bulletin.tables import Year


class Command(BaseCommand):
    help = "Write a year's bulletin as bulletin.html, bulletin.pdf and bulletin.xlsx."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--year", type=int, required=True)
        parser.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="made if need be"
        )

    def handle(self, *, year: int, out: Path, **options: Any) -> None:
        # No worker may be running, as after a load on the command line.
        caught_up = catch_up(list(Zone.objects.values_list("pk", flat=True)))
        try:
            with snapshot():
                figures = Year(year)
                figures.figures.behind -= caught_up
                bulletin = Bulletin(figures)
                files = {form: bulletin.file(form) for form in ("html", "pdf", "xlsx")}
        except Refused as refusal:
            raise CommandError(refusal) from refusal
        Path(out).mkdir(parents=True, exist_ok=True)
        for form, content in files.items():
            path = Path(out, f"bulletin.{form}")
            path.write_bytes(content)
            self.stdout.write(str(path))
        for reason in figures.why_provisional:
            self.stderr.write(f"Provisional. {reason}", style_func=str)
