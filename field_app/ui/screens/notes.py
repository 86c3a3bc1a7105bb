"""Reasons and notes: one tap on a common answer, or free text."""

from functools import partial

from field_app.errors import EntryError
from field_app.language import N_, _
from field_app.rules.protocol import UNASSIGNED
from field_app.rules.quantities import MAX_NOTE
from field_app.ui.screens.base import Page
from field_app.ui.screens.choosers import take_species


class Note(Page):
    heading = ""
    # Stored in English, whatever the tablet's language, so that the desk can group them.
    common: tuple[str, ...] = ()
    longest = MAX_NOTE

    def save(self, text: str) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        self.title = _(self.heading)
        self.ids.about.text = self.place.get("about", "")
        self.ids.note.longest = self.longest
        self.ids.note.text = self.place.get("text", "")
        self.ids.common.show([{"text": _(t), "action": partial(self.save, t)} for t in self.common])

    def submit(self) -> None:
        self.save(self.place.get("text", "").strip())


class CraftNote(Note):
    heading = N_("Craft")
    longest = 40
    common = (
        N_("Trawler"),
        N_("Gillnetter"),
        N_("Seiner"),
        N_("Liner"),
        N_("Outboard boat"),
        N_("Boat without engine"),
    )

    def save(self, text: str) -> None:
        with self.edit() as day:
            day.describe_boat(self.key, craft=text)
        self.session.back()


class BoatNameNote(Note):
    heading = N_("Name or number")
    longest = 60

    def enter(self) -> None:
        super().enter()
        self.ids.note.focus = True

    def save(self, text: str) -> None:
        with self.edit() as day:
            day.describe_boat(self.key, name=text)
        self.session.back()


class TypedNameNote(Note):
    heading = N_("What is it called here?")
    longest = 60
    common = (N_("Mixed small fish"), N_("Mixed fish"), N_("Unknown fish"))

    def save(self, text: str) -> None:
        if not text:
            raise EntryError(_("Give it a name. Your supervisor will find the species."))
        take_species(self, UNASSIGNED, text)


class WithdrawNote(Note):
    heading = N_("Why is the day withdrawn?")
    common = (N_("I started it by mistake"), N_("It is recorded twice"), N_("It was practice"))

    def save(self, text: str) -> None:
        self.store.withdraw(self.place["uuid"], text)
        self.session.go_home()
        self.app.after_saving(self.app.sync)


class DayNote(Note):
    heading = N_("Note for the supervisor")

    def save(self, text: str) -> None:
        with self.edit() as day:
            day.draft["note"] = text
        self.session.back()


class MissedNote(Note):
    heading = N_("Why was the visit missed?")
    common = (
        N_("Illness"),
        N_("No transport"),
        N_("Centre could not be reached"),
        N_("Other duty"),
    )

    def save(self, text: str) -> None:
        place, store = self.place, self.store
        uuid = place["uuid"] or store.start_day(
            place["centre"], place["date"], visit=place["visit"]
        )
        store.finish_missed(uuid, text)
        self.session.go_home()
        self.app.after_saving(self.app.sync)


class VisitNote(Note):
    heading = N_("Reason")
    common = (N_("Supervisor asked"), N_("Centre could not be reached"), N_("Unusual landings"))

    def save(self, text: str) -> None:
        self.session.back(reason=text)


class OverrideNote(Note):
    heading = N_("Why is it right?")
    common = (N_("Checked again"), N_("Boat had left"), N_("Crew declined"), N_("I was not there"))

    def save(self, text: str) -> None:
        for finding in self.store.findings(self.day()):
            if finding.message == self.place["message"]:
                self.store.override(self.place["uuid"], finding, text)
        self.session.back()
