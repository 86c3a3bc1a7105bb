"""All that a day holds, to be read. Nothing here can change it."""

from field_app.language import PERIOD_NAMES, _
from field_app.rules.checks import boat_kg, catch_kg, finding_in
from field_app.rules.day import Record, kind_of
from field_app.ui.screens.base import Entry, Menu
from field_app.ui.screens.findings import finding_words
from field_app.ui.screens.fish import centimetres, fish_details
from field_app.ui.screens.forms import BoatForm
from field_app.ui.screens.pad import as_text
from field_app.ui.words import (
    amounts_of,
    boat_label,
    day_name,
    joined,
    kilograms,
    species_names,
    summary_rows,
)

FISH_IN_A_ROW = 8


def _card(caption: str, text: str, detail: str = "") -> Entry:
    return {"caption": caption, "text": text, "detail": detail, "tone": "card"}


def _boats(body: Record) -> dict[tuple[str, ...], Record]:
    return {
        (period["period"], tally["gear"], boat["boat"]): boat
        for period in body["periods"]
        for tally in period["tallies"]
        for boat in tally["boats"]
    }


def _boat_of(sample: Record) -> tuple[str, ...]:
    return sample["period"], sample["gear"], sample["boat"]


class Reading(Menu):
    def sample_rows(self, sample: Record) -> list[Entry]:
        species = self.name_of("species", sample["species"])
        kg = sample["sample_kg"]
        measured = sum(each["count"] for each in sample["classes"])
        about = joined(
            _("Fish measured: {count}").format(count=measured),
            kilograms(kg) if kg else _("Not weighed"),
        )
        classes = [f"{centimetres(c['lower_cm'])} × {c['count']}" for c in sample["classes"]]
        rows = [_card(species, about, ", ".join(classes))]
        fish = [joined(centimetres(f["length_cm"]), fish_details(f)) for f in sample["fish"]]
        for first in range(0, len(fish), FISH_IN_A_ROW):
            some = "\n".join(fish[first : first + FISH_IN_A_ROW])
            rows.append(_card(joined(species, _("Biology")), "", some))
        return rows


class DayRecord(Reading):
    def rows(self) -> list[Entry]:
        day = self.day()
        body = day.body()
        self.title, self.subtitle = body["centre"], day_name(body["date"])
        rows = summary_rows(day, self.store.lists)
        if body["reason"] and body["outcome"] != "missed":
            rows.append(_card(_("Reason"), _(body["reason"])))
        if body["note"]:
            rows.append(_card(_("Note for the supervisor"), body["note"]))
        boats = _boats(body)
        rows += [self._boat_row(key, boat) for key, boat in boats.items()]
        for sample in body["length_samples"]:
            if _boat_of(sample) not in boats:  # A paper form may not name the boat.
                rows += self.sample_rows(sample)
        for warning, note in day.draft.get("_notes", {}).items():
            finding = finding_in(warning)  # None if another release worded it otherwise.
            words = finding_words(self, finding) if finding else warning
            rows.append(_card(_("Accepted"), _(note), words))
        return rows

    def _boat_row(self, key: tuple[str, ...], boat: Record) -> Entry:
        period, gear, name = key
        return {
            "text": joined(boat_label(name), boat.get("name", "")),
            "detail": joined(_(PERIOD_NAMES[period]), self.name_of("gears", gear)),
            "badge": kilograms(round(boat_kg(boat), 1)) if boat["catches"] else _("Empty"),
            "badge_tone": "done",
            "action": self.to("BoatRecord", key=key),
        }


class BoatRecord(Reading):
    def rows(self) -> list[Entry]:
        body = self.day().body()
        self.title, self.subtitle = body["centre"], self.boat_name()
        boat = _boats(body).get(self.key)
        if boat is None:  # A sync has just brought a correction.
            return [_card("", _("Boat {boat} is not in the sample.").format(boat=self.key[2]))]
        details = [
            f"{_(label)}: {as_text(boat[field])}"
            for field, label in BoatForm.labels.items()
            if boat.get(field) not in (None, "")
        ]
        name = joined(boat_label(boat["boat"]), boat.get("name", ""), _(boat.get("craft", "")))
        rows = [_card("", name, "\n".join(details))]
        for line in boat["catches"]:
            species = species_names(self.store.lists, *kind_of(line))[0]
            amounts = amounts_of(line, self.money)
            rows.append(_card("", species, amounts) | {"badge": kilograms(catch_kg(line))})
        if not boat["catches"]:
            rows.append(_card("", _("Empty boat")))
        for sample in body["length_samples"]:
            if _boat_of(sample) == self.key:
                rows += self.sample_rows(sample)
        return rows
