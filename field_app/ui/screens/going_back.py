"""Giving up an open day's changes, for its last finished version or for the server's."""

from functools import partial
from typing import Any

from field_app.errors import EntryError
from field_app.language import _
from field_app.rules.day import Day
from field_app.ui.navigator import Destructive
from field_app.ui.screens.base import Entry, Page


def going_back_rows(page: Page, day: Day) -> list[Entry]:
    """None, for a day that has no other version."""
    if page.store.is_stale(day):
        question = _(
            "Replace this tablet's entries for this day with the server's version? To keep both, "
            "finish the day instead. Your supervisor will then choose."
        )
        take = Destructive(_("Replace"), partial(ask_server_for, page, day.uuid))
        return [
            {
                "text": _("Take the server's version"),
                "detail": _("Connecting…") if page.app.background.is_asking else "",
                "tone": "main",
                "action": partial(page.app.ask, question, take),
            }
        ]
    if not page.store.was_finished(day.uuid):
        return []
    question = _("Put this day back as it was when it was last finished?")
    discard = Destructive(_("Discard my changes"), partial(_discard, page, day.uuid))
    return [Destructive(discard.text, partial(page.app.ask, question, discard)).tile()]


def _discard(page: Page, uuid: str) -> None:
    page.store.discard_changes(uuid)
    page.session.go_home()
    page.app.after_saving(page.app.sync)


def ask_server_for(page: Page, uuid: str) -> None:
    """Nothing is given up until the server's version is here."""
    take = partial(_take, page, page.store.draft_text(uuid))
    page.app.in_background(lambda client: client.fetch(uuid), take)


def _take(page: Page, asked_with: str, fetched: dict[str, Any]) -> None:
    session = page.session
    uuid, body = fetched["uuid"], fetched["body"]
    if asked_with and session.real.draft_text(uuid) != asked_with:
        raise EntryError(_("The day has changed on this tablet, so it was not replaced."))
    session.real.take_from_server(fetched, despite_changes=bool(asked_with))
    if any(place.get("uuid") == uuid for place in session.trail):
        session.go_home()
        session.go("Visit", uuid=uuid, **{name: body[name] for name in ("centre", "date", "visit")})
