"""From a body to the correction form and back, and what the form's other buttons do."""

from contextlib import suppress
from functools import cached_property
from html import escape
from itertools import pairwise
from typing import Any

from django.utils.safestring import SafeString

from field_app.errors import EntryError
from field_app.rules.protocol import UNASSIGNED, periods_of
from field_app.rules.quantities import LIMITS
from server.desk.review.correction_rows import Row
from server.desk.review.typed_values import as_typed, typed_number
from server.fieldwork.schema import Body, BodySerializer
from server.flags.models import Flag
from server.frame.models import Gear, Species, code_label

# Typed before the name of a species that is not in the list.
UNLISTED = "?"
NUMBERS = {*LIMITS, "processed_kg", "lower_cm", "count", "class_width_cm"}
# What a new row starts with, so that it can be filled in without another click.
FIRST_ROWS: dict[str, Body] = {
    "boats": {"catches": [{}]},
    "tallies": {"boats": [{"catches": [{}]}]},
    "length_samples": {"measure": "total", "class_width_cm": 1, "classes": [{}] * 8},
}


class CodeList:
    """Gears or species as they are picked from a list, or typed by code or by name."""

    def __init__(self, model: type[Gear | Species]) -> None:
        # The list may be all of FAO's, so no model is made for a row.
        self._rows = list(model.objects.values_list("code", "name", "retired"))
        self.labels = {code: code_label(code, name) for code, name, _ in self._rows}
        self._codes = {label: code for code, label in self.labels.items()}

    def options(self) -> SafeString:
        offered = (self.labels[code] for code, _, retired in self._rows if not retired)
        return SafeString("".join(f'<option value="{escape(label)}">' for label in offered))

    @cached_property
    def _loose(self) -> dict[str, set[str]]:
        codes: dict[str, set[str]] = {}
        for code, name, _ in self._rows:
            for text in (code, name, self.labels[code]):
                codes.setdefault(text.casefold(), set()).add(code)
        return codes

    def code_of(self, text: str) -> str:
        if text in self._codes or text in self.labels:
            return self._codes.get(text, text)
        codes = self._loose.get(text.casefold(), set())
        if len(codes) != 1:
            raise EntryError(
                f"Pick “{text}” from the list: {'several' if codes else 'none'} match."
            )
        return next(iter(codes))

    def species_of_catch(self, text: str) -> Body:
        """As on the tablet, a species that is not listed keeps its name until one is assigned."""
        if text.startswith(UNLISTED) and (name := text.removeprefix(UNLISTED).strip()):
            return {"species": UNASSIGNED, "typed_name": name}
        try:
            return {"species": self.code_of(text)}
        except EntryError as error:
            raise EntryError(f"{error} If it is not listed, type {UNLISTED} before it.") from None


class Editor:
    def __init__(self) -> None:
        self.codes = {"gear": CodeList(Gear), "species": CodeList(Species)}

    def draft_of(self, body: Body) -> Row:
        """Every period is offered, observed or not."""
        seen = {each["period"]: each | {"observed": "on"} for each in body["periods"]}
        periods = [seen.get(name, {"period": name}) for name in periods_of(body)]
        draft = Row.from_values(body | {"periods": periods})
        for row in draft.walk():
            for name in row.text.keys() & self.codes.keys():
                row.text[name] = self.codes[name].labels.get(row.text[name], "")
        return draft

    def body_of(self, draft: Row, stored: Body) -> Body | None:
        """`stored` with the draft's content, or None with each error left at its row."""
        values = self._values(draft)
        serializer = BodySerializer(data=stored | values)
        if not serializer.is_valid():
            _place_errors(draft, serializer.errors)
        if any(row.errors for row in draft.walk()):
            return None
        periods = [each for each in values["periods"] if each["observed"]]
        return stored | values | {"periods": periods}

    def _values(self, row: Row) -> Body:
        values: Body = {name: [self._values(r) for r in row.kept(name)] for name in row.lists}
        for name, text in row.text.items():
            try:
                if row.kind == "catches" and name == "species" and text:
                    values |= self.codes[name].species_of_catch(text)
                else:
                    values.setdefault(name, self._value(name, text))
            except EntryError as error:
                values[name], row.errors[name] = text, str(error)
        return values

    def _value(self, name: str, text: str) -> Any:
        if name in NUMBERS:
            return typed_number(text)
        if name in self.codes and text:
            return self.codes[name].code_of(text)
        return bool(text) if name in ("observed", "as_total") else text

    def place_flags(self, row: Row, flags: list[Flag], outer: Body | None = None) -> None:
        """Show each flag at the row that still names its line."""
        place = dict(outer or dict.fromkeys(("period", "gear", "boat", "species"), ""))
        for name in place.keys() & row.text.keys():
            with suppress(EntryError):
                place[name] = self._value(name, row.text[name])
        if row.kind in ("tallies", "boats", "catches", "length_samples") and not row.is_blank:
            part = Flag.Part.LENGTHS if row.kind == "length_samples" else Flag.Part.LANDINGS
            row.flags = [flag for flag in flags if flag.place == (part, *place.values())]
        for rows in row.lists.values():
            for inner in rows:
                self.place_flags(inner, flags, place)


def _place_errors(row: Row, errors: Any) -> None:
    for name, found in errors.items():
        if name in row.lists and isinstance(found, dict):
            kept = row.kept(name)
            for index, inner in found.items():
                _place_errors(kept[index], inner)
        else:
            is_empty = getattr(found[0], "code", "") in ("null", "blank")
            message = "Fill this in." if is_empty else " ".join(map(str, found))
            row.errors.setdefault(name if name in row.text else "", message)


def add_row(draft: Row, target: str) -> None:
    """`target` is a row's path, then the name of one of its lists."""
    path, _, name = target.rpartition(".")
    for row in draft.walk():
        if row.path == path and name in row.lists and name != "periods":
            if name == "tallies":
                row.text["observed"] = "on"
            row.add(name, FIRST_ROWS.get(name, {})).has_focus = True
            return


def millimetres_to_centimetres(draft: Row, path: str) -> None:
    """Divide a sample's lengths by ten, and its class width too unless that was in cm already."""
    for sample in (row for row in draft.walk() if row.path == path and "classes" in row.lists):
        sample.has_focus = True
        lengths = [_shrink(row, "lower_cm") for row in sample.lists["classes"]]
        for fish in sample.lists["fish"]:
            _shrink(fish, "length_cm")
        with suppress(EntryError):
            width = typed_number(sample.text["class_width_cm"]) or 0
            limits = sorted({length for length in lengths if length is not None})
            if any(high - low < width - 1e-9 for low, high in pairwise(limits)):
                _shrink(sample, "class_width_cm")


def _shrink(row: Row, name: str) -> float | None:
    with suppress(EntryError):
        if (value := typed_number(row.text[name])) is not None:
            row.text[name] = as_typed(round(value / 10, 6))
            return value / 10
    return None
