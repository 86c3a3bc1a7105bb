"""Every route, with every kind of visitor. A route that has no rule below fails the test."""

from datetime import date
from itertools import product
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from server.access.roles import Role
from server.fieldwork import services
from server.fieldwork.models import Boat, Catch
from server.fisheries.models import Fishery
from server.fisheries.services import save_fishery
from server.frame.models import Gear, Species
from server.frame.services import declare_closure
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.landings.models import ApiToken
from server.landings.releases import release_month
from server.landings.tokens import issue_token
from server.loading.models import Upload
from server.odk import submissions
from server.published.models import PublishedTotal
from server.publishing.bulletin import editions
from server.publishing.models import Office
from server.stocks.models import Stock
from server.stocks.services import save_stock
from tests.server import builders
from tests.server.desk.route_rules import ANYONE, RULES
from tests.server.odk.filling import as_xml

MARKUP = "<script>alert(1)</script>"
SAMPLE = {"species": "SAR", "measure": "total", "class_width_cm": 1}
SAMPLE["classes"] = [{"lower_cm": 12, "count": 3}]


def route_names(patterns=None, namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{pattern.namespace}:" if pattern.namespace else namespace
            yield from route_names(pattern.url_patterns, inner)
        # Django's own redirects to a table's change page, and its catch-all, have no names.
        elif pattern.name or namespace != "admin:":
            yield f"{namespace}{pattern.name}"


def fill_zone(zone, days=2):
    """One of everything. All of its text holds markup and the zone's name."""
    text, tablet = f"{zone.name} {MARKUP}", builders.make_tablet(zone)
    tablet.enumerator.name = tablet.device = text
    tablet.enumerator.save()
    tablet.save()
    programme = builders.publish_programme(zone)
    closure = declare_closure(zone, date(2024, 1, 30), date(2024, 1, 31), text, None)

    def body(day, kg):
        centre = f"{zone.name}-major-1"
        return builders.make_body(
            centre, f"2024-01-{day:02}", kg, note=text, length_samples=[SAMPLE]
        )

    services.approve([builders.send_day(tablet, body(n, 9 * n)) for n in range(2, 2 + days)], None)
    day = builders.send_day(tablet, body(1, 5))
    services.correct(day, body(1, 6), None, text)
    builders.send_day(tablet, body(1, 7), uuid=day.uuid, revision=2)
    builders.receive(tablet, builders.make_document({"centre": text}))
    submissions.receive(tablet, as_xml({"centre": text}))
    stock = Stock(name=text, species=Species.objects.get(code="MAC"))
    save_stock(stock, [zone], None, text)
    fishery = Fishery(name=text)
    save_fishery(fishery, [zone], None, text)
    run_waiting_jobs()
    author = builders.make_user(Role.VIEWER, name=f"Author {zone.pk}")
    measure = fishery.measures.create(
        name=text, rules=[], effects={}, run_number=1, saved_by=author
    )
    job = Job.objects.filter(zone_id=zone.pk).first()
    Job.objects.filter(pk=job.pk).update(state="failed", error=text)
    upload = Upload.objects.create(kind="landings", file_name=text, summary=text)
    upload.zones.add(zone)
    return SimpleNamespace(
        upload=upload,
        zone=zone,
        placement=zone.placements.first(),
        closure=closure,
        enumerator=tablet.enumerator,
        tablet=tablet,
        programme=programme,
        visit=programme.visits.first(),
        centreday=day,
        tally=day.tallies.first(),
        boat=Boat.objects.filter(tally__centre_day=day).first(),
        catch=Catch.objects.filter(boat__tally__centre_day=day).first(),
        lengthsample=day.length_samples.first(),
        document=day.documents.first(),
        submission=tablet.submissions.get(),
        job=job,
        stock=stock,
        run=stock.runs.get(),
        fishery=fishery,
        fishery_run=fishery.runs.get(),
        measure=measure,
    )


@pytest.fixture
def world(coast):
    Species.objects.update(name=MARKUP)
    Gear.objects.update(name=MARKUP)
    north, south = fill_zone(coast.north), fill_zone(coast.south)
    release_month(date(2024, 1, 1), None, MARKUP)
    for area in ("North", "South"):
        PublishedTotal.objects.create(
            area=area, first_month=date(2020, 1, 1), months=12, landings_kg=1, source=MARKUP
        )
    Office.objects.create(name=MARKUP, currency="<b>", is_public=True)
    editions.issue(2024, None, MARKUP)
    api_token = issue_token(MARKUP, None, sees_records=True)
    shared = {
        "species": Species.objects.first(),
        "gear": Gear.objects.first(),
        "account": builders.make_user(Role.VIEWER, name="someone"),
        "token": ApiToken.objects.get(),
        "publishedtotal": PublishedTotal.objects.get(area="North"),
    }
    for zone in (north, south):
        vars(zone).update(shared)
    return SimpleNamespace(north=north, south=south, api_token=api_token)


def visitor(name, world):
    tokens = {"tablet": world.north.tablet.token, "api": world.api_token}
    client = Client(headers={"Authorization": f"Bearer {tokens[name]}"} if name in tokens else {})
    if name in list(Role):
        client.force_login(builders.make_user(Role(name), world.north.zone))
    return client


def address(name, zone):
    arguments = [
        getattr(zone, each[1:]).pk if each[0] == "#" else each for each in RULES[name].args
    ]
    return reverse(name, args=arguments)


def is_shut_out(answer):
    is_sent_to_sign_in = answer.status_code == 302 and "/admin/login/" in answer["Location"]
    return answer.status_code in (401, 403) or is_sent_to_sign_in


def text_of(answer):
    return answer.getvalue().decode(errors="replace")


def everything_stored():
    own = [model for model in apps.get_models() if model.__module__.startswith("server.")]
    return [list(model._default_manager.order_by("pk").values()) for model in own]


FORM = {"reason": "Because", "action": "exclude", "version": 3, "name": "Name", "choice": "tablet"}


def test_every_route_has_a_rule():
    assert set(route_names()) == set(RULES)


@pytest.mark.long
@pytest.mark.sqlite_only
def test_each_visitor_gets_in_where_the_rules_say_and_nowhere_else(world):
    clients = {name: visitor(name, world) for name in [*Role, "tablet", "api", "nobody"]}
    before = everything_stored()
    for (name, client), (route, rule) in product(clients.items(), RULES.items()):
        if route == "admin:logout":
            continue
        if rule.who == ANYONE or name in rule.who:
            answer = client.get(address(route, world.north))
            assert answer.status_code in (200, 302, 405), (name, route)
            assert not is_shut_out(answer), (name, route)
            if "html" in answer.get("Content-Type", ""):
                assert MARKUP not in text_of(answer), (name, route)
        else:
            assert is_shut_out(client.get(address(route, world.north))), (name, route)
            assert is_shut_out(client.post(address(route, world.north), FORM)), (name, route)
    assert everything_stored() == before


@pytest.mark.long
def test_a_supervisor_neither_sees_nor_changes_another_zone(world):
    client, before = visitor("supervisor", world), everything_stored()
    south = world.south
    hints = {"zone": south.zone.pk, "month": "2024-01", "by": "zone", "state": "all"}
    for route, rule in RULES.items():
        if "supervisor" not in rule.who or route == "admin:logout":
            continue
        own, theirs = address(route, world.north), address(route, south)
        for answer in (client.get(own), client.get(own, hints), client.get(theirs)):
            assert "South" not in text_of(answer), route
        if own != theirs:
            assert client.get(theirs).status_code in (302, 404, 405), route
            client.post(theirs, FORM)
            assert everything_stored() == before, route
    for log in client.get("/admin/history/").context["names"]:
        assert "South" not in client.get("/admin/history/", {"of": log}).text, log
    client.post("/admin/review/approve/", {"day": f"{south.centreday.pk}:3"})
    assert everything_stored() == before
    assert "South" in text_of(visitor("statistician", world).get("/admin/review/"))


@pytest.mark.long
def test_query_counts_do_not_grow_with_the_rows(world):
    client = visitor("administrator", world)

    def query_counts():
        counts = {}
        for route, rule in RULES.items():
            if "administrator" in rule.who and route != "admin:logout":
                with CaptureQueriesContext(connection) as queries:
                    text_of(client.get(address(route, world.north)))
                counts[route] = len(queries)
        return counts

    query_counts()  # The first round fills Django's own caches.
    few = query_counts()
    for name in ("East", "West"):
        zone = builders.make_zone(name)
        fill_zone(zone, days=5)
        builders.make_user(Role.SUPERVISOR, zone, name=name)
    release_month(date(2024, 1, 1), None, "More zones")
    assert {route: n for route, n in query_counts().items() if n > few[route]} == {}
