import json
from datetime import date, timedelta

import pytest
from django.contrib.auth import authenticate
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.utils import timezone

from server.access.roles import Role
from server.fieldwork.models import CentreDay
from server.fieldwork.services import approve
from server.frame.models import Centre, Closure, Gear, Species
from server.frame.services import declare_closure
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.programme.models import Programme, Tablet
from server.stocks.models import Stock
from server.stocks.services import sign_off
from tests.server.builders import (
    make_body,
    make_document,
    make_enumerator,
    make_tablet,
    make_user,
    publish_programme,
    send_day,
)


@pytest.fixture
def desk(client, db):
    client.force_login(make_user(Role.ADMINISTRATOR))
    return client


@pytest.fixture
def supervisor(client, coast):
    client.force_login(make_user(Role.SUPERVISOR, coast.north))
    return client


def file(text, name="upload.csv"):
    return SimpleUploadedFile(name, text.encode())


def test_home_counts_the_month_against_its_programme(coast, supervisor):
    tablet = make_tablet(coast.north)
    first, second, third = publish_programme(coast.north).visits.all()[:3]
    days = [
        send_day(tablet, make_body(v.centre.code, str(v.date), visit=str(v.uuid), **changes))
        for v, changes in [
            (first, {}),
            (second, {}),
            (third, {"outcome": "missed", "reason": "Cyclone", "periods": []}),
        ]
    ]
    approve(days[1:], None)
    declare_closure(coast.north, date(2024, 1, 20), date(2024, 1, 31), "Ban", None)
    [(_, counts)] = supervisor.get("/admin/").context["zones"]
    names = ("planned", "received", "waiting", "missed", "overdue")
    assert [counts[name] for name in names] == [9, 2, 1, 1, 3]


def test_home_names_silent_tablets_and_retries_a_failed_job(coast, supervisor):
    send_day(make_tablet(coast.north))
    Tablet.objects.update(last_seen_at=timezone.now() - timedelta(days=15))
    Job.objects.update(state="failed", error="Traceback\nMemoryError: too big")
    home = supervisor.get("/admin/").text
    assert "Enumerator 1: last heard" in home
    assert "MemoryError: too big" in home
    supervisor.post(f"/admin/jobs/{Job.objects.get().pk}/retry/")
    assert Job.objects.filter(state="waiting").count() == 1


def test_a_preview_changes_nothing_until_it_is_confirmed(desk):
    preview = desk.post("/admin/upload/gears/", {"file": file("code,name\n03.11,Beam trawls")})
    assert "Beam trawls" in preview.text
    assert not Gear.objects.exists()
    desk.post("/admin/upload/gears/", {"ticket": preview.context["ticket"], "load": ""})
    assert Gear.objects.get().code == "03.11"


def test_faults_are_listed_by_row_and_an_option_settles_an_ambiguity(coast, desk):
    header = "date,centre,period,gear,boats_landed,boat,species,weight_kg\n"
    rows = "03/04/2024,North-major-1,morning,TRAWL,1,1,{},5\n"
    unclear = desk.post("/admin/upload/landings/", {"file": file(header + rows.format("SAR"))})
    assert "--date-order" in str(unclear.context["faults"])
    again = {"ticket": unclear.context["ticket"], "date_order": "dmy", "load": ""}
    assert "Nothing is loaded yet" in desk.post("/admin/upload/landings/", again).text
    desk.post("/admin/upload/landings/", again)
    assert CentreDay.objects.get().date == date(2024, 4, 3)

    unknown = {"file": file(header + rows.format("SARR")), "date_order": "mdy"}
    [fault] = desk.post("/admin/upload/landings/", unknown).context["faults"].problems
    assert (fault.row, "SARR" in fault.message) == (2, True)


@pytest.mark.parametrize(
    "change", [{"column-code": "name", "column-name": "code"}, {"encoding": "cp1252"}, None]
)
def test_only_what_was_previewed_is_loaded(desk, change):
    preview = desk.post("/admin/upload/gears/", {"file": file("code,name\nOTB,Trawl\nPS,Seine")})
    if change is None:
        Gear.objects.create(code="OTB", name="Named meanwhile")
    before = list(Gear.objects.values())
    form = {"ticket": preview.context["ticket"], "load": "", **(change or {})}
    assert "changed since the preview" in desk.post("/admin/upload/gears/", form).text
    assert list(Gear.objects.values()) == before
    assert desk.post("/admin/upload/gears/", form).status_code == 302


def test_every_template_loads_as_it_is(desk):
    for kind in ("centres", "species", "gears", "landings", "lengths"):
        template = desk.get(f"/admin/upload/{kind}/template.csv").text
        ticket = desk.post(f"/admin/upload/{kind}/", {"file": file(template)}).context["ticket"]
        assert (
            desk.post(f"/admin/upload/{kind}/", {"ticket": ticket, "load": ""}).status_code == 302
        )
    assert CentreDay.objects.get().length_samples.count() == 1


def test_a_supervisor_cannot_reach_another_zone_through_a_form(coast, supervisor):
    shared, south = make_enumerator(coast.north, coast.south), coast.south.pk
    assert supervisor.post(f"/admin/enumerators/{shared.pk}/code/").status_code == 404
    days = {"first_day": "2024-01-01", "last_day": "2024-01-02", "reason": "Ban"}
    draw = {"allocation": "equal", "centre_days": 9, "subsamples": 1, "seed": 1}
    landings = "date,centre,period,boats_landed\n2024-01-15,South-major-1,morning,0\n"
    supervisor.post("/admin/closed-days/", days | {"zones": south})
    supervisor.post("/admin/enumerators/add/", {"name": "Intruder", "zones": south})
    supervisor.post("/admin/programmes/", draw | {"zone": south})
    ticket = supervisor.post("/admin/upload/landings/", {"file": file(landings)}).context["ticket"]
    supervisor.post("/admin/upload/landings/", {"ticket": ticket, "load": ""})
    assert not (Closure.objects.all() or Programme.objects.all() or CentreDay.objects.all())
    assert list(coast.south.enumerators.all()) == [shared]

    supervisor.post("/admin/programmes/", draw)
    assert Programme.objects.get().zone == coast.north


def test_closing_and_reopening_days_is_in_the_history(coast, supervisor):
    days = {"first_day": "2024-01-01", "last_day": "2024-01-02", "reason": "Trawl ban"}
    supervisor.post("/admin/closed-days/", days | {"zones": coast.north.pk})
    supervisor.post(f"/admin/closed-days/{Closure.objects.get().pk}/reopen/", {"reason": "Lifted"})
    changes = supervisor.get("/admin/history/?of=Closed days").context["changes"]
    told = [(change["who"], change["why"]) for change in changes]
    assert told == [("supervisor", "Lifted"), ("supervisor", "Trawl ban")]
    assert not Closure.objects.exists()


def test_a_centre_is_retired_from_a_month_on(coast, desk):
    centre = Centre.objects.get(code="North-minor-1")
    move = {"centre": centre.pk, "stratum": "minor", "first_month": "2024-06", "reason": "Silted"}
    assert "Either choose" in desk.post("/admin/move-centre/", move).text
    desk.post("/admin/move-centre/", move | {"retire": "on"})
    assert centre.placements.get().last_month == date(2024, 5, 1)


def test_past_months_give_each_allocations_precision_and_a_neyman_draw(coast, supervisor):
    tablet = make_tablet(coast.north)
    for day, kg in enumerate([10, 900, 300, 2000], start=1):
        approve([send_day(tablet, make_body(day=f"2024-01-0{day}", kg=kg))], None)
        approve([send_day(tablet, make_body("North-minor-1", f"2024-01-0{day}", 20 + day))], None)
    run_waiting_jobs()
    [(_, rows)] = supervisor.get("/admin/programmes/?month=2024-02").context["precision"]
    cv = {row["allocation"]: row["cv"] for row in rows}
    assert cv["neyman"] < cv["equal"] < cv["proportional"]

    draw = {"allocation": "neyman", "centre_days": 9, "subsamples": 1, "seed": 1}
    supervisor.post("/admin/programmes/?month=2024-03", draw)
    assert Programme.objects.get().visits.filter(stratum="major").count() == 7


def test_a_published_visit_changes_hands_only_with_a_reason(coast, supervisor):
    first = make_enumerator(coast.north)
    programme = publish_programme(coast.north)
    second = make_enumerator(coast.north)
    choices = {f"visit-{visit.pk}": second.pk for visit in programme.visits.all()}
    supervisor.post(f"/admin/programmes/{programme.pk}/assign/", choices)
    assert first.visits.count() == 9
    supervisor.post(f"/admin/programmes/{programme.pk}/assign/", choices | {"reason": "Ill"})
    assert second.visits.count() == 9


def test_a_tablets_file_is_imported_and_a_lost_tablet_revoked(coast, supervisor):
    tablet = make_tablet(coast.north)
    export = json.dumps({"format": 1, "tablet": str(tablet.uuid), "documents": [make_document()]})
    address = "/admin/enumerators/import/"
    assert "1 accepted" in supervisor.post(address, {"file": file(export)}).text
    supervisor.post(f"/admin/enumerators/tablets/{tablet.pk}/revoke/", {"reason": "Lost"})
    assert "is revoked" in supervisor.post(address, {"file": file(export)}).text


def test_a_new_account_gets_a_generated_password_and_its_zones(coast, desk):
    fields = {"username": "north", "roles": "supervisor", "zones": coast.north.pk}
    password = desk.post("/admin/accounts/add/", fields).context["password"]
    account = authenticate(username="north", password=password)
    assert list(account.supervised_zones.all()) == [coast.north]
    assert "supervisor, North" in desk.get("/admin/history/?of=Accounts").text


def test_an_administrator_cannot_lock_themselves_out(desk):
    own = f"/admin/accounts/{desk.session['_auth_user_id']}/"
    desk.post(own, {"username": "a", "roles": "viewer", "is_active": "on", "reason": "Slip"})
    assert desk.get("/admin/accounts/").status_code == 200


def test_home_says_when_its_landings_are_behind_the_approvals(coast, supervisor):
    tablet = make_tablet(coast.north)
    approve([send_day(tablet)], None)
    run_waiting_jobs()
    approve([send_day(make_tablet(coast.south), make_body("South-major-1"))], None)
    assert "behind the latest approvals" not in supervisor.get("/admin/").text
    approve([send_day(tablet, make_body(day="2024-01-06"))], None)
    assert "behind the latest approvals" in supervisor.get("/admin/").text


def test_a_sign_off_is_in_the_history(coast, desk):
    stock = Stock.objects.create(name="Sardine", species=Species.objects.get(code="SAR"))
    same = {"species": stock.species, "labels": {"name": "Sardine"}, "summary": {}}
    signed, _draft = (stock.runs.create(number=number, **same) for number in (1, 2))
    sign_off(signed, make_user(Role.SCIENTIST), "The fit is good")
    [change] = desk.get("/admin/history/", {"of": "Sign-offs"}).context["changes"]
    assert (change["who"], change["why"]) == ("scientist", "The fit is good")


def test_a_save_that_the_database_refuses_gets_a_message(coast, supervisor, monkeypatch):
    def full_disk(*args):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr("server.programme.enrolment.save_with_reason", full_disk)
    form = {"name": "Enumerator 1", "zones": [coast.north.pk]}
    assert "Try again later" in supervisor.post("/admin/enumerators/add/", form, follow=True).text


def test_values_that_the_database_cannot_hold_are_refused(coast, desk):
    huge, days = "9" * 25, "/admin/fieldwork/centreday/"
    for page in ("closed-days", "enumerators/add", "accounts/add", "stocks/add"):
        assert "zones" in desk.post(f"/admin/{page}/", {"zones": huge}).context["form"].errors
    send_day(make_tablet(coast.north))
    for pk in (huge, "x"):
        assert desk.post(days, {"action": "approve", "_selected_action": pk}).status_code < 500
    assert desk.get(days, {"id__in": huge}).status_code < 500
    assert desk.get(days, {"state__exact": "\0"}).status_code < 500
    assert desk.get("/admin/search/", {"s": "zone", "page": huge}).status_code == 404


def test_an_enumerators_history_names_their_zones(coast, desk):
    desk.post("/admin/enumerators/add/", {"name": "Enumerator 1", "zones": coast.north.pk})
    history = f"/admin/programme/enumerator/{coast.north.enumerators.get().pk}/history/"
    assert "zones: – → North" in desk.get(history).text
