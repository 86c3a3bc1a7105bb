from tests.server.landings.conftest import field, survey  # noqa: F401
