from datetime import date

import pytest

from server.access.roles import Role
from server.common.errors import Refused
from server.desk.review.ordering import needing_decision
from server.fieldwork import services
from server.fieldwork.models import Catch, CentreDay
from server.fieldwork.sync.intake import receive
from server.fieldwork.sync.revisions import settle_conflict
from server.jobs.models import Job
from tests.server.builders import make_body, make_document, make_tablet, make_user, send_day


@pytest.fixture
def tablet(coast):
    return make_tablet(coast.north)


def estimates():
    return Job.objects.filter(kind="estimate").order_by("pk")


def test_a_burst_of_approvals_queues_only_its_zone_month_once(coast, tablet):
    for day in ("2024-01-04", "2024-01-06", "2024-01-08"):
        services.approve([send_day(tablet, make_body(day=day))], None)
    send_day(tablet, make_body(day="2024-02-04"))
    [job] = estimates()
    assert job.arguments == {"zone_id": coast.north.pk, "month": "2024-01"}


def test_moving_an_approved_day_estimates_both_months(tablet):
    services.approve([send_day(tablet)], None)
    Job.objects.all().delete()
    services.correct(CentreDay.objects.get(), make_body(day="2024-02-04"), None, "Wrong month")
    assert [job.arguments["month"] for job in estimates()] == ["2024-01", "2024-02"]
    assert CentreDay.objects.get().month == date(2024, 2, 1)


def test_a_correction_keeps_the_original_with_who_and_why(coast, tablet):
    user = make_user(Role.SUPERVISOR, coast.north)
    day = send_day(tablet, make_body(kg=1000))
    services.correct(day, make_body(kg=100), user, "One zero too many")
    received, corrected = day.changes.all()
    assert received.body["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["weight_kg"] == 1000
    assert (corrected.user, corrected.reason) == (user, "One zero too many")
    assert Catch.objects.get().kg == 100


def test_the_second_of_two_editors_is_refused(tablet):
    mine, theirs = send_day(tablet), CentreDay.objects.get()
    services.correct(theirs, make_body(kg=1), None, "First")
    with pytest.raises(services.Stale):
        services.correct(mine, make_body(kg=2), None, "Second")
    assert Catch.objects.get().kg == 1


def test_a_supervisor_cannot_move_a_day_into_another_zone(coast, tablet):
    user = make_user(Role.SUPERVISOR, coast.north)
    with pytest.raises(Refused, match="not in your zones"):
        services.correct(send_day(tablet), make_body("South-major-1"), user, "Wrong centre")
    assert CentreDay.objects.get().zone == coast.north


def test_two_records_of_one_centre_day_cannot_both_count(tablet):
    days = [send_day(tablet), send_day(tablet)]
    with pytest.raises(Refused, match="Exclude one"):
        services.approve(days, None)
    assert not CentreDay.objects.filter(state="approved").exists()


def test_an_incomplete_day_counts_only_once_a_supervisor_says_so(tablet):
    body = make_body()
    del body["periods"][2]
    services.approve([send_day(tablet, body)], None)
    assert not CentreDay.objects.usable().exists()
    services.approve(CentreDay.objects.all(), None, "No boat was out", accept_incomplete=True)
    assert CentreDay.objects.usable().exists()


def test_a_missed_visit_never_counts(tablet):
    missed = make_body(outcome="missed", reason="Cyclone", periods=[])
    services.approve([send_day(tablet, missed)], None)
    assert not CentreDay.objects.usable().exists()


@pytest.mark.parametrize("withdraw", [services.exclude, services.send_back])
def test_withdrawing_needs_a_reason_and_deletes_nothing(tablet, withdraw):
    services.approve([send_day(tablet)], None)
    Job.objects.all().delete()
    with pytest.raises(Refused):
        withdraw(CentreDay.objects.get(), None, " ")
    withdraw(CentreDay.objects.get(), None, "Looks invented")
    assert (CentreDay.objects.usable().count(), Catch.objects.count()) == (0, 1)
    assert estimates().count() == 1


def test_a_day_with_an_open_conflict_is_not_returned(tablet):
    day = send_day(tablet)
    services.correct(day, make_body(kg=10), None, "One zero too many")
    day = send_day(tablet, make_body(kg=20), uuid=day.uuid, revision=2)
    # The return would be of revision 1, and the tablet, at revision 2, would never show it.
    with pytest.raises(Refused, match="Choose between the versions"):
        services.send_back(day, None, "Which is right?")


def resend(day, revision, **changes):
    result = receive(day.tablet, make_document(make_body(**changes), day.uuid, revision))
    day.refresh_from_db()
    return result["outcome"], day.state


@pytest.mark.parametrize(("take_tablet", "state"), [(True, "waiting"), (False, "excluded")])
@pytest.mark.parametrize("withdraws_first", [True, False])
def test_only_a_supervisor_brings_back_what_one_excluded(
    tablet, take_tablet, state, withdraws_first
):
    day = send_day(tablet)
    services.exclude(day, None, "Looks invented")
    if withdraws_first:
        assert resend(day, 2, withdrawn="By mistake") == ("accepted", "excluded")
    assert resend(day, 3, kg=90) == ("conflict", "excluded")
    assert day.comment == "Looks invented" and day in needing_decision(CentreDay.objects.all())
    settle_conflict(day, day.documents.get(revision=3), None, "Asked", take_tablet=take_tablet)
    assert CentreDay.objects.get().state == state


def test_an_enumerator_brings_back_what_they_withdrew(tablet):
    day = send_day(tablet)
    assert resend(day, 2, withdrawn="By mistake") == ("accepted", "excluded")
    assert resend(day, 3) == ("accepted", "waiting")


def test_the_home_page_tells_of_an_approved_day_that_was_withdrawn(coast, tablet, client):
    def home_of(user):
        client.force_login(user)
        return client.get("/admin/").content.decode()

    own = make_user(Role.SUPERVISOR, coast.north)
    other = make_user(Role.SUPERVISOR, coast.south, name="other")
    approved, waiting = send_day(tablet), send_day(tablet, make_body(day="2024-01-06"))
    services.approve([approved], None)
    assert resend(approved, 2, withdrawn="The wrong beach") == ("accepted", "excluded")
    assert resend(waiting, 2, withdrawn="Only practice") == ("accepted", "excluded")
    page = home_of(own)
    assert page.count("The wrong beach") == 1 and "Only practice" not in page
    assert "The wrong beach" not in home_of(other)
    services.approve([approved], None)
    assert "The wrong beach" not in home_of(own)


def test_no_decision_reaches_a_day_of_another_zone(coast, tablet):
    day, other = send_day(tablet), make_user(Role.SUPERVISOR, coast.south)
    for decide in (
        lambda: services.approve([day], other),
        lambda: services.exclude(day, other, "Odd"),
        lambda: services.send_back(day, other, "Odd"),
        lambda: services.correct(day, make_body("South-major-1"), other, "Ours"),
    ):
        with pytest.raises(Refused, match="not in your zones"):
            decide()
    assert CentreDay.objects.get().version == day.version
