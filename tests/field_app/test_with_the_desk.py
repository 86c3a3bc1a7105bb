"""What passes between the tablet's screens and the supervisor, over real HTTP."""

from contextlib import closing

import pytest

from field_app.network.sync import Client
from field_app.storage import programme
from field_app.storage.backup import back_up, restore
from field_app.storage.store import Store
from server.access.roles import Role
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay, Document
from server.jobs.running import run_waiting_jobs
from server.landings.query import desk_summaries
from tests.field_app.steps import (
    LAST_MONTH,
    correct_to,
    enrol,
    finish,
    give_hours_and_crew,
    sync,
    taps,
    weigh,
)
from tests.server import builders


@pytest.fixture
def driver(open_app, server_url, coast, new_code):
    """Enrolled, and looking at last month. Eight approved days show what is usual."""
    builders.publish_programme(coast.north, LAST_MONTH)
    tablet = builders.make_tablet(coast.north)
    for number in range(1, 9):
        body = builders.make_body(day=f"2024-01-{number:02}", kg=100 + number)
        body["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["price_per_kg"] = 90
        services.approve([builders.send_day(tablet, body)], None)
    driver = open_app()
    enrol(driver, server_url, new_code())
    driver.tap("left")
    return driver


def record_a_day(driver):
    taps(driver, "To do", "Start counting", "Trawl", "SAMPLE THIS BOAT", "Oil sardine")
    weigh(driver, "120")
    taps(driver, "Measure", "14", "15", "Done", "Done")
    finish(driver)
    driver.wait_for_sync()
    driver.tap("left")
    return CentreDay.objects.latest("pk")


def landed_kg():
    run_waiting_jobs()
    table = desk_summaries.landings(["species"], LAST_MONTH, LAST_MONTH, None)
    return dict(zip(table["species"], table["landings_kg"], strict=True))


def test_the_servers_ranges_question_wild_numbers_and_pass_usual_ones(driver):
    taps(driver, "To do", "Start counting", "Trawl", "SAMPLE THIS BOAT")
    for kg, price, crew, hours, doubts in (
        ("9000", "9000", "26", "80", 4),
        ("300", "150", "7", "14", 0),
    ):
        driver.tap("Oil sardine")
        driver.tap("Price a kg (optional)")
        driver.keys(price)
        weigh(driver, kg)
        driver.tap("Crew")
        driver.keys(crew)
        driver.tap("Next")
        driver.keys(hours)
        driver.tap("Save")
        assert driver.words().count("is unusual") == doubts


def test_a_night_total_and_a_typed_name_count_in_full_until_assigned(driver, client, coast):
    taps(driver, "To do", "Start counting", "Nothing landed", "Night", "Trawl")
    driver.keys("12")
    taps(driver, "Save", "Oil sardine")
    weigh(driver, "1200")
    driver.tap("Find a species")
    driver.type("Kozhuva")
    taps(driver, "Unknown or mixed", "Save")
    weigh(driver, "300")
    taps(driver, "Done", "Morning")
    driver.touch(driver.app.screen.ids.more.children[0])
    driver.tap("Finish day")
    give_hours_and_crew(driver)
    assert "Total by enquiry: 1500 kg" in driver.words() and "All checks passed" in driver.words()
    driver.tap("Finish")
    driver.wait_for_sync()
    day = CentreDay.objects.latest("pk")
    run_waiting_jobs()
    # This is last month's visit, and it was entered today.
    assert [flag.kind for flag in day.flags.all()] == ["outside hours", "unassigned"]
    assert day.screening.landings_kg == pytest.approx(1500)
    services.approve([day], None)
    before = landed_kg()
    assert before["UNASSIGNED"] == pytest.approx(before["SAR"] / 4)

    client.force_login(builders.make_user(Role.SUPERVISOR, coast.north))
    assert "“Kozhuva”" in client.get("/admin/review/species/").text
    day.refresh_from_db()
    form = {"name": "kozhuva", "day": f"{day.pk}:{day.version}", "species": "Indian mackerel"}
    assert "No catch awaits" in client.post("/admin/review/species/", form, follow=True).text
    assert landed_kg() == {"SAR": before["SAR"], "MAC": before["UNASSIGNED"]}
    page = client.get(f"/admin/review/{day.pk}/").text
    assert "typed as “Kozhuva”" in page and "the total of 12 boats" in page


def test_a_sent_day_is_moved_and_then_withdrawn_on_the_server_too(driver):
    day = record_a_day(driver)
    services.approve([day], None)
    taps(driver, "Sent", "Wrong visit?", "Move it to", "Move")
    driver.tap("Finish")
    driver.wait_for_sync()
    moved = CentreDay.objects.get(pk=day.pk)
    assert (moved.date, moved.state) == (moved.visit.date, "waiting")
    assert moved.visit != day.visit
    services.approve([moved], None)
    taps(driver, "left", "Sent", "Wrong visit?", "Withdraw this day", "It is recorded twice")
    driver.wait_for_sync()
    gone = CentreDay.objects.get(pk=day.pk)
    assert (gone.state, gone.visit, gone.tallies.count()) == ("excluded", None, 1)
    assert gone.comment == "Withdrawn by the enumerator: It is recorded twice"


def test_a_replacement_tablet_gets_done_and_returned_visits_back(
    driver, server_url, new_code, open_app, tmp_path
):
    done, returned = record_a_day(driver), record_a_day(driver)
    services.approve([done], None)
    services.send_back(returned, None, "Only 120 kg?")
    driver = open_app(home=tmp_path / "new")
    enrol(driver, server_url, new_code())
    driver.tap("left")
    assert "|Approved" in driver.words()
    items = programme.items(driver.app.session.store.database)
    assert [i.state for i in items if i.date in (str(done.date), str(returned.date))] == [
        "approved",
        "returned",
    ]
    before = body_of(returned)
    taps(driver, "Returned", "Correct this day", "Reopen", "Afternoon", "120 kg", "120 kg")
    driver.keys("210")
    taps(driver, "Save", "Done", "Finish day", "Finish")
    driver.wait_for_sync()
    returned.refresh_from_db()
    after = body_of(returned)
    assert (returned.revision, returned.state) == (2, "waiting")
    before["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["weight_kg"] = 210
    assert after == before | {"finished_at": after["finished_at"]}


def test_enrolling_again_warns_of_the_day_that_is_open(driver, new_code):
    taps(driver, "To do", "Start counting", "Trawl", "left", "Sync", "Enrol again")
    token = driver.app.session.store.database.setting("token")
    driver.write("code", new_code())
    driver.tap("Enrol this tablet")
    assert "These days are not sent yet: North-" in driver.words()
    driver.tap("Cancel")
    driver.wait_for_sync()
    assert driver.app.session.store.database.setting("token") == token
    taps(driver, "Enrol this tablet", "Enrol anyway")
    driver.wait_for_sync()
    assert driver.app.session.store.database.setting("token") != token
    assert "In progress" in driver.words()


def test_an_export_names_the_open_day_and_a_backup_carries_it_to_a_new_tablet(
    driver, open_app, tmp_path, server_url, new_code
):
    record_a_day(driver)
    taps(driver, "To do", "Start counting", "Trawl", "SAMPLE THIS BOAT", "Oil sardine")
    weigh(driver, "75")
    taps(driver, "Done", "left", "Sync", "Export a file", "All")
    assert "Days exported: 1. Open days are not in it: North-" in driver.words()
    taps(driver, "OK", "Back up everything")
    assert "Days in the backup: 2." in driver.words()
    [backup] = (tmp_path / "exports").glob("*.db")
    assert driver.app.session.store.database.setting("token").encode() not in backup.read_bytes()

    (tmp_path / "new").mkdir()
    (tmp_path / "exports").rename(tmp_path / "new" / "exports")
    driver = open_app(home=tmp_path / "new")
    taps(driver, "Restore a backup", backup.name)
    assert "Days restored: 2." in driver.words()
    taps(driver, "OK", "In progress")
    assert "75 kg" in driver.words()
    finish(driver)
    taps(driver, "Sync", "Enrol this tablet")
    driver.write("code", new_code())
    driver.tap("Enrol this tablet")
    driver.wait_for_sync()
    sync(driver)
    assert CentreDay.objects.filter(month=LAST_MONTH).count() == 2
    assert set(Document.objects.values_list("outcome", flat=True)) == {"accepted"}


def test_a_day_that_the_server_refused_can_be_withdrawn(tablet):
    uuid = tablet.start_day("South-major-1", "2024-01-04", reason="Extra")
    tablet.finish_nothing_landed(uuid)
    assert Client(tablet).sync().refused == 1
    tablet.withdraw(uuid, "Wrong zone")
    Client(tablet).sync()
    assert (tablet.outbox.unsent(), CentreDay.objects.count()) == ([], 0)


def test_a_returned_day_comes_back_with_the_supervisors_correction(driver):
    day = record_a_day(driver)
    correct_to(day, 12)
    services.send_back(day, None, "And the crew?")
    sync(driver)
    taps(driver, "Returned", "Correct this day", "Reopen", "Afternoon", "12 kg", "Crew")
    driver.keys("7")
    taps(driver, "Save", "Done", "Finish day", "Finish")
    driver.wait_for_sync()
    assert Document.objects.latest("pk").outcome == "accepted"
    [boat] = body_of(day)["periods"][0]["tallies"][0]["boats"]
    assert (boat["crew"], boat["catches"][0]["weight_kg"]) == (7, 12)


def test_a_seen_correction_is_withdrawn_at_once_and_the_tablet_hears_if_it_counts_again(driver):
    day = record_a_day(driver)
    correct_to(day, 12)
    services.approve([day], None)
    sync(driver)
    taps(driver, "Approved", "Wrong visit?", "Withdraw this day", "It was practice")
    driver.wait_for_sync()
    day.refresh_from_db()
    assert (day.state, day.tallies.get().boats.get().catches.get().kg) == ("excluded", 12)
    services.approve([day], None)
    sync(driver)
    driver.tap("left")
    assert "|Approved" in driver.words()


def test_a_day_from_an_old_backup_says_that_the_server_has_a_later_one(
    tablet, tmp_path, server_url, new_code
):
    uuid = tablet.start_day("North-major-1", "2024-01-04", reason="Extra")
    back_up(tablet, tmp_path / "backup.db")
    tablet.finish_nothing_landed(uuid)
    Client(tablet).sync()
    with closing(Store(tmp_path / "new.db")) as new:
        restore(new, tmp_path / "backup.db")
        Client(new).enrol(server_url, new_code())
        Client(new).sync()
        assert "later version" in programme.item(new.database, uuid).comment
        new.withdraw(uuid, "By mistake")
        Client(new).sync()
    day = CentreDay.objects.get()
    assert (day.state, day.documents.filter(awaits_choice=True).count()) == ("waiting", 1)
