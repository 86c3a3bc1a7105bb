"""Two people, or a person and a job, at the same moment. Each has a connection of its own.

On PostgreSQL the second runs into the first's locks. On SQLite it waits for the write lock.
"""

from concurrent.futures import wait
from datetime import date

import pytest
from django.db import connection, transaction

from server.common.errors import Refused, Unconfirmed
from server.common.months import add_months, this_month
from server.desk.names import centres, species, zones
from server.desk.names.former import Author
from server.desk.review import ordering
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.flags import jobs as flag_jobs
from server.frame.models import Centre, Closure, Species, Zone
from server.frame.services import declare_closure, set_whole_day_visits
from server.jobs import running
from server.jobs.models import Job
from server.landings import jobs as estimate_jobs
from server.loading.models import Upload
from server.loading.uploads import undo
from server.programme import departures, enrolment
from server.programme.models import Tablet, Visit
from server.programme.services import assign
from tests.server.builders import (
    make_body,
    make_enumerator,
    make_tablet,
    publish_programme,
    send_day,
)
from tests.server.landings.steps import approved_day, estimate
from tests.server.loading.files import LANDINGS, day_rows, load_text
from tests.server.threads import meanwhile, started

pytestmark = pytest.mark.django_db(transaction=True)
BY = Author(None, "A slip")
WHY = "weather", None, "A storm"


def race(first, second):
    """`second` starts while `first` is done but not committed. Gives what `second` returns."""
    with transaction.atomic():
        first()
        other = started(second)
        for _ in range(100 if connection.vendor == "postgresql" else 2):
            if wait([other], timeout=0.05).done or _someone_waits():
                break
    return other.result(timeout=60)


def _someone_waits():
    if connection.vendor != "postgresql":
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")
        return bool(cursor.fetchone())


def centre(number):
    return Centre.objects.get(code=f"North-major-{number}")


def test_a_rename_does_not_bring_back_a_merged_centre(coast):
    chosen = centre(1)
    with pytest.raises(Refused, match="merged or removed"):
        race(
            lambda: centres.merge(centre(1), centre(2), BY),
            lambda: centres.rename(chosen, "Kochi", BY),
        )
    assert Centre.objects.count() == 9


def test_a_merger_keeps_a_rename_that_came_just_before(coast):
    gone, kept = centre(1), centre(2)
    race(lambda: centres.rename(centre(2), "Kochi", BY), lambda: centres.merge(gone, kept, BY))
    names = Centre.objects.get(code="Kochi").former_names.values_list("name", flat=True)
    assert set(names) == {"North-major-1", "North-major-2"}


@pytest.mark.parametrize(
    "second",
    [
        lambda north, south: zones.merge(south, north, BY),
        lambda north, south: zones.rename(north, "Malabar", BY),
        lambda north, south: set_whole_day_visits(north, None, "New", whole_day=True),
        lambda north, south: declare_closure(
            north, date(2024, 1, 1), date(2024, 1, 2), "Ban", None
        ),
        lambda north, south: publish_programme(north),
    ],
)
def test_what_was_meant_for_a_merged_zone_is_refused(coast, second):
    pair = list(Zone.objects.all())
    with pytest.raises(Refused, match="merged or removed"):
        race(lambda: zones.merge(coast.north, coast.south, BY), lambda: second(*pair))
    assert Zone.objects.get().placements.count() == 10 and not Closure.objects.exists()


def test_opposite_mergers_of_species_leave_one_in_use(coast):
    ours, theirs = list(Species.objects.all()), list(Species.objects.all())
    with pytest.raises(Refused, match="merged already"):
        race(lambda: species.merge(*ours, BY), lambda: species.merge(*reversed(theirs), BY))
    assert Species.objects.filter(retired=False).count() == 1


@pytest.mark.parametrize(
    ("module", "name"),
    [
        (flag_jobs, "gather"),
        (flag_jobs, "find_flags"),
        (ordering, "shifts"),
        (estimate_jobs, "refresh"),
    ],
)
def test_a_running_job_outlives_the_merger_of_its_zone(coast, monkeypatch, module, name):
    day = approved_day(make_tablet(coast.north), "North-major-1", "2024-01-04", 10)
    meanwhile(monkeypatch, module, name, lambda: zones.merge(coast.north, coast.south, BY))
    running.run_waiting_jobs()
    assert set(Job.objects.values_list("state", "error")) == {("done", "")}
    assert coast.south.estimates.get().days["id"] == [day.pk]
    assert estimate()["landings_kg"].tolist() == [4 * 31 * 40]


def test_undoing_sees_a_correction_that_is_under_way(coast):
    for kg in (10, 20):
        load_text("landings", LANDINGS + day_rows(kg=kg), replace=True)
    day, upload = CentreDay.objects.get(), Upload.objects.first()
    with pytest.raises(Unconfirmed):
        race(
            lambda: services.correct(day, body_of(day) | {"note": "Checked"}, None, "By hand"),
            lambda: undo(upload, None, "A slip"),
        )
    assert CentreDay.objects.get().note == "Checked"


def test_an_upload_is_undone_once(coast):
    load_text("landings", LANDINGS + day_rows())
    ours, theirs = Upload.objects.get(), Upload.objects.get()
    with pytest.raises(Refused, match="undone already"):
        race(lambda: undo(ours, None, "A slip"), lambda: undo(theirs, None, "A slip"))


def test_a_resend_meets_the_exclusion_that_is_under_way(coast):
    tablet = make_tablet(coast.north)
    day = send_day(tablet)
    resent = race(
        lambda: services.exclude(day, None, "Invented"),
        lambda: send_day(tablet, make_body(kg=90), uuid=day.uuid, revision=2),
    )
    assert resent.state == "excluded" and resent.documents.get(revision=2).awaits_choice


def test_two_swaps_cannot_book_one_centre_day(coast):
    make_enumerator(coast.north), make_enumerator(coast.north)
    first, second = publish_programme(coast.north).visits.all()[:2]
    place = centre(1), date(2024, 1, 31)
    with pytest.raises(Refused, match="already has a visit on"):
        race(
            lambda: departures.swap(first, *place, *WHY),
            lambda: departures.swap(second, *place, *WHY),
        )


def test_handing_a_visit_over_keeps_a_swap_that_is_under_way(coast):
    make_enumerator(coast.north)
    visit = publish_programme(coast.north).visits.first()
    chosen, colleague = Visit.objects.get(pk=visit.pk), make_enumerator(coast.north)
    race(
        lambda: departures.swap(visit, centre(1), date(2024, 1, 31), *WHY),
        lambda: assign(chosen, colleague, None, "Ill"),
    )
    assert colleague.visits.get().date == date(2024, 1, 31)


@pytest.mark.parametrize("leaves_first", [True, False])
@pytest.mark.parametrize("other", ["enrols", "gets a visit"])
def test_nothing_reaches_an_enumerator_who_is_leaving(coast, other, leaves_first):
    make_enumerator(coast.north)
    visit = publish_programme(coast.north, add_months(this_month(), 1)).visits.first()
    leaver = make_enumerator(coast.north)
    code = enrolment.issue_code(leaver)

    def act():
        return enrolment.enrol(code) if other == "enrols" else assign(visit, leaver, None, "Ill")

    def leave():
        enrolment.leave(leaver, None, None, "Retired")

    if leaves_first:
        with pytest.raises(Refused):
            race(leave, act)
    else:
        race(act, leave)
    assert not Tablet.objects.filter(revoked_at=None).exists() and not leaver.visits.exists()
