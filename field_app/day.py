"""A centre-day while it is entered, and the document body that it becomes.

The draft has the shape of the body in docs/sync.md. Keys with a leading underscore are the
tablet's own and never leave it. Nothing here touches the disk: see `Store.edit`.
"""

import random
from typing import Any

from field_app import measuring
from field_app.errors import EntryError
from field_app.language import _
from field_app.protocol import periods_of
from field_app.quantities import checked, hours_away, parse_time
from field_app.selection import Band, is_selected

Record = dict[str, Any]
# A sampled boat's place in the day: period, gear and boat.
BoatKey = tuple[str, str, str]

_CARRIED_OVER = ("craft", "crew", "departure", "arrival", "hours_fished", "depth_m", "distance_km")


def is_recorded(boat: Record) -> bool:
    """Whether the catch is known. A boat that nobody asked must never pass for an empty one."""
    return bool(boat["catches"] or boat.get("_empty"))


def _public(record: Record) -> Record:
    return {name: value for name, value in record.items() if not name.startswith("_")}


def _boat_body(boat: Record) -> Record:
    hours = boat.get("hours_fished")
    if hours is None:
        hours = hours_away(boat.get("departure", ""), boat.get("arrival", ""))
    return _public(boat) | {"hours_fished": hours}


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

    def count_boat(self, period: str, gear: str) -> str | None:
        """Count one boat. Returns its name if the rule picks it for sampling."""
        tally = self.tally(period, gear)
        arrival = tally["boats_landed"] + 1
        tally["boats_landed"] = checked("boats_landed", arrival)
        self.period(period)["observed"] = False  # No longer "nothing landed".
        # Seeded by the day, so that undoing and counting again can't draw another boat.
        start = random.Random(f"{self.uuid}/{period}/{gear}").random()
        if not is_selected(arrival, tally["boats_expected"] or arrival, start, self.bands):
            return None
        if all(boat["boat"] != str(arrival) for boat in tally["boats"]):
            tally["boats"].append({"boat": str(arrival), "catches": []})
        return str(arrival)

    def undo_count(self, period: str, gear: str) -> None:
        """Count one boat fewer. A boat whose catch is recorded stays in the sample."""
        tally = self.tally(period, gear)
        left = tally["boats_landed"] - 1
        if left < 0:
            return
        if sum(map(is_recorded, tally["boats"])) > left:
            raise EntryError(_("Every boat counted has a record. Remove a boat's record first."))
        tally["boats_landed"] = left
        tally["boats"] = [b for b in tally["boats"] if is_recorded(b) or int(b["boat"]) <= left]
        if len(tally["boats"]) > left:
            tally["boats"].remove([b for b in tally["boats"] if not is_recorded(b)][-1])

    def set_boats_landed(self, period: str, gear: str, boats: int) -> list[str]:
        """Enter a count that is known at once, as by enquiry. Returns the boats to sample."""
        tally = self.tally(period, gear)
        tally["boats_expected"] = checked("boats_landed", boats) or None
        while tally["boats_landed"] > boats:
            self.undo_count(period, gear)
        if not any(map(is_recorded, tally["boats"])):
            tally.update(boats_landed=0, boats=[])  # A corrected total may need another rule.
        while tally["boats_landed"] < boats:
            self.count_boat(period, gear)
        return [boat["boat"] for boat in tally["boats"]]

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
        tally["boats"].append({"boat": name, "catches": []})
        return name

    def remove_boat(self, key: BoatKey) -> None:
        """Take a boat out of the sample with its catch and lengths. It stays counted."""
        self.tally(*key[:2])["boats"].remove(self.boat(key))
        for sample in self.samples(key):
            self.draft["length_samples"].remove(sample)

    def change_gear(self, key: BoatKey, gear: str) -> BoatKey:
        """Move a boat, with all its records, to the count of another gear."""
        period, old_gear, _name = key
        if gear == old_gear:
            return key
        boat, old, new = self.boat(key), self.tally(period, old_gear), self.tally(period, gear)
        old["boats"].remove(boat)
        old["boats_landed"] -= 1
        new["boats_landed"] += 1
        highest = max((int(other["boat"]) for other in new["boats"]), default=0)
        boat["boat"] = str(max(new["boats_landed"], highest + 1))
        new["boats"].append(boat)
        for sample in self.samples(key):
            sample.update(gear=gear, boat=boat["boat"])
        return period, gear, boat["boat"]

    def describe_boat(self, key: BoatKey, **details: Any) -> None:
        """Set any of craft, crew, departure, arrival, hours_fished, depth_m and distance_km."""
        boat = self.boat(key)
        for name, value in details.items():
            if name not in _CARRIED_OVER:
                raise TypeError(f"A boat has no {name}")
            if name in ("departure", "arrival"):
                boat[name] = parse_time(value or "")
            else:
                boat[name] = value if name == "craft" else checked(name, value)
        last = self.draft.setdefault("_last_boat", {})
        last[key[1]] = {name: boat[name] for name in _CARRIED_OVER if name in boat}

    def prefill_boat(self, key: BoatKey) -> None:
        """Give a boat that has no details yet those of the last boat of its gear."""
        boat = self.boat(key)
        if not is_recorded(boat) and not any(name in boat for name in _CARRIED_OVER):
            boat.update(self.draft.get("_last_boat", {}).get(key[1], {}))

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
        replacing: int | None = None,
    ) -> None:
        """Add a line, or put it in place of the line numbered `replacing` (from 0)."""
        amounts = {
            "baskets": baskets,
            "basket_kg": basket_kg,
            "weight_kg": weight_kg,
            "price_per_kg": price_per_kg,
        }
        line = {"species": species} | {name: checked(name, v) for name, v in amounts.items()}
        if weight_kg is None and (baskets is None or basket_kg is None):
            raise EntryError(_("Enter the baskets and the weight of one, or the total weight."))
        boat = self.boat(key)
        boat.pop("_empty", None)
        if replacing is None:
            boat["catches"].append(line)
        else:
            before, boat["catches"][replacing] = boat["catches"][replacing], line
            if orphan := self._sample_without_catch(key, before["species"]):
                if any(sample["species"] == species for sample in self.samples(key)):
                    raise EntryError(_("Fish of this line are measured. Remove the sample first."))
                orphan["species"] = species
        if basket_kg:
            self.draft.setdefault("_last_basket_kg", {}).update({species: basket_kg, "": basket_kg})

    def remove_catch(self, key: BoatKey, line: int) -> None:
        removed = self.boat(key)["catches"].pop(line)
        if self._sample_without_catch(key, removed["species"]):
            raise EntryError(_("Fish of this line are measured. Remove the sample first."))

    def last_basket_kg(self, species: str) -> float | None:
        """The latest basket weight of this species today, else of any species."""
        last = self.draft.get("_last_basket_kg", {})
        return last.get(species, last.get(""))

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
                "tallies": [
                    {**tally, "boats": [_boat_body(b) for b in tally["boats"] if is_recorded(b)]}
                    for tally in period["tallies"]
                    if tally["boats_landed"]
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
