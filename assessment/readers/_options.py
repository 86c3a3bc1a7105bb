"""The settings that settle what a file leaves open, and their command-line flags."""

import argparse
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from assessment.errors import InputError
from assessment.readers.account import Account

CHOICES = {
    "date_order": ("dmy", "mdy", "ymd"),
    "decimal_mark": ("point", "comma"),
    "delimiter": ("comma", "semicolon", "tab", "bar", "space"),
    "length_unit": ("cm", "mm"),
    "lengths_are": ("midpoints", "lower", "upper", "exact"),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a file. Whatever is None is worked out from the file, or refused if unclear.

    Attributes:
        date_order: `dmy`, `mdy` or `ymd`, for dates such as 03/04/2024.
        decimal_mark: `point` or `comma`, for numbers such as 1,234.
        encoding: A Python codec's name, such as `cp1251`.
        delimiter: `comma`, `semicolon`, `tab`, `bar` or `space`.
        sheet: A workbook sheet's name, or its number from 1. Commas part those to be joined.
        length_unit: `cm` or `mm`, for lengths whose header names no unit.
        lengths_are: Class `midpoints`, `lower` or `upper` limits, or `exact` measurements.
        class_width: The width of length classes in cm.
        columns: The file's header for each column that goes by an unusual name.
        units: The unit of a column, by its name; that under "" is of every weight in kg.
        only: Keep just the rows that hold this value, or one of these, under each header.
        without: Leave out the rows that hold this value, or one of these, under a header.
        fill_down: Columns in which an empty cell means the same as the cell above.
        keep_repeats: Whether catches that are the same in every way are all real.
        keep_outliers: Whether a fish that is far longer or shorter than all others is real.
        on_account: Called once the file is read, with the `Account` of what was read.
        on_note: Called with a sentence about each thing that was skipped or assumed.
        on_progress: Called now and then with the share of the file that has been read.
    """

    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    length_unit: str | None = None
    lengths_are: str | None = None
    class_width: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    only: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    without: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    fill_down: Sequence[str] = ()
    keep_repeats: bool = False
    keep_outliers: bool = False
    on_account: Callable[[Account], object] | None = None
    on_note: Callable[[str], object] | None = None
    on_progress: Callable[[float], object] | None = None

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"--{name.replace('_', '-')} is one of {', '.join(allowed)}.")
        if self.class_width is not None and not 0.001 <= self.class_width <= 1000:
            raise InputError("--class-width is a length in cm, from 0.001 to 1000.")


def add_read_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each of the `ReadOptions`."""
    add = parser.add_argument_group("reading the file (needed only when a message asks)")
    for name, meaning in (
        ("date_order", "the order of day, month and year in 03/04/2024"),
        ("decimal_mark", "what the mark in 1,234 or 1.234 means"),
        ("delimiter", "what separates the cells of a text file"),
        ("length_unit", "the unit of lengths whose header names none (default: cm)"),
        ("lengths_are", "class mid-points, lower or upper class limits, or exact measurements"),
    ):
        add.add_argument(f"--{name.replace('_', '-')}", choices=CHOICES[name], help=meaning)
    add.add_argument("--class-width", type=float, metavar="CM", help="width of length classes")
    add.add_argument("--encoding", metavar="NAME", help="a text file's encoding, such as cp1251")
    add.add_argument(
        "--sheet", metavar="NAME,...", help="the workbook's sheets to read, by name or number"
    )
    add.add_argument(
        "--column",
        dest="columns",
        action="append",
        type=_pair,
        metavar="NAME=HEADER",
        help="take the column NAME from under HEADER; may be repeated",
    )
    add.add_argument(
        "--unit",
        dest="units",
        action="append",
        type=lambda text: _pair(text) if "=" in text else ("", text.strip()),
        metavar="[NAME=]UNIT",
        help="the unit of the weights, or of the column NAME, such as t; may be repeated",
    )
    add.add_argument(
        "--only",
        action="append",
        type=_pair,
        metavar="HEADER=VALUE",
        help="read just the rows with this value. Repeat it, or write A,B, for several values. "
        "Write HEADER!=VALUE to leave a value out",
    )
    add.add_argument(
        "--fill-down",
        type=lambda names: names.split(","),
        metavar="NAME,...",
        help="columns in which an empty or merged cell means the same as above",
    )
    add.add_argument(
        "--keep-repeats", action="store_true", help="keep catches that are the same in every way"
    )
    add.add_argument(
        "--keep-outliers",
        action="store_true",
        help="keep a fish that is far longer or shorter than all the others",
    )


def read_options(arguments: argparse.Namespace | Mapping[str, Any]) -> ReadOptions:
    """The options given by the flags of `add_read_arguments`. Notes go to standard error."""
    given = vars(arguments) if isinstance(arguments, argparse.Namespace) else arguments
    values: dict[str, Any] = {each.name: given.get(each.name) for each in fields(ReadOptions)}
    values["columns"] = dict(values["columns"] or ())
    values["units"] = dict(values["units"] or ())
    only = values["only"] or ()
    values |= row_choices(only.items() if isinstance(only, Mapping) else only)
    values |= {name: bool(values[name]) for name in ("keep_repeats", "keep_outliers")}
    values["fill_down"] = tuple(values["fill_down"] or ())
    values["on_note"] = lambda note: print(note, file=sys.stderr)
    return ReadOptions(**values)


def row_choices(pairs: Iterable[tuple[str, str]]) -> dict[str, dict[str, Any]]:
    """`only` and `without`, from the two sides of each `HEADER=VALUE` or `HEADER!=VALUE`."""
    choices: dict[str, dict[str, list[str]]] = {"only": {}, "without": {}}
    for name, value in pairs:
        listed = choices["without" if name.endswith("!") else "only"]
        listed.setdefault(name.removesuffix("!").strip(), []).append(value)
    return {
        kind: {name: values if len(values) > 1 else values[0] for name, values in listed.items()}
        for kind, listed in choices.items()
    }


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} needs a name, then =, then a value")
    return name.strip(), value.strip()
