"""Reads a method's file into its arguments, and describes the file for `--help`."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from assessment import readers
from assessment.commands._flags import parameters
from assessment.commands._registry import (
    CustomFile,
    Field,
    LengthFile,
    MatrixFile,
    Method,
    TableFile,
    resolve,
)
from assessment.errors import InputError

EXAMPLES = Path(__file__).parent / "examples"
EXAMPLE_PREFIX = "example:"

_LENGTH_FIELDS = (
    Field("length", "Length in cm: a class (13-14), its mid-point, or one fish's length."),
    Field("count", "Fish in the class. Without it, each row is one fish.", required=False),
)
_WIDE = "Or lengths down the first column, and a column of counts for each {}."


def locate(name: str) -> Path:
    """The path of a user's file, or of the shipped table that `example:NAME` names."""
    if not name.startswith(EXAMPLE_PREFIX):
        if not Path(name).exists() and name in _example_names():
            raise InputError(
                f"{name}: no such file here. For the example table, write {EXAMPLE_PREFIX}{name}."
            )
        return Path(name)
    wanted = name.removeprefix(EXAMPLE_PREFIX).removesuffix(".csv") + ".csv"
    if wanted not in _example_names():
        raise InputError(f"There is no {name}. The examples are {', '.join(_example_names())}.")
    return EXAMPLES / wanted


def _example_names() -> list[str]:
    return sorted(path.name for path in EXAMPLES.glob("*.csv"))


def habits(options: readers.ReadOptions) -> readers.ReadOptions:
    """For a file beside the lengths, which has the user's habits but not their sheet."""
    return readers.ReadOptions(
        date_order=options.date_order,
        decimal_mark=options.decimal_mark,
        on_account=options.on_account,
        on_note=options.on_note,
    )


def first_parameter(method: Method) -> str:
    return next(parameters(method))[1].name


def supplied_by_file(method: Method) -> set[str]:
    match method.file:
        case LengthFile() | MatrixFile():
            return {first_parameter(method)}
        case TableFile(optional=True):
            return set()
        case TableFile(fields, frame):
            return {frame} if frame else {field.parameter for field in fields}
        case CustomFile(supplies=supplies):
            return set(supplies)
    return set()


def read_arguments(method: Method, path: Path, options: readers.ReadOptions) -> dict[str, Any]:
    match method.file:
        case LengthFile():
            return {first_parameter(method): readers.read_lengths(path, options)}
        case TableFile(fields, frame, others):
            table = read_fields(path, fields, options, others=others and others.kind)
            present = [field for field in fields if field.name in table]
            arrays = {field.parameter: table[field.name].to_numpy() for field in present}
            is_plus = any(table[name].iloc[-1] for name in table if name.endswith("_plus"))
            return ({frame: table} if frame else arrays) | ({"plus_group": True} if is_plus else {})
        case MatrixFile(rows):
            matrix = readers.read_matrix(path, _column(rows), options)
            index = pd.Index(matrix.rows, name=rows.name)
            table = pd.DataFrame(matrix.values, index=index, columns=list(matrix.labels))
            plus = {"plus_group": True} if matrix.plus_group else {}
            return {first_parameter(method): table, **plus}
        case CustomFile(read):
            return dict(resolve(read)(path, options))
    return {}


def note(path: Path, options: readers.ReadOptions, text: str) -> None:
    if options.on_note:
        options.on_note(f"{path}: {text}")


def read_fields(
    path: Path, fields: Sequence[Field], options: readers.ReadOptions, **more: Any
) -> pd.DataFrame:
    """Rows by year are put in order. A column that is not read is named, as it might matter."""
    columns = [_column(each) for each in fields]
    more.setdefault("name_unread", True)
    table = readers.read_table(path, columns, options, labels=True, **more)
    is_series = any(each.parameter == "years" and each.name in table for each in fields)
    return table.sort_values("year", kind="stable") if is_series else table


def _column(field: Field) -> readers.Column:
    kind: Any = field.kind
    return readers.Column(
        field.name, kind, synonyms=field.synonyms, required=field.required, blank=field.blank
    )


def describe_columns(method: Method) -> str:
    match method.file:
        case LengthFile(dated):
            date = Field("date", "The sample's date.", required=dated)
            wide = _WIDE.format("date" if dated else "date or sample")
            return f"{_listed([*_LENGTH_FIELDS, date])}\n  {wide}"
        case TableFile(fields=fields, others=Field() as others):
            return _listed([*fields, others])
        case TableFile(fields=fields) | CustomFile(fields=fields):
            return _listed(fields)
        case MatrixFile(rows, across):
            return _listed([rows, Field("...", across)])
    return ""


def _listed(fields: Sequence[Field]) -> str:
    width = max(len(field.name) for field in fields) + 4
    return "\n".join(
        textwrap.fill(
            field.help + ("" if field.required else " Optional."),
            width=96,
            initial_indent=f"  {field.name}".ljust(width),
            subsequent_indent=" " * width,
        )
        for field in fields
    )
