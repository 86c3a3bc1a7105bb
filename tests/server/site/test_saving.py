"""A form that is sent twice is saved once, and typed work outlives a failed save."""

import re
from threading import Barrier

import pytest
from django.contrib.sessions.models import Session
from django.db import OperationalError
from django.test import Client
from playwright.sync_api import expect

from server.access.models import Receipt
from server.fieldwork.models import Catch, CentreDay
from server.frame.models import Gear
from server.landings.models import ApiToken
from server.programme import enrolment
from server.programme.models import Enumerator
from tests import browser
from tests.server.builders import make_body, make_tablet, make_user, send_day
from tests.server.threads import started

ADD = "/admin/enumerators/add/"


@pytest.fixture
def desk(coast):
    client = Client(enforce_csrf_checks=True)
    client.force_login(make_user("administrator", password="a long phrase"))
    return client


def opened(client, address, **typed):
    """The form as a browser would send it."""
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', client.get(address).text)[1]
    return {"csrfmiddlewaretoken": token, **typed}


def test_a_repeat_is_not_saved_but_a_form_opened_afresh_is(desk, coast):
    form = opened(desk, ADD, name="Asha", zones=coast.north.pk)
    desk.post(ADD, form)
    again = desk.post(ADD, form, follow=True)
    assert again.redirect_chain == [("/admin/enumerators/", 302)] and "saved already" in again.text
    assert Enumerator.objects.count() == 1
    desk.post(ADD, form | {"name": "Babu"})
    desk.post(ADD, opened(desk, ADD, name="Asha", zones=coast.north.pk))
    assert sorted(Enumerator.objects.values_list("name", flat=True)) == ["Asha", "Asha", "Babu"]


def test_a_secret_is_issued_once_and_never_kept(desk):
    form = opened(desk, "/admin/api-tokens/", name="Portal")
    token = desk.post("/admin/api-tokens/", form).context["issued"]
    again = desk.post("/admin/api-tokens/", form, follow=True)
    assert "shown once" in again.text and ApiToken.objects.count() == 1
    assert token not in again.text + str(list(Receipt.objects.values()))


def test_the_admins_own_forms_are_saved_once_too(desk):
    address = f"/admin/frame/gear/{Gear.objects.first().pk}/change/"
    form = opened(desk, address, code="GILL", name="Drift net", change_reason="Clearer")
    for _ in range(2):
        assert desk.post(address, form).status_code == 302
    assert Gear.history.filter(name="Drift net").count() == 1


def test_a_save_that_failed_can_be_sent_again(desk, coast, monkeypatch):
    def locked(*arguments):
        raise OperationalError("database is locked")

    form = opened(desk, ADD, name="Asha", zones=coast.north.pk)
    with monkeypatch.context() as patch:
        patch.setattr(enrolment, "save_enumerator", locked)
        assert "save just now" in desk.post(ADD, form, follow=True).text
    desk.post(ADD, form)
    assert Enumerator.objects.count() == 1


def test_a_form_sent_four_times_at_once_is_saved_once(transactional_db, desk, coast):
    form = opened(desk, ADD, name="Asha", zones=coast.north.pk)
    together = Barrier(4)

    def send():
        client = Client(enforce_csrf_checks=True)
        client.cookies.load({name: each.value for name, each in desk.cookies.items()})
        together.wait(timeout=30)
        return client.post(ADD, form)["Location"]

    answers = [started(send) for _ in range(4)]
    assert {each.result(timeout=60) for each in answers} == {"/admin/enumerators/"}
    assert Enumerator.objects.count() == 1


def cut_off(page, *, after_saving):
    """Lose the next form on its way to the server, or lose the server's answer."""

    def cut(route):
        if after_saving:
            route.fetch()
        route.abort("internetdisconnected")

    page.route("**/admin/**", cut, times=1)


def press(page, name):
    page.get_by_role("button", name=name).click()


@pytest.mark.sqlite_only
def test_a_paper_sheet_outlives_a_network_cut_a_closed_page_and_its_session(page, desk, coast):
    send_day(make_tablet(coast.north), make_body(day="2024-01-02"))
    browser.sign_in(page, "administrator", "a long phrase")
    page.goto("/admin/paper/")
    page.select_option("[name=centre]", label="North-major-1")
    page.select_option("[name=enumerator]", index=1)
    page.fill("[name=date]", "2024-01-04")
    cells = {"period": "a", "gear": "TRAWL", "boats_landed": "4", "boat": "1", "species": "SAR"}
    for name, text in (cells | {"hours_fished": "6", "weight_kg": "12"}).items():
        page.fill(f"[name='line.0.{name}']", text)
    page.fill("[name='line.1.species']", "MAC")
    page.fill("[name='line.1.weight_kg']", "7")

    cut_off(page, after_saving=False)
    press(page, "Save this centre-day")
    expect(page.get_by_role("alert")).to_contain_text("The server did not answer")
    expect(page.locator("[name='line.1.weight_kg']")).to_have_value("7")

    page.reload()
    press(page, "Restore the draft")
    expect(page.locator("[name='line.1.weight_kg']")).to_have_value("7")
    assert not CentreDay.objects.filter(date="2024-01-04").exists()

    Session.objects.all().delete()
    press(page, "Save this centre-day")
    with page.expect_popup() as other_tab:
        page.get_by_role("link", name="Sign in again").click()
    browser.sign_in(other_tab.value, "administrator", "a long phrase")
    other_tab.value.close()

    cut_off(page, after_saving=True)
    press(page, "Save this centre-day")
    expect(page.get_by_role("alert")).to_contain_text("The server did not answer")
    press(page, "Save this centre-day")
    expect(page.get_by_text("This was saved already")).to_be_visible()
    expect(page.get_by_text("has a draft")).to_have_count(0)
    typed = Catch.objects.filter(boat__tally__centre_day__date="2024-01-04")
    assert sorted(typed.values_list("kg", flat=True)) == [7, 12]


@pytest.mark.sqlite_only
def test_a_correction_whose_answer_was_lost_is_not_blamed_on_someone_else(page, desk, coast):
    day = send_day(make_tablet(coast.north))
    browser.sign_in(page, "administrator", "a long phrase")
    page.goto(f"/admin/review/{day.pk}/correct/")
    press(page, "+ Add a species")
    added = "day.periods.0.tallies.0.boats.0.catches.1"
    page.fill(f"[name='{added}.species']", "?Kozhuva")
    page.fill(f"[name='{added}.weight_kg']", "3")
    page.fill("[name=reason]", "Left out")
    cut_off(page, after_saving=True)
    press(page, "Save correction")
    expect(page.get_by_role("alert")).to_contain_text("The server did not answer")

    page.reload()
    press(page, "Restore the draft")
    expect(page.get_by_text("This was saved already")).to_be_visible()
    assert day.changes.filter(action="corrected").count() == 1
    assert Catch.objects.get(species__code="UNASSIGNED").typed_name == "Kozhuva"

    page.goto(ADD)
    page.fill("[name=name]", "Asha")
    page.get_by_label("North").check()
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_text("Saved Asha")).to_be_visible()
    assert Enumerator.objects.filter(name="Asha").count() == 1
