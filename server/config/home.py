"""The folder that holds an installation's state."""

import secrets
from pathlib import Path

from filelock import FileLock

from assessment.home import home as named_home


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
