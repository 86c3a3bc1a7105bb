"""Keeping an uploaded file between its preview and its loading."""

import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core import signing
from django.http import HttpRequest

from assessment.readers import Upload
from server.common.errors import Refused

KEEP_SECONDS = 24 * 3600


def hold(request: HttpRequest, file: Any) -> str:
    """Keep `file`, and return a ticket with which only this user can fetch it."""
    for old in _folder().iterdir():
        if old.stat().st_mtime < time.time() - KEEP_SECONDS:
            old.unlink(missing_ok=True)
    path = _folder() / secrets.token_hex(16)
    try:
        with path.open("wb") as kept:
            kept.writelines(file.chunks())
    except OSError as error:
        path.unlink(missing_ok=True)
        raise Refused(f"The server can't keep the file: {error.strerror}.") from error
    return signing.dumps([path.name, file.name], salt=f"upload {request.user.pk}")


def fetch(request: HttpRequest, ticket: str) -> Upload:
    try:
        path, name = _held(request, ticket)
        return Upload(name, path.read_bytes())
    except (signing.BadSignature, FileNotFoundError):
        raise Refused("Choose a file.") from None


def note_preview(request: HttpRequest, ticket: str, choices: str, outcome: str) -> None:
    """Keep the digest of what a preview showed, under that of the choices that gave it."""
    path, _ = _held(request, ticket)
    with suppress(OSError):  # Then the load is previewed again.
        path.with_suffix(f".{choices}").write_text(outcome)


def previewed(request: HttpRequest, ticket: str, choices: str) -> str:
    """The digest of what the preview with these choices showed, or nothing if there was none."""
    path = _held(request, ticket)[0].with_suffix(f".{choices}")
    return path.read_text() if path.exists() else ""


def _held(request: HttpRequest, ticket: str) -> tuple[Path, str]:
    stored, name = signing.loads(ticket, salt=f"upload {request.user.pk}")
    return _folder() / stored, name


def _folder() -> Path:
    folder = settings.CATCHBOOK_HOME / "uploads"
    folder.mkdir(exist_ok=True)
    return folder
