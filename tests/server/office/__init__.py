import pytest

pytest.register_assert_rewrite("tests.server.office.checks", "tests.server.office.work")
