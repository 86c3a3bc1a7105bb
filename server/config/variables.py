"""Reading the environment's variables, so that a mistake in one is refused by its name."""

import logging
import os
from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import unquote, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

Value = TypeVar("Value")
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


def database(default: dict[str, Any]) -> dict[str, Any]:
    def parse(url: str) -> dict[str, Any]:
        parsed = dict(dj_database_url.parse(url))
        if not str(parsed["ENGINE"]).endswith((".postgresql", ".sqlite3")) or not parsed["NAME"]:
            raise ValueError
        return parsed

    return _read("DATABASE_URL", default, parse, "like postgres://USER:PASSWORD@HOST/NAME")


def mail_server() -> dict[str, Any]:
    """Django's settings for it, or nothing."""

    def parse(url: str) -> dict[str, Any]:
        parts = urlsplit(url)
        port = parts.port or {"smtp": 587, "smtps": 465}[parts.scheme]
        if parts.scheme not in ("smtp", "smtps") or not parts.hostname:
            raise ValueError
        return {
            "EMAIL_HOST": parts.hostname,
            "EMAIL_PORT": port,
            "EMAIL_HOST_USER": unquote(parts.username or ""),
            "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
            "EMAIL_USE_SSL": parts.scheme == "smtps",
            "EMAIL_USE_TLS": parts.scheme == "smtp" and parts.hostname not in _THIS_MACHINE,
        }

    return _read("CATCHBOOK_MAIL_URL", {}, parse, "like smtp://USER:PASSWORD@HOST:587")


def seconds(name: str, default: float, *, least: float) -> float:
    def parse(text: str) -> float:
        if not least <= float(text) <= 86_400:
            raise ValueError
        return float(text)

    return _read(name, default, parse, f"a number of seconds from {least:g} to 86400")


def days(name: str) -> int | None:
    def parse(text: str) -> int | None:
        if not 1 <= int(text) <= 36_500:
            raise ValueError
        return int(text)

    return _read(name, None, parse, "a whole number of days, from 1 to 36500")


def time_zone(default: str) -> str:
    return _read("CATCHBOOK_TIME_ZONE", default, lambda text: ZoneInfo(text).key, f"like {default}")


def log_level(default: int) -> int:
    levels = logging.getLevelNamesMapping()
    return _read(
        "CATCHBOOK_LOG_LEVEL", default, lambda text: levels[text.upper()], "info, warning or error"
    )


def _read(name: str, default: Value, parse: Callable[[str], Value], expected: str) -> Value:
    text = os.environ.get(name)
    try:
        return parse(text) if text else default
    except (ValueError, KeyError, OSError):
        # Without the value, which may hold a password.
        raise ImproperlyConfigured(f"{name} must be {expected}.") from None
