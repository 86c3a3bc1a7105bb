from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from server.operations.backups import database_name, restore


class Command(BaseCommand):
    requires_system_checks = []
    help = "Restore the database from a backup. Tablets then send again what the backup lacks."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `backup` wrote")
        parser.add_argument(
            "--replace", action="store_true", help="replace existing data, after backing it up"
        )

    def handle(self, *, file: Path, replace: bool, **options: Any) -> None:
        if kept := restore(file, replace=replace):
            self.stdout.write(f"What was here before is kept in {kept}")
        self.stdout.write(f"Restored {file}")
        self.stdout.write(f"{database_name()} now holds it.")
