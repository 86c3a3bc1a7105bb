"""One sampled boat, or a gear's total by enquiry: its details and its catch."""

from collections.abc import Callable
from functools import partial

from kivy.properties import DictProperty, ListProperty
from kivy.uix.boxlayout import BoxLayout

from field_app.language import PERIOD_NAMES, _
from field_app.rules.checks import boat_kg, catch_kg
from field_app.rules.day import BoatKey, Day, Record, is_recorded, kind_of
from field_app.rules.measuring import Sample
from field_app.rules.protocol import UNASSIGNED
from field_app.storage.store import note_on
from field_app.ui.navigator import Action
from field_app.ui.screens.base import Entry, Page
from field_app.ui.screens.findings import finding_row
from field_app.ui.screens.forms import BoatForm
from field_app.ui.screens.pad import as_text
from field_app.ui.screens.species_keys import species_keys
from field_app.ui.widgets import Pool
from field_app.ui.words import amounts_of, boat_label, gear_names, joined, kilograms, species_names

MOST_SPECIES_SHOWN = 45


def _detail(label: str, text: str, action: Action) -> Entry:
    return {"caption": label, "text": text or "–", "action": action}


class CatchLine(BoxLayout):
    line = DictProperty()
    measure = DictProperty()


class Details(Pool):
    """One row of a boat's details."""

    keys = ListProperty()


class Boat(Page):
    def refresh(self) -> None:
        day = self.day()
        boat = day.boat(self.key)
        tally = day.tally(*self.key[:2])
        is_total = bool(tally.get("as_total"))
        period, gear, number = self.key
        name, local_name = gear_names(self.store.lists, gear)
        self.title = joined(boat_label(number), boat.get("name", ""))
        self.subtitle = joined(name, local_name, _(PERIOD_NAMES[period]))
        if self.narrow:  # A second line in the header would move every key.
            self.title, self.subtitle = boat_label(number), local_name or name
        self.ids.details.show([{"keys": row} for row in self._rows(day, boat, is_total)])
        doubts = [f for f in self.store.findings_of_boat(day, self.key) if not note_on(day, f)]
        self.ids.doubts.show([finding_row(self, day, finding) for finding in doubts])
        fish = {sample["species"]: len(Sample(sample).fish) for sample in day.samples(self.key)}
        self.ids.lines.show(
            [
                {"line": self._line(number, line), "measure": self._measuring(line, fish, is_total)}
                for number, line in enumerate(boat["catches"])
            ]
        )
        self.ids.species.show(self._species(day))
        is_empty = is_recorded(boat) and not boat["catches"]
        empty = {
            "text": _("Empty boat"),
            "tone": "good" if is_empty else "plain",
            "action": partial(self._mark_empty, not is_empty),
        }
        done = {"text": _("Done"), "tone": "main", "action": self.leave}
        ending = [done] if boat["catches"] else [empty, done]
        self.ids.ending.show(ending if self.short else [self._search(), *ending])
        caught = _("Catch: {weight}").format(weight=kilograms(boat_kg(boat)))
        self.ids.total.text = caught if is_recorded(boat) else _("Tap a species that it caught.")
        hint = _("Enter the catch of all {count} boats together, and the crew and hours of one.")
        self.ids.total.detail = hint.format(count=tally["boats_landed"]) if is_total else ""

    def header_actions(self) -> list[Entry]:
        removal = self.removal(
            _("Remove this catch and its lengths?"),
            (_("Remove, but keep it counted"), partial(self._remove, Day.remove_boat)),
            (_("Remove from the count too"), partial(self._remove, Day.uncount_boat)),
        )
        return [self._search(), removal] if self.short else [removal]

    def _search(self) -> Entry:
        return {"text": _("Find a species"), "action": self.to("ChooseSpecies")}

    def _rows(self, day: Day, boat: Record, is_total: bool) -> list[list[Entry]]:
        """The boat's details, in rows that suit the window."""
        which, trip = self._which_boat(day, boat, is_total), self._trip(boat)
        if self.short:
            return [[key] for key in trip + which]
        if self.narrow:
            return [which, trip[:4], trip[4:]]
        return [which + trip[6:], trip[:6]]

    def _which_boat(self, day: Day, boat: Record, is_total: bool) -> list[Entry]:
        period, gear, _number = self.key
        name = boat.get("name", "")
        keys = [_detail(_("Gear"), self.name_of("gears", gear), self.to("ChooseGear"))]
        if not is_total:
            keys.insert(0, _detail(_("Name or number"), name, self.to("BoatNameNote", text=name)))
        others = [(_(PERIOD_NAMES[p]), partial(self._move, p)) for p in day.periods if p != period]
        if others:
            ask = partial(self.app.ask, _("In which period did it land?"), *others)
            keys.append(_detail(_("Period"), _(PERIOD_NAMES[period]), ask))
        return keys

    def _trip(self, boat: Record) -> list[Entry]:
        craft = boat.get("craft", "")
        numbers = [
            _detail(_(label), as_text(boat.get(field)), self.to("BoatForm", focus=field))
            for field, label in BoatForm.labels.items()
        ]
        return [*numbers, _detail(_("Craft"), _(craft), self.to("CraftNote", text=craft))]

    def _line(self, number: int, line: Record) -> Entry:
        species, typed_name = kind_of(line)
        return {
            "text": species_names(self.store.lists, species, typed_name)[0],
            "detail": amounts_of(line, self.money),
            "badge": kilograms(catch_kg(line)),
            "action": self.to("CatchForm", species=species, line=number),
        }

    def _measuring(self, line: Record, fish: dict[str, int], is_total: bool) -> Entry:
        species = line["species"]
        if is_total or species == UNASSIGNED:  # The fish have gone, or have no class width.
            return {"text": "", "detail": "", "tone": "bare", "action": None}
        count = fish.get(species)
        return {
            "text": _("Measure"),
            "detail": _("Fish: {count}").format(count=count) if count else "",
            "tone": "done" if count else "plain",
            "action": partial(self._measure, species),
        }

    def _species(self, day: Day) -> list[Entry]:
        lists = self.store.lists
        today = day.species_seen(self.key[1])
        tiles = []
        for species, typed_name in species_keys(day, lists)[:MOST_SPECIES_SHOWN]:
            name, local_name = species_names(lists, species, typed_name)
            tiles.append(
                {
                    "text": name,
                    "detail": "" if typed_name else local_name,
                    "tone": "focus" if (species, typed_name) in today else "quiet",
                    "action": self.to("CatchForm", species=species, typed_name=typed_name),
                }
            )
        return tiles

    def _measure(self, species: str) -> None:
        row = self.store.lists.get("species", species)
        with self.edit() as day:
            day.sample(self.key, species, row["measure"], row["class_width_cm"])
        self.go("Board", species=species)

    def _mark_empty(self, empty: bool) -> None:
        with self.edit() as day:
            day.mark_empty(self.key, empty)

    def _move(self, period: str) -> None:
        with self.edit() as day:
            self.place["key"] = day.move_boat(self.key, period, self.key[1])

    def _remove(self, removal: Callable[[Day, BoatKey], None]) -> None:
        with self.edit() as day:
            removal(day, self.key)
        self.session.back()
