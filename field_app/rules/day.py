"""A centre-day while it is entered, and the document body that it becomes.

The draft has the shape of the body in docs/sync.md. Keys with a leading underscore are the
tablet's own and never leave it. Nothing here touches the disk: see `Store.edit`.
"""

import random
from datetime import datetime, timedelta
from typing import Any

from field_app.errors import EntryError
from field_app.language import N_, _
from field_app.rules import measuring
from field_app.rules.checks import boats_behind, is_odd_basket
from field_app.rules.protocol import UNASSIGNED, periods_of
from field_app.rules.quantities import checked, hours_away, parse_time
from field_app.rules.selection import Band, is_selected
from field_app.rules.trips import COUNTING_HOURS

Record = dict[str, Any]
# A sampled boat's place in the day: period, gear and boat.
BoatKey = tuple[str, str, str]

TOTAL = N_("total")  # The name of the one record that holds a tally's total.

# A boat starts with these details of the last one of its gear. Those of its trip hold for a period.
_OF_THE_CRAFT = ("craft", "crew")
_OF_THE_TRIP = ("departure", "hours_fished", "depth_m", "distance_km")
_OF_A_DOCUMENT = ("finished_at", "overrides", "seen")
_DETAILS = ("name", "arrival", *_OF_THE_CRAFT, *_OF_THE_TRIP)


def is_recorded(boat: Record) -> bool:
    """Whether the catch is known. A boat that nobody asked must never pass for an empty one."""
    return bool(boat["catches"] or boat.get("_empty"))


def kind_of(line: Record) -> tuple[str, str]:
    """The line's species, and its typed name for as long as that is all it has."""
    return line["species"], line.get("typed_name", "") if line["species"] == UNASSIGNED else ""


def _public(record: Record) -> Record:
    return {name: value for name, value in record.items() if not name.startswith("_")}


def _arrival_number(boat: Record) -> int:
    """0 for a total, and for a boat that a supervisor named."""
    return boat.get("_arrival") or (int(boat["boat"]) if boat["boat"].isdecimal() else 0)


def _pick(tally: Record, number: str) -> str:
    """Add a boat to the sample, and return its name."""
    counted_at = tally.get("_counted_at", {}).get(number, "")
    boat = {"boat": number, "counted_at": counted_at, "catches": []}
    # After a boat has left the count, a later one may still hold this number.
    if any(other["boat"] == number for other in tally["boats"]):
        boat |= {"boat": _unused_name(tally), "_arrival": int(number)}
    tally["boats"].append(boat)
    return boat["boat"]


def _unused_name(tally: Record) -> str:
    taken = [int(boat["boat"]) for boat in tally["boats"] if boat["boat"].isdecimal()]
    return str(max(tally["boats_landed"], max(taken, default=0) + 1))


def boat_body(boat: Record) -> Record:
    hours = boat.get("hours_fished")
    if hours is None:
        hours = hours_away(boat.get("departure", ""), boat.get("arrival", ""))
    return _public(boat) | {"hours_fished": hours}


def _tally_body(tally: Record) -> Record:
    boats = [boat_body(boat) for boat in tally["boats"] if is_recorded(boat)]
    return _public(tally) | {"boats": boats, "as_total": bool(tally.get("as_total") and boats)}


def _position_of(period: Record) -> Record:
    return {"position": period["position"]} if period.get("position") else {}


def draft_of(body: Record) -> Record:
    """The reverse of `Day.body`, for a day of which only a document is left."""
    observed = {each["period"]: each["tallies"] for each in body["periods"] if each["observed"]}
    for tally in (tally for tallies in observed.values() for tally in tallies):
        tally["as_total"] = bool(tally.get("as_total") and tally["boats"])
        for boat in tally["boats"]:
            boat["_empty"] = not boat["catches"]
    positions = {each["period"]: _position_of(each) for each in body["periods"]}
    kept = {name: v for name, v in body.items() if name not in _OF_A_DOCUMENT}
    return kept | {
        "periods": [
            {"period": name, "observed": name in observed, "tallies": observed.get(name, [])}
            | positions.get(name, {})
            for name in periods_of(body)
        ],
        "length_samples": [measuring.sample_of(sample) for sample in body["length_samples"]],
        "_notes": {each["message"]: each["note"] for each in body.get("overrides") or []},
    }


class Day:
    def __init__(self, uuid: str, draft: Record, bands: list[Band]) -> None:
        self.uuid = uuid
        self.draft = draft
        self.bands = bands

    # Periods and tallies

    @property
    def periods(self) -> tuple[str, ...]:
        return periods_of(self.draft)

    def period(self, period: str) -> Record:
        return self.draft["periods"][self.periods.index(period)]

    def is_observed(self, period: str) -> bool:
        record = self.period(period)
        return record["observed"] or any(tally["boats_landed"] for tally in record["tallies"])

    def is_in_hours(self, period: str, at: datetime | None) -> bool:
        """Whether the period's boats are counted at this local time."""
        if at is None or period not in COUNTING_HOURS:
            return False
        since_midnight = at.replace(tzinfo=None) - datetime.fromisoformat(self.draft["date"])
        first, last = COUNTING_HOURS[period]
        return first <= since_midnight / timedelta(hours=1) < last

    def mark_nothing_landed(self, period: str, nothing: bool = True) -> None:
        """Say that the period was watched and no boat came, or take that back."""
        if nothing and any(tally["boats_landed"] for tally in self.period(period)["tallies"]):
            raise EntryError(_("Boats are already counted in this period."))
        self.period(period)["observed"] = nothing

    def tally(self, period: str, gear: str) -> Record:
        """The count of one gear in one period, begun at zero if it is new."""
        tallies = self.period(period)["tallies"]
        for tally in tallies:
            if tally["gear"] == gear:
                return tally
        tallies.append({"gear": gear, "boats_landed": 0, "boats_expected": None, "boats": []})
        return tallies[-1]

    def expect_boats(self, period: str, gear: str, boats: int) -> None:
        """Set or revise the number that chooses the rule for the boats still to come."""
        self.tally(period, gear)["boats_expected"] = checked("boats_expected", boats)

    def count_boat(
        self, period: str, gear: str, at: datetime | None = None, *, is_clock_wrong: bool = False
    ) -> str | None:
        """Count one boat. Returns its name if the rule picks it for sampling."""
        tally = self.tally(period, gear)
        if tally.get("as_total"):
            raise EntryError(_("A total and single boats can't be mixed in one gear and period."))
        arrival = tally["boats_landed"] + 1
        tally["boats_landed"] = checked("boats_landed", arrival)
        self.period(period)["observed"] = False  # No longer "nothing landed".
        if at:
            tally.setdefault("_counted_at", {})[str(arrival)] = at.isoformat()
        if is_clock_wrong:
            self.draft["_is_clock_wrong"] = True
        # Seeded by the day, so that undoing and counting again can't draw another boat.
        start = random.Random(f"{self.uuid}/{period}/{gear}").random()
        if not is_selected(arrival, tally["boats_expected"] or arrival, start, self.bands):
            return None
        return _pick(tally, str(arrival))

    def undo_count(self, period: str, gear: str) -> None:
        """Count one boat fewer. A boat whose catch is recorded stays in the sample."""
        tally = self.tally(period, gear)
        left = tally["boats_landed"] - 1
        if left < 0:
            return
        if sum(map(is_recorded, tally["boats"])) > left:
            raise EntryError(_("Every boat counted has a record. Remove a boat's record first."))
        tally["boats_landed"] = left
        tally["boats"] = [b for b in tally["boats"] if is_recorded(b) or _arrival_number(b) <= left]
        if len(tally["boats"]) > left:
            tally["boats"].remove([b for b in tally["boats"] if not is_recorded(b)][-1])
        if not left:
            tally.pop("as_total", None)

    def set_boats_landed(self, period: str, gear: str, boats: int) -> list[str]:
        """Enter a count that is known at once, as by enquiry. Returns the boats to sample."""
        tally = self.tally(period, gear)
        if tally.get("as_total"):
            self.remove_boat((period, gear, self._unrecorded(tally["boats"])[0]["boat"]))
        tally["boats_expected"] = checked("boats_landed", boats) or None
        while tally["boats_landed"] > boats:
            self.undo_count(period, gear)
        if not any(map(is_recorded, tally["boats"])):
            tally.update(boats_landed=0, boats=[])  # A corrected total may need another rule.
        while tally["boats_landed"] < boats:
            self.count_boat(period, gear)
        return [boat["boat"] for boat in tally["boats"]]

    def enquire_total(self, period: str, gear: str, boats: int) -> BoatKey:
        """Enter how many boats have come and gone. Returns the record for all their catch."""
        tally = self.tally(period, gear)
        if not tally.get("as_total"):
            self._unrecorded(tally["boats"])
            tally.update(as_total=True, boats=[], boats_expected=None)
            _pick(tally, TOTAL)
        tally["boats_landed"] = checked("boats_expected", boats)
        self.period(period)["observed"] = False
        return period, gear, tally["boats"][0]["boat"]

    @staticmethod
    def _unrecorded(boats: list[Record]) -> list[Record]:
        if any(map(is_recorded, boats)):
            raise EntryError(_("A catch is recorded for this gear. Remove that record first."))
        return boats

    # Sampled boats

    def boat(self, key: BoatKey) -> Record:
        period, gear, name = key
        for boat in self.tally(period, gear)["boats"]:
            if boat["boat"] == name:
                return boat
        raise EntryError(_("Boat {boat} is not in the sample.").format(boat=name))

    def boats(self) -> list[tuple[BoatKey, Record]]:
        return [
            ((period["period"], tally["gear"], boat["boat"]), boat)
            for period in self.draft["periods"]
            for tally in period["tallies"]
            for boat in tally["boats"]
        ]

    def sample_another_boat(self, period: str, gear: str) -> str:
        """Add the latest boat that the rule passed over, as when a picked boat has left."""
        tally = self.tally(period, gear)
        if len(tally["boats"]) >= tally["boats_landed"]:
            raise EntryError(_("Every boat counted is already in the sample."))
        taken = {boat["boat"] for boat in tally["boats"]}
        name = next(str(n) for n in range(tally["boats_landed"], 0, -1) if str(n) not in taken)
        _pick(tally, name)
        return name

    def remove_boat(self, key: BoatKey) -> None:
        """Take a boat out of the sample with its catch and lengths. It stays counted."""
        tally = self.tally(*key[:2])
        tally["boats"].remove(self.boat(key))
        tally.pop("as_total", None)
        for sample in self.samples(key):
            self.draft["length_samples"].remove(sample)

    def uncount_boat(self, key: BoatKey) -> None:
        """Remove a boat that never landed: its record, and its place in the count."""
        tally = self.tally(*key[:2])
        tally["boats_landed"] -= boats_behind(tally)
        self.remove_boat(key)

    def move_boat(self, key: BoatKey, period: str, gear: str) -> BoatKey:
        """Move a boat, with all its records, to the count of another period or gear."""
        if (period, gear) == tuple(key[:2]):
            return key
        boat = self.boat(key)
        old = self.tally(*key[:2])
        new = self.tally(period, gear)
        if new.get("as_total") or (old.get("as_total") and new["boats_landed"]):
            raise EntryError(_("A total and single boats can't be mixed in one gear and period."))
        moving = boats_behind(old)
        old["boats"].remove(boat)
        old["boats_landed"] -= moving
        new["boats_landed"] += moving
        self.period(period)["observed"] = False
        if old.pop("as_total", False):
            new["as_total"] = True
        else:
            boat.update(boat=_unused_name(new), _arrival=new["boats_landed"])
        new["boats"].append(boat)
        for sample in self.samples(key):
            sample.update(period=period, gear=gear, boat=boat["boat"])
        return period, gear, boat["boat"]

    def describe_boat(self, key: BoatKey, **details: Any) -> None:
        """Set any of name, craft, crew, departure, arrival, hours_fished, depth_m, distance_km."""
        boat = self.boat(key)
        for name, value in details.items():
            if name not in _DETAILS:
                raise TypeError(f"A boat has no {name}")
            if name in ("departure", "arrival"):
                boat[name] = parse_time(value or "")
            else:
                boat[name] = value if name in ("name", "craft") else checked(name, value)
        known = {name: boat[name] for name in (*_OF_THE_CRAFT, *_OF_THE_TRIP) if name in boat}
        if known:
            self.draft.setdefault("_last_boat", {})[key[1]] = known | {"period": key[0]}

    def prefill_boat(self, key: BoatKey) -> None:
        """Give a boat that has no details yet those that the last one of its gear suggests."""
        period, gear, _name = key
        boat = self.boat(key)
        if is_recorded(boat) or any(name in boat for name in (*_OF_THE_CRAFT, *_OF_THE_TRIP)):
            return
        last = self.draft.get("_last_boat", {}).get(gear, {})
        shared = _OF_THE_CRAFT + (_OF_THE_TRIP if last.get("period") == period else ())
        boat.update({name: last[name] for name in shared if name in last})
        boat.setdefault("arrival", self._seen_arriving(period, boat))

    def _seen_arriving(self, period: str, boat: Record) -> str:
        """The time at which the boat was counted, unless it is being copied from notes later."""
        if not boat.get("counted_at") or self.draft.get("_is_clock_wrong"):
            return ""
        counted = datetime.fromisoformat(boat["counted_at"])
        return f"{counted:%H:%M}" if self.is_in_hours(period, counted) else ""

    # Catches

    def mark_empty(self, key: BoatKey, empty: bool = True) -> None:
        boat = self.boat(key)
        if boat["catches"]:
            raise EntryError(_("This boat has a catch. Remove its lines first."))
        boat["_empty"] = empty

    def add_catch(
        self,
        key: BoatKey,
        species: str,
        *,
        baskets: float | None = None,
        basket_kg: float | None = None,
        weight_kg: float | None = None,
        price_per_kg: float | None = None,
        typed_name: str = "",
        replacing: int | None = None,
    ) -> None:
        """Add a line, or put it in place of the line numbered `replacing` (from 0)."""
        amounts = {
            "baskets": baskets,
            "basket_kg": basket_kg,
            "weight_kg": weight_kg,
            "price_per_kg": price_per_kg,
        }
        line: Record = {"species": species}
        line |= {name: checked(name, value) for name, value in amounts.items()}
        if species == UNASSIGNED:
            line["typed_name"] = typed_name
        if weight_kg is None and (baskets is None or basket_kg is None):
            raise EntryError(_("Enter the baskets and the weight of one, or the total weight."))
        boat = self.boat(key)
        boat.pop("_empty", None)
        if replacing is None:
            boat["catches"].append(line)
        else:
            before, boat["catches"][replacing] = boat["catches"][replacing], line
            if orphan := self._sample_without_catch(key, before["species"]):
                if species in (UNASSIGNED, *(sample["species"] for sample in self.samples(key))):
                    raise EntryError(_("Fish of this line are measured. Remove the sample first."))
                orphan["species"] = species
        kind = species + typed_name
        if basket_kg:
            self.draft.setdefault("_last_basket_kg", {}).update({kind: basket_kg, "": basket_kg})
        self.draft.setdefault("_last_price", {})[kind] = price_per_kg

    def remove_catch(self, key: BoatKey, line: int) -> None:
        removed = self.boat(key)["catches"].pop(line)
        if self._sample_without_catch(key, removed["species"]):
            raise EntryError(_("Fish of this line are measured. Remove the sample first."))

    def likely_basket_kg(
        self, species: str, typed_name: str, usual_kg: float | None
    ) -> float | None:
        """This species' latest today, else any species' unless it was odd, else the usual."""
        last = self.draft.get("_last_basket_kg", {})
        of_any = last.get("")
        if not of_any or is_odd_basket(of_any, usual_kg):
            of_any = usual_kg
        return last.get(species + typed_name, of_any)

    def last_price(self, species: str, typed_name: str = "") -> float | None:
        """Today's only: another day's price would pass for one that was asked."""
        return self.draft.get("_last_price", {}).get(species + typed_name)

    def species_seen(self, gear: str) -> list[tuple[str, str]]:
        """Today's codes and typed names in the order of their first lines, this gear's first."""
        boats = sorted(self.boats(), key=lambda each: each[0][1] != gear)
        lines = (line for _key, boat in boats for line in boat["catches"])
        return list(dict.fromkeys(map(kind_of, lines)))

    # Length samples

    def samples(self, key: BoatKey) -> list[Record]:
        return [
            sample
            for sample in self.draft["length_samples"]
            if (sample["period"], sample["gear"], sample["boat"]) == tuple(key)
        ]

    def sample(
        self, key: BoatKey, species: str, measure: str = "total", class_width_cm: float = 1
    ) -> measuring.Sample:
        """The fish of one species measured on one boat, begun if it is new."""
        for sample in self.samples(key):
            if sample["species"] == species:
                return measuring.Sample(sample)
        if all(line["species"] != species for line in self.boat(key)["catches"]):
            raise EntryError(_("Enter this species' catch before measuring it."))
        sample = measuring.new_sample(key, species, measure, class_width_cm)
        self.draft["length_samples"].append(sample)
        return measuring.Sample(sample)

    def remove_sample(self, key: BoatKey, species: str) -> None:
        self.draft["length_samples"].remove(self.sample(key, species).record)

    def _sample_without_catch(self, key: BoatKey, species: str) -> Record | None:
        if any(line["species"] == species for line in self.boat(key)["catches"]):
            return None
        for sample in self.samples(key):
            if sample["species"] == species:
                if measuring.Sample(sample).fish:
                    return sample
                self.draft["length_samples"].remove(sample)
        return None

    # The whole day

    def has_entries(self) -> bool:
        return any(t["boats_landed"] for p in self.draft["periods"] for t in p["tallies"])

    def body(self) -> Record:
        """The document body, without the boats that were picked but never asked."""
        periods = [
            {
                "period": period["period"],
                "observed": True,
                **_position_of(period),
                "tallies": [
                    _tally_body(tally) for tally in period["tallies"] if tally["boats_landed"]
                ],
            }
            for period in self.draft["periods"]
            if self.is_observed(period["period"])
        ]
        samples = map(measuring.Sample, self.draft["length_samples"])
        return _public(self.draft) | {
            "periods": periods,
            "length_samples": [sample.body() for sample in samples if sample.fish],
        }
