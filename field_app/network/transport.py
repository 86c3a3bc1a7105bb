"""JSON over HTTP(S), with retries. Only an answer from a Catchbook server gets through."""

import gzip
import http.client
import io
import json
import ssl
import urllib.error
import urllib.request
import zlib
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from threading import Event
from typing import Any
from urllib.parse import urlsplit

from field_app.errors import NotEnrolled, SyncError, TooLarge, Unreachable
from field_app.language import _
from field_app.network.certificates import trusting, why_refused
from field_app.rules.quantities import plain_digits
from field_app.storage.database import to_json

RETRY_WAITS = (1.0, 3.0, 8.0)
TIMEOUT_S = 60
MAX_ANSWER_BYTES = 64 * 2**20


def server_address(typed: str) -> str:
    """The server's base URL. HTTPS unless told otherwise, or the server is this machine."""
    address = plain_digits(typed).strip()
    try:
        if "://" not in address:
            is_local = urlsplit(f"//{address}").hostname in ("localhost", "127.0.0.1", "::1")
            address = f"{'http' if is_local else 'https'}://{address}"
        parts = urlsplit(address)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or " " in address or not address.isascii():
        raise SyncError(_("“{text}” is not a server address.").format(text=typed))
    path = parts.path.rstrip("/").removesuffix("/admin").removesuffix("/api/v1")
    return f"{parts.scheme}://{parts.netloc}{path}"


def not_an_answer() -> Unreachable:
    return Unreachable(
        _(
            "Something answered, but not the Catchbook server. Check the address, or sign in "
            "to this Wi-Fi network."
        )
    )


def post(
    server: str,
    route: str,
    request: dict[str, Any],
    *,
    token: str = "",
    authority: str = "",
    waits: Sequence[float] = RETRY_WAITS,
    stop: Event | None = None,
) -> dict[str, Any]:
    """The server's answer, with `server_time` parsed.

    It tries again after each of `waits`, until `stop` is set. `authority` is the certificate of
    an office's own authority, as PEM.
    """
    stop = stop or Event()
    headers = {
        "Content-Type": "application/json",
        "Accept": "application/json",
        "Accept-Encoding": "gzip",
    }
    if token:
        headers["Authorization"] = f"Bearer {token}"
    call = urllib.request.Request(f"{server}/api/v1/{route}", to_json(request).encode(), headers)
    for wait in waits:
        try:
            return _post_once(call, authority)
        except Unreachable:
            if stop.wait(wait):
                raise
    return _post_once(call, authority)


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A Wi-Fi sign-in page redirects, and must not be handed the token."""

    def redirect_request(self, *args: Any) -> None:
        return None


@cache
def _opener(authority: str) -> urllib.request.OpenerDirector:
    secure = urllib.request.HTTPSHandler(context=trusting(authority))
    return urllib.request.build_opener(_NoRedirects, secure)


def _post_once(call: urllib.request.Request, authority: str) -> dict[str, Any]:
    try:
        try:
            response = _opener(authority).open(call, timeout=TIMEOUT_S)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            status = response.status
            content = response.read(MAX_ANSWER_BYTES)
        if response.headers.get("Content-Encoding") == "gzip":
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_ANSWER_BYTES)
    except (OSError, http.client.HTTPException, UnicodeError, EOFError, zlib.error) as error:
        reason = getattr(error, "reason", None)
        if isinstance(reason, ssl.SSLCertVerificationError):
            raise SyncError(why_refused(reason)) from error
        raise Unreachable(_("The server can't be reached. Check the network.")) from error
    if status == 413:
        raise TooLarge(_("The server says that this is too large to send."))
    has_token = call.has_header("Authorization")
    if status >= 500 or (status == 429 and has_token):
        raise Unreachable(_("The server is busy or out of order. Try again later."))
    try:
        answer = json.loads(content)
        if status == 200:
            return answer | {"server_time": datetime.fromisoformat(answer["server_time"])}
        detail = answer["detail"]
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise not_an_answer() from error
    if status == 401:
        raise NotEnrolled(_("The server no longer knows this tablet. Enrol it with a new code."))
    raise SyncError(_("The server said: {detail}").format(detail=detail))
