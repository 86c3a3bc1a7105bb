"""A fishery's reports on the server, and "What if?"."""

from datetime import date

import pytest

from server.access.roles import Role
from server.common.errors import Refused
from server.desk.names import zones
from server.desk.names.former import Author
from server.fisheries import services
from server.fisheries.forms import as_query
from server.fisheries.models import FisheryFile
from server.fisheries.published import published
from server.fisheries.what_if import turn
from server.jobs.running import run_waiting_jobs
from server.landings.releases import release_month
from server.publishing.bulletin import editions
from server.publishing.models import Office
from server.stocks import services as stocks
from server.stocks.models import DRAWS, Stock
from tests.browser import chromium_page, sign_in
from tests.server.builders import make_codes, make_user
from tests.server.fisheries.conftest import define, surveyed_bays

HALF = [{"gear": "Trawl", "effort": 0.5}]


def test_the_report_counts_its_own_zones_and_names_its_runs(bays):
    run = define("East bay", bays.east).runs.get()
    result = run.read("result")
    [sardine] = result["stocks"]
    # 4 boats for 31 days land 150 kg of sardine in the east, and 50 kg in the west.
    assert (sardine["landings_t"], sardine["share_beyond"]) == pytest.approx((18.6, 0.25))
    assert result["not_assessed_t"] == {"Indian mackerel": pytest.approx(6.2)}
    assert result["no_change"]["catch_t"]["value"] == pytest.approx(18.6, rel=0.01)
    assert result["has_prices"]
    [source] = run.summary["sources"]
    assert source.startswith("Sardine: run 1") and "reaches into West" in source
    assert "not complete" in result["warnings"][-1]


def test_a_new_run_of_a_stock_makes_a_new_report_and_nothing_else_does(bays):
    fishery = define("Both", bays.east, bays.west)
    user = make_user(Role.VIEWER)
    services.save_measure(fishery.runs.get(), HALF, {"name": "Half"}, user)
    services.queue_advice(fishery)
    run_waiting_jobs()
    assert fishery.runs.count() == 1
    bays.stock.seed = 2
    stocks.save_stock(bays.stock, [bays.east, bays.west], None, "Another seed")
    run_waiting_jobs()
    # The new run is real, and has no lengths.
    assert fishery.runs.first().summary["headline"] == "No plan can be given"
    assert fishery.runs.first().rests_on.get().number == 2
    assert "No stock" in fishery.measures.get().effects["error"]
    assert not FisheryFile.objects.filter(name=DRAWS).exists()
    assert not bays.stock.runs.last().files.filter(name=DRAWS).exists()


def test_a_second_stock_of_the_same_fish_is_not_counted_twice(bays):
    stocks.save_stock(Stock(name="Again", species=bays.stock.species), [bays.east], None, "")
    run = define("East bay", bays.east).runs.get()
    assert "would count twice" in run.summary["sources"][0]
    assert run.read("result")["share_assessed"]["total"] == pytest.approx(0.75)


def test_only_a_signed_report_on_standing_runs_is_published(bays, client):
    scientist = make_user(Role.SCIENTIST)
    run = define("Both", bays.east, bays.west).runs.get()
    Office.objects.create(is_public=True)
    release_month(date(2024, 1, 1), None, "Early")
    assert published(None) == []
    client.force_login(scientist)
    client.post(f"/admin/fisheries/reports/{run.pk}/sign-off/")
    assert "Signed off by" in client.get(f"/admin/fisheries/reports/{run.pk}/report.html").text
    for name in ("report.pdf", "tables.xlsx", "result.json"):
        assert client.get(f"/admin/fisheries/reports/{run.pk}/{name}").status_code == 200
    assert "Advice for Both" in client.get("/public/").text
    edition = editions.issue(2024, None)
    assert "Advice for the fisheries" in [each["title"] for each in edition.content["sections"]]
    assert published(None, 2022) == []

    stock_run = bays.stock.runs.get()
    assert not stock_run.may_be_thinned
    stocks.sign_off(stock_run, scientist)
    stocks.withdraw_sign_off(stock_run, scientist, "A wrong M")
    run_waiting_jobs()
    assert published(None) == []
    assert "A wrong M" in editions.notices([edition])[edition.pk][0]
    assert "was withdrawn" in run.fishery.runs.first().summary["sources"][0]
    with pytest.raises(Refused, match="rests on"):
        services.sign_off(run, scientist)


def test_a_supervisor_needs_every_zone_that_the_stocks_reach(bays, client):
    fishery = define("East bay", bays.east)
    pages = [
        f"/admin/fisheries/{fishery.pk}/what-if/",
        f"/admin/fisheries/reports/{fishery.runs.get().pk}/report.html",
    ]
    client.force_login(make_user(Role.SUPERVISOR, bays.east))
    assert "zones that you do not supervise" in client.get(f"/admin/fisheries/{fishery.pk}/").text
    assert [client.get(each).status_code for each in pages] == [404, 404]
    client.force_login(make_user(Role.SUPERVISOR, bays.east, bays.west, name="both"))
    assert [client.get(each).status_code for each in pages] == [200, 200]


def test_a_merged_zone_hands_its_fisheries_on(bays):
    fishery = define("East bay", bays.east)
    zones.merge(bays.east, bays.west, Author(None, "Merged"))
    assert list(fishery.zones.all()) == list(fishery.runs.get().zones.all()) == [bays.west]


def test_what_if_refuses_bad_values_and_takes_turns(bays, client):
    fishery = define("Both", bays.east, bays.west)
    client.force_login(make_user(Role.VIEWER))

    def tried(rules):
        return client.get(f"/admin/fisheries/{fishery.pk}/what-if/?{as_query(rules)}")

    stopped = tried([{"gear": "Trawl", "closed_months": list(range(1, 13)), "displaced": 0}])
    assert stopped.context["effects"]["fifth_year"]["text"] == "−100\u00a0%"
    assert "less than or equal to 200" in tried([{"gear": "Trawl", "effort": 50}]).text
    assert "does not have" in tried([{"gear": "Traps", "effort": 0.5}]).text
    with turn():
        assert tried(HALF).status_code == 429


def test_a_saved_measure_is_removed_only_by_its_author_or_a_scientist(bays):
    run = define("Both", bays.east, bays.west).runs.get()
    author, other = (make_user(Role.VIEWER, name=name) for name in ("author", "other"))
    services.save_measure(run, HALF, {"name": "Half"}, author)
    with pytest.raises(Refused, match="already"):
        services.save_measure(run, HALF, {"name": "Half"}, other)
    with pytest.raises(Refused, match="Only the person"):
        services.remove_measure(run.fishery.measures.get(), other)
    services.remove_measure(run.fishery.measures.get(), author)
    assert not run.fishery.measures.exists()


@pytest.mark.long
@pytest.mark.sqlite_only
def test_a_manager_tries_a_measure_on_a_phone_and_saves_it(live_server, transactional_db):
    make_codes()
    bays = surveyed_bays()
    fishery = define("Both", bays.east, bays.west)
    make_user(Role.VIEWER, password="a long password")
    with chromium_page(live_server.url) as page:
        sign_in(page, "viewer", "a long password")
        page.set_viewport_size({"width": 390, "height": 800})
        page.goto(f"/admin/fisheries/{fishery.pk}/")
        page.get_by_role("link", name="What if?").click()
        page.get_by_label("Effort, change in %").fill("-40")
        page.get_by_text("Close some months").click()
        page.get_by_label("Jun").check()
        page.get_by_role("button", name="Try it").click()
        assert "Trawl: 40\u00a0% less effort, closed in June" in page.inner_text("#effects")
        assert page.evaluate(
            "[...document.querySelectorAll('html, .cb-card')]"
            ".every(each => each.scrollWidth <= each.clientWidth)"
        )
        page.get_by_label("Name, to save it").fill("A rest in June")
        page.get_by_role("button", name="Save").click()
        page.get_by_role("link", name="A rest in June").click()
        assert page.get_by_label("Jun", exact=True).is_checked()
    rule = {"gear": "Trawl", "effort": 0.6, "closed_months": [6], "displaced": 0.5}
    assert fishery.measures.get().rules == [rule]
