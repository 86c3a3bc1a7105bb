"""From an empty server to a released export, in the browser and on a tablet alone."""

import csv

import pytest
from playwright.sync_api import expect

from field_app.network.sync import Client
from field_app.storage import programme
from field_app.storage.store import Store
from tests.browser import chromium_page, sign_in
from tests.end_to_end.tablets import enter_day
from tests.processes import wait_until

pytestmark = [pytest.mark.long, pytest.mark.sqlite_only]

FILES = {
    "centres": "State;District;Zone;Centre;Stratum\nS;D;North;Harbour;major\nS;D;North;Beach;major",
    "species": "code,name\nSAR,Oil sardine\n",
    "gears": "code,name,sector\nTRAWL,Trawl,mechanised\n",
}


@pytest.fixture
def desk(new_installation):
    with new_installation().serving() as server, chromium_page(server.url) as page:
        page.server_url, page.elsewhere = server.url, []
        page.on("request", lambda r: r.url.startswith(server.url) or page.elsewhere.append(r.url))
        sign_in(page, "admin", server.password)
        yield page


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def menu(page, name):
    page.locator("#nav-sidebar-apps a", has_text=name).first.click()


def set_up(page):
    for kind, text in FILES.items():
        menu(page, "Home")
        press(page, f"Upload the {kind}", "link")
        file = {"name": f"{kind}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.set_input_files("[name=file]", file)
        press(page, "Preview")
        press(page, "Load it")
        expect(page.get_by_text(f"Loaded {kind}.csv")).to_be_visible()
    menu(page, "Enumerators")
    press(page, "Add an enumerator", "link")
    page.get_by_label("Name", exact=True).fill("Enumerator 1")
    page.get_by_label("North").check()
    press(page, "Save")


def publish_programme(page):
    menu(page, "Programme")
    page.get_by_label("Month").fill("2024-01")
    press(page, "Show")
    press(page, "Draw")
    press(page, "Calendar", "link")
    expect(page.locator(".cb-visit", has_text="Enumerator 1")).to_have_count(9)
    press(page, "Publish to the tablets")
    expect(page.get_by_text("Tablets get it")).to_be_visible()


def open_day(page, centre):
    menu(page, "Review queue")
    press(page, centre, "link")


def test_a_survey_is_set_up_run_and_released_with_no_command_line(desk, tmp_path):
    set_up(desk)
    publish_programme(desk)
    menu(desk, "Enumerators")
    press(desk, "Issue a code")
    store = Store(tmp_path / "tablet.db")
    tablet = Client(store)
    tablet.enrol(desk.server_url, desk.inner_text("#code"))
    tablet.sync()
    visit = programme.items(store.database, "2024-01")[0]
    uuid = enter_day(store, visit.centre, visit.date, kg=500, visit=visit.visit)
    tablet.sync()

    open_day(desk, visit.centre)
    desk.get_by_label("Reason or comment").fill("Was there a third boat?")
    press(desk, "Return to tablet")
    desk.wait_for_url("**/admin/review/")
    tablet.sync()
    returned = programme.items(store.database, "2024-01")[0]
    assert (returned.state, returned.comment) == ("returned", "Was there a third boat?")
    store.reopen(uuid)
    with store.edit(uuid) as day:
        day.set_boats_landed("afternoon", "TRAWL", 3)
    store.finish(uuid, note="The third left before it was weighed")
    tablet.sync()

    open_day(desk, visit.centre)
    press(desk, "Correct", "link")
    desk.get_by_label("Weighed kg").first.fill("50")
    desk.get_by_label("Reason for the correction").fill("One zero too many")
    press(desk, "Save correction")
    press(desk, "Approve")
    desk.wait_for_url("**/admin/review/")

    def worker_has_caught_up():
        menu(desk, "Releases")
        return desk.get_by_text("51,150").count()

    wait_until(worker_has_caught_up, pause=1)
    press(desk, "2024-01", "link")
    press(desk, "Release 2024-01")
    expect(desk.get_by_text("Release 1").first).to_be_visible()
    menu(desk, "Estimates")
    with desk.expect_download() as download:
        press(desk, "Download CSV", "link")
    [row] = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    # 2 centres × 31 days, times 3 boats landed over 2 sampled, times 50 + 500 kg.
    assert float(row["landings_kg"]) == pytest.approx(62 * 1.5 * 550)
    assert row["status"] == "released"
    assert desk.elsewhere == []
