"""The rows of an XLSForm, with their words in each of the tablet's languages."""

import gettext
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from field_app.language import LOCALE_FOLDER, N_
from field_app.rules.quantities import LIMITS, WHOLE, show


@dataclass(frozen=True)
class Words:
    """A message of the tablet's catalogue, and what stands for each of its placeholders."""

    message: str = ""
    values: Mapping[str, str] = field(default_factory=dict)

    def in_language(self, code: str) -> str:
        if not self.message:
            return ""
        return _catalogue(code).gettext(self.message).format(**self.values)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation("catchbook", LOCALE_FOLDER, [code], fallback=True)


@dataclass(frozen=True)
class Row:
    """`cells` and `words` are by their XLSForm columns. A group or a repeat has `children`."""

    type: str
    name: str
    cells: Mapping[str, str]
    words: Mapping[str, Words]
    children: Sequence["Row"] = ()

    def fields(self) -> Iterator["Row"]:
        """Its questions, calculations and repeats, through any groups."""
        for child in self.children:
            if child.type == "group":
                yield from child.fields()
            elif child.type != "note":
                yield child


WORDED = ("label", "hint", "constraint_message", "required_message")


def row(kind: str, name: str, *children: Row, **columns: str | Words) -> Row:
    words = {
        column: value if isinstance(value, Words) else Words(value)
        for column, value in columns.items()
        if column in WORDED
    }
    cells = {column: str(value) for column, value in columns.items() if column not in WORDED}
    return Row(kind, name, cells, words, children)


def group(name: str, *children: Row, **columns: str | Words) -> Row:
    return row("group", name, *children, **columns)


def screen(name: str, *children: Row, **columns: str | Words) -> Row:
    """Questions that are shown together."""
    return group(name, *children, appearance="field-list", **columns)


def choice(name: str, label: str, **columns: str | Words) -> Row:
    """One of the choices that are listed under its name. None is chosen at first."""
    return row(f"select_one {name}", name, label=label, **({"required": "yes"} | columns))


def from_list(name: str, file: str, label: str, **columns: str | Words) -> Row:
    """One row of a CSV file, which the enumerator can search."""
    kind = f"select_one_from_file {file}"
    return row(kind, name, label=label, appearance="autocomplete", **columns)


def calculate(name: str, expression: str) -> Row:
    return row("calculate", name, calculation=expression)


def note(name: str, label: str | Words, when: str = "") -> Row:
    return row("note", name, label=label, relevant=when)


def stop(name: str, label: str | Words, when: str) -> Row:
    """A required note can't be answered, so the form can't be finished while it shows."""
    message = N_("This can't be right. It must be corrected.")
    return row("note", name, label=label, relevant=when, required="yes", required_message=message)


def text(name: str, label: str, longest: int, **columns: str | Words) -> Row:
    message = Words(N_("Use at most {count} letters."), {"count": str(longest)})
    fits = f"string-length(.) <= {longest}"
    return row("text", name, label=label, constraint=fits, constraint_message=message, **columns)


def number(
    name: str, label: str, counts: tuple[float, float] | None = None, **columns: str | Words
) -> Row:
    """One of the tablet's quantities, within its limits. Or else a whole number within `counts`."""
    low, high = map(show, counts or LIMITS[name])
    message = Words(N_("It must be from {low} to {high}."), {"low": low, "high": high})
    kind = "integer" if counts or name in WHOLE else "decimal"
    within = f". >= {low} and . <= {high}"
    return row(kind, name, label=label, constraint=within, constraint_message=message, **columns)
