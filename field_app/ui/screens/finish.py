"""The summary and the checks, while the boats are still there."""

from datetime import timedelta

from field_app.language import _
from field_app.rules import clock
from field_app.rules.checks import Finding
from field_app.rules.day import Day
from field_app.storage.store import note_on
from field_app.ui.screens.base import Entry, Page
from field_app.ui.screens.findings import finding_row
from field_app.ui.screens.going_back import going_back_rows
from field_app.ui.screens.moving import wrong_visit_row
from field_app.ui.words import day_name, joined, summary_rows, time_name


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
        ways_out = [wrong_visit_row(self), *going_back_rows(self, day)]
        self.ids.summary.show([*summary_rows(day, self.store.lists), note, *ways_out])
        findings = self.store.findings(day)
        verdict = _("All checks passed.")
        if self.store.needs_no_revision(day):
            findings, verdict = [], _("Nothing was changed. The day stays as it was.")
        checks = self._cautions(day) + [self._row(day, finding) for finding in findings]
        self.ids.checks.show(checks or [{"text": verdict, "tone": "done"}])
        unsettled = sum(not note_on(day, finding) for finding in findings)
        self.ids.finish.tone = "quiet" if unsettled else "good"
        self.ids.finish.detail = (
            _("To settle first: {count}").format(count=unsettled) if unsettled else ""
        )

    def _cautions(self, day: Day) -> list[Entry]:
        """What the enumerator should know, though it holds nothing back."""
        rows = []
        if self.store.is_stale(day):
            stale = _("The server has a later version of this day.")
            rows.append({"text": stale, "detail": _("Your supervisor will choose between them.")})
        reading = self.app.clock
        if reading.time is None and day.draft["date"] >= str(reading.today - timedelta(1)):
            rows.append({"text": _("The clock is wrong. Finish this day only if it is over.")})
        return [row | {"tone": "alert", "font_dp": 17} for row in rows]

    def _row(self, day: Day, finding: Finding) -> Entry:
        if finding.check != "day_not_over":
            return finding_row(self, day, finding)
        # There is nothing to correct. The clock is named, in case it is the cause.
        time = time_name(self.app.clock.time or clock.now())
        wait = _("Your entries are saved. Finish the day when it is over. Now it is {time}.")
        return {
            "text": self.store.describe(finding),
            "detail": wait.format(time=time),
            "tone": "alert",
            "font_dp": 17,
        }

    def finish(self) -> None:
        self.store.finish(self.place["uuid"])
        self.session.go_home()
        self.app.after_saving(self.app.sync)
