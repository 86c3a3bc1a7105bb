import resource
from contextlib import contextmanager
from datetime import date
from pathlib import Path

import pytest

from field_app.network.sync import Client
from field_app.storage import practice
from field_app.storage.store import Store
from tests.field_app.proxy import faulty_proxy


@pytest.fixture
def store(tmp_path):
    """A tablet with the practice lists, and a programme around 14 February 2025."""
    store = Store(tmp_path / "catchbook.db")
    practice.prepare(store, date(2025, 2, 14))
    store.database.save_settings(practice=False)
    yield store
    store.close()


@pytest.fixture
def uuid(store):
    """A centre-day just begun."""
    return store.start_day("Practice Beach", "2025-02-14", visit="practice-2025-02-14")


@pytest.fixture
def enumerator(server_url, coast):
    from tests.server.builders import make_enumerator

    return make_enumerator(coast.north)


@pytest.fixture
def new_code(enumerator):
    from server.programme.enrolment import issue_code

    return lambda: issue_code(enumerator)


@pytest.fixture
def proxy(server_url):
    with faulty_proxy(server_url) as running:
        yield running


@pytest.fixture
def tablet(tmp_path, proxy, new_code):
    """A store enrolled with a real server, which it reaches through `proxy`."""
    store = Store(tmp_path / "catchbook.db")
    Client(store).enrol(proxy.url, new_code())
    yield store
    store.close()


@pytest.fixture
def open_app(tmp_path):
    """Starts the app on `tmp_path`, closing the one before."""
    from tests.field_app.driver import Driver

    drivers = []

    def start(home=tmp_path, **options):
        if drivers:
            drivers.pop().close()
        drivers.append(Driver(home, **options))
        return drivers[0]

    yield start
    for driver in drivers:
        driver.close()


@pytest.fixture
def full_disk():
    """Inside it, the system refuses to let a store's files grow."""

    @contextmanager
    def fill(store):
        before = resource.getrlimit(resource.RLIMIT_FSIZE)
        room = Path(f"{store.path}-wal").stat().st_size + 1000  # Enough to tear a write.
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)

    return fill


@pytest.fixture
def tally(open_app):
    """The app in practice mode, at the tally of today's visit."""
    driver = open_app(practice=True)
    driver.tap("Today, from noon")
    driver.tap("Start counting")
    return driver
