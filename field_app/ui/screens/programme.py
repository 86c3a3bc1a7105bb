"""My programme, and what can be done with one visit."""

from datetime import date, timedelta
from functools import partial

from field_app.errors import EntryError
from field_app.language import _
from field_app.rules.protocol import ALL_DAY
from field_app.rules.unfinished import is_over
from field_app.storage import programme
from field_app.storage.programme import Item
from field_app.storage.store import Store
from field_app.ui.screens.base import Entry, Menu, Page
from field_app.ui.screens.going_back import ask_server_for, going_back_rows
from field_app.ui.screens.moving import go_on_with, wrong_visit_row
from field_app.ui.screens.nothing_landed import too_early_tile
from field_app.ui.screens.settings import settings_tile
from field_app.ui.words import day_name, item_row, joined, month_name, summary_rows, whose


def _periods(store: Store, item: Item) -> tuple[str, ...]:
    return store.day(item.uuid).periods if item.uuid else store.periods_at(item.centre)


class Programme(Page):
    def refresh(self) -> None:
        database = self.store.database
        today = self.app.clock.today
        self.title, self.subtitle = _("My programme"), database.setting("enumerator", "")
        items = programme.items(database)
        self.ids.now.show(self._now(items, today))
        month = self._month()
        self.ids.month.text = month_name(month)
        rows = [self._row(item) for item in items if item.date.startswith(month)]
        self.ids.days.show(rows or [{"detail": _("No visits in this month."), "tone": "bare"}])

    def _now(self, items: list[Item], today: date) -> list[Entry]:
        """Where to be."""
        unfinished = [item for item in items if item.state in ("to do", "in progress")]
        due = [item for item in unfinished if self._hours(item, today)]
        big = {"font_dp": 28, "tone": "main"}
        caution = _("Check today's date first") if self.app.clock.is_wrong else ""
        rows = [
            self._row(item) | big | {"caption": caution or self._hours(item, today)} for item in due
        ]
        if not due and not self.app.clock.is_wrong:
            rows.append({"text": _("No visit is due today."), "tone": "card"})
        coming = [item for item in unfinished if item.date > str(today) and item.state == "to do"]
        rows += [
            self._row(item) | {"caption": _("Needs your attention")}
            for item in items
            if item.state in ("in progress", "refused", "returned") and item not in due
        ]
        return rows + [self._row(item) | {"caption": _("Next")} for item in coming[:1]]

    def _hours(self, item: Item, today: date) -> str:
        """Empty unless the visit is on today. Most run from noon to noon, so yesterday's may be."""
        is_today = item.date == str(today)
        if not is_today and item.date != str(today - timedelta(1)):
            return ""
        if ALL_DAY in _periods(self.store, item):
            return _("Today, all day") if is_today else ""
        return _("Today, from noon") if is_today else _("Since yesterday, until noon today")

    def _row(self, item: Item) -> Entry:
        return item_row(item) | {"action": partial(self._open, item)}

    def _open(self, item: Item) -> None:
        day = self.store.day(item.uuid) if item.uuid and item.state == "in progress" else None
        if day and day.has_entries() and not self.store.is_stale(day):
            self.go("Tally", uuid=item.uuid)
        else:
            self.go("Visit", uuid=item.uuid, centre=item.centre, date=item.date, visit=item.visit)

    def _month(self) -> str:
        return self.place.get("month") or str(self.app.clock.today)[:7]

    def turn_month(self, step: int) -> None:
        middle = date.fromisoformat(f"{self._month()}-15")
        self.place["month"] = str(middle + timedelta(30 * step))[:7]

    def header_actions(self) -> list[Entry]:
        if self.session.is_practising:
            main: Entry = {"text": _("Leave practice"), "action": lambda: self.app.practise(False)}
        else:
            counts = self.store.outbox.counts()
            main = {"text": _("Sync"), "action": self.to("Sync")}
            if unsent := counts["waiting"] + counts["refused"]:
                main |= {"detail": _("Waiting: {count}").format(count=unsent), "tone": "alert"}
        return [settings_tile(self), main]


class Visit(Menu):
    """A visit before any boat is counted, or after it is finished."""

    def rows(self) -> list[Entry]:
        place = self.place
        item = Item(place["centre"], place["date"], "to do", place["visit"])
        if place["uuid"]:
            item = programme.item(self.store.database, place["uuid"])
        self.title, self.subtitle = item.centre, day_name(item.date)
        rows = [
            item_row(item) | {"tone": "card", "detail": joined(day_name(item.date), whose(item))}
        ]
        if item.comment:
            source = _("The server said") if item.state == "refused" else _("Comment")
            rows.append({"caption": source, "text": item.comment, "tone": "alert"})
        look = {"text": _("Look at this day"), "action": self.to("DayRecord")}
        if item.state == "in progress":
            day = self.day()
            rows += going_back_rows(self, day)
            if day.has_entries():
                return [
                    *rows,
                    look,
                    {"text": _("Correct this day"), "action": self._count},
                    wrong_visit_row(self),
                ]
        if item.state in ("to do", "in progress"):
            return rows + self._ways_to_start(item)
        if not item.is_here:
            away = _("Its entries are on the server.")
            fetch = {
                "text": _("Get it from the server"),
                "detail": _("Connecting…") if self.app.background.is_asking else away,
                "action": partial(ask_server_for, self, place["uuid"]),
            }
            return [*rows, fetch]
        rows.append(look)
        if item.state == "withdrawn":
            rows.append({"text": _("Bring it back"), "action": self._reopen})
        else:
            tone = "main" if item.state in ("returned", "refused") else "plain"
            rows.append(
                {"text": _("Correct this day"), "tone": tone, "action": self._ask_to_reopen}
            )
            rows.append(wrong_visit_row(self))
        return rows + summary_rows(self.day(), self.store.lists)

    def _ways_to_start(self, item: Item) -> list[Entry]:
        is_early = item.date > str(self.app.clock.today) and not self.app.clock.is_wrong
        span = _("Afternoon, night by enquiry, and next morning")
        if ALL_DAY in self.store.periods_at(item.centre):
            span = _("Every boat that lands on this day")
        rows: list[Entry] = [
            {
                "text": _("Start counting"),
                "detail": _("Take care: this visit is for a later date.") if is_early else span,
                "tone": "alert" if is_early else "main",
                "font_dp": 28,
                "action": self._count,
            },
            self._nothing_landed_row(item),
            {
                "text": _("Missed"),
                "detail": _("I could not make this visit"),
                "action": self.to(
                    "MissedNote", centre=item.centre, date=item.date, visit=item.visit
                ),
            },
        ]
        if not item.uuid:
            substitute = self.to("OtherVisit", visit=item.visit, centre=item.centre, date=item.date)
            detail = _("Another centre or date in its place")
            rows.append({"text": _("Substitute visit"), "detail": detail, "action": substitute})
        elif not item.was_finished:
            detail = _("I started it by mistake")
            rows.append({"text": _("Undo the start"), "detail": detail, "action": self._discard})
        else:
            rows.append(wrong_visit_row(self))
        return rows

    def _nothing_landed_row(self, item: Item) -> Entry:
        periods = _periods(self.store, item)
        if not is_over(item.date, periods[-1], self.app.clock.time):
            return too_early_tile(self, item.date, periods[-1])
        question = _("Finish this day with nothing landed?")
        return {
            "text": _("Nothing landed"),
            "detail": _("I was there, and no boat came in any period"),
            "action": partial(self.app.ask, question, (_("Finish"), self._nothing_landed)),
        }

    def _uuid(self) -> str:
        place = self.place
        return place["uuid"] or self.store.start_day(
            place["centre"], place["date"], visit=place["visit"]
        )

    def _count(self) -> None:
        uuid = self._uuid()
        self.session.back()
        self.go("Tally", uuid=uuid)

    def _nothing_landed(self) -> None:
        uuid = self._uuid()
        self.store.finish_nothing_landed(uuid)
        self.session.go_home()
        self.app.after_saving(partial(self.app.locator.follow_empty_day, uuid))
        self.app.after_saving(self.app.sync)

    def _discard(self) -> None:
        self.store.discard(self.place["uuid"])
        self.session.back()

    def _ask_to_reopen(self) -> None:
        question = _("Reopen this day? You must finish it again to send the correction.")
        self.app.ask(question, (_("Reopen"), self._reopen))

    def _reopen(self) -> None:
        self.store.reopen(self.place["uuid"])
        if self.day().has_entries():
            self._count()


class OtherVisit(Page):
    """An unscheduled visit, or a substitute for the place's `visit`. A `uuid` moves there."""

    def refresh(self) -> None:
        place = self.place
        self.title = _("Substitute visit") if place.get("visit") else _("Unscheduled visit")
        on = place.setdefault("date", str(self.app.clock.today))
        self.ids.start.text = _("Move") if place.get("uuid") else _("Start counting")
        self.ids.centre.text = place.get("centre") or _("Choose")
        self.ids.date.text = joined(day_name(on), on[:4])
        self.ids.reason.text = _(place.get("reason", "")) or _("Choose")

    def turn_date(self, step: int) -> None:
        self.place["date"] = str(date.fromisoformat(self.place["date"]) + timedelta(step))

    def start(self) -> None:
        place = self.place
        if not place.get("centre"):
            raise EntryError(_("Choose a centre."))
        visit = place.get("visit")
        uuid = place.get("uuid")
        kind = "substitute" if visit else "unscheduled"
        which = {"visit": visit, "kind": kind, "reason": place.get("reason", "")}
        if uuid:
            self.store.move_day(uuid, place["centre"], place["date"], **which)
        else:
            uuid = self.store.start_day(place["centre"], place["date"], **which)
        go_on_with(self, uuid)
