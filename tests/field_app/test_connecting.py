"""A silent address, a new address and an office's own certificates, over loopback."""

import socket
import subprocess
from contextlib import closing

import pytest

from field_app.errors import EntryError, SyncError
from field_app.network.certificates import read_authority
from field_app.network.sync import Client
from field_app.storage.store import Store
from server.programme.models import Tablet
from tests.field_app.proxy import PAGE, faulty_proxy
from tests.field_app.steps import taps


@pytest.fixture
def stuck(tablet, open_app):
    """The app, in the middle of a sync to an address that takes the call and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as silent:
        silent.settimeout(60)
        tablet.database.save_settings(server=f"http://127.0.0.1:{silent.getsockname()[1]}")
        tablet.finish_nothing_landed(tablet.start_day("North-major-1", "2024-01-04", reason="x"))
        driver = open_app()
        with closing(silent.accept()[0]):
            yield driver


def retype_address(driver, address):
    driver.app.screen.ids.server.text = ""
    driver.write("server", address)


def test_enrolling_again_waits_for_no_sync_and_no_timer_drops_it(
    stuck, tablet, server_url, new_code
):
    taps(stuck, "Sync", "Enrol again")
    retype_address(stuck, server_url)
    stuck.write("code", new_code())
    taps(stuck, "Enrol this tablet", "Enrol anyway")
    stuck.app.sync()
    stuck.wait_for_sync()
    assert (stuck.screen, Tablet.objects.count(), tablet.outbox.unsent()) == ("Programme", 2, [])


def test_the_address_changes_without_a_code_and_only_when_confirmed(stuck, tablet, proxy):
    proxy.seen.clear()
    taps(stuck, "Sync", "Change the address")
    retype_address(stuck, proxy.url)
    stuck.tap("Change the address")
    assert f"Send this tablet's key and records to {proxy.url}?" in stuck.words()
    stuck.tap("Cancel")
    assert proxy.seen == []

    proxy.faults["reconcile"] = [(200, PAGE)]
    taps(stuck, "Change the address", "Use this address")
    stuck.wait_for_request()
    assert "not the Catchbook server" in stuck.words()
    assert proxy.seen == ["reconcile"]  # The one call that has no token.

    taps(stuck, "Change the address", "Use this address")
    stuck.wait_for_sync()
    assert (stuck.screen, Tablet.objects.count(), tablet.outbox.unsent()) == ("Programme", 1, [])


def test_a_server_that_does_not_know_the_tablet_leaves_the_address(tablet, proxy, server_url):
    tablet.database.save_settings(token="of another server")
    with pytest.raises(SyncError, match="does not know this tablet"):
        Client(tablet).change_address(server_url)
    assert tablet.database.setting("server") == proxy.url


def make_certificates(folder, name="IP:127.0.0.1", days=30):
    """An office's authority in `office.crt`. Returns the server's certificate and key."""
    folder.mkdir(exist_ok=True)
    (folder / "extensions").write_text(f"subjectAltName={name}")
    key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    for command in (
        f"req -x509 {key} -keyout office.key -out office.crt -subj /CN=Fisheries -days 30",
        f"req {key} -keyout server.key -out server.csr -subj /CN=Catchbook",
        "x509 -req -in server.csr -CA office.crt -CAkey office.key -set_serial 1 -out server.cert"
        f" -extfile extensions -days {days}",
    ):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)
    return folder / "server.cert", folder / "server.key"


def test_an_offices_own_authority_is_named_as_the_cause_and_then_trusted(
    tmp_path, open_app, server_url, new_code
):
    folder = tmp_path / "exports"
    with faulty_proxy(server_url, make_certificates(folder)) as secure:
        driver = open_app()
        driver.write("server", secure.url)
        driver.write("code", new_code())
        driver.tap("Enrol this tablet")
        driver.wait_for_sync()
        assert "does not know who signed" in driver.words() and "clock" not in driver.words()
        taps(driver, "Trust a certificate", "office.crt")
        command = ["openssl", "x509", "-in", folder / "office.crt", "-fingerprint", "-sha256"]
        shown = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        assert shown.splitlines()[0].partition("=")[2].replace(":", " ") in driver.words()
        taps(driver, "Trust", "Enrol this tablet")
        driver.wait_for_sync()
        assert (driver.screen, driver.app.background.error) == ("Programme", None)


@pytest.mark.parametrize(
    ("flaw", "words"),
    [({"name": "DNS:office.example"}, "for another address"), ({"days": 0}, "is not valid on")],
)
def test_other_faults_of_a_certificate_are_told_apart(tmp_path, flaw, words):
    certificate = make_certificates(tmp_path, **flaw)
    with faulty_proxy("", certificate) as secure, closing(Store(tmp_path / "t.db")) as store:
        store.database.save_settings(authority=read_authority(tmp_path / "office.crt").pem)
        with pytest.raises(SyncError, match=words):
            Client(store).enrol(secure.url, "AAAA-AAAA")


def test_only_an_authoritys_certificate_is_taken(tmp_path):
    (tmp_path / "empty").touch()
    (tmp_path / "photo").write_bytes(bytes(range(256)))
    for path in (*make_certificates(tmp_path), tmp_path / "empty", tmp_path / "photo"):
        with pytest.raises(EntryError, match="one certificate authority"):
            read_authority(path)
