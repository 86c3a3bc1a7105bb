"""A year's end in the browser, and every page on a phone."""

import pytest
from playwright.sync_api import expect

from server.access.roles import Role
from server.jobs.running import run_waiting_jobs
from tests.browser import sign_in
from tests.end_to_end.test_desk_journey import press
from tests.server import builders
from tests.server.desk.route_rules import RULES
from tests.server.desk.test_every_route import address, world  # noqa: F401

pytestmark = [pytest.mark.long, pytest.mark.sqlite_only]

FILE = "date,centre,period,gear,boats_landed,boat,species,weight_kg\n"
FILE += "{year}-01-06,Harbour-major-1,all day,TRAWL,2,1,MAC,1500\n"

# Controls beyond the screen's edge, and chart labels that are drawn under 10 px or cut off.
OUT_OF_REACH = """() => {
  const shown = (each) => each.checkVisibility() && each.getBoundingClientRect().width > 0;
  const box = (each) => each.getBoundingClientRect();
  const isOff = (each) => box(each).left < 0 || box(each).right > innerWidth + 1;
  const size = (each) => parseFloat(getComputedStyle(each).fontSize) * each.getScreenCTM().a;
  const all = (selector) => [...document.querySelectorAll(selector)].filter(shown);
  const controls = all(".cb :is(button, .cb-button)").filter(isOff);
  const labels = all(".cb svg text").filter((each) => isOff(each) || size(each) < 10);
  return [...controls, ...labels].map((each) => each.textContent.trim());
}"""


def as_administrator(page):
    builders.make_user(Role.ADMINISTRATOR, password="a long phrase")
    sign_in(page, "administrator", "a long phrase")


def keys(page, text):
    for letter in text:
        page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(letter, letter))


def type_in_a_day(page):
    page.goto("/admin/paper/")
    expect(page.get_by_label("Centre", exact=True)).to_be_focused()
    keys(page, "Harb\t2024-01-04\tEnum")
    # Past the four periods and the note.
    keys(page, "\t" * 6)
    keys(page, "a\ttrawl\t4\t1\t5\t8\tSAR\t20\t25\t\t100\n")
    keys(page, "\t\t\tMAC\t\t\t500\t100\n")
    keys(page, "2\t5\t8\tSAR\t\t\t1000\t100")
    page.keyboard.press("Control+Enter")
    press(page, "Harbour-major-1, 2024-01-04", "link")
    press(page, "Approve")
    page.wait_for_url("**/admin/review/")


def upload(page, year):
    page.goto("/admin/upload/landings/")
    file = {
        "name": f"{year}.csv",
        "mimeType": "text/csv",
        "buffer": FILE.format(year=year).encode(),
    }
    page.set_input_files("[name=file]", file)
    page.get_by_label("Approve them at once").check()
    press(page, "Preview")
    expect(page.get_by_text(f"Dates: {year}-01-06")).to_be_visible()
    press(page, "Load it")
    expect(page.get_by_text(f"Loaded {year}.csv")).to_be_visible()


def confirm(page):
    page.get_by_label("Reason").fill("A slip")
    press(page, "Show its effects")
    press(page, "Confirm this change")
    expect(page.get_by_text("The change is made")).to_be_visible()


def test_a_years_end(page):
    builders.make_codes()
    builders.make_enumerator(builders.make_zone("Harbour", major=1, minor=0))
    as_administrator(page)
    type_in_a_day(page)

    upload(page, 2014)
    press(page, "Earlier uploads", "link")
    press(page, "Undo", "link")
    page.get_by_label("Reason").fill("The wrong year")
    press(page, "Undo this upload")
    expect(page.get_by_text("2014.csv is undone")).to_be_visible()
    upload(page, 2024)

    page.goto("/admin/names/")
    page.get_by_label("Centre", exact=True).select_option(label="Harbour-major-1")
    page.get_by_label("New name").fill("Kochi")
    confirm(page)
    press(page, "Merge two species", "link")
    page.get_by_label("Merge", exact=True).fill("MAC")
    page.get_by_label("Into").fill("SAR")
    confirm(page)

    run_waiting_jobs()
    page.goto("/admin/releases/2024-01/")
    press(page, "Release 2024-01")
    expect(page.get_by_text("is now frozen")).to_be_visible()
    page.goto("/admin/office/")
    page.get_by_label("Name").fill("A simulated ministry")
    page.get_by_label("Show the public page").check()
    press(page, "Save")
    expect(page.get_by_text("The public page is on")).to_be_visible()

    # Days of 4,000 and 3,000 kg, in a month of 31: 108.5 t, all of it sardine at 100 a kg.
    page.goto("/admin/bulletins/")
    assert "2014" not in page.inner_text(".cb")
    press(page, "Read", "link")
    expect(page.get_by_text("first-sale value was 10,850 thousand")).to_be_visible()
    expect(page.get_by_text("Oil sardine (SAR), 100")).to_be_visible()
    page.context.clear_cookies()
    page.goto("/public/")
    expect(page.get_by_text("A simulated ministry")).to_be_visible()
    expect(page.get_by_text("10,800,000")).to_be_visible()


def test_on_a_phone_every_action_is_on_screen_and_every_label_can_be_read(page, world):  # noqa: F811
    as_administrator(page)
    page.set_viewport_size({"width": 390, "height": 800})
    own = [
        name
        for name, rule in RULES.items()
        if "administrator" in rule.who and not name.startswith("admin:")
    ]
    skipped = ("template", "bulletin", "run_file", "download_form", "download_submission")
    addresses = [
        address(name, world.north)
        for name in own
        if not name.endswith(skipped) and "export" not in name
    ]
    found = {}
    for each in ["/admin/", "/public/", "/admin/estimates/?by=zone", *addresses]:
        if page.request.get(each).ok:
            page.goto(each)
            found[each] = page.evaluate(OUT_OF_REACH)
    assert len(found) > 30 and {each: texts for each, texts in found.items() if texts} == {}
