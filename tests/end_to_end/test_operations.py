import json
import os
import pwd
import re
import subprocess
import sys
from datetime import timedelta
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, Request, build_opener, urlopen

import pytest
from django.db import connection
from django.utils import timezone

from server.fieldwork.services import approve
from server.jobs.models import Job
from server.jobs.queue import retry
from tests.processes import ROOT, Installation, free_port, wait_until
from tests.server.builders import make_tablet, send_day

pytestmark = pytest.mark.long

PRODUCTION = {"CATCHBOOK_BEHIND_TLS_PROXY": "1", "CATCHBOOK_HOSTS": "catchbook.example.org"}


def test_serve_needs_no_set_up_and_lets_a_newcomer_in(new_installation):
    with new_installation().serving() as server:
        browser = build_opener(HTTPCookieProcessor(CookieJar()))
        form = browser.open(f"{server.url}/admin/").read().decode()
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)', form)[1]
        fields = {"username": "admin", "password": server.password, "csrfmiddlewaretoken": token}
        home = browser.open(f"{server.url}/admin/login/", urlencode(fields).encode()).read()
        assert b"Upload the centres" in home
        assert b"cb-card" in urlopen(f"{server.url}/static/site/catchbook.css").read()


@pytest.mark.sqlite_only
def test_serve_runs_a_worker(installation, coast):
    approve([send_day(make_tablet(coast.north))], None)
    with installation.serving():
        assert wait_until(Job.objects.filter(kind="estimate", state="done").exists)


def test_the_production_settings_pass_djangos_checks(tmp_path):
    checked = Installation(tmp_path, **PRODUCTION).run("check", "--deploy", "--fail-level=WARNING")
    assert "no issues" in checked.stdout


def test_gunicorn_serves_with_the_shipped_settings(installation):
    address = f"127.0.0.1:{free_port()}"
    environment = installation.environment | PRODUCTION | {"CATCHBOOK_BIND": address}
    command = [sys.executable, "-m", "gunicorn", "--config", ROOT / "deploy/gunicorn.conf.py"]

    def answers():
        try:
            return json.load(urlopen(f"http://{address}/health", timeout=30))
        except OSError:
            return None

    with subprocess.Popen(command, env=environment, cwd=ROOT) as server:
        try:
            assert wait_until(answers)["status"] == "ok"
            as_proxied = {"Host": "catchbook.example.org", "X-Forwarded-Proto": "https"}
            page = urlopen(Request(f"http://{address}/admin/login/", headers=as_proxied))
            assert "Secure" in page.headers["Set-Cookie"]
        finally:
            server.terminate()


def test_health_tells_when_no_worker_takes_the_jobs(coast, client):
    send_day(make_tablet(coast.north))
    assert client.get("/health").json()["worker"] == "ok"
    Job.objects.update(due_at=timezone.now() - timedelta(hours=1))
    assert client.get("/health").json()["worker"] == "stalled"


def test_health_tells_of_failed_jobs_until_they_are_retried(coast, client):
    send_day(make_tablet(coast.north))
    Job.objects.update(state="failed")
    answer = client.get("/health").json()
    assert (answer["status"], answer["failed_jobs"]) == ("degraded", 1)
    retry(Job.objects.all())
    assert client.get("/health").json()["status"] == "ok"


@pytest.mark.only_on("postgresql")
def test_health_tells_of_a_database_that_takes_no_writes(db, client):
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION READ ONLY")
    answer = client.get("/health")
    assert (answer.status_code, answer.json()["database"]) == (503, "can't save")


@pytest.mark.sqlite_only
@pytest.mark.only_on("root")  # Nobody else can become a user without a home.
@pytest.mark.parametrize("can_write", [True, False])
def test_a_user_without_a_home_can_assess_from_an_install_owned_by_root(tmp_path, can_write):
    nobody = pwd.getpwnam("nobody").pw_uid
    home, out = tmp_path / "home", tmp_path / "out"
    for folder, owner in ((home, nobody if can_write else 0), (out, nobody)):
        folder.mkdir()
        os.chown(folder, owner, -1)
    # The user may read anything, since Python and the tests' folders may be root's alone.
    reads = "+dac_read_search"
    as_nobody = ["setpriv", f"--reuid={nobody}", f"--inh-caps={reads}", f"--ambient-caps={reads}"]
    assess = ["assess", "example:monthly-lengths.csv", "--growth=elefan", "--bootstrap=0"]
    done = subprocess.run(
        [*as_nobody, sys.executable, ROOT / "manage.py", *assess, "--out", out],
        env={"HOME": "/nonexistent", "CATCHBOOK_HOME": str(home), "PATH": os.defpath},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert json.loads((out / "result.json").read_text())["elefan_score"] > 0
    assert any(home.glob("cache/numba/*/*.nbi")) == can_write


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["programme", "--month", "February"], "like 2024-01"), (["restore", "none"], "none")],
)
@pytest.mark.sqlite_only
def test_a_mistake_gives_a_message_and_no_traceback(installation, arguments, words):
    done = installation.run(*arguments, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr
