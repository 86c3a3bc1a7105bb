"""A length sample while it is measured. Fish are kept in order, so that each can be corrected."""

import math
from collections import Counter
from typing import Any

from field_app.errors import EntryError
from field_app.language import _
from field_app.rules.quantities import checked, show

Record = dict[str, Any]


def new_sample(key: tuple[str, str, str], species: str, measure: str, width_cm: float) -> Record:
    period, gear, boat = key
    return {
        "species": species,
        "period": period,
        "gear": gear,
        "boat": boat,
        "measure": measure,
        "class_width_cm": width_cm,
        "sample_kg": None,
        "_fish": [],
    }


def class_below(length_cm: float, width_cm: float) -> float:
    # The nudge keeps 0.3 in the class 0.3, though 0.3 / 0.1 is just under 3.
    return round(math.floor(length_cm / width_cm + 1e-9) * width_cm, 6)


def exact_lengths(lower_cm: float, width_cm: float) -> list[float]:
    """The lengths, ten at most, that a board can tell apart within one class."""
    step = 10.0 ** (math.ceil(math.log10(width_cm) - 1e-9) - 1)
    return [round(lower_cm + step * n, 6) for n in range(math.ceil(width_cm / step - 1e-9))]


def sample_of(body: Record) -> Record:
    """The reverse of `Sample.body`. The order in which the fish were measured is not known."""
    record = {name: value for name, value in body.items() if name not in ("classes", "fish")}
    sample = Sample(record | {"_fish": list(body.get("fish") or [])})
    in_detail = sample.counts()
    for each in body["classes"]:
        plain = each["count"] - in_detail[class_below(each["lower_cm"], sample.width_cm)]
        sample.fish += [{"length_cm": each["lower_cm"]} for _fish in range(plain)]
    return sample.record


class Sample:
    def __init__(self, record: Record) -> None:
        self.record = record
        self.width_cm: float = record["class_width_cm"]
        self.fish: list[Record] = record["_fish"]

    def add_fish(self, length_cm: float) -> None:
        self.fish.append({"length_cm": checked("length_cm", length_cm)})

    def describe_fish(
        self,
        number: int = -1,
        *,
        length_cm: float | None = None,
        weight_g: float | None = None,
        sex: str = "",
        maturity_stage: int | None = None,
    ) -> None:
        """Correct the fish with this `number` (from 0), or add what is known of it."""
        if not self.fish:
            raise EntryError(_("Tap the fish's length first."))
        length_cm = checked("length_cm", length_cm or self.fish[number]["length_cm"])
        if not length_cm:
            raise EntryError(_("Enter the fish's exact length."))
        if weight_g is None and maturity_stage is None and sex in ("", "unknown"):
            self.fish[number] = {"length_cm": length_cm}
            return
        self.fish[number] = {
            "length_cm": length_cm,
            "weight_g": checked("weight_g", weight_g),
            "sex": sex or "unknown",
            "maturity_stage": checked("maturity_stage", maturity_stage),
        }

    def undo_fish(self) -> None:
        del self.fish[-1:]

    def remove_fish(self, number: int) -> None:
        del self.fish[number]

    def longest_fish(self) -> int:
        return max(range(len(self.fish)), key=lambda number: self.fish[number]["length_cm"])

    def fish_with(self, length: str, grams: str) -> int:
        """The number of the first fish with these figures, as a warning shows them."""
        shown = [(show(fish["length_cm"]), show(fish.get("weight_g"))) for fish in self.fish]
        return shown.index((length, grams))

    def weigh(self, sample_kg: float | None) -> None:
        self.record["sample_kg"] = checked("sample_kg", sample_kg)

    def counts(self) -> Counter[float]:
        """The number of fish by the lower limit of their class."""
        return Counter(class_below(fish["length_cm"], self.width_cm) for fish in self.fish)

    def body(self) -> Record:
        return {name: value for name, value in self.record.items() if name != "_fish"} | {
            "classes": [{"lower_cm": cm, "count": n} for cm, n in sorted(self.counts().items())],
            "fish": [fish for fish in self.fish if "sex" in fish],
        }
