"""Which phone is calling. Its password is never in an address, so no access log can hold it.

Collect answers a Basic challenge only over HTTPS, so plain HTTP gets a Digest one (RFC 2617).
The stored hash is the one that Digest needs. Whoever reads it could answer such a challenge, so
Digest is not accepted over HTTPS.
"""

import base64
import hashlib
import secrets
from datetime import timedelta
from urllib.parse import unquote, urlsplit
from urllib.request import parse_http_list, parse_keqv_list

from django.core.signing import BadSignature, TimestampSigner
from django.http import HttpRequest
from django.utils.crypto import constant_time_compare

from server.odk.models import Phone

REALM = "Catchbook"
NONCE_LIFE = timedelta(hours=1)


class NotSignedIn(Exception):
    """`challenge` is for the WWW-Authenticate header."""

    def __init__(self, request: HttpRequest, *, is_stale: bool = False) -> None:
        self.challenge = f'Basic realm="{REALM}"'
        if not request.is_secure():
            nonce = _signer().sign(secrets.token_hex(8))
            self.challenge = f'Digest realm="{REALM}", domain="/", qop="auth", nonce="{nonce}"'
            self.challenge += ", stale=true" * is_stale


def password_hash(username: str, password: str) -> str:
    # Passwords are 256 random bits, so a slow hash would add nothing.
    return _md5(username, REALM, password)


def phone_of(request: HttpRequest) -> Phone:
    """The phone that has proved its password, even if it is revoked."""
    scheme, _, proof = request.headers.get("Authorization", "").partition(" ")
    phone = None
    try:
        if scheme.lower() == "basic":
            phone = _by_password(proof)
        elif scheme.lower() == "digest" and not request.is_secure():
            phone = _by_digest(request, parse_keqv_list(parse_http_list(proof)))
    except (ValueError, LookupError):
        phone = None  # The header is malformed.
    if phone is None:
        raise NotSignedIn(request)
    return phone


def _by_password(proof: str) -> Phone | None:
    username, _, password = base64.b64decode(proof).decode().partition(":")
    phone = _named(username)
    if phone and constant_time_compare(phone.password_hash, password_hash(username, password)):
        return phone
    return None


def _by_digest(request: HttpRequest, proof: dict[str, str]) -> Phone | None:
    phone = _named(proof["username"])
    if phone is None or unquote(urlsplit(proof["uri"]).path) != request.path:
        return None
    exchange = [proof[name] for name in ("nonce", "nc", "cnonce", "qop")]
    expected = _md5(phone.password_hash, *exchange, _md5(str(request.method), proof["uri"]))
    if not constant_time_compare(expected, proof["response"]):
        return None
    try:
        _signer().unsign(proof["nonce"], NONCE_LIFE)
    except BadSignature:
        raise NotSignedIn(request, is_stale=True) from None
    return phone


def _named(username: str) -> Phone | None:
    if not username.isprintable():
        return None
    return Phone.objects.filter(username=username).select_related("tablet__enumerator").first()


def _md5(*parts: str) -> str:
    return hashlib.md5(":".join(parts).encode(), usedforsecurity=False).hexdigest()


def _signer() -> TimestampSigner:
    return TimestampSigner(salt="odk nonce", sep=".")
