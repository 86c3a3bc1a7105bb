import gc
import os
from collections import Counter
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZipFile

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


DATA = Path(__file__).parent / "data"
NO_PUBLIC_DATA = "they need other people's data, in the folder that CATCHBOOK_REFERENCE names"


def pytest_collection_modifyitems(config, items):
    from django.db import connection

    here = {connection.vendor, "root" if os.geteuid() == 0 else "user"}
    others = [x for x in items if any(on.args[0] not in here for on in x.iter_markers("only_on"))]
    config.hook.pytest_deselected(items=others)
    items[:] = [item for item in items if item not in others]


def pytest_collection_finish():
    # All that is imported by now lives to the end, so the garbage collector need not visit it.
    gc.freeze()
    # At Python's usual rate, collecting takes a tenth of the run.
    gc.set_threshold(50_000, 10, 10)


def pytest_terminal_summary(terminalreporter):
    """One line for all that was skipped."""
    reasons = Counter(
        report.longrepr[2].removeprefix("Skipped: ")
        for report in terminalreporter.stats.get("skipped", ())
    )
    if reasons:
        said = "; ".join(f"{count}, as {reason}" for reason, count in reasons.most_common())
        terminalreporter.write_line(f"Tests skipped: {said}.")


@pytest.fixture(scope="session")
def reference():
    """The folder of other people's data with known answers, which may not be copied here."""
    folder = os.environ.get("CATCHBOOK_REFERENCE")
    if not folder:
        pytest.skip(NO_PUBLIC_DATA)
    return Path(folder)


@pytest.fixture(scope="session")
def simulated_reference(tmp_path_factory):
    """A survey with R's estimates, and 30 stocks with their truth. See tests/data/README.md."""
    folder = tmp_path_factory.mktemp("simulated")
    with ZipFile(DATA / "simulated-reference.zip") as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="session")
def worked():
    """The folder of small tables from the manuals."""
    return DATA / "worked"


@pytest.fixture
def coast(db):
    """Zones `north` and `south`, two gears and two species."""
    from tests.server import builders

    builders.make_codes()
    return SimpleNamespace(north=builders.make_zone("North"), south=builders.make_zone("South"))


@pytest.fixture
def server_url(transactional_db):
    """A real web server in this process, on the test database. It runs no worker."""
    from server.operations.serving import server_in_thread

    with server_in_thread() as url:
        yield url


@pytest.fixture
def page(server_url, monkeypatch):
    """A Chromium page whose relative addresses lead to `server_url`."""
    from django.db import connections

    from tests.browser import chromium_page

    # Playwright keeps an event loop in this thread, which Django mistakes for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with chromium_page(server_url) as opened:
        yield opened
        # Under that loop Django opens a second connection, which nothing else would close.
        connections.close_all()
