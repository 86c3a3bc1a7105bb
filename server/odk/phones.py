"""Enrolling a phone by a QR code of Collect's settings, and the form that it is offered."""

import base64
import hashlib
import json
import secrets
import zlib
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from server.common.tokens import new_token
from server.odk.authentication import password_hash
from server.odk.form.files import new_version, xform
from server.odk.form.lists import lists_for
from server.odk.models import Phone
from server.programme.enrolment import add_device
from server.programme.models import Enumerator

DEVICE = "ODK Collect"


class Offer(NamedTuple):
    version: str
    xform: bytes
    lists: dict[str, bytes]


@transaction.atomic
def enrol_phone(enumerator: Enumerator, user: User | None) -> tuple[Phone, str]:
    """A new phone with its password. Only the password's hash is kept, so show it now."""
    tablet = add_device(enumerator, DEVICE, user)
    username, password = f"phone-{secrets.token_hex(6)}", new_token()
    hashed = password_hash(username, password)
    return Phone.objects.create(tablet=tablet, username=username, password_hash=hashed), password


def settings_code(phone: Phone, password: str, server_url: str) -> str:
    """The text of the QR code: Collect's settings as JSON, compressed by zlib, in base 64."""
    general = {
        "server_url": server_url,
        "username": phone.username,
        "password": password,
        "form_update_mode": "match_exactly",
        "periodic_form_updates_check": "every_one_hour",
        "autosend": "wifi_and_cellular",
        "delete_send": False,
    }
    project = {"name": f"Catchbook: {phone.tablet.enumerator.name[:40]}", "icon": "C"}
    settings = json.dumps({"general": general, "admin": {}, "project": project})
    return base64.b64encode(zlib.compress(settings.encode())).decode()


def lists_of(phone: Phone) -> dict[str, bytes]:
    enumerator = phone.tablet.enumerator
    return lists_for(list(enumerator.zones.values_list("pk", flat=True)), enumerator)


def offer_to(phone: Phone) -> Offer:
    """The form with the enumerator's own lists. Any change in these makes a new version.

    Under the same version, Collect would put the new lists under a half-filled form, and a visit or
    species that had left them would be blanked. No version comes back either: Collect would know
    its hash, and go on showing the one that it had fetched last.
    """
    lists = lists_of(phone)
    digest = hashlib.sha256(b"\0".join([xform(), *lists.values()])).hexdigest()
    if digest != phone.form_digest:
        changed = Phone.objects.filter(pk=phone.pk).exclude(form_digest=digest)
        changed.update(form_digest=digest, form_version=f"{new_version()}-{secrets.token_hex(2)}")
        phone.refresh_from_db(fields=["form_digest", "form_version"])
    return Offer(phone.form_version, xform(phone.form_version), lists)
