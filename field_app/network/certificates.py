"""Which servers' certificates the tablet trusts, and why one is refused."""

import hashlib
import ssl
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import certifi

from field_app.errors import EntryError
from field_app.language import _
from field_app.rules import clock
from field_app.storage.database import storage_errors

LARGEST_FILE_BYTES = 100_000
# OpenSSL's X509_V_ERR codes.
_NOT_VALID_NOW = (9, 10)
_UNKNOWN_AUTHORITY = (2, 18, 19, 20, 21)
_OTHER_ADDRESS = (62, 64)


@dataclass(frozen=True)
class Authority:
    name: str
    fingerprint: str  # SHA-256, as `openssl x509 -fingerprint -sha256` shows it.
    pem: str


def read_authority(path: Path) -> Authority:
    """An office's own certificate authority, from a PEM or DER file that holds just one."""
    with storage_errors(), path.open("rb") as file:
        content = file.read(LARGEST_FILE_BYTES)
    trust = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    with suppress(ssl.SSLError, ValueError):
        is_text = b"-----BEGIN" in content
        trust.load_verify_locations(
            cadata=content.decode("ascii", "ignore") if is_text else content
        )
    if len(trust.get_ca_certs()) != 1:
        raise EntryError(_("The file must hold the certificate of one certificate authority."))
    [described], [encoded] = trust.get_ca_certs(), trust.get_ca_certs(binary_form=True)
    name = ", ".join(str(pair[1]) for part in described["subject"] for pair in part)
    fingerprint = hashlib.sha256(encoded).digest().hex(" ").upper()
    return Authority(name, fingerprint, ssl.DER_cert_to_PEM_cert(encoded))


def trusting(authority_pem: str) -> ssl.SSLContext:
    """The public authorities, and the office's own if it has one."""
    trust = ssl.create_default_context()
    trust.load_verify_locations(certifi.where())  # Python on Android sees no system roots.
    if authority_pem:
        trust.load_verify_locations(cadata=authority_pem)
        # From Python 3.13 this refuses the plain certificates that `openssl req` makes.
        trust.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return trust


def why_refused(error: ssl.SSLCertVerificationError) -> str:
    if error.verify_code in _NOT_VALID_NOW:
        return _(
            "The server's certificate is not valid on {date}. If that is not today, set the "
            "tablet's clock. If it is, tell your office."
        ).format(date=clock.now().date())
    if error.verify_code in _UNKNOWN_AUTHORITY:
        return _(
            "This tablet does not know who signed the server's certificate. If your office signs "
            "its own, ask for the file and tap “Trust a certificate”."
        )
    if error.verify_code in _OTHER_ADDRESS:
        return _("The server's certificate is for another address. Check the address.")
    message = _("The server's certificate is not trusted. Tell your office: {cause}")
    return message.format(cause=error.verify_message)
