import pytest

from tests.server.builders import make_zone


@pytest.fixture
def harbour(coast):
    return make_zone("Harbour", major=1, minor=0)
