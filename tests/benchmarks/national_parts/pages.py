"""Every admin page that answers GET, through Django's whole stack but without a socket."""

import logging
from datetime import date, timedelta
from types import SimpleNamespace

from django.db import transaction
from django.db.models import Max
from django.test import Client
from django.urls import reverse

from server.access.roles import Role
from server.common.months import add_months, show_month
from server.fieldwork.models import Boat, Catch, CentreDay
from server.frame.models import Centre, Gear, Species
from server.frame.services import declare_closure
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.landings.compute.survey_from_records import Scope
from server.landings.compute.zone_month_estimates import refresh
from server.landings.models import ApiToken, Release
from server.landings.releases import release_month
from server.landings.tokens import issue_token
from server.published.models import PublishedTotal
from server.publishing.bulletin import editions
from server.publishing.bulletin.files import draft
from server.publishing.bulletin.tables import Year
from server.publishing.models import Office
from server.stocks.models import Stock
from server.stocks.services import save_stock
from tests.benchmarks.national_parts.measuring import median, report, timed
from tests.server.builders import make_user
from tests.server.desk.route_rules import RULES

LONGEST = 0.5
SHOWN = 6
YEAR = "from=2024-01&to=2024-12"
# Beside each route as it opens, the heavier questions that its own links and forms offer.
QUESTIONS = {
    "admin:index": ["month=2024-12"],
    "admin:fieldwork_catch_changelist": ["p=100", "o=-3", "o=4"],
    "admin:fieldwork_boat_changelist": ["p=50"],
    "admin:fieldwork_centreday_changelist": ["q=Centre+01"],
    "admin:frame_species_changelist": ["q=simulatus+12"],
    "desk:programmes": ["month={month}"],
    "review:queue": ["state=all", "order=effect&flagged=on", "page=20"],
    "landings:estimates": [
        *(f"by={by}&{YEAR}" for by in ("zone", "species", "state&by=gear", "zone&by=month")),
        f"by=zone&by=month&by=species&{YEAR}",
        f"by=zone&species=S00000&{YEAR}",
        f"by=gear&measure=catch_rate&{YEAR}",
        f"by=species&measure=value&change=on&{YEAR}",
        f"by=species&by=quarter&two_way=on&{YEAR}",
    ],
    "publishing:overview": ["map=coverage"],
    "landings:days": [YEAR, f"species=S00000&{YEAR}"],
    "landings:enumerators": [YEAR],
}


def open_every_page(only):
    logging.getLogger("django.request").setLevel(logging.ERROR)  # Some routes want a POST.
    month = CentreDay.objects.aggregate(last=Max("month"))["last"]
    waiting = CentreDay.objects.filter(state=CentreDay.State.WAITING)
    day = waiting.filter(month=month).latest("pk")
    _add_one_of_everything(day)
    with transaction.atomic():
        users = [
            (role, make_user(role, day.zone, name=f"Benchmark {role}"))
            for role in (Role.ADMINISTRATOR, Role.SUPERVISOR)
        ]
        editions.issue(2024, None, "Benchmark")
        addresses = list(_addresses(day, only))
        _open(addresses, users, f"{waiting.count():,} centre-days waiting")
        waiting.update(state=CentreDay.State.APPROVED)
        refresh(Scope(add_months(month, -1), month))
        _open(addresses, users, "all approved")
        with timed() as cost:
            bulletin = draft(Year(2024))
            for form in ("html", "pdf", "xlsx"):
                bulletin.file(form)
        report("the bulletin, in its three forms", cost, "under 30 s", cost.wall < 30)
        transaction.set_rollback(True)


def _add_one_of_everything(day):
    if not Release.objects.exists():
        first = CentreDay.objects.earliest("month").month
        declare_closure(day.zone, day.month + timedelta(40), day.month + timedelta(41), "Ban", None)
        stock = Stock(name="Simulated stock", species=Species.objects.first())
        save_stock(stock, [day.zone], None, "Benchmark")
        day.zone.uploads.create(kind="landings", file_name="Benchmark")
        Office.objects.create(is_public=True)
        _give_positions()
        issue_token("Benchmark", None)
        PublishedTotal.objects.create(first_month=date(2020, 1, 1), months=12, landings_kg=1)
        run_waiting_jobs()
        release_month(first, None)


def _give_positions():
    centres = list(Centre.objects.all())
    for number, centre in enumerate(centres):
        centre.latitude, centre.longitude = 8 + number / 110, 77 - number / 300
    Centre.objects.bulk_update(centres, ["latitude", "longitude"], batch_size=200)


def _addresses(day, only):
    zone, stock = day.zone, Stock.objects.get()
    rows = SimpleNamespace(
        zone=zone,
        upload=zone.uploads.get(file_name="Benchmark"),
        placement=zone.placements.first(),
        closure=zone.closures.first(),
        enumerator=day.enumerator,
        tablet=day.tablet,
        programme=zone.programmes.latest("month"),
        visit=zone.programmes.latest("month").visits.first(),
        centreday=day,
        tally=day.tallies.first(),
        boat=Boat.objects.filter(tally__centre_day=day).first(),
        catch=Catch.objects.filter(boat__tally__centre_day=day).first(),
        lengthsample=day.length_samples.first(),
        document=day.documents.first(),
        job=Job.objects.filter(zone_id=zone.pk).first(),
        stock=stock,
        run=stock.runs.first(),
        species=stock.species,
        gear=Gear.objects.first(),
        account=make_user(Role.VIEWER, name="Benchmark viewer"),
        token=ApiToken.objects.get(),
        publishedtotal=PublishedTotal.objects.get(),
    )
    for route, rule in RULES.items():
        if any(each[0] == "#" and each[1:] not in vars(rows) for each in rule.args):
            report(f"  {route}", "not timed, as the simulation has no such record")
            continue
        arguments = [getattr(rows, each[1:]).pk if each[0] == "#" else each for each in rule.args]
        path = reverse(route, args=arguments)
        for question in ["", *QUESTIONS.get(route, [])]:
            address = f"{path}?{question.format(month=show_month(day.month))}".rstrip("?")
            if only in address and route not in ("admin:logout", "publishing:bulletin"):
                yield address, rule.who


def _open(addresses, users, state):
    for role, user in users:
        client = Client(headers={"host": "localhost"})
        client.force_login(user)
        costs = {
            address: _cost(client, address) for address, who in addresses if {role, "anyone"} & who
        }
        pages = sorted(
            ((cost, address) for address, cost in costs.items() if cost),
            key=lambda page: -page[0].wall,
        )
        slow = sum(cost.wall >= LONGEST for cost, _ in pages)
        report(
            f"{role}, {state}",
            f"{len(pages)} pages, median {median([cost for cost, _ in pages])}, {slow} too slow",
            f"each under {LONGEST} s",
            not slow,
        )
        for cost, address in pages[: max(SHOWN, slow)]:
            report(f"  {address}", cost)


def _cost(client, address):
    """The median of three, or None if the address is no page: it redirects, or wants a POST."""
    costs = []
    for _ in range(3):
        with timed() as cost:
            answer = client.get(address)
            answer.getvalue()
        if answer.status_code in (302, 405):
            return None
        assert answer.status_code == 200, f"{address} answered {answer.status_code}"
        costs.append(cost)
    return median(costs)
