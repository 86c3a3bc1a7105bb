"""The correction form's content: a tree of rows that holds text exactly as it was typed.

A row is named by its path, such as `day.periods.0.tallies.2.boats.1`, and so are its inputs.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from server.desk.review.typed_values import as_typed, typed_text
from server.fieldwork.schema import MOST_ITEMS, Body

# Kinds of row are named as their lists are in a body. Each has these inputs, with these labels.
INPUTS = {
    "day": {
        "centre": "Centre",
        "date": "Date",
        "kind": "Kind of visit",
        "outcome": "Outcome",
        "reason": "Why missed or not as planned",
    },
    "periods": {"period": "Period", "observed": "Observed"},
    "tallies": {
        "gear": "Gear",
        "boats_landed": "Boats landed",
        "boats_expected": "Boats expected",
        "as_total": "One total for all boats",
    },
    "boats": {
        "boat": "Boat",
        "craft": "Craft",
        "crew": "Crew",
        "departure": "Left at",
        "arrival": "Back at",
        "hours_fished": "Hours fished",
        "depth_m": "Depth (m)",
        "distance_km": "Distance (km)",
        "name": "Name or number",
        "counted_at": "Counted at",
    },
    "catches": {
        "species": "Species",
        "baskets": "Baskets",
        "basket_kg": "Kg a basket",
        "weight_kg": "Weighed kg",
        "price_per_kg": "Price a kg",
        "typed_name": "Typed name",
        "presentation": "Landed as",
        "processed_kg": "Kg as landed",
    },
    "length_samples": {
        "species": "Species measured",
        "period": "From period",
        "gear": "From gear",
        "boat": "From boat",
        "measure": "Measure",
        "class_width_cm": "Class width (cm)",
        "sample_kg": "Sample kg",
    },
    "classes": {"lower_cm": "From cm", "count": "Fish"},
    "fish": {
        "length_cm": "Length (cm)",
        "weight_g": "Weight (g)",
        "sex": "Sex",
        "maturity_stage": "Maturity stage",
    },
}
LISTS = {
    "day": ("periods", "length_samples"),
    "periods": ("tallies",),
    "tallies": ("boats",),
    "boats": ("catches",),
    "length_samples": ("classes", "fish"),
}


@dataclass
class Row:
    kind: str
    path: str
    text: dict[str, str]
    lists: dict[str, list["Row"]] = field(default_factory=dict)
    removed: bool = False
    # By input, or under "" for the row as a whole.
    errors: dict[str, str] = field(default_factory=dict)
    flags: list[Any] = field(default_factory=list)
    has_focus: bool = False

    @classmethod
    def from_values(cls, values: Body, kind: str = "day", path: str = "day") -> "Row":
        row = cls(kind, path, {name: as_typed(values.get(name)) for name in INPUTS[kind]})
        for name in LISTS.get(kind, ()):
            row.lists[name] = []
            for inner in values.get(name, []):
                row.add(name, inner)
        return row

    @classmethod
    def from_post(cls, posted: Mapping[str, Any], kind: str = "day", path: str = "day") -> "Row":
        text = {name: typed_text(posted, f"{path}.{name}") for name in INPUTS[kind]}
        row = cls(kind, path, text, removed=f"{path}.remove" in posted)
        for name in LISTS.get(kind, ()):
            row.lists[name] = [
                cls.from_post(posted, name, inner) for inner in _posted_paths(posted, path, name)
            ]
        return row

    def add(self, name: str, values: Body) -> "Row":
        rows = self.lists[name]
        row = Row.from_values(values, name, f"{self.path}.{name}.{len(rows)}")
        rows.append(row)
        return row

    def walk(self) -> Iterator["Row"]:
        yield self
        for rows in self.lists.values():
            for row in rows:
                yield from row.walk()

    def kept(self, name: str) -> list["Row"]:
        """The rows of a list, but for those ticked for removal or left wholly empty."""
        return [row for row in self.lists[name] if not row.removed and not row.is_blank]

    @property
    def is_blank(self) -> bool:
        return not any(self.text.values()) and not any(map(self.kept, self.lists))


def _posted_paths(posted: Mapping[str, Any], parent: str, name: str) -> Iterator[str]:
    """A form does not say how many rows a list has, so they are counted by their first input."""
    first_input = next(iter(INPUTS[name]))
    # One more than is allowed, so that too long a list is refused and not cut short.
    for number in range(MOST_ITEMS + 1):
        path = f"{parent}.{name}.{number}"
        if f"{path}.{first_input}" not in posted:
            return
        yield path
