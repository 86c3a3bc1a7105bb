"""The form, run by ODK's own engines: JavaRosa, which is inside Collect, and that of Web Forms."""

import subprocess
import sys
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import requests
from django.core.management import call_command
from pyxform.xls2xform import convert
from requests.auth import HTTPDigestAuth

from field_app.rules.selection import is_selected
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.frame.models import Centre, Species
from server.odk.answers import read_xml
from server.odk.form.questions import STARTS
from server.publishing.models import Office
from tests.processes import ROOT, Installation, free_port, wait_until
from tests.server import builders
from tests.server.odk.conftest import items_of
from tests.server.odk.filling import boat, day, fill, line, require, tally
from tests.server.odk.test_routes import check_uploads

pytestmark = [pytest.mark.long, pytest.mark.sqlite_only]
ENGINES = ["javarosa", "web forms"]


def full_day(**answers):
    fish = [{"length_cm": 12.3}, {"length_cm": 15, "fish_count": 3}]
    sardine = line(baskets=2.5, basket_kg=20, price_per_kg=80)
    sardine |= {"measured": "lengths", "sample_kg": 0.2, "fish": fish}
    unknown = line("UNASSIGNED", typed_name="Red fish", weight_kg=3)
    boats = [boat(sardine, unknown, crew=6, hours_fished=7.5), boat(landing="unrecorded"), boat()]
    gillnet = tally(boat(line("MAC", weight_kg=12)), gear="GILL", landed=1)
    total = tally(boat(line(weight_kg=70)), boats_at_night=7, enquiry="total")
    night = {"watched": "boats", "tallies": [total]}
    morning = {"watched": "nothing", "position": "9.9 76.2 0 12"}
    return day(tally(*boats, landed=45), gillnet, night=night, morning=morning, **answers)


def test_the_form_passes_pyxform_and_odk_validate(coast, tmp_path):
    require("javarosa")
    Office.objects.create(record_positions=True)
    call_command("odk-form", out=tmp_path)
    assert convert(tmp_path / "catchbook.xlsx", validate=True).warnings == []


@pytest.mark.parametrize("engine", ENGINES)
def test_a_day_goes_from_the_form_list_to_the_review_over_real_http(
    server_url, collect, coast, tmp_path, engine
):
    Office.objects.create(record_positions=True)
    visit = builders.publish_programme(coast.north).visits.first()
    Centre.objects.filter(pk=visit.centre_id).update(code="St. Mary's ${x} 100%")
    Species.objects.filter(code="SAR").update(name='=*Oil* "sardine", ${x}')
    phone = requests.Session()
    phone.auth = HTTPDigestAuth(collect.phone.username, collect.password)
    [form] = items_of(phone.get(f"{server_url}/odk/formList").content)
    files = {"form.xml": phone.get(form["downloadUrl"]).content}
    for each in items_of(phone.get(form["manifestUrl"]).content):
        files[each["filename"]] = phone.get(each["downloadUrl"]).content

    days = [full_day(visit=visit.uuid)]
    if engine == "web forms":
        days.append({"edits": 0, "note": "Checked"} | days[0])
    began = datetime.now().astimezone().replace(microsecond=0)
    for filled in fill(engine, tmp_path, files, days, "Pacific/Fiji"):
        assert filled.faults == set()
        assert phone.head(f"{server_url}/odk/submission").status_code == 204
        part = {"xml_submission_file": ("day.xml", filled.xml, "text/xml")}
        assert phone.post(f"{server_url}/odk/submission", files=part).status_code == 201

    assert read_xml(filled.xml)["instanceName"] == f"{visit.date} St. Mary's ${{x}} 100%"
    stored = CentreDay.objects.get()
    assert (stored.visit, stored.centre_id, stored.date) == (visit, visit.centre_id, visit.date)
    assert (stored.revision, stored.note) == ((2, "Checked") if len(days) > 1 else (1, ""))
    body = body_of(stored)
    (trawl, gillnet), [night], morning = (period["tallies"] for period in body["periods"])
    caught, empty = trawl["boats"]
    assert (trawl["boats_landed"], gillnet["boats_landed"], morning) == (45, 1, [])
    assert int(empty["boat"]) == int(caught["boat"]) + 2 * 4 and empty["catches"] == []
    assert [tuple(each.values()) for each in caught["catches"]] == [
        ("SAR", 2.5, 20, None, 80, ""),
        ("UNASSIGNED", None, None, 3, None, "Red fish"),
    ]
    assert (night["boats_landed"], night["as_total"]) == (7, True)
    [sample] = body["length_samples"]
    assert [tuple(sorted(each.values())) for each in sample["classes"]] == [(1, 12), (3, 15)]
    assert (sample["boat"], sample["sample_kg"]) == (caught["boat"], 0.2)
    counted_at = datetime.fromisoformat(caught["counted_at"])
    assert began <= counted_at <= datetime.fromisoformat(stored.finished_at)
    assert counted_at.utcoffset() >= timedelta(hours=12) and night["boats"][0]["counted_at"] == ""
    assert stored.positions.get().latitude == 9.9


@pytest.mark.parametrize(
    ("engine", "counts"), [("javarosa", range(1, 201)), ("web forms", [17, 200])]
)
def test_the_form_names_the_boats_that_the_tablet_would(collect, tmp_path, engine, counts):
    # The rule picks at most 15 boats, so the last entry is for one that never comes.
    days = [day(tally(*[boat(landing="unrecorded")] * 16, landed=count)) for count in counts]
    starts = set()
    for count, filled in zip(counts, fill(engine, tmp_path, collect.files(), days), strict=True):
        [answers] = read_xml(filled.xml)["periods"][0]["tallies"]
        start = int(answers["random_start"]) / STARTS
        picked = [n for n in range(1, count + 1) if is_selected(n, count, start)]
        told = [int(text.split()[3][:-1]) for name, text in filled.notes if name == "which_boat"]
        assert [n for n in told if n <= count] == picked and told[-1] > count
        assert answers["picked"] == str(len(picked))
        starts.add(start)
    assert len(starts) == len(counts)


def test_a_draft_keeps_its_boats_and_times_and_a_changed_answer_leaves_nothing_behind(
    collect, coast, tmp_path
):
    coast.south.whole_day_visits = True
    coast.south.save()
    collect.enumerator.zones.add(coast.south)
    begun = full_day(periods=full_day()["periods"][:1])
    days = [
        full_day(draft=[begun]),
        full_day(draft=[full_day()], kind="missed", reason="Wrong form"),
        full_day(draft=[full_day()], centre="South-major-1"),
    ]
    resumed, *changed = fill("javarosa", tmp_path, collect.files(), days)
    before, after = read_xml((tmp_path / "0.draft").read_bytes()), read_xml(resumed.xml)
    assert after["periods"][0] == before["periods"][0]
    assert after["started_at"] == before["started_at"]
    assert after["first_instance"] == after["instanceID"] == before["instanceID"]
    for filled in (resumed, *changed):
        assert not filled.faults and collect.post(filled.xml).status_code == 201
    counted = [each.tallies.count() for each in CentreDay.objects.order_by("pk")]
    assert counted == [3, 0, 2]


def zone_where_it_is_two_in_the_afternoon():
    ahead = (14 - datetime.now(ZoneInfo("UTC")).hour + 11) % 24 - 11
    return f"Etc/GMT{-ahead:+}"


@pytest.mark.parametrize("engine", ENGINES)
def test_the_form_cannot_be_finished_with_a_false_zero_or_an_impossible_value(
    collect, coast, tmp_path, engine
):
    coast.south.whole_day_visits = True
    coast.south.save()
    collect.enumerator.zones.add(coast.south)
    zone = zone_where_it_is_two_in_the_afternoon()
    today = datetime.now(ZoneInfo(zone)).date()
    unknown = {"watched": "unobserved"}
    measured = {"measured": "lengths", "fish": [{"length_cm": 12}]}
    two_totals = tally(boat(), boat(), boats_at_night=5, enquiry="total")
    cases = [
        (day(date=today - timedelta(days=1)), None),
        (day(kind="missed", reason="Flood", date=today + timedelta(days=1)), None),
        (day(centre="South-major-1"), None),
        (day(date=today), "watched"),
        (day(date=today + timedelta(days=1)), "future_date"),
        (day(morning={"watched": None}), "watched"),
        (day(periods=[unknown] * 3), "nothing_observed"),
        (day(tally(boat(landing="unrecorded"), boats_landed=0)), "no_boats"),
        (day(tally(boat(landing=None))), "landing"),
        (day(tally(boat(landing="catch"))), "species"),
        (day(tally(boat(), boats_landed=None)), "boats_landed"),
        (day(tally(boat(), boat(), landed=1)), "too_many_boats"),
        (day(tally(boat()), tally(boat())), "gear"),
        (day(night={"watched": "boats", "tallies": [two_totals]}), "landing"),
        (day(tally(boat(crew=501))), "crew"),
        (day(tally(boat(line(baskets=2)))), "weight_kg"),
        (day(tally(boat(line(weight_kg=0)))), "weight_kg"),
        (day(tally(boat(line(baskets=3, weight_kg=20)))), "two_weights"),
        (day(tally(boat(line("UNASSIGNED", weight_kg=1)))), "typed_name"),
        (day(tally(boat(line(baskets=1, basket_kg=2, sample_kg=3, **measured)))), "heavy_sample"),
        (day(kind="unscheduled"), "reason"),
    ]
    if engine == "web forms":  # It is slow, and the later cases are plain constraints.
        del cases[10:]
    collect.send(day(date="2023-12-31"))
    services.send_back(CentreDay.objects.get(), None, "Check boat 1")
    results = fill(engine, tmp_path, collect.files(), [answers for answers, _ in cases], zone)
    for number, ((_, fault), filled) in enumerate(zip(cases, results, strict=True)):
        assert fault in filled.faults if fault else not filled.faults, (number, filled.faults)
        assert fault or collect.post(filled.xml).status_code == 201
    said = "Returned to you. Edit the sent form: 2023-12-31 North-major-1: Check boat 1"
    assert results[0].notes[0][1].strip() == said
    days = list(CentreDay.objects.order_by("pk"))[1:]
    assert [len(each.observed_periods) for each in days] == [3, 0, 1] and days[2].whole_day


def test_uploads_on_gunicorn_and_no_password_in_its_log(tmp_path):
    installation = Installation(tmp_path / "home")
    username, password = installation.python(
        "from tests.server import builders; from server.odk.phones import enrol_phone\n"
        "builders.make_codes(); zone = builders.make_zone('North')\n"
        "print(*enrol_phone(builders.make_enumerator(zone), None))"
    ).split()
    url = f"http://127.0.0.1:{free_port()}"
    variables = {"CATCHBOOK_BIND": url.removeprefix("http://"), "WEB_CONCURRENCY": "1"}
    command = [sys.executable, "-m", "gunicorn", "--config", ROOT / "deploy/gunicorn.conf.py"]
    log = tmp_path / "log"

    def answers():
        try:
            return requests.head(f"{url}/odk/submission", timeout=60).status_code == 401
        except OSError:
            return False

    environment = installation.environment | variables
    with (
        log.open("w") as file,
        subprocess.Popen(command, env=environment, cwd=ROOT, stdout=file, stderr=file) as server,
    ):
        try:
            wait_until(answers)
            check_uploads(url, username, password)
        finally:
            server.terminate()
    written = log.read_text()
    assert written.count(": accepted") == 1 and "POST /odk/submission" in written
    assert password not in written and "Traceback" not in written
