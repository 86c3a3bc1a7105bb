"""A day that was begun on the wrong visit: moving it to the right one, or withdrawing it."""

from datetime import date
from functools import partial

from field_app.language import _
from field_app.storage import programme
from field_app.storage.programme import Item
from field_app.ui.screens.base import Entry, Menu, Page
from field_app.ui.words import day_name, item_row, joined

VISITS_OFFERED = 5


def wrong_visit_row(page: Page) -> Entry:
    return {
        "text": _("Wrong visit?"),
        "detail": _("Move this day, or withdraw it"),
        "action": page.to("MoveDay"),
    }


def go_on_with(page: Page, uuid: str) -> None:
    """After a start or a move. A day that had been finished must be finished again."""
    page.session.go_home()
    page.go("Tally", uuid=uuid)
    if programme.item(page.store.database, uuid).was_finished:
        page.go("Finish")


class MoveDay(Menu):
    def rows(self) -> list[Entry]:
        draft = self.day().draft
        today = self.app.clock.today
        self.title = _("Wrong visit?")
        self.subtitle = joined(draft["centre"], day_name(draft["date"]))
        withdraw = {
            "text": _("Withdraw this day"),
            "detail": _("It will count nowhere. You can bring it back."),
            "tone": "destructive",
            "action": self.to("WithdrawNote"),
        }
        if self.store.is_stale(self.day()):
            stale = _("The server has a later version of this day.")
            withdraw["detail"] = f"{stale} {_('Your supervisor will choose between them.')}"
        if draft["outcome"] == "missed":  # It has no entries to move.
            return [withdraw]
        free = [item for item in programme.items(self.store.database) if item.state == "to do"]
        free.sort(key=lambda item: abs(date.fromisoformat(item.date) - today))
        rows = [
            item_row(item) | {"caption": _("Move it to"), "action": partial(self._ask, item)}
            for item in free[:VISITS_OFFERED]
        ]
        elsewhere = partial(self.to, "OtherVisit", centre=draft["centre"], date=draft["date"])
        if draft["visit"]:
            rows.append(
                {
                    "text": _("Substitute visit"),
                    "detail": _("Another centre or date in its place"),
                    "action": elsewhere(visit=draft["visit"]),
                }
            )
        return [*rows, {"text": _("Unscheduled visit"), "action": elsewhere()}, withdraw]

    def _ask(self, item: Item) -> None:
        question = _("Move all of this day's entries to {visit}?")
        visit = joined(item.centre, day_name(item.date))
        self.app.ask(question.format(visit=visit), (_("Move"), partial(self._move, item)))

    def _move(self, item: Item) -> None:
        uuid = self.place["uuid"]
        self.store.move_day(uuid, item.centre, item.date, visit=item.visit)
        go_on_with(self, uuid)
