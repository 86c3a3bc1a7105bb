"""The numbers of a centre-day: boats, trips, catches and samples."""

from contextlib import suppress
from functools import partial
from typing import Any

from field_app.errors import EntryError
from field_app.language import N_, PERIOD_NAMES, _
from field_app.rules.day import kind_of
from field_app.rules.quantities import checked, hours_away, parse_number, parse_time, show
from field_app.ui.screens.base import Entry
from field_app.ui.screens.nothing_landed import nothing_landed_if_over
from field_app.ui.screens.pad import Form
from field_app.ui.screens.species_keys import keep_places
from field_app.ui.words import gear_names, joined, kilograms, species_names

NEXT_SPECIES_SHOWN = 6

Typed = dict[str, str]
Values = dict[str, Any]


def _numbers(typed: Typed, *names: str) -> Values:
    return {name: parse_number(typed[name]) for name in names}


def _required(text: str) -> Any:
    if (number := parse_number(text)) is None:
        raise EntryError(_("Enter a number."))
    return number


class ExpectedForm(Form):
    labels = {"boats_expected": N_("Boats expected in this period")}

    def initial(self) -> Values:
        tally = self.day().tally(self.place["period"], self.place["gear"])
        return {name: tally[name] or None for name in self.labels}

    def describe(self, typed: Typed) -> str:
        self.title = joined(*gear_names(self.store.lists, self.place["gear"]))
        self.subtitle = _(PERIOD_NAMES[self.place["period"]])
        return _("Your best guess sets which boats to sample. You can change it later.")

    def save(self, typed: Typed) -> None:
        boats = _required(typed["boats_expected"])
        with self.edit() as day:
            day.expect_boats(self.place["period"], self.place["gear"], boats)


class LandedForm(ExpectedForm):
    labels = {"boats_landed": N_("Boats that landed at night")}

    def initial(self) -> Values:
        tally = self.day().tally(self.place["period"], self.place["gear"])
        is_by_boat = tally["boats"] and not tally.get("as_total")
        return super().initial() | {"way": "boats" if is_by_boat else "total"}

    def describe(self, typed: Typed) -> str:
        super().describe(typed)
        return _("Ask in the morning how many boats landed at night.")

    def choices(self, typed: Typed) -> list[Entry]:
        return [
            self.choice("way", "total", _("One total")),
            self.choice("way", "boats", _("Boat by boat")),
        ]

    def submit(self) -> None:
        period, gear = self.place["period"], self.place["gear"]
        boats = _required(self.typed["boats_landed"])
        with self.edit() as day:
            if boats and self.typed.get("way") == "total":
                self.go_instead("Boat", key=day.enquire_total(period, gear, boats))
                return
            day.set_boats_landed(period, gear, boats)
        if not any(tally["boats_landed"] for tally in day.period(period)["tallies"]):
            nothing_landed_if_over(self, day, period)
        self.session.back()


class BoatForm(Form):
    labels = {
        "crew": N_("Crew"),
        "hours_fished": N_("Hours fished"),
        "departure": N_("Departure"),
        "arrival": N_("Arrival"),
        "depth_m": N_("Depth, m"),
        "distance_km": N_("Distance, km"),
    }
    _TIMES = ("departure", "arrival")

    def initial(self) -> Values:
        boat = self.day().boat(self.key)
        return {name: boat.get(name) for name in self.labels}

    def shown(self, name: str) -> str:
        if name in self._TIMES and name != self.place["focus"]:
            with suppress(EntryError):
                return parse_time(self.typed[name])
        return super().shown(name)

    def describe(self, typed: Typed) -> str:
        self.title = self.boat_name()
        if self.place["focus"] in self._TIMES:
            return _("Use the 24-hour clock: 430 is 04:30, and 1415 is 14:15.")
        with suppress(EntryError):
            hours = hours_away(*(parse_time(typed[name]) for name in self._TIMES))
            if hours and not typed["hours_fished"]:
                return _("With no hours given, the time away counts: {hours} hours.").format(
                    hours=show(hours)
                )
        return _("Give the hours fished, or the departure and arrival.")

    def save(self, typed: Typed) -> None:
        details = {
            name: (parse_time if name in self._TIMES else parse_number)(text)
            for name, text in typed.items()
        }
        with self.edit() as day:
            day.describe_boat(self.key, **details)


class CatchForm(Form):
    labels = {
        "baskets": N_("Baskets landed"),
        "weight_kg": N_("Or total weight, kg"),
        "weighed": N_("Baskets weighed"),
        "weighed_kg": N_("Their weight, kg"),
        "price_per_kg": N_("Price a kg (optional)"),
    }

    def initial(self) -> Values:
        day = self.day()
        if "line" in self.place:
            line = day.boat(self.key)["catches"][self.place["line"]]
            self.place.setdefault("focus", "weight_kg" if line["weight_kg"] else "baskets")
            self.place.setdefault("typed_name", line.get("typed_name", ""))
            kept = {name: line[name] for name in ("baskets", "weight_kg", "price_per_kg")}
            return kept | {"weighed": 1, "weighed_kg": line["basket_kg"]}
        usual_kg = self.store.lists.get("centres", day.draft["centre"])["usual_basket_kg"]
        return {
            "weighed": 1,
            "weighed_kg": day.likely_basket_kg(*self._kind, usual_kg),
            "price_per_kg": day.last_price(*self._kind),
        }

    @property
    def _kind(self) -> tuple[str, str]:
        return kind_of(self.place)

    def shown(self, name: str) -> str:
        typed = super().shown(name)
        return self.money(typed or "–") if name == "price_per_kg" else typed

    def has_changes(self) -> bool:
        if "line" not in self.place:
            return super().has_changes()
        line = self.day().boat(self.key)["catches"][self.place["line"]]
        return super().has_changes() or kind_of(line) != self._kind

    def _put(self, text: str) -> None:
        super()._put(text)
        # One way to the weight at a time, so that a stale total can't outrank new baskets.
        other = {"baskets": "weight_kg", "weight_kg": "baskets"}.get(self.place["focus"])
        if other and text:
            self.typed[other] = ""

    def _amounts(self, typed: Typed) -> Values:
        amounts = _numbers(typed, "baskets", "weight_kg", "price_per_kg")
        if amounts["baskets"] is not None and typed["weighed_kg"]:
            weighed = checked("baskets", _required(typed["weighed"]))
            amounts["basket_kg"] = round(_required(typed["weighed_kg"]) / weighed, 3)
        return amounts

    def describe(self, typed: Typed) -> str:
        self.title = joined(*species_names(self.store.lists, *self._kind))
        self.subtitle = self.boat_name()
        with suppress(EntryError):
            amounts = self._amounts(typed)
            kg = amounts["weight_kg"] or (amounts["baskets"] or 0) * amounts.get("basket_kg", 0)
            if kg:
                return _("Catch: {weight}").format(weight=kilograms(kg))
        return _("Enter the baskets and the weight of one, or the total weight.")

    def choices(self, typed: Typed) -> list[Entry]:
        """Today's other species, to save this line and begin the next in one tap."""
        if "line" in self.place:
            return []
        day = self.day()
        entered = [self._kind, *map(kind_of, day.boat(self.key)["catches"])]
        others = [kind for kind in day.species_seen(self.key[1]) if kind not in entered]
        return [
            {
                "caption": _("Save, then"),
                "text": species_names(self.store.lists, *kind)[0],
                "font_dp": 16,
                "small_dp": 13,
                "tone": "quiet",
                "action": partial(self._go_on_to, *kind),
            }
            for kind in others[:NEXT_SPECIES_SHOWN]
        ]

    def _go_on_to(self, species: str, typed_name: str) -> None:
        self.save(self.typed)
        self.go_instead("CatchForm", species=species, typed_name=typed_name)

    def save(self, typed: Typed) -> None:
        species, typed_name = self._kind
        with self.edit() as day:
            keep_places(day, self.store.lists)
            day.add_catch(
                self.key,
                species,
                typed_name=typed_name,
                replacing=self.place.get("line"),
                **self._amounts(typed),
            )

    def header_actions(self) -> list[Entry]:
        actions = [{"text": _("Change species"), "action": self._change_species}]
        if "line" in self.place:
            actions.append(self.removal(_("Remove this catch line?"), (_("Remove"), self._remove)))
        return actions

    def _change_species(self) -> None:
        if "line" not in self.place:
            # What was remembered for this species must not pass to the other.
            offered = self._initial_text()
            self.place["kept"] = {
                name: text
                for name, text in self.place.pop("typed").items()
                if text != offered[name]
            }
        self.go("ChooseSpecies", changing=True)

    def _remove(self) -> None:
        with self.edit() as day:
            day.remove_catch(self.key, self.place["line"])
        self.session.back()


class SampleWeightForm(Form):
    labels = {"sample_kg": N_("Sample weight, kg")}
    keeps_awake = True

    def initial(self) -> Values:
        return {"sample_kg": self.day().sample(self.key, self.place["species"]).record["sample_kg"]}

    def describe(self, typed: Typed) -> str:
        self.title, self.subtitle = self.name_of("species", self.place["species"]), self.boat_name()
        return _("Weigh all the measured fish together.")

    def save(self, typed: Typed) -> None:
        with self.edit() as day:
            day.sample(self.key, self.place["species"]).weigh(parse_number(typed["sample_kg"]))
