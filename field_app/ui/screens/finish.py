"""The summary and the checks, while the boats are still there."""

from functools import partial

from field_app.checks import Finding
from field_app.language import _
from field_app.store import note_on
from field_app.ui.navigator import Action
from field_app.ui.screens.base import Entry, Page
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
        self.ids.summary.show([*summary_rows(day, self.store.lists), note])
        findings = [(finding, note_on(day, finding)) for finding in self.store.findings(day)]
        self.ids.checks.show(
            [self._row(*pair) for pair in findings]
            or [{"text": _("All checks passed."), "tone": "done"}]
        )
        unsettled = sum(not note for _finding, note in findings)
        self.ids.finish.tone = "quiet" if unsettled else "good"
        self.ids.finish.detail = (
            _("To settle first: {count}").format(count=unsettled) if unsettled else ""
        )

    def _row(self, finding: Finding, note: str) -> Entry:
        words = self.store.describe(finding)
        ways: list[tuple[str, Action]] = [(_("Correct it"), partial(self._go_and_correct, finding))]
        if finding.impossible:
            caption, tone = _("This can't be right. It must be corrected."), "bad"
        else:
            explain = self.to("OverrideNote", about=words, message=finding.message, text=note)
            ways.append((_("It is right"), explain))
            caption, tone = (_("Accepted"), "done") if note else (_("Please check"), "alert")
        return {
            "caption": caption,
            "text": words,
            "detail": _(note),
            "tone": tone,
            "font_dp": 17,
            "action": partial(self.app.ask, words, *ways),
        }

    def _go_and_correct(self, finding: Finding) -> None:
        if not finding.boat:
            self.session.back(period=finding.period or self.day().periods[0], counted=None)
            return
        self.go("Boat", key=(finding.period, finding.gear, finding.boat))
        if finding.check in ("length_beyond_maximum", "sample_weight"):
            self.go("Board", species=finding.species)

    def finish(self) -> None:
        self.store.finish(self.place["uuid"])
        self.session.go_home()
        self.app.after_saving(self.app.sync)
