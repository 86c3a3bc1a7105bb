from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from server.frame.models import Zone
from server.odk.form.files import office_files


class Command(BaseCommand):
    help = "Write the XLSForm of a centre-day and its lists, for your own Kobo or Central server."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="the folder for the files"
        )

    def handle(self, *, out: Path, **options: Any) -> None:
        files = office_files(list(Zone.objects.values_list("pk", flat=True)))
        out.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (out / name).write_bytes(content)
            self.stdout.write(f"Wrote {out / name}")
        self.stdout.write("Upload the .xlsx file as the form, and attach the CSV files to it.")
