"""A visit's state follows its record from any source, and an enumerator leaves in one step."""

from datetime import date

import pytest
from django.test import Client

from server.access.accounts import save_account
from server.access.roles import Role
from server.common.errors import Refused
from server.common.months import this_month
from server.desk.names import centres
from server.desk.names.former import Author
from server.desk.progress import counts_by_zone
from server.fieldwork.models import CentreDay
from server.fieldwork.services import exclude
from server.fieldwork.sync.downloads import changes_for
from server.frame.models import Centre, Zone
from server.frame.services import declare_closure, retire_centre, withdraw_closure
from server.loading.models import Upload
from server.loading.uploads import undo
from server.programme import departures, enrolment
from server.programme.models import Enumerator, Visit
from server.programme.visit_states import with_states
from tests.server.builders import (
    make_body,
    make_enumerator,
    make_tablet,
    make_user,
    publish_programme,
    send_day,
)
from tests.server.landings.steps import JANUARY, estimate, sign_in
from tests.server.loading.files import LANDINGS, day_rows, load_text

WHY = "weather", None, "A storm"
NEXT_MARCH = date(this_month().year + 1, 3, 1)


@pytest.fixture
def tablet(coast):
    return make_tablet(coast.north)


@pytest.fixture
def visit(coast, tablet):
    return publish_programme(coast.north).visits.first()


def state(visit):
    return with_states(Visit.objects.filter(pk=visit.pk)).get().state


def listed(enumerator):
    parts = changes_for(enumerator, {})["parts"]
    return [row["uuid"] for part in parts if part["kind"] == "visits" for row in part["rows"]]


def body_for(visit, **changes):
    return make_body(visit.centre.code, str(visit.date), visit=str(visit.uuid), **changes)


def load_for(visit):
    load_text("landings", LANDINGS + day_rows(visit.centre.code, visit.date), approve=True)


def test_a_visit_with_a_record_from_a_file_is_neither_missed_nor_swapped(visit, tablet):
    load_for(visit)
    assert state(visit) == "approved" and str(visit.uuid) not in listed(tablet.enumerator)
    with pytest.raises(Refused, match="has its record already"):
        departures.mark_missed(visit, *WHY)
    with pytest.raises(Refused, match="has its record already"):
        departures.swap(visit, visit.centre, date(2024, 1, 31), *WHY)


def test_a_missed_visit_whose_file_comes_later_is_not_said_to_be_missed(visit):
    departures.mark_missed(visit, *WHY)
    load_for(visit)
    assert "missed" not in estimate()["notes"][0]


@pytest.mark.parametrize("how", ["withdrawn", "excluded", "undone"])
def test_a_day_that_no_longer_stands_leaves_its_visit_overdue(coast, visit, tablet, how):
    def counts():
        own = counts_by_zone(Zone.objects.all(), JANUARY)[coast.north.pk]
        return own["received"], own["overdue"]

    load_for(visit) if how == "undone" else send_day(tablet, body_for(visit))
    assert counts() == (1, 8)
    day = CentreDay.objects.get()
    if how == "withdrawn":
        send_day(tablet, body_for(visit, withdrawn="Practice"), uuid=day.uuid, revision=2)
    elif how == "excluded":
        exclude(day, None, "Invented")
    else:
        undo(Upload.objects.get(), None, "A slip")
    assert counts() == (0, 9) and state(visit) == "overdue"


def test_a_visit_that_a_tablet_reported_missed_can_be_planned_anew(visit, tablet):
    reported = str(visit.uuid)
    send_day(tablet, body_for(visit, outcome="missed", reason="Cyclone", periods=[]))
    assert state(visit) == "missed"
    departures.swap(visit, visit.centre, date(2024, 1, 31), *WHY)
    now = listed(tablet.enumerator)
    assert state(visit) == "overdue" and len(now) == 9 and reported not in now


def test_two_visits_never_share_a_centre_and_day(coast, tablet):
    make_enumerator(coast.north)
    first, *others = publish_programme(coast.north, NEXT_MARCH).visits.all()
    second = next(each for each in others if each.enumerator != first.enumerator)
    with pytest.raises(Refused, match="already has a visit on"):
        departures.swap(second, first.centre, first.date, *WHY)
    twin = Centre.objects.filter(code__startswith="North-minor").exclude(pk=first.centre_id)[0]
    departures.swap(second, twin, first.date, *WHY)
    centres.merge(twin, first.centre, Author(None, "One centre"))
    assert len(set(Visit.objects.exclude(departure="missed").values_list("centre", "date"))) == 9


def test_closed_days_leave_the_tablet_until_they_are_opened(coast, visit, tablet):
    closure = declare_closure(coast.north, visit.date, visit.date, "Ban", None)
    assert state(visit) == "closed" and len(listed(tablet.enumerator)) == 8
    withdraw_closure(closure, "Lifted", None)
    assert str(visit.uuid) in listed(tablet.enumerator)


@pytest.mark.parametrize("retired_first", [True, False])
def test_a_retired_centre_keeps_only_the_visits_until_its_last_day(coast, tablet, retired_first):
    centre, last_day = Centre.objects.get(code="North-major-1"), NEXT_MARCH.replace(day=15)
    steps = [
        lambda: publish_programme(coast.north, NEXT_MARCH),
        lambda: retire_centre(centre, last_day, None, "Silted up"),
    ]
    for step in reversed(steps) if retired_first else steps:
        step()
    assert not centre.visits.filter(date__gt=last_day).exists()
    assert len(listed(tablet.enumerator)) == 9


def download(tablet):
    headers = {"Authorization": f"Bearer {tablet.token}"}
    return Client().post("/api/v1/download", {}, "application/json", headers=headers).status_code


@pytest.mark.parametrize("page", ["leave/", ""])
def test_leaving_ends_tablets_and_codes_and_hands_on_the_coming_visits(
    client, coast, visit, tablet, page
):
    leaver = tablet.enumerator
    publish_programme(coast.north, NEXT_MARCH)
    code, colleague = enrolment.issue_code(leaver), make_enumerator(coast.north)
    form = {"reason": "Retired", "name": leaver.name, "zones": coast.north.pk}
    sign_in(client, Role.SUPERVISOR, coast.north)
    answer = client.post(f"/admin/enumerators/{leaver.pk}/{page}", form, follow=True)
    assert "handed on to colleagues: 9" in answer.text and len(listed(colleague)) == 9
    assert {each.programme.month for each in leaver.visits.all()} == {JANUARY}
    with pytest.raises(Refused, match="has left"):
        enrolment.issue_code(leaver)
    for _ in ("having left", "back again"):
        assert download(tablet) == 401
        with pytest.raises(Refused):
            enrolment.enrol(code)
        client.post(f"/admin/enumerators/{leaver.pk}/", form | {"active": "on"})


def test_visits_go_to_the_successor_or_are_said_to_have_nobody(coast, tablet):
    publish_programme(coast.north, NEXT_MARCH)
    idle, successor = make_enumerator(coast.north), make_enumerator(coast.north)
    enrolment.leave(tablet.enumerator, successor, None, "Retired")
    assert successor.visits.count() == 9
    assert enrolment.save_enumerator(successor, [coast.south], None, "Transferred").handed_on == 9
    assert enrolment.leave(idle, None, None, "Retired").unstaffed == 9


def test_someone_who_was_marked_not_active_earlier_cannot_sync(tablet):
    Enumerator.objects.update(active=False)
    assert download(tablet) == 401


def test_revoking_a_tablet_cancels_the_unused_codes(tablet):
    code = enrolment.issue_code(tablet.enumerator)
    enrolment.revoke(tablet, "Stolen", None)
    with pytest.raises(Refused):
        enrolment.enrol(code)
    assert enrolment.enrol(enrolment.issue_code(tablet.enumerator))


def test_a_reopened_account_must_sign_in_again(client, db):
    account, administrator = make_user(Role.VIEWER), make_user(Role.ADMINISTRATOR)
    client.force_login(account)
    other = Client()
    other.force_login(administrator)
    for account.is_active in (False, True):
        save_account(account, [Role.VIEWER], [], administrator, "Away for a year")
    assert [each.get("/admin/").status_code for each in (client, other)] == [302, 200]
