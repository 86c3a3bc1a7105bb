import json
import re
import subprocess
import sys
from datetime import timedelta
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, Request, build_opener, urlopen

import pytest
from django.utils import timezone

from server.fieldwork.services import approve
from server.jobs.models import Job
from tests.processes import ROOT, Installation, free_port, wait_until
from tests.server.builders import make_body, make_tablet, send_day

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


def test_serve_runs_a_worker(installation, coast):
    approve([send_day(make_tablet(coast.north))], None)
    with installation.serving():
        assert wait_until(Job.objects.filter(kind="estimate", state="done").exists)


def test_a_backup_taken_while_serving_restores_whole(installation, new_installation, coast):
    tablet = make_tablet(coast.north)
    approve([send_day(tablet, make_body(day=f"2024-01-0{n}", kg=n)) for n in (2, 4)], None)
    with installation.serving("--no-worker"):
        backup = installation.run("backup").stdout.strip()
    copy = new_installation()
    copy.run("restore", backup)
    dump = "dumpdata", "fieldwork", "frame", "programme", "auth.user"
    assert json.loads(copy.run(*dump).stdout) == json.loads(installation.run(*dump).stdout) != []

    assert "--replace" in copy.run("restore", backup, check=False).stderr
    with Path(backup).open("rb+") as file:
        file.truncate(file.seek(0, 2) * 9 // 10)
    damaged = copy.run("restore", backup, "--replace", check=False)
    assert damaged.returncode == 1
    assert "Traceback" not in damaged.stderr
    assert "North-major-1" in copy.run("dumpdata", "frame.centre").stdout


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


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["programme", "--month", "February"], "like 2024-01"), (["restore", "none"], "none")],
)
def test_a_mistake_gives_a_message_and_no_traceback(installation, arguments, words):
    done = installation.run(*arguments, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr
