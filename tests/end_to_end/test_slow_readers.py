"""Downloads that nobody reads leave the server free for others. All of it is on loopback."""

import socket
from contextlib import ExitStack
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest
from django.test import RequestFactory

from server.landings.views import estimates
from server.operations.serving import THREADS, server_in_thread
from server.operations.slow_readers import MOST_DOWNLOADS, FewDownloadsAtOnce
from tests.server.landings.steps import sign_in

EXPORT = "/admin/estimates/export.csv?by=zone"
pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def cookie(transactional_db, client, monkeypatch):
    """Of a user whose export is 30 MB."""
    monkeypatch.setattr(estimates, "csv_chunks", lambda table: ["x" * 10**6] * 30)
    return f"sessionid={sign_in(client, 'viewer').cookies['sessionid'].value}"


def test_serve_answers_while_as_many_downloads_stall_as_it_has_threads(cookie):
    with server_in_thread() as address, ExitStack() as readers:
        for _ in range(THREADS):
            reader = readers.enter_context(
                socket.create_connection(("127.0.0.1", urlsplit(address).port), timeout=30)
            )
            reader.sendall(
                f"GET {EXPORT} HTTP/1.1\r\nHost: localhost\r\nCookie: {cookie}\r\n\r\n".encode()
            )
            assert reader.recv(12) == b"HTTP/1.1 200"
        assert urlopen(f"{address}/admin/login/", timeout=30).status == 200


def test_under_gunicorn_downloads_take_only_some_of_the_threads(cookie):
    application = FewDownloadsAtOnce()

    def get(address):
        request = RequestFactory().get(address, HTTP_COOKIE=cookie)
        return application(request.environ, lambda status, headers: None)

    stalled = [get(EXPORT) for _ in range(MOST_DOWNLOADS)]
    assert {each.status_code for each in stalled} == {200}
    assert [get(each).status_code for each in (EXPORT, "/admin/releases/")] == [503, 200]
    stalled[0].close()
    stalled[0].close()
    assert [get(EXPORT).status_code for _ in range(2)] == [200, 503]
