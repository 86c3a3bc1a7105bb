"""The boat tally: a big button for each gear, and the boats to sample."""

from functools import partial

from kivy.properties import DictProperty, StringProperty
from kivy.uix.boxlayout import BoxLayout

from field_app.language import PERIOD_NAMES, _
from field_app.rules import clock
from field_app.rules.checks import boat_kg
from field_app.rules.day import BoatKey, Day, Record, is_recorded
from field_app.rules.selection import rule_for
from field_app.storage import programme
from field_app.ui.device import COUNTED_MS, SAMPLE_MS, vibrate
from field_app.ui.locating import position_rows
from field_app.ui.screens.base import Entry, Page
from field_app.ui.screens.going_back import going_back_rows
from field_app.ui.screens.moving import wrong_visit_row
from field_app.ui.screens.nothing_landed import nothing_landed_tile
from field_app.ui.words import boat_label, day_name, gear_names, joined, kilograms

USUAL_GEARS_SHOWN = 4


class GearCard(BoxLayout):
    count = DictProperty()
    rule = StringProperty()
    local_name = StringProperty()
    undo = DictProperty()
    other = DictProperty()


class Tally(Page):
    @property
    def period(self) -> str:
        return self.place["period"]

    def refresh(self) -> None:
        day = self.day()
        begun = [period for period in day.periods if day.is_observed(period)]
        self.place.setdefault("period", begun[-1] if begun else day.periods[0])
        self.title, self.subtitle = day.draft["centre"], day_name(day.draft["date"])
        self.ids.periods.show([self._tab(day, period) for period in day.periods])
        gears = self._gears(day)
        tallies = [day.tally(self.period, gear) for gear in gears]
        shown = self.place.get("gear_shown")
        cards = [self._card(day, tally) for tally in tallies]
        self.ids.gears.show(cards, gears.index(shown) if shown in gears else 0)
        self.ids.verdict.show([self._verdict(day)])
        more = [{"text": _("Another gear"), "action": self.to("ChooseGear", period=self.period)}]
        if not any(tally["boats_landed"] for tally in tallies):
            more.append(nothing_landed_tile(self, day, self.period))
        self.ids.more.show(more)
        self.ids.boats.show(self._boats(day, tallies))

    def header_actions(self) -> list[Entry]:
        return [{"text": _("Finish day"), "action": self.to("Finish")}]

    def turn_page(self) -> None:
        self.place["gear_shown"] = self._gears(self.day())[self.ids.gears.first_of_next_page()]

    def _gears(self, day: Day) -> list[str]:
        """The centre's usual gears and those seen today, in an order that no tap changes."""
        lists = self.store.lists
        usual = lists.get("centres", day.draft["centre"])["usual_gears"][:USUAL_GEARS_SHOWN]
        current = [gear for gear in usual if not lists.get("gears", gear).get("retired")]
        seen = {t["gear"] for period in day.draft["periods"] for t in period["tallies"]}
        return current + sorted(seen - set(current))

    def _tab(self, day: Day, period: str) -> Entry:
        boats = sum(tally["boats_landed"] for tally in day.period(period)["tallies"])
        if boats:
            detail = _("Boats: {count}").format(count=boats)
        else:
            detail = _("Nothing landed") if day.is_observed(period) else _("Not entered")
        # The tally stays on the afternoon overnight, and would take the morning's boats.
        is_due = day.is_in_hours(period, self.app.clock.time) and not day.is_observed(period)
        tone = "alert" if is_due else "quiet"
        return {
            "text": _(PERIOD_NAMES[period]),
            "detail": detail,
            "tone": "header" if period == self.period else tone,
            "action": self.setting(period=period, counted=None),
        }

    def _card(self, day: Day, tally: Record) -> Entry:
        gear, landed, expected = tally["gear"], tally["boats_landed"], tally["boats_expected"]
        name, local_name = gear_names(self.store.lists, gear)
        count = {"caption": name, "text": str(landed)}
        where = {"period": self.period, "gear": gear}
        card: Entry = {"local_name": local_name, "undo": {"action": partial(self._undo, gear)}}
        if self.period == "night":
            ask = self.to("LandedForm", **where)
            return card | {
                "count": count | {"action": ask},
                "rule": _("Ask, then enter the number"),
                "other": {"text": _("How many?"), "tone": "plain", "action": ask},
            }
        estimate = {
            "text": _("Expect {count}").format(count=expected) if expected else _("How many?"),
            "tone": "alert" if landed > (expected or 0) else "plain",
            "action": self.to("ExpectedForm", **where),
        }
        return card | {
            "count": count | {"action": partial(self._count, gear)},
            "rule": _rule(day, expected or landed + 1),
            "other": estimate,
        }

    def _verdict(self, day: Day) -> Entry:
        """What to do about the boat just counted."""
        if counted := self.place.get("counted"):
            key = (self.period, counted[0], counted[1])
            name = joined(boat_label(key[2]), *gear_names(self.store.lists, key[1]))
            boat = dict(day.boats()).get(key)
            if boat is None or not self.place.get("is_picked", True):
                return {"text": _("Counted. Let it go."), "detail": name, "tone": "quiet"}
            picked = {"text": _("SAMPLE THIS BOAT"), "detail": name, "tone": "alert"}
            return picked | {"font_dp": 26, "action": partial(self._open, key)}
        if comment := programme.item(self.store.database, day.uuid).comment:
            return {
                "caption": _("Comment"),
                "text": comment,
                "tone": "focus",
                "font_dp": 17,
                "action": lambda: self.app.ask(comment),
            }
        if self.period == "night":
            hint = _("Ask in the morning how many boats landed at night.")
        else:
            hint = _("Tap a gear once for each boat that lands.")
        return {"text": hint, "tone": "card", "font_dp": 17}

    def _boats(self, day: Day, tallies: list[Record]) -> list[Entry]:
        waiting = []
        recorded = []
        extra = []
        for tally in tallies:
            gear = self.name_of("gears", tally["gear"])
            for boat in tally["boats"]:
                row = {
                    "text": joined(boat_label(boat["boat"]), boat.get("name", "")),
                    "detail": joined(gear, boat.get("counted_at", "")[11:16]),
                    "action": partial(self._open, (self.period, tally["gear"], boat["boat"])),
                }
                if is_recorded(boat):
                    kg = round(boat_kg(boat), 1)
                    badge = kilograms(kg) if boat["catches"] else _("Empty")
                    recorded.append(row | {"badge": badge, "badge_tone": "done"})
                else:
                    waiting.append(row | {"badge": _("To sample"), "badge_tone": "alert"})
            if len(tally["boats"]) < tally["boats_landed"] and not tally.get("as_total"):
                add = partial(self._sample_another, tally["gear"])
                extra.append(
                    {"text": _("Sample one more"), "detail": gear, "tone": "quiet", "action": add}
                )
        hint: Entry = {"detail": _("Boats to sample will be listed here."), "tone": "bare"}
        return [
            *(waiting + recorded + extra or [hint]),
            *position_rows(self.store, day, self.period),
            wrong_visit_row(self),
            *going_back_rows(self, day),
        ]

    def _count(self, gear: str) -> None:
        with self.edit() as day:
            is_wrong = self.app.clock.is_wrong
            picked = day.count_boat(self.period, gear, clock.now(), is_clock_wrong=is_wrong)
            number = picked or str(day.tally(self.period, gear)["boats_landed"])
            self.place.update(counted=[gear, number], is_picked=bool(picked))
        self.app.after_saving(partial(vibrate, SAMPLE_MS if picked else COUNTED_MS))

    def _undo(self, gear: str) -> None:
        with self.edit() as day:
            day.undo_count(self.period, gear)
        self.place["counted"] = None

    def _sample_another(self, gear: str) -> None:
        with self.edit() as day:
            boat = day.sample_another_boat(self.period, gear)
        self._open((self.period, gear, boat))

    def _open(self, key: BoatKey) -> None:
        with self.edit() as day:
            day.prefill_boat(key)
        self.place["counted"] = None
        self.go("Boat", key=key)


def _rule(day: Day, boats: int) -> str:
    first, one_in = rule_for(boats, day.bands)
    if one_in == 1:
        return _("Sample every boat")
    if first:
        return _("First {first}, then 1 in {step}").format(first=first, step=one_in)
    return _("Sample 1 in {step}").format(step=one_in)
