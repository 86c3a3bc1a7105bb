"""The real settings, in a home that is thrown away."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

os.environ["CATCHBOOK_HOME"] = tempfile.mkdtemp(prefix="catchbook-test-")
atexit.register(shutil.rmtree, os.environ["CATCHBOOK_HOME"], ignore_errors=True)
os.environ.setdefault("JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS", "0.1")
# Else importing Kivy turns on every library's debug log, which slows all the other tests.
os.environ.setdefault("KIVY_LOG_MODE", "PYTHON")
os.environ.setdefault("KIVY_NO_FILELOG", "1")
# Else Kivy makes ~/.kivy on import, and fails if another test process is making it too.
os.environ.setdefault("KIVY_NO_CONFIG", "1")
# The tests start hundreds of commands, and each would otherwise compile its imports afresh.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# One for all the homes that the tests make, which would each list the fonts and compile afresh.
for name in ("MPLCONFIGDIR", "NUMBA_CACHE_DIR", "JAX_COMPILATION_CACHE_DIR"):
    os.environ.setdefault(name, str(Path(__file__).parent.parent / ".pytest_cache" / name.lower()))

from server.config.settings import *  # noqa: F403
from server.config.settings import CATCHBOOK_HOME, DATABASES

# A connection that a server's thread kept would stop the test database from being dropped.
DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # On disk, because threads must meet the same locks as in real use.
    DATABASES["default"]["TEST"] = {"NAME": CATCHBOOK_HOME / "test.sqlite3"}

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
