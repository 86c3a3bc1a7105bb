from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from server.operations.backups import back_up


class Command(BaseCommand):
    requires_system_checks = []
    help = "Copy the whole database into one file, and print its path. The server may stay on."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "target",
            nargs="?",
            type=Path,
            help="a new file, or a folder (default: the folder backups in CATCHBOOK_HOME)",
        )

    def handle(self, *, target: Path | None, **options: Any) -> None:
        self.stdout.write(str(back_up(target)))
