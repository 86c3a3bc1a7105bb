"""Which stocks and runs a user may see, and how each stock stands."""

from collections.abc import Collection, Iterable

from django.db.models import Max, Q, QuerySet

from server.access.roles import Ability, Rows, Visitor, zone_ids
from server.frame.lookup import former_names
from server.frame.models import Species, Zone
from server.jobs.kinds import ASSESS
from server.jobs.models import Job
from server.stocks import verdicts
from server.stocks.models import Run, Stock
from server.stocks.verdicts import Row


def visible(rows: Rows, user: Visitor) -> Rows:
    """A stock's status concerns the supervisor of any of its zones."""
    allowed = zone_ids(user, Ability.SEE_FIGURES)
    if allowed is None:
        return rows
    return rows.filter(pk__in=rows.model.objects.filter(zones__in=allowed))


def openable(runs: Rows, user: Visitor) -> Rows:
    """A run's files hold its zones' landings, so a supervisor opens them only if all are theirs."""
    allowed = zone_ids(user, Ability.SEE_FIGURES)
    if allowed is None:
        return runs
    return visible(runs, user).exclude(zones__in=Zone.objects.exclude(pk__in=allowed))


def described(runs: Iterable[Run], user: Visitor) -> list[Row]:
    runs = list(runs)
    listed = Run.objects.filter(pk__in=[run.pk for run in runs])
    open_to_user = set(openable(listed, user).values_list("pk", flat=True))
    return [verdicts.described(run) | {"is_open": run.pk in open_to_user} for run in runs]


def merged_species() -> dict[int, int]:
    """By id, the species that each merged or recoded one has become."""
    former = former_names(Species)
    gone = Species.objects.filter(code__in=former).values_list("pk", "code")
    return {pk: former[code] for pk, code in gone}


def standing(stocks: QuerySet[Stock], user: Visitor) -> list[Row]:
    """For each stock: its latest run, its latest signed one, and its job if that is unfinished.

    A run `is_outdated` if the stock has another species or other zones now.
    """
    runs = visible(Run.objects.filter(stock__in=stocks), user).order_by().values("stock")
    is_signed = Q(signed_at__isnull=False, withdrawn_at=None)
    ends = runs.annotate(latest=Max("pk"), signed=Max("pk", filter=is_signed))
    wanted = {row["stock"]: row for row in ends}
    ids = [row[end] for row in wanted.values() for end in ("latest", "signed")]
    found = Run.objects.filter(pk__in=ids).prefetch_related("zones")
    shown = {each["run"].pk: each for each in described(found, user)}
    unfinished = Job.objects.filter(kind=ASSESS.name).exclude(state=Job.State.DONE).order_by("pk")
    jobs = {job.arguments["stock_id"]: job for job in unfinished}
    merged = merged_species() if shown else {}
    rows = []
    for stock in stocks.select_related("species", "new_data").prefetch_related("zones"):
        row: Row = {"stock": stock, "job": jobs.get(stock.pk)}
        for end in ("latest", "signed"):
            if stock.pk in wanted and (run := shown.get(wanted[stock.pk][end])):
                row[end] = run | {"is_outdated": not run["run"].is_of(stock, merged)}
        rows.append(row)
    return rows


def statuses(zone_ids: Collection[int] | None, *, drafts: bool = False) -> list[Row]:
    """For publication: each stock's last signed-off run, or with `drafts` an active stock's last.

    Worst first, under the labels that the runs were made with. It names no person.
    """
    runs = Run.objects.signed()
    if drafts:
        runs |= Run.objects.filter(stock__active=True, withdrawn_at=None)
    last = _within(runs, zone_ids).order_by().values("stock").annotate(last=Max("pk"))
    return _worst_first(map(verdicts.described, Run.objects.filter(pk__in=last.values("last"))))


def statuses_in(year: int, zone_ids: Collection[int] | None) -> tuple[list[Row], list[str]]:
    """Each stock in that year, by the last signed-off run that covers it, and the others' names."""
    covering = {}
    names = {}
    for run in _within(Run.objects.signed(), zone_ids).order_by("pk"):
        names[run.stock_id] = run.labels["name"]
        if year in verdicts.years(run):
            covering[run.stock_id] = run
    rows = _worst_first(verdicts.described(run, year) for run in covering.values())
    return rows, sorted(name for pk, name in names.items() if pk not in covering)


def _within(runs: QuerySet[Run], zone_ids: Collection[int] | None) -> QuerySet[Run]:
    if zone_ids is None:
        return runs
    return runs.filter(pk__in=Run.objects.filter(zones__in=zone_ids))


def _worst_first(rows: Iterable[Row]) -> list[Row]:
    places = {status: place for place, status in enumerate(verdicts.TONES)}
    return sorted(rows, key=lambda row: (places.get(row["status"], len(places)), row["name"]))
