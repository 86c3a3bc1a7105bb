from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from server.common.errors import Refused
from server.common.snapshot import snapshot
from server.publishing.bulletin import editions, files
from server.publishing.bulletin.tables import Year
from server.publishing.models import Edition


class Command(BaseCommand):
    help = (
        "Write a year's bulletin as bulletin.html, bulletin.pdf and bulletin.xlsx. It is the "
        "newest issued edition, or a draft if there is none."
    )
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--year", type=int, required=True, help="the year, as in 2025")
        parser.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="the folder to write into"
        )
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--issue", action="store_true", help="store it as the next edition")
        which.add_argument("--edition", type=int, metavar="N", help="write this issued edition")
        which.add_argument("--draft", action="store_true", help="write it from today's figures")
        parser.add_argument("--reason", default="", help="why an earlier edition is revised")

    def handle(self, *, out: Path, **options: Any) -> None:
        try:
            bulletin = _chosen(**options)
        except Refused as refusal:
            raise CommandError(refusal) from refusal
        written = {Path(out, f"bulletin.{form}"): bulletin.file(form) for form in files.FORMS}
        Path(out).mkdir(parents=True, exist_ok=True)
        for path, content in written.items():
            path.write_bytes(content)
            self.stdout.write(str(path))
        remarks = [f"{bulletin.content['edition']}.", *bulletin.notices]
        remarks += [f"Provisional. {reason}" for reason in bulletin.content["provisional"]]
        for remark in remarks:
            self.stderr.write(remark, style_func=str)


def _chosen(
    year: int, issue: bool, edition: int | None, draft: bool, reason: str, **options: Any
) -> files.Bulletin:
    if reason and not issue:
        raise Refused("--reason goes with --issue.")
    if issue:
        return editions.as_issued(editions.issue(year, None, reason))
    issued = {each.number: each for each in Edition.objects.filter(year=year)}
    if edition is not None and edition not in issued:
        raise Refused(f"{year} has no edition {edition}.")
    if issued and not draft:
        return editions.as_issued(issued[edition or max(issued)])
    estimated = editions.caught_up()
    with snapshot():
        return files.draft(Year(year, estimated=estimated))
