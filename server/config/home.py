"""The folder that holds an installation's state."""

import os
import secrets
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock

from assessment.home import home as named_home

SQLITE_FILE = "catchbook.sqlite3"
USE_THE_SERVICES_VARIABLES = (
    "Run this with the service's CATCHBOOK_HOME and DATABASE_URL, as docs/operations.md shows."
)


def require_installation() -> None:
    """For before the settings are read, which would make a home."""
    path = named_home() / SQLITE_FILE
    if not os.environ.get("DATABASE_URL") and not path.is_file():
        raise ImproperlyConfigured(f"There is no database at {path}. {USE_THE_SERVICES_VARIABLES}")


def open_home() -> Path:
    """`CATCHBOOK_HOME`, created on first use."""
    home = named_home()
    home.mkdir(parents=True, exist_ok=True, mode=0o700)
    return home


def secret_key(home: Path) -> str:
    """This installation's own key, generated once even if two processes start together."""
    path = home / "secret-key"
    with FileLock(home / "secret-key.lock"):
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()
