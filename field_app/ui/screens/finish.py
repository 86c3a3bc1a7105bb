"""The summary and the checks, while the boats are still there."""

from field_app.language import _
from field_app.storage.store import note_on
from field_app.ui.screens.base import Page
from field_app.ui.screens.findings import finding_row
from field_app.ui.screens.moving import wrong_visit_row
from field_app.ui.words import day_name, joined, summary_rows


class Finish(Page):
    def refresh(self) -> None:
        day = self.day()
        self.title = _("Finish day")
        self.subtitle = joined(day.draft["centre"], day_name(day.draft["date"]))
        note = {
            "caption": _("Note for the supervisor"),
            "text": day.draft["note"] or "–",
            "action": self.to("DayNote", text=day.draft["note"]),
        }
        moving = wrong_visit_row(self)
        self.ids.summary.show([*summary_rows(day, self.store.lists), note, moving])
        findings = self.store.findings(day)
        self.ids.checks.show(
            [finding_row(self, day, finding) for finding in findings]
            or [{"text": _("All checks passed."), "tone": "done"}]
        )
        unsettled = sum(not note_on(day, finding) for finding in findings)
        self.ids.finish.tone = "quiet" if unsettled else "good"
        self.ids.finish.detail = (
            _("To settle first: {count}").format(count=unsettled) if unsettled else ""
        )

    def finish(self) -> None:
        self.store.finish(self.place["uuid"])
        self.session.go_home()
        self.app.after_saving(self.app.sync)
