"""Enrolling, syncing, exporting and backing up."""

from datetime import datetime
from functools import partial
from pathlib import Path

from field_app import VERSION
from field_app.errors import EntryError, FieldError
from field_app.language import _
from field_app.network.sync import export_file
from field_app.network.transport import server_address
from field_app.rules import clock
from field_app.storage import programme
from field_app.storage.backup import back_up
from field_app.storage.programme import Item
from field_app.storage.rescue import damaged_files, pack_damaged_files
from field_app.ui.background import Job
from field_app.ui.screens.base import Entry, Page
from field_app.ui.screens.files import authority_row, restore_row
from field_app.ui.screens.settings import settings_tile
from field_app.ui.words import day_name, item_row, joined, time_name

DAYS_NAMED = 3


def _practice_row(page: Page) -> Entry:
    return {
        "text": _("Practice"),
        "detail": _("Try the app on made-up data"),
        "action": partial(page.app.practise, True),
    }


def _listed(items: list[Item]) -> str:
    named = [joined(item.centre, day_name(item.date)) for item in items[:DAYS_NAMED]]
    return "; ".join(named + ["…"] * (len(items) > DAYS_NAMED))


class Enrol(Page):
    def enter(self) -> None:
        super().enter()
        self.place.setdefault("server", self.store.database.setting("server", ""))

    @property
    def _only_moves(self) -> bool:
        """With no code, an enrolled tablet keeps its enrolment and changes the address."""
        return self.session.is_enrolled and not self.place.get("code", "").strip()

    def refresh(self) -> None:
        place = self.place
        self.title, self.subtitle = "Catchbook", _("Landings and lengths, from the beach")
        self.ids.server.text, self.ids.code.text = place.get("server", ""), place.get("code", "")
        label = _("Change the address") if self._only_moves else _("Enrol this tablet")
        self.ids.enrol.text = _("Connecting…") if self.app.background.is_asking else label
        self.ids.enrol.detail = _("No code is needed") if self._only_moves else ""
        self.ids.problem.text = place.get("problem", "")
        self.ids.ways.show([_practice_row(self), restore_row(self), authority_row(self)])

    def header_actions(self) -> list[Entry]:
        return [settings_tile(self)]

    def enrol(self) -> None:
        server = self.place.get("server", "")
        code = self.place.get("code", "")
        if self.app.background.is_asking and self.place.get("asked") == [server, code]:
            return  # A second tap. The code would be spent by then.
        if self._only_moves:
            self._ask_to_move(server_address(server))
            return
        if not (server.strip() and code.strip()):
            raise EntryError(_("Enter the server address and the code from your supervisor."))
        enrol = partial(self._ask_server, lambda client: client.enrol(server, code))
        at_risk = programme.not_yet_sent(self.store.database)
        if at_risk and self.session.is_enrolled:
            warning = _(
                "These days are not sent yet: {days}. With a code for another zone or server, "
                "they may be refused. Finish and send them first if you can."
            )
            anyway = (_("Enrol anyway"), enrol)
            self.app.ask(warning.format(days=_listed(at_risk)), anyway, tone="alert")
        else:
            enrol()

    def _ask_to_move(self, server: str) -> None:
        if server == self.store.database.setting("server"):
            raise EntryError(_("Type the new address, or a new code."))
        question = _(
            "Send this tablet's key and records to {address}? Do this only if your supervisor "
            "gave you that address."
        ).format(address=server)
        if server.startswith("http:"):
            question += " " + _("Others on the network can read what is sent to it.")
        move = partial(self._ask_server, lambda client: client.change_address(server))
        self.app.ask(question, (_("Use this address"), move), tone="alert")

    def _ask_server(self, job: Job) -> None:
        place = self.place
        place.update(asked=[place.get("server", ""), place.get("code", "")], problem="")
        self.app.in_background(job, self._connected, self._failed)

    def _connected(self, _result: None) -> None:
        if self.place["screen"] == "Enrol":
            self.session.go_home()
        unsent = programme.not_yet_sent(self.session.real.database)
        if names := ", ".join(sorted({item.colleague for item in unsent} - {""})):
            whose = _("Some days on this tablet were recorded by {name}, and stay under that name.")
            self.app.ask(whose.format(name=names), tone="alert")
        self.app.after_saving(self.app.sync)

    def _failed(self, error: FieldError) -> None:
        if self.place["screen"] == "Enrol":
            self.place["problem"] = str(error)
        else:
            self.app.ask(str(error), tone="bad")


class Sync(Page):
    def refresh(self) -> None:
        database = self.store.database
        counts = self.store.outbox.counts()
        self.title, self.subtitle = _("Sync"), database.setting("server", "")
        tally = _("Waiting: {waiting} · Sent: {sent} · Refused: {refused}").format(**counts)
        unsent = [i for i in programme.items(database) if i.state in ("finished", "refused")]
        days = [
            item_row(i)
            | {"action": self.to("Visit", uuid=i.uuid, centre=i.centre, date=i.date, visit=i.visit)}
            for i in unsent
        ]
        summary = {"text": tally, "detail": self._last_sync(), "tone": "card"}
        self.ids.state.show([self._status(bool(unsent)), summary, *days])
        self.ids.ways.show(
            [
                {"text": _("Sync now"), "tone": "main", "font_dp": 28, "action": self._sync},
                {
                    "text": _("Export a file"),
                    "detail": _("With no network: give it to your supervisor"),
                    "action": self._ask_to_export,
                },
                {
                    "text": _("Back up everything"),
                    "detail": _("One file with every day, finished or open"),
                    "action": self._back_up,
                },
                restore_row(self),
                {
                    "text": _("Enrol again"),
                    "detail": _("With a new code. Your records stay."),
                    "action": self.to("Enrol"),
                },
                {
                    "text": _("Change the address"),
                    "detail": _("No code is needed"),
                    "action": self.to("Enrol"),
                },
                authority_row(self),
                *self._damaged_rows(),
                _practice_row(self),
                {"detail": joined(self.app.title, VERSION), "tone": "bare"},
            ]
        )

    def _damaged_rows(self) -> list[Entry]:
        if not damaged_files(self.session.home):
            return []
        return [{"text": _("Save the damaged file"), "action": self._save_damaged}]

    def _save_damaged(self) -> None:
        path = self._new_file("-damaged.zip")
        pack_damaged_files(self.session.home, path)
        self.app.hand_over(path, "")

    def _status(self, has_unsent: bool) -> Entry:
        background = self.app.background
        if not self.session.is_enrolled:
            enrol = {"detail": _("Enrol this tablet"), "action": self.to("Enrol")}
            return {"text": _("This tablet is not enrolled yet."), "tone": "alert"} | enrol
        if background.is_busy:
            return {"text": _("Syncing…"), "tone": "focus"}
        if background.error:
            safe = _("Your records are safe on the tablet. The app will keep trying.")
            return {"text": str(background.error), "detail": safe, "tone": "alert"}
        if has_unsent:
            return {"text": _("Some days have not been sent yet."), "tone": "alert"}
        lost = background.report.lost_by_server
        detail = _("Sent again because the server had lost them: {count}").format(count=lost)
        return {
            "text": _("Every finished day is sent."),
            "detail": detail if lost else "",
            "tone": "done",
        }

    def _last_sync(self) -> str:
        last = self.store.database.setting("last_sync")
        if not last:
            return _("Never synced")
        time = datetime.fromisoformat(last).astimezone()
        return _("Last sync: {time}").format(time=time_name(time))

    def _sync(self) -> None:
        self.app.after_saving(self.app.sync)

    def _ask_to_export(self) -> None:
        self.app.ask(
            _("Which finished days should the file hold?"),
            (_("All"), partial(self._export, everything=True)),
            (_("Not yet sent"), partial(self._export, everything=False)),
        )

    def _export(self, *, everything: bool) -> None:
        path = self._new_file(".json")
        count = export_file(self.store, path, everything=everything)
        message = _("Days exported: {count}.").format(count=count)
        unsent = programme.not_yet_sent(self.store.database)
        if still_open := [item for item in unsent if item.state == "in progress"]:
            left_out = _("Open days are not in it: {days}. Finish them, or make a backup.")
            message += " " + left_out.format(days=_listed(still_open))
        self.app.hand_over(path, message)

    def _back_up(self) -> None:
        path = self._new_file(".db")
        count = back_up(self.store, path)
        self.app.hand_over(path, _("Days in the backup: {count}.").format(count=count))

    def _new_file(self, suffix: str) -> Path:
        tablet = self.store.database.setting("tablet", "")[:8]
        return self.app.export_folder() / f"catchbook-{tablet}-{clock.now():%Y%m%d-%H%M%S}{suffix}"
