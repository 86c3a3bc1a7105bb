"""Old copies, second looks and colleagues' backups, in a real window against a real server."""

import shutil

import pytest

from field_app.storage import programme
from server.access.roles import Role
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Catch, CentreDay, Document
from server.fieldwork.schema import clean_body
from server.fieldwork.sync.revisions import settle_conflict
from server.programme.enrolment import issue_code
from tests.field_app.steps import LAST_MONTH, correct_to, enrol, finish, sync, taps, weigh
from tests.server import builders


@pytest.fixture
def driver(open_app, server_url, coast, new_code, tmp_path):
    """With an open day of 120 kg, which is in the backup that `tmp_path / "new"` can restore."""
    builders.publish_programme(coast.north, LAST_MONTH)
    services.approve([builders.send_day(builders.make_tablet(coast.north))], None)
    driver = open_app()
    enrol(driver, server_url, new_code())
    taps(driver, "left", "To do", "Start counting", "Trawl", "SAMPLE THIS BOAT", "Oil sardine")
    weigh(driver, "120")
    taps(driver, "Measure", "14", "15", "15", "Done", "Done", "left", "Sync", "Back up everything")
    shutil.copytree(tmp_path / "exports", tmp_path / "new" / "exports")
    taps(driver, "OK", "left", "In progress")
    return driver


@pytest.fixture
def approved(driver):
    """The day, once it is finished, corrected to 12 kg and approved."""
    finish(driver)
    driver.wait_for_sync()
    day = CentreDay.objects.latest("pk")
    correct_to(day, 12)
    services.approve([day], None)
    return day


def restore(driver):
    [backup] = driver.app.export_folder().glob("*.db")
    taps(driver, "Restore a backup", backup.name)


def restore_and_enrol(driver, code):
    restore(driver)
    taps(driver, "OK", "Sync", "Enrol this tablet")
    driver.write("code", code)
    driver.tap("Enrol this tablet")
    driver.wait_for_sync()


@pytest.fixture
def stale(approved, open_app, tmp_path, new_code):
    driver = open_app(home=tmp_path / "new")
    restore_and_enrol(driver, new_code())
    taps(driver, "left", "In progress")
    assert "The server has a later version" in driver.words()
    return driver


def standing(day):
    day.refresh_from_db()
    kg = Catch.objects.get(boat__tally__centre_day=day).kg
    return day.state, kg, day.documents.filter(awaits_choice=True).count()


def test_a_stale_copy_takes_the_servers_version(approved, stale):
    taps(stale, "Take the server's version", "Replace")
    stale.wait_for_sync()
    assert "|Approved" in stale.words() and "with 12 kg" in stale.words()
    assert standing(approved) == ("approved", 12, 0)


@pytest.mark.long
def test_a_correction_that_an_older_app_fetched_is_not_called_stale(driver, approved):
    sync(driver)
    store, uuid = driver.app.session.store, str(approved.uuid)
    store.reopen(uuid)
    with store.edit(uuid) as day:
        del day.draft["_seen"]
    assert not store.is_stale(store.day(uuid))
    approved.refresh_from_db()
    correct_to(approved, 13)
    sync(driver)
    assert store.is_stale(store.day(uuid))


@pytest.mark.long
def test_a_stale_copy_is_kept_until_the_servers_version_is_here(approved, stale, proxy):
    stale.app.session.store.database.save_settings(server=proxy.url)
    proxy.faults["fetch"] = ["cut before"]
    taps(stale, "Take the server's version", "Replace")
    stale.wait_for_sync()
    assert "can't be reached" in stale.words()
    taps(stale, "OK", "Look at this day")
    assert "|120 kg" in stale.words()


def test_withdrawing_a_stale_copy_and_bringing_it_back_go_to_the_supervisor(
    approved, stale, client, coast
):
    taps(stale, "Wrong visit?", "Withdraw this day", "It is recorded twice")
    stale.wait_for_sync()
    assert standing(approved) == ("approved", 12, 1)
    client.force_login(builders.make_user(Role.SUPERVISOR, coast.north))
    assert "withdrew it on" in client.get(f"/admin/review/{approved.pk}/conflict/").text
    items = programme.items(stale.app.session.store.database)
    assert [item.state for item in items if item.date == str(approved.date)] == ["withdrawn"]

    taps(stale, "left", "Withdrawn", "Bring it back")
    finish(stale)
    stale.wait_for_sync()
    assert standing(approved) == ("approved", 12, 1)
    resend = approved.documents.get(awaits_choice=True)
    settle_conflict(approved, resend, None, "It was 12", take_tablet=False)
    sync(stale)
    taps(stale, "left", "Approved")
    assert "with 12 kg" in stale.words() and "will choose" not in stale.words()


def test_an_approved_day_is_read_in_full_and_stays_approved(driver, approved):
    sync(driver)
    taps(driver, "left", "Approved", "Look at this day", "Boat 1")
    assert "Oil sardine||12 kg" in driver.words() and "14 cm × 1, 15 cm × 2" in driver.words()
    taps(driver, "left", "left", "Correct this day", "Reopen", "Finish day")
    assert "Nothing was changed" in driver.words()
    taps(driver, "Finish", "left", "Approved", "Correct this day", "Reopen", "Afternoon", "Trawl")
    taps(driver, "Finish day", "Discard my changes", "Discard my changes", "left", "Approved")
    driver.wait_for_sync()
    assert "Landed: 1 · Sampled: 1, with 12 kg" in driver.words()
    assert (standing(approved), approved.documents.count()) == (("approved", 12, 0), 1)


def test_a_returned_day_that_was_right_goes_back_unchanged(driver, approved):
    approved.refresh_from_db()
    services.send_back(approved, None, "Is that all?")
    sync(driver)
    taps(driver, "Returned", "Correct this day", "Reopen", "Finish day", "Finish")
    driver.wait_for_sync()
    assert standing(approved) == ("waiting", 12, 0)


def test_a_day_that_only_the_server_has_is_fetched_to_be_read(
    coast, enumerator, server_url, new_code, open_app
):
    day = services.type_in(clean_body(builders.make_body(day=str(LAST_MONTH))), enumerator, None)
    driver = open_app()
    enrol(driver, server_url, new_code())
    taps(driver, "left", "Sent", "Get it from the server")
    driver.wait_for_sync()
    taps(driver, "Look at this day", "100 kg")
    assert f"Crew: {body_of(day)['periods'][0]['tallies'][0]['boats'][0]['crew']}" in driver.words()


@pytest.mark.parametrize("enrols_first", [True, False])
def test_a_colleagues_backup_warns_and_its_day_stays_theirs(
    driver, enumerator, coast, open_app, tmp_path, server_url, enrols_first
):
    code = issue_code(builders.make_enumerator(coast.north))
    driver = open_app(home=tmp_path / "new")
    if enrols_first:
        enrol(driver, server_url, code)
        driver.tap("Sync")
        restore(driver)
        assert f"This backup is from {enumerator.name}, not from you" in driver.words()
        driver.tap("Cancel")
        assert programme.not_yet_sent(driver.app.session.store.database) == []
        restore(driver)
        driver.tap("Restore anyway")
    else:
        restore_and_enrol(driver, code)
        assert f"recorded by {enumerator.name}" in driver.words()
    driver.tap("OK")
    assert f"Recorded by {enumerator.name}" in driver.words()
    driver.tap("In progress")
    enumerator.name = "A new name"
    enumerator.save()
    finish(driver)
    driver.wait_for_sync()
    day = CentreDay.objects.latest("pk")
    assert day.enumerator == enumerator != day.tablet.enumerator


@pytest.mark.long
def test_a_tablet_that_changes_hands_keeps_the_credit_with_each_recorder(driver, enumerator, coast):
    namesake = builders.make_enumerator(coast.north)
    namesake.name = enumerator.name
    namesake.save()
    taps(driver, "left", "Sync", "Enrol again")
    driver.write("code", issue_code(namesake))
    taps(driver, "Enrol this tablet", "Enrol anyway")
    driver.wait_for_sync()
    taps(driver, "OK", "In progress")
    finish(driver)
    store = driver.app.session.store
    store.finish_nothing_landed(store.start_day("North-major-1", "2024-03-04", reason="Extra"))
    driver.wait_for_sync()
    sync(driver)
    credited = CentreDay.objects.filter(tablet__enumerator=namesake).order_by("date")
    assert [day.enumerator for day in credited] == [namesake, enumerator]
    assert set(Document.objects.values_list("outcome", flat=True)) == {"accepted"}
