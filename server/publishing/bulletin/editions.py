"""Issuing a bulletin as a numbered edition, whose figures and words never change."""

from collections.abc import Sequence
from datetime import date

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils import timezone

from field_app.rules.protocol import content_hash
from server.common.errors import Refused
from server.common.snapshot import snapshot
from server.fisheries.models import FisheryRun
from server.frame.models import Zone
from server.landings.jobs import catch_up
from server.landings.models import Release
from server.publishing.bulletin import files
from server.publishing.bulletin.files import Bulletin
from server.publishing.bulletin.tables import Year
from server.publishing.models import Edition, Office
from server.stocks.models import Run


def caught_up() -> set[tuple[int, date]]:
    """Estimate what is waiting, since no worker may be running. Returns those zone-months."""
    return set(catch_up(list(Zone.objects.values_list("pk", flat=True))))


def issue(year: int, user: User | None, reason: str = "") -> Edition:
    from server.publishing.bulletin.sections import content  # It brings matplotlib with it.

    estimated = caught_up()
    with snapshot():
        last = Edition.objects.filter(year=year).first()
        figures = Year(year, estimated=estimated)
        office = Office.load()
        words, tables = content(figures, office, ()), files.sheets(figures)
        releases = list(Release.objects.in_force().filter(month__year__in=[year - 1, year]))
    digest = content_hash([words, [table.to_csv() for table in tables.values()]])
    if last and last.digest == digest:
        raise Refused(f"Nothing has changed since {last}.")
    if last and not reason.strip():
        raise Refused(f"Say why {last} is being revised.")
    number = last.number + 1 if last else 1
    label = f"Edition {number}, issued on {timezone.localdate()}"
    words = files.labelled(words, label)
    workbook = files.workbook(words, tables, office)
    try:
        with transaction.atomic():
            edition = Edition.objects.create(
                year=year,
                number=number,
                issued_by=user,
                reason=reason.strip(),
                is_provisional=bool(figures.why_provisional),
                digest=digest,
                content=words,
                workbook=workbook,
            )
            edition.releases.set(releases)
            edition.runs.set(row["run"] for row in figures.stocks[0])
            edition.fishery_runs.set(figures.fisheries)
    except IntegrityError:
        raise Refused(f"Someone has just issued edition {number}. Read that one first.") from None
    return edition


def as_issued(edition: Edition) -> Bulletin:
    of_its_year = list(Edition.objects.filter(year=edition.year))
    return Bulletin(edition.content, bytes(edition.workbook), notices(of_its_year)[edition.pk])


def notices(editions: Sequence[Edition]) -> dict[int, list[str]]:
    """By id, what has since happened to each edition or to what it used. Give whole years."""
    newest = {each.year: each for each in sorted(editions, key=lambda each: each.number)}
    found: dict[int, list[str]] = {each.pk: [] for each in editions}
    for edition in editions:
        if (later := newest[edition.year]) != edition:
            notice = f"This edition is superseded by edition {later.number}: {later.reason}"
            found[edition.pk].append(notice)
    in_force = {each.month: each for each in Release.objects.in_force()}
    used = {"editions__in": editions}
    overtaken = Release.objects.filter(**used).exclude(pk__in=Release.objects.in_force())
    for release in overtaken.annotate(used_by=F("editions")).order_by("month"):
        fate = f"withdrawn: {release.withdrawal_reason}"
        if not release.withdrawn_at:
            fate = f"revised: {in_force[release.month].reason}"
        found[release.used_by].append(f"It uses {release}, which was {fate}")
    links = ((Run, "editions"), (FisheryRun, "editions"), (Run, "fishery_runs__editions"))
    for model, link in links:
        withdrawn = model.objects.filter(**{f"{link}__in": editions}, withdrawn_at__isnull=False)
        for run in withdrawn.annotate(used_by=F(link)):
            notice = f"It uses {run}, whose sign-off was withdrawn: {run.withdrawal_reason}"
            if notice not in found[run.used_by]:
                found[run.used_by].append(notice)
    return found
