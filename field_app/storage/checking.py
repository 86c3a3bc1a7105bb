"""A draft's checks against this tablet's lists and clock, and the notes that accept them."""

from datetime import datetime

from field_app.errors import EntryError
from field_app.language import _
from field_app.rules.checks import Finding, Ranges, check_boat, check_day, check_samples_of_boat
from field_app.rules.day import BoatKey, Day, boat_body, is_recorded
from field_app.rules.measuring import Sample
from field_app.rules.protocol import UNASSIGNED
from field_app.rules.unfinished import allow_for_time
from field_app.storage.drafts import Drafts


class CheckedDrafts(Drafts):
    """The part of a `Store` that questions its drafts."""

    def findings(self, day: Day, at: datetime | None = None) -> list[Finding]:
        """The finish checks, and what only the tablet knows: today, and the boats never asked."""
        body = day.body()
        species = self.lists.by_code("species", {s["species"] for s in body["length_samples"]})
        findings = check_day(body, species, *self._usual(day))
        findings = allow_for_time(day, findings, self._time(at))
        for period in day.draft["periods"]:
            for tally in period["tallies"]:
                waiting = [boat["boat"] for boat in tally["boats"] if not is_recorded(boat)]
                if 0 < len(waiting) < len(tally["boats"]):
                    where = (period["period"], tally["gear"])
                    boats = {"boats": ", ".join(waiting)}
                    findings.append(Finding("boat_not_recorded", *where, values=boats))
        return findings

    def findings_of_boat(self, day: Day, key: BoatKey) -> list[Finding]:
        """What to ask again while the crew and the fish are still there."""
        boat = boat_body(day.boat(key))
        samples = [Sample(sample).body() for sample in day.samples(key) if Sample(sample).fish]
        species = self.lists.by_code("species", {sample["species"] for sample in samples})
        findings = check_boat(key[0], day.tally(*key[:2]), boat, *self._usual(day))
        return [*findings, *check_samples_of_boat(boat, samples, species)]

    def _usual(self, day: Day) -> tuple[float | None, Ranges]:
        centre = day.draft["centre"]
        return self.lists.get("centres", centre)["usual_basket_kg"], self.lists.ranges(centre)

    def override(self, uuid: str, finding: Finding, note: str) -> None:
        """Accept a warning. The note lapses if the figures in the warning change."""
        if finding.impossible:
            raise EntryError(_("This can't be right. It must be corrected."))
        if not note.strip():
            raise EntryError(_("Give a reason."))
        with self.edit(uuid) as day:
            day.draft.setdefault("_notes", {})[finding.message] = note.strip()

    def describe(self, finding: Finding) -> str:
        species = self.lists.get("species", finding.species)["name"]
        if finding.species == UNASSIGNED:
            species = _("Unknown or mixed")
        return finding.translated(self.lists.get("gears", finding.gear)["name"], species)


def note_on(day: Day, finding: Finding) -> str:
    """The note with which the enumerator accepted a warning, if any."""
    return day.draft.get("_notes", {}).get(finding.message, "")
