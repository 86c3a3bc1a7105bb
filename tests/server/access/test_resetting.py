"""A new password by e-mail, or from an administrator."""

import re

import pytest
from django.test import Client

from server.access.accounts import reset_password
from tests.processes import ROOT
from tests.server.builders import make_user


@pytest.mark.parametrize(
    ("host", "is_proxied", "start"),
    [
        ("office.example.org", False, "http://office.example.org:8123/"),
        ("office.example.org:8443", True, "https://office.example.org:8443/"),
        ("office.example.org", True, "https://office.example.org/"),
    ],
)
def test_a_link_has_the_servers_port(db, settings, mailoutbox, host, is_proxied, start):
    user = make_user("viewer", password="forgotten")
    user.email = "viewer@example.org"
    user.save()
    settings.CAN_SEND_MAIL = True
    settings.CATCHBOOK_HOSTS = [host]
    settings.BEHIND_TLS_PROXY = is_proxied
    Client(SERVER_PORT="8123").post(
        "/admin/forgotten/", {"email": user.email}, SERVER_PORT="8123", HTTP_HOST="localhost:99"
    )
    assert re.search(r"http\S+", mailoutbox[0].body)[0].startswith(f"{start}admin/")


def test_a_new_password_lifts_the_lock_out_of_that_account_alone(db):
    def sign_in(name, password):
        return Client().post("/admin/login/", {"username": name, "password": password})

    user = make_user("viewer", password="forgotten")
    make_user("scientist", password="right")
    for name in ("viewer", "scientist") * 5:
        sign_in(name, "wrong")
    assert "Too many" in sign_in("viewer", "forgotten").text
    assert sign_in("viewer", reset_password(user, user)).status_code == 302
    assert "Too many" in sign_in("scientist", "right").text


def test_the_containers_get_the_mail_settings():
    compose = (ROOT / "deploy/compose.yaml").read_text()
    for name in ("CATCHBOOK_MAIL_URL", "CATCHBOOK_MAIL_FROM"):
        assert f"{name}: ${{{name}:-}}" in compose
