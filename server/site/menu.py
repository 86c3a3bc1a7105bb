"""The side menu, gathered from the `ENTRIES` in each app's `menu` module."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from server.access.roles import Ability, can

SECTIONS = ("", "Fieldwork", "Figures", "Set-up", "Records", "System")
FOLDED_SECTIONS = ("Set-up", "Records", "System")


@dataclass(frozen=True)
class Entry:
    section: str
    title: str
    icon: str  # a Material Symbols name
    url_name: str
    ability: Ability
    order: int = 50


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    links = {entry: reverse(entry.url_name) for entry in _entries()}
    current = max(filter(request.path.startswith, links.values()), key=len, default=None)
    sections = []
    for section in SECTIONS:
        items = [
            {"title": entry.title, "icon": entry.icon, "link": link, "active": link == current}
            for entry, link in links.items()
            if entry.section == section and can(request.user, entry.ability)
        ]
        if items:
            folded = section in FOLDED_SECTIONS
            sections.append({"title": section, "items": items, "collapsible": folded})
    return sections


@cache
def _entries() -> list[Entry]:
    found = [Entry("", "Home", "home", "admin:index", Ability.SEE_FIGURES)]
    for app in settings.CATCHBOOK_APPS:
        if app != __package__ and find_spec(f"{app}.menu"):
            found += import_module(f"{app}.menu").ENTRIES
    return sorted(found, key=lambda entry: entry.order)
