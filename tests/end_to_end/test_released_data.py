"""What released versions stored must open whole for ever. Add files here; never remake one."""

import csv
import gzip
import io
import json
from urllib.request import Request, urlopen

import pytest
from django.core.management import call_command
from django.db import connection

from server.fieldwork.bodies import body_of
from server.fieldwork.models import Catch, CentreDay, Position
from server.fieldwork.sync.intake import receive
from tests.released_data import DATA, TOKEN
from tests.server.builders import make_tablet

RELEASES = ["0.1.0", "0.2.0", "0.3.0", "0.5.0"]
# Releases that changed only what the server stores.
SAME_TABLET_AS = {"0.4.0": "0.3.0"}

LOOK_AROUND = """
import json
from django.contrib.auth.models import User
from django.test import Client
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs

browser = Client(headers={"Host": "localhost"})
browser.force_login(User.objects.get())
browser.post("/admin/stocks/runs/1/repeat/")
run_waiting_jobs()
assert not Job.objects.filter(state="failed")
pages = [
    "review/1/", "review/2/", "review/2/conflict/", "programmes/1/", "releases/2024-01/1/",
    "releases/2024-01/", "uploads/", "office/", "overview/", "bulletins/2024.html",
    "fisheries/", "stocks/1/", "stocks/runs/1/report.html", "stocks/runs/1/report.pdf",
]
answers = {page: browser.get(f"/admin/{page}") for page in pages}
assert {answer.status_code for answer in answers.values()} == {200}
print(json.dumps({page: each.content.decode(errors="replace") for page, each in answers.items()}))
"""

PHONES_AND_POSITIONS = """
import json
from server.fieldwork.models import Catch, Position
from server.odk.models import Phone, Submission
from server.published.models import PublishedTotal

total = PublishedTotal.objects.get(species__code="MAC")
print(json.dumps({
    "submission": bytes(Submission.objects.get().xml).decode(),
    "phone": Phone.objects.get().tablet.device,
    "latitude": Position.objects.get().latitude,
    "processed_kg": Catch.objects.get(presentation="gutted").processed_kg,
    "total": [total.landings_kg, total.processed_kg],
}))
"""


def document_of(release):
    release = SAME_TABLET_AS.get(release, release)
    return json.loads((DATA / f"document-{release}.json").read_text())


def is_within(part, whole):
    if isinstance(part, dict):
        return all(is_within(value, whole[name]) for name, value in part.items())
    if isinstance(part, list):
        return len(part) == len(whole) and all(map(is_within, part, whole))
    return part == whole


@pytest.mark.parametrize("release", [*RELEASES, "0.3.0-total", "0.5.0-total"])
def test_a_released_tablets_document_is_accepted_with_every_field(coast, release):
    document = document_of(release)
    assert receive(make_tablet(coast.north), document)["outcome"] == "accepted"
    assert is_within(document["body"], body_of(CentreDay.objects.get()))


def test_a_released_revision_keeps_its_position_and_its_processed_weight(coast):
    assert receive(make_tablet(coast.north), document_of("0.5.0-revised"))["outcome"] == "accepted"
    assert Position.objects.values_list("latitude", "accuracy_m").get() == (9.941357, 12)
    catches = Catch.objects.values_list("presentation", "processed_kg", "weight_kg")
    assert catches.get() == ("gutted", 80, 100)


@pytest.mark.parametrize("release", [*RELEASES, *SAME_TABLET_AS])
@pytest.mark.long
def test_a_released_servers_database_opens_whole(new_installation, tmp_path, release):
    suffix = "sqlite3" if connection.vendor == "sqlite" else "pgdump"
    backup = tmp_path / "backup"
    backup.write_bytes(gzip.decompress((DATA / f"server-{release}.{suffix}.gz").read_bytes()))
    installation = new_installation()
    installation.run("restore", backup)

    [row] = csv.DictReader(installation.run("estimate", "--by", "zone").stdout.splitlines())
    # 2 centres × 30 open days, times the mean of two days on which 1 boat in 4 was sampled.
    assert float(row["landings_kg"]) == pytest.approx(60 * 4 * (150 + 200) / 2)
    pages = json.loads(installation.python(LOOK_AROUND))
    assert "ইলিশ" in pages["review/1/"]
    assert "A zero too many" in pages["review/2/"]
    assert "42,000" in pages["releases/2024-01/1/"]
    # The one price is 150 a kg, for 50 kg of mackerel. Version 0.1.0 kept no values.
    assert "first-sale value was 900,000" in pages["bulletins/2024.html"]
    assert "Landings were 42 tonnes" in pages["bulletins/2024.html"]
    assert "Repeated on" in pages["stocks/1/"]
    assert "Too few fish" in pages["stocks/runs/1/report.html"]
    if release != "0.1.0":
        assert "Too soon" in pages["releases/2024-01/"]
        assert "gears.csv" in pages["uploads/"] and "A simulated office" in pages["office/"]
        trend = installation.run("trend", "--species", "SAR").stdout
        assert "1990,123000" in trend
    if release >= "0.4.0":
        assert "The simulated coast" in pages["fisheries/"]
        assert "Signed by mistake" in pages["stocks/1/"]
        installation.run("bulletin", "--year", 2024, "--edition", 1, "--out", tmp_path / "issued")
        assert any((tmp_path / "issued").glob("*.pdf"))
    if release >= "0.5.0":
        assert "1991,5000" in trend and "1992,0" in trend
        assert json.loads(installation.python(PHONES_AND_POSITIONS)) == {
            "submission": (DATA / "odk-submission-1.xml").read_text("utf-8"),
            "phone": "ODK Collect",
            "latitude": 9.941357,
            "processed_kg": 80,
            "total": [11_000, 10_000],
        }

    with installation.serving("--no-worker") as server:
        headers = {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"}
        content = json.dumps({"documents": [document_of(release)]}).encode()
        answer = json.load(urlopen(Request(f"{server.url}/api/v1/upload", content, headers)))
    assert answer["results"][0]["outcome"] == "duplicate"


def test_the_migrations_match_the_models(db):
    output = io.StringIO()
    call_command("makemigrations", check=True, dry_run=True, stdout=output)
    assert "No changes" in output.getvalue()
